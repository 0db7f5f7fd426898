namespace InfraSynth.Numerics;

/// <summary>The shortest paths from the nearest of several sources, by Dijkstra's algorithm. Its arrays are never modified.</summary>
internal sealed class PathForest
{
    public const int None = -1;
    private readonly Adjacency graph;

    /// <summary>Finds the paths. An edge of infinite length is not used.</summary>
    public PathForest(Adjacency graph, IEnumerable<int> sources, ReadOnlySpan<double> lengths)
    {
        this.graph = graph;
        Distance = [.. Enumerable.Repeat(double.PositiveInfinity, graph.NodeCount)];
        Via = [.. Enumerable.Repeat(None, graph.NodeCount)];
        Source = [.. Via];
        var open = new PriorityQueue<int, double>();
        foreach (int source in sources.Distinct())
        {
            (Distance[source], Source[source]) = (0, source);
            open.Enqueue(source, 0);
        }

        while (open.TryDequeue(out int node, out double distance))
        {
            if (distance > Distance[node])
                continue;
            Order.Add(node);
            foreach ((int edge, int next) in graph.At(node))
            {
                double further = distance + lengths[edge];
                if (further >= Distance[next])
                    continue;
                (Distance[next], Via[next], Source[next]) = (further, edge, Source[node]);
                open.Enqueue(next, further);
            }
        }
    }

    /// <summary>Each node's distance, which is infinite if no source reaches it.</summary>
    public double[] Distance { get; }

    /// <summary>The edge by which each node is reached. A source has none.</summary>
    public int[] Via { get; }

    /// <summary>Each node's nearest source.</summary>
    public int[] Source { get; }

    /// <summary>The nodes that are reached, nearest first.</summary>
    public List<int> Order { get; } = [];

    /// <summary>The node before one that is no source.</summary>
    public int Parent(int node) => graph.Ends[Via[node]].From + graph.Ends[Via[node]].To - node;

    /// <summary>The edges from a node back to its source.</summary>
    public IEnumerable<int> PathBack(int node)
    {
        for (; Via[node] != None; node = Parent(node))
            yield return Via[node];
    }

    /// <summary>The sum of a value over each node and all that are reached through it.</summary>
    public double[] Gathered(double[] values)
    {
        double[] sums = [.. values];
        for (int i = Order.Count - 1; i >= 0; i--)
        {
            if (Via[Order[i]] != None)
                sums[Parent(Order[i])] += sums[Order[i]];
        }

        return sums;
    }
}
