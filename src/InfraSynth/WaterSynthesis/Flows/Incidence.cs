namespace InfraSynth.WaterSynthesis;

/// <summary>The edges at each node of an undirected graph, and shortest paths over them.</summary>
internal sealed class Incidence
{
    private readonly int[] start;
    private readonly (int Edge, int Other)[] entries;

    public Incidence(int nodeCount, IEnumerable<(int From, int To)> edges)
    {
        Ends = [.. edges];
        (start, entries) = (new int[nodeCount + 2], new (int, int)[2 * Ends.Length]);
        foreach ((int from, int to) in Ends)
        {
            start[from + 2]++;
            start[to + 2]++;
        }

        for (int i = 2; i < start.Length; i++)
            start[i] += start[i - 1];
        foreach ((int edge, (int from, int to)) in Ends.Index())
        {
            entries[start[from + 1]++] = (edge, to);
            entries[start[to + 1]++] = (edge, from);
        }
    }

    public int NodeCount => start.Length - 2;

    public (int From, int To)[] Ends { get; }

    public ReadOnlySpan<(int Edge, int Other)> At(int node) => entries.AsSpan(start[node]..start[node + 1]);

    public int Across(int edge, int node) => Ends[edge].From + Ends[edge].To - node;

    /// <summary>Dijkstra's search from several roots. A cost is that of an edge when left from a node, and infinite where it is barred.</summary>
    public Forest Grow(IEnumerable<int> roots, Func<int, int, double> cost)
    {
        var forest = new Forest([], [.. Enumerable.Repeat(-1, NodeCount)], [.. Enumerable.Repeat(-1, NodeCount)], [.. Enumerable.Repeat(double.PositiveInfinity, NodeCount)]);
        PriorityQueue<int, double> open = new();
        foreach (int root in roots)
        {
            (forest.Distance[root], forest.Root[root]) = (0, root);
            open.Enqueue(root, 0);
        }

        while (open.TryDequeue(out int node, out double distance))
        {
            if (distance > forest.Distance[node])
                continue;
            forest.Order.Add(node);
            foreach ((int edge, int other) in At(node))
            {
                double farther = distance + cost(edge, node);
                if (farther >= forest.Distance[other])
                    continue;
                (forest.Distance[other], forest.Inlet[other], forest.Root[other]) = (farther, edge, forest.Root[node]);
                open.Enqueue(other, farther);
            }
        }

        return forest;
    }

    /// <summary>Each node's value added to those of all the nodes below it.</summary>
    public double[] SumsBelow(Forest forest, IEnumerable<double> values)
    {
        double[] sums = [.. values];
        foreach (int node in Enumerable.Reverse(forest.Order).Where(node => forest.Inlet[node] >= 0))
            sums[Across(forest.Inlet[node], node)] += sums[node];
        return sums;
    }
}

/// <summary>Trees grown from roots.</summary>
/// <param name="Order">The nodes that were reached, each after its parent.</param>
/// <param name="Inlet">The edge from each node's parent, or −1.</param>
/// <param name="Root">Each node's root, or −1.</param>
/// <param name="Distance">Each node's distance from its root.</param>
internal sealed record Forest(List<int> Order, int[] Inlet, int[] Root, double[] Distance);
