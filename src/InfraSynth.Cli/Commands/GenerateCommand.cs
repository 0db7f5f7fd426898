using System.CommandLine;
using System.Text.Json.Nodes;
using InfraSynth.Generation;
using InfraSynth.IO;
using InfraSynth.Networks;
using InfraSynth.Plots;

namespace InfraSynth.Cli;

/// <summary>infrasynth generate.</summary>
internal sealed class GenerateCommand : ToolCommand
{
    private readonly SystemFlags systemFlags = new();
    private readonly Option<bool> geoJson = Flags.Switch("--geojson", "Also write system.geojson.");

    public GenerateCommand()
        : base("generate", "Generates, couples and sizes a system. With no flags, it is the sample county.") => Takes([.. systemFlags.All, geoJson]);

    public override void Run(CommandRun run)
    {
        SystemBuilder builder = systemFlags.Read(run).Builder;
        InfrastructureSystem system = run.Timed(() => builder.Build(run.Progress, run.Cancellation));
        run.Summary["population"] = system.Networks.Max(network => network.Demands.Sum(node => node.Population));
        run.Summary["networks"] = new JsonObject(system.Networks.Select(network => KeyValuePair.Create(network.Sector.Name(), (JsonNode?)Sizes(network))));
        foreach (Network network in system.Networks)
            run.Print(network.ToString());

        run.Write(() => SystemFile.Write(system, run.PathOf(SystemFile.DefaultName)));
        run.Write(() => CsvTables.Write(system, run.Folder));
        if (run.Get(geoJson))
            run.Write(() => GeoJsonFile.Write(system, run.PathOf("system.geojson")));
        if (run.WantsReport)
            run.SaveReport(() => HtmlReport.Of(system), "map", SystemMap.Of(system));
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
