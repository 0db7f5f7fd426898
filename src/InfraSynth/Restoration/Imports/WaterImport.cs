using InfraSynth.Hydraulics;
using InfraSynth.Hydraulics.Engine;
using InfraSynth.Networks.WaterModels;
using static System.FormattableString;

namespace InfraSynth.Restoration;

/// <summary>Turns a water model into the linear elements of a case, from a simulation of its normal operation.</summary>
internal sealed class WaterImport
{
    // A pipe that is almost still in normal operation may carry more in a blackout.
    private const double LeastSpeedMS = 0.1;
    private const int PumpPieces = 4;
    private static readonly TimeSpan LongestRun = TimeSpan.FromDays(7);
    private readonly WaterModel model;
    private readonly TimeSpan[] steps;
    private readonly HydraulicSnapshot[] normal;
    private readonly Dictionary<string, double[]> patternMeans = [];
    private readonly Dictionary<string, StepProfile> profiles = [];

    public WaterImport(WaterModel model, TimeSpan[] steps, IReadOnlyDictionary<string, string> pumpBuses, double minPressureM, CancellationToken cancellation)
    {
        (this.model, this.steps) = (model, steps);
        foreach (string id in pumpBuses.Keys)
            Require.That(model.LinkIndex.TryGetValue(id, out int link) && model.Links[link] is Pump, $"A bus is given for pump '{id}', which the water model does not have. Check the id.");
        normal = SimulateNormal(cancellation);
        double[] losses = PipeLosses();
        HashSet<string> controlled = [.. model.Controls.Select(control => control.Action.Link)];
        MainsNode[] nodes = [.. model.Nodes.Select((node, index) => Convert(node, index, minPressureM))];
        Elements = [.. profiles.Values, .. nodes, .. model.Links.Select((link, index) => (link is Pump pump ? (MainsLink)Convert(pump, index, pumpBuses) : Convert(link, index, losses[index])) with
        {
            Switch = link is Pump || link.Status == LinkStatus.Closed || controlled.Contains(link.Id) ? SwitchSite.Installed : SwitchSite.Candidate,
            StartsConducting = link is Pump || link.Status != LinkStatus.Closed,
            IsDamaged = model.Outages.Any(outage => outage.Link == link.Id),
        })];

        Note(nodes.OfType<MainsJunction>().Where(node => node.MinPressureM < minPressureM).Select(node => node.Id),
            Invariant($"Junctions that get under {minPressureM} m in normal operation need only what they get"));
        Note(model.Nodes.OfType<Junction>().Where(node => node.Demands.Any(demand => demand.BaseM3S < 0)).Select(node => node.Id), "Inflows at junctions are taken to stop in the blackout");
        Note(model.Nodes.OfType<Junction>().Where(node => node.EmitterCoefficient > 0).Select(node => node.Id)
            .Concat(model.Links.OfType<Pipe>().Where(pipe => pipe.LeakAreaM2 + pipe.LeakExpansionM2PerM > 0).Select(pipe => pipe.Id)), "Emitters and leaks count only in the hydraulic replay");
        Note(model.Nodes.OfType<Reservoir>().Where(node => node.HeadPattern is not null).Select(node => node.Id), "Reservoirs keep their lowest head");
        Note(model.Links.OfType<Pump>().Where(pump => pump.Speed != 1 || pump.SpeedPattern is not null).Select(pump => pump.Id), "Pumps run at normal speed");
        Note(model.Outages.Select(outage => outage.Link).Distinct(), "Links with an outage are damaged throughout");
    }

    public IReadOnlyList<CaseElement> Elements { get; }

    public List<string> Notes { get; } = [];

    /// <summary>A link's mean flow in normal operation, or 0 for one that is not in the model.</summary>
    public double MeanFlowM3S(string id) => model.LinkIndex.TryGetValue(id, out int link) ? Math.Max(0, normal.SkipLast(1).Average(state => state.LinkAt(link).FlowM3S)) : 0;

    public static double VolumeM3(Tank tank, double levelM) => tank.VolumeCurve is { } curve
        ? curve.YAt(levelM) - curve.YAt(tank.MinLevelM)
        : Area(tank.DiameterM) * (levelM - tank.MinLevelM);

