using InfraSynth.Measures;
using InfraSynth.Networks;
using InfraSynth.Numerics;

namespace InfraSynth.Generation.Calibration;

/// <summary>Reads a profile off a network.</summary>
internal static class ProfileFitter
{
    public static NetworkProfile Fit(Network network, CancellationToken cancellation)
    {
        var graph = SimpleGraph.Undirected(network);
        Network main = LargestPiece(network);
        double meanDegree = (double)graph.ArcCount / graph.NodeCount;
        Require.That(meanDegree is >= 1 and <= 12,
            $"The {network.Sector.Name()} network has {graph.ArcCount / 2} links among {graph.NodeCount} nodes, a mean degree of {meanDegree:G3}. A profile needs one from 1 to 12.");
        Dictionary<string, double?> measured = StandardMeasures.Local(graph, pieces: 1)
            .Concat(StandardMeasures.Paths(main, SimpleGraph.Undirected(main), new MeasureOptions(), Workload.Of(null, null, cancellation)))
            .ToDictionary(measure => measure.Name, measure => measure.Value);
        int[] degrees = [.. Enumerable.Range(0, graph.NodeCount).Select(graph.Degree)];
        ILookup<int, int> byDegree = degrees.ToLookup(degree => degree);
        var supplies = new SupplyStructure(graph, [.. network.Nodes.Select(node => node.Role)]);
        return WithShape(network, graph, new NetworkProfile
        {
            MeanDegree = meanDegree,
            DegreeSpread = measured["degree_spread"],
            DeadEndShare = measured["dead_end_share"],
            DegreeShares = [.. Enumerable.Range(0, degrees.Max() + 1).Select(degree => (double)byDegree[degree].Count() / degrees.Length)],
            Clustering = measured["clustering"],
            Assortativity = measured["assortativity"] is double correlation ? Math.Clamp(correlation, -1, 1) : null,
            Nodes = main.Nodes.Count,
            MeanHops = measured["mean_hops"],
            HopDiameter = measured["hop_diameter"],
            GlobalEfficiency = measured["global_efficiency"],
            DetourRatio = measured["detour_ratio"] is double detour ? Math.Max(1, detour) : null,
            BridgeShare = measured["bridge_share"],
            SupplyHopShares = Shares(supplies.DemandsByHops()),
            SupplyDegreeShares = Shares(supplies.SuppliesByDegree()),
            SupplyBridgeShares = Shares(supplies.DemandsByBridges()),
            NodesPerSupply = network.Supplies.Count > 0 ? (double)network.Nodes.Count / network.Supplies.Count : null,
        }, cancellation);
    }

    private static IReadOnlyList<double>? Shares(ReadOnlySpan<int> histogram)
    {
        int[] counts = histogram.ToArray();
        double total = counts.Sum();
        return total == 0 ? null : [.. counts.Select(count => count / total)];
    }

    private static NetworkProfile WithShape(Network network, SimpleGraph graph, NetworkProfile profile, CancellationToken cancellation)
    {
        var layout = new Layout([.. network.Nodes.Select(node => node.Position)], node => network.Nodes[node].Role, cancellation);
        int[] renumbered = [.. Enumerable.Range(0, layout.Count).OrderBy(node => layout.Original[node])];
        (int A, int B)[] links = [.. graph.Edges().Select(edge => (renumbered[edge.From], renumbered[edge.To]))];
        var draft = new Draft(layout, []);
        double[] loops = new double[3], linked = new double[6];
        double sharpAngles = 0;
        foreach ((int a, int b) in links)
        {
            cancellation.ThrowIfCancellationRequested();
            (int triangles, int squares, int pentagons) = draft.ShortPaths(a, b);
            (loops[0], loops[1], loops[2]) = (loops[0] + triangles, loops[1] + squares, loops[2] + pentagons);
            linked[Feature.PairOf(layout.Roles[a], layout.Roles[b])]++;
            sharpAngles += draft.SharpAngles(a, b);
            draft.Add(a, b);
        }

        // A role that the network lacks is taken to be like the average.
        return profile with
        {
            LoopsPerNode = [.. loops.Select(count => count / layout.Count)],
            CrossingsPerLink = draft.AllCrossings(cancellation) / links.Length,
            SharpAnglesPerLink = sharpAngles / links.Length,
            LinkLengths = Quantiles([.. links.Select(link => layout.RelativeLength(link.A, link.B)).Order()]),
            RoleAffinities = [.. linked.Zip(Feature.PairShares(layout.Roles), (count, share) => share > 0 ? count / links.Length / share : 1)],
            DeadEndSharesByRole = [.. Enum.GetValues<NodeRole>().Select(role => Enumerable.Range(0, layout.Count).Where(node => layout.Roles[node] == role)
                .Average(node => (double?)(draft.Degree(node) == 1 ? 1 : 0)) ?? profile.DeadEndShare.GetValueOrDefault())],
        };
    }

    private static IReadOnlyList<double> Quantiles(double[] sorted) => [.. Enumerable.Range(0, Feature.LengthBins + 1).Select(step =>
    {
        double place = Math.Clamp((double)step * sorted.Length / Feature.LengthBins - 0.5, 0, sorted.Length - 1), below = sorted[(int)place];
        return below + (sorted[(int)Math.Ceiling(place)] - below) * (place % 1);
    })];

    /// <summary>The largest piece, with straight links.</summary>
    private static Network LargestPiece(Network network)
    {
        DisjointSets pieces = network.Pieces();
        int largest = Enumerable.Range(0, network.Nodes.Count).CountBy(pieces.Find).MaxBy(piece => piece.Value).Key;
        return new Network(network.Sector, network.Nodes.Where((_, node) => pieces.Find(node) == largest),
            network.Links.Where((_, link) => pieces.Find(network.Ends[link].From) == largest).Select(link => link with { LengthM = 0 }), network.Projection);
    }
}
