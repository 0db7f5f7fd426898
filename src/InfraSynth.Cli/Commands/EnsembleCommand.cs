using System.CommandLine;
using System.Text.Json.Nodes;
using InfraSynth.Ensembles;
using InfraSynth.Generation;
using InfraSynth.IO;
using InfraSynth.Measures;
using InfraSynth.Networks;
using InfraSynth.Plots;

namespace InfraSynth.Cli;

/// <summary>infrasynth ensemble.</summary>
internal sealed class EnsembleCommand : SweepCommand
{
    private readonly Option<int?> count = Flags.Integer("--count", "How many systems to generate.", least: 1, most: Ensemble.MaxCount);
    private readonly Option<MeasureConvention?> convention = MeasureCommand.ConventionFlag();
    private readonly SystemFlags systemFlags = new();

    public EnsembleCommand()
        : base("ensemble", "Generates and measures many systems, and compares them with real networks.", MeasureTables.MembersName)
    {
        count.Required = true;
        Takes([count, convention, .. systemFlags.All]);
    }

    protected override Sweep Plan(CommandRun run)
    {
        (SystemBuilder builder, IReadOnlyList<Network> references, _) = systemFlags.Read(run);
        var ensemble = new Ensemble(builder, run.Get(count)!.Value);
        var options = new ComparisonOptions { Convention = run.Get(convention) ?? MeasureConvention.Standard, References = references };
        EnsembleGauge gauge = run.Timed(() => new EnsembleGauge(builder.Recipe, options, run.Cancellation));
        string[] names = gauge.Names();
        var real = new JsonObject(Enum.GetValues<Sector>().SelectMany(_ => names, (sector, name) => KeyValuePair.Create(Key(sector, name), (JsonNode?)gauge.RealValue(sector, name)))
            .Where(entry => entry.Value is not null));
        return new Sweep(ensemble.Count, MeasureTables.MembersHeader(names), Compute) { Context = new() { ["convention"] = Words.Of(options.Convention), ["real"] = real } };

        IEnumerable<Action<CsvOutput>> Compute(Shard shard, int done) => ensemble.Shard(shard.Index, shard.Count).Skip(done).Map(gauge.Measure, run.Cancellation)
            .Select(member => (Action<CsvOutput>)(csv => Array.ForEach(member, network => MeasureTables.WriteMember(csv, network))));
    }

    protected override void SumUp(CommandRun run, string tablePath, JsonObject context)
    {
        var comparison = new EnsembleComparison(MeasureTables.ReadMembers(tablePath), (sector, name) => (double?)context["real"]?[Key(sector, name)]);
        run.Summary["convention"] = context["convention"]?.ToString();
        run.Summary["networks"] = new JsonObject(comparison.Rows.GroupBy(row => row.Sector.Name()).Select(rows => KeyValuePair.Create(rows.Key, (JsonNode?)Figures(rows))));
        run.PrintTable(MeasureSections.ComparisonHeadings, MeasureSections.Rows(comparison.Rows.Where(MeasureNames.IsHeadline)));
        MeasureTables.WriteComparison(comparison, run.Tables);
        if (run.WantsReport)
            run.SaveReport(() => HtmlReport.Of(comparison), "comparison", Chart.Of(comparison));
    }

    private static string Key(Sector sector, string measure) => $"{sector.Name()}.{measure}";

    private static JsonObject Figures(IEnumerable<ComparisonRow> rows) =>
        new(rows.Select(row => KeyValuePair.Create(row.Measure, (JsonNode?)new JsonObject { ["mean"] = row.Mean, ["spread"] = row.Spread, ["real"] = row.Real })));
}
