using InfraSynth.PowerFlow;

namespace InfraSynth.IO;

/// <summary>Turns a row of mpc.gencost, which gives a cost per hour as a function of MW, into one cost per J, and back.</summary>
internal static class MatpowerCosts
{
    private const int Model = 0, Count = 3, FirstValue = 4;
    private const int PiecewiseLinear = 1, Polynomial = 2;
    private const double JoulesPerMwh = 3.6e9;

    /// <summary>The curve's mean slope up to the generator's capacity, or null if the row is not a curve.</summary>
    public static double? PerJoule(double[] cost, double capacityMw)
    {
        if (cost.Length <= FirstValue || !double.IsInteger(cost[Count]) || cost[Count] < 1)
            return null;

        double[] values = cost[FirstValue..];
        double count = cost[Count];
        double perMwh = cost[Model] switch
        {
            Polynomial when count <= values.Length => PolynomialSlope(values[..(int)count], double.IsFinite(capacityMw) ? capacityMw : 0),
            PiecewiseLinear when 2 * count <= values.Length => ChordSlope(values[..(2 * (int)count)]),
            _ => double.NaN,
        };
        return double.IsFinite(perMwh) ? perMwh / JoulesPerMwh : null;
    }

    /// <summary>The row that a generator was read with, or a straight line if it has none or its cost was changed.</summary>
    public static double[] Row(Generator generator)
    {
        if (generator is { CostCurve.Values: { } curve, Source.Values: { } row } && PerJoule(curve, row[MatpowerColumns.Pmax]) == generator.CostPerJ)
            return curve;

        // Rounding removes the last digit's noise from the change of unit.
        double perMwh = Math.Round((generator.CostPerJ ?? 0) * JoulesPerMwh, 10);
        return [Polynomial, 0, 0, 2, perMwh, 0];
    }

    // (f(P) − f(0)) / P by Horner's rule. The coefficients run from the highest power down to the constant.
    private static double PolynomialSlope(double[] coefficients, double capacityMw) =>
        coefficients.SkipLast(1).Aggregate(0.0, (sum, coefficient) => sum * capacityMw + coefficient);

    // The points are x1, y1, ..., xn, yn.
    private static double ChordSlope(double[] points) => (points[^1] - points[1]) / (points[^2] - points[0]);
}
