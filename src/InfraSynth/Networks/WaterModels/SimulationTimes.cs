namespace InfraSynth.Networks.WaterModels;

/// <summary>The clock of a water model. Every time counts in whole seconds.</summary>
public sealed record SimulationTimes
{
    internal const long SecondsPerDay = 86_400;

    private static readonly TimeSpan Longest = TimeSpan.FromDays(36_500);

    /// <summary>How long to simulate, up to 100 years. Zero gives one steady solution.</summary>
    public TimeSpan Duration { get; init; }

    /// <summary>The longest time between solutions. Patterns, reports, controls and tanks add solutions in between.</summary>
    public TimeSpan HydraulicStep { get; init; } = TimeSpan.FromHours(1);

    /// <summary>How long each factor of a pattern holds.</summary>
    public TimeSpan PatternStep { get; init; } = TimeSpan.FromHours(1);

    /// <summary>How far into the patterns the simulation starts.</summary>
    public TimeSpan PatternStart { get; init; }

    /// <summary>The time between the states that are kept.</summary>
    public TimeSpan ReportStep { get; init; } = TimeSpan.FromHours(1);

    /// <summary>The first report time. The states at the start and the end are always kept.</summary>
    public TimeSpan ReportStart { get; init; }

    /// <summary>The time between checks of the rules, or null for a tenth of the hydraulic step.</summary>
    public TimeSpan? RuleStep { get; init; }

    /// <summary>The time of day at the start.</summary>
    public TimeSpan StartClockTime { get; init; }

    /// <summary>The hydraulic step in force, which is no longer than the pattern and report steps.</summary>
    internal long StepSeconds => Math.Min(HydraulicStep.WholeSeconds(), Math.Min(PatternStep.WholeSeconds(), ReportStep.WholeSeconds()));

    internal long RuleStepSeconds => Math.Clamp(RuleStep?.WholeSeconds() ?? StepSeconds / 10, 1, StepSeconds);

    internal SimulationTimes Validated()
    {
        Check(Duration, 0, "duration");
        Check(HydraulicStep, 1, "hydraulic step");
        Check(PatternStep, 1, "pattern step");
        Check(PatternStart, 0, "pattern start");
        Check(ReportStep, 1, "report step");
        Check(ReportStart, 0, "report start");
        Check(RuleStep ?? HydraulicStep, 1, "rule step");
        Check(StartClockTime, 0, "starting clock time");
        return this;

        static void Check(TimeSpan time, int leastSeconds, string what) => Require.That(time.TotalSeconds >= leastSeconds && time <= Longest,
            $"The {what} is {time.TotalSeconds} s. It must be between {leastSeconds} s and 100 years.");
    }
}

/// <summary>Times as the simulation counts them.</summary>
internal static class Seconds
{
    public static long WholeSeconds(this TimeSpan time) => (long)Math.Round(time.TotalSeconds);
}
