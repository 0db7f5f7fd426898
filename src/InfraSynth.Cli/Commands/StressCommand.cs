using System.CommandLine;
using System.Text.Json.Nodes;
using InfraSynth.IO;
using InfraSynth.Networks;
using InfraSynth.Plots;
using InfraSynth.Resilience;

namespace InfraSynth.Cli;

/// <summary>infrasynth stress.</summary>
internal sealed class StressCommand : SweepCommand
{
    private const double DefaultChance = 0.05;
    private const string RandomName = "--random", CircleName = "--circle", EarthquakeName = "--earthquake", HazardFlagKey = "hazard_flag", HazardValuesKey = "hazard_values";

    private readonly ModelStress onModel = new();
    private readonly Argument<string> folder = Flags.Input("DIR", "A model folder, or a layout: a folder that generate wrote, or its system.json.");
    private readonly Option<int?> runs = Flags.Integer("--runs", "How many events to draw.", least: 1, most: Campaign.MostRuns);
    private readonly Option<long?> seed = Flags.Seed("The seed of the damage. The default is 0.");
    private readonly Option<double[]?> random = Flags.Numbers(RandomName, "NODE,LINK", "On a layout, the chances that each node and each link fails. The default is 0.05,0.05.");
    private readonly Option<double[]?> circle = Flags.Numbers(CircleName, "LON,LAT,RADIUS_M,CHANCE", "On a layout, damage what lies in a circle instead.");
    private readonly Option<ServiceModel?> model = LayoutFlags.Model();
    private readonly Option<bool> listDamage = Flags.Switch("--list-damage", "On a layout, also write damage.csv, with the id of everything that fails in each run.");
    private readonly Option<int?> threads = Flags.Threads();

    // The layout that this run planned on. A merge plans nothing.
    private InfrastructureSystem? planned;

    public StressCommand()
        : base("stress", "Damages a coupled model or a layout many times, and finds what it still serves.", StressTables.RunsName)
    {
        runs.Required = true;
        Takes([folder, runs, seed, threads, random, circle, model, listDamage, .. onModel.All]);
    }

    protected override IEnumerable<Option> OutputFlags => [listDamage];

    public static JsonObject ToJson(Estimate estimate) => new() { ["mean"] = estimate.Mean, ["low"] = estimate.Low, ["high"] = estimate.High };

    /// <summary>The model or the layout that a merge was given for its map. Null, with a note, if it was given none.</summary>
    public static T? ReadForMap<T>(CommandRun run, JsonObject context, Func<string, T> read)
        where T : class
    {
        if (run.MapFolder is not { } path)
        {
            run.Note("The report has no map. For one, give --map and the folder that stress was run on.");
            return null;
        }

        T system = read(path);
        Require.That($"{system}" == (string?)context["system"], $"{path} is not what stress was run on, which is: {context["system"]}. Give that folder to --map.");
        return system;
    }

    protected override Sweep Plan(CommandRun run)
    {
        int count = run.Get(runs)!.Value;
        var options = new CampaignOptions { Seed = run.Get(seed) ?? 0, MaxThreads = run.Get(threads) };
        bool isModel = ModelFolder.IsAt(run.Get(folder));
        Option[] misplaced = isModel ? [random, circle, model, listDamage] : [.. onModel.All.Where(flag => flag != onModel.Hazard.Earthquake)];
        string? stray = run.GivenFlags.Select(flag => flag.Option).Intersect(misplaced).FirstOrDefault()?.Name;
        Require.That(stray is null || !isModel, $"{stray} is for a layout, and {run.Get(folder)} is a coupled model. Give --earthquake, --shakemap, --flood or --wind.");
        Require.That(stray is null, $"{stray} is for a coupled model, and {run.Get(folder)} is not one. Give the folder of 'infrasynth couple', or the folder model of 'infrasynth generate --engineered'.");
        if (isModel)
            return onModel.Plan(run, run.Get(folder), count, options);

        (string hazardFlag, double[] values) = ReadHazard(run);
        (Hazard hazard, string hazardName, IReadOnlyList<string> warnings) = HazardOf(hazardFlag, values);
        ServiceModel judge = run.Get(model) ?? ServiceModel.Flow;
        InfrastructureSystem system = planned = SystemFile.Read(run.Get(folder));
        Campaign campaign = LayoutFlags.CampaignOf(system, judge);

        // A hazard that does not fit the system is refused before any file is made.
        _ = hazard.Against(system);
        var context = new JsonObject
        {
            ["model"] = Words.Of(judge),
            ["hazard"] = hazardName,
            [HazardFlagKey] = hazardFlag,
            [HazardValuesKey] = new JsonArray([.. values.Select(value => (JsonNode)value)]),
            ["system"] = system.ToString(),
            ["seed"] = options.Seed,
            ["warnings"] = new JsonArray([.. warnings.Select(warning => (JsonNode)warning)]),
        };
        return new Sweep(count, StressTables.RunsHeader, Compute) { Context = context };

        IEnumerable<Action<CsvOutput>> Compute(Shard shard, int done) => campaign
            .Runs(hazard, shard.SizeIn(count) - done, place => shard.Index + (done + place) * shard.Count, options, run.Cancellation)
            .Select(each => (Action<CsvOutput>)(csv => StressTables.WriteRun(csv, each)));
    }

