namespace InfraSynth.WaterSynthesis;

/// <summary>The heads between which a node must stay: at least the one at the peak, and at most the other with no demand.</summary>
internal readonly record struct HeadRange(double Low, double High)
{
    public bool Covers(HeadRange other) => other.Low >= Low - 1e-9 && other.High <= High + 1e-9;

    public HeadRange Within(HeadRange other) => new(Math.Max(Low, other.Low), Math.Min(High, other.High));
}

/// <summary>
/// Cuts a supply tree into pressure zones. From the leaves up, each node keeps the range of heads that suits most of its
/// branches. From the plants down, a branch that the head does not suit gets a booster, a reducing valve or both.
/// </summary>
/// <param name="open">The plan without zones.</param>
/// <param name="tree">Its supply tree.</param>
/// <param name="aim">The pressures to hold.</param>
internal sealed class PressureZones(PipePlan open, Forest tree, PressureDesign aim)
{
    private const double MarginM = 1, NarrowestM = 3, LeastPressureM = 5, LeastLiftM = 5, MostLiftM = 500, LeastPumpM3S = 5e-4;
    private readonly Incidence graph = open.Graph();

    /// <summary>A copy of the plan with its devices, and with the pipes between zones closed.</summary>
    /// <param name="loadsM3S">The mean demand at and below each node.</param>
    /// <param name="drops">The head lost on the way into each node: most at the peak, and least at any time.</param>
    public PipePlan Apply(double[] loadsM3S, (double Most, double Least)[] drops)
    {
        PipePlan plan = open.Copy();
        HeadRange[] wanted = Wanted(loadsM3S, drops), heads = new HeadRange[loadsM3S.Length];
        int[] zone = new int[heads.Length];
        foreach (int node in tree.Order)
        {
            (int inlet, zone[node]) = (tree.Inlet[node], node);
            if (inlet < 0)
            {
                double head = plan.Nodes[node].Plant!.HeadM ?? Math.Clamp(plan.Nodes[node].HeadM, wanted[node].Low + MarginM, wanted[node].High - MarginM);
                (plan.Nodes[node], heads[node]) = (plan.Nodes[node] with { HeadM = head }, new(head, head));
                continue;
            }

            int parent = graph.Across(inlet, node);
            heads[node] = new(heads[parent].Low - drops[node].Most, heads[parent].High - drops[node].Least);
            if (loadsM3S[node] == 0 || plan.Links[inlet].Pump is not null || wanted[node].Covers(heads[node]))
                zone[node] = zone[parent];
            else
                (plan.Links[inlet], heads[node]) = WithDevices(plan.Links[inlet], heads[node], wanted[node], aim.PeakFactor * loadsM3S[node]);
        }

        bool[] dry = Dry(plan, loadsM3S, heads);
        foreach ((int i, PlanLink link) in open.Links.Index())
        {
            if (dry[link.From] || dry[link.To])
                plan.Links[i] = link with { IsRemoved = true };
            else if (zone[link.From] != zone[link.To] && tree.Inlet[link.From] != i && tree.Inlet[link.To] != i)
                plan.Links[i] = link with { IsClosed = true, IsStandby = link.Pump is null && tree.Root[link.From] != tree.Root[link.To] };
        }

        return plan;
    }

    private static (PlanLink, HeadRange) WithDevices(PlanLink pipe, HeadRange arriving, HeadRange wanted, double peakM3S)
    {
        double head = wanted.Low + Math.Min(5, (wanted.High - wanted.Low) / 4);
        if (arriving.Low < head + MarginM)
        {
            double lift = Math.Clamp(Math.Ceiling(head + MarginM - arriving.Low), LeastLiftM, MostLiftM);
            pipe = pipe with { Booster = (Math.Max(peakM3S, LeastPumpM3S), lift) };
            arriving = new(arriving.Low + lift, arriving.High + PlanModel.ShutoffShare * lift);
        }

        return arriving.High <= wanted.High ? (pipe, arriving) : (pipe with { ReducedHeadM = head }, new(Math.Min(head, arriving.Low), head));
    }

    private HeadRange[] Wanted(double[] loads, (double Most, double Least)[] drops)
    {
        var wanted = new HeadRange[loads.Length];
        foreach (int node in Enumerable.Reverse(tree.Order))
        {
            (HeadRange Range, double Share)[] branches = [.. graph.At(node).ToArray().Where(entry => tree.Inlet[entry.Other] == entry.Edge && loads[entry.Other] > 0)
                .Select(entry => (new HeadRange(wanted[entry.Other].Low + drops[entry.Other].Most, wanted[entry.Other].High + drops[entry.Other].Least), loads[entry.Other] / loads[node]))];
            HeadRange own = Own(open.Nodes[node]);

            // The best set of branches shares a head at the bottom of one of the ranges. Ties go to the greater load.
            HeadRange best = branches.Select(branch => branch.Range.Low).Append(own.Low).Select(low => new HeadRange(low, low + NarrowestM)).Where(own.Covers)
                .MaxBy(probe => branches.Where(branch => branch.Range.Covers(probe)).Sum(branch => 1 + branch.Share / 2));
            wanted[node] = branches.Where(branch => branch.Range.Covers(best)).Aggregate(own, (range, branch) => range.Within(branch.Range));
        }

        return wanted;
    }

    /// <summary>A node that serves nobody needs only to stay full, and within twice the highest pressure.</summary>
    private HeadRange Own(PlanNode node) => node.DemandM3S > 0 || node.Plant is not null
        ? new(node.ElevationM + aim.LowestM + MarginM, node.ElevationM + aim.HighestM - MarginM)
        : new(node.ElevationM + LeastPressureM, node.ElevationM + 2 * aim.HighestM);

    /// <summary>The nodes on invented loops that climb above their zone's head, and all beyond them.</summary>
    private bool[] Dry(PipePlan plan, double[] loads, HeadRange[] heads)
    {
        double[] recorded = new double[loads.Length];
        foreach (PlanLink link in plan.Links.Where(link => link.Origin is PipeOrigin.Known or PipeOrigin.Connection))
            recorded[link.From] = recorded[link.To] = 1;
        foreach (int node in tree.Order.Where(node => plan.Nodes[node].HoldsTank))
            recorded[node] = 1;
        recorded = graph.SumsBelow(tree, recorded);
        bool[] dry = new bool[loads.Length];
        foreach (int node in tree.Order.Where(node => loads[node] == 0 && recorded[node] == 0))
            dry[node] = heads[node].Low < plan.Nodes[node].ElevationM || dry[graph.Across(tree.Inlet[node], node)];
        return dry;
    }
}
