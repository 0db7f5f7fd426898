using System.Globalization;
using System.Text.Json.Nodes;
using InfraSynth.Coupled;
using InfraSynth.IO;
using InfraSynth.Networks;
using InfraSynth.Plots;
using InfraSynth.Resilience;
using InfraSynth.Tests;

namespace InfraSynth.Cli.Tests;

/// <summary>Opens each kind of report in a browser, and holds what it shows to the CSV files beside it.</summary>
public sealed class ReportTests(Chromium browser) : IClassFixture<Chromium>, IDisposable
{
    private const string Hostile = "</script><b>";
    private static readonly string[] Small = ["--water", "2,1,5", "--power", "2,2,5", "--gas", "1,1,3"];

    private readonly TempFolder folder = new();

    [Fact]
    public async Task A_simulations_slider_moves_the_map_and_the_curves_through_the_numbers_of_its_tables()
    {
        ToolRun run = Blackout();
        await using OpenReport report = await browser.Open(run);
        List<string> maps = [], curves = [];

        foreach (int hour in (int[])[1, 20])
        {
            await report.SlideTo(hour);
            Dictionary<string, string> service = run.Rows("service.csv")[hour];
            string[] expected = [$"Water {Percent(service["water"])}%", $"Power {Percent(service["power"])}%"];
            Assert.Equal(expected, await report.Texts(".reading .key"));
            maps.Add(await report.Drawing());
            curves.Add(await report.Drawing(".curves"));
        }

        Assert.Distinct(maps);
        Assert.Distinct(curves);
        Dictionary<string, string> tank = run.Rows("tanks.csv").Single(row => row["hour"] == "20"), ridge = Row(run, "customers.csv", "asset", "junction:ridge");
        Assert.Equal(ToolRun.Number(tank["level_m"]), Shown((await report.PointAt($"tank:{tank["id"]}"))["Level (m)"]), 0.006);
        Assert.Equal(ToolRun.Number(ridge["person_hours"]), Shown((await report.PointAt("junction:ridge"))["Person-hours without"]), 0.5);
        Assert.Contains("Water fell to", await report.Text(".lead"));
        Assert.Contains("events.csv", await report.Text(".inputs"));
    }

    [Fact]
    public async Task A_click_on_an_outage_shows_the_chain_of_its_row()
    {
        ToolRun run = Blackout();
        Dictionary<string, string> outage = Row(run, "outages.csv", "asset", "junction:ridge");
        await using OpenReport report = await browser.Open(run);
        await report.SlideTo((int)Math.Ceiling(ToolRun.Number(outage["start_h"])));
        await report.Find("junction:ridge");
        (decimal x, decimal y) = await report.Middle(".map");

        await report.Page.Mouse.ClickAsync(x - 330, y + 250);
        Assert.Empty(await report.Texts(".chain"));
        await report.Page.Mouse.ClickAsync(x, y);

        Assert.Equal(outage["chain"].Split(" < "), await report.Texts(".chain button"));
        Assert.Contains("branch:2 is damaged", await report.Text(".chain"));
    }

    [Fact]
    public async Task A_map_pans_zooms_hides_layers_and_knows_where_it_is()
    {
        ToolRun run = Run("generate", Small);
        Dictionary<string, string> node = Row(run, "nodes.csv", "id", "P-D2");
        await using OpenReport report = await browser.Open(run);

        Assert.Equal(["Water"], (await report.Texts(".legend .key")).Intersect(["Water", "Power", "Gas"]));
        Assert.Equal(ToolRun.Number(node["population"]), Shown((await report.PointAt("P-D2"))["People"]), 0.5);
        double[] place = [.. (await report.Text(".place")).Split(' ').Select(part => Shown(part[..^2]))];
        Assert.Equal(ToolRun.Number(node["lat"]), place[0], 0.002);
        Assert.Equal(-ToolRun.Number(node["lon"]), place[1], 0.002);

        // What was in the middle follows the hand.
        (decimal x, decimal y) = await report.Middle(".map");
        await report.Page.Mouse.DownAsync();
        await report.Page.Mouse.MoveAsync(x + 90, y - 60);
        await report.Page.Mouse.UpAsync();
        await report.Page.Mouse.MoveAsync(x + 91, y - 60);
        Assert.EndsWith("P-D2", await report.Text(".tip:not([hidden]) b"));

        double before = await MetresPerPixel(report);
        await report.Page.ClickAsync("[aria-label='Zoom in']");
        Assert.Equal(1.6, before / await MetresPerPixel(report), 0.02);

        await report.Page.ClickAsync(".toolbar input");
        Assert.DoesNotContain("Water", await report.Texts(".legend .key"));
        Assert.Contains("Power", await report.Texts(".legend .key"));
    }

