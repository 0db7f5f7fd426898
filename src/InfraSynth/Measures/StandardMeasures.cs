using InfraSynth.Networks;
using InfraSynth.Spatial;

namespace InfraSynth.Measures;

/// <summary>
/// Textbook measures of a network, taken as undirected with parallel links merged, in true kilometres. A measure that is
/// not defined for the network is null. Immutable.
/// </summary>
public sealed class StandardMeasures
{
    private readonly Dictionary<string, Measure> byName;

    private StandardMeasures(Measure[] values) => (Values, byName) = (Array.AsReadOnly(values), values.ToDictionary(measure => measure.Name));

    /// <summary>Every measure with its name and uncertainty, always in the same order.</summary>
    public IReadOnlyList<Measure> Values { get; }

    /// <summary>The number of nodes, N.</summary>
    public int Nodes => (int)Defined("nodes");

    /// <summary>The number of linked pairs of nodes, E.</summary>
    public int Links => (int)Defined("links");

    /// <summary>The number of connected pieces, C.</summary>
    public int Components => (int)Defined("components");

    /// <summary>2E / N.</summary>
    public double MeanDegree => Defined("mean_degree");

    /// <summary>The standard deviation of the degrees, dividing by N.</summary>
    public double DegreeSpread => Defined("degree_spread");

    /// <summary>The share of nodes with one link.</summary>
    public double DeadEndShare => Defined("dead_end_share");

    /// <summary>The mean over nodes of the share of neighbour pairs that are linked. A node with under two neighbours counts 0.</summary>
    public double Clustering => Defined("clustering");

    /// <summary>The share of all neighbour pairs that are linked.</summary>
    public double? Transitivity => byName["transitivity"].Value;

    /// <summary>The correlation between the degrees at a link's two ends.</summary>
    public double? Assortativity => byName["assortativity"].Value;

    /// <summary>The share of links whose loss would split their piece.</summary>
    public double? BridgeShare => byName["bridge_share"].Value;

    /// <summary>E over the number of node pairs.</summary>
    public double? EdgeDensity => byName["edge_density"].Value;

    /// <summary>The independent loops over the most that a planar network can have: (E − N + C) / (2N − 5).</summary>
    public double? Meshedness => byName["meshedness"].Value;

    /// <summary>The mean length of a link, in km.</summary>
    public double? MeanLinkLengthKm => byName["mean_link_length_km"].Value;

    /// <summary>The mean over node pairs of 1 / hops. An unconnected pair counts 0.</summary>
    public double? GlobalEfficiency => byName["global_efficiency"].Value;

    /// <summary>The mean over node pairs of 1 / shortest path length, per km. An unconnected pair counts 0.</summary>
    public double? SpatialEfficiencyPerKm => byName["spatial_efficiency_per_km"].Value;

    /// <summary>The mean over connected pairs of the fewest links between them.</summary>
    public double? MeanHops => byName["mean_hops"].Value;

    /// <summary>The mean over connected pairs that stand apart of shortest path length / straight distance.</summary>
    public double? DetourRatio => byName["detour_ratio"].Value;

    /// <summary>The most hops between any connected pair.</summary>
    public int HopDiameter => (int)Defined("hop_diameter");

    /// <summary>The longest shortest path between any connected pair, in km.</summary>
    public double SpatialDiameterKm => Defined("spatial_diameter_km");

    /// <summary>The largest eigenvalue of the adjacency matrix less the second largest.</summary>
    public double? SpectralGap => byName["spectral_gap"].Value;

    /// <summary>The second smallest eigenvalue of the Laplacian, which is 0 for a network in pieces.</summary>
    public double? AlgebraicConnectivity => byName["algebraic_connectivity"].Value;

    /// <summary>The mean straight distance from a person to the nearest demand node, in km. It needs a region.</summary>
    public double? AccessDistanceKm => byName["access_distance_km"].Value;

