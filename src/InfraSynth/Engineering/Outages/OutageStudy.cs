using InfraSynth.Numerics;
using InfraSynth.Spatial;

namespace InfraSynth.Engineering;

/// <summary>A supply in a linear network: what it gives, and how much more it could.</summary>
internal readonly record struct Infeed(int Node, double Output, double Spare);

/// <summary>A network whose edges carry conductance × (difference in potential), as lines do in a DC flow.</summary>
/// <param name="Graph">Its nodes and edges.</param>
/// <param name="Positions">Where each node stands.</param>
/// <param name="Conductances">Each edge's conductance, above 0.</param>
/// <param name="Loads">What each node takes. Each piece's loads must add up to what its supplies give.</param>
/// <param name="Infeeds">Its supplies.</param>
internal sealed record LinearNetwork(Adjacency Graph, PlanePoint[] Positions, double[] Conductances, double[] Loads, Infeed[] Infeeds);

/// <summary>
/// Each edge's flow with nothing out, and its worst flow over the loss of any one edge or supply. An edge's loss spreads by line
/// outage distribution factors. A supply's is made up by the others, in proportion to what they can spare.
/// </summary>
/// <remarks>
/// The effect of an outage fades with distance, so a large network is studied tile by tile, each in a window round it. The time is
/// then linear in its size. An outage that its window cannot absorb is studied in the whole network.
/// </remarks>
internal sealed class OutageStudy
{
    private const int WholeUpTo = 2000, TileNodes = 250, WindowNodes = 1200;

    // An edge that carries all but this share of a transfer between its own ends is a bridge.
    private const double BridgeTolerance = 1e-7;

    // A window absorbs an edge's loss if the rest of it carries this share of such a transfer, and a supply's if it has this much spare.
    // The share is tiny because a backbone's detour through a lower voltage is real, however weak.
    private const double LeastDetourShare = 1e-5, LeastSpareOverLoss = 5;

    private readonly LinearNetwork network;
    private readonly double[]? ratings;
    private readonly OutageWindow whole;
    private readonly bool[] isBridge;
    private readonly ILookup<int, Infeed> infeedsAt;
    private readonly CancellationToken cancellation;

    /// <summary>Studies every outage. With ratings, it also lists the overloads that each edge's loss brings.</summary>
    public OutageStudy(LinearNetwork network, Workload work, double[]? ratings = null)
    {
        (this.network, this.ratings, cancellation) = (network, ratings, work.Cancellation);
        Adjacency graph = network.Graph;
        int[] nodes = [.. Enumerable.Range(0, graph.NodeCount)];
        whole = new OutageWindow(graph, network.Conductances, nodes, nodes.Length, cancellation);
        infeedsAt = network.Infeeds.ToLookup(infeed => infeed.Node);
        isBridge = Bridges(graph);

        OutageWindow.Solver wholeSolver = whole.NewSolver();
        double[] flows = wholeSolver.Flows(nodes.Select(node => (node, infeedsAt[node].Sum(infeed => infeed.Output) - network.Loads[node])));
        Flows = new double[graph.Ends.Length];
        for (int i = 0; i < flows.Length; i++)
            Flows[whole.Edges[i]] = flows[i];
        Worst = Array.ConvertAll(Flows, Math.Abs);
        Overloads = new List<(int, double)>?[Flows.Length];

        if (nodes.Length <= WholeUpTo)
        {
            var findings = new Findings(this, wholeSolver);
            Study(nodes, findings, () => findings);
            return;
        }

        int[][] tiles = SpatialOrder.Tiles(network.Positions, TileNodes, angleRad: 0);
        using var wholeFindings = new ThreadLocal<Findings>(() => new Findings(this, whole.NewSolver()), trackAllValues: true);
        work.For(tiles.Length, tile =>
        {
            var window = new OutageWindow(graph, network.Conductances, tiles[tile], WindowNodes, cancellation);
            Study(tiles[tile], new Findings(this, window.NewSolver()), () => wholeFindings.Value!);
        });
        foreach (Findings findings in wholeFindings.Values)
            findings.Merge();
    }

    /// <summary>Each edge's flow with nothing out, positive from its start to its end.</summary>
    public double[] Flows { get; }

    /// <summary>The largest size of each edge's flow.</summary>
    public double[] Worst { get; }

    /// <summary>For each edge, the edges that its loss takes over their ratings and their flows then. Null for a bridge.</summary>
    public List<(int Edge, double Flow)>?[] Overloads { get; }

