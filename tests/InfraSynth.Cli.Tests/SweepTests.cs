using System.Diagnostics;
using InfraSynth.Ensembles;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.IO;
using InfraSynth.Tests;

namespace InfraSynth.Cli.Tests;

public sealed class SweepTests : IDisposable
{
    private const string People = "lon,lat,population\n8.50,47.36,12000\n8.56,47.40,30000\n8.60,47.35,8000\n";
    private readonly TempFolder temp = new();

    public SweepTests() => temp.Write("people.csv", People);

    public void Dispose() => temp.Dispose();

    [Theory]
    [InlineData(3)]
    [InlineData(9)]
    public void Merged_shards_equal_a_single_run_and_the_library(int shards)
    {
        ToolRun single = Run("single", 7, "--threads", "1").Succeeded();
        for (int shard = 0; shard < shards; shard++)
            Run($"parts/{shard}", 7, "--shard", $"{shard}/{shards}").Succeeded();
        Region region = RegionFile.ReadPopulation(temp["people.csv"]);
        CsvTables.Write(new Ensemble(new SystemBuilder(region).AddWater(1, 1, 4).AddGas(1, 0, 3).Couple(), 7).Compare(), temp["library"]);

        Merge("parts/all", "parts").Succeeded();
        ToolRun merged = Merge("parts/all", "parts").Succeeded();

        Assert.Equal(Enumerable.Range(0, 14).Select(row => $"{row / 2}"), merged.Rows("members.csv").Select(row => row["member"]));
        Assert.All(["members.csv", "comparison.csv", "sweep.json"], name => Assert.Equal(single.Text(name), merged.Text(name)));
        Assert.All(["members.csv", "comparison.csv"], name => Assert.Equal(File.ReadAllText(temp[$"library/{name}"]), merged.Text(name)));
    }

    [Fact]
    public void A_killed_process_goes_on_with_nothing_lost_or_doubled()
    {
        string[] shard = ["--shard", "1/2"];

        // A run can end before the kill reaches it. It is then started afresh with more to do.
        int count = 300;
        while (!WasKilledMidway(count, shard))
        {
            // A late kill also leaves a draft of the output beside its folder.
            foreach (string folder in Directory.GetDirectories(temp.Root))
                Directory.Delete(folder, recursive: true);
            count *= 2;
        }

        Assert.EndsWith("-1-of-2.journal", Assert.Single(temp.Names("killed")));
        Assert.Equal(["killed", "people.csv"], temp.Names());
        Assert.Contains("another shard", Run("killed", count, "--shard", "0/2").Error);
        ToolRun resumed = Run("killed", count, shard).Succeeded();

        Assert.InRange((int)resumed.Summary["resumed_items"], 1, count / 2);
        Assert.Equal(Run("whole", count, shard).Succeeded().Text("members.csv"), resumed.Text("members.csv"));
        Assert.Equal(temp.Names("whole"), temp.Names("killed"));
    }

    [Fact]
    public void A_merge_names_what_is_missing_repeated_foreign_or_changed()
    {
        Run("parts/0", 6, "--shard", "0/6").Succeeded();
        Run("parts/2", 6, "--shard", "2/6").Succeeded();
        Merge("all", "parts").WasRefused("missing or unfinished: 1,3-5.");

        Run("a", 4, "--shard", "0/2").Succeeded();
        Run("twin", 4, "--shard", "0/2").Succeeded();
        Merge("all", "a", "twin").WasRefused("both shard 0/2");
        Run("b", 4, "--shard", "1/2", "--seed", "5").Succeeded();
        Merge("all", "a", "b").WasRefused("--seed (not given and 5)");
        temp.Write("people.csv", People + "8.55,47.38,1\n");
        Run("b", 4, "--shard", "1/2").Succeeded();
        Merge("all", "a", "b").WasRefused("input files");

        temp.Write("people.csv", People);
        Run("b", 4, "--shard", "1/2").Succeeded();
        File.WriteAllLines(temp["b/members.csv"], File.ReadAllLines(temp["b/members.csv"])[..^1]);
        Merge("all", "a", "b").WasRefused("members.csv", "has changed");
        Merge("all", "a", "nowhere").WasRefused("is not a folder");
    }