    [Fact]
    public async Task On_a_phone_a_pinch_zooms_the_map_about_the_fingers_and_leaves_the_page_alone()
    {
        await using OpenReport report = await browser.Open(Run("generate", Small), width: 390);
        await report.Find("W-D2");
        double before = await MetresPerPixel(report);

        await report.Pinch(fromGap: 80, toGap: 240);
        double spread = await MetresPerPixel(report);
        await report.Pinch(fromGap: 240, toGap: 120);

        Assert.Equal(3, before / spread, 0.05);
        Assert.Equal(1.5, before / await MetresPerPixel(report), 0.05);
        Assert.Equal(1, await report.Page.EvaluateExpressionAsync<double>("visualViewport.scale"));

        // Lifting the fingers is no tap, and the node is still between them.
        Assert.EndsWith("W-D2", await report.Text(".details h3"));
        (decimal x, decimal y) = await report.Middle(".map");
        await report.Page.Mouse.MoveAsync(x, y);
        Assert.EndsWith("W-D2", await report.Text(".tip:not([hidden]) b"));
    }

    [Fact]
    public async Task A_map_that_is_narrowed_looks_as_if_it_had_opened_narrow()
    {
        ToolRun run = Run("generate", Small);
        double openedNarrow;
        await using (OpenReport narrow = await browser.Open(run, width: 390))
            openedNarrow = await MetresPerPixel(narrow);
        await using OpenReport turned = await browser.Open(run, width: 1100);
        double wide = await MetresPerPixel(turned);

        await turned.Page.SetViewportAsync(turned.Page.Viewport with { Width = 390 });
        await turned.Page.EvaluateExpressionAsync("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))");

        Assert.InRange(wide / openedNarrow, 0, 0.9);
        Assert.Equal(1, await MetresPerPixel(turned) / openedNarrow, 0.02);
    }

    [Fact]
    public async Task The_reports_of_a_schedule_and_of_an_engineered_town_show_their_own_sections()
    {
        string system = ToolRun.Of(["generate", .. Small, "--out", folder["system"]]).Succeeded().Folder;
        ToolRun day = Run("flow", system, "--schedule");
        await AssertFitsAPhone(day);
        await using (OpenReport report = await browser.Open(day))
        {
            Assert.Contains("Daily operation", await report.Texts("h2"));
            double plantsMw = (await report.Table("Plant")).Sum(plant => Shown(plant["Output (MW)"]));
            AssertNear(plantsMw, (await report.Table("Residents' demand")).Single(row => row["Network"] == "Power")["Supply"].Split(' ')[0]);
        }

        ToolRun town = Run("water", "--engineered", "--roads", Example("millbrook_streets.geojson"), "--source", "8.489,47.3575,0.06", "--outage", "1");
        await AssertFitsAPhone(town);
        await using OpenReport engineered = await browser.Open(town);
        Assert.Superset(new HashSet<string> { "Storage and pumping", "Source outage" }, (await engineered.Texts("h2")).ToHashSet());
        int pumps = EpanetFile.Read(Path.Combine(town.Folder, "network.inp")).Links.OfType<Networks.WaterModels.Pump>().Count();
        Assert.Equal(pumps, (await engineered.Table("Largest stations")).Sum(station => Shown(station["Pumps"])));
    }

