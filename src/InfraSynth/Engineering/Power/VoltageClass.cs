namespace InfraSynth.Engineering;

/// <summary>One way to build a line.</summary>
/// <param name="RatingW">Its thermal rating.</param>
/// <param name="Circuits">The circuits that share its towers.</param>
/// <param name="OhmPerM">Its resistance, with all its circuits.</param>
internal readonly record struct LineType(double RatingW, int Circuits, double OhmPerM);

/// <summary>A standard voltage, and the catalogue of lines that are built at it.</summary>
internal sealed class VoltageClass
{
    // Steel-reinforced aluminium conductors from 6 AWG to 2,156 kcmil: their current in A, and their resistance when warm in Ω/km.
    private static readonly (double Amperes, double OhmPerKm)[] Conductors =
    [
        (105, 2.4), (140, 1.5), (185, 0.95), (240, 0.60), (355, 0.31), (475, 0.24), (530, 0.19),
        (660, 0.13), (790, 0.10), (905, 0.080), (995, 0.067), (1185, 0.051), (1355, 0.042), (1625, 0.032),
    ];

    private readonly LineType[] singles;

    /// <param name="kilovolts">The voltage between phases.</param>
    /// <param name="ohmPerKm">One circuit's reactance.</param>
    /// <param name="leastAmperes">The smallest conductor. Corona rules out thin ones at high voltage.</param>
    /// <param name="mostAmperes">The largest conductor.</param>
    /// <param name="bundle">The conductors in each phase.</param>
    private VoltageClass(double kilovolts, double ohmPerKm, double leastAmperes, double mostAmperes, int bundle = 1)
    {
        (VoltageV, ReactanceOhmPerM) = (Math.Round(1000 * kilovolts), ohmPerKm / 1000);
        singles = [.. Conductors.Where(conductor => conductor.Amperes >= leastAmperes && conductor.Amperes <= mostAmperes).Select(conductor =>
            new LineType(Digits.Three(Math.Sqrt(3) * VoltageV * bundle * conductor.Amperes), Circuits: 1, conductor.OhmPerKm / 1000 / bundle))];
    }

    /// <summary>Every class, from the lowest voltage up.</summary>
    public static IReadOnlyList<VoltageClass> All { get; } =
    [
        new(0.48, 0.30, 105, 660), new(2.4, 0.40, 105, 660), new(4.16, 0.40, 105, 660), new(6.9, 0.40, 105, 660), new(12.47, 0.42, 105, 790),
        new(24.9, 0.44, 105, 790), new(34.5, 0.45, 140, 905), new(46, 0.48, 185, 905), new(69, 0.50, 240, 1185), new(115, 0.50, 355, 1625),
        new(161, 0.48, 660, 1625), new(230, 0.45, 905, 1625), new(345, 0.37, 660, 1625, bundle: 2),
        new(500, 0.33, 660, 1355, bundle: 3), new(765, 0.33, 790, 1355, bundle: 4),
    ];

    /// <summary>The classes that have a level above them, and so can be a grid's lowest.</summary>
    public static IEnumerable<VoltageClass> Lowest => All.Where(level => level.Above is not null);

    public double VoltageV { get; }

    public double ReactanceOhmPerM { get; }

    /// <summary>One circuit's charging in S/m. On an overhead line, X B = (ω / c)² at 60 Hz.</summary>
    public double SusceptancePerM => 1.65e-12 / ReactanceOhmPerM;

    public double LeastRatingW => singles[0].RatingW;

    /// <summary>The most that one circuit carries.</summary>
    public double CircuitRatingW => singles[^1].RatingW;

    /// <summary>The next level of a grid that has this one: the first class at about twice the voltage or more.</summary>
    public VoltageClass? Above => All.FirstOrDefault(other => other.VoltageV >= 1.9 * VoltageV);

    /// <summary>The rating of the smallest conductor whose resistance is within a limit, or else of the largest.</summary>
    public double RatingWithin(double ohmPerM) => singles.FirstOrDefault(type => type.OhmPerM <= ohmPerM, singles[^1]).RatingW;

    /// <summary>The line with the fewest circuits, and then the smallest conductor, that carries a flow.</summary>
    public LineType LineFor(double flowW, int leastCircuits = 1)
    {
        int circuits = (int)Math.Max(leastCircuits, Math.Ceiling(flowW / CircuitRatingW));
        LineType single = singles.FirstOrDefault(type => circuits * type.RatingW >= flowW, singles[^1]);
        return new LineType(circuits * single.RatingW, circuits, single.OhmPerM / circuits);
    }
}
