using InfraSynth.Physics.Sizing;

namespace InfraSynth.WaterSynthesis;

/// <summary>
/// Enlarges mains until every load case is met. Each node has one way from a tank or a valve, along the widest mains. On the
/// ways to the nodes that fail, the pipes that lose most head per metre are enlarged, and then those that lose less.
/// </summary>
internal sealed class MainSizing
{
    // Head lost per metre. No main exceeds the usual figure in daily use, and none is enlarged to get under the last.
    private const double FireGradient = 0.5, UsualGradient = 0.005, LeastGradient = 5e-5, GradientStep = 0.6;
    private const double MostSpeedMS = 2;

    /// <summary>A fire draws the same flow through every pipe of its way, so a main that many ways share is enlarged sooner, by this power of their number.</summary>
    private const double SharingExponent = 0.35;

    private const int RoundsPerGradient = 4;

    /// <summary>Nothing is enlarged for a node whose way loses less than this in pipes that may be, in m.</summary>
    private const double LeastGainM = 0.3;

    private const double MarginM = 0.5, FullPipeM = 2;

    // How far a tank may settle below those that their inlets keep up, as a share of its depth.
    private const double PeakDaySag = 0.25, PlantLossSag = 0.45;

    /// <summary>With more plants than this, several that lie apart are lost in one case.</summary>
    private const int MostLossCases = 12;

    private readonly Waterworks works;
    private readonly DesignFlows flows;
    private readonly PipeCatalogue sizes = new(diameterM => diameterM);
    private readonly bool[] isKept;
    private readonly double[] leastHeadM, mostHeadM, fireHeadM;

    public MainSizing(Waterworks works, DesignFlows flows)
    {
        (this.works, this.flows) = (works, flows);
        isKept = Array.ConvertAll(flows.Links, link => works.Plan.Links[link].Origin == PipeOrigin.Known);
        int count = works.Plan.Nodes.Count;
        (leastHeadM, mostHeadM, fireHeadM) = (new double[count], new double[count], new double[count]);
        SetLimits();
    }

    /// <summary>A first size for the ways from the tanks, as if they were the only pipes. It gives each inlet the tank that is nearest.</summary>
    public void LayTrunks()
    {
        Forest ways = Ways([.. works.Tanks.Select(tank => tank.Node), .. works.Inlets.Where(inlet => inlet.Kind == InletKind.ReducingValve).Select(valve => valve.To)]);
        Dictionary<int, Store> tankAt = works.Tanks.ToDictionary(tank => tank.Node);
        double[] delivered = new double[flows.HeadM.Length];
        foreach (Inlet inlet in works.Inlets.Where(inlet => inlet.Kind != InletKind.ReducingValve))
        {
            inlet.Tank = tankAt[ways.Root[inlet.To]];
            inlet.Donor = inlet.TakesSpare ? tankAt.GetValueOrDefault(ways.Root[inlet.From]) : null;
            delivered[inlet.To] += inlet.FlowM3S;
        }

        new LoadCases(works, flows).BeforeFire();
        double[] drawn = flows.Graph.SumsBelow(ways, flows.InflowM3S.Select(inflow => -inflow));
        delivered = flows.Graph.SumsBelow(ways, delivered);
        foreach (int node in ways.Order.Where(node => ways.Inlet[node] >= 0))
            Enlarge(ways.Inlet[node], Math.Max(drawn[node], delivered[node]), UsualGradient, MostSpeedMS);
    }

    public void MeetEveryCase(LoadCases cases)
    {
        MeetSustained(cases.Sustained(works.Options.PeakDayFactor, []), PeakDaySag);
        foreach (HashSet<Inlet> lost in PlantLosses())
            MeetSustained(cases.Sustained(1, lost), PlantLossSag);

        List<Action> draws = [cases.Blackout, cases.PeakHour];
        if (works.Inlets.Any(inlet => inlet.Duty == InletDuty.Backup))
            draws.Add(cases.Backup);
        foreach (Action setUp in draws)
        {
            setUp();
            Meet(flows.Solve, node => flows.HeadM[node] < leastHeadM[node], direction: 1);
        }

        cases.Filling();
        Meet(flows.Solve, node => flows.HeadM[node] > mostHeadM[node], direction: -1);
        cases.BeforeFire();

        // Wider pipes change some nodes' ways, which are then tried afresh.
        bool isSettled = works.Options.FireFlowM3S == 0;
        for (int round = 0; round < RoundsPerGradient && !isSettled; round++)
            isSettled = !MeetFire();

        foreach ((int edge, int link) in flows.Links.Index())
            works.Plan.Links[link] = works.Plan.Links[link] with { DiameterM = flows.DiameterM[edge] };
    }

