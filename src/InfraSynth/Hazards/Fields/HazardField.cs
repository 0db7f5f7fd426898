namespace InfraSynth.Coupled;

/// <summary>What a hazard does at a place. Each has one unit throughout.</summary>
public enum HazardMeasure
{
    /// <summary>Peak ground acceleration, in g.</summary>
    Acceleration,

    /// <summary>Peak ground velocity, in m/s.</summary>
    Velocity,

    /// <summary>How far liquefied ground spreads sideways, in m.</summary>
    LateralSpreading,

    /// <summary>How far liquefied ground settles, in m.</summary>
    Settlement,

    /// <summary>The chance that the ground liquefies. Without it, spreading and settlement are taken as certain.</summary>
    LiquefactionChance,

    /// <summary>How far a landslide moves the ground, in m.</summary>
    Landslide,

    /// <summary>The chance of a landslide. Without it, its displacement is taken as certain.</summary>
    LandslideChance,

    /// <summary>The depth of water above the ground, in m.</summary>
    FloodDepth,

    /// <summary>The wind speed at a height of 10 m, in m/s.</summary>
    WindSpeed,
}

/// <summary>A lognormal intensity at one place.</summary>
/// <param name="Median">Its median, in the unit of its measure.</param>
/// <param name="BetweenEvents">The standard deviation of its natural logarithm that all places share in one event.</param>
/// <param name="WithinEvent">The standard deviation that differs from place to place, though less between neighbours.</param>
public readonly record struct Intensity(double Median, double BetweenEvents = 0, double WithinEvent = 0);

/// <summary>A hazard as a map of intensities. Derive from it, or call <see cref="Of"/>, for one of your own. It must be safe to share between threads.</summary>
public abstract class HazardField
{
    /// <summary>What it is, in a few words.</summary>
    public abstract string Description { get; }

    /// <summary>The measures that it gives.</summary>
    public abstract IReadOnlyList<HazardMeasure> Measures { get; }

    /// <summary>What it assumes, in sentences.</summary>
    public virtual IReadOnlyList<string> Notes => [];

    /// <summary>A field of one measure with no scatter, from a function of longitude and latitude that gives null outside its map.</summary>
    public static HazardField Of(HazardMeasure measure, Func<double, double, double?> value, string description = "a field of your own") =>
        new FunctionField(Require.Defined(measure), value ?? throw new ArgumentNullException(nameof(value)), description);

    /// <summary>The intensity of one of its measures at a place in degrees, or null outside its map.</summary>
    public abstract Intensity? At(HazardMeasure measure, double longitude, double latitude);

    /// <summary>Draws one event on a model. To draw many, keep an <see cref="Exposure"/>.</summary>
    /// <inheritdoc cref="Exposure(CoupledModel, HazardField, DamageSettings?, CancellationToken)" path="/exception"/>
    public Damage Strike(CoupledModel model, long seed = 0, DamageSettings? settings = null) => new Exposure(model, this, settings).Strike(seed);

    /// <summary>This field with the measures of another, such as shaking with liquefaction.</summary>
    /// <exception cref="InvalidInputException">Both give the same measure.</exception>
    public HazardField With(HazardField other)
    {
        ArgumentNullException.ThrowIfNull(other);
        HazardMeasure[] shared = [.. Measures.Intersect(other.Measures)];
        Require.That(shared.Length == 0, $"Both {Description} and {other.Description} give {shared[0]}. Keep one of them.");
        return new JoinedField(this, other);
    }

    /// <inheritdoc/>
    public override string ToString() => Description;

    private sealed class FunctionField(HazardMeasure own, Func<double, double, double?> value, string description) : HazardField
    {
        public override string Description => description;

        public override IReadOnlyList<HazardMeasure> Measures => [own];

        public override Intensity? At(HazardMeasure measure, double longitude, double latitude) =>
            measure == own && value(longitude, latitude) is { } median ? new Intensity(median) : null;
    }

    private sealed class JoinedField(HazardField first, HazardField second) : HazardField
    {
        private readonly HazardMeasure[] ofFirst = [.. first.Measures];

        public override string Description => $"{first.Description}, with {second.Description}";

        public override IReadOnlyList<HazardMeasure> Measures => [.. first.Measures, .. second.Measures];

        public override IReadOnlyList<string> Notes => [.. first.Notes, .. second.Notes];

        public override Intensity? At(HazardMeasure measure, double longitude, double latitude) =>
            (ofFirst.Contains(measure) ? first : second).At(measure, longitude, latitude);
    }
}
