namespace InfraSynth.Numerics;

/// <summary>The shortest paths from the nearest of several sources.</summary>
/// <param name="Distance">Each node's distance, which is infinite if no source reaches it.</param>
/// <param name="Via">The edge by which each node is reached, or −1 for a source or a node that is not reached.</param>
/// <param name="Source">Each node's nearest source, or −1.</param>
/// <param name="Order">The nodes that are reached, nearest first.</param>
internal sealed record PathForest(double[] Distance, int[] Via, int[] Source, List<int> Order);

/// <summary>An undirected graph whose edges keep their numbers, so parallel ones stay apart. Immutable.</summary>
internal sealed class EdgeGraph
{
    private readonly int[] start, incident;

    public EdgeGraph(int nodeCount, (int From, int To)[] ends)
    {
        (Ends, start, incident) = (ends, new int[nodeCount + 1], new int[2 * ends.Length]);
        foreach ((int from, int to) in ends)
        {
            start[from + 1]++;
            start[to + 1]++;
        }

        for (int node = 0; node < nodeCount; node++)
            start[node + 1] += start[node];
        int[] next = start[..nodeCount];
        for (int edge = 0; edge < ends.Length; edge++)
        {
            incident[next[ends[edge].From]++] = edge;
            incident[next[ends[edge].To]++] = edge;
        }
    }

    public int NodeCount => start.Length - 1;

    /// <summary>Never modified.</summary>
    public (int From, int To)[] Ends { get; }

    public ReadOnlySpan<int> EdgesAt(int node) => incident.AsSpan(start[node], start[node + 1] - start[node]);

    /// <summary>The end of an edge that is not this node.</summary>
    public int Across(int edge, int node) => Ends[edge].From + Ends[edge].To - node;

    /// <summary>Dijkstra's algorithm. An edge of infinite length is not used.</summary>
    public PathForest ShortestPaths(IEnumerable<int> sources, ReadOnlySpan<double> lengths)
    {
        var forest = new PathForest(new double[NodeCount], new int[NodeCount], new int[NodeCount], []);
        Array.Fill(forest.Distance, double.PositiveInfinity);
        Array.Fill(forest.Via, -1);
        Array.Fill(forest.Source, -1);
        var open = new PriorityQueue<int, double>();
        foreach (int source in sources.Distinct())
        {
            (forest.Distance[source], forest.Source[source]) = (0, source);
            open.Enqueue(source, 0);
        }

        while (open.TryDequeue(out int node, out double distance))
        {
            if (distance > forest.Distance[node])
                continue;
            forest.Order.Add(node);
            foreach (int edge in EdgesAt(node))
            {
                int next = Across(edge, node);
                double further = distance + lengths[edge];
                if (further >= forest.Distance[next])
                    continue;
                (forest.Distance[next], forest.Via[next], forest.Source[next]) = (further, edge, forest.Source[node]);
                open.Enqueue(next, further);
            }
        }

        return forest;
    }

    /// <summary>The edges from a node back to its source.</summary>
    public IEnumerable<int> PathBack(PathForest forest, int node)
    {
        for (; forest.Via[node] >= 0; node = Across(forest.Via[node], node))
            yield return forest.Via[node];
    }
}
