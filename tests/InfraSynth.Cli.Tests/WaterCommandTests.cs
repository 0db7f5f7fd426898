using InfraSynth.Coupled;
using InfraSynth.Geography;
using InfraSynth.Hydraulics;
using InfraSynth.IO;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Tests;

namespace InfraSynth.Cli.Tests;

public sealed class WaterCommandTests : IDisposable
{
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Fact]
    public void The_example_town_gives_a_model_that_its_layers_describe()
    {
        ToolRun run = Water("--buildings", Example("buildings.geojson"), "--terrain", Example("terrain.asc"), "--pipes", Example("pipes.geojson"), "--outage", "1", "--report").Succeeded();
        WaterModel model = EpanetFile.Read(Path.Combine(run.Folder, "network.inp"));
        MapLayer pipes = GisFile.Read(Path.Combine(run.Folder, "pipes.geojson"));

        Assert.Equal(model.Links.OfType<Pipe>().Select(pipe => (pipe.Id, Math.Round(pipe.DiameterM, 9))), WaterFiles.Pipes(pipes).Select((pipe, i) => (pipes.Features[i].Text("id"), pipe.DiameterM.Value)));
        Assert.All(pipes.Features, pipe => Assert.InRange(pipe.Shape.Coordinate.X, 8.488, 8.512));
        Assert.Equal(0.03, model.Nodes.OfType<Junction>().SelectMany(node => node.Demands).Sum(demand => demand.BaseM3S), tolerance: 1e-9);
        Assert.Equal((0, false, 0), ((int)(double)run.Summary["out_of_range"], (bool)run.Summary["flat_ground"], (double)run.Summary["outage"]["served_fraction"]));
        Assert.NotEmpty(model.Links.OfType<Pump>());
        Assert.Contains("Source outage", run.Text("report.html"));
    }

    [Fact]
    public void An_engineered_town_follows_its_flags_and_rides_out_an_outage_on_its_tanks()
    {
        ToolRun run = Water("--engineered", "--terrain", Example("terrain.asc"), "--storage-hours", "36", "--peak-hour", "2", "--brittle-share", "1", "--outage", "1", "--report").Succeeded();
        WaterModel model = EpanetFile.Read(Path.Combine(run.Folder, "network.inp"));

        WaterFigures figures = WaterFigures.Of(model);
        Assert.True(figures.IsSound, figures.ToString());
        Assert.Equal(2, figures.PeakOverMean, tolerance: 0.02);
        Assert.InRange(figures.StorageHours, 36, 48);
        Assert.Equal(figures.StorageHours, (double)run.Summary["storage_hours"], tolerance: 0.5);
        Assert.All(model.Links.OfType<Pipe>(), pipe => Assert.Equal("brittle", pipe.Tag));
        Assert.InRange((double)run.Summary["outage"]["served_fraction"], 0.55, 0.85);
        Assert.Empty(run.Rows("shortfalls.csv"));
        Assert.InRange((double)run.Summary["lowest_pressure_m"], 20, model.Simulate().Snapshots.Min(state => state.LowestPressure.Value.PressureM) + 0.01);
        Assert.Contains("Storage and pumping", run.Text("report.html"));
    }

    [Fact]
    public void A_criterion_that_cannot_be_met_is_listed_and_a_stray_setting_is_refused()
    {
        Water("--fire-flow", "0.06").WasRefused("--fire-flow", "--engineered");
        Water("--engineered", "--published").WasRefused("--published");

        ToolRun run = Water("--engineered", "--total-demand", "0.025").Succeeded();

        Assert.Matches(@"\nR1,supply,0\.7[12].*peak day", run.Text("shortfalls.csv"));
    }

    [Theory]
    [InlineData("lon,lat,demand_lps\n8.5,47.357,12\n", "--demands", 0.012)]
    [InlineData("Lon;Lat;Demand (m3/d)\n8,5;47,357;864\n", "--demands", 0.01)]
    [InlineData("lon,lat,population\n8.5,47.357,1000\n", "--population", 0.003942)]
    public void Demand_comes_from_a_table_and_flat_ground_is_stated(string table, string flag, double demandM3S)
    {
        ToolRun run = Water(flag, temp.Write("use.csv", table)).Succeeded();

        Assert.Equal(demandM3S, (double)run.Summary["demand_m3s"], tolerance: 1e-9);
        Assert.Contains("flat ground was assumed", run.Output);
    }

    [Theory]
    [InlineData("DIAMETER", 8, 0.2032)]
    [InlineData("diameter", 200, 0.2)]
    [InlineData("diameter", 0.2, 0.2)]
    [InlineData("Diam (in)", 40, 1.016)]
    public void Diameters_are_read_in_their_unit(string name, double value, double metres)
    {
        string path = temp.Write("pipes.csv", FormattableString.Invariant($"wkt,{name}\n\"LINESTRING (8.49 47.357, 8.5 47.357)\",{value}\n"));

        Assert.Equal(metres, WaterFiles.Pipes(GisFile.Read(path))[0].DiameterM.Value, tolerance: 1e-12);
        Assert.Equal(2, (double)ToolRun.Of("water", "--pipes", path, "--source", "8.489,47.357,0.01", "--out", temp["out"]).Succeeded().Summary["pipes"]);
    }

    [Theory]
    [InlineData("1", 3)]
    [InlineData("40", 2)]
    public void Snap_joins_the_ends_of_roads(string snapM, int edges)
    {
        // The gap is 30 m. Left open, it takes an edge of its own.
        string roads = temp.Write("roads.csv", "wkt\n\"LINESTRING (8.5 47, 8.51 47)\"\n\"LINESTRING (8.5104 47, 8.52 47)\"\n");
        ToolRun run = ToolRun.Of("water", "--roads", roads, "--source", "8.499,47,0.01", "--snap", snapM, "--out", temp["out"]).Succeeded();

        Assert.Equal(edges, (int)run.Summary["road_edges"]);
    }

    [Fact]
    public void Faults_are_refused_with_their_cause()
    {
        Water("--total-demand", "0.04").WasRefused("above the plants' total capacity");
        Water("--source", "47.357,8.489,1").WasRefused("Plant 2", "from the nearest road");
        Water("--source", "8.5,47.3").WasRefused("LON,LAT,M3S");
        Water("--buildings", temp.Write("far.csv", "lon,lat\n-90,35\n")).WasRefused("far.csv does not overlap");
        Water("--terrain", temp.Write("far.asc", "ncols 1 nrows 1 xllcorner 0 yllcorner 0 cellsize 1 5")).WasRefused("far.asc does not overlap");
        Water("--pipes", temp.Write("bad.shp", "not a shapefile")).WasRefused("bad.shp", "not a shapefile");
        Water("--outage", "2").WasRefused("1 sources");
    }

    [Fact]
    public void Generate_takes_a_town_as_its_water_network_and_keeps_it_in_place()
    {
        string people = temp.Write("people.csv", "lon,lat,population\n8.495,47.356,900\n8.5,47.364,600\n8.505,47.358,500\n");
        string[] flags = ["generate", "--engineered", "--population", people, "--terrain", Example("terrain.asc"), "--source", "8.489,47.3575,0.03", "--out", temp["out"]];

        ToolRun.Of(flags).WasRefused("--source", "--roads");
        ToolRun run = ToolRun.Of([.. flags, "--roads", Example("streets.geojson")]).Succeeded();

        CoupledModel model = ModelFolder.Read(Path.Combine(run.Folder, "model"));
        (double longitude, double latitude) = model.Projection.ToGlobe(model.PositionOf(Asset.Reservoir("R1")).Value);
        Assert.Equal(0, double.Hypot(longitude - 8.489, latitude - 47.3575), tolerance: 1e-6);
        Assert.Equal(3, model.Sectors.Count);
        Assert.True(WaterFigures.Of(model.Water).IsSound);
    }

    [Fact]
    public void A_towns_people_can_be_in_a_column_of_any_name()
    {
        string people = temp.Write("people.csv", "lon,lat,population,winter\n8.495,47.356,1,900\n8.5,47.364,1,600\n");

        ToolRun run = Water("--population", people, "--population-column", "winter").Succeeded();

        Assert.Equal(1500 * 3.942e-6, (double)run.Summary["demand_m3s"], tolerance: 1e-5);
    }

    [Fact]
    public void Generate_takes_terrain()
    {
        string people = temp.Write("people.csv", "lon,lat,population\n8.495,47.356,900\n8.5,47.364,600\n8.505,47.358,500\n");
        ToolRun run = ToolRun.Of("generate", "--population", people, "--terrain", Example("terrain.asc"), "--water", "1,1,3", "--out", temp["out"]).Succeeded();

        Assert.All(run.Rows("nodes.csv"), node => Assert.InRange(ToolRun.Number(node["elevation_m"]), 415, 595));
    }

    private static string Example(string name) => Path.Combine(AppContext.BaseDirectory, $"millbrook_{name}");

    private ToolRun Water(params string[] more) => ToolRun.Of(["water", "--roads", Example("streets.geojson"), "--source", "8.489,47.3575,0.03", .. more, "--out", temp["out"]]);
}
