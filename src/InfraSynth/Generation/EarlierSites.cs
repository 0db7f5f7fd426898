using InfraSynth.Spatial;

namespace InfraSynth.Generation;

/// <summary>Finds neighbours among the sites listed before a given one, for networks that grow node by node.</summary>
internal sealed class EarlierSites(PlanePoint[] sites, CancellationToken cancellation)
{
    private KdTree? tree;

    /// <summary>The nearest sites before a node, nearest first. It is quickest when nodes are asked for in order.</summary>
    public Neighbour[] NearestTo(int node, int count)
    {
        cancellation.ThrowIfCancellationRequested();

        // The tree holds up to twice the sites needed, so it is rebuilt only log n times.
        if (tree is null || tree.Count < node)
            tree = new KdTree(sites.AsSpan(0, Math.Min(sites.Length, 2 * node)), cancellation);
        count = Math.Min(count, node);
        for (int wanted = 2 * count + 2; ; wanted *= 2)
        {
            Neighbour[] found = Array.FindAll(tree.Nearest(sites[node], wanted), near => near.Index < node);
            if (found.Length >= count)
                return found[..count];
        }
    }
}
