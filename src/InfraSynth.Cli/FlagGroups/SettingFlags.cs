using System.CommandLine;
using InfraSynth.IO;
using InfraSynth.Networks;

namespace InfraSynth.Cli;

/// <summary>The flags that change the physical parameters and the demand.</summary>
internal sealed class SettingFlags
{
    private readonly Option<string?> parametersFile = Flags.Text("--parameters", "FILE", "JSON with any of the keys under \"parameters\" in system.json.");
    private readonly Option<string?> demandFile = Flags.Text("--demand", "FILE", "JSON with any of the keys under \"demand\" in system.json.");
    private readonly Option<string?> shapeFile = Flags.Text("--load-shape", "FILE", "How power use varies: a table with season, hour and load.");

    public Symbol[] All => [parametersFile, demandFile, shapeFile];

    /// <summary>These settings, with whatever the flags change.</summary>
    public (PhysicalParameters Parameters, DemandModel Demand) Read(CommandRun run, PhysicalParameters parameters, DemandModel demand)
    {
        if (run.Get(parametersFile) is { } parametersPath)
            parameters = SystemFile.ReadParameters(parametersPath, parameters);
        if (run.Get(demandFile) is { } demandPath)
            demand = SystemFile.ReadDemand(demandPath, demand);
        if (run.Get(shapeFile) is { } shapePath)
            demand = demand with { PowerShape = LoadShapeFile.Read(shapePath) };
        return (parameters, demand);
    }
}
