using System.Diagnostics;

namespace InfraSynth.Cli;

/// <summary>Where the tool prints. On a terminal, progress is one line of standard error that is redrawn and then wiped.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error, bool showsProgress) : IProgress<ProgressReport>
{
    private const int BarWidth = 20, LineWidth = 78;
    private static readonly TimeSpan RedrawInterval = TimeSpan.FromMilliseconds(100);
    private readonly Lock gate = new();
    private long? drawnAt;

    public TextWriter Output => output;

    public void Report(ProgressReport value)
    {
        if (!showsProgress)
            return;
        lock (gate)
        {
            if (drawnAt is { } last && Stopwatch.GetElapsedTime(last) < RedrawInterval)
                return;
            int percent = Math.Clamp((int)(100 * value.Fraction), 0, 100);
            string line = $"[{new string('#', percent * BarWidth / 100),-BarWidth}] {percent,3}% {value.Stage}";
            error.Write($"\r{line.PadRight(LineWidth)[..LineWidth]}");
            drawnAt = Stopwatch.GetTimestamp();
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
