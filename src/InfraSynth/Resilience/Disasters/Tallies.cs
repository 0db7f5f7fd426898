using InfraSynth.Resilience;
using MathNet.Numerics.Distributions;

namespace InfraSynth.Coupled;

/// <summary>The mean of a quantity over runs.</summary>
internal struct MeanTally
{
    private double sum, squares;

    public void Add(double value, int times = 1)
    {
        sum += times * value;
        squares += times * value * value;
    }

    /// <summary>Student's 95% interval, held within the quantity's range. A run that added nothing counts as 0.</summary>
    public readonly Estimate Over(int runs, double least = 0, double most = double.PositiveInfinity)
    {
        double mean = sum / runs;
        if (runs == 1)
            return new Estimate(mean, least, most);
        double variance = Math.Max(0, squares - sum * mean) / (runs - 1);
        double reach = (runs > 1000 ? 1.9624 : StudentT.InvCDF(0, 1, runs - 1, 0.975)) * Math.Sqrt(variance / runs);
        return new Estimate(mean, Math.Max(least, mean - reach), Math.Min(most, mean + reach));
    }

    /// <summary>Wilson's 95% interval for a chance, which has some width even if the event was never seen.</summary>
    public static Estimate Chance(int seen, int runs)
    {
        const double Z = 1.959964;
        double share = (double)seen / runs;
        double centre = (seen + Z * Z / 2) / (runs + Z * Z);
        double reach = Z * Math.Sqrt(seen * (1 - share) + Z * Z / 4) / (runs + Z * Z);
        return new Estimate(share, Math.Clamp(centre - reach, 0, share), Math.Clamp(centre + reach, share, 1));
    }
}

/// <summary>How often a quantity exceeds each level from 1 to 10¹⁴, at 100 levels to a factor of ten.</summary>
internal sealed class ExceedanceTally
{
    public const int LevelsPerDecade = 100;

    // The runs whose value exceeds exactly this many levels.
    private readonly int[] counts = new int[14 * LevelsPerDecade + 2];

    public double Highest { get; private set; }

    public void Add(double value)
    {
        Highest = Math.Max(Highest, value);
        counts[value <= 1 ? 0 : Math.Min(counts.Length - 1, (int)Math.Ceiling(LevelsPerDecade * Math.Log10(value)))]++;
    }

    /// <summary>The runs above the level nearest to a value.</summary>
    public int Above(double value) => counts.Skip(1 + (int)Math.Round(LevelsPerDecade * Math.Log10(Math.Max(1, value)))).Sum();
}
