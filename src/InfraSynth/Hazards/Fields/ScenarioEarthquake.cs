using InfraSynth.Geography;

namespace InfraSynth.Coupled;

/// <summary>A published relation between an earthquake and the shaking at a distance.</summary>
public enum GroundMotionModel
{
    /// <summary>Boore, Stewart, Seyhan and Atkinson (2014), for shallow earthquakes in active regions such as California.</summary>
    BooreEtAl2014,

    /// <summary>Atkinson and Boore (2006), for central and eastern North America.</summary>
    AtkinsonBoore2006,
}

/// <summary>How a fault slips. Only <see cref="GroundMotionModel.BooreEtAl2014"/> uses it.</summary>
public enum FaultMechanism
{
    /// <summary>It is not known.</summary>
    Unspecified,

    /// <summary>The two sides slide past each other.</summary>
    StrikeSlip,

    /// <summary>The upper side slides down.</summary>
    Normal,

    /// <summary>The upper side is pushed up.</summary>
    Reverse,
}

/// <summary>The shaking of an earthquake that has not happened, with its scatter between events and from place to place. Immutable.</summary>
public sealed class ScenarioEarthquake : HazardField
{
    private const double SoftestVs30 = 100, HardestVs30 = 3500;

    /// <summary>An earthquake at a point 10 km deep.</summary>
    /// <exception cref="InvalidInputException">The place is not on the globe, or the moment magnitude is not from 3 to 9.5.</exception>
    public ScenarioEarthquake(double longitude, double latitude, double magnitude)
        : this(Rupture.At(longitude, latitude), magnitude)
    {
    }

    /// <summary>An earthquake on a rupture.</summary>
    /// <exception cref="InvalidInputException">The moment magnitude is not from 3 to 9.5.</exception>
    public ScenarioEarthquake(Rupture rupture, double magnitude)
    {
        Rupture = rupture ?? throw new ArgumentNullException(nameof(rupture));
        Magnitude = Require.Between(magnitude, 3, 9.5, "The magnitude");
    }

    /// <summary>Where it breaks the crust.</summary>
    public Rupture Rupture { get; }

    /// <summary>Its moment magnitude.</summary>
    public double Magnitude { get; }

    /// <summary>The relation that gives its shaking.</summary>
    public GroundMotionModel Model { get; init => field = Require.Defined(value); }

    /// <summary>How its fault slips.</summary>
    public FaultMechanism Mechanism { get; init => field = Require.Defined(value); }

    /// <summary>The mean shear-wave speed of the top 30 m of ground, in m/s. The default, 760, is rock. Deep soil has 200 to 300.</summary>
    public double Vs30MS { get; init => field = Require.Between(value, SoftestVs30, HardestVs30, "Vs30 in m/s"); } = 760;

    /// <summary>A map of Vs30 in m/s, by longitude and latitude, which replaces <see cref="Vs30MS"/>. Where it has no value, neither has this field.</summary>
    public Func<double, double, double?>? Vs30Map { get; init; }

    /// <summary>Whether the shaking scatters about its median, as the model says. Without scatter, damage is understated.</summary>
    public bool HasScatter { get; init; } = true;

    /// <summary>The share of Atkinson and Boore's variance that lies between events. They do not split it, so the default of 0.3 is an assumption.</summary>
    public double BetweenEventsShare { get; init => field = Require.Between(value, 0, 1, "The share of variance between events"); } = 0.3;

    /// <inheritdoc/>
    public override string Description => FormattableString.Invariant($"a magnitude {Magnitude:0.0#} earthquake {Rupture}");

    /// <inheritdoc/>
    public override IReadOnlyList<HazardMeasure> Measures => [HazardMeasure.Acceleration, HazardMeasure.Velocity];

    /// <inheritdoc/>
    public override IReadOnlyList<string> Notes => [.. Assumptions().Select(FormattableString.Invariant)];

    private bool IsWestern => Model == GroundMotionModel.BooreEtAl2014;

    /// <inheritdoc/>
    /// <exception cref="InvalidInputException">The map gives a Vs30 outside 100 to 3,500 m/s.</exception>
    public override Intensity? At(HazardMeasure measure, double longitude, double latitude)
    {
        Projection.RequireOnGlobe(longitude, latitude);
        if (measure > HazardMeasure.Velocity || (Vs30Map is null ? Vs30MS : Vs30Map(longitude, latitude)) is not { } vs30)
            return null;
        Require.That(vs30 is >= SoftestVs30 and <= HardestVs30,
            $"Vs30 is {vs30:G4} at longitude {longitude:F4}, latitude {latitude:F4}. It must be from {SoftestVs30} to {HardestVs30} m/s. Check the map's unit.");
        (double toOutlineM, double toRuptureM) = Rupture.DistancesFrom(longitude, latitude);

        // Neither model reaches this far, and an epicentre that far away is a slip of the pen.
        if (toOutlineM > 1_000_000)
            return null;
        Intensity motion = IsWestern
            ? BooreEtAl2014.Motion(measure, Magnitude, Mechanism, toOutlineM / 1000, vs30)
            : AtkinsonBoore2006.Motion(measure, Magnitude, toRuptureM / 1000, vs30, BetweenEventsShare);
        return HasScatter ? motion : new Intensity(motion.Median);
    }

    private IEnumerable<FormattableString> Assumptions()
    {
        string source = IsWestern ? "Boore, Stewart, Seyhan and Atkinson (2014)" : "Atkinson and Boore (2006)";
        string soil = Vs30Map is null ? FormattableString.Invariant($"a Vs30 of {Vs30MS:G4} m/s everywhere") : "Vs30 from a map";
        yield return $"The shaking follows {source}, with {soil}, and {(HasScatter ? "its" : "no")} scatter.";
        if (!IsWestern && HasScatter)
            yield return $"That model does not split its scatter. {100 * BetweenEventsShare:G3}% of the variance is assumed to lie between events.";
        (double least, double most) = IsWestern ? (3.0, 8.5) : (3.5, 8.0);
        if (Magnitude < least || Magnitude > most)
            yield return $"Magnitude {Magnitude} is outside that model's range of {least} to {most}, so the shaking is extrapolated.";
        if (IsWestern && Rupture.Centre is ( > -102 and < -55, > 24 and < 60))
            yield return $"That model is for active regions. In central and eastern North America, Atkinson and Boore (2006) suits better.";
        if (Rupture.IsPoint && Magnitude >= 6.5)
            yield return $"The source is a point. An earthquake of this size breaks tens of kilometres of fault, and shakes places along it harder. Give a rupture if you know it.";
    }
}
