using InfraSynth.Flow;
using InfraSynth.Networks;
using InfraSynth.Resilience;

namespace InfraSynth.Testing;

/// <summary>Lists what a flow solution breaks. The laws are written out a second time here, so that they check the solver's.</summary>
internal sealed class FlowAudit
{
    // A share of each sector's throughput.
    private const double Tolerance = 1e-6;
    private readonly FlowSolution solution;
    private readonly InfrastructureSystem system;
    private readonly PhysicalParameters p;
    private readonly Dictionary<string, (Node Node, Sector Sector)> nodes;
    private readonly (Link Link, Sector Sector, bool ToPlant, LinkFlow State)[] links;
    private readonly ILookup<string, PowerFeed> feeds;
    private readonly Dictionary<(string Node, Sector Sector), double> inflow = [];
    private readonly Dictionary<Sector, double> slack;
    private readonly bool anythingIsOut;

    public FlowAudit(FlowSolution solution)
    {
        (this.solution, system, p) = (solution, solution.Problem.System, solution.Problem.Parameters);
        nodes = system.Networks.SelectMany(network => network.Nodes.Select(node => (node, network.Sector))).ToDictionary(at => at.node.Id);
        links =
        [
            .. system.Networks.SelectMany(network => network.Links.Select(link => (link, network.Sector, false, solution.Link(link.Id)))),
            .. system.Interdependencies.WaterToPower.Select(link => (link, Sector.Water, true, solution.Link(link.Id))),
            .. system.Interdependencies.GasToPower.Select(link => (link, Sector.Gas, true, solution.Link(link.Id))),
        ];
        anythingIsOut = Cascade.Of(solution.Problem.Damage).Failures.Count > 0;
        feeds = system.Interdependencies.Feeds.ToLookup(feed => feed.Pipe);
        slack = system.Networks.ToDictionary(network => network.Sector, network => Tolerance * Math.Max(solution.TotalSupply(network.Sector), solution.TotalDemand(network.Sector)) + LeastSlack(network.Sector));
        foreach ((Link link, Sector sector, _, LinkFlow state) in links)
        {
            Bring(link.From, sector, -state.Flow);
            Bring(link.To, sector, state.Flow);
            PowerFeed[] live = LiveFeeds(link);
            foreach (PowerFeed feed in live)
                Bring(feed.Node, Sector.Power, -state.PowerW.GetValueOrDefault() * feed.Share / live.Sum(other => other.Share));
        }

        void Bring(string node, Sector sector, double amount) => inflow[(node, sector)] = inflow.GetValueOrDefault((node, sector)) + amount;
    }

    public IEnumerable<FormattableString> Balances() => nodes.Values.SelectMany(at =>
    {
        NodeFlow state = solution.Node(at.Node.Id);
        return Equal($"What reaches node '{state.Id}'", (state.Supply ?? 0) + inflow.GetValueOrDefault((state.Id, at.Sector)), state.Served ?? 0, slack[at.Sector]);
    });

    public IEnumerable<FormattableString> Limits()
    {
        bool capped = solution.Problem.Formulation == FlowFormulation.Standard;
        HashSet<string> failedNodes = [.. solution.Problem.Damage.FailedNodes.Select(node => node.Id)], failedLinks = [.. solution.Problem.Damage.FailedLinks.Select(link => link.Id)];
        return nodes.Values.SelectMany(at =>
        {
            (NodeFlow state, bool failed) = (solution.Node(at.Node.Id), failedNodes.Contains(at.Node.Id));
            double asked = (at.Node.Population ?? 0) * solution.Problem.Demand.PerPerson(at.Sector, solution.Problem.Season, solution.Problem.Hour);
            return Within($"The supply of node '{state.Id}'", state.Supply, 0, failed ? 0 : Most(at.Node.Capacity), slack[at.Sector])
                .Concat(Within($"What node '{state.Id}' is served", state.Served, solution.Problem.Priorities is null ? asked : 0, failed ? 0 : asked, slack[at.Sector]))
                .Concat(Pressure($"The pressure at node '{state.Id}'", state.PressurePa));
        }).Concat(links.SelectMany(at =>
        {
            double most = failedLinks.Contains(at.Link.Id) || failedNodes.Contains(at.Link.From) || failedNodes.Contains(at.Link.To) ? 0 : Most(at.Link.Capacity);
            return Within($"The flow in link '{at.Link.Id}'", at.State.Flow, at.ToPlant || (!capped && at.Sector != Sector.Power) ? 0 : -most, most, slack[at.Sector])
                .Concat(Pressure($"The outlet pressure of pipe '{at.Link.Id}'", at.State.OutletPressurePa));
        }));

        double Most(double? capacity) => capped ? capacity ?? double.PositiveInfinity : double.PositiveInfinity;

        IEnumerable<FormattableString> Pressure(string what, double? pa) => Within(what, pa, p.MinGasPressurePa, p.MaxGasPressurePa, Tolerance * p.MaxGasPressurePa);
    }

