using System.Runtime.CompilerServices;
using InfraSynth.Networks;

namespace InfraSynth.Measures;

/// <summary>
/// How a network's demand nodes hang on its supplies, as histograms. Demand nodes that no supply reaches are left out. It reads
/// the graph and the roles afresh at each count. One instance serves one thread.
/// </summary>
internal sealed class SupplyStructure(IAdjacency graph, NodeRole[] roles)
{
    private const int Unseen = -1;
    private readonly int[] depth = new int[graph.NodeCount], order = new int[graph.NodeCount];
    private readonly int[] parent = new int[graph.NodeCount], low = new int[graph.NodeCount], next = new int[graph.NodeCount];
    private readonly int[] histogram = new int[graph.NodeCount + 1];
    private int used;

    /// <summary>The number of supplies with 0, 1, 2… links. Like the others, it holds until the next count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> SuppliesByDegree()
    {
        Reset();
        for (int node = 0; node < roles.Length; node++)
        {
            if (roles[node] == NodeRole.Supply)
                Count(graph.Neighbours(node).Length);
        }

        return histogram.AsSpan(0, used);
    }

    /// <summary>The number of demand nodes that are 0, 1, 2… hops from the nearest supply.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> DemandsByHops()
    {
        Reset();
        for (int done = 0, found = StartAtSupplies(); done < found; done++)
        {
            int node = order[done];
            if (roles[node] == NodeRole.Demand)
                Count(depth[node]);
            foreach (int neighbour in graph.Neighbours(node))
            {
                if (depth[neighbour] == Unseen)
                    (depth[neighbour], order[found++]) = (depth[node] + 1, neighbour);
            }
        }

        return histogram.AsSpan(0, used);
    }

    /// <summary>The number of demand nodes that have 0, 1, 2… links whose loss alone cuts them off from every supply.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> DemandsByBridges()
    {
        Reset();
        int supplies = StartAtSupplies(), found = supplies;
        for (int i = 0; i < supplies; i++)
            found = Explore(order[i], found);

        // A parent comes before its children, so its depth has become its number of bridges by then.
        for (int i = supplies; i < found; i++)
        {
            int node = order[i];
            bool belowBridge = low[node] == depth[node];
            depth[node] = depth[parent[node]] + (belowBridge ? 1 : 0);
            if (roles[node] == NodeRole.Demand)
                Count(depth[node]);
        }

        return histogram.AsSpan(0, used);
    }

    /// <summary>Tarjan's depth-first search, with all supplies as one root. A node's low is the least depth that its subtree links to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Explore(int supply, int found)
    {
        (parent[supply], next[supply], low[supply]) = (Unseen, 0, 0);
        for (int node = supply; node != Unseen;)
        {
            ReadOnlySpan<int> neighbours = graph.Neighbours(node);
            int place = next[node];
            for (; place < neighbours.Length && depth[neighbours[place]] != Unseen; place++)
            {
                if (neighbours[place] != parent[node])
                    low[node] = Math.Min(low[node], depth[neighbours[place]]);
            }

            if (place < neighbours.Length)
            {
                int child = order[found++] = neighbours[place];
                next[node] = place + 1;
                low[child] = depth[child] = depth[node] + 1;
                (parent[child], next[child], node) = (node, 0, child);
                continue;
            }

            if (node != supply)
                low[parent[node]] = Math.Min(low[parent[node]], low[node]);
            node = parent[node];
        }

        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int StartAtSupplies()
    {
        int found = 0;
        Array.Fill(depth, Unseen);
        for (int node = 0; node < roles.Length; node++)
        {
            if (roles[node] == NodeRole.Supply)
                (depth[node], order[found++]) = (0, node);
        }

        return found;
    }

    private void Reset()
    {
        Array.Clear(histogram, 0, used);
        used = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Count(int value)
    {
        histogram[value]++;
        used = Math.Max(used, value + 1);
    }
}
