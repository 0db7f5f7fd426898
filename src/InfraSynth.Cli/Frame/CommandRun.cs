using System.CommandLine;
using System.Diagnostics;
using System.Text.Json.Nodes;
using InfraSynth.IO;

namespace InfraSynth.Cli;

/// <summary>One run of a command: its flags, its summary and its files, which appear only if the run ends well.</summary>
internal sealed class CommandRun
{
    private readonly ParseResult flags;
    private readonly Terminal terminal;
    private readonly OutputFolder folder;
    private readonly List<string> lines = [];
    private double seconds;
    private string? failure;

    private CommandRun(ToolCommand command, ParseResult flags, Terminal terminal, OutputFolder folder, CancellationToken cancellation)
    {
        (this.flags, this.terminal, this.folder, Cancellation) = (flags, terminal, folder, cancellation);
        Summary = SummaryFile.Start(command.Name);
        WantsReport = flags.GetValue(command.Report);
    }

    public CancellationToken Cancellation { get; }

    public IProgress<ProgressReport> Progress => terminal;

    /// <summary>What goes in summary.json.</summary>
    public JsonObject Summary { get; }

    public bool WantsReport { get; }

    /// <summary>Where to write report.html.</summary>
    public string ReportPath => PathOf("report.html");

    /// <summary>The folder to write files in. It becomes the output folder when the run ends well.</summary>
    public string Folder => folder.DraftPath;

    public static ExitCode Execute(ToolCommand command, ParseResult flags, Terminal terminal, CancellationToken cancellation)
    {
        string path = flags.GetRequiredValue(command.Out);
        using var folder = new OutputFolder(path);
        var run = new CommandRun(command, flags, terminal, folder, cancellation);
        command.Run(run);
        run.Summary["seconds"] = run.seconds;
        SummaryFile.Write(run.Summary, folder);
        run.lines.Add($"Wrote {string.Join(", ", folder.Names)} to {path}");
        cancellation.ThrowIfCancellationRequested();
        folder.Commit(SummaryFile.EarlierFiles(path, command.Name));
        run.lines.ForEach(terminal.Print);
        if (run.failure is null)
            return ExitCode.Done;
        terminal.PrintError(run.failure);
        return ExitCode.NoSolution;
    }

    public T? Get<T>(Option<T> flag) => flags.GetValue(flag);

    public T Get<T>(Argument<T> argument) => flags.GetRequiredValue(argument);

    /// <summary>Where to write the output file of this name.</summary>
    public string PathOf(string name) => folder.PathOf(name);

    /// <summary>Runs a computation, and adds its time to the summary's seconds.</summary>
    public T Timed<T>(Func<T> compute)
    {
        long start = Stopwatch.GetTimestamp();
        T result = compute();
        seconds += Stopwatch.GetElapsedTime(start).TotalSeconds;
        return result;
    }

    /// <summary>Adds a line to what is printed once the files are in place.</summary>
    public void Print(string line) => lines.Add(line);

    /// <summary>Ends the run with exit code 3. The summary and any files written are still kept.</summary>
    public void NoSolution(string message) => Summary["message"] = failure = message;
}
