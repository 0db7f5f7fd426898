using InfraSynth.Numerics;

namespace InfraSynth.Generation.Calibration;

/// <summary>The network that annealing starts from: a short spanning tree, plus links between near neighbours.</summary>
internal static class FirstLinks
{
    private const int TreeRanks = 5;

    public static List<(int From, int To)> Choose(Layout layout, int count, RandomStream random, CancellationToken cancellation)
    {
        var pieces = new DisjointSets(layout.Count);
        var links = new List<(int From, int To)>(count);
        var spare = new List<(int From, int To)>();

        // Taking every node's nearest, then every node's second nearest, is close to Kruskal's order and needs no sort.
        for (int rank = 0; rank < layout.NearbyCount && (rank < TreeRanks || links.Count + spare.Count < count); rank++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int node = 0; node < layout.Count; node++)
            {
                int other = layout.Nearby(node)[rank], backRank = layout.Nearby(other).IndexOf(node);
                if (backRank < 0 || backRank > rank || (backRank == rank && node < other))
                    (pieces.Join(node, other) ? links : spare).Add((node, other));
            }
        }

        links.AddRange(ShortestJoins.Between(layout.Positions, pieces, cancellation));
        random.Shuffle(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(spare));
        links.AddRange(spare.Take(count - links.Count));
        return links;
    }
}
