using InfraSynth.Numerics;

namespace InfraSynth.Engineering;

/// <summary>
/// Part of a linear network, factorised so that it can say how an injection spreads within it. Nodes and edges keep the numbers
/// that they have in the whole.
/// </summary>
internal sealed class OutageWindow
{
    private readonly Dictionary<int, int> placeOf = [];
    private readonly (int From, int To)[] ends;
    private readonly double[] conductances;
    private readonly SparseLdlPattern pattern;
    private readonly double[] toGround;

    /// <summary>The window on some nodes and on those nearest to them by hops, up to a count.</summary>
    public OutageWindow(Adjacency graph, double[] allConductances, IEnumerable<int> core, int mostNodes, CancellationToken cancellation)
    {
        List<int> nodes = [.. core];
        nodes.ForEach(node => placeOf.Add(node, placeOf.Count));
        for (int next = 0, coreCount = nodes.Count; next < nodes.Count && (next < coreCount || nodes.Count < mostNodes); next++)
        {
            foreach ((_, int other) in graph.At(nodes[next]))
            {
                if (placeOf.TryAdd(other, placeOf.Count))
                    nodes.Add(other);
            }
        }

        var edges = new List<int>();
        foreach (int node in nodes)
        {
            foreach ((int edge, int other) in graph.At(node))
            {
                if (node < other && placeOf.ContainsKey(other))
                    edges.Add(edge);
            }
        }

        Edges = [.. edges];
        ends = Array.ConvertAll(Edges, edge => (placeOf[graph.Ends[edge].From], placeOf[graph.Ends[edge].To]));
        conductances = Array.ConvertAll(Edges, edge => allConductances[edge]);
        var pieces = new DisjointSets(nodes.Count);
        Array.ForEach(ends, end => pieces.Join(end.From, end.To));
        PieceOf = nodes.ToDictionary(node => node, node => pieces.Find(placeOf[node]));
        int[] grounded = [.. PieceOf.Values.Distinct()];
        toGround = new double[nodes.Count];
        double typical = conductances.DefaultIfEmpty(1).Average();
        Array.ForEach(grounded, node => toGround[node] = typical);
        pattern = new SparseLdlPattern(nodes.Count, Array.ConvertAll(ends, end => end.From), Array.ConvertAll(ends, end => end.To), cancellation);
    }

    /// <summary>The edges that lie wholly in it.</summary>
    public int[] Edges { get; }

    /// <summary>A label for the piece of the window that each of its nodes is in.</summary>
    public Dictionary<int, int> PieceOf { get; }

    /// <summary>A solver for one thread.</summary>
    public Solver NewSolver() => new(this);

    /// <summary>Spreads injections over a window. One instance serves one thread.</summary>
    public sealed class Solver
    {
        private readonly SparseLdl ldl;
        private readonly double[] potentials, flows;

        public Solver(OutageWindow window)
        {
            (Window, ldl, potentials, flows) = (window, new SparseLdl(window.pattern), new double[window.toGround.Length], new double[window.Edges.Length]);
            Require.That(ldl.FactoriseLaplacian(window.conductances, window.toGround), $"The network's links differ too much in length or size to be solved. Merge nodes that almost coincide.");
        }

        public OutageWindow Window { get; }

        /// <summary>The flow in each of the window's edges, which holds until the next call. The injections must balance in each piece.</summary>
        public double[] Flows(IEnumerable<(int Node, double Amount)> injections)
        {
            Array.Clear(potentials);
            foreach ((int node, double amount) in injections)
                potentials[Window.placeOf[node]] += amount;
            ldl.Solve(potentials);
            ((int From, int To)[] ends, double[] conductances) = (Window.ends, Window.conductances);
            for (int edge = 0; edge < flows.Length; edge++)
                flows[edge] = conductances[edge] * (potentials[ends[edge].From] - potentials[ends[edge].To]);
            return flows;
        }
    }
}
