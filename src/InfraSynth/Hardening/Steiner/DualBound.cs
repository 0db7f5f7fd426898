namespace InfraSynth.Hardening.Steiner;

/// <summary>A proof that a tree from a root costs at least a value plus the reduced costs of its arcs, which are not negative.</summary>
internal sealed record DualBound(ArcGraph Graph, int Root, double Value, double[] Reduced)
{
    /// <summary>
    /// Which arcs a tree can use if it costs at most a limit. A tree with an arc also has a path to it from the root, and
    /// one from it to a terminal or a group.
    /// </summary>
    public bool[] ArcsWithin(double limit, bool[] isOpen)
    {
        double spare = limit - Value;
        double[] fromRoot = Distances([Root], isOpen, spare, outward: true);
        double[] toLeaf = Distances(Graph.Targets.SelectMany(target => target).Where(node => node != Root), isOpen, spare, outward: false);
        bool[] usable = new bool[isOpen.Length];
        for (int arc = 0; arc < usable.Length; arc++)
            usable[arc] = isOpen[arc] && Graph.Head[arc] != Root && fromRoot[Graph.Tail[arc]] + Reduced[arc] + toLeaf[Graph.Head[arc]] <= spare;
        return usable;
    }

    private double[] Distances(IEnumerable<int> starts, bool[] isOpen, double reach, bool outward)
    {
        double[] distance = new double[Graph.NodeCount];
        Array.Fill(distance, double.PositiveInfinity);
        PriorityQueue<int, double> open = new();
        foreach (int start in starts.Where(start => distance[start] > 0))
            open.Enqueue(start, distance[start] = 0);
        while (open.TryDequeue(out int node, out double sofar) && sofar <= reach)
        {
            if (sofar > distance[node] || (!outward && node == Root))
                continue;
            for (int into = Graph.First[node]; into < Graph.First[node + 1]; into++)
            {
                int arc = outward ? Graph.Reverse[into] : into, next = Graph.Tail[into];
                if (isOpen[arc] && sofar + Reduced[arc] < distance[next])
                    open.Enqueue(next, distance[next] = sofar + Reduced[arc]);
            }
        }

        return distance;
    }
}
