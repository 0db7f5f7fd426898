using InfraSynth.Coupled;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.IO;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Tests;
using InfraSynth.WaterSynthesis;

namespace InfraSynth.Benchmarks;

/// <summary>A week of engineered counties and towns, beside three real utilities' models.</summary>
internal static class WaterDesignSuite
{
    private const int Seeds = 100;

    public static IEnumerable<Figure> Run()
    {
        WaterFigures[] counties = [.. Enumerable.Range(1, Seeds).Select(seed => WaterFigures.Of(County(seed)))];
        int sound = counties.Count(county => county.IsSound);
        yield return new($"Sound sample counties, of {Seeds} seeds", $"{sound}", "", "98", sound >= 98);
        yield return new("The first of them", Describe(counties[0]));

        (string Name, string Roads, string? Terrain, bool HasBuildings, WaterPlant Plant)[] towns =
        [
            ("Kotka", "finland-town/town.osm.pbf", null, true, new(26.95, 60.53, 0.03)),
            ("Piedmont", "piedmont/piedmont.graphml", null, false, new(-122.23, 37.82, 0.05)),
            ("Monaco", "monaco/monaco.osm.pbf", "monaco/srtm.tif", true, new(7.42, 43.735, 0.4)),
            ("Porto Alegre", "porto-alegre/poa.osm.pbf", "porto-alegre/poa_elevation.tif", false, new(-51.2, -30.03, 3.5)),
        ];
        foreach ((string name, string roads, string? terrain, bool hasBuildings, WaterPlant plant) in towns)
        {
            string map = Prerequisites.Data("gis", roads);
            var site = new WaterSite(plant)
            {
                Use = hasBuildings ? WaterUse.OfBuildings(GisFile.ReadBuildings(map)) : null,
                Terrain = terrain is null ? null : GisFile.ReadTerrain(Prerequisites.Data("gis", terrain)),
            };
            WaterModel model = WaterSynthesisProblem.For(RoadGraph.Of(GisFile.ReadRoads(map)), site).Solve(null, new() { Engineering = new() }).Solution.Model;
            WaterFigures figures = WaterFigures.Of(model);
            yield return new(name, Describe(figures), "", "sound, 20 pipes a pump, 250 mm", figures is { IsSound: true, PipesPerPump: >= 20, MedianDiameterM: <= 0.25 });
        }

        foreach (string name in new[] { "Net3", "Net6", "ky4" })
            yield return new(name, "", Describe(WaterFigures.Of(EpanetFile.Read(Prerequisites.Data("epanet", $"{name}.inp")))));
    }

    private static WaterModel County(int seed) => new SystemBuilder(Region.SampleCounty, seed).AddWater(9, 6, 34).AddPower(9, 14, 37).AddGas(3, 7, 6).Engineer().Water!;

    private static string Describe(WaterFigures figures) =>
        $"{figures.UsersInRange:P1} of users in range, peak {figures.PeakOverMean:F2}, {figures.StorageHours:F0} h stored, {figures.Turnover:P0} turned over, "
        + $"{figures.EmptyTanks} empty, {figures.LengthUnder100Mm:P1} under 100 mm, fire at {figures.FireShare:P0}, {figures.PipesPerPump:F0} pipes a pump, median {1000 * figures.MedianDiameterM:F0} mm";
}
