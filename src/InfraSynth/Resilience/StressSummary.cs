using InfraSynth.Networks;
using MathNet.Numerics.Distributions;

namespace InfraSynth.Resilience;

/// <summary>A mean over runs, and the 95% confidence interval of the true mean.</summary>
/// <param name="Mean">The mean over the runs.</param>
/// <param name="Low">The interval's lower end.</param>
/// <param name="High">The interval's upper end.</param>
public readonly record struct Estimate(double Mean, double Low, double High)
{
    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{Mean:F4} ({Low:F4} to {High:F4})");
}

/// <summary>The service over many runs. Immutable and safe to share between threads.</summary>
public sealed class StressSummary
{
    internal const int Bins = 1000;
    private readonly Tally[] tallies = [.. ServiceLevel.Parts.Select(_ => new Tally())];

    internal StressSummary(IEnumerable<ServiceLevel?> runs)
    {
        Sector?[] parts = ServiceLevel.Parts;
        foreach (ServiceLevel? run in runs)
        {
            Runs++;
            Unsolved += run is null ? 1 : 0;
            for (int part = 0; part < parts.Length; part++)
                tallies[part].Add(run?[parts[part]]);
        }
    }

    /// <summary>The number of runs.</summary>
    public int Runs { get; }

    /// <summary>The runs for which the solver found no flow. Means leave them out, and intervals allow for the worst and the best.</summary>
    public int Unsolved { get; }

    /// <summary>The sectors that have a share.</summary>
    public IReadOnlyList<Sector> Sectors => [.. Enum.GetValues<Sector>().Where(sector => tallies[1 + (int)sector].Count > 0)];

    /// <summary>Makes the first runs again, to find where they struck. Null if the system is not known.</summary>
    internal Lazy<OutageTally>? Outages { get; init; }

    /// <summary>Whether service was judged by connection alone.</summary>
    internal bool IsTopological { get; init; }

    /// <summary>The seed of the runs, or null if it is not known.</summary>
    internal long? Seed { get; init; }

    /// <summary>The mean served share of a sector, or overall.</summary>
    /// <exception cref="InvalidOperationException">No run has that share.</exception>
    public Estimate Service(Sector? sector = null)
    {
        Tally tally = Of(sector);
        return Interval(tally.Count, tally.Sum, tally.Squares);
    }

    /// <summary>The chance that an event leaves less than a share served, in a sector or overall.</summary>
    /// <param name="share">From 0 to 1, rounded to a thousandth.</param>
    /// <param name="sector">The sector, or null for the overall service.</param>
    /// <exception cref="InvalidOperationException">No run has that share.</exception>
    public Estimate ChanceBelow(double share, Sector? sector = null)
    {
        Tally tally = Of(sector);
        int below = tally.Histogram.Take((int)Math.Round(Bins * Require.Between(share, 0, 1, "The share"))).Sum();
        return Interval(tally.Count, below, below);
    }

    /// <inheritdoc/>
    public override string ToString() => Runs == Unsolved
        ? $"None of {Prose.Count(Runs, "run")} was solved"
        : $"{(IsTopological ? "Share connected" : "Service")} {Service()} over {Prose.Count(Runs, "run")}";

    private Tally Of(Sector? sector) => tallies[sector is { } chosen ? 1 + (int)Require.Defined(chosen) : 0] is { Count: > 0 } tally
        ? tally
        : throw new InvalidOperationException($"No run has a share of {sector?.Name() ?? "service"}. Ask Sectors and Unsolved first.");

    /// <summary>
    /// Student's interval, with one more run of 0 for the lower end and of 1 for the upper. A plain one has no width
    /// until a rare event is seen. This one then gives the rule of three.
    /// </summary>
    private Estimate Interval(int count, double sum, double squares)
    {
        int n = count + Unsolved + 1;
        double t = n > 1000 ? 1.9624 : StudentT.InvCDF(0, 1, n - 1, 0.975);
        return new Estimate(sum / count, Math.Max(0, End(0, -t)), Math.Min(1, End(Unsolved + 1, t)));

        double End(int ones, double reach)
        {
            double mean = (sum + ones) / n;
            return mean + reach * Math.Sqrt(Math.Max(0, squares + ones - n * mean * mean) / (n - 1) / n);
        }
    }

    private sealed class Tally
    {
        // A share that the solver leaves a hair under a bin's edge belongs above it.
        private const double Residue = 1e-7;

        public int Count { get; private set; }

        public double Sum { get; private set; }

        public double Squares { get; private set; }

        public int[] Histogram { get; } = new int[Bins + 1];

        public void Add(double? value)
        {
            if (value is not { } share)
                return;
            (Count, Sum, Squares) = (Count + 1, Sum + share, Squares + share * share);
            Histogram[(int)((share + Residue) * Bins)]++;
        }
    }
}
