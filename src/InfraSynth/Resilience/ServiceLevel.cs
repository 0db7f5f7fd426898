using InfraSynth.Networks;

namespace InfraSynth.Resilience;

/// <summary>The shares of the residents' demand that are met, each from 0 to 1. A sector that the system lacks is null.</summary>
/// <param name="Overall">The weighted mean over the sectors.</param>
/// <param name="Water">The share of water.</param>
/// <param name="Power">The share of power.</param>
/// <param name="Gas">The share of gas.</param>
public readonly record struct ServiceLevel(double Overall, double? Water = null, double? Power = null, double? Gas = null)
{
    /// <summary>A sector's share, or the overall one for null.</summary>
    public double? this[Sector? sector] => sector switch { null => Overall, Sector.Water => Water, Sector.Power => Power, _ => Gas };

    /// <summary>The overall share, and then each sector's.</summary>
    internal static Sector?[] Parts => [null, Sector.Water, Sector.Power, Sector.Gas];
}
