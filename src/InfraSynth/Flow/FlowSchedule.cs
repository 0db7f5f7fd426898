using InfraSynth.Networks;

namespace InfraSynth.Flow;

/// <summary>How a system runs through a typical day of each season. Immutable and safe to share between threads.</summary>
public sealed class FlowSchedule
{
    internal FlowSchedule(FlowSolution[] hours) => Hours = Array.AsReadOnly(hours);

    /// <summary>All 96 hours: those of spring, summer, autumn and winter.</summary>
    public IReadOnlyList<FlowSolution> Hours { get; }

    /// <summary>One hour, from 0 to 23.</summary>
    public FlowSolution this[Season season, int hour] => Day(season)[Require.Between(hour, 0, LoadShape.HoursPerDay - 1, "The hour")];

    /// <summary>The 24 hours of a season.</summary>
    public IReadOnlyList<FlowSolution> Day(Season season) => [.. Hours.Skip((int)Require.Defined(season) * LoadShape.HoursPerDay).Take(LoadShape.HoursPerDay)];
}
