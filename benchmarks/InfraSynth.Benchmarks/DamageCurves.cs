using InfraSynth.Networks;
using InfraSynth.Numerics;
using InfraSynth.Spatial;

namespace InfraSynth.Benchmarks;

/// <summary>The per cent of a network's demand nodes that stay joined to a supply under five kinds of damage, each at five levels.</summary>
internal sealed class DamageCurves
{
    public static readonly string[] Kinds = ["random nodes", "random links", "best linked nodes", "most central nodes", "a disc"];

    // The share of nodes or links lost, or a disc's radius over the demand nodes' root mean square distance from their centre.
    private static readonly double[] Shares = [0.01, 0.02, 0.05, 0.1, 0.2], Radii = [0.1, 0.2, 0.3, 0.45, 0.6];

    private readonly Adjacency graph;
    private readonly PlanePoint[] at;
    private readonly int[] supplies, demands;
    private readonly RandomStream random;

    private DamageCurves(Network network, long seed)
    {
        graph = new Adjacency(network.Nodes.Count, [.. network.Ends.Select(ends => (Math.Min(ends.From, ends.To), Math.Max(ends.From, ends.To))).Distinct()]);
        at = [.. network.Nodes.Select(node => node.Position)];
        supplies = [.. network.Supplies.Select(node => network.IndexOf(node.Id))];
        demands = [.. network.Demands.Select(node => network.IndexOf(node.Id))];
        random = new RandomStream(seed);
    }

    /// <summary>The mean curve of each kind.</summary>
    public static double[][] Of(Network network, int trials, long seed)
    {
        var damage = new DamageCurves(network, seed);
        double[] degrees = [.. Enumerable.Range(0, network.Nodes.Count).Select(node => (double)damage.graph.At(node).Length)];
        double[] betweenness = damage.Betweenness();
        Func<double[]>[] kinds = [damage.RandomNodes, damage.RandomLinks, () => damage.Attack(degrees), () => damage.Attack(betweenness), damage.Disc];
        return Array.ConvertAll(kinds, kind => Mean([.. Enumerable.Range(0, trials).Select(_ => kind())]));
    }

    public static double[] Mean(IReadOnlyList<double[]> curves) => [.. Enumerable.Range(0, curves[0].Length).Select(level => curves.Average(curve => curve[level]))];

    private double[] RandomNodes()
    {
        double[] luck = Array.ConvertAll(at, _ => random.NextDouble());
        return Array.ConvertAll(Shares, share => Served(node => luck[node] < share, _ => false));
    }

    private double[] RandomLinks()
    {
        double[] luck = Array.ConvertAll(graph.Ends, _ => random.NextDouble());
        return Array.ConvertAll(Shares, share => Served(_ => false, link => luck[link] < share));
    }

    // Ties, and a fractional last node, are settled by lot.
    private double[] Attack(double[] scores)
    {
        int[] rank = new int[at.Length];
        foreach ((int place, int node) in Enumerable.Range(0, at.Length).OrderByDescending(node => Math.Round(scores[node], 6)).ThenBy(_ => random.NextDouble()).Index())
            rank[node] = place;
        double lot = random.NextDouble();
        return Array.ConvertAll(Shares, share => Served(node => rank[node] < (int)(share * at.Length + lot), _ => false));
    }

    private double[] Disc()
    {
        var middle = new PlanePoint(demands.Average(node => at[node].X), demands.Average(node => at[node].Y));
        double reach = Math.Sqrt(demands.Average(node => at[node].SquaredDistanceTo(middle)));
        PlanePoint centre = at[demands[random.Next(demands.Length)]];
        double[] toLink = Array.ConvertAll(graph.Ends, ends => new Segment(at[ends.From], at[ends.To]).DistanceTo(centre));
        return Array.ConvertAll(Radii, radius => Served(node => at[node].DistanceTo(centre) < radius * reach, link => toLink[link] < radius * reach));
    }

    private double Served(Func<int, bool> nodeLost, Func<int, bool> linkLost)
    {
        bool[] reached = new bool[at.Length];
        List<int> queue = [.. supplies.Where(supply => !nodeLost(supply))];
        queue.ForEach(supply => reached[supply] = true);
        for (int next = 0; next < queue.Count; next++)
        {
            foreach ((int link, int other) in graph.At(queue[next]))
            {
                if (reached[other] || nodeLost(other) || linkLost(link))
                    continue;
                reached[other] = true;
                queue.Add(other);
            }
        }

        return 100.0 * demands.Count(node => reached[node]) / demands.Length;
    }

    // Brandes's algorithm, by hops.
    private double[] Betweenness()
    {
        double[] betweenness = new double[at.Length], hops = Array.ConvertAll(graph.Ends, _ => 1.0);
        for (int source = 0; source < at.Length; source++)
        {
            var forest = new PathForest(graph, [source], hops);
            double[] paths = new double[at.Length], onward = new double[at.Length];
            paths[source] = 1;
            foreach (int node in forest.Order.Skip(1))
                paths[node] = Before(node).Sum(earlier => paths[earlier]);
            foreach (int node in forest.Order.Skip(1).Reverse())
            {
                betweenness[node] += onward[node];
                foreach (int earlier in Before(node))
                    onward[earlier] += paths[earlier] / paths[node] * (1 + onward[node]);
            }

            IEnumerable<int> Before(int node) =>
                graph.At(node).ToArray().Select(end => end.Other).Where(other => forest.Distance[other] < forest.Distance[node]);
        }

        return betweenness;
    }
}
