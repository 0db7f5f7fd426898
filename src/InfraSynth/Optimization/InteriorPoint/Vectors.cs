namespace InfraSynth.Optimization.InteriorPoint;

/// <summary>Norms and products of dense vectors, summed in order so that every machine gives the same result.</summary>
internal static class Vectors
{
    /// <summary>The largest magnitude, or NaN if there is one.</summary>
    public static double MaxNorm(ReadOnlySpan<double> values)
    {
        double most = 0, sum = 0;
        foreach (double value in values)
        {
            double size = Math.Abs(value);
            sum += size;
            if (size > most)
                most = size;
        }

        return double.IsNaN(sum) ? sum : most;
    }

    public static double SumNorm(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
            sum += Math.Abs(value);
        return sum;
    }

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    /// <summary>result = origin + length × direction.</summary>
    public static void Step(ReadOnlySpan<double> origin, double length, ReadOnlySpan<double> direction, Span<double> result)
    {
        for (int i = 0; i < result.Length; i++)
            result[i] = origin[i] + length * direction[i];
    }
}