    /// <summary>The ways from the nodes that are held in the present case.</summary>
    public Forest Ways() => Ways(Enumerable.Range(0, flows.IsHeld.Length).Where(node => flows.IsHeld[node]));

    /// <summary>The head at each node with a fire there, if all the fire's water came by the node's way. Loops can only help.</summary>
    public double[] FireHeads(Forest ways)
    {
        double[] heads = [.. flows.HeadM], added = new double[heads.Length];
        foreach (int node in ways.Order.Where(node => ways.Inlet[node] >= 0))
        {
            int edge = ways.Inlet[node];
            double flow = flows.FlowInto(edge, node);
            added[node] = added[flows.Graph.Across(edge, node)] + flows.LossM(edge, flow + works.Options.FireFlowM3S) - flows.LossM(edge, flow);
            heads[node] -= added[node];
        }

        return heads;
    }

    // The flow at one head loss grows as d^2.63.
    private Forest Ways(IEnumerable<int> roots)
    {
        double[] costs = [.. flows.LengthM.Select((lengthM, edge) => lengthM / Math.Pow(flows.DiameterM[edge], 2.63))];
        return flows.Graph.Grow(roots, (edge, _) => costs[edge]);
    }

    private void SetLimits()
    {
        WaterDesignOptions options = works.Options;
        Dictionary<Zone, double> depths = works.Tanks.GroupBy(tank => works.ZoneOf[tank.Node]!).ToDictionary(zone => zone.Key, zone => zone.Max(tank => tank.DepthM));
        foreach ((int node, PlanNode site) in works.Plan.Nodes.Index())
        {
            (leastHeadM[node], mostHeadM[node], fireHeadM[node]) = (double.NegativeInfinity, double.PositiveInfinity, double.NegativeInfinity);
            if (works.ZoneOf[node] is not { } zone || site.Tank is not null)
                continue;

            // Where a recorded head leaves no room for friction, wider pipes would not help.
            bool isUser = site.DemandM3S > 0;
            double roomM = works.Basis.DropM / 4;
            leastHeadM[node] = Math.Min(zone.GradeM - roomM, site.ElevationM + (isUser ? options.LowestPressureM + MarginM : FullPipeM));
            if (!isUser)
                continue;
            fireHeadM[node] = Math.Min(zone.GradeM - roomM, site.ElevationM + DesignBasis.FirePressureM + MarginM);
            mostHeadM[node] = Math.Max(zone.GradeM + roomM, site.ElevationM + options.HighestPressureM - MarginM - depths.GetValueOrDefault(zone));
        }

        foreach (Inlet inlet in works.Inlets.Where(inlet => inlet.Kind is InletKind.ReducingValve or InletKind.LevelValve))
        {
            double neededM = works.ZoneOf[inlet.To]!.GradeM + MarginM;
            if (inlet.Kind == InletKind.ReducingValve)
                fireHeadM[inlet.From] = neededM;
            else
                neededM += works.Basis.TankDepthM + works.Basis.DropM / 2;
            leastHeadM[inlet.From] = Math.Max(leastHeadM[inlet.From], neededM);
        }
    }

    private IEnumerable<HashSet<Inlet>> PlantLosses()
    {
        IEnumerable<Inlet[]> pieces = works.Inlets.Where(inlet => inlet.Kind == InletKind.Plant)
            .GroupBy(plant => works.ZoneOf[plant.To]!.Root, (_, plants) => plants.ToArray());
        return pieces.Where(plants => plants.Length > 1)
            .SelectMany(plants => plants.OrderBy(plant => plant.Tank!.Node).Index())
            .GroupBy(plant => plant.Index % MostLossCases, (_, plants) => plants.Select(plant => plant.Item).ToHashSet());
    }

