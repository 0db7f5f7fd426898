using System.Globalization;
using System.Text.Json.Nodes;
using InfraSynth.Coupled;
using InfraSynth.Flow;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Hydraulics;
using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Resilience;
using InfraSynth.Tests;
using Microsoft.Data.Analysis;

namespace InfraSynth.IO.Tests;

public sealed class ResultTableTests : IDisposable
{
    private static readonly SystemBuilder Builder = new SystemBuilder(Region.SampleCounty, seed: 1).AddWater(2, 1, 5).AddPower(2, 2, 5).AddGas(1, 1, 3);
    private static readonly InfrastructureSystem Layout = Builder.Couple().Build();
    private static readonly Lazy<CoupledModel> Model = new(() => Builder.Engineer());
    private static readonly DamagedSystem Damaged = Layout.Without(Layout.Water.Demands[0]).Without(Layout.Power.Links[0]);

    private readonly TempFolder folder = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void Every_table_of_a_layout_loads_into_a_data_frame_with_the_cells_of_its_file()
    {
        FlowSolution flow = Flow();
        var campaign = Campaign.Topological(Layout);
        StressRun[] runs = [.. campaign.Runs(Hazard.Random(0.1, 0.1), 5, null, Token)];
        IReadOnlyList<Criticality> ranking = campaign.RankSingleFailures(null, Token);
        Recovery recovery = campaign.Repair(Damaged, null, null, Token);

        AssertSame(ResultTables.Of(Layout), path => CsvTables.Write(Layout, path));
        AssertSame(ResultTables.Of(flow), path => CsvTables.Write(flow, path));
        AssertSame(ResultTables.Of(Cascade.Of(Damaged)), path => CsvTables.Write(Cascade.Of(Damaged), path));
        AssertSame(ResultTables.Of(runs), path => CsvTables.Write(runs, path));
        AssertSame(ResultTables.Of(ranking), path => CsvTables.Write(ranking, path));
        AssertSame(ResultTables.Of(recovery), path => CsvTables.Write(recovery, path));
    }

    [Fact]
    public void Every_table_of_a_disaster_loads_into_a_data_frame_with_the_cells_of_its_file()
    {
        var exposure = new Exposure(Model.Value, HazardField.Of(HazardMeasure.Acceleration, (_, _) => 0.4).With(HazardField.Of(HazardMeasure.Velocity, (_, _) => 0.3)), null, Token);
        var study = new DisasterStudy(exposure, TimeSpan.FromHours(4));
        History history = study.Simulate(3, Token);
        CrewPlan plan = exposure.Strike(3).Repair();
        DisasterSummary summary = study.MonteCarlo(2, null, Token);
        var water = Model.Value.Water.With(new SimulationTimes());
        var hydraulics = water.Simulate(null, Token);

        AssertSame(ResultTables.Of(exposure), path => CsvTables.Write(exposure, path));
        AssertSame(ResultTables.Of(history), path => CsvTables.Write(history, path));
        AssertSame(ResultTables.Of(plan), path => CsvTables.Write(plan, path));
        AssertSame(ResultTables.Of(summary), path => CsvTables.Write(summary, path));
        AssertSame(ResultTables.Of(hydraulics), path => CsvTables.Write(hydraulics, path));
    }

    [Fact]
    public void Columns_have_the_type_of_what_they_hold()
    {
        ResultTable runs = ResultTables.Of(Campaign.Topological(Layout).Runs(Hazard.Random(0.1, 0.1), 3, null, Token))["runs"];
        ResultTable nodes = ResultTables.Of(Flow())["node_flows"];

        Assert.Equal([typeof(int), typeof(long), typeof(int), typeof(int), typeof(double)], runs.Columns.Take(5).Select(column => column.Type));
        Assert.Equal([0, 1, 2], runs.Column<int>("run"));
        Assert.Contains(null, nodes.Column<double?>("served"));
        Assert.Contains("empty cells", Assert.Throws<InvalidInputException>(() => nodes.Column<double>("served")).Message);
        Assert.Contains("String", Assert.Throws<InvalidInputException>(() => nodes.Column<double>("id")).Message);
        Assert.Contains("link_flows", Assert.Throws<InvalidInputException>(() => ResultTables.Of(Flow())["links"]).Message);
    }

