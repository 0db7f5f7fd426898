namespace InfraSynth.Cli;

/// <summary>Estimates the time that some work has left, from its pace since it began. Work that goes back has begun anew.</summary>
internal sealed class TimeLeft(TimeProvider clock)
{
    /// <summary>The pace of less time than this says little.</summary>
    private static readonly TimeSpan LeastWatched = TimeSpan.FromSeconds(2);

    private long startedAt;
    private double startFraction, lastFraction = double.PositiveInfinity;

    public static string InWords(TimeSpan left) => left.TotalMinutes switch
    {
        < 1.5 => $"{Math.Ceiling(left.TotalSeconds):0} s",
        < 90 => $"{left.TotalMinutes:0} min",
        _ => $"{left.TotalHours:0.0} h",
    };

    /// <summary>Takes the share that is done now. Null until there is a pace, and at the end.</summary>
    public TimeSpan? After(double fraction)
    {
        // A resumed sweep starts part of the way, so the pace counts from the first share that is seen.
        if (fraction < lastFraction)
            (startedAt, startFraction) = (clock.GetTimestamp(), fraction);
        lastFraction = fraction;
        TimeSpan watched = clock.GetElapsedTime(startedAt);
        double done = fraction - startFraction;
        return watched >= LeastWatched && done > 1e-6 && fraction < 1 ? watched * ((1 - fraction) / done) : null;
    }
}