    private void MeetSustained(Action balance, double sag)
    {
        double[] least = [.. leastHeadM];

        // Zones that trade water do so at low levels, which leaves their other tanks less to lose.
        HashSet<Zone?> trading = [.. works.Inlets.Where(inlet => inlet.TakesSpare).SelectMany(inlet => new[] { works.ZoneOf[inlet.From], works.ZoneOf[inlet.To] })];
        foreach (Store tank in works.Tanks)
            least[tank.Node] = tank.FloorM - sag * tank.DepthM * (trading.Contains(works.ZoneOf[tank.Node]) ? 0.5 : 1);
        Meet(balance, node => flows.HeadM[node] < least[node], direction: 1);
    }

    /// <param name="solve">Solves the case with the present diameters.</param>
    /// <param name="fails">Whether a node misses its limit.</param>
    /// <param name="direction">1 where water leaves the tanks, and −1 where it flows to them.</param>
    private void Meet(Action solve, Func<int, bool> fails, int direction)
    {
        solve();
        Forest ways = Ways();
        for (double gradient = UsualGradient; gradient >= LeastGradient; gradient *= GradientStep)
        {
            for (int round = 0; round < RoundsPerGradient; round++)
            {
                double[] flowsM3S = FlowsAlong(ways, (edge, node) => direction * flows.FlowInto(edge, node));
                double[] failing = FailingBeyond(ways, flowsM3S, gradient == UsualGradient ? null : fails);
                if (failing.All(count => count == 0))
                    return;
                if (!EnlargeAll(ways, failing, flowsM3S, _ => gradient, MostSpeedMS))
                    break;
                solve();
                ways = Ways();
            }
        }
    }

    /// <summary>Says whether it enlarged any pipe.</summary>
    private bool MeetFire()
    {
        bool changed = false;
        flows.Solve();
        Forest ways = Ways();
        for (double gradient = FireGradient; gradient >= LeastGradient; gradient *= GradientStep)
        {
            double[] heads = FireHeads(ways);
            double[] flowsM3S = FlowsAlong(ways, (edge, node) => flows.FlowInto(edge, node) + works.Options.FireFlowM3S);
            double[] failing = FailingBeyond(ways, flowsM3S, node => heads[node] < fireHeadM[node]);
            if (failing.All(count => count == 0))
                break;
            if (!EnlargeAll(ways, failing, flowsM3S, count => gradient / Math.Pow(count, SharingExponent), double.PositiveInfinity))
                continue;
            changed = true;
            flows.Solve();
        }

        return changed;
    }

    /// <summary>For each node, the flow in the last pipe of its way, or 0 where that runs the other way.</summary>
    private static double[] FlowsAlong(Forest ways, Func<int, int, double> flowInto) =>
        [.. ways.Inlet.Select((edge, node) => edge < 0 ? 0 : Math.Max(0, flowInto(edge, node)))];

    /// <summary>How many nodes at or beyond each one fail and can be helped. With no test, all count.</summary>
    private double[] FailingBeyond(Forest ways, double[] flowsM3S, Func<int, bool>? fails)
    {
        double[] failing = new double[flowsM3S.Length], gainM = new double[flowsM3S.Length];
        foreach (int node in ways.Order.Where(node => ways.Inlet[node] >= 0))
        {
            int edge = ways.Inlet[node];
            gainM[node] = gainM[flows.Graph.Across(edge, node)] + (isKept[edge] ? 0 : flows.LossM(edge, flowsM3S[node]));
            failing[node] = fails is null || (gainM[node] > LeastGainM && fails(node)) ? 1 : 0;
        }

        return flows.Graph.SumsBelow(ways, failing);
    }

    private bool EnlargeAll(Forest ways, double[] failing, double[] flowsM3S, Func<double, double> gradientFor, double mostSpeedMS)
    {
        bool changed = false;
        foreach (int node in ways.Order.Where(node => failing[node] > 0 && ways.Inlet[node] >= 0))
            changed |= Enlarge(ways.Inlet[node], flowsM3S[node], gradientFor(failing[node]), mostSpeedMS);
        return changed;
    }

    private bool Enlarge(int edge, double flowM3S, double gradient, double mostSpeedMS)
    {
        if (isKept[edge] || flowM3S <= 0)
            return false;
        double neededM = Math.Max(flows.DiameterFor(edge, flowM3S, gradient), Math.Sqrt(4 * flowM3S / (Math.PI * mostSpeedMS)));
        if (neededM <= flows.DiameterM[edge])
            return false;
        flows.Resize(edge, sizes.SizeFor(neededM).DiameterM);
        return true;
    }
}
