using System.Diagnostics;

namespace InfraSynth.Optimization;

/// <summary>A running clock with an optional limit.</summary>
internal readonly struct Deadline(TimeSpan? limit)
{
    private readonly long started = Stopwatch.GetTimestamp();

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(started);

    /// <summary>The time left, which is never negative, or null when there is no limit.</summary>
    public TimeSpan? Remaining => limit is { } whole ? TimeSpan.FromTicks(Math.Max(0, whole.Ticks - Elapsed.Ticks)) : null;

    public bool HasPassed => limit is { } whole && Elapsed >= whole;
}
