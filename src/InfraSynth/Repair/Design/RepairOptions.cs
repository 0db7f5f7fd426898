namespace InfraSynth.Repair;

/// <summary>How a <see cref="RepairProblem"/> is solved.</summary>
public sealed record RepairOptions
{
    /// <summary>How long to search, or null for no limit. The best plan found by then is returned, and costing it takes a moment more.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Told of each stage and step.</summary>
    public IProgress<ProgressReport>? Progress { get; init; }
}
