namespace InfraSynth.Flow;

/// <summary>Which equations a flow problem uses.</summary>
public enum FlowFormulation
{
    /// <summary>Links carry flow either way within their capacities, and the DC power flow is part of the optimisation.</summary>
    Standard,

    /// <summary>
    /// The SICIN paper's structure: one-way pipes that all carry some flow, one gas pressure per plant, one power balance
    /// with the DC flow computed afterwards, and no capacities. It can be infeasible on a gas network with loops.
    /// </summary>
    Published,
}

/// <summary>How a flow problem is solved.</summary>
public sealed record FlowOptions
{
    internal const int MostStarts = 100_000;

    /// <summary>
    /// How many starting points to solve from, up to 100,000: a neutral one, and the rest by Latin hypercube sampling.
    /// The default is 8, or 2 for a system of over 2,000 nodes, or 1 for a linear problem.
    /// </summary>
    public int? Starts { get; init; }

    /// <summary>The seed of the starting points.</summary>
    public long Seed { get; init; }

    /// <summary>How long the whole solve may take, or null for no limit. The best solution found by then is returned.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>The most threads to use, or null for one per core. The result does not depend on it.</summary>
    public int? MaxThreads { get; init; }

    /// <summary>Told of each start or hour that is done.</summary>
    public IProgress<ProgressReport>? Progress { get; init; }

    internal FlowOptions Validated()
    {
        Require.Between(Starts ?? 1, 1, MostStarts, "The number of starts");
        Require.Threads(MaxThreads);
        Require.TimeLimit(TimeLimit);
        return this;
    }
}
