using System.CommandLine;
using InfraSynth.Geography;
using InfraSynth.IO;

namespace InfraSynth.Cli;

/// <summary>The flags that say where a system stands, and how to read the user's tables.</summary>
internal sealed class RegionFlags
{
    private readonly Option<string?> population = Flags.Text("--population", "FILE", "Where people live: a table with lon, lat and population, or GeoJSON points or polygons.");
    private readonly Option<string?> column = Flags.Text("--population-column", "NAME", "The population's column or property, if its name is not a common one.");
    private readonly Option<string?> boundary = Flags.Text("--boundary", "FILE", "The region's GeoJSON polygons. The default is drawn around the population.");
    private readonly Option<string?> exclude = Flags.Text("--exclude", "FILE", "GeoJSON polygons where no facility may stand.");
    private readonly Option<XyUnit?> xyUnit = Flags.Choice<XyUnit>("--xy-unit", "The unit of columns named only x and y. The default guesses, and says so.");

    public Symbol[] All => [population, column, boundary, exclude, xyUnit];

    public TableOptions TableOptions(CommandRun run) => new() { PopulationColumn = run.Get(column), XyUnit = run.Get(xyUnit) ?? XyUnit.Guess, OnNote = run.Note };

    /// <summary>The region that the flags describe. Without a population file it is the fallback, less any excluded zones.</summary>
    public Region? Read(CommandRun run, Func<Region?> fallback)
    {
        Region? within = run.Get(boundary) is { } outline ? InputFile.At(outline, () => Region.FromPolygon(RegionFile.ReadArea(outline))) : null;
        Require.That(within is null || run.Get(population) is not null, $"--boundary needs people to serve. Give --population too.");
        Region? region = run.Get(population) is { } people ? RegionFile.ReadPopulation(people, within, TableOptions(run)) : fallback();
        return run.Get(exclude) is not { } zones ? region
            : InputFile.At(zones, () => (region ?? throw Require.Bad($"--exclude needs a region. Give --population too.")).Excluding(RegionFile.ReadArea(zones)));
    }
}
