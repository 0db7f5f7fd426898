using System.Runtime.CompilerServices;
using InfraSynth.Networks;
using InfraSynth.Spatial;

namespace InfraSynth.Generation.Calibration;

/// <summary>Sites renumbered so that neighbours are close in memory, each with its nearest others and the spacing around it.</summary>
internal sealed class Layout
{
    private const int MostNearby = 14;
    private readonly int[] nearby;
    private readonly double[] spacing;

    public Layout(PlanePoint[] sites, Func<int, NodeRole> roleOf, CancellationToken cancellation)
    {
        Original = new KdTree(sites, cancellation).LeafOrder.ToArray();
        Positions = Array.ConvertAll(Original, site => sites[site]);
        Roles = Array.ConvertAll(Original, site => roleOf(site));
        NearbyCount = Math.Min(MostNearby, Count - 1);
        (nearby, spacing) = (new int[Count * NearbyCount], new double[Count]);
        var tree = new KdTree(Positions, cancellation);
        var found = new Neighbour[NearbyCount + 1];
        for (int node = 0; node < Count; node++)
        {
            cancellation.ThrowIfCancellationRequested();
            tree.Nearest(Positions[node], found);
            for (int rank = 0, kept = 0; kept < NearbyCount; rank++)
            {
                if (found[rank].Index != node)
                    nearby[node * NearbyCount + kept++] = found[rank].Index;
            }

            // A disc of radius r that holds k nodes gives each a square of side r √(π/k).
            spacing[node] = Math.Max(SitePlanner.LeastGapM, found[^1].DistanceM * Math.Sqrt(Math.PI / NearbyCount));
        }
    }

    public int Count => Original.Length;

    public int NearbyCount { get; }

    /// <summary>Each node's index among the sites as they were given.</summary>
    public int[] Original { get; }

    public PlanePoint[] Positions { get; }

    public NodeRole[] Roles { get; }

    /// <summary>The nearest other nodes, nearest first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Nearby(int node) => nearby.AsSpan(node * NearbyCount, NearbyCount);

    /// <summary>The distance between two nodes in units of the spacing there, which is alike in town and country.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double RelativeLength(int a, int b) => 2 * Positions[a].DistanceTo(Positions[b]) / (spacing[a] + spacing[b]);
}
