using InfraSynth.GasFlow;
using InfraSynth.Networks;
using InfraSynth.Numerics;
using InfraSynth.Physics;
using InfraSynth.Physics.Sizing;

namespace InfraSynth.Engineering;

/// <summary>
/// Divides a gas layout into a transmission tier and town mains, and sizes both for the peak. The tier joins the gate stations, the
/// transmission nodes and the plants, and takes over any main that would be too large at the towns' pressure. A small network
/// with no plant needs no tier beyond its gates.
/// </summary>
internal sealed class GasSizing
{
    private const double Margin = 1.2, MostSpeedMS = 20, LeastDiameterM = 0.1, LargestMainM = 0.4;
    private const int MostIterations = 50;

    private readonly Network layout;
    private readonly Adjacency graph;
    private readonly GasAssumptions assumptions;
    private readonly PhysicalParameters parameters;
    private readonly double[] lengthsM;
    private readonly double totalM3S;
    private readonly int[] gates;
    private readonly Workload work;
    private readonly PipeCatalogue catalogue = new(diameterM => diameterM);

    // What each tier node gives to its own customers and to the mains below it, and what each gate gives in all.
    private double[] offtakesM3S = [], suppliedM3S = [];

    /// <param name="layout">The network, in which each plant is a transmission node.</param>
    /// <param name="loadsM3S">What each node takes at the peak.</param>
    /// <param name="assumptions">What to design for.</param>
    /// <param name="parameters">The properties of the gas.</param>
    /// <param name="work">The threads to use, and how to stop.</param>
    public GasSizing(Network layout, double[] loadsM3S, GasAssumptions assumptions, PhysicalParameters parameters, Workload work)
    {
        (this.layout, this.assumptions, this.parameters, this.work) = (layout, assumptions, parameters, work);
        graph = new Adjacency(layout.Nodes.Count, layout.Ends);
        lengthsM = [.. layout.Links.Select(link => link.LengthM)];
        gates = [.. layout.Supplies.Select(node => layout.IndexOf(node.Id))];
        (IsTierLink, DiametersM) = (new bool[lengthsM.Length], new double[lengthsM.Length]);
        IsTierNode = [.. layout.Nodes.Select(node => node.Role == NodeRole.Supply)];
        totalM3S = loadsM3S.Sum();

        bool feedsPlants = layout.Nodes.Zip(loadsM3S).Any(node => node is ({ Role: NodeRole.Transmission }, > 0));
        CloseTier();
        if (feedsPlants || !SizeMains(loadsM3S))
            GrowTier(loadsM3S);
        SizeTier();
        SquaredDropsPa2 = SolveTier();
    }

    public bool[] IsTierNode { get; }

    public bool[] IsTierLink { get; }

    public double[] DiametersM { get; }

    /// <summary>Each tier link's flow at the peak.</summary>
    public double[] FlowsM3S { get; private set; } = [];

    /// <summary>How far each tier node's squared pressure would lie below the gates' with no compressors. It may pass the gates' own.</summary>
    public double[] SquaredDropsPa2 { get; }

    /// <summary>The least pressure that the towns' mains are sized to keep.</summary>
    private double LowestTownPressurePa => double.Lerp(GasModel.AtmospherePa, assumptions.TownPressurePa, 0.6);

    private IEnumerable<int> TierNodes => Enumerable.Range(0, graph.NodeCount).Where(node => IsTierNode[node]);

    private IEnumerable<int> TierLinks => Enumerable.Range(0, lengthsM.Length).Where(link => IsTierLink[link]);

    /// <summary>Whether a main starts at a node.</summary>
    public bool FeedsMains(int node) => graph.At(node).ToArray().Any(end => !IsTierLink[end.Edge]);

    /// <summary>Enough for a gate's own flow with half again, and for an even share of the whole when one other gate is out.</summary>
    public double GateCapacityM3S(int gate) => Math.Max(1.5 * suppliedM3S[gate], Margin * totalM3S / Math.Max(1, gates.Length - 1));

    private void GrowTier(double[] loadsM3S)
    {
        for (int node = 0; node < graph.NodeCount; node++)
            IsTierNode[node] = layout.Nodes[node].Role != NodeRole.Demand;
        Array.Clear(IsTierLink);
        Backbone.Join(graph, lengthsM, IsTierLink, TierNodes);
        do
        {
            work.Cancellation.ThrowIfCancellationRequested();
            CloseTier();
        }
        while (!SizeMains(loadsM3S));
    }

    /// <summary>A link between two nodes of the tier is part of it, which gives the tier its loops.</summary>
    private void CloseTier()
    {
        foreach (int link in TierLinks)
            IsTierNode[graph.Ends[link].From] = IsTierNode[graph.Ends[link].To] = true;
        foreach ((int link, (int from, int to)) in graph.Ends.Index())
            IsTierLink[link] = IsTierNode[from] && IsTierNode[to];
    }

