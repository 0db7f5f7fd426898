using InfraSynth.Geography;
using InfraSynth.IO;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Oracle;
using InfraSynth.Tests;
using InfraSynth.WaterSynthesis;
using NetTopologySuite.Geometries;

namespace InfraSynth.OrTools.Tests;

public sealed class RealTownTests
{
    [Theory]
    [InlineData("finland-town/town.osm.pbf", null, true, 26.95, 60.53, 0.03)]
    [InlineData("monaco/monaco.osm.pbf", "monaco/srtm.tif", true, 7.42, 43.735, 0.4)]
    [InlineData("porto-alegre/poa.osm.pbf", "porto-alegre/poa_elevation.tif", false, -51.2, -30.03, 3.5)]
    [InlineData("piedmont/piedmont.graphml", null, false, -122.23, 37.82, 0.05)]
    public void EPANET_finds_every_user_between_20_and_100_m(string roads, string terrain, bool hasBuildings, double longitude, double latitude, double capacityM3S)
    {
        var site = new WaterSite(new WaterPlant(longitude, latitude, capacityM3S))
        {
            Use = hasBuildings ? WaterUse.OfBuildings(GisFile.ReadBuildings(PathOf(roads))) : null,
            Terrain = terrain is null ? null : GisFile.ReadTerrain(PathOf(terrain)),
        };
        using EpanetOracle oracle = EpanetOracle.TryStart(AppContext.BaseDirectory);
        Assert.SkipWhen(oracle is null, EpanetOracle.InstallHint);
        SyntheticWaterNetwork town = WaterSynthesisProblem.For(RoadGraph.Of(GisFile.ReadRoads(PathOf(roads))), site).Solve().Solution;
        using var temp = new TempFolder();
        WaterFiles.Write(town, temp.Root);

        EpanetRun run = oracle.Solve(temp["network.inp"]);

        Assert.True(run.Converged, run.Error);
        Assert.Equal(capacityM3S, run.Steps[0].Demands.Where(demand => demand > 0).Sum(), tolerance: 1e-3 * capacityM3S);
        Assert.All(run.Nodes.Index().Where(node => run.Steps[0].Demands[node.Index] > 0), node => Assert.InRange(run.Steps[0].Heads[node.Index] - ((Junction)town.Model.Node(node.Item)).ElevationM, 20, 100));
        Assert.Equal(terrain is null, town.Notes.Any(note => note.Contains("flat ground")));
    }

    [Theory]
    [InlineData("finland-town/town.osm.pbf", null, true, 26.95, 60.53, 0.03, 168)]
    [InlineData("monaco/monaco.osm.pbf", "monaco/srtm.tif", true, 7.42, 43.735, 0.4, 168)]
    [InlineData("porto-alegre/poa.osm.pbf", "porto-alegre/poa_elevation.tif", false, -51.2, -30.03, 3.5, 24)]
    [InlineData("piedmont/piedmont.graphml", null, false, -122.23, 37.82, 0.05, 168)]
    public void EPANET_runs_an_engineered_town_with_pressure_and_water_in_its_tanks(string roads, string terrain, bool hasBuildings, double longitude, double latitude, double capacityM3S, int hours)
    {
        var site = new WaterSite(new WaterPlant(longitude, latitude, capacityM3S))
        {
            Use = hasBuildings ? WaterUse.OfBuildings(GisFile.ReadBuildings(PathOf(roads))) : null,
            Terrain = terrain is null ? null : GisFile.ReadTerrain(PathOf(terrain)),
        };
        using EpanetOracle oracle = EpanetOracle.TryStart(AppContext.BaseDirectory);
        Assert.SkipWhen(oracle is null, EpanetOracle.InstallHint);
        SyntheticWaterNetwork town = WaterSynthesisProblem.For(RoadGraph.Of(GisFile.ReadRoads(PathOf(roads))), site).Solve(null, new() { Engineering = new() }).Solution;
        using var temp = new TempFolder();
        WaterFiles.Write(town, temp.Root);

        EpanetRun run = oracle.Solve(temp["network.inp"], every: 3600, hours: hours);

        Assert.True(run.Converged, run.Error);
        Assert.Equal(3600 * hours, run.Steps[^1].Time);
        Assert.Empty(town.Shortfalls);
        Assert.InRange(town.Model.Links.OfType<Pipe>().Count() / town.Model.Links.OfType<Pump>().Count(), 20, 1000);
        foreach ((int index, WaterNode node) in run.Nodes.Select(town.Model.Node).Index())
        {
            if (node is Junction { Demands.Count: > 0 } user)
                Assert.All(run.Steps, step => Assert.InRange(step.Heads[index] - user.ElevationM, 20, 100));
            else if (node is Tank tank)
                Assert.InRange(run.Steps.Min(step => step.Heads[index]) - tank.ElevationM, 1, tank.MaxLevelM);
            else if (node is Reservoir)
                Assert.InRange(run.Steps.Max(step => -step.Demands[index]), 0, capacityM3S);
        }
    }