    public static double LevelM(Tank tank, double volumeM3) => Math.Clamp(
        tank.VolumeCurve is { } curve ? curve.XAt(curve.YAt(tank.MinLevelM) + volumeM3) : tank.MinLevelM + volumeM3 / Area(tank.DiameterM), tank.MinLevelM, tank.MaxLevelM);

    private static double Area(double diameterM) => Math.PI / 4 * diameterM * diameterM;

    private HydraulicSnapshot[] SimulateNormal(CancellationToken cancellation)
    {
        long ticks = Math.Clamp(model.Times.Duration.Ticks, TimeSpan.TicksPerDay, LongestRun.Ticks);
        HydraulicResult result = model.Without(model.Outages)
            .With(model.Times with { Duration = new TimeSpan(ticks), ReportStart = default, ReportStep = TimeSpan.FromMinutes(15) })
            .With(model.Options with { StrictTanks = true, ExtraTrials = model.Options.ExtraTrials ?? 10 }).Simulate(null, cancellation);
        HydraulicSnapshot[] states = [.. result.Snapshots.Where(state => state.Converged)];
        Require.That(states.Length > 1, $"The water model's normal operation cannot be simulated, so its losses cannot be made linear. {string.Join(' ', result.Warnings.Take(1))}");
        return states;
    }

    private double ReferenceFlow(int link) => Math.Max(normal.Max(state => Math.Abs(state.LinkAt(link).FlowM3S)),
        LeastSpeedMS * Area(model.Links[link] switch { Pipe pipe => pipe.DiameterM, Valve valve => valve.DiameterM, _ => 0 }));

    /// <summary>Each pipe's loss over its flow, at the reference flow.</summary>
    private double[] PipeLosses()
    {
        var state = new NetworkState(model);
        double[] flows = [.. model.Links.Select((_, link) => ReferenceFlow(link))], lossFt = new double[state.Flow.Length];
        for (int link = 0; link < flows.Length; link++)
            state.Flow[link] = flows[link] / state.Units.Cfs;
        new PipeFriction(state).Linearise(lossFt, new double[lossFt.Length]);
        return [.. flows.Select((flow, link) => model.Links[link] is Pipe ? lossFt[link] * WaterUnits.Foot / flow : 0)];
    }

    private MainsNode Convert(WaterNode node, int index, double minPressureM) => node switch
    {
        Junction junction => Convert(junction, index, minPressureM),
        Tank tank when VolumeM3(tank, tank.MaxLevelM) is > 0 and double capacity => new MainsTank(tank.Id, tank.ElevationM, capacity, tank.MinLevelM)
        {
            RiseM = tank.MaxLevelM - tank.MinLevelM,
            InitialM3 = VolumeM3(tank, tank.InitialLevelM),
        },
        Tank { DiameterM: > 0 } tank => new MainsJunction(tank.Id, tank.ElevationM),
        _ => new MainsReservoir(node.Id, normal.Min(state => state.NodeAt(index).HeadM)),
    };

    private MainsJunction Convert(Junction junction, int index, double minPressureM)
    {
        WaterDemand[] uses = [.. junction.Demands.Where(demand => demand.BaseM3S > 0)];
        double[] flows = [.. steps.Select((_, step) => uses.Sum(use => use.BaseM3S * Means(use.Pattern)[step]))];
        if (flows.Max() == 0)
            return new MainsJunction(junction.Id, junction.ElevationM) { MinPressureM = minPressureM };

        double total = uses.Sum(use => use.BaseM3S);
        string? profile = uses.DistinctBy(use => use.Pattern).Count() > 1 ? $"junction {junction.Id}" : uses[0].Pattern is { } pattern ? $"pattern {pattern}" : null;
        if (profile is not null)
            profiles.TryAdd(profile, new StepProfile(profile, [.. flows.Select(flow => flow / total)]));

        // A moment when the junction is cut off or drained says nothing of the pressure that it is built for.
        double usual = normal.Select(state => state.NodeAt(index)).Where(node => node is { IsConnected: true, PressureM: > 0 }).Min(node => (double?)node.PressureM) ?? 0;
        return new MainsJunction(junction.Id, junction.ElevationM, total * model.Options.DemandMultiplier, profile) { MinPressureM = Math.Min(minPressureM, Math.Floor(usual)) };
    }

