using System.Runtime.CompilerServices;

namespace InfraSynth.Measures;

/// <summary>Shortest paths from one source at a time. A search costs only as much as it reaches. One instance serves one thread.</summary>
internal sealed class PathSearch(SimpleGraph graph)
{
    private readonly double[] distance = [.. Enumerable.Repeat(double.PositiveInfinity, graph.NodeCount)];
    private readonly int[] reached = new int[graph.NodeCount];
    private readonly PriorityQueue<int, double> queue = new();
    private int count;

    /// <summary>The last search's distance to a node, which is infinite if it was not reached.</summary>
    public double this[int node] => distance[node];

    /// <summary>The nodes that a source reaches, nearest first, so starting with itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> From(int source, bool byLength)
    {
        foreach (int node in reached.AsSpan(0, count))
            distance[node] = double.PositiveInfinity;
        (distance[source], count) = (0, 0);
        if (byLength)
            Dijkstra(source);
        else
            BreadthFirst(source);
        return reached.AsSpan(0, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BreadthFirst(int source)
    {
        reached[count++] = source;
        for (int next = 0; next < count; next++)
        {
            foreach (int neighbour in graph.Neighbours(reached[next]))
            {
                if (distance[neighbour] != double.PositiveInfinity)
                    continue;
                distance[neighbour] = distance[reached[next]] + 1;
                reached[count++] = neighbour;
            }
        }
    }

    private void Dijkstra(int source)
    {
        queue.Enqueue(source, 0);
        while (queue.TryDequeue(out int node, out double length))
        {
            if (length > distance[node])
                continue;
            reached[count++] = node;
            ReadOnlySpan<int> neighbours = graph.Neighbours(node);
            ReadOnlySpan<double> lengths = graph.Lengths(node);
            for (int i = 0; i < neighbours.Length; i++)
            {
                if (length + lengths[i] < distance[neighbours[i]])
                    queue.Enqueue(neighbours[i], distance[neighbours[i]] = length + lengths[i]);
            }
        }
    }
}