    [Fact]
    public async Task An_id_that_looks_like_markup_stays_text()
    {
        Node[] nodes = [new("plant", NodeRole.Supply, default), new(Hostile, NodeRole.Demand, new(1000, 300)) { Population = 5000 }];
        SystemFile.Write(new Generation.SystemBuilder().Add(new Network(Sector.Power, nodes, [new("<img src=x>", "plant", Hostile)])).Build(), folder["system.json"]);
        await using OpenReport report = await browser.Open(Run("flow", folder["system.json"], "--without", "<img src=x>"));

        Assert.Equal("0", (await report.PointAt(Hostile))["Served (MW)"]);
        await report.Page.ClickAsync(".toolbar label:last-of-type input");

        Assert.Equal($"Power demand node {Hostile}", await report.Text(".details h3"));
        Assert.Contains(Hostile, await report.Texts("body > table td"));
        Assert.Contains("<img src=x>", await report.Text(".lead"));
        Assert.Empty(await report.Texts("td b, h3 b, .lead *, img[src=x]"));
    }

    [Fact]
    public async Task A_layouts_reports_show_the_numbers_of_their_tables()
    {
        string system = ToolRun.Of(["generate", .. Small, "--out", folder["system"]]).Succeeded().Folder;

        await AssertShows(Run("flow", system, "--without", "P-S1"), "node_flows.csv", "id", "P-D2", "served", "Served (MW)", scale: 1e-6);
        await AssertShows(Run("rank", system, "--model", "cascade"), "criticality.csv", "id", "G-D1", "loss", "People cut off (%)", scale: 100);
        await AssertShows(Run("recover", system, "--without", "P-S1", "P-D2", "P-L1", "--crews", "1,1,1"), "repairs.csv", "id", "P-D2", "end_h", "Repair ends at hour");
        ToolRun plan = Run("harden", ToolRun.Of("generate", "--water", "6,2,24", "--out", folder["town"]).Succeeded().Folder, "--budget", "50000");
        await AssertShows(plan, "plan.csv", "id", plan.Rows("plan.csv")[0]["id"], "cost", "Cost");

        ToolRun stress = Run("stress", system, "--model", "cascade", "--runs", "50", "--random", "0.2,0.1", "--list-damage");
        await using OpenReport report = await browser.Open(stress);
        Assert.Contains("of people stay connected", await report.Text(".lead"));
        Assert.Equal(2.0 * stress.Rows("damage.csv").Count(row => row["id"] == "W-D3"), Shown((await report.PointAt("W-D3"))["Chance of damage (%)"]));
    }

    [Fact]
    public async Task A_disaster_studys_report_shows_each_nodes_chance()
    {
        string county = ToolRun.Of(["generate", "--engineered", .. Small, "--out", folder["county"]]).Succeeded().Folder;
        ToolRun run = Run("stress", Path.Combine(county, "model"), "--earthquake", "-89.95,35.15,7", "--runs", "4", "--hours", "3");
        string node = run.Rows("outage_chances.csv").MaxBy(row => ToolRun.Number(row["chance"]))["asset"];

        await AssertShows(run, "outage_chances.csv", "asset", node, "chance", "Chance of an outage (%)", scale: 100);

        // The library also has reports of an exposure, of one event's damage and of a cascade.
        var exposure = new Exposure(ModelFolder.Read(Path.Combine(county, "model")), new ScenarioEarthquake(Rupture.Along([(-89.95, 35.15), (-89.9, 35.2)]), 7.5));
        Damage damage = exposure.Strike(1);
        string struck = $"{damage.Items.GroupBy(item => item.Asset).First(items => items.Count() == 1 && items.First().Cost > 0).Key}";
        await AssertShows(Saved(HtmlReport.Of(exposure), path => CsvTables.Write(exposure, path)), "exposure.csv", "asset", "reservoir:W-S1", "p_moderate", "Moderate damage or worse (%)", scale: 100);
        await AssertShows(Saved(HtmlReport.Of(damage), path => DamageTable.Write(damage, Path.Combine(path, "damage.csv"))), "damage.csv", "asset", struck, "cost", "Cost");
        await using OpenReport cascade = await browser.Open(Saved(HtmlReport.Of(Cascade.Of(SystemFile.Read(county).Without("P-D1"))), _ => { }));
        Assert.Equal("Damaged", (await cascade.PointAt("P-D1"))["State"]);
    }

