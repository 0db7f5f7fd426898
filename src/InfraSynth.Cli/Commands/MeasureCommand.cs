using System.CommandLine;
using System.Text.Json.Nodes;
using InfraSynth.IO;
using InfraSynth.Measures;
using InfraSynth.Networks;
using InfraSynth.Plots;

namespace InfraSynth.Cli;

/// <summary>infrasynth measure.</summary>
internal sealed class MeasureCommand : ToolCommand
{
    private readonly Argument<string> nodes = Flags.Input("NODES.csv", "A table of nodes with an id, a role and coordinates.");
    private readonly Argument<string> edges = Flags.Input("EDGES.csv", "A table of edges with from and to.");
    private readonly Option<MeasureConvention?> convention = ConventionFlag();
    private readonly Option<Sector?> sector = Flags.Choice<Sector>("--network", "Which network the tables hold, or which to measure if they hold several.");
    private readonly Option<bool> oneWay = Flags.Switch("--one-way", "With published, keep links between nodes of one role one-way, as the paper does for generated networks.");
    private readonly Option<int?> sources = Flags.Integer("--path-sources", "How many random nodes paths start from. The default is all, or 200 in a network of over 3,000.", least: 2);
    private readonly Option<long?> seed = Flags.Seed("The seed that picks those nodes. The default is 0.");
    private readonly Option<int?> threads = Flags.Threads();
    private readonly RegionFlags regionFlags = new();

    public MeasureCommand()
        : base("measure", "Measures the networks in a table of nodes and a table of edges.") =>
        Takes([nodes, edges, convention, sector, oneWay, .. regionFlags.All, sources, seed, threads]);

    public static Option<MeasureConvention?> ConventionFlag() => Flags.Choice<MeasureConvention>("--convention", "The measures' definitions. The default is standard.");

    public override void Run(CommandRun run)
    {
        MeasureConvention chosen = run.Get(convention) ?? MeasureConvention.Standard;
        Require.That(chosen == MeasureConvention.Published || !run.Get(oneWay), $"--one-way applies to published measures only. Add --convention published, or leave it out.");
        IReadOnlyList<Network> networks = run.Get(sector) is { } only
            ? [NetworkTables.Read(run.Get(nodes), run.Get(edges), only, regionFlags.TableOptions(run))]
            : NetworkTables.ReadAll(run.Get(nodes), run.Get(edges), regionFlags.TableOptions(run));
        var options = new MeasureOptions
        {
            Region = regionFlags.Read(run, () => null),
            PathSources = run.Get(sources),
            Seed = run.Get(seed) ?? 0,
            MaxThreads = run.Get(threads),
            Progress = run.Progress,
        };
        var rules = new PublishedRules { SameRoleLinksTwoWay = !run.Get(oneWay) };
        (Network Network, IReadOnlyList<Measure> Values)[] measured = run.Timed(() => networks.Select(network => (network, chosen == MeasureConvention.Standard
            ? StandardMeasures.Of(network, options, run.Cancellation).Values
            : PublishedMeasures.Of(network, options, rules, run.Cancellation).Values)).ToArray());

        run.Summary["convention"] = Words.Of(chosen);
        run.Summary["networks"] = new JsonObject(measured.Select(each => KeyValuePair.Create(each.Network.Sector.Name(), (JsonNode?)AddTo([], each.Values))));
        if (measured is [var single])
            AddTo(run.Summary, single.Values);
        run.PrintTable(MeasureSections.Headings(measured), MeasureSections.Rows(measured));
        MeasureTables.WriteMeasures(measured.Select(each => (each.Network.Sector, each.Values)), run.Tables);
        if (run.WantsReport)
            run.SaveReport(() => new HtmlReport(new HtmlPage("Network measures").Measures(measured, chosen)));
    }

    private static JsonObject AddTo(JsonObject figures, IReadOnlyList<Measure> values)
    {
        foreach (Measure measure in values)
            figures[measure.Name] = measure.Value;
        return figures;
    }
}
