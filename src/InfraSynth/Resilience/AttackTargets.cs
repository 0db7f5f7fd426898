using InfraSynth.Flow;
using InfraSynth.Measures;
using InfraSynth.Networks;

namespace InfraSynth.Resilience;

/// <summary>How an attacker ranks nodes.</summary>
public enum AttackRank
{
    /// <summary>By the number of neighbours.</summary>
    Degree,

    /// <summary>By the number of paths of fewest links that pass through.</summary>
    Betweenness,

    /// <summary>By what the node supplies or receives at the peak hour.</summary>
    Flow,
}

/// <summary>Picks the nodes that an attack takes out.</summary>
internal static class AttackTargets
{
    // Exact betweenness takes nodes × links steps.
    private const int MostBetweennessNodes = 50_000;

    public static IEnumerable<int> Choose(DamagedSystem system, Sector sector, AttackRank rank, int count)
    {
        Require.That(system.Intact.Has(sector), $"The attack is on {sector.Name()}, and the system has no such network. Choose another sector.");
        Network? left = system.Remaining(sector);
        Require.That(count <= (left?.Nodes.Count ?? 0), $"The attack has {count} targets, and the {sector.Name()} network has only {left?.Nodes.Count ?? 0} nodes left. Lower the count.");
        if (left is null)
            return [];
        var graph = SimpleGraph.Undirected(left);
        double[] scores = rank switch
        {
            AttackRank.Degree => [.. Enumerable.Range(0, graph.NodeCount).Select(node => (double)graph.Degree(node))],
            AttackRank.Betweenness => Betweenness(graph),
            _ => Throughput(system, left),
        };

        // Rounding keeps the order of summation from breaking ties.
        return left.Nodes.Index().OrderByDescending(node => (float)scores[node.Index]).Take(count).Select(node => system.Graph.NodeIndex(node.Item.Id));
    }

    /// <summary>Brandes, "A faster algorithm for betweenness centrality". Each pair counts in both directions.</summary>
    public static double[] Betweenness(SimpleGraph graph)
    {
        int count = graph.NodeCount;
        Require.That(count <= MostBetweennessNodes, $"The network has {count:N0} nodes, and betweenness takes at most {MostBetweennessNodes:N0}. Rank by degree.");
        (double[] scores, double[] paths, double[] beyond, int[] hops, int[] order) = (new double[count], new double[count], new double[count], new int[count], new int[count]);
        for (int source = 0; source < count; source++)
        {
            Array.Fill(hops, -1);
            (hops[source], paths[source], beyond[source], order[0]) = (0, 1, 0, source);
            int reached = 1;
            for (int place = 0; place < reached; place++)
            {
                int node = order[place];
                foreach (int next in graph.Neighbours(node))
                {
                    if (hops[next] < 0)
                        (hops[next], paths[next], beyond[next], order[reached++]) = (hops[node] + 1, 0, 0, next);
                    paths[next] += hops[next] == hops[node] + 1 ? paths[node] : 0;
                }
            }

            for (int place = reached - 1; place > 0; place--)
            {
                int node = order[place];
                scores[node] += beyond[node];
                foreach (int before in graph.Neighbours(node))
                    beyond[before] += hops[before] == hops[node] - 1 ? paths[before] / paths[node] * (1 + beyond[node]) : 0;
            }
        }

        return scores;
    }

    private static double[] Throughput(DamagedSystem system, Network left)
    {
        FlowSolution flow = FlowProblem.For(system).AllowShedding().Solve().Solution;
        double[] through = [.. left.Nodes.Select(node => flow.Node(node.Id).Supply ?? 0)];
        foreach ((Link link, (int from, int to)) in left.Links.Zip(left.Ends))
        {
            double carried = flow.Link(link.Id).Flow;
            through[carried > 0 ? to : from] += Math.Abs(carried);
        }

        return through;
    }
}