    [Fact]
    public async Task The_reports_of_single_networks_show_the_numbers_of_their_tables()
    {
        await AssertShows(Run("powerflow", Example("hillside_feeder.m"), "--ac"), "buses.csv", "bus", "3", "vm_pu", "Voltage (pu)", prefix: "bus:");
        await AssertShows(Run("powerflow", Example("hillside_feeder.m"), "--positions", Example("hillside_sites.csv")), "branches.csv", "row", "2", "flow_mw", "Flow (MW)", prefix: "branch:");

        ToolRun hydraulics = Run("hydraulics", Example("hillside.inp"));
        await using OpenReport report = await browser.Open(hydraulics);
        await report.SlideTo(3);
        string pressure = hydraulics.Rows("nodes.csv").Where(row => row["id"] == "ridge").ElementAt(3)["pressure_m"];
        Assert.Equal(ToolRun.Number(pressure), Shown((await report.PointAt("ridge"))["Pressure (m)"]), 0.006);
    }

    [Fact]
    public async Task A_restoration_plans_map_follows_its_table_of_supply()
    {
        ToolRun run = Run("restore", Example("hillside_blackout.json"), "--gap", "0.9");
        await using OpenReport report = await browser.Open(run);

        await report.SlideTo(1);

        // A gap of a half or more is no proof worth the word.
        Assert.DoesNotMatch(@"proved within ([5-9]\d|100)\.", await report.Text(".lead"));
        Dictionary<string, string>[] buses = [.. run.Rows("supply.csv").Where(row => row["step"] == "1" && row["network"] == "power")];
        Assert.NotEmpty(buses);
        foreach (Dictionary<string, string> bus in buses)
            Assert.Equal(bus["supplied"] == "1" ? "Yes" : "No", (await report.PointAt($"Bus {bus["node"]}"))["Supplied"]);
    }

    [Fact]
    public async Task The_reports_of_a_town_and_of_a_coupled_model_show_what_their_files_hold()
    {
        ToolRun town = Run("water", "--roads", Example("millbrook_streets.geojson"), "--source", "8.489,47.3575,0.03").Succeeded();
        JsonNode pipe = JsonNode.Parse(town.Text("pipes.geojson"))["features"].AsArray().Select(feature => feature["properties"]).MaxBy(each => (double)each["length_m"]);
        await using (OpenReport report = await browser.Open(town))
        {
            Dictionary<string, string> shown = await report.PointAt((string)pipe["id"]);
            AssertNear((double)pipe["length_m"], shown["Length (m)"]);
            AssertNear(1000 * (double)pipe["diameter_m"], shown["Diameter (mm)"]);
        }

        ToolRun model = Couple("--report");
        await AssertShows(model, "sites.csv", "asset", "junction:ridge", "people", "People");
        await AssertTable(model, "ties.csv", "Supplier", (row, shown) => Assert.Equal((row["consumer"], row["supplier"]), (shown["Consumer"], shown["Supplier"])));
        await AssertFitsAPhone(town);
        await AssertFitsAPhone(Blackout());
    }

    [Fact]
    public async Task The_reports_of_measures_and_ensembles_show_the_numbers_of_their_tables()
    {
        ToolRun ensemble = Run("ensemble", "--gas", "1,0,3", "--count", "2");
        await AssertTable(ensemble, "comparison.csv", "Spread", (row, shown) => AssertNear(ToolRun.Number(row["mean"]), shown["Mean"]));
        Assert.Contains("<th>Seed</th><td>0</td>", ensemble.Text("report.html"));

        ToolRun measure = Run("measure", Repository.PathOf("examples/data/power_nodes.csv"), Repository.PathOf("examples/data/power_edges.csv"));
        await AssertFitsAPhone(measure);
        await using OpenReport report = await browser.Open(measure);
        Dictionary<string, string> values = (await report.Table("Measure")).ToDictionary(row => row["Measure"], row => row["Value"]);
        AssertNear(ToolRun.Number(Row(measure, "measures.csv", "measure", "mean_degree")["value"]), values["Mean degree"]);
        AssertNear(ToolRun.Number(Row(measure, "measures.csv", "measure", "spatial_diameter_km")["value"]), values["Spatial diameter (km)"]);
    }

