using InfraSynth.Numerics;
using InfraSynth.Spatial;

namespace InfraSynth.Generation;

/// <summary>Draws the arcs of the published wiring. Sites are in the order supply, transmission, demand.</summary>
internal sealed class TripartiteGraph(PlanePoint[] sites, FacilityCounts counts, int[] degrees, CancellationToken cancellation)
{
    // A search for a cycle gives up after this many nodes and assumes the worst, which keeps the time linear.
    private const int LongestSearch = 500;

    private readonly List<(int From, int To)> arcs = [];
    private readonly Range[] arcsOutOf = new Range[sites.Length];
    private readonly int[] lastSeenBy = new int[sites.Length];
    private readonly List<int> reached = [];
    private int searches;

    public List<(int From, int To)> Build()
    {
        int firstDemand = counts.Supply + counts.Transmission;
        Range supplies = ..counts.Supply, transmissions = counts.Supply..firstDemand, demands = firstDemand..sites.Length;
        PointToNearest(supplies, counts.Supply..sites.Length);
        FeedUnfed(transmissions, supplies);
        PointToNearest(transmissions, demands);
        FeedUnfed(demands, counts.Transmission > 0 ? transmissions : supplies);
        LinkDemands(firstDemand);
        JoinPieces(firstDemand);
        return arcs;
    }

    private static IEnumerable<int> Each(Range nodes) => Enumerable.Range(nodes.Start.Value, nodes.End.Value - nodes.Start.Value);

    private void PointToNearest(Range sources, Range targets)
    {
        var tree = new KdTree(sites.AsSpan(targets), cancellation);
        foreach (int source in Each(sources))
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (Neighbour target in tree.Nearest(sites[source], degrees[source]))
                arcs.Add((source, targets.Start.Value + target.Index));
        }
    }

    /// <summary>Gives each target that has no arc from any of the sources one from the nearest.</summary>
    private void FeedUnfed(Range targets, Range sources)
    {
        bool[] fed = new bool[sites.Length];
        foreach ((int from, int to) in arcs)
            fed[to] |= from >= sources.Start.Value && from < sources.End.Value;
        Neighbour[] nearest = new KdTree(sites.AsSpan(sources), cancellation).NearestToEach(sites.AsSpan(targets), cancellation);
        foreach (int target in Each(targets).Where(target => !fed[target]))
            arcs.Add((sources.Start.Value + nearest[target - targets.Start.Value].Index, target));
    }

    /// <summary>Each demand node points to its k − 1 nearest others, unless that arc would close a cycle.</summary>
    private void LinkDemands(int firstDemand)
    {
        var tree = new KdTree(sites.AsSpan(firstDemand), cancellation);
        for (int node = firstDemand; node < sites.Length; node++)
        {
            cancellation.ThrowIfCancellationRequested();
            int start = arcs.Count;
            foreach (Neighbour near in tree.Nearest(sites[node], Math.Min(degrees[node], counts.Demand - 1)))
            {
                if (!MayReach(firstDemand + near.Index, node))
                    arcs.Add((node, firstDemand + near.Index));
            }

            arcsOutOf[node] = start..arcs.Count;
        }
    }

    private bool MayReach(int from, int goal)
    {
        reached.Clear();
        reached.Add(from);
        lastSeenBy[from] = ++searches;
        for (int next = 0; next < reached.Count; next++)
        {
            if (reached[next] == goal || next == LongestSearch)
                return true;
            Range outgoing = arcsOutOf[reached[next]];
            for (int arc = outgoing.Start.Value; arc < outgoing.End.Value; arc++)
            {
                if (lastSeenBy[arcs[arc].To] != searches)
                    reached.Add(arcs[arc].To);
                lastSeenBy[arcs[arc].To] = searches;
            }
        }

        return false;
    }

    /// <summary>Every piece has a demand node, and an arc between two pieces closes no cycle.</summary>
    private void JoinPieces(int firstDemand)
    {
        // Demand nodes come first here, so that each piece is named by one of them.
        var pieces = new DisjointSets(sites.Length);
        foreach ((int from, int to) in arcs)
            pieces.Join((from + counts.Demand) % sites.Length, (to + counts.Demand) % sites.Length);
        foreach ((int from, int to) in ShortestJoins.Between(sites[firstDemand..], pieces, cancellation))
            arcs.Add((firstDemand + from, firstDemand + to));
    }
}
