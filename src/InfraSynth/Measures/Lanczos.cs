using System.Runtime.CompilerServices;
using InfraSynth.Numerics;

namespace InfraSynth.Measures;

/// <summary>The largest eigenvalue of a symmetric operator by the Lanczos method. It keeps three vectors, whatever the number of steps.</summary>
internal sealed class Lanczos(int size, Action<double[], double[]> multiply, double[]? excluded, CancellationToken cancellation)
{
    private const int MostSteps = 4000;
    private const double Tolerance = 1e-7;
    private readonly List<double> diagonal = [], offDiagonal = [];
    private double[] ritz = [];

    /// <summary>The largest eigenvalue among vectors orthogonal to the excluded unit vector. The error is 0 once the residual is below 1e-7 of the operator's size.</summary>
    public (double Value, double Error) Largest()
    {
        double scale = 0;
        foreach ((_, double alpha, double beta) in Steps())
        {
            diagonal.Add(alpha);
            offDiagonal.Add(beta);
            scale = Math.Max(scale, Math.Abs(alpha) + beta);
            if (diagonal.Count > 100 && diagonal.Count % 20 != 0 && beta > Tolerance * scale)
                continue;
            double value = LargestOfTridiagonal(scale), residual = beta * Math.Abs(ritz[^1]);
            if (residual <= Tolerance * scale || diagonal.Count >= MostSteps)
                return (value, residual <= Tolerance * scale ? 0 : residual);
        }

        throw new System.Diagnostics.UnreachableException();
    }

    /// <summary>The unit eigenvector of that eigenvalue, from a second run of the same steps.</summary>
    public double[] Eigenvector()
    {
        double[] sum = new double[size];
        foreach ((double weight, (double[] basis, _, _)) in ritz.Zip(Steps()))
            Add(sum, weight, basis);
        Normalise(sum);
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(double[] sum, double factor, double[] term)
    {
        for (int i = 0; i < sum.Length; i++)
            sum[i] += factor * term[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Normalise(double[] vector)
    {
        double norm = Math.Sqrt(Vectors.Dot(vector, vector)), inverse = 1 / norm;
        for (int i = 0; i < vector.Length; i++)
            vector[i] *= inverse;
        return norm;
    }

    private IEnumerable<(double[] Basis, double Alpha, double Beta)> Steps()
    {
        // The excluded vector came from the first seed, so that start has no part left in a repeated eigenvalue's space.
        var random = new RandomStream(excluded is null ? 1 : 2);
        double[] previous = new double[size], next = new double[size], current = [.. next.Select(_ => random.NextDouble(-0.5, 1))];
        Exclude(current);
        Normalise(current);
        for (double beta = 0; ; (previous, current, next) = (current, next, previous))
        {
            cancellation.ThrowIfCancellationRequested();
            multiply(current, next);
            Add(next, -beta, previous);
            double alpha = Vectors.Dot(next, current);
            Add(next, -alpha, current);
            Exclude(next);
            beta = Normalise(next);
            yield return (current, alpha, beta);
        }
    }

    private void Exclude(double[] vector)
    {
        if (excluded is not null)
            Add(vector, -Vectors.Dot(vector, excluded), excluded);
    }

    /// <summary>Bisects on whether shift − T is positive definite, then finds the eigenvector by inverse iteration at that shift.</summary>
    private double LargestOfTridiagonal(double scale)
    {
        double[] pivots = new double[diagonal.Count];
        double low = -2 * scale, high = 2 * scale;
        for (int halving = 0; halving < 50; halving++)
        {
            double middle = (low + high) / 2;
            (low, high) = Factorise(middle, pivots) ? (low, middle) : (middle, high);
        }

        Factorise(high + 1e-14 * scale + 1e-30, pivots);
        ritz = [.. pivots.Select(_ => 1.0)];
        for (int pass = 0; pass < 2; pass++)
        {
            for (int i = 1; i < ritz.Length; i++)
                ritz[i] += offDiagonal[i - 1] / pivots[i - 1] * ritz[i - 1];
            for (int i = ritz.Length - 1; i >= 0; i--)
                ritz[i] = (ritz[i] + (i + 1 < ritz.Length ? offDiagonal[i] * ritz[i + 1] : 0)) / pivots[i];
            Normalise(ritz);
        }

        return high;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Factorise(double shift, double[] pivots)
    {
        for (int i = 0; i < pivots.Length; i++)
        {
            pivots[i] = shift - diagonal[i] - (i == 0 ? 0 : offDiagonal[i - 1] * offDiagonal[i - 1] / pivots[i - 1]);
            if (pivots[i] <= 0)
                return false;
        }

        return true;
    }
}
