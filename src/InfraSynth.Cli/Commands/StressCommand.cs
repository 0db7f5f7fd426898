using System.CommandLine;
using System.Text.Json.Nodes;
using InfraSynth.Flow;
using InfraSynth.IO;
using InfraSynth.Networks;
using InfraSynth.Plots;
using InfraSynth.Resilience;

namespace InfraSynth.Cli;

/// <summary>infrasynth stress.</summary>
internal sealed class StressCommand : SweepCommand
{
    private const double DefaultChance = 0.05;
    private const string LayoutLevel = "This is the layout level. It assumes no storage or standby, a pump on every pipe and only gas-fired plants, and looks at one moment. "
        + "For who loses service and for how long, use the engineering level: stress the folder model of 'infrasynth generate --engineered', or that of 'infrasynth couple'.";

    private readonly ModelStress onModel = new();
    private readonly Argument<string> folder = Flags.Input("DIR", "A model folder, or a layout: a folder that generate wrote, or its system.json.");
    private readonly Option<int?> runs = Flags.Integer("--runs", "How many events to draw.", least: 1, most: Campaign.MostRuns);
    private readonly Option<long?> seed = Flags.Seed("The seed of the damage. The default is 0.");
    private readonly Option<double[]?> random = Flags.Numbers("--random", "NODE,LINK", "On a layout, the chances that each node and each link fails. The default is 0.05,0.05.");
    private readonly Option<double[]?> circle = Flags.Numbers("--circle", "LON,LAT,RADIUS_M,CHANCE", "On a layout, damage what lies in a circle instead.");
    private readonly Option<ServiceModel?> model = Flags.Choice<ServiceModel>("--model", "How a layout's service is judged. The default is flow, at the peak hour.");
    private readonly Option<int?> threads = Flags.Threads();

    public StressCommand()
        : base("stress", "Damages a coupled model or a layout many times, and finds what it still serves.", StressTables.RunsName)
    {
        runs.Required = true;
        Takes([folder, runs, seed, threads, random, circle, model, .. onModel.All]);
    }

    private enum ServiceModel
    {
        Flow,
        Cascade,
    }

    public static JsonObject ToJson(Estimate estimate) => new() { ["mean"] = estimate.Mean, ["low"] = estimate.Low, ["high"] = estimate.High };

    protected override Sweep Plan(CommandRun run)
    {
        int count = run.Get(runs)!.Value;
        var options = new CampaignOptions { Seed = run.Get(seed) ?? 0, MaxThreads = run.Get(threads) };
        bool isModel = ModelFolder.IsAt(run.Get(folder));
        Option[] misplaced = isModel ? [random, circle, model] : [.. onModel.All.Where(flag => flag != onModel.Hazard.Earthquake)];
        string? stray = run.GivenFlags.Select(flag => flag.Option).Intersect(misplaced).FirstOrDefault()?.Name;
        Require.That(stray is null || !isModel, $"{stray} is for a layout, and {run.Get(folder)} is a coupled model. Give --earthquake, --shakemap, --flood or --wind.");
        Require.That(stray is null, $"{stray} is for a coupled model, and {run.Get(folder)} is not one. Give the folder of 'infrasynth couple', or the folder model of 'infrasynth generate --engineered'.");
        if (isModel)
            return onModel.Plan(run, run.Get(folder), count, options);

        (Hazard hazard, string hazardName, IReadOnlyList<string> warnings) = ReadHazard(run);
        ServiceModel judge = run.Get(model) ?? ServiceModel.Flow;
        InfrastructureSystem system = SystemFile.Read(run.Get(folder));
        Campaign campaign = judge == ServiceModel.Flow ? Campaign.For(FlowProblem.For(system)) : Campaign.Topological(system);

        // A hazard that does not fit the system is refused before any file is made.
        _ = hazard.Against(system);
        var context = new JsonObject
        {
            ["model"] = Words.Of(judge),
            ["hazard"] = hazardName,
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
            ModelStress.SumUp(run, tablePath, context);
            return;
        }

        NameTheStudy(run, context);
        var summary = new StressSummary(StressTables.ReadService(tablePath));
        (run.Summary["model"], run.Summary["runs"], run.Summary["unsolved"]) = (context["model"]?.ToString(), summary.Runs, summary.Unsolved);
        if (summary.Unsolved == summary.Runs)
        {
            run.NoSolution($"{summary}.");
            return;
        }

        run.Summary["service"] = new JsonObject(summary.Sectors.Select(sector => (Sector?)sector).Prepend(null).Select(sector => KeyValuePair.Create(
            sector?.Name() ?? "overall", (JsonNode?)ToJson(summary.Service(sector)))));
        run.PrintTable(ResilienceSections.StressHeadings, ResilienceSections.Rows(summary));
        if (summary.Unsolved > 0)
            run.Note($"The solver found no flow in {summary.Unsolved} runs. Their rows have no service.");
        if (run.WantsReport)
            run.SaveReport(() => HtmlReport.Of(summary), "losses", Chart.Of(summary));
    }

    private static void NameTheStudy(CommandRun run, JsonObject context)
    {
        foreach (string key in (string[])["hazard", "system", "seed"])
            run.Summary[key] = context[key]?.DeepClone();
        if (context["hazard"] is { } hazard)
            run.Print($"The hazard is {hazard}, with seed {context["seed"]}. The system is {context["system"]}.");
        foreach (JsonNode? warning in context["warnings"]?.AsArray() ?? [])
            run.Note($"{warning}");
        run.Note(LayoutLevel);
    }

    private static (Hazard, string, IReadOnlyList<string>) RandomFailures(double node, double link) =>
        (Hazard.Random(node, link), $"random failure, with a chance of {node} for each node and {link} for each link", []);

    private static (Hazard, string, IReadOnlyList<string>) Shaking(Earthquake quake) =>
        (Hazard.Of(quake), $"a magnitude {quake.Magnitude} earthquake at {quake.X}, {quake.Y}, with illustrative fragilities", quake.Warnings);

    private (Hazard Hazard, string Name, IReadOnlyList<string> Warnings) ReadHazard(CommandRun run) => (run.Get(random), run.Get(onModel.Hazard.Earthquake), run.Get(circle)) switch
    {
        (null or [], null or [], null or []) => RandomFailures(DefaultChance, DefaultChance),
        ([var node, var link], null or [], null or []) => RandomFailures(node, link),
        (null or [], [var x, var y, var magnitude], null or []) => Shaking(new Earthquake(x, y, magnitude)),
        (null or [], null or [], [var x, var y, var radiusM, var chance]) =>
            (Hazard.Circle(x, y, radiusM, chance), $"failure with a chance of {chance} within {radiusM} m of {x}, {y}", []),
        _ => throw Require.Bad($"There is more than one hazard. Give one of --random, --earthquake and --circle."),
    };
}
