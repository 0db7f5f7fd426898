using InfraSynth.Tests;

namespace InfraSynth.Cli.Tests;

public sealed class SystemCommandTests : IDisposable
{
    private const string Nodes = "id,role,x_km,y_km\na,supply,0,0\nb,demand,3,0\nc,demand,3,4\nd,demand,6,4\n", Edges = "from,to\na,b\nb,c\na,c\nc,d\n";
    private static readonly string[] Small = ["--water", "2,1,5", "--power", "2,2,6", "--gas", "1,1,3"];
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Fact]
    public void The_sample_county_is_generated_and_its_flows_balance_in_the_written_files()
    {
        using var turkish = new CultureScope("tr-TR");
        ToolRun system = Run("generate", "system").Succeeded(), flow = Run("flow", "flow", system.Folder).Succeeded();

        Assert.Equal([49, 60, 16], system.Rows("nodes.csv").CountBy(row => row["network"]).Select(count => count.Value));
        Assert.Equal(("locally_optimal", "summer"), ((string)flow.Summary["status"], (string)flow.Summary["season"]));
        var surplus = flow.Rows("node_flows.csv").ToDictionary(row => row["id"], row => Cell(row["supply"]) - Cell(row["served"]));
        var links = flow.Rows("link_flows.csv").ToDictionary(row => row["id"]);
        foreach (Dictionary<string, string> link in system.Rows("links.csv"))
        {
            surplus[link["from"]] -= Cell(links[link["id"]]["flow"]);
            surplus[link["to"]] += link["network"].EndsWith("_to_power", StringComparison.Ordinal) ? 0 : Cell(links[link["id"]]["flow"]);
        }

        foreach (Dictionary<string, string> feed in system.Rows("feeds.csv"))
            surplus[feed["node"]] -= Cell(feed["share"]) * Cell(links[feed["pipe"]]["power_w"]);
        Assert.All(system.Rows("nodes.csv"), node => Assert.Equal(0, surplus[node["id"]], tolerance: node["network"] == "power" ? 100 : 1e-5));
    }

    [Fact]
    public void The_same_seed_gives_the_same_bytes_and_another_seed_does_not()
    {
        string first = Run("generate", "a", [.. Small, "--seed", "4", "--threads", "1"]).Succeeded().Text("system.json");

        Assert.Equal(first, Run("generate", "b", [.. Small, "--seed", "4"]).Succeeded().Text("system.json"));
        Assert.NotEqual(first, Run("generate", "c", [.. Small, "--seed", "5"]).Succeeded().Text("system.json"));
    }

    [Fact]
    public void A_flow_exports_its_schedule_report_and_a_case_that_powerflow_reproduces()
    {
        ToolRun system = Run("generate", "system", Small).Succeeded();
        ToolRun flow = Run("flow", "flow", system.Folder, "--schedule", "--report", "--matpower", "--geojson").Succeeded();
        ToolRun dc = Run("powerflow", "dc", temp["flow/power_case.m"], "--report").Succeeded();

        Assert.Equal(96, flow.Rows("schedule.csv").Count);
        Assert.Contains("Daily operation", flow.Text("report.html"));
        Assert.StartsWith("bus,angle_deg\n", dc.Text("buses.csv"));
        Assert.StartsWith("row,from,to,in_service,flow_mw,rating_mw,loading\n", dc.Text("branches.csv"));
        Assert.Equal(flow.Rows("link_flows.csv").Where(row => row["id"].StartsWith("P-", StringComparison.Ordinal)).Select(row => Cell(row["flow"]) / 1e6),
            dc.Rows("branches.csv").Select(row => Cell(row["flow_mw"])), (a, b) => Math.Abs(a - b) < 1e-4);
    }

    [Fact]
    public void Demand_that_cannot_be_met_ends_with_code_3_and_its_cause()
    {
        ToolRun system = Run("generate", "system", Small).Succeeded();

        ToolRun flow = Run("flow", "flow", system.Folder, "--demand", temp.Write("demand.json", """{"water_per_person_m3_s": 1}"""));

        Assert.Equal((3, "infeasible"), (flow.ExitCode, (string)flow.Summary["status"]));
        Assert.Contains("water", flow.Error, StringComparison.OrdinalIgnoreCase);
        Assert.Equal(["summary.json"], temp.Names("flow"));
    }

    [Theory]
    [InlineData("--water", "-1,2,3", "none negative")]
    [InlineData("--water", "1,2", "three whole numbers")]
    [InlineData("--gas", "0,1,3", "supply")]
    [InlineData("--gas", "1,1,2000000000", "nodes")]
    [InlineData("--margin", "NaN", "--margin")]
    [InlineData("--population", "missing.csv", "does not exist")]
    [InlineData("--like", "missing", "not a folder")]
    public void A_bad_flag_leaves_no_output(string flag, string value, string words)
    {
        Run("generate", "out", flag, value).WasRefused(words);
        Run("ensemble", "out", flag, value, "--count", "2").WasRefused(words);
        Assert.Empty(temp.Names());
    }

    [Theory]
    [InlineData("--population", "lon,lat,population\n10,50,0\n", "input")]
    [InlineData("--population", "lon,lat,population\n35.1,-90.05,5\n", "swapped")]
    [InlineData("--population", "lon,lat,population\n10,50,NaN\n", "row 2")]
    [InlineData("--exclude", """{"type":"Polygon","coordinates":[[[-91,34],[-89,34],[-89,36],[-91,36]]]}""", "exclu")]
    [InlineData("--parameters", """{"pump_efficiency": 1.5}""", "1.5")]
    public void A_bad_file_leaves_no_output(string flag, string text, string words)
    {
        Run("generate", "out", flag, temp.Write("input", text)).WasRefused(words);
        Assert.Equal(["input"], temp.Names());
    }

    [Theory]
    [InlineData("""{"format": "infrasynth-system", "format_version": 1, "netw""", "cut short")]
    [InlineData("""{"format": "infrasynth-system", "format_version": 7}""", "newer InfraSynth")]
    public void A_truncated_or_newer_system_is_refused(string text, string words) => Run("flow", "out", temp.Write("system.json", text)).WasRefused("system.json", words);

    [Fact]
    public void Output_never_replaces_an_input()
    {
        const string People = "lon,lat,population\n10,50,5000\n10.1,50.1,5000\n";

        ToolRun run = Run("generate", "mine", [.. Small, "--population", temp.Write("mine/nodes.csv", People)]);

        Assert.Equal(2, run.ExitCode);
        Assert.Equal(["nodes.csv"], temp.Names("mine"));
        Assert.Equal(People, run.Text("nodes.csv"));
    }

    [Fact]
    public void Measures_match_a_hand_calculation()
    {
        ToolRun run = Run("measure", "out", temp.Write("nodes.csv", Nodes), temp.Write("edges.csv", Edges), "--report").Succeeded();

        Assert.Equal(2, (double)run.Summary["mean_degree"]);
        Assert.Equal((1 + 1 + 1 / 3.0) / 4, (double)run.Summary["clustering"], tolerance: 1e-12);
        Assert.Equal(8, Cell(run.Rows("measures.csv").Single(row => row["measure"] == "spatial_diameter_km")["value"]), tolerance: 1e-12);
    }

    [Fact]
    public void A_Turkish_code_page_is_read_and_the_guess_is_told()
    {
        byte[] nodes = System.Text.CodePagesEncodingProvider.Instance.GetEncoding(1254).GetBytes(Nodes.Replace("id,", "İD,", StringComparison.Ordinal));

        ToolRun run = Run("measure", "out", temp.Write("nodes.csv", nodes), temp.Write("edges.csv", Edges)).Succeeded();

        Assert.Equal(4, (double)run.Summary["links"]);
        Assert.Contains("Windows-1252", (string)run.Summary["notes"][0]);
    }

    [Fact]
    public void Published_measures_of_the_original_workbooks_are_the_paper_s()
    {
        string folder = ReferenceData.PathOf("shelby", "original");

        ToolRun run = Run("measure", "out", Path.Combine(folder, "WaterNodes.xlsx"), Path.Combine(folder, "WaterEdges.xlsx"), "--convention", "published").Succeeded();

        Assert.Equal([0.2221, 0.1575, 0.0246, 6, 50.7807], ((string[])["cc", "te", "se", "td", "sd"]).Select(name => Math.Round((double)run.Summary[name], 4)));
    }

    [Fact]
    public void Like_gives_the_reference_s_sectors_counts_and_degree()
    {
        temp.Write("chain/gas_nodes.csv", "id,role,x_km,y_km\n" + string.Concat(Enumerable.Range(0, 12).Select(i => $"{i},{(i == 0 ? "supply" : "demand")},{i},{i % 3}\n")));
        temp.Write("chain/gas_edges.csv", "from,to\n" + string.Concat(Enumerable.Range(1, 11).Select(i => $"{i - 1},{i}\n")));

        ToolRun run = Run("ensemble", "out", "--like", temp["chain"], "--count", "2", "--report").Succeeded();

        Assert.All(run.Rows("members.csv"), row => Assert.Equal(("gas", "12", "11"), (row["network"], row["nodes"], row["links"])));
        Assert.Equal(22 / 12.0, (double)run.Summary["networks"]["gas"]["mean_degree"]["real"], tolerance: 1e-12);
    }

    [Fact]
    public void A_real_grid_mixes_with_generated_water_and_gas()
    {
        ToolRun system = Run("generate", "system", "--real", ReferenceData.PathOf("shelby"), "--water", "3,2,9", "--gas", "1,1,4").Succeeded();

        Assert.Equal((75, 9), ((int)system.Summary["networks"]["power"]["links"], (int)system.Summary["networks"]["water"]["demand"]));
        Run("flow", "flow", system.Folder).Succeeded();
    }

    private static double Cell(string text) => text.Length == 0 ? 0 : ToolRun.Number(text);

    private ToolRun Run(string command, string folder, params string[] flags) => ToolRun.Of([command, .. flags, "--out", temp[folder]]);
}
