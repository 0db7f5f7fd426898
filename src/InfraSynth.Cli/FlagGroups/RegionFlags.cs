using System.CommandLine;
using InfraSynth.Geography;
using InfraSynth.IO;

namespace InfraSynth.Cli;

/// <summary>The flags that say where a system stands, and how to read the user's tables.</summary>
internal sealed class RegionFlags
{
    private const double TerrainMarginM = 5000;

    private readonly Option<string?> population = Flags.Text("--population", "FILE", "Where people live: a table, a map of points or polygons, or a raster. FILE:LAYER names a layer.");
    private readonly Option<string?> boundary = Flags.Text("--boundary", "FILE", "The region's polygons. The default is drawn around the population.");
    private readonly Option<string?> exclude = Flags.Text("--exclude", "FILE", "Polygons where no facility may stand.");
    private readonly TableFlags tables = new();
    private readonly GisFlags gis = new();

    public Symbol[] All => [population, .. tables.All, boundary, exclude, .. gis.All];

    public TableOptions TableOptions(CommandRun run) => tables.Options(run, gis.Options(run));

    public bool HasBoundary(CommandRun run) => run.Get(boundary) is not null;

    /// <summary>The region that the flags describe. Without a population file it is the fallback, less any excluded zones.</summary>
    public Region? Read(CommandRun run, Func<Region?> fallback)
    {
        Region? within = run.Get(boundary) is { } outline ? InputFile.At(outline, () => Region.FromPolygon(RegionFile.ReadArea(outline, gis.Options(run)))) : null;
        Require.That(within is null || run.Get(population) is not null, $"--boundary needs people to serve. Give --population too.");
        Region? region = run.Get(population) is { } people ? RegionFile.ReadPopulation(people, within, TableOptions(run)) : fallback();
        if (gis.Terrain(run, region is null ? null : MapWindow.Of(region, TerrainMarginM)) is { } terrain)
        {
            region = (region ?? throw Require.Bad($"--terrain needs a region. Give --population too.")).WithTerrain(terrain);
            if (region.TerrainCover(terrain) is < 1 and double cover)
                run.Note($"The terrain leaves out {100 * (1 - cover):0.#}% of the populated places, which take the nearest elevation that it has.");
        }

        return run.Get(exclude) is not { } zones ? region
            : InputFile.At(zones, () => (region ?? throw Require.Bad($"--exclude needs a region. Give --population too.")).Excluding(RegionFile.ReadArea(zones, gis.Options(run))));
    }
}