    public IEnumerable<FormattableString> Laws()
    {
        HashSet<Link> failed = [.. solution.Problem.Damage.FailedLinks];
        double cost = p.PowerCostPerJ * solution.TotalSupply(Sector.Power)
            + links.Sum(at => Math.Abs(at.State.Flow) * at.Link.LengthM * at.Sector switch { Sector.Water => p.WaterCostPerM3M, Sector.Gas => p.GasCostPerM3M, _ => 0 });
        return links.Where(at => !failed.Contains(at.Link))
            .SelectMany(at => at.Sector switch { Sector.Power => Line(at.Link, at.State), Sector.Water => Pump(at.Link, at.State), _ => GasPipe(at.Link, at.State, at.ToPlant) })
            .Concat(links.Where(at => at.ToPlant).Select(at => (at.Link.To, at.Sector)).Distinct().SelectMany(intake => Intake(nodes[intake.To].Node, intake.Sector)))
            .Concat(Equal("The cost", solution.CostPerSecond, cost, Tolerance * cost));
    }

    // Where nothing flows, a share of the throughput allows no rounding at all. This is 1 W, or a microlitre each second.
    private static double LeastSlack(Sector sector) => sector == Sector.Power ? 1 : 1e-9;

    private static IEnumerable<FormattableString> Equal(string what, double value, double expected, double allowed) =>
        Math.Abs(value - expected) <= allowed ? [] : [$"{what} is {value:G9}, not {expected:G9}."];

    private static IEnumerable<FormattableString> Within(string what, double? value, double least, double most, double allowed) =>
        value is null || (value >= least - allowed && value <= most + allowed) ? [] : [$"{what} is {value:G9}, which is outside {least:G9} to {most:G9}."];

    private PowerFeed[] LiveFeeds(Link pipe) => [.. feeds[pipe.Id].Where(feed => solution.Node(feed.Node).AngleRad is not null)];

    private bool IsUnpowered(Link pipe) => feeds[pipe.Id].Any() && LiveFeeds(pipe).Length == 0;

    private IEnumerable<FormattableString> Line(Link line, LinkFlow state) =>
        Equal($"The flow in line '{line.Id}'", state.Flow, line.SusceptanceWPerRad * (solution.Node(line.From).AngleRad - solution.Node(line.To).AngleRad) ?? 0, slack[Sector.Power]);

    private IEnumerable<FormattableString> Pump(Link pipe, LinkFlow state)
    {
        double flow = Math.Abs(state.Flow), riseM = Math.Sign(state.Flow) * (nodes[pipe.To].Node.ElevationM - nodes[pipe.From].Node.ElevationM) ?? 0;
        double frictionM = 10.67 * pipe.LengthM * Math.Pow(flow / p.HazenWilliamsC, 1.852) / Math.Pow(pipe.DiameterM.GetValueOrDefault(), 4.87);
        return Power(pipe, state, p.WaterDensityKgM3 * p.GravityMS2 * flow * Math.Max(0, riseM + frictionM) / p.PumpEfficiency);
    }

    private IEnumerable<FormattableString> GasPipe(Link pipe, LinkFlow state, bool toPlant)
    {
        // A pipe with no power, or with no gas at one end, is shut.
        if (IsUnpowered(pipe) || (solution.Node(pipe.From).PressurePa, toPlant ? state.OutletPressurePa : solution.Node(pipe.To).PressurePa) is not ({ } start, { } end))
            return Equal($"The flow in shut pipe '{pipe.Id}'", state.Flow, 0, slack[Sector.Gas]);
        double conductance = 137.2 * p.PipelineEfficiency * p.StandardTemperatureK / p.StandardPressurePa * Math.Pow(pipe.DiameterM.GetValueOrDefault(), 8.0 / 3);
        double drop = p.GasGravity * p.GasTemperatureK * pipe.LengthM * p.GasCompressibility / Math.Pow(conductance, 2) * state.Flow * Math.Abs(state.Flow);
        double k = (p.IsentropicExponent - 1) / p.IsentropicExponent, ratio = Math.Max(start / end, end / start);
        double powerW = Math.Abs(state.Flow) * p.StandardPressurePa * p.GasCompressibility * p.GasTemperatureK / p.StandardTemperatureK * (Math.Pow(ratio, k) - 1) / (k * p.CompressorEfficiency);
        return Equal($"The drop in squared pressure along pipe '{pipe.Id}'", start * start - end * end, drop, Tolerance / 10 * Math.Pow(p.MaxGasPressurePa, 2)).Concat(Power(pipe, state, powerW));
    }

    private IEnumerable<FormattableString> Power(Link pipe, LinkFlow state, double neededW) => IsUnpowered(pipe)
        ? Equal($"The power that unpowered pipe '{pipe.Id}' needs", neededW + state.PowerW.GetValueOrDefault(), 0, 1)
        : Equal($"The power of pipe '{pipe.Id}'", state.PowerW.GetValueOrDefault(), neededW, 1 + 1e-4 * neededW);

    private IEnumerable<FormattableString> Intake(Node plant, Sector sector)
    {
        double outputW = solution.Node(plant.Id).Supply.GetValueOrDefault(), sizeW = plant.Capacity.GetValueOrDefault(), brought = inflow[(plant.Id, sector)];
        double needed = sector == Sector.Water ? p.CoolingM3PerJ * outputW
            : outputW == 0 && (solution.Problem.Priorities is not null || (anythingIsOut && brought == 0)) ? 0
            : (p.FuelIdle * sizeW + p.FuelLinear * outputW + p.FuelQuadratic * outputW * outputW / sizeW) / p.HeatingValueJM3;
        return Equal($"The {(sector == Sector.Water ? "cooling water" : "fuel")} of plant '{plant.Id}'", brought, needed, slack[sector]);
    }
}
