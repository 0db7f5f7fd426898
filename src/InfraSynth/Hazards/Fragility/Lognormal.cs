using InfraSynth.Numerics;
using MathNet.Numerics.Distributions;

namespace InfraSynth.Coupled;

/// <summary>The lognormal curves and draws of damage.</summary>
internal static class Lognormal
{
    /// <summary>Φ(ln(x / median) / beta).</summary>
    public static double Chance(double x, double median, double beta) => x > 0 ? Normal.CDF(0, beta, Math.Log(x / median)) : 0;

    public static double StandardNormal(RandomStream random) => Normal.InvCDF(0, 1, Math.Max(double.Epsilon, random.NextDouble()));

    /// <summary>The value with a given mean and standard deviation that lies z standard deviations out in its logarithm.</summary>
    public static double WithMoments(double mean, double deviation, double z)
    {
        double variance = Math.Log(1 + deviation * deviation / (mean * mean));
        return mean * Math.Exp(Math.Sqrt(variance) * z - variance / 2);
    }
}
