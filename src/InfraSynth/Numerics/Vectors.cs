using System.Numerics;
using System.Runtime.CompilerServices;

namespace InfraSynth.Numerics;

/// <summary>Norms and products of dense vectors, summed in order so that every machine gives the same result.</summary>
internal static class Vectors
{
    /// <summary>The largest magnitude, or NaN if there is one.</summary>
    public static double MaxNorm(ReadOnlySpan<double> values)
    {
        // Max passes a NaN on, and gives the same answer in any order.
        Vector<double> lanes = default;
        int i = 0;
        for (; i <= values.Length - Vector<double>.Count; i += Vector<double>.Count)
            lanes = Vector.Max(lanes, Vector.Abs(new Vector<double>(values[i..])));
        double most = 0;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
            most = Math.Max(most, lanes[lane]);
        for (; i < values.Length; i++)
            most = Math.Max(most, Math.Abs(values[i]));
        return most;
    }

    public static double SumNorm(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
            sum += Math.Abs(value);
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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
        int i = 0;
        for (; i <= result.Length - Vector<double>.Count; i += Vector<double>.Count)
            (new Vector<double>(origin[i..]) + length * new Vector<double>(direction[i..])).CopyTo(result[i..]);
        for (; i < result.Length; i++)
            result[i] = origin[i] + length * direction[i];
    }
}
