namespace InfraSynth.Engineering;

/// <summary>How engineered networks depend on each other. A share is rounded to a whole number of stations or plants.</summary>
public sealed record TieAssumptions
{
    /// <summary>The share of water plants, pump stations and electric compressors that have a standby generator.</summary>
    public double StandbyShare { get; init; } = 0.3;

    /// <summary>How long a standby generator's fuel lasts.</summary>
    public double StandbyHours { get; init; } = 48;

    /// <summary>The chance that a standby generator starts after a hazard.</summary>
    public double StandbyStartChance { get; init; } = 0.9;

    /// <summary>The share of gas plants that can burn stored oil instead.</summary>
    public double DualFuelShare { get; init; } = 0.15;

    /// <summary>How long that oil lasts.</summary>
    public double DualFuelHours { get; init; } = 72;

    /// <summary>The share of gas and other thermal plants that are cooled with town water.</summary>
    public double TownCoolingShare { get; init; } = 0.25;

    /// <summary>How long such a plant runs on the water that it stores.</summary>
    public double CoolingStoreHours { get; init; } = 12;

    /// <summary>The share of gas and other thermal plants that can start with no power from the grid. Imports and hydro plants all can.</summary>
    public double SelfStartingShare { get; init; } = 0.25;

    internal void Validate()
    {
        const double HoursInYear = 8760;
        Require.Between(StandbyShare, 0, 1, nameof(StandbyShare));
        Require.Between(StandbyHours, 0, HoursInYear, nameof(StandbyHours));
        Require.Between(StandbyStartChance, 0, 1, nameof(StandbyStartChance));
        Require.Between(DualFuelShare, 0, 1, nameof(DualFuelShare));
        Require.Between(DualFuelHours, 0, HoursInYear, nameof(DualFuelHours));
        Require.Between(TownCoolingShare, 0, 1, nameof(TownCoolingShare));
        Require.Between(CoolingStoreHours, 0, HoursInYear, nameof(CoolingStoreHours));
        Require.Between(SelfStartingShare, 0, 1, nameof(SelfStartingShare));
    }
}