    private double[] Means(string? pattern) => patternMeans.TryGetValue(pattern ?? "", out double[]? known) ? known : patternMeans[pattern ?? ""] = StepMeans.Of(steps,
        pattern is null ? [1] : [.. model.Patterns[model.PatternIndex[pattern]].Factors.Select(factor => Math.Max(0, factor))], model.Times.PatternStep, model.Times.PatternStart);

    private MainsPipe Convert(WaterLink link, int index, double pipeLoss)
    {
        var pipe = new MainsPipe(link.Id, link.From, link.To, pipeLoss) { Fitting = link is Pipe { HasCheckValve: true } ? PipeFitting.CheckValve : PipeFitting.None };
        if (link is not Valve valve)
            return pipe;
        double flow = ReferenceFlow(index), velocityHeadM = Math.Pow(flow / Area(valve.DiameterM), 2) / (2 * 9.80665);
        pipe = pipe with { LossMPerM3S = valve.MinorLoss * velocityHeadM / flow };
        return valve.Kind switch
        {
            ValveKind.GeneralPurpose => pipe with { LossMPerM3S = Math.Max(0, valve.Curve!.YAt(flow)) / flow },
            _ when valve.Status == LinkStatus.Open => pipe,
            ValveKind.PressureReducing => pipe with { Fitting = PipeFitting.PressureReducing, OutletPressureM = valve.Setting },
            ValveKind.FlowControl => pipe with { Fitting = PipeFitting.Throttle, MaxFlowM3S = Math.Max(0, valve.Setting) },
            ValveKind.PressureSustaining => pipe with { Fitting = PipeFitting.Throttle },
            ValveKind.Throttle => pipe with { LossMPerM3S = Math.Max(0, valve.Setting) * velocityHeadM / flow },
            _ => pipe with { LossMPerM3S = Math.Abs(HeadGainM(Busiest(index), index)) / flow },
        };
    }

    private MainsPump Convert(Pump pump, int index, IReadOnlyDictionary<string, string> pumpBuses)
    {
        string bus = pumpBuses.GetValueOrDefault(pump.Id) ?? throw Require.Bad($"The pump '{pump.Id}' has no bus. Give every pump of the water model one.");
        if (pump.HeadCurve is { } curve)
        {
            IEnumerable<(double X, double Y)> points = PumpFit.Of(curve) is not { } fit ? curve.Points : Enumerable.Range(0, PumpPieces + 1)
                .Select(piece => (curve.Points.Count == 1 ? 2 : 1) * curve.Points[^1].X * piece / PumpPieces)
                .Select(flow => (flow, Math.Max(0, fit.Shutoff - fit.Resistance * Math.Pow(flow, fit.Exponent))));
            return new MainsPump(pump.Id, pump.From, pump.To, bus, new Curve(points));
        }

        // At constant power, head × flow is fixed. The tangent at the usual lift lies below that curve.
        double lift = Math.Max(5, HeadGainM(Busiest(index), index)), usualFlow = pump.PowerW!.Value / (MainsPump.WaterWeightNPerM3 * lift);
        return new MainsPump(pump.Id, pump.From, pump.To, bus, new Curve((0, 2 * lift), (2 * usualFlow, 0))) { PowerLiftM = lift };
    }

    private HydraulicSnapshot Busiest(int link) => normal.MaxBy(state => Math.Abs(state.LinkAt(link).FlowM3S))!;

    private double HeadGainM(HydraulicSnapshot state, int link) =>
        (state.NodeAt(model.Ends[link].From), state.NodeAt(model.Ends[link].To)) is ({ IsConnected: true } from, { IsConnected: true } to) ? to.HeadM - from.HeadM : 0;

    private void Note(IEnumerable<string> ids, string sentence)
    {
        if (Listing.Of(ids) is { Length: > 0 } list)
            Notes.Add($"{sentence}: {list}.");
    }
}
