using System.Runtime.CompilerServices;

namespace InfraSynth.Measures;

/// <summary>An undirected graph with no parallel links.</summary>
internal interface IAdjacency
{
    int NodeCount { get; }

    ReadOnlySpan<int> Neighbours(int node);
}

/// <summary>Counts the links whose loss would split their piece, by Tarjan's depth-first search. One instance serves one thread.</summary>
internal sealed class BridgeCounter(IAdjacency graph)
{
    private readonly int[] entered = new int[graph.NodeCount];
    private readonly (int Node, int Next, int Low)[] path = new (int, int, int)[graph.NodeCount];

    public int Count()
    {
        Array.Clear(entered);
        int bridges = 0;
        for (int root = 0; root < entered.Length; root++)
            bridges += entered[root] == 0 ? CountFrom(root) : 0;
        return bridges;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CountFrom(int root)
    {
        int bridges = 0, depth = 0, clock = entered[root] = 1;
        (int node, int next, int low) = (root, 0, 1);
        while (true)
        {
            ReadOnlySpan<int> neighbours = graph.Neighbours(node);
            int parent = depth > 0 ? path[depth - 1].Node : -1;
            for (; next < neighbours.Length && entered[neighbours[next]] != 0; next++)
                low = neighbours[next] == parent ? low : Math.Min(low, entered[neighbours[next]]);
            if (next < neighbours.Length)
            {
                path[depth++] = (node, next + 1, low);
                (node, next) = (neighbours[next], 0);
                low = entered[node] = ++clock;
            }
            else if (depth == 0)
            {
                return bridges;
            }
            else
            {
                bridges += low == entered[node] ? 1 : 0;
                depth--;
                (node, next, low) = (parent, path[depth].Next, Math.Min(low, path[depth].Low));
            }
        }
    }
}
