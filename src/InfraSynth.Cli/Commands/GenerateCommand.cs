using System.CommandLine;
using System.Text.Json.Nodes;
using InfraSynth.Coupled;
using InfraSynth.Engineering;
using InfraSynth.Generation;
using InfraSynth.IO;
using InfraSynth.Networks;
using InfraSynth.Plots;
using InfraSynth.PowerFlow;

namespace InfraSynth.Cli;

/// <summary>infrasynth generate.</summary>
internal sealed class GenerateCommand : ToolCommand
{
    private readonly SystemFlags systemFlags = new();
    private readonly Option<bool> geoJson = Flags.Switch("--geojson", "Also write system.geojson.");
    private readonly Option<bool> geoPackage = Flags.GeoPackage("system.gpkg");

    public GenerateCommand()
        : base("generate", "Generates, couples and sizes a system. With no flags, it is the sample county.") => Takes([.. systemFlags.All, geoJson, geoPackage]);

    public override void Run(CommandRun run)
    {
        (SystemBuilder builder, _, EngineeringAssumptions? assumptions) = systemFlags.Read(run);
        (InfrastructureSystem system, CoupledModel? model) = run.Timed(() =>
            assumptions is null ? (builder.Build(run.Progress, run.Cancellation), null) : Engineer(run, builder.Recipe, assumptions));
        run.Summary["population"] = system.Networks.Max(network => network.Demands.Sum(node => node.Population));
        run.Summary["networks"] = new JsonObject(system.Networks.Select(network => KeyValuePair.Create(network.Sector.Name(), (JsonNode?)Sizes(network))));
        foreach (Network network in system.Networks)
            run.Print(network.ToString());
        if (model is not null && assumptions is not null)
            WriteModel(run, model, assumptions);
        else
            NotePlainLayout(run, system, builder.Recipe);

        run.Write(() => SystemFile.Write(system, run.PathOf(SystemFile.DefaultName)));
        run.Write(() => CsvTables.Write(system, run.Folder));
        if (run.Get(geoJson))
            run.Write(() => GeoJsonFile.Write(system, run.PathOf("system.geojson")));
        if (run.Get(geoPackage))
            run.Write(() => GeoPackageFile.Write(system, run.PathOf("system.gpkg")));
        if (run.Get(geoPackage) && model is not null)
            run.Write(() => GeoPackageFile.Write(model, run.PathOf("model.gpkg")));
        if (!run.WantsReport)
            return;

        // SICIN's dependencies are not the model's ties, so an engineered system's map is drawn without them.
        InfrastructureSystem shown = model is null ? system : new(system.Networks, null, system.Region, system.Parameters, system.Demand);
        run.SaveReport(() => model is null ? HtmlReport.Of(system) : HtmlReport.Of(model), "map", SystemMap.Of(shown));
    }

    private static (InfrastructureSystem System, CoupledModel? Model) Engineer(CommandRun run, SystemRecipe recipe, EngineeringAssumptions assumptions)
    {
        const double ModelEnd = 0.9;
        var work = Workload.Of(recipe.MaxThreads, run.Progress, run.Cancellation);
        (CoupledModel model, SystemLayout layout) = SystemEngineering.Run(recipe, assumptions, work.Part(0, ModelEnd));
        return (recipe.CoupleAndSize(layout, work.Part(ModelEnd, 1)), model);
    }

    private static void WriteModel(CommandRun run, CoupledModel model, EngineeringAssumptions assumptions)
    {
        run.Print($"Model: {model}");
        if (model.Power is { } grid)
            Describe(run, grid);
        run.Print("Give the folder named model to simulate or stress. The tables beside it hold only the layout, whose sizes and dependencies are simpler.");
        run.Summary["ties"] = model.Ties.Count;
        foreach (string note in model.Notes)
            run.Note(note);
        run.Write(() => ModelFolder.WriteInto(model, run.PathOf("model")));
        run.Write(() => AssumptionsFile.Write(assumptions, run.PathOf(AssumptionsFile.DefaultName)));
    }

    private static void Describe(CommandRun run, PowerCase grid)
    {
        double[] voltagesKv = [.. grid.Buses.Select(bus => bus.BaseVoltageV / 1000).Distinct().Order()];
        double loadMw = grid.Buses.Sum(bus => bus.LoadW) / 1e6;
        KeyValuePair<string, double>[] capacitiesMw = [.. grid.Generators.AggregateBy(plant => plant.Fuel ?? "", 0.0, (sum, plant) => sum + (plant.CapacityW ?? 0) / 1e6).OrderByDescending(fuel => fuel.Value)];
        run.Summary["grid"] = new JsonObject
        {
            ["voltages_kv"] = new JsonArray([.. voltagesKv.Select(voltage => JsonValue.Create(voltage))]),
            ["peak_load_mw"] = loadMw,
            ["capacity_mw"] = new JsonObject(capacitiesMw.Select(fuel => KeyValuePair.Create(fuel.Key, (JsonNode?)fuel.Value))),
        };
        string supplies = string.Join(", ", capacitiesMw.Select(fuel => $"{fuel.Key} {HtmlPage.Format(fuel.Value)}"));
        run.Print($"Grid: {string.Join(", ", voltagesKv.Select(voltage => HtmlPage.Format(voltage)))} kV. Peak load: {HtmlPage.Format(loadMw)} MW. Capacity in MW: {supplies}.");
    }

    private void NotePlainLayout(CommandRun run, InfrastructureSystem system, SystemRecipe recipe)
    {
        Network[] generated = [.. system.Networks.Where(network => recipe.Orders.Any(order => order.Sector == network.Sector))];
        string[] idle = [.. generated.Where(network => PlainLayoutNotes.IdleCount(network) > 0)
            .Select(network => $"{PlainLayoutNotes.IdleCount(network)} of the {network.Demands.Count} {network.Sector.Name()} demand nodes")];
        if (idle.Length > 0)
            run.Note($"{string.Join(", ", idle)} serve nobody, since each population point goes whole to its nearest node. Lower the counts, or give --engineered, which spreads people over their towns.");

        if (!systemFlags.HasBoundary(run) && system.Region is { } region && PlainLayoutNotes.RemoteDistancesM(generated, region) is { Length: > 0 } remoteM)
        {
            run.Note(FormattableString.Invariant(
                $"{Prose.Count(remoteM.Length, "facility stands", "facilities stand")} up to {remoteM.Max() / 1000:F1} km from the nearest people, perhaps in water, since the region is only an outline drawn round them. Give the land with --boundary, or give --engineered."));
        }
    }

    private static JsonObject Sizes(Network network) => new()
    {
        ["supply"] = network.Supplies.Count,
        ["transmission"] = network.Transmissions.Count,
        ["demand"] = network.Demands.Count,
        ["links"] = network.Links.Count,
        ["length_m"] = network.Links.Sum(link => link.LengthM),
    };
}
