using InfraSynth.Geography;

namespace InfraSynth.Measures;

/// <summary>A named set of definitions.</summary>
public enum MeasureConvention
{
    /// <summary>Textbook definitions on the undirected network, in true kilometres.</summary>
    Standard,

    /// <summary>What Tables I and III of Wang, Yu and Baroud computed, quirks included.</summary>
    Published,
}

/// <summary>One figure of a network.</summary>
/// <param name="Name">A fixed name in snake case, which ends in the unit if there is one.</param>
/// <param name="Value">Null where the measure is not defined for the network. Never NaN.</param>
/// <param name="Uncertainty">0 when exact. Otherwise the standard error of a sampled mean, or the bound on the error of a diameter or an eigenvalue.</param>
public readonly record struct Measure(string Name, double? Value, double Uncertainty = 0);

/// <summary>How to measure a network.</summary>
public sealed record MeasureOptions
{
    private const int ExactUpTo = 3000, DefaultSample = 200;

    /// <summary>The people whose distance to the demand nodes is measured. Without them that measure is null.</summary>
    public Region? Region { get; init; }

    /// <summary>How many random nodes paths start from, 2 or more. Null takes all in a network of up to 3,000 nodes, and otherwise 200.</summary>
    public int? PathSources { get; init; }

    /// <summary>The seed that picks those nodes.</summary>
    public long Seed { get; init; }

    /// <summary>The most threads to use, or null for one per processor. It does not affect the result.</summary>
    public int? MaxThreads { get; init; }

    /// <summary>Hears how far the work has come.</summary>
    public IProgress<ProgressReport>? Progress { get; init; }

    internal int SourceCount(int nodes)
    {
        Require.That(PathSources is null or >= 2, $"The number of path sources is {PathSources}. It must be at least 2.");
        return PathSources ?? (nodes <= ExactUpTo ? nodes : DefaultSample);
    }
}
