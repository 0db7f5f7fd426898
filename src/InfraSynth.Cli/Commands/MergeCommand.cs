using System.CommandLine;
using InfraSynth.IO;

namespace InfraSynth.Cli;

/// <summary>infrasynth merge.</summary>
internal sealed class MergeCommand : ToolCommand
{
    private readonly Argument<string[]> folders = new("DIR") { Description = "The shards' output folders, or a folder that holds them.", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string?> map = Flags.Text("--map", "DIR", "With --report, the model or the layout that stress was run on, for the map.");

    public MergeCommand()
        : base("merge", "Joins the shards of a sweep into the files of a single run, and checks that none is missing.") => Takes(folders, map);

    public override void Run(CommandRun run)
    {
        var shards = new ShardSet(run.Get(folders), run.Get(Out)!);
        SweepCommand command = Parents.OfType<Command>().Single().Subcommands.OfType<SweepCommand>().FirstOrDefault(sweep => sweep.Name == shards.Whole.Command)
            ?? throw Require.Bad($"The shards come from '{InputFile.Excerpt(shards.Whole.Command)}', which this InfraSynth cannot merge. Use the version that wrote them.");
        run.Write(() => shards.Merge(run.PathOf(command.TableName), run.Cancellation));
        (run.Summary["merged_command"], run.Summary["merged_shards"]) = (command.Name, shards.Count);
        run.Print($"Merged {Prose.Count(shards.Count, "shard")} of {command.Name}.");
        run.MapFolder = run.WantsReport && command is StressCommand ? run.Get(map) : null;
        command.Finish(run, shards.Whole);
    }
}
