using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Reflection;
using System.Text.Json.Nodes;
using InfraSynth.IO;

namespace InfraSynth.Cli;

/// <summary>The work of a <see cref="SweepCommand"/>.</summary>
/// <param name="Items">The number of items in all the shards together.</param>
/// <param name="Header">The table's header. The first column is the item's number, from 0.</param>
/// <param name="Compute">
/// Given a shard and how many of its items are done, lazily computes the rest in order. Each result writes one item's
/// rows, which depend only on the flags, the input files and the item's number.
/// </param>
internal sealed record Sweep(int Items, string Header, Func<Shard, int, IEnumerable<Action<CsvOutput>>> Compute)
{
    /// <summary>What summing up needs besides the table. A merge has this, but neither the flags nor the input files.</summary>
    public JsonObject Context { get; init; } = [];
}

/// <summary>A command that fills a table from many independent items. It gains --shard, resuming after a kill, and merging.</summary>
internal abstract class SweepCommand : ToolCommand
{
    private readonly Option<Shard?> shard = Flags.Parsed("--shard", "I/K", "Do only part I of K, counting from 0. 'infrasynth merge' joins the parts.",
        $"a part and the number of parts, such as 0/4, with I from 0 to K - 1 and K up to {Shard.MostCount}", ParseShard);

    protected SweepCommand(string name, string description, string tableName)
        : base(name, description)
    {
        TableName = tableName;
        Takes(shard);
    }

    public string TableName { get; }

    /// <summary>The command's flags that only ask for more files, and so may differ between shards.</summary>
    protected virtual IEnumerable<Option> OutputFlags => [];

    public sealed override void Run(CommandRun run)
    {
        Sweep sweep = Plan(run);
        var record = new SweepRecord(Name, sweep.Items, run.Get(shard) ?? Shard.Whole, Job(run), sweep.Context);
        string folder = run.Get(Out)!;
        SweepJournal.RequireOwnFolder(folder, record);
        using (var journal = new SweepJournal(folder, record))
        {
            run.Summary["resumed_items"] = journal.Count;
            if (journal.Count > 0)
                run.Print($"Went on from an earlier run, which had finished {journal.Count}.");
            run.Timed(() => Fill(run, journal, sweep, record.Shard));
            journal.WriteTable(run.PathOf(TableName), sweep.Header);
            run.OnStop = "Stopped with every row computed. Run the same command to write the files.";
            if (journal.Count > 0)
                run.OnCommit = () => File.Delete(journal.Path);
        }

        Finish(run, record);

        // A shard that started at the same moment may have taken the folder since.
        SweepJournal.RequireOwnFolder(folder, record);
    }

    /// <summary>Records and sums up the table, once it is among the run's files.</summary>
    public void Finish(CommandRun run, SweepRecord record)
    {
        record.WriteBeside(run.PathOf(TableName));
        (run.Summary["shard"], run.Summary["items"]) = (record.Shard.ToString(), record.Shard.SizeIn(record.Items));
        if (record.Shard != Shard.Whole)
            run.Print($"Shard {record.Shard} has {record.Shard.SizeIn(record.Items)} of the {record.Items}. Join the shards with 'infrasynth merge'.");
        if (record.Shard.SizeIn(record.Items) > 0)
            SumUp(run, run.PathOf(TableName), record.Context);
    }

    /// <summary>Reads the flags and every input file, and describes the work.</summary>
    protected abstract Sweep Plan(CommandRun run);

    /// <summary>Writes the summary, the report and any further files from a table with at least one item. It may not read this command's flags.</summary>
    protected abstract void SumUp(CommandRun run, string tablePath, JsonObject context);

    private static Shard? ParseShard(string text) => text.Split('/') is [var first, var second]
        && int.TryParse(first, CultureInfo.InvariantCulture, out int index) && int.TryParse(second, CultureInfo.InvariantCulture, out int count)
        && new Shard(index, count) is { IsValid: true } parsed ? parsed : null;

    private static int Fill(CommandRun run, SweepJournal journal, Sweep sweep, Shard part)
    {
        int size = part.SizeIn(sweep.Items);
        try
        {
            foreach (Action<CsvOutput> rows in sweep.Compute(part, journal.Count))
            {
                journal.Add(rows);
                run.Progress.Report(new ProgressReport($"{journal.Count} of {size}", (double)journal.Count / size));
                run.Cancellation.ThrowIfCancellationRequested();
            }
        }
        finally
        {
            if (journal.Count > 0)
                run.OnStop = $"Stopped after {journal.Count} of {size}. Run the same command to go on from there.";
        }

        return journal.Count == size ? size : throw new InvalidOperationException($"Shard {part} gave {journal.Count} items, not {size}.");
    }

    // Files count by what they hold, since each machine may keep them in a different place.
    private Dictionary<string, string> Job(CommandRun run)
    {
        string[] neutral = [Out.Name, Report.Name, NoScripts.Name, .. OutputFlags.Select(flag => flag.Name), shard.Name, Flags.ThreadsName];
        var job = run.GivenFlags.Where(flag => !neutral.Contains(flag.Option.Name)).ToDictionary(flag => flag.Option.Name, ValueOf);
        job["input files"] = run.Inputs.Digest;
        job["InfraSynth version"] = typeof(SweepCommand).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;
        return job;

        static string ValueOf(OptionResult flag) => flag.Tokens.Count == 0 || Flags.IsPath(flag.Option) ? "given" : string.Join(' ', flag.Tokens.Select(token => token.Value));
    }
}
