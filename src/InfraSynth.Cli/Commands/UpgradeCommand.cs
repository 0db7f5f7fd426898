using System.CommandLine;
using System.Text.Json.Nodes;
using InfraSynth.Coupled;
using InfraSynth.IO;
using InfraSynth.Plots;
using InfraSynth.Resilience;

namespace InfraSynth.Cli;

/// <summary>infrasynth upgrade.</summary>
internal sealed class UpgradeCommand : ToolCommand
{
    private const int DefaultRuns = 100;

    private readonly StudyFlags studyFlags = new();
    private readonly Argument<string> folder = Flags.Input("MODEL_DIR", "A folder that couple wrote, or the folder model that generate --engineered wrote.");
    private readonly Option<string?> table = Flags.Text("--options", "FILE", "A table of upgrades: kind (anchor, standby, storage or replace), asset and cost, with hours or volume_m3.");
    private readonly Option<double?> budget = Flags.Number("--budget", "X", "What may be spent, in the unit of the costs.");
    private readonly Option<int?> runs = Flags.Integer("--runs", $"How many events each set of options is tried on. The default is {DefaultRuns}.", least: 2);
    private readonly Option<long?> seed = Flags.Seed("The seed of the damage. The default is 0.");
    private readonly Option<int?> threads = Flags.Threads();

    public UpgradeCommand()
        : base("upgrade", "Ranks upgrades by the person-hours that they save in a disaster, and chooses a set within a budget.")
    {
        (table.Required, budget.Required) = (true, true);
        Takes([folder, table, budget, runs, seed, threads, .. studyFlags.All]);
    }

    public override void Run(CommandRun run)
    {
        DisasterStudy study = studyFlags.Read(run, run.Get(folder));
        IReadOnlyList<Upgrade> upgrades = UpgradeTable.Read(run.Get(table)!, study.Exposure.Model, run.Note);
        var options = new CampaignOptions { Seed = run.Get(seed) ?? 0, MaxThreads = run.Get(threads), Progress = run.Progress };

        UpgradeChoice choice = run.Timed(() => study.Choose(upgrades, run.Get(budget)!.Value, run.Get(runs) ?? DefaultRuns, options, run.Cancellation));

        StudyFrame frame = study.Frame(run.Cancellation);
        (run.Summary["hazard"], run.Summary["hours"], run.Summary["seed"]) = (frame.Hazard, frame.Hours, options.Seed);
        run.Summary["settings"] = DamageFlags.Describe(study.Exposure.Settings, study.Crews);
        Summarise(choice, run);
        run.Write(() => CsvTables.Write(choice, run.Folder));
        run.Write(() => ModelFolder.WriteInto(choice.Model, run.PathOf("model")));
        if (run.WantsReport)
            run.SaveReport(() => HtmlReport.Of(choice), "savings", Chart.Of(choice));
    }

    private static void Summarise(UpgradeChoice choice, CommandRun run)
    {
        Saving saving = choice.Chosen.Saving;
        (run.Summary["runs"], run.Summary["unsolved"]) = (saving.Runs, saving.Unsolved);
        (run.Summary["budget"], run.Summary["cost"]) = (choice.Budget, choice.Chosen.Cost);
        run.Summary["chosen"] = new JsonArray([.. choice.Chosen.Upgrades.Select(upgrade => (JsonNode)upgrade.Name)]);
        (run.Summary["sets_tried"], run.Summary["tried_every_set"]) = (choice.Tried.Count, choice.TriedEverySet);
        run.Summary["person_hours_before"] = StressCommand.ToJson(saving.Before);
        run.Summary["person_hours_saved"] = StressCommand.ToJson(saving.PersonHours);
        run.Summary["person_hours_saved_on_new_events"] = StressCommand.ToJson(choice.SavingOnNewEvents.PersonHours);
        run.PrintTable(UpgradeSections.Headings, UpgradeSections.Rows(choice));
        run.Print($"{choice}.");
        run.Print(UpgradeSections.WhichEvents(choice));
        foreach (string note in choice.Notes)
            run.Note(note);
    }
}