    [Fact]
    public async Task The_reports_of_repairs_show_the_numbers_of_their_tables()
    {
        folder.Write("net/nodes.csv", "id,supply,repair_cost,unused_supply_penalty,unmet_demand_penalty\nA,5,9,0,100\nB,-3,9,0,100\nC,-2,9,0,100\n");
        folder.Write("net/arcs.csv", "id,from,to,capacity,flow_cost,repair_cost\nAB,A,B,9,1,10\nAC,A,C,9,1,20\n");
        ToolRun repair = Run("repair", folder["net"], "--damage", folder.Write("damage.csv", "element\nAC\nAB\n"), "--resources", "1", "--steps", "2");
        await AssertTable(repair, "steps.csv", "Penalties", (row, shown) =>
        {
            AssertNear(ToolRun.Number(row["repair_cost"]), shown["Repairs and sites"]);
            AssertNear(ToolRun.Number(row["flow_cost"]), shown["Flows"]);
            AssertNear(ToolRun.Number(row["penalty"]), shown["Penalties"]);
            Assert.Equal(Row(repair, "repairs.csv", "step", row["step"])["element"], shown["What is repaired"]);
        });

        ToolRun search = Run("simulate", SmallCounty(), "--earthquake", "-89.95,35.15,7.5", "--hours", "12", "--crews", "1,1,1", "--search", "--search-simulations", "8");
        await AssertTable(search, "orders.csv", "Order of repairs", (_, shown) => Assert.Equal(
            ToolRun.Number(Row(search, "orders.csv", "order", shown["Order of repairs"])["person_hours"]), Shown(shown["Person-hours without service"]), 0.5));
        Assert.NotEqual("0", Row(search, "orders.csv", "order", "searched")["person_hours"]);

        await using OpenReport repairs = await browser.Open(repair);
        Assert.StartsWith("The plan makes 2 repairs in 2 steps", await repairs.Text(".lead"));
        await using OpenReport order = await browser.Open(search);
        Assert.Contains("In the order that the search found", await order.Text(".lead"));
        await order.SlideTo(5);
        Assert.Contains($"Power {Percent(search.Rows("service.csv")[5]["power"])}%", await order.Texts(".reading .key"));
    }

    [Fact]
    public async Task The_report_of_upgrades_says_which_events_each_saving_is_from()
    {
        string options = folder.Write("options.csv", "name,kind,asset,cost,hours\nAnchor,anchor,reservoir:W-S1,1,\nStandby,standby,reservoir:W-S2,1,72\n");
        ToolRun run = Run("upgrade", SmallCounty(), "--earthquake", "-89.9,35.2,8", "--hours", "72", "--runs", "6", "--budget", "2", "--options", options).Succeeded();
        string Saved(string key) => ((double)run.Summary[key]["mean"]).ToString("N0", CultureInfo.InvariantCulture);

        await AssertTable(run, "upgrades.csv", "Option alone", (row, shown) => Assert.Equal(ToolRun.Number(row["person_hours_saved"]), Shown(shown["Person-hours saved"]), 0.5));
        await using OpenReport report = await browser.Open(run);

        Assert.NotEqual(Saved("person_hours_saved"), Saved("person_hours_saved_on_new_events"));
        Assert.Contains($"On new events: {Saved("person_hours_saved_on_new_events")} of", await report.Text(".lead"));
        Assert.EndsWith($"there it saves {Saved("person_hours_saved")}.", await report.Text(".lead"));
    }

    [Fact]
    public async Task Without_scripts_a_report_shows_its_figures_and_tables()
    {
        await using OpenReport report = await browser.Open(Blackout(), runsScripts: false);

        bool[] pictures = await report.Page.EvaluateExpressionAsync<bool[]>("[...document.images].map(image => image.naturalWidth > 0 && image.checkVisibility())");

        Assert.Equal([true, true, true], pictures);
        Assert.Contains("Person-hours without", await report.Texts("th"));
        Assert.False(await report.Page.EvaluateExpressionAsync<bool>("document.querySelector('.explorer').checkVisibility()"));
    }

    public void Dispose() => folder.Dispose();

