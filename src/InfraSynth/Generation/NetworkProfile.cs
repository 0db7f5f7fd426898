using InfraSynth.Generation.Calibration;
using InfraSynth.Networks;

namespace InfraSynth.Generation;

/// <summary>
/// The character of a network, free of its size and place. Fit one to a real network, take Shelby County's, or type in
/// what is known: only the mean degree is required, and a figure left null is not steered. Figures are defined as in
/// <see cref="Measures.StandardMeasures"/>. Those that cannot all hold at once are traded off.
/// </summary>
public sealed record NetworkProfile
{
    /// <summary>The mean number of links at a node, from 1 to 12. A network always gets enough links to be connected.</summary>
    public required double MeanDegree { get; init; }

    /// <summary>The standard deviation of the degrees.</summary>
    public double? DegreeSpread { get; init; }

    /// <summary>The share of nodes with one link.</summary>
    public double? DeadEndShare { get; init; }

    /// <summary>The share of nodes with 0, 1, 2… links. It is ignored if it disagrees with the three figures above.</summary>
    public IReadOnlyList<double>? DegreeShares { get; init; }

    /// <summary>The mean clustering coefficient.</summary>
    public double? Clustering { get; init; }

    /// <summary>The correlation between the degrees at a link's two ends.</summary>
    public double? Assortativity { get; init; }

    /// <summary>The loops of three, four and five links, per node.</summary>
    public IReadOnlyList<double>? LoopsPerNode { get; init; }

    /// <summary>The places where two nearby links cross, per link. Null means few, if the mean degree is at most 4.</summary>
    public double? CrossingsPerLink { get; init; }

    /// <summary>The pairs of links that meet at a node at under 30°, per link. Null means few, if the mean degree is at most 4.</summary>
    public double? SharpAnglesPerLink { get; init; }

    /// <summary>
    /// Seventeen link lengths, from the shortest to the longest in steps of a sixteenth of the links, in units of the node spacing
    /// around the link. Null takes those of Shelby County's water network.
    /// </summary>
    public IReadOnlyList<double>? LinkLengths { get; init; }

    /// <summary>
    /// How often roles are linked, relative to chance, in the order supply–supply, supply–transmission, supply–demand,
    /// transmission–transmission, transmission–demand, demand–demand.
    /// </summary>
    public IReadOnlyList<double>? RoleAffinities { get; init; }

    /// <summary>The share of supply, transmission and demand nodes that have one link.</summary>
    public IReadOnlyList<double>? DeadEndSharesByRole { get; init; }

    /// <summary>The size at which the hop figures and the efficiency hold. Null means the size that is generated.</summary>
    public int? Nodes { get; init; }

    /// <summary>The mean over node pairs of the fewest links between them.</summary>
    public double? MeanHops { get; init; }

    /// <summary>The most hops between any two nodes.</summary>
    public double? HopDiameter { get; init; }

    /// <summary>The mean over node pairs of 1 / hops.</summary>
    public double? GlobalEfficiency { get; init; }

    /// <summary>The mean over node pairs of shortest path length / straight distance.</summary>
    public double? DetourRatio { get; init; }

    /// <summary>The share of links whose loss would split the network.</summary>
    public double? BridgeShare { get; init; }

    /// <summary>The share of demand nodes that are 0, 1, 2… hops from the nearest supply. Only an engineered layout steers it.</summary>
    public IReadOnlyList<double>? SupplyHopShares { get; init; }

    /// <summary>The share of supplies with 0, 1, 2… links. Only an engineered layout steers it.</summary>
    public IReadOnlyList<double>? SupplyDegreeShares { get; init; }

    /// <summary>
    /// The share of demand nodes with 0, 1, 2… bridges before them: links whose loss alone cuts the node off from every supply.
    /// Only an engineered layout steers it.
    /// </summary>
    public IReadOnlyList<double>? SupplyBridgeShares { get; init; }

