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
    private readonly Argument<string> folder = Flags.Input("SYSTEM_DIR", "A folder that generate wrote, or its system.json.");
    private readonly Option<int?> runs = Flags.Integer("--runs", "How many events to draw.", least: 1, most: Campaign.MostRuns);
    private readonly Option<long?> seed = Flags.Seed("The seed of the damage. The default is 0.");
    private readonly Option<double[]?> random = Flags.Numbers("--random", "NODE,LINK", "The chances that each node and each link fails. The default is 0.05,0.05.");
    private readonly Option<double[]?> earthquake = Flags.Numbers("--earthquake", "LON,LAT,MAGNITUDE", "Shake the system instead.");
    private readonly Option<double[]?> circle = Flags.Numbers("--circle", "LON,LAT,RADIUS_M,CHANCE", "Damage what lies in a circle instead.");
    private readonly Option<ServiceModel?> model = Flags.Choice<ServiceModel>("--model", "How service is judged. The default is flow, at the peak hour.");
    private readonly Option<int?> threads = Flags.Threads();

    public StressCommand()
        : base("stress", "Damages a system many times, and finds what it still serves.", StressTables.RunsName)
    {
        runs.Required = true;
        Takes([folder, runs, seed, random, earthquake, circle, model, threads]);
    }

    private enum ServiceModel
    {
        Flow,
        Cascade,
    }

    protected override Sweep Plan(CommandRun run)
    {
        (Hazard hazard, int count, ServiceModel judge) = (ReadHazard(run), run.Get(runs)!.Value, run.Get(model) ?? ServiceModel.Flow);
        InfrastructureSystem system = SystemFile.Read(run.Get(folder));
        Campaign campaign = judge == ServiceModel.Flow ? Campaign.For(FlowProblem.For(system)) : Campaign.Topological(system);
        var options = new CampaignOptions { Seed = run.Get(seed) ?? 0, MaxThreads = run.Get(threads) };

        // A hazard that does not fit the system is refused before any file is made.
        _ = hazard.Against(system);
        return new Sweep(count, StressTables.RunsHeader, Compute) { Context = new() { ["model"] = Words.Of(judge) } };

        IEnumerable<Action<CsvOutput>> Compute(Shard shard, int done) => campaign
            .Runs(hazard, shard.SizeIn(count) - done, place => shard.Index + (done + place) * shard.Count, options, run.Cancellation)
            .Select(each => (Action<CsvOutput>)(csv => StressTables.WriteRun(csv, each)));
    }

    protected override void SumUp(CommandRun run, string tablePath, JsonObject context)
    {
        var summary = new StressSummary(StressTables.ReadService(tablePath));
        (run.Summary["model"], run.Summary["runs"], run.Summary["unsolved"]) = (context["model"]?.ToString(), summary.Runs, summary.Unsolved);
        if (summary.Unsolved == summary.Runs)
        {
            run.NoSolution($"{summary}.");
            return;
        }

        run.Summary["service"] = new JsonObject(summary.Sectors.Select(sector => (Sector?)sector).Prepend(null).Select(sector => KeyValuePair.Create(
            sector?.Name() ?? "overall", (JsonNode?)new JsonObject { ["mean"] = summary.Service(sector).Mean, ["low"] = summary.Service(sector).Low, ["high"] = summary.Service(sector).High })));
        run.PrintTable(ResilienceSections.StressHeadings, ResilienceSections.Rows(summary));
        if (summary.Unsolved > 0)
            run.Note($"The solver found no flow in {summary.Unsolved} runs. Their rows have no service.");
        if (run.WantsReport)
            run.SaveReport(() => HtmlReport.Of(summary), "losses", Chart.Of(summary));
    }

    private Hazard ReadHazard(CommandRun run) => (run.Get(random), run.Get(earthquake), run.Get(circle)) switch
    {
        (null or [], null or [], null or []) => Hazard.Random(DefaultChance, DefaultChance),
        ([var node, var link], null or [], null or []) => Hazard.Random(node, link),
        (null or [], [var x, var y, var magnitude], null or []) => Hazard.Of(new Earthquake(x, y, magnitude)),
        (null or [], null or [], [var x, var y, var radiusM, var chance]) => Hazard.Circle(x, y, radiusM, chance),
        _ => throw Require.Bad($"There is more than one hazard. Give one of --random, --earthquake and --circle."),
    };
}
