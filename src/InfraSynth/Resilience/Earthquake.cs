using InfraSynth.Networks;

namespace InfraSynth.Resilience;

/// <summary>A lognormal fragility curve: the chance of failing is Φ(ln(a / median) / spread) at a peak ground acceleration a.</summary>
/// <param name="MedianG">The acceleration at which half fail, in g.</param>
/// <param name="Spread">The standard deviation of its natural logarithm.</param>
public readonly record struct Fragility(double MedianG, double Spread);

/// <summary>The strongest motion of the ground at one place.</summary>
/// <param name="AccelerationG">The peak acceleration, in g.</param>
/// <param name="VelocityMS">The peak velocity, in m/s.</param>
public readonly record struct GroundMotion(double AccelerationG, double VelocityMS);

/// <summary>An earthquake, and how a system responds to it. Power lines are taken to ride it out.</summary>
/// <param name="X">The epicentre's longitude, or metres east for a system on a plane.</param>
/// <param name="Y">The epicentre's latitude, or metres north for a system on a plane.</param>
/// <param name="Magnitude">From 4 to 9.5.</param>
public sealed record Earthquake(double X, double Y, double Magnitude)
{
    private static readonly Func<double, double, GroundMotion> DefaultAttenuation = (magnitude, distanceM) => new GroundMotion(
        403.8 * Math.Pow(10, 0.265 * magnitude) * Math.Pow(distanceM / 1000 + 30, -1.218) / 980.665,
        Math.Pow(10, -0.848 + 0.775 * magnitude - 1.834 * Math.Log10(distanceM / 1000 + 17)) / 100);

    /// <summary>
    /// The median motion for a magnitude and a distance from the epicentre in metres. The default takes acceleration
    /// from Kawashima et al. (1984) and velocity on rock from Yu and Jin (2008).
    /// </summary>
    public Func<double, double, GroundMotion> Attenuation { get; init; } = DefaultAttenuation;

    /// <summary>The standard deviation of the natural logarithm of a factor that scales all motion in one event. The default, 0.3, is illustrative.</summary>
    public double EventSpread { get; init; } = 0.3;

    /// <summary>Each facility's fragility. The default is illustrative: medians of 0.6 g for power and 0.9 g for water and gas, with a spread of 0.5.</summary>
    public Func<Element, Fragility> Fragility { get; init; } = facility => new Fragility(facility.Sector == Sector.Power ? 0.6 : 0.9, 0.5);

    /// <summary>
    /// Each pipe's repairs per kilometre at a peak velocity of 1 m/s. They grow in proportion to the velocity. The default
    /// is the American Lifelines Alliance's (2001) 0.00187 per 1,000 ft and inch per second.
    /// </summary>
    public Func<Element, double> RepairRate { get; init; } = _ => 0.00187 / 0.3048 / 0.0254;

    /// <summary>The share of repairs that are breaks, which close the pipe. The rest are leaks, which are ignored. The default, 0.2, is illustrative.</summary>
    public double BreakShare { get; init; } = 0.2;

    /// <summary>Where the default attenuation is used outside the magnitudes of 5 to 7.2, in which it gives believable motion, a sentence that says so.</summary>
    public IReadOnlyList<string> Warnings => Attenuation != DefaultAttenuation || Magnitude is >= 5 and <= 7.2 ? [] :
    [
        FormattableString.Invariant($"Magnitude {Magnitude} is outside the range of 5 to 7.2 that suits this earthquake's relations. ")
            + FormattableString.Invariant($"They give {DefaultAttenuation(Magnitude, 0).VelocityMS:G2} m/s at the epicentre, and about 3 m/s is the most on record. ")
            + "Use a scenario earthquake or a ShakeMap on a coupled model.",
    ];

    internal Earthquake Validated()
    {
        Require.Finite(X + Y, "A coordinate of the epicentre");
        Require.Between(Magnitude, 4, 9.5, "The magnitude");
        Require.Between(EventSpread, 0, 2, "The spread between events");
        Require.Between(BreakShare, 0, 1, "The share of repairs that are breaks");
        return this;
    }
}