    /// <summary>The number of nodes for each supply at which <see cref="SupplyHopShares"/> holds. Null means the number that is generated.</summary>
    public double? NodesPerSupply { get; init; }

    /// <summary>The profile of a real network of Shelby County, Tennessee, as Wang, Yu and Baroud give it.</summary>
    public static NetworkProfile Shelby(Sector sector) =>
        Require.Defined(sector) switch { Sector.Water => ShelbyProfiles.Water, Sector.Power => ShelbyProfiles.Power, _ => ShelbyProfiles.Gas };

    /// <summary>The profile of a network. Links count as straight, and of a network in pieces the largest piece gives the path figures.</summary>
    /// <exception cref="InvalidInputException">The network has too few links or too many to learn from.</exception>
    public static NetworkProfile Fit(Network network, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(network);
        return ProfileFitter.Fit(network, cancellation);
    }

    /// <summary>The value of a standard measure for a network of some size, if the profile states it.</summary>
    internal double? Figure(string name, int nodes) => name switch
    {
        "mean_degree" => MeanDegree,
        "degree_spread" => DegreeSpread,
        "dead_end_share" => DeadEndShare,
        "clustering" => Clustering,
        "assortativity" => Assortativity,
        "bridge_share" => BridgeShare,
        "detour_ratio" => DetourRatio,
        _ when nodes != (Nodes ?? nodes) => null,
        "mean_hops" => MeanHops,
        "hop_diameter" => HopDiameter,
        "global_efficiency" => GlobalEfficiency,
        _ => null,
    };

    internal void Validate()
    {
        const double Any = 1e9;
        Check(MeanDegree, 1, 12, "mean degree");
        Check(DegreeSpread, 0, 1000, "degree spread");
        Check(DeadEndShare, 0, 1, "dead end share");
        Check(Clustering, 0, 1, "clustering");
        Check(Assortativity, -1, 1, "assortativity");
        Check(CrossingsPerLink, 0, Any, "number of crossings per link");
        Check(SharpAnglesPerLink, 0, Any, "number of sharp angles per link");
        Check(Nodes, 2, int.MaxValue, "number of nodes");
        Check(MeanHops, 1, Any, "mean number of hops");
        Check(HopDiameter, 1, Any, "hop diameter");
        Check(GlobalEfficiency, 1e-9, 1, "global efficiency");
        Check(DetourRatio, 1, Any, "detour ratio");
        Check(BridgeShare, 0, 1, "bridge share");
        Check(NodesPerSupply, 1, Any, "number of nodes per supply");
        CheckShares(DegreeShares, "degree shares");
        CheckShares(SupplyHopShares, "supply hop shares");
        CheckShares(SupplyDegreeShares, "supply degree shares");
        CheckShares(SupplyBridgeShares, "supply bridge shares");
        CheckList(LoopsPerNode, 3, Any, "loops per node");
        CheckList(LinkLengths, Feature.LengthBins + 1, Any, "link lengths");
        CheckList(RoleAffinities, 6, Any, "role affinities");
        CheckList(DeadEndSharesByRole, 3, 1, "dead end shares by role");
        Require.That(LinkLengths is null || LinkLengths.SequenceEqual(LinkLengths.Order()), $"The profile's link lengths are out of order. List them from the shortest to the longest.");

        static void Check(double? value, double low, double high, string what) => Require.Between(value ?? low, low, high, $"The profile's {what}");

        static void CheckShares(IReadOnlyList<double>? shares, string what)
        {
            CheckList(shares, shares?.Count ?? 0, 1, what);
            Require.That(shares is null || Math.Abs(shares.Sum() - 1) < 0.01, $"The profile's {what} add up to {shares!.Sum()}. They must add up to 1.");
        }

        static void CheckList(IReadOnlyList<double>? values, int count, double high, string what)
        {
            Require.That(values is null || values.Count == count, $"The profile has {values!.Count} {what}. It needs {count}, or none.");
            foreach (double value in values ?? [])
                Require.Between(value, 0, high, $"One of the profile's {what}");
        }
    }
}
