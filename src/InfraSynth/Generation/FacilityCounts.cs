using InfraSynth.Networks;

namespace InfraSynth.Generation;

/// <summary>How many facilities of each role a network gets.</summary>
/// <param name="Supply">Sources, at least 1.</param>
/// <param name="Transmission">Facilities that pass flow on, 0 or more.</param>
/// <param name="Demand">Facilities that serve people, at least 1.</param>
public readonly record struct FacilityCounts(int Supply, int Transmission, int Demand)
{
    internal int Total => Supply + Transmission + Demand;

    /// <summary>The counts of an existing network.</summary>
    public static FacilityCounts Of(Network network)
    {
        ArgumentNullException.ThrowIfNull(network);
        return new(network.Supplies.Count, network.Transmissions.Count, network.Demands.Count);
    }

    /// <summary>The counts of a real network of Shelby County, Tennessee: 9, 6, 34 for water, 9, 14, 37 for power and 3, 7, 6 for gas.</summary>
    public static FacilityCounts Shelby(Sector sector) =>
        Require.Defined(sector) switch { Sector.Water => new(9, 6, 34), Sector.Power => new(9, 14, 37), _ => new(3, 7, 6) };

    /// <summary>The role of a node, when supplies are listed first and demand nodes last.</summary>
    internal NodeRole RoleOf(int node) => node < Supply ? NodeRole.Supply : node < Supply + Transmission ? NodeRole.Transmission : NodeRole.Demand;

    internal void Validate(Sector sector)
    {
        Require.That(Supply >= 1, $"The {sector.Name()} network has a supply count of {Supply}. It must be at least 1.");
        Require.That(Transmission >= 0, $"The {sector.Name()} network has a transmission count of {Transmission}. It must be 0 or more.");
        Require.That(Demand >= 1, $"The {sector.Name()} network has a demand count of {Demand}. It must be at least 1.");
        long total = (long)Supply + Transmission + Demand;
        Require.That(total <= SystemBuilder.MaxNodes,
            $"The {sector.Name()} network would have {total} nodes, and the limit for a whole system is {SystemBuilder.MaxNodes}. Lower the counts or split the region.");
    }
}
