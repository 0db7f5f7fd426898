using InfraSynth.Networks;
using InfraSynth.Spatial;

namespace InfraSynth.Measures;

/// <summary>DA: how much two networks' links differ once their nodes are matched by role and position.</summary>
public static class AdjacencyDifference
{
    /// <summary>
    /// Σ |A − B| / N over the undirected adjacency matrices, where N counts each matched pair and each unmatched node once. It runs
    /// from 0, for the same links, to the sum of the mean degrees, for none in common.
    /// </summary>
    /// <remarks>
    /// Each network is centred and scaled to a root mean square radius of 1. Nodes of each role are then paired for the least total
    /// squared distance. A role of over 256 nodes is first halved by position until the parts are that small.
    /// </remarks>
    public static double Between(Network first, Network second, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(second);
        var matching = new PointMatching(Normalised(first), Normalised(second), cancellation);
        foreach (NodeRole role in Enum.GetValues<NodeRole>())
            matching.Pair(WithRole(first, role), WithRole(second, role));

        int size = first.Nodes.Count;
        int[] name = Array.ConvertAll(matching.PartnerOfSecond, partner => partner >= 0 ? partner : size++);
        HashSet<(int, int)> links = [.. first.Ends.Select(ends => Unordered(ends.From, ends.To))];
        links.SymmetricExceptWith(second.Ends.Select(ends => Unordered(name[ends.From], name[ends.To])).ToHashSet());
        return 2.0 * links.Count / size;

        static (int, int) Unordered(int a, int b) => (Math.Min(a, b), Math.Max(a, b));
    }

    private static int[] WithRole(Network network, NodeRole role) => [.. Enumerable.Range(0, network.Nodes.Count).Where(node => network.Nodes[node].Role == role)];

    private static PlanePoint[] Normalised(Network network)
    {
        var centre = new PlanePoint(network.Nodes.Average(node => node.Position.X), network.Nodes.Average(node => node.Position.Y));
        double radius = Math.Max(1e-9, Math.Sqrt(network.Nodes.Average(node => node.Position.SquaredDistanceTo(centre))));
        return [.. network.Nodes.Select(node => new PlanePoint((node.Position.X - centre.X) / radius, (node.Position.Y - centre.Y) / radius))];
    }
}
