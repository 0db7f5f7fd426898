namespace InfraSynth.Cli;

/// <summary>Where the tool prints. On a terminal, progress is one line of standard error that is redrawn and then wiped.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error, bool showsProgress, TimeProvider? clock = null) : IProgress<ProgressReport>
{
    private const int BarWidth = 20, LineWidth = 78;
    private static readonly TimeSpan RedrawInterval = TimeSpan.FromMilliseconds(100);
    private readonly Lock gate = new();
    private readonly TimeProvider time = clock ?? TimeProvider.System;
    private readonly TimeLeft timeLeft = new(clock ?? TimeProvider.System);
    private long? drawnAt;

    public TextWriter Output => output;

    public void Report(ProgressReport value)
    {
        if (!showsProgress)
            return;
        lock (gate)
        {
            TimeSpan? left = timeLeft.After(value.Fraction);
            if (drawnAt is { } last && time.GetElapsedTime(last) < RedrawInterval)
                return;
            int percent = Math.Clamp((int)(100 * value.Fraction), 0, 100);
            string line = $"[{new string('#', percent * BarWidth / 100),-BarWidth}] {percent,3}% {(left is { } span ? $"{TimeLeft.InWords(span)} left  " : "")}{value.Stage}";
            error.Write($"\r{line.PadRight(LineWidth)[..LineWidth]}");
            drawnAt = time.GetTimestamp();
        }
    }

    public void Print(string line) => WriteLine(output, line);

    public void PrintError(string message) => WriteLine(error, $"infrasynth: {message}");

    private void WriteLine(TextWriter writer, string line)
    {
        lock (gate)
        {
            if (drawnAt is not null)
                error.Write($"\r{"",LineWidth}\r");
            drawnAt = null;
            writer.WriteLine(line);
        }
    }
}