    /// <summary>Sizes each main for what it carries from the nearest regulator. False if some had to join the tier instead.</summary>
    private bool SizeMains(double[] loadsM3S)
    {
        var forest = new PathForest(graph, TierNodes, lengthsM);
        double[] carried = offtakesM3S = forest.Gathered(loadsM3S);
        double[] farthestM = new double[graph.NodeCount];
        forest.Order.ForEach(node => farthestM[forest.Source[node]] = forest.Distance[node]);

        bool fits = true;
        double[] feedM = [.. carried.Select(_ => LargestMainM)];
        foreach (int node in forest.Order.Where(node => !IsTierNode[node]))
        {
            Link link = layout.Links[forest.Via[node]];
            double neededM = DiameterFor(link.Capacity ?? Margin * carried[node], assumptions.TownPressurePa, LowestTownPressurePa, farthestM[forest.Source[node]]);
            feedM[node] = DiametersM[forest.Via[node]] = link.DiameterM ?? Nominal(neededM);
            if (neededM <= Math.Min(LargestMainM, feedM[node]) && feedM[node] <= LargestMainM)
                continue;
            fits = false;
            foreach (int step in forest.PathBack(node).TakeWhile(step => !IsTierLink[step]))
                IsTierLink[step] = true;
        }

        // A main that closes a loop is as wide as the narrower of those that it joins.
        foreach ((int link, (int from, int to)) in graph.Ends.Index())
        {
            if (!IsTierLink[link] && forest.Via[from] != link && forest.Via[to] != link)
                DiametersM[link] = layout.Links[link].DiameterM ?? Math.Min(feedM[from], feedM[to]);
        }

        return fits;
    }

    /// <summary>Sizes each pipe of the tier for its worst flow over the loss of one pipe or gate station.</summary>
    private void SizeTier()
    {
        int[] links = [.. TierLinks];
        var tier = new Adjacency(graph.NodeCount, Array.ConvertAll(links, link => graph.Ends[link]));
        var forest = new PathForest(tier, gates, Array.ConvertAll(links, link => lengthsM[link]));
        double[] loads = [.. offtakesM3S.Select((offtake, node) => IsTierNode[node] ? offtake : 0)];
        double[] nearby = forest.Gathered(loads);
        double spare = 2 * gates.Max(gate => nearby[gate]);
        var network = new LinearNetwork(tier, [.. layout.Nodes.Select(node => node.Position)], Array.ConvertAll(links, link => 1 / lengthsM[link]), loads,
            Array.ConvertAll(gates, gate => new Infeed(gate, nearby[gate], spare)));
        var study = new OutageStudy(network, work);

        // With a gate or a pipe out, gas goes about three times as far.
        double reachM = Math.Min(assumptions.CompressorSpacingM, 3 * forest.Distance[forest.Order[^1]]);
        foreach ((int index, int link) in links.Index())
        {
            double flow = layout.Links[link].Capacity ?? Margin * study.Worst[index];
            DiametersM[link] = layout.Links[link].DiameterM ?? Nominal(DiameterFor(flow, assumptions.GatePressurePa, assumptions.LowestTransmissionPressurePa, reachM));
        }
    }

    /// <summary>Newton's method for Weymouth's equation, Δ(p²) = R f |f|, with every gate at one pressure and every demand met.</summary>
    private double[] SolveTier()
    {
        int[] links = [.. TierLinks];
        (int From, int To)[] ends = Array.ConvertAll(links, link => graph.Ends[link]);
        double[] resistances = Array.ConvertAll(links, link => new GasPipeLaw(parameters, lengthsM[link], DiametersM[link]).Resistance);
        var reached = new PathForest(graph, gates, lengthsM);
        bool[] held = [.. layout.Nodes.Select((node, index) => node.Role == NodeRole.Supply || !IsTierNode[index] || reached.Source[index] == PathForest.None)];
        var laplacian = new GroundedLaplacian(graph.NodeCount, ends, work.Cancellation);

        double typical = Math.Max(1e-9, totalM3S / gates.Length), change = typical;
        double[] flows = new double[links.Length], squares = new double[graph.NodeCount];
        for (int iteration = 0; iteration < MostIterations && change > 1e-6 * typical; iteration++)
        {
            work.Cancellation.ThrowIfCancellationRequested();

            // About a flow f, the law is f' = f / 2 + Δ(p²) / (2 R |f|).
            double least = typical * (iteration == 0 ? 1 : 1e-7);
            double[] slopes = [.. flows.Select((flow, i) => 1 / (2 * resistances[i] * Math.Max(least, Math.Abs(flow))))];
            squares = laplacian.Potentials(slopes, held, [.. Sent(ends, Array.ConvertAll(flows, flow => flow / 2)).Select(sent => -sent)]);
            double[] next = [.. flows.Select((flow, i) => flow / 2 + slopes[i] * (squares[ends[i].From] - squares[ends[i].To]))];
            change = next.Zip(flows, (now, before) => Math.Abs(now - before)).DefaultIfEmpty().Max();
            flows = next;
        }

        suppliedM3S = Sent(ends, flows);
        FlowsM3S = new double[lengthsM.Length];
        foreach ((int link, double flow) in links.Zip(flows))
            FlowsM3S[link] = flow;
        return Array.ConvertAll(squares, square => Math.Max(0, -square));
    }

    /// <summary>Each node's offtake and net outflow.</summary>
    private double[] Sent((int From, int To)[] ends, double[] flows)
    {
        double[] sent = [.. offtakesM3S];
        foreach (((int from, int to), double flow) in ends.Zip(flows))
        {
            sent[from] += flow;
            sent[to] -= flow;
        }

        return sent;
    }

    /// <summary>The diameter that keeps a flow under the speed limit, and within a range of pressure over a distance. R falls with d^(16/3).</summary>
    private double DiameterFor(double flowM3S, double highPa, double lowPa, double distanceM)
    {
        double forSpeed = Math.Sqrt(4 / Math.PI * flowM3S * GasPipeLaw.PressureTimesVolume(parameters) / lowPa / MostSpeedMS);
        double forPressure = Math.Pow(new GasPipeLaw(parameters, distanceM, diameterM: 1).Resistance * flowM3S * flowM3S / (highPa * highPa - lowPa * lowPa), 3.0 / 16);
        return Math.Max(forSpeed, forPressure);
    }

    private double Nominal(double diameterM) => catalogue.SizeFor(Math.Max(LeastDiameterM, diameterM)).DiameterM;
}
