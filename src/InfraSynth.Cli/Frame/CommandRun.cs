using System.CommandLine;
using System.CommandLine.Parsing;
using System.Diagnostics;
using System.Text.Json.Nodes;
using InfraSynth.IO;
using InfraSynth.Optimization;
using InfraSynth.Plots;

namespace InfraSynth.Cli;

/// <summary>One run of a command: its flags, its summary and its files, which appear only if the run ends well.</summary>
internal sealed class CommandRun
{
    private readonly ToolCommand command;
    private readonly ParseResult flags;
    private readonly Terminal terminal;
    private readonly OutputFolder folder;
    private readonly List<string> lines = [];
    private readonly HashSet<Option> flagsRead = [];
    private readonly HashSet<string> notes = [];
    private double seconds;
    private string? failure;

    private CommandRun(ToolCommand command, ParseResult flags, Terminal terminal, OutputFolder folder, CancellationToken cancellation)
    {
        (this.command, this.flags, this.terminal, this.folder, Cancellation) = (command, flags, terminal, folder, cancellation);
        Summary = SummaryFile.Start(command.Name);
        WantsReport = Get(command.Report);
        flagsRead.Add(command.Out);
    }

    public CancellationToken Cancellation { get; }

    public IProgress<ProgressReport> Progress => terminal;

    /// <summary>What goes in summary.json.</summary>
    public JsonObject Summary { get; }

    public bool WantsReport { get; }

    /// <summary>The model or the layout that a merge was given for its map, or null.</summary>
    public string? MapFolder { get; set; }

    /// <summary>The folder to write files in. It becomes the output folder when the run ends well.</summary>
    public string Folder => folder.DraftPath;

    /// <summary>Takes tables, each under its own name.</summary>
    public TableSink Tables => folder;

    public required InputLog Inputs { get; init; }

    /// <summary>The flags that the user typed.</summary>
    public IEnumerable<OptionResult> GivenFlags => flags.CommandResult.Children.OfType<OptionResult>().Where(flag => !flag.Implicit);

    /// <summary>What to say if the run is interrupted now.</summary>
    public string OnStop { get; set; } = "Stopped. Nothing was written.";

    /// <summary>What to do once the files are in place.</summary>
    public Action? OnCommit { get; set; }

    public static ExitCode Execute(ToolCommand command, ParseResult flags, Terminal terminal, CancellationToken cancellation)
    {
        string path = flags.GetRequiredValue(command.Out);
        using var folder = new OutputFolder(path);
        using var inputs = new InputLog(withDigest: command is SweepCommand);
        var run = new CommandRun(command, flags, terminal, folder, cancellation) { Inputs = inputs };
        inputs.OnNote = run.Note;
        using IDisposable encoding = InputLog.UseEncoding(run.Get(command.Encoding));
        try
        {
            command.Run(run);
            cancellation.ThrowIfCancellationRequested();
        }
        catch (Exception thrown) when (cancellation.IsCancellationRequested && thrown.GetBaseException() is OperationCanceledException)
        {
            terminal.PrintError(run.OnStop);
            return ExitCode.Interrupted;
        }

        run.NoteIdleFlags();
        run.Commit(command.Name, path);
        run.lines.ForEach(terminal.Print);
        if (run.failure is null)
            return ExitCode.Done;
        terminal.PrintError(run.failure);
        return ExitCode.NoSolution;
    }

    public T? Get<T>(Option<T> flag)
    {
        lock (flagsRead)
            flagsRead.Add(flag);
        return flags.GetValue(flag);
    }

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

    /// <summary>Runs one step of writing, unless the run was interrupted.</summary>
    public void Write(Action write)
    {
        Cancellation.ThrowIfCancellationRequested();
        Progress.Report(new ProgressReport("Writing", 1));
        write();
    }

    /// <summary>Writes report.html, which ends with this run's command, input files and notes.</summary>
    public void SaveReport(Func<HtmlReport> report) => Write(() =>
    {
        HtmlReport page = report().With([("Seed", Summary["seed"]?.ToString()), .. Provenance.Of(flags, command.Out, Inputs)], [.. notes]);
        (Get(command.NoScripts) ? page : page.Interactive()).Save(PathOf("report.html"));
    });

