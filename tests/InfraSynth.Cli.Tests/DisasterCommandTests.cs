using InfraSynth.Tests;

namespace InfraSynth.Cli.Tests;

public sealed class DisasterCommandTests : IDisposable
{
    private static readonly string[] Quake = ["--earthquake", "-90,35.1,7.5", "--vs30", "300", "--hours", "72"];
    private readonly TempFolder folder = new();

    public DisasterCommandTests() => ToolRun.Of("generate", "--engineered", "--water", "2,2,8", "--power", "4,4,12", "--gas", "2,2,4", "--out", folder["county"]).Succeeded();

    [Fact]
    public void A_drawn_run_is_repeated_by_its_events_its_damage_and_its_row()
    {
        Dictionary<string, string> row = Stress("runs").Succeeded().Rows("runs.csv")[3];

        ToolRun drawn = Simulate("drawn", [.. Quake, "--seed", row["seed"], "--report"]).Succeeded();

        Assert.True(ToolRun.Number(row["person_hours_water"]) > 0);
        Assert.Equal(ToolRun.Number(row["person_hours_water"]), (double)drawn.Summary["person_hours"]["water"]);
        Assert.Equal(ToolRun.Number(row["leaks"]), drawn.Rows("events.csv").Count(each => each["kind"] == "leak"));
        foreach (string table in (string[])["events", "damage"])
        {
            ToolRun again = Simulate(table, $"--{table}", Path.Combine(drawn.Folder, $"{table}.csv"), "--hours", "72").Succeeded();
            Assert.All(["service.csv", "tanks.csv", "outages.csv"], name => Assert.Equal(drawn.Text(name), again.Text(name)));
        }
    }

    [Fact]
    public void Merged_shards_on_one_thread_equal_the_single_run()
    {
        ToolRun whole = Stress("whole", "--report").Succeeded();
        for (int shard = 0; shard < 3; shard++)
            Stress($"parts/{shard}", "--shard", $"{shard}/3", "--threads", "1").Succeeded();

        ToolRun merged = ToolRun.Of("merge", folder["parts"], "--out", folder["merged"]).Succeeded();

        Assert.All(["runs.csv", "exposure.csv", "recovery.csv", "exceedance.csv", "outage_chances.csv", "critical_assets.csv"], name => Assert.Equal(whole.Text(name), merged.Text(name)));
        Assert.Equal(whole.Rows("runs.csv").Average(row => ToolRun.Number(row["person_hours_power"])), (double)merged.Summary["person_hours"]["power"]["mean"], 1e-3);
        Assert.Equal((0, 0.03), ((int)merged.Summary["unsolved"], (double)merged.Summary["settings"]["leak_area_share"]));
    }

    [Fact]
    public void A_setting_changes_the_study_and_a_wrong_flag_is_refused()
    {
        Assert.DoesNotContain("unanchored", Stress("a", "--set", "is_anchored=true", "capacity_left=1,1,0,0").Succeeded().Text("exposure.csv"));
        Stress("b", "--set", "leak_size=1").WasRefused("leak_area_share");
        Stress("c", "--random", "0.1,0.1").WasRefused("--random is for a layout");
        ToolRun.Of("stress", folder["county/model"], "--runs", "2", "--hours", "1", "--out", folder["d"]).WasRefused("needs a hazard");
        ToolRun.Of("stress", folder["county"], "--runs", "2", "--flood", "a.tif", "--out", folder["e"]).WasRefused("--flood is for a coupled model");
    }

    [Fact]
    public void A_flood_and_a_wind_each_take_the_unit_that_fits()
    {
        string Map(string name, int value) => folder.Write(name, $"ncols 1\nnrows 1\nxllcorner -92\nyllcorner 33\ncellsize 4\n{value}\n");
        string[] storm = ["--flood", Map("flood.asc", 2), "--wind", Map("wind.asc", 100), "--crs", "EPSG:4326", "--hours", "1", "--map-unit"];

        Dictionary<string, string> row = Simulate("storm", [.. storm, "ft,mph"]).Succeeded().Rows("exposure.csv")[0];

        Assert.Equal(0.6096, ToolRun.Number(row["flood_depth_m"]), 1e-9);
        Assert.Equal(44.704, ToolRun.Number(row["wind_m_s"]), 1e-9);
        Simulate("stray", [.. storm, "ft,yd"]).WasRefused("'yd', which fits none");
    }

    [Fact]
    public void Stress_on_a_layout_names_its_study_and_its_level()
    {
        ToolRun run = ToolRun.Of("stress", folder["county"], "--runs", "2", "--seed", "9", "--earthquake", "-90,35.1,9", "--model", "cascade", "--out", folder["layout"]).Succeeded();

        Assert.All(["magnitude 9 earthquake", "seed 9", "Water: 2 supply", "outside the range", "engineering level"], words => Assert.Contains(words, run.Output));
        Assert.Equal(9, (int)run.Summary["seed"]);
    }

    public void Dispose() => folder.Dispose();

    private ToolRun Stress(string output, params string[] flags) => ToolRun.Of(["stress", folder["county/model"], "--runs", "12", "--seed", "3", "--out", folder[output], .. Quake, .. flags]);

    private ToolRun Simulate(string output, params string[] flags) => ToolRun.Of(["simulate", folder["county/model"], "--out", folder[output], .. flags]);
}
