using System.CommandLine;
using InfraSynth.Tests;

namespace InfraSynth.Cli.Tests;

public sealed class ToolTests : IDisposable
{
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Fact]
    public void A_run_writes_its_files_and_a_versioned_summary()
    {
        using var german = new CultureScope("de-DE");
        ToolRun run = Run(WriteTable, "--size", "1.5").Succeeded();

        Assert.Equal(["summary.json", "table.csv"], temp.Names("out"));
        Assert.Equal(1, (int)run.Summary["format_version"]);
        Assert.Equal(1.5, (double)run.Summary["size"]);
        Assert.Equal("", run.Error);
    }

    [Theory]
    [InlineData("--size", "1,5", "--size is '1,5'")]
    [InlineData("--size", "NaN", "--size is 'NaN'")]
    [InlineData("--sise", "1", "'--sise'")]
    public void A_bad_flag_is_refused(string flag, string value, string message) => Run(WriteTable, flag, value).WasRefused(message, "--help");

    [Fact]
    public void Bad_input_found_late_leaves_nothing_behind()
    {
        Run(run =>
        {
            WriteTable(run);
            throw new InvalidInputException("Row 3 is wrong.");
        }).WasRefused("Row 3 is wrong.");

        Assert.Empty(temp.Names());
    }

    [Fact]
    public void A_rerun_without_a_solution_drops_the_earlier_results_and_keeps_other_files()
    {
        temp.Write("out/notes.txt", "mine");
        Run(WriteTable).Succeeded();

        ToolRun run = Run(run => run.NoSolution("Node W3 has no supply."));

        Assert.Equal(3, run.ExitCode);
        Assert.Contains("W3", run.Error);
        Assert.Equal(["notes.txt", "summary.json"], temp.Names("out"));
    }

    [Fact]
    public void An_interrupted_run_keeps_the_old_files()
    {
        temp.Write("out/table.csv", "old");

        ToolRun run = Run(WriteTable, [], onTerminal: false, new CancellationToken(canceled: true));

        Assert.Equal(130, run.ExitCode);
        Assert.Equal(["table.csv"], temp.Names("out"));
        Assert.Equal("old", run.Text("table.csv"));
    }

    [Fact]
    public void Progress_shows_on_a_terminal_and_is_wiped()
    {
        ToolRun run = Run(WriteTable, [], onTerminal: true, CancellationToken.None);

        Assert.Contains("50% Siting", run.Error);
        Assert.EndsWith("   \r", run.Error);
    }

    [Fact]
    public void A_number_that_json_cannot_hold_becomes_null() =>
        Assert.Null(Run(run => run.Summary["bound"] = double.NegativeInfinity).Succeeded().Summary["bound"]);

    [Fact]
    public void Help_and_version_need_no_other_flag()
    {
        Assert.Contains("infrasynth [", ToolRun.Of().Succeeded().Output);
        Assert.Contains("--size", Run(WriteTable, "--help").Succeeded().Output);
        Assert.NotEmpty(ToolRun.Of("--version").Succeeded().Output);
        ToolRun.Of("genrate").WasRefused("'genrate'");
    }

    private static void WriteTable(CommandRun run)
    {
        run.Progress.Report(new ProgressReport("Siting", 0.5));
        File.WriteAllText(run.PathOf("table.csv"), "new");
    }

    private ToolRun Run(Action<CommandRun> action, params string[] flags) => Run(action, flags, onTerminal: false, CancellationToken.None);

    private ToolRun Run(Action<CommandRun> action, string[] flags, bool onTerminal, CancellationToken cancellation)
    {
        string[] args = ["try", .. flags, "--out", temp["out"]];
        return ToolRun.Capture(args, (output, error) => Tool.Run([new TryCommand(action)], args, new Terminal(output, error, onTerminal), cancellation));
    }

    private sealed class TryCommand : ToolCommand
    {
        private readonly Option<double?> size = Flags.Number("--size", "X", "A size.");
        private readonly Action<CommandRun> action;

        public TryCommand(Action<CommandRun> action)
            : base("try", "Runs a test's action.")
        {
            this.action = action;
            Takes(size);
        }

        public override void Run(CommandRun run)
        {
            run.Summary["size"] = run.Get(size);
            action(run);
        }
    }
}