    private static string Example(string name) => Path.Combine(AppContext.BaseDirectory, name);

    private static double Shown(string text) => double.Parse(text, NumberStyles.Float | NumberStyles.AllowThousands, CultureInfo.InvariantCulture);

    private static void AssertNear(double expected, string shown) => Assert.Equal(expected, Shown(shown), 1e-3 * Math.Abs(expected));

    private static string Percent(string share) => (100 * ToolRun.Number(share)).ToString("F1", CultureInfo.InvariantCulture);

    private static Dictionary<string, string> Row(ToolRun run, string table, string key, string id) => run.Succeeded().Rows(table).First(row => row[key] == id);

    private static async Task<double> MetresPerPixel(OpenReport report)
    {
        string[] words = (await report.Text(".scale")).Split(' ');
        return Shown(words[0]) * (words[1] == "km" ? 1000 : 1) / await report.Page.EvaluateExpressionAsync<double>("document.querySelector('.scale').getBoundingClientRect().width");
    }

    /// <summary>Asserts that the tip of an id shows its cell of a table, which is not 0, to four digits.</summary>
    private async Task AssertShows(ToolRun run, string table, string key, string id, string column, string figure, double scale = 1, string prefix = "")
    {
        double expected = scale * ToolRun.Number(Row(run, table, key, id)[column]);
        await using OpenReport report = await browser.Open(run);

        Assert.NotEqual(0, expected);
        Assert.Equal(expected, Shown((await report.PointAt(prefix + id))[figure]), 1e-3 * Math.Abs(expected));
    }

    /// <summary>Holds each row of the page's table that has a heading to the same row of a file.</summary>
    private async Task AssertTable(ToolRun run, string file, string heading, Action<Dictionary<string, string>, Dictionary<string, string>> assertRow)
    {
        List<Dictionary<string, string>> rows = run.Succeeded().Rows(file);
        await AssertFitsAPhone(run);
        await using OpenReport report = await browser.Open(run);
        Dictionary<string, string>[] shown = await report.Table(heading);

        Assert.NotEmpty(rows);
        Assert.Equal(rows.Count, shown.Length);
        Assert.All(rows.Zip(shown), pair => assertRow(pair.First, pair.Second));
    }

    private async Task AssertFitsAPhone(ToolRun run)
    {
        await using OpenReport report = await browser.Open(run, width: 375);

        Assert.EndsWith(".", await report.Text(".lead"));
        Assert.Equal(375, await report.Page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"));
        Assert.Contains("InfraSynth", await report.Text(".inputs"));

        // Each picture is the narrow drawing, not the wide one shrunk.
        Assert.True(await report.Page.EvaluateExpressionAsync<bool>("[...document.images].every(image => image.currentSrc !== image.src)"));
    }

    private string SmallCounty() => Path.Combine(ToolRun.Of(["generate", "--engineered", .. Small, "--out", folder["county"]]).Succeeded().Folder, "model");

    private ToolRun Run(string command, params string[] flags) => ToolRun.Of([command, .. flags, "--report", "--out", folder[Guid.NewGuid().ToString()]]);

    /// <summary>A report of the library's, in a folder with its tables.</summary>
    private ToolRun Saved(HtmlReport report, Action<string> writeTables)
    {
        string path = folder[Guid.NewGuid().ToString()];
        writeTables(path);
        report.Interactive().Save(Path.Combine(path, "report.html"));
        return new ToolRun(0, "", "", path);
    }

    private ToolRun Couple(params string[] flags) => ToolRun.Of(
    [
        "couple", "--water", Example("hillside.inp"), "--power", Example("hillside_feeder.m"), "--sites", Example("hillside_sites.csv"),
        "--ties", folder.Write("own.csv", "consumer,supplier\npump:lift,bus:3\n"), .. flags, "--out", folder[Guid.NewGuid().ToString()],
    ]).Succeeded();

    /// <summary>A line fails, a pump stops, and the tank that it fills runs dry.</summary>
    private ToolRun Blackout() => Run("simulate", Couple().Folder, "--hours", "36", "--events", folder.Write("events.csv", "kind,asset,start_h,repair_h\noutage,branch:2,2,30\n"));
}