    /// <summary>The edges of a spanning forest that no other edge's loop passes through.</summary>
    private static bool[] Bridges(Adjacency graph)
    {
        DisjointSets pieces = graph.Pieces(_ => true);
        var forest = new PathForest(graph, Enumerable.Range(0, graph.NodeCount).Select(pieces.Find), Array.ConvertAll(graph.Ends, _ => 1.0));
        bool[] bridges = new bool[graph.Ends.Length];
        foreach (int edge in forest.Via.Where(edge => edge != PathForest.None))
            bridges[edge] = true;
        foreach ((int from, int to) in graph.Ends.Where((_, edge) => !bridges[edge]).ToArray())
        {
            for ((int deeper, int other) = (from, to); deeper != other; deeper = forest.Parent(deeper))
            {
                if (forest.Distance[deeper] < forest.Distance[other])
                    (deeper, other) = (other, deeper);
                bridges[forest.Via[deeper]] = false;
            }
        }

        return bridges;
    }

    /// <summary>Takes out each supply at these nodes, and each edge that starts at one.</summary>
    private void Study(int[] nodes, Findings local, Func<Findings> global)
    {
        foreach (int node in nodes)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach ((int edge, _) in network.Graph.At(node))
            {
                if (network.Graph.Ends[edge].From == node && !isBridge[edge] && !local.TakeOut(edge, LeastDetourShare))
                    global().TakeOut(edge, BridgeTolerance);
            }

            foreach (Infeed infeed in infeedsAt[node].Where(infeed => infeed.Output > 0))
            {
                if (!local.TakeOut(infeed, LeastSpareOverLoss))
                    global().TakeOut(infeed, leastSpareOverLoss: 0);
            }
        }

        local.Merge();
    }

    /// <summary>The worst flows that one thread has found in one window.</summary>
    private sealed class Findings(OutageStudy study, OutageWindow.Solver solver)
    {
        private readonly int[] edges = solver.Window.Edges;
        private readonly double[] before = Array.ConvertAll(solver.Window.Edges, edge => study.Flows[edge]);
        private readonly double[] limits = Array.ConvertAll(solver.Window.Edges, edge => study.ratings?[edge] ?? double.PositiveInfinity);
        private readonly double[] worst = new double[solver.Window.Edges.Length];
        private readonly ILookup<int, Infeed> infeedsByPiece = solver.Window.PieceOf.SelectMany(entry => study.infeedsAt[entry.Key]).ToLookup(infeed => solver.Window.PieceOf[infeed.Node]);

        /// <summary>f' = f + φ f_k / (1 − φ_k), where φ is the flow of a unit transfer between the ends of the lost edge k.</summary>
        public bool TakeOut(int edge, double leastDetourShare)
        {
            (int from, int to) = study.network.Graph.Ends[edge];
            double[] transfer = solver.Flows([(from, 1), (to, -1)]);
            int own = Array.IndexOf(edges, edge);
            double detourShare = 1 - transfer[own];
            if (detourShare < leastDetourShare)
                return false;
            transfer[own] = 0;
            study.Overloads[edge] = Record(transfer, before[own] / detourShare);
            return true;
        }

        /// <summary>Only as much is moved as the other supplies can make up, since the rest would be shed.</summary>
        public bool TakeOut(Infeed lost, double leastSpareOverLoss)
        {
            Infeed[] others = [.. infeedsByPiece[solver.Window.PieceOf[lost.Node]].Where(other => other != lost)];
            double spare = others.Sum(other => other.Spare);
            if (spare <= leastSpareOverLoss * lost.Output)
                return false;
            Record(solver.Flows(others.Select(other => (other.Node, other.Spare / spare)).Append((lost.Node, -1))), Math.Min(spare, lost.Output));
            return true;
        }

        public void Merge()
        {
            lock (study.Worst)
            {
                for (int i = 0; i < edges.Length; i++)
                    study.Worst[edges[i]] = Math.Max(study.Worst[edges[i]], worst[i]);
            }
        }

        private List<(int Edge, double Flow)> Record(double[] change, double scale)
        {
            List<(int, double)> overloads = [];
            for (int i = 0; i < change.Length; i++)
            {
                double after = Math.Abs(before[i] + scale * change[i]);
                if (after > worst[i])
                    worst[i] = after;
                if (after > limits[i])
                    overloads.Add((edges[i], after));
            }

            return overloads;
        }
    }
}