    [Fact]
    public void A_shard_s_folder_is_not_overwritten_by_another_shard_or_a_merge()
    {
        string rows = Run("a", 4, "--shard", "0/2").Succeeded().Text("members.csv");
        Run("b", 4, "--shard", "1/2").Succeeded();

        Assert.Contains("another shard", Run("a", 4, "--shard", "1/2").Error);
        Assert.Contains("holds a shard", Merge("a", "a", "b").Error);
        Assert.Equal(rows, File.ReadAllText(temp["a/members.csv"]));
    }

    [Theory]
    [InlineData("4/4")]
    [InlineData("-1/4")]
    [InlineData("0/0")]
    [InlineData("2")]
    public void A_shard_that_does_not_exist_is_refused(string shard) => Run("a", 4, "--shard", shard).WasRefused("--shard", "0/4");

    [Fact]
    public void Saved_shards_of_version_1_are_merged()
    {
        ToolRun merged = Merge("all", Fixture.PathOf("sweep-v1")).Succeeded();

        Assert.Equal(["1", "1", "2"], merged.Rows("members.csv").Select(row => row["td"]));
        Assert.Equal((1 + 1 + 0.875) / 3, (double)merged.Summary["networks"]["gas"]["te"]["mean"], tolerance: 1e-15);
    }

    [Fact]
    public void Saved_shards_of_a_disaster_study_of_version_1_are_merged()
    {
        ToolRun merged = Merge("all", Fixture.PathOf("disaster-sweep-v1")).Succeeded();

        // Each figure is the mean of three rows of the saved tables. The last four come from their packed columns.
        Assert.Equal(["0", "1", "2"], merged.Rows("runs.csv").Select(row => row["run"]));
        Assert.Equal((21_600 + 21_600 + 14_400) / 3.0, (double)merged.Summary["person_hours"]["water"]["mean"], 1e-6);
        Assert.Equal((21_600 + 43_200 + 43_200) / 3.0, (double)merged.Summary["rules"]["nearest"]["person_hours"]["mean"], 1e-6);
        Assert.Equal([3, 2, 1], merged.Rows("outage_chances.csv").Select(row => Math.Round(3 * ToolRun.Number(row["chance"]))));
        Assert.Equal(21_600 / 3.0, ToolRun.Number(merged.Rows("critical_assets.csv").Single(row => row["asset"] == "pump:1")["person_hours"]), 1e-6);
        Assert.Equal(1 / 3.0, ToolRun.Number(merged.Rows("recovery.csv")[0]["mean"]), 1e-9);
    }

    [Fact]
    public void A_saved_summary_of_version_1_lists_the_files_to_replace() =>
        Assert.Equal(["comparison.csv", "members.csv", "sweep.json"], SummaryFile.EarlierFiles(Fixture.PathOf("sweep-v1/0"), "ensemble"));

    private bool WasKilledMidway(int count, string[] shard)
    {
        using var process = Process.Start("dotnet", [typeof(Tool).Assembly.Location, .. Args("killed", count, shard)]);
        FileInfo[] Files() => Directory.Exists(temp["killed"]) ? new DirectoryInfo(temp["killed"]).GetFiles() : [];
        while (!process.HasExited && !Files().Any(file => file.Length > 2000))
            Thread.Sleep(2);
        process.Kill();
        process.WaitForExit();

        // Once every member is in the journal, the output is being written beside it.
        Assert.NotEmpty(Files());
        return Files() is [{ Extension: ".journal" }] && temp.Names().Length == 2;
    }

    private string[] Args(string folder, int count, string[] flags) =>
        ["ensemble", "--population", temp["people.csv"], "--water", "1,1,4", "--gas", "1,0,3", "--count", $"{count}", .. flags, "--out", temp[folder]];

    private ToolRun Run(string folder, int count, params string[] flags) => ToolRun.Of(Args(folder, count, flags));

    private ToolRun Merge(string output, params string[] folders) => ToolRun.Of(["merge", .. folders.Select(folder => temp[folder]), "--out", temp[output]]);
}
