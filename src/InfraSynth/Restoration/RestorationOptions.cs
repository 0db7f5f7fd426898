namespace InfraSynth.Restoration;

/// <summary>How a restoration problem is solved.</summary>
public sealed record RestorationOptions
{
    /// <summary>How long the whole solve may take. The best plan found by then is returned.</summary>
    public TimeSpan TimeLimit { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>The search stops once its plan is proved to be this near the best. The default, 10%, is the paper's.</summary>
    public double RelativeGap { get; init; } = 0.1;

    /// <summary>
    /// How many rounds of bounding and improving may follow the first good plan, or null for as many as the time allows. A search that ends
    /// here or at its gap, and so before its time limit, gives the same plan on a busy machine.
    /// </summary>
    public int? Rounds { get; init; }

    /// <summary>Merges each network into about this many zones that switch together, and searches only their borders. Null to search every candidate.</summary>
    public int? MergedZones { get; init; }

    /// <summary>Whether restricted solves and neighbourhood search come before the whole model. Without them the solver gets the model alone.</summary>
    public bool UseHeuristics { get; init; } = true;

    /// <summary>The seed of the neighbourhoods.</summary>
    public long Seed { get; init; }

    /// <summary>Told of each stage, with the share of the time limit that has passed.</summary>
    public IProgress<ProgressReport>? Progress { get; init; }

    internal RestorationOptions Validated()
    {
        Require.Between(TimeLimit.TotalSeconds, 0, 1e9, "The time limit in seconds");
        Require.Between(RelativeGap, 0, 1, "The relative gap");
        Require.That(MergedZones is null or >= 1, $"The number of merged zones is {MergedZones}. It must be 1 or more.");
        Require.That(Rounds is null or >= 0, $"The number of rounds is {Rounds}. It must be 0 or more.");
        return this;
    }
}

/// <summary>One stage of a search.</summary>
/// <param name="Name">What was solved.</param>
/// <param name="Elapsed">When it ended, since the start of the search.</param>
/// <param name="Objective">The objective of the best plan by then, or null.</param>
/// <param name="Bound">The bound that this stage proved, or null.</param>
/// <param name="IsRestricted">Whether it tried only some switches. Its bound then says nothing of the whole model.</param>
public sealed record SearchStage(string Name, TimeSpan Elapsed, double? Objective, double? Bound, bool IsRestricted);