    /// <summary>Measures a network.</summary>
    /// <exception cref="InvalidInputException">An option is out of range, or the region does not fit the network.</exception>
    public static StandardMeasures Of(Network network, MeasureOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(network);
        options ??= new MeasureOptions();
        var work = Workload.Of(options.MaxThreads, options.Progress, cancellation);
        var graph = SimpleGraph.Undirected(network);
        int pieces = network.Pieces().SetCount;
        Measure access = new("access_distance_km", Access.MeanDistanceKm(network, options.Region, cancellation));
        Measure[] values = [.. Local(graph, pieces), .. Paths(network, graph, options, work.Part(0, 0.7)), .. Spectral(graph, pieces, work), access];
        work.Report("Done", 1);
        return new StandardMeasures(values);
    }

    /// <summary>The measures that need no paths.</summary>
    internal static Measure[] Local(SimpleGraph graph, int pieces)
    {
        double nodes = graph.NodeCount, links = graph.ArcCount / 2, mean = 2 * links / nodes;
        IEnumerable<int> all = Enumerable.Range(0, graph.NodeCount);
        double[] degrees = [.. all.Select(node => (double)graph.Degree(node))], closed = [.. all.Select(node => (double)graph.ArcsAmongNeighbours(node))];
        double endMean = degrees.Sum(degree => degree * degree) / (2 * links);
        return
        [
            new("nodes", nodes),
            new("links", links),
            new("components", pieces),
            new("mean_degree", mean),
            new("degree_spread", Math.Sqrt(degrees.Average(degree => Math.Pow(degree - mean, 2)))),
            new("dead_end_share", degrees.Count(degree => degree == 1) / nodes),
            new("clustering", all.Average(node => Share(closed[node], degrees[node] * (degrees[node] - 1)) ?? 0)),
            new("transitivity", Share(closed.Sum(), degrees.Sum(degree => degree * (degree - 1)))),
            new("assortativity", Share(2 * graph.Edges().Sum(edge => (degrees[edge.From] - endMean) * (degrees[edge.To] - endMean)),
                degrees.Sum(degree => degree * Math.Pow(degree - endMean, 2)))),
            new("bridge_share", Share(new BridgeCounter(graph).Count(), links)),
            new("edge_density", Share(2 * links, nodes * (nodes - 1))),
            new("meshedness", Share(links - nodes + pieces, 2 * nodes - 5)),
            new("mean_link_length_km", Share(all.Sum(node => graph.Lengths(node).ToArray().Sum()), 2 * links)),
        ];

        static double? Share(double part, double whole) => whole > 0 ? part / whole : null;
    }

    internal static Measure[] Paths(Network network, SimpleGraph graph, MeasureOptions options, Workload work)
    {
        int nodes = graph.NodeCount;
        PlanePoint[] positionsKm = [.. network.Nodes.Select(node => new PlanePoint(node.Position.X / 1000, node.Position.Y / 1000))];
        var paths = new PathSurvey(graph, positionsKm, [.. Enumerable.Range(0, nodes)], [.. Enumerable.Repeat(true, nodes)], options.SourceCount(nodes), options.Seed, work);
        return
        [
            paths.Ratio("global_efficiency", sums => sums.InverseHops, _ => nodes - 1),
            paths.Ratio("spatial_efficiency_per_km", sums => sums.InverseLength, _ => nodes - 1),
            paths.Ratio("mean_hops", sums => sums.Hops, sums => sums.Reached),
            paths.Ratio("detour_ratio", sums => sums.Detour, sums => sums.Apart),
            Longest("hop_diameter", byLength: false),
            Longest("spatial_diameter_km", byLength: true),
        ];

        Measure Longest(string name, bool byLength) =>
            paths.IsSampled ? Diameter.Of(name, graph, graph, byLength, work.Cancellation) : new(name, paths.Most(sums => byLength ? sums.Longest : sums.MostHops));
    }

    private static Measure[] Spectral(SimpleGraph graph, int pieces, Workload work)
    {
        work.Report("Finding eigenvalues", 0.7);
        (double? Value, double Error) gap = default, connectivity = default;
        if (graph.NodeCount > 1)
        {
            gap = Spectrum.Gap(graph, work.Cancellation);
            connectivity = pieces > 1 ? (0, 0) : Spectrum.AlgebraicConnectivity(graph, work.Cancellation);
        }

        return [new("spectral_gap", gap.Value, gap.Error), new("algebraic_connectivity", connectivity.Value, connectivity.Error)];
    }

    private double Defined(string name) => byName[name].Value.GetValueOrDefault();
}
