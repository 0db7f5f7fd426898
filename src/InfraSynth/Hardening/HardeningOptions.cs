namespace InfraSynth.Hardening;

/// <summary>How a hardening problem is solved.</summary>
public sealed record HardeningOptions
{
    /// <summary>How long the solve may take, or null for no limit. The default is 60 s. The best plan found by then is returned.</summary>
    public TimeSpan? TimeLimit { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>The solve may stop once (objective − bound) / objective is this small. The default, 0, asks for a proof.</summary>
    public double RelativeGap { get; init; }

    /// <summary>The seed of the built-in method's heuristics.</summary>
    public long Seed { get; init; }

    /// <summary>Whether a back end starts FB-MILP from a heuristic's plan, so that there is always one. The paper gives it none.</summary>
    public bool WarmStart { get; init; } = true;

    /// <summary>Told of the best cost and the bound as they improve.</summary>
    public IProgress<ProgressReport>? Progress { get; init; }

    internal HardeningOptions Validated()
    {
        Require.TimeLimit(TimeLimit);
        Require.Between(RelativeGap, 0, 1, "The relative gap");
        return this;
    }
}
