using InfraSynth.Networks;

namespace InfraSynth.Generation;

/// <summary>What an engineered layout assumes about towns, the number of facilities and the places of supplies.</summary>
public sealed record LayoutAssumptions
{
    private const double CountyPeople = 927_644;

    /// <summary>How densely people who are given as a point live round it, per km². A town stays within a third of the way to the next point.</summary>
    public double TownPeoplePerKm2 { get; init; } = 1500;

    /// <summary>A factor on the numbers of facilities that follow from the population.</summary>
    public double FacilityFactor { get; init; } = 1;

    /// <summary>The share of water supplies that stand at the edge of the settled land.</summary>
    public double WaterEdgeShare { get; init; }

    /// <summary>The share of power supplies that stand at the edge of the settled land.</summary>
    public double PowerEdgeShare { get; init; }

    /// <summary>
    /// The share of gate stations that stand at the edge of the settled land. Null means all, unless the wiring has a profile of
    /// its own that says where supplies stand.
    /// </summary>
    public double? GasEdgeShare { get; init; }

    internal void Validate()
    {
        Require.Positive(TownPeoplePerKm2, nameof(TownPeoplePerKm2));
        Require.Between(FacilityFactor, 0.001, 10_000, nameof(FacilityFactor));
        Require.Between(WaterEdgeShare, 0, 1, nameof(WaterEdgeShare));
        Require.Between(PowerEdgeShare, 0, 1, nameof(PowerEdgeShare));
        Require.Between(GasEdgeShare ?? 0, 0, 1, nameof(GasEdgeShare));
    }

    internal double EdgeShare(Sector sector, Wiring wiring) => sector switch
    {
        Sector.Water => WaterEdgeShare,
        Sector.Power => PowerEdgeShare,
        _ => GasEdgeShare ?? (wiring is CalibratedWiring { Profile.SupplyHopShares: not null } ? 0 : 1),
    };

    /// <summary>
    /// Shelby County's counts, in proportion to the population. A smaller place has smaller facilities too, so below the county's
    /// population the counts fall only with its root.
    /// </summary>
    internal FacilityCounts CountsFor(Sector sector, double population)
    {
        double ratio = population / CountyPeople, scale = FacilityFactor * Math.Max(ratio, Math.Sqrt(ratio));
        FacilityCounts county = FacilityCounts.Shelby(sector);
        int leastSupplies = sector switch { Sector.Water => 2, Sector.Power => 3, _ => 1 };
        return new FacilityCounts(Scaled(county.Supply, leastSupplies), Scaled(county.Transmission, least: 1), Scaled(county.Demand, least: 3));

        int Scaled(int count, int least) => (int)Math.Clamp(Math.Round(count * scale), least, SystemBuilder.MaxNodes);
    }
}
