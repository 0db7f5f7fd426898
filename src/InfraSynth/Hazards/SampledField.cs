using InfraSynth.Geography;
using InfraSynth.Numerics;
using InfraSynth.Spatial;

namespace InfraSynth.Coupled;

/// <summary>The value of a measure at a numbered point, in one event. It is 0 for a measure that the field does not give.</summary>
internal delegate double Reading(HazardMeasure measure, int point);

/// <summary>A hazard field read once at the points where a model has something to damage. Immutable.</summary>
internal sealed class SampledField
{
    private static readonly int MeasureCount = Enum.GetValues<HazardMeasure>().Length;

    private readonly PlanePoint[] points;

    // For each measure that the field gives, its intensity at each point, or null outside its map.
    private readonly Intensity?[]?[] intensities = new Intensity?[MeasureCount][];

    public SampledField(HazardField field, Projection projection, PlanePoint[] points, CancellationToken cancellation)
    {
        this.points = points;
        (double Longitude, double Latitude)[] places = Array.ConvertAll(points, projection.ToGlobe);
        foreach (HazardMeasure measure in field.Measures)
        {
            intensities[(int)Require.Defined(measure)] = Array.ConvertAll(places, place =>
            {
                cancellation.ThrowIfCancellationRequested();
                return Checked(field, measure, place.Longitude, place.Latitude);
            });
        }
    }

    public bool Has(HazardMeasure measure) => intensities[(int)measure] is not null;

    public bool IsOutside(HazardMeasure measure, int point) => intensities[(int)measure] is { } values && values[point] is null;

    public bool HasScatter(HazardMeasure measure) => intensities[(int)measure]?.Any(value => value is { WithinEvent: > 0 } or { BetweenEvents: > 0 }) == true;

    /// <summary>The median. Ground failure is certain unless the field gives its chance.</summary>
    public double Median(HazardMeasure measure, int point) => intensities[(int)measure] is { } values
        ? values[point]?.Median ?? 0
        : IsChance(measure) ? 1 : 0;

    /// <summary>One event: ln Y = ln median + τ η + φ ε(place), with one η for the event and a correlated field ε.</summary>
    public Reading Draw(RandomStream random, DamageSettings settings)
    {
        double[] eventTerms = [.. Enumerable.Range(0, MeasureCount).Select(measure => Lognormal.StandardNormal(random.Fork("event").Fork(measure)))];
        double shared = settings.MotionCorrelation;
        ref double velocity = ref eventTerms[(int)HazardMeasure.Velocity];
        velocity = shared * eventTerms[(int)HazardMeasure.Acceleration] + Math.Sqrt(1 - shared * shared) * velocity;

        var fields = new CorrelatedField?[MeasureCount];
        return (measure, point) =>
        {
            if (intensities[(int)measure]?[point] is not { } intensity)
                return Median(measure, point);
            double local = 0;
            if (intensity.WithinEvent > 0)
                local = (fields[(int)measure] ??= new CorrelatedField(RangeM(measure, settings), random.Fork("space").Fork((int)measure))).At(points[point]);
            double value = intensity.Median * Math.Exp(intensity.BetweenEvents * eventTerms[(int)measure] + intensity.WithinEvent * local);
            return IsChance(measure) ? Math.Min(1, value) : value;
        };
    }

    /// <summary>Jayaram and Baker give no range for velocity or for other measures, so these take that of a period of 1 s.</summary>
    public static double RangeM(HazardMeasure measure, DamageSettings settings) =>
        CorrelatedField.RangeM(measure == HazardMeasure.Acceleration ? 0 : 1, settings.IsSoilClustered);

    private static bool IsChance(HazardMeasure measure) => measure is HazardMeasure.LiquefactionChance or HazardMeasure.LandslideChance;

    private static Intensity? Checked(HazardField field, HazardMeasure measure, double longitude, double latitude)
    {
        // Nothing on record comes near these, so a higher value is in another unit.
        (double most, string unit) = measure switch
        {
            HazardMeasure.Acceleration => (20, " g"),
            HazardMeasure.Velocity => (20, " m/s"),
            HazardMeasure.WindSpeed => (150, " m/s"),
            _ => IsChance(measure) ? (1, "") : (200, " m"),
        };
        Intensity? found = field.At(measure, longitude, latitude);
        Require.That(found is not { } value || (value.Median >= 0 && value.Median <= most && value is { BetweenEvents: >= 0 and <= 3, WithinEvent: >= 0 and <= 3 }),
            $"At longitude {longitude:F4}, latitude {latitude:F4}, {field.Description} gives a {measure} of {found?.Median:G4}{unit}, with spreads of {found?.BetweenEvents:G3} and {found?.WithinEvent:G3}. It must be from 0 to {most}{unit}, and the spreads from 0 to 3. Check its unit.");
        return found;
    }
}
