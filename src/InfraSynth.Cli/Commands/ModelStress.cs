using System.CommandLine;
using System.Text.Json.Nodes;
using InfraSynth.Coupled;
using InfraSynth.IO;
using InfraSynth.Plots;
using InfraSynth.Resilience;

namespace InfraSynth.Cli;

/// <summary>infrasynth stress, on a coupled model.</summary>
internal sealed class ModelStress
{
    private const string StudyKey = "study";

    private readonly StudyFlags flags = new();

    // What this run planned. A merge plans nothing.
    private Exposure? exposure;

    public HazardFlags Hazard => flags.Hazard;

    public Option[] All => flags.All;

    /// <summary>Whether a sweep was planned here.</summary>
    public static bool Planned(JsonObject context) => context.ContainsKey(StudyKey);

    public void SumUp(CommandRun run, string tablePath, JsonObject context)
    {
        StudyFrame frame = DisasterRunTable.FrameOf(context[StudyKey]!);
        var summary = new DisasterSummary(frame, DisasterRunTable.Read(tablePath, frame)) { Origin = exposure is null ? null : (exposure, (long)context["seed"]!) };
        (run.Summary["hazard"], run.Summary["hours"]) = (frame.Hazard, frame.Hours);
        foreach (string key in (string[])["system", "seed", "settings", "model_notes"])
            run.Summary[key] = context[key]?.DeepClone();
        (run.Summary["runs"], run.Summary["unsolved"]) = (summary.Runs, summary.Unsolved);
        run.Summary["person_hours"] = new JsonObject(SectorSet.All(frame.Sectors, frame.KnowsCommunities)
            .Select(set => KeyValuePair.Create(set.Key(), (JsonNode?)StressCommand.ToJson(summary.PersonHoursWithout(set)))));
        run.Summary["leaks"] = StressCommand.ToJson(summary.Leaks);
        run.Summary["breaks"] = StressCommand.ToJson(summary.Breaks);
        run.Summary["repair_cost"] = StressCommand.ToJson(summary.Cost);

        run.Print($"{Prose.Count(summary.Runs, "event")} of {frame.Hazard}, with seed {context["seed"]}, for {Prose.Count(frame.Hours, "hour")} each.");
        run.PrintTable(DisasterSections.Headings, DisasterSections.Rows(summary));
        if (summary.Rules.Count > 0)
            SumUpRules(run, summary);
        foreach (string note in summary.Notes)
            run.Note(note);
        run.Write(() => WholeFile.WriteText(run.PathOf(DisasterTables.ExposureName), writer => writer.Write((string?)context["exposure"])));
        run.Write(() => CsvTables.Write(summary, run.Folder));
        if (!run.WantsReport)
            return;
        CoupledModel? model = exposure?.Model ?? StressCommand.ReadForMap(run, context, path => ModelFolder.Read(path));
        HtmlPage page = DisasterSections.Page(summary, model).Seed(exposure is null ? (long?)context["seed"] : null);
        run.SaveReport(() => new HtmlReport(page), "recovery", Chart.Of(summary));
    }

    public Sweep Plan(CommandRun run, string folder, int count, CampaignOptions options)
    {
        DisasterStudy study = flags.Read(run, folder);
        exposure = study.Exposure;
        CoupledModel model = exposure.Model;

        // A merge has no model, so the sweep's record carries all that its files need.
        var context = new JsonObject
        {
            ["system"] = model.ToString(),
            ["seed"] = options.Seed,
            ["settings"] = DamageFlags.Describe(study.Exposure.Settings, study.Crews),
            ["model_notes"] = new JsonArray([.. model.Notes.Select(note => (JsonNode)note)]),
            [StudyKey] = DisasterRunTable.ToJson(study.Frame(run.Cancellation)),
            ["exposure"] = DisasterTables.ExposureText(study.Exposure),
        };
        return new Sweep(count, DisasterRunTable.Header, Compute) { Context = context };

        IEnumerable<Action<CsvOutput>> Compute(Shard shard, int done) => study
            .Runs(shard.SizeIn(count) - done, place => shard.Index + (done + place) * shard.Count, options, run.Cancellation)
            .Select(each => (Action<CsvOutput>)(csv => DisasterRunTable.WriteRun(csv, each)));
    }

    private static void SumUpRules(CommandRun run, DisasterSummary summary)
    {
        run.Summary["rules"] = new JsonObject(summary.Rules.Select(rule => KeyValuePair.Create(rule.Rule, (JsonNode?)new JsonObject
        {
            ["person_hours"] = StressCommand.ToJson(rule.PersonHours),
            ["saved_by_search"] = StressCommand.ToJson(rule.Saved),
        })));
        run.PrintTable(RepairSections.StudyRuleHeadings, RepairSections.Rows(summary));
    }
}