    protected override void SumUp(CommandRun run, string tablePath, JsonObject context)
    {
        if (ModelStress.Planned(context))
        {
            onModel.SumUp(run, tablePath, context);
            return;
        }

        NameTheStudy(run, context);
        var summary = new StressSummary(StressTables.ReadService(tablePath))
        {
            Seed = (long?)context["seed"],
            IsTopological = $"{context["model"]}" == "cascade",
            Outages = Outages(run, tablePath, context),
        };
        if (planned is not null && run.Get(listDamage))
            run.Write(() => ListDamage(run, tablePath, HazardOf(context).Against(planned)));
        (run.Summary["model"], run.Summary["runs"], run.Summary["unsolved"]) = (context["model"]?.ToString(), summary.Runs, summary.Unsolved);
        if (summary.Unsolved == summary.Runs)
        {
            run.NoSolution($"{summary}.");
            return;
        }

        run.Summary["service"] = new JsonObject(summary.Sectors.Select(sector => (Sector?)sector).Prepend(null).Select(sector => KeyValuePair.Create(
            sector?.Name() ?? "overall", (JsonNode?)ToJson(summary.Service(sector)))));
        run.PrintTable(ResilienceSections.StressHeadings(summary), ResilienceSections.Rows(summary));
        if (summary.Unsolved > 0)
            run.Note($"The solver found no flow in {Prose.Count(summary.Unsolved, "run")}. Their rows have no service.");
        if (run.WantsReport)
            run.SaveReport(() => new HtmlReport(ResilienceSections.Page(summary, withMap: true).Input("Hazard", context["hazard"])), "losses", Chart.Of(summary));
    }

    private static void NameTheStudy(CommandRun run, JsonObject context)
    {
        foreach (string key in (string[])["hazard", "system", "seed"])
            run.Summary[key] = context[key]?.DeepClone();
        if (context["hazard"] is { } hazard)
            run.Print($"The hazard is {hazard}, with seed {context["seed"]}. The system is {context["system"]}.");
        foreach (JsonNode? warning in context["warnings"]?.AsArray() ?? [])
            run.Note($"{warning}");
        run.Note(LayoutFlags.Level);
    }

    private static void ListDamage(CommandRun run, string tablePath, Func<long, DamagedSystem> strike) =>
        LayoutDamageTable.WriteRuns(StressTables.ReadSeeds(tablePath).Select(each => (each.Run, strike(each.Seed))), run.Tables);

    private static Hazard HazardOf(JsonObject context) => HazardOf((string?)context[HazardFlagKey], [.. context[HazardValuesKey]!.AsArray().Select(value => (double)value!)]).Hazard;

    private static (Hazard Hazard, string Name, IReadOnlyList<string> Warnings) HazardOf(string? flag, double[] values) => (flag, values) switch
    {
        (RandomName, [var node, var link]) => (Hazard.Random(node, link), $"random failure, with a chance of {node} for each node and {link} for each link", []),
        (EarthquakeName, [var x, var y, var magnitude]) when new Earthquake(x, y, magnitude) is var quake =>
            (Hazard.Of(quake), $"a magnitude {magnitude} earthquake at {x}, {y}, with illustrative fragilities", quake.Warnings),
        (CircleName, [var x, var y, var radiusM, var chance]) => (Hazard.Circle(x, y, radiusM, chance), $"failure with a chance of {chance} within {radiusM} m of {x}, {y}", []),
        _ => throw Require.Bad($"The sweep's record names no hazard that this InfraSynth knows. Use the version that wrote it."),
    };

    /// <summary>Finds where the runs struck, for the report's map. Null if there is no report, or no layout to draw.</summary>
    private Lazy<OutageTally>? Outages(CommandRun run, string tablePath, JsonObject context)
    {
        if (!run.WantsReport || !context.ContainsKey(HazardValuesKey) || (planned ?? ReadForMap(run, context, path => SystemFile.Read(path))) is not { } system)
            return null;
        Campaign campaign = LayoutFlags.CampaignOf(system, Words.Parse<ServiceModel>($"{context["model"]}"));
        var work = Workload.Of(planned is null ? null : run.Get(threads), run.Progress, run.Cancellation);
        return new(() => new OutageTally(campaign, HazardOf(context), StressTables.ReadSeeds(tablePath).Select(each => each.Seed), work));
    }

    private (string Flag, double[] Values) ReadHazard(CommandRun run)
    {
        Option<double[]?>[] given = [.. new[] { random, onModel.Hazard.Earthquake, circle }.Where(flag => run.Get(flag) is [_, ..])];
        Require.That(given.Length <= 1, $"There is more than one hazard. Give one of --random, --earthquake and --circle.");
        return given is [var flag] ? (flag.Name, run.Get(flag)!) : (RandomName, [DefaultChance, DefaultChance]);
    }
}
