using System.CommandLine;
using InfraSynth.Geography;
using InfraSynth.IO;
using InfraSynth.WaterSynthesis;
using NetTopologySuite.Geometries;

namespace InfraSynth.Cli;

/// <summary>The flags that say what is known of a town.</summary>
internal sealed class WaterSiteFlags
{
    // A map of roads with fewer buildings than this for each road has only a few landmarks.
    private const double FewestBuildingsPerRoad = 0.5;

    // How far around the town a large raster or GeoPackage is read.
    private const double WindowMarginM = 1000;

    private readonly Option<string?> roads = Flags.Text("--roads", "FILE", "Roads: OpenStreetMap, GeoJSON, a shapefile or OSMnx GraphML. Without them the model is built straight from --pipes.");
    private readonly Option<string[]> sources = Flags.Repeated("--source", "LON,LAT,M3S", "A treatment plant and its capacity. A fourth number fixes its head, in m. Repeat it for more plants.");
    private readonly Option<string?> buildings = Flags.Text("--buildings", "FILE", "Footprints or points that share out the demand. The default is an OpenStreetMap file's own, or else the roads' length.");
    private readonly Option<string?> population = Flags.Text("--population", "FILE", "Where people live, in place of buildings.");
    private readonly Option<string?> demands = Flags.Text("--demands", "FILE", "Points with demand_m3s or demand_lps, in place of buildings.");
    private readonly Option<double?> total = Flags.Number("--total-demand", "M3S", "The mean demand in all. The default is that of the people or demands given, or else the plants' capacity.");
    private readonly Option<string?> boundary = Flags.Text("--boundary", "FILE", "The service area's polygons, to which the roads are clipped.");
    private readonly Option<bool> allWays = Flags.Switch("--all-ways", "Lay pipes along service roads, tracks and paths too.");
    private readonly Option<string?> pipes = Flags.Text("--pipes", "FILE", "Known pipes, as lines with a diameter.");
    private readonly Option<string?> diameterName = Flags.Text("--diameter-column", "NAME", "The diameter's attribute, if its name is not a common one.");
    private readonly Option<DiameterUnit?> diameterUnit = Flags.Choice<DiameterUnit>("--diameter-unit", "The unit of diameters whose name gives none. The default guesses, and says so.");
    private readonly Option<string?> surveyed = Flags.Text("--surveyed", "FILE", "Polygons in which --pipes is complete.");
    private readonly Option<string?> tanks = Flags.Text("--tanks", "FILE", "Known tanks.");
    private readonly Option<string?> pumps = Flags.Text("--pumps", "FILE", "Known pumps.");
    private readonly TableFlags tables = new();
    private readonly GisFlags gis = new();

    private enum DiameterUnit
    {
        M,
        Mm,
        In,
    }

    public Symbol[] All => [roads, sources, buildings, population, .. tables.All, demands, total, .. gis.All, boundary, allWays, pipes, diameterName, diameterUnit, surveyed, tanks, pumps];

    public (MapLayer? Roads, RoadOptions Options, WaterSite Site, bool OnGlobe) Read(CommandRun run)
    {
        Require.That((run.Get(roads) ?? run.Get(pipes)) is not null, $"There is nothing to build from. Give --roads, --pipes or both.");
        Require.That(run.Get(sources) is { Length: > 0 }, $"There is no treatment plant. Give --source LON,LAT,M3S.");
        Require.That(new[] { buildings, population, demands }.Count(flag => run.Get(flag) is not null) <= 1, $"--buildings, --population and --demands each say where water is used. Give one.");
        Require.That(run.Get(roads) is not null || (run.Get(boundary) ?? run.Get(surveyed)) is null, $"--boundary and --surveyed apply to roads. Give --roads too.");
        WaterPlant[] plants = [.. run.Get(sources)!.Select(Plant)];
        GisOptions options = gis.Options(run);
        run.Progress.Report(new ProgressReport("Reading", 0));
        MapSource? map = run.Get(roads) is { } path ? GisFile.Open(path) : null;
        MapLayer? streets = map is null ? null : GisFile.Read(map, options, OsmTheme.Roads), known = Layer(pipes);
        MapLayer town = (streets ?? known)!;
        Geometry? serviceArea = Area(boundary);
        var window = MapWindow.Of(serviceArea is null ? town.Features.Select(feature => feature.Geometry) : [serviceArea], town.OnGlobe, WindowMarginM);
        TableOptions peopleOptions = tables.Options(run, options) with { Window = window };
        var site = new WaterSite(plants)
        {
            Use = run.Get(buildings) is { } footprints ? WaterUse.OfBuildings(GisFile.ReadBuildings(footprints, options))
                : run.Get(population) is { } people ? WaterUse.OfPeople(RegionFile.ReadPopulation(people, null, peopleOptions))
                : Layer(demands) is { } points ? WaterFiles.Demands(points, run.Note)
                : OwnBuildings(map, streets, run),
            TotalDemandM3S = run.Get(total),
            Terrain = gis.Terrain(run, window),
            Pipes = known is null ? [] : WaterFiles.Pipes(known, run.Get(diameterUnit) switch { DiameterUnit.M => 1, DiameterUnit.Mm => 1e-3, DiameterUnit.In => 0.0254, _ => null }, run.Get(diameterName), run.Note),
            SurveyedArea = Area(surveyed),
            Tanks = Layer(tanks) is { } stores ? WaterFiles.Tanks(stores, run.Note) : [],
            Pumps = Layer(pumps) is { } stations ? WaterFiles.Pumps(stations, run.Note) : [],
        };
        return (streets, new RoadOptions { ServiceArea = serviceArea, AllWays = run.Get(allWays) }, site, town.OnGlobe);

        MapLayer? Layer(Option<string?> flag) => run.Get(flag) is { } file ? GisFile.Read(file, options) : null;

        Geometry? Area(Option<string?> flag) => run.Get(flag) is { } file ? RegionFile.ReadArea(file, options) : null;
    }

    public static WaterPlant Plant(string text) => (Flags.ParseNumbers(text, 3) ?? Flags.ParseNumbers(text, 4)) is [var x, var y, var capacity, .. var head]
        ? new WaterPlant(x, y, capacity) { HeadM = head is [var given] ? given : null }
        : throw Require.Bad($"--source is '{text}'. Give numbers in the form LON,LAT,M3S.");

    private static WaterUse? OwnBuildings(MapSource? map, MapLayer? streets, CommandRun run)
    {
        if (map is null || !GisFile.IsOpenStreetMap(map) || GisFile.Read(map, null, OsmTheme.Buildings) is not { Features.Count: > 0 } found)
            return null;
        bool enough = found.Features.Count >= FewestBuildingsPerRoad * streets!.Features.Count;
        run.Note(enough ? $"Demand follows the footprints of the {Prose.Count(found.Features.Count, "building")} in {map.Path}." : $"{map.Path} has only {Prose.Count(found.Features.Count, "building")}, too few to share out the demand.");
        return enough ? WaterUse.OfBuildings(found) : null;
    }
}