    [Fact]
    public void With_all_its_records_ky4s_pressures_are_those_of_the_model_built_from_them()
    {
        MapLayer pipes = Ky4("pipes");
        var site = new WaterSite(new WaterPlant(-85.55038, 38.07589, 0.1))
        {
            Pipes = WaterFiles.Pipes(pipes),
            Use = WaterFiles.Demands(Ky4("junctions")),
            Tanks = WaterFiles.Tanks(Ky4("tanks")),
            Pumps = WaterFiles.Pumps(Ky4("pumps")),
            Terrain = GisFile.ReadTerrain(PathOf("ky4/ky4_elevation.tif")),
        };
        Geometry[] squares = [.. from east in Enumerable.Range(-8570, 22) from north in Enumerable.Range(3798, 12)
            select GeometryFactory.Default.ToGeometry(new Envelope(east / 100.0, (east + 1) / 100.0, north / 100.0, (north + 1) / 100.0))];

        SyntheticWaterNetwork fromRoads = WaterSynthesisProblem.For(RoadGraph.Of(pipes), site).Solve(null, WaterSynthesisOptions.Published).Solution;
        SyntheticWaterNetwork fromRecords = WaterSynthesisProblem.FromRecords(site, WaterSynthesisOptions.Published).Solution;

        Assert.InRange(WaterEvaluation.PressureErrorM(fromRoads, fromRecords, squares), 0, 10);

        static MapLayer Ky4(string layer) => GisFile.Read(PathOf($"ky4/ky4_{layer}.geojson"));
    }

    [Theory]
    [InlineData("santboi/streets.geojson", "santboi/pipes.geojson", 2.0245, 41.3495, 0.02)]
    [InlineData("ky4/ky4_pipes.geojson", "ky4/ky4_pipes.geojson", -85.55038, 38.07589, 0.066)]
    public void The_diameter_error_falls_as_pipes_are_revealed(string roads, string pipes, double longitude, double latitude, double capacityM3S)
    {
        var site = new WaterSite(new WaterPlant(longitude, latitude, capacityM3S)) { Pipes = WaterFiles.Pipes(GisFile.Read(PathOf(pipes))) };
        var problem = WaterSynthesisProblem.For(RoadGraph.Of(GisFile.ReadRoads(PathOf(roads))), site);

        double[] errors = [.. new[] { 0, 0.5, 1 }.Select(share => problem.Revealing(share, seed: 1).Solve(null, WaterSynthesisOptions.Published).Solution.DiameterErrorM.Value)];

        Assert.True(errors[1] < 0.9 * errors[0] && errors[2] < 0.9 * errors[1], string.Join(", ", errors));
    }

    [Fact]
    public void Snapping_rejoins_ky4s_disconnected_pipes()
    {
        var site = new WaterSite(new WaterPlant(-85.55038, 38.07589, 0.066)) { Pipes = WaterFiles.Pipes(GisFile.Read(PathOf("ky4/ky4_disconnected_pipes.geojson"))) };

        // The records state 260.2 km.
        Assert.InRange(WaterSynthesisProblem.FromRecords(site, new() { SnapM = 15 }).Solution.LengthM, 257_000, 263_000);
        Assert.InRange(WaterSynthesisProblem.FromRecords(site, new() { SnapM = 0.1 }).Solution.LengthM, 0, 26_000);
    }

    private static string PathOf(string name) => ReferenceData.PathOf("gis", name);
}
