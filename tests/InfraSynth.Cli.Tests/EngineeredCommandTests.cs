using System.Globalization;
using InfraSynth.Engineering;
using InfraSynth.IO;
using InfraSynth.Networks;
using InfraSynth.Tests;

namespace InfraSynth.Cli.Tests;

public sealed class EngineeredCommandTests : IDisposable
{
    private static readonly string[] Small = ["--engineered", "--power", "3,2,6", "--gas", "1,1,3"];
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Fact]
    public void A_second_run_replaces_the_model_and_repeats_from_the_written_assumptions()
    {
        using var german = new CultureScope("de-DE");
        string own = temp.Write("own.json", """{ "Season": "Winter", "power": { "mix": { "gas": 0.6, "hydro": 0.4 }, "cost_per_mwh": { "gas": 55 } } }""");
        Run("a", [.. Small, "--water", "2,1,5"]).Succeeded();

        ToolRun first = Run("a", [.. Small, "--assumptions", own]).Succeeded(), again = Run("b", [.. Small, "--assumptions", temp["a/assumptions.json"]]).Succeeded();

        Assert.False(File.Exists(temp["a/model/water.inp"]));
        Assert.Equal(first.Text("model/power.m"), again.Text("model/power.m"));
        Assert.Equal(["hydro", "ng"], ModelFolder.Read(temp["a/model"]).Power.Generators.Select(plant => plant.Fuel).Distinct().Order());
        EngineeringAssumptions read = AssumptionsFile.Read(own);
        Assert.Equal((Season.Winter, 55, 5), (read.Season, read.Power.CostPerMwh.Gas, read.Power.CostPerMwh.Hydro));
    }

    [Theory]
    [InlineData("""{ "power": { "securty_level": 1 } }""", "power.securty_level: there is no such setting")]
    [InlineData("""{ "power": { "security_level": "high" } }""", "It must be a number")]
    [InlineData("""{ "power": { "security_level": 1, "SecurityLevel": 0 } }""", "given twice")]
    [InlineData("""{ "power": { "mix": { "solar": 0.8, "gas": 0.2 } } }""", "Mix has too little firm capacity")]
    [InlineData("""{ "gas": { "town_pressure_pa": 4 } }""", "TownPressurePa is 4")]
    [InlineData("""{ "format": "infrasynth-assumptions", "format_version": 2 }""", "version")]
    public void Bad_assumptions_are_refused_with_their_file(string json, string words) =>
        Run("out", [.. Small, "--assumptions", temp.Write("own.json", json)]).WasRefused("own.json", words);

    [Fact]
    public void The_report_shows_the_models_ties() => Assert.Contains("gas_node:", Run("out", [.. Small, "--report"]).Succeeded().Text("report.html"));

    [Fact]
    public void Assumptions_need_an_engineered_system() => Run("out", "--assumptions", temp.Write("own.json", "{}")).WasRefused("--engineered");

    [Fact]
    public void Supply_sites_and_bends_reach_the_files()
    {
        string sites = temp.Write("sites.csv", "Plants of the county\n\nname,lon,lat\nwest,-90.15,35.15\neast,-89.65,35.15\n");
        string lake = temp.Write("lake.geojson", """{ "type": "Polygon", "coordinates": [[[-89.95, 35.0], [-89.9, 35.0], [-89.9, 35.38], [-89.95, 35.38], [-89.95, 35.0]]] }""");

        ToolRun run = Run("out", "--engineered", "--power", "auto", "--supply-sites", sites, "--exclude", lake, "--geojson").Succeeded();

        Assert.Equal([-90.15, -89.65], run.Rows("nodes.csv").Where(row => row["role"] == "supply").Select(row => Math.Round(ToolRun.Number(row["lon"]), 8)));
        Link bent = SystemFile.Read(run.Folder).Power.Links.First(link => link.Bends.Count > 0);
        Assert.Equal(bent.Bends.Count + 2, GisFile.Read(temp["out/system.geojson"]).Features.Single(feature => feature.Text("id") == bent.Id).Shape.NumPoints);
    }

    [Fact]
    public void Two_islands_get_a_note_on_the_plain_path_and_none_when_engineered()
    {
        IEnumerable<string> rows = from island in (double[])[-30, -29.75]
                                   from point in Enumerable.Range(0, 36)
                                   select string.Create(CultureInfo.InvariantCulture, $"{island + point % 6 * 0.005},{20 + point / 6 * 0.005},400");
        string people = temp.Write("people.csv", $"lon,lat,population\n{string.Join('\n', rows)}\n");

        ToolRun plain = Run("plain", "--population", people).Succeeded(), engineered = Run("engineered", "--population", people, "--engineered").Succeeded();

        Assert.Contains("--boundary", plain.Output);
        Assert.DoesNotContain("--boundary", engineered.Output);
        Assert.All(engineered.Rows("nodes.csv"), row => Assert.NotInRange(ToolRun.Number(row["lon"]), -29.973, -29.752));
    }

    [Fact]
    public void Demand_nodes_that_serve_nobody_get_a_note() => Assert.Contains("6 of the 8 water demand nodes serve nobody",
        Run("out", "--population", temp.Write("towns.csv", "lon,lat,population\n8.5,47.3,900\n8.6,47.4,700\n"), "--water", "1,1,8").Succeeded().Output);

    private ToolRun Run(string folder, params string[] flags) => ToolRun.Of(["generate", .. flags, "--out", temp[folder]]);
}