    /// <summary>Writes report.html, and its main figure as PNG and SVG.</summary>
    public void SaveReport(Func<HtmlReport> report, string figureName, Figure figure)
    {
        SaveReport(report);
        Write(() => figure.Save(PathOf($"{figureName}.png")));
        Write(() => figure.Save(PathOf($"{figureName}.svg")));
    }

    /// <summary>Adds a line to what is printed once the files are in place.</summary>
    public void Print(string line) => lines.Add(line);

    /// <summary>Prints a table, with text on the left of its column and numbers on the right.</summary>
    public void PrintTable(string[] headings, IEnumerable<object?[]> rows)
    {
        object?[][] cells = [headings, .. rows];
        string[][] texts = [.. cells.Select(row => row.Select(cell => cell is double number ? HtmlPage.Format(number) : $"{cell}").ToArray())];
        int[] widths = [.. headings.Select((_, column) => texts.Max(row => row[column].Length))];
        bool[] numeric = [.. headings.Select((_, column) => cells.Any(row => row[column] is double))];
        lines.AddRange(texts.Select(row => string.Join("  ", row.Select((text, column) => numeric[column] ? text.PadLeft(widths[column]) : text.PadRight(widths[column]))).TrimEnd()));
    }

    /// <summary>Prints something that the user should know about the result, and keeps it in the summary.</summary>
    public void Note(string note)
    {
        // A file that is read twice tells of itself once.
        if (!notes.Add(note))
            return;
        (Summary["notes"] ??= new JsonArray()).AsArray().Add((JsonNode)note);
        Print($"Note: {note}");
    }

    /// <summary>Puts a solve's outcome in the summary, and says whether it has a solution. If not, the run ends with exit code 3.</summary>
    public bool Record<T>(SolveResult<T> result)
        where T : class
    {
        Summary["status"] = Words.Of(result.Status);
        Summary["termination"] = Words.Of(result.Termination);
        Summary["message"] = result.Message;
        if (result.HasSolution)
            return true;
        Summary["causes"] = new JsonArray([.. result.Causes.Select(cause => JsonValue.Create(cause))]);
        NoSolution(result.Message);
        return false;
    }

    /// <summary>Ends the run with exit code 3. The summary and any files written are still kept.</summary>
    public void NoSolution(string message) => Summary["message"] = failure = message;

    /// <summary>Whether a table of the same name starts with other columns, as the nodes.csv of a system and of its hydraulics do.</summary>
    private static bool IsOtherTable(string existing, string draft) => existing.EndsWith(".csv", StringComparison.Ordinal) && File.Exists(existing)
        && File.ReadLines(existing).FirstOrDefault()?.Split(',') is [var first, var second, ..]
        && File.ReadLines(draft).FirstOrDefault()?.Split(',') is [var newFirst, var newSecond, ..]
        && (first, second) != (newFirst, newSecond);

    private void NoteIdleFlags()
    {
        // A run that found no solution stopped before it needed some flags.
        foreach (OptionResult flag in failure is null ? GivenFlags : [])
        {
            if (IdleFlags.NoteOn(flag.Option.Name, flagsRead.Contains(flag.Option), Inputs) is { } note)
                Note(note);
        }
    }

    private void Commit(string command, string path)
    {
        // A sweep reads its own earlier record, to see whose folder this is.
        string? input = folder.Names.FirstOrDefault(name => name != SweepRecord.Name && Inputs.Contains(Path.Combine(path, name)));
        Require.That(input is null, $"{Path.Combine(path, input ?? "")} is an input, and the output would replace it. Choose another output folder.");
        string[] earlier = SummaryFile.EarlierFiles(path, command);
        string? foreign = folder.Names.Except(earlier).FirstOrDefault(name => IsOtherTable(Path.Combine(path, name), folder.PathOf(name)));
        Require.That(foreign is null, $"{Path.Combine(path, foreign ?? "")} is another kind of table, and the output would replace it. Choose another output folder.");
        Summary["seconds"] = seconds;
        SummaryFile.Write(Summary, folder);
        lines.Add($"Wrote {string.Join(", ", folder.Names)} to {path}");
        folder.Commit(earlier.Where(name => !Inputs.Contains(Path.Combine(path, name))));
        OnCommit?.Invoke();
    }
}