    [Fact]
    public void A_flow_names_each_rows_network_and_unit_and_lists_its_damage()
    {
        ResultTables tables = ResultTables.Of(Flow());
        ResultTable links = tables["link_flows"];
        var rows = links.Column<string>("id").Zip(links.Column<string>("network").Zip(links.Column<string>("unit"))).ToDictionary();

        Assert.All(Layout.Power.Links, line => Assert.Equal(("power", "W"), rows[line.Id]));
        Assert.All(Layout.Gas.Links, pipe => Assert.Equal(("gas", "m3/s"), rows[pipe.Id]));
        Assert.All(Layout.Interdependencies.WaterToPower, pipe => Assert.Equal(("water_to_power", "m3/s"), rows[pipe.Id]));
        Assert.Equal([Layout.Water.Demands[0].Id, Layout.Power.Links[0].Id], tables["damage"].Column<string>("id"));
    }

    [Fact]
    public void GeoJSON_marks_what_is_damaged()
    {
        Asset pipe = Model.Value.Assets.First(asset => asset.Kind == AssetKind.Pipe);
        History history = Model.Value.Simulate([AssetEvent.Outage(pipe, 1, 3)], TimeSpan.FromHours(4), null, Token);

        GeoJsonFile.Write(Flow(), folder["flow.geojson"]);
        GeoJsonFile.Write(history, folder["history.geojson"]);

        Assert.Equal([Layout.Water.Demands[0].Id, Layout.Power.Links[0].Id], Marked("flow.geojson").Select(feature => (string)feature["id"]));
        Assert.Equal([($"{pipe}", 2.0)], Marked("history.geojson").Select(feature => ((string)feature["asset"], (double)feature["hours_out"])));

        IEnumerable<JsonNode> Marked(string name) => JsonNode.Parse(File.ReadAllText(folder[name]))["features"].AsArray()
            .Select(feature => feature["properties"]).Where(properties => (bool)properties["damaged"]);
    }

    [Fact]
    public void A_model_folder_keeps_what_lies_behind_its_maps()
    {
        ModelFolder.Write(Model.Value.WithBackdrop(Model.Value.Boundary, [[new(0, 0), new(120, -30), new(200, 5)]]), folder["model"]);

        CoupledModel read = ModelFolder.Read(folder["model"]);

        Assert.Equal(Region.SampleCounty.Boundary.Area, read.Boundary.Area, 1.0);
        Assert.Equal([new(0, 0), new(120, -30), new(200, 5)], Assert.Single(read.Roads));
    }

    public void Dispose() => folder.Dispose();

    private static FlowSolution Flow() => FlowProblem.For(Damaged).AllowShedding().Solve(null, null, Token).Solution;

    private static string Text(object cell) => cell switch
    {
        bool flag => flag ? "1" : "0",
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture),
    };

    private void AssertSame(ResultTables tables, Action<string> write)
    {
        string path = folder[Guid.NewGuid().ToString()];
        write(path);
        Assert.Equal(Directory.GetFiles(path).Select(Path.GetFileNameWithoutExtension).Order(), tables.All.Select(table => table.Name).Order());
        foreach (ResultTable table in tables.All)
        {
            DataFrame frame = DataFrame.LoadFrom(table.Rows, table.Columns);
            IEnumerable<string> rows = frame.Rows.Select(row => string.Join(',', row.Select(Text)));
            IEnumerable<string> lines = File.ReadLines(Path.Combine(path, $"{table.Name}.csv")).Select(line => line.Replace("\"", ""));
            Assert.Equal(lines, [string.Join(',', frame.Columns.Select(column => column.Name)), .. rows]);
        }
    }
}
