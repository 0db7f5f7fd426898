using System.CommandLine;
using InfraSynth.WaterSynthesis;

namespace InfraSynth.Cli;

/// <summary>The flags that ask for an engineered water network, and say what it is designed for.</summary>
internal sealed class WaterDesignFlags
{
    private readonly Option<bool> engineered = Flags.Switch("--engineered", "Give the network a daily pattern, tanks, pump stations and fire flow.");
    private readonly Option<double?> storage = Flags.Number("--storage-hours", "H", "With --engineered, the hours of mean demand that tanks hold. The default is 24.");
    private readonly Option<double?> fire = Flags.Number("--fire-flow", "M3S", "With --engineered, the flow for a fire, or 0 for none. The default is 0.032.");
    private readonly Option<double?> peakDay = Flags.Number("--peak-day", "X", "With --engineered, the busiest day's demand over the mean. The default is 1.5.");
    private readonly Option<double?> peakHour = Flags.Number("--peak-hour", "X", "With --engineered, the busiest hour's demand over its day's mean. The default is 1.6.");
    private readonly Option<double?> brittle = Flags.Number("--brittle-share", "X", "With --engineered, the share of the pipes' length that is brittle. The default is 0.4.");

    public Symbol[] All => [engineered, .. Numbers];

    private Option<double?>[] Numbers => [storage, fire, peakDay, peakHour, brittle];

    /// <summary>The design that is asked for, or null for none.</summary>
    public WaterDesignOptions? Read(CommandRun run, double[]? pressuresM)
    {
        if (!run.Get(engineered))
        {
            Option<double?>? stray = Numbers.FirstOrDefault(flag => run.Get(flag) is not null);
            Require.That(stray is null, $"{stray!.Name} is a setting of the engineered design. Give --engineered too.");
            return null;
        }

        var usual = new WaterDesignOptions();
        return new WaterDesignOptions
        {
            StorageHours = run.Get(storage) ?? usual.StorageHours,
            FireFlowM3S = run.Get(fire) ?? usual.FireFlowM3S,
            PeakDayFactor = run.Get(peakDay) ?? usual.PeakDayFactor,
            PeakHourFactor = run.Get(peakHour) ?? usual.PeakHourFactor,
            BrittleShare = run.Get(brittle) ?? usual.BrittleShare,
            LowestPressureM = pressuresM is [var low, _] ? low : usual.LowestPressureM,
            HighestPressureM = pressuresM is [_, var high] ? high : usual.HighestPressureM,
        };
    }
}
