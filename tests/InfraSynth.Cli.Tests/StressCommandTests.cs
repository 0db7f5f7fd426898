using InfraSynth.IO;
using InfraSynth.Resilience;
using InfraSynth.Tests;

namespace InfraSynth.Cli.Tests;

public sealed class StressCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public StressCommandTests() => ToolRun.Of("generate", "--water", "2,2,8", "--power", "3,3,9", "--gas", "2,1,3", "--out", folder["system"]).Succeeded();

    [Theory]
    [InlineData("flow", "--random", "0.1,0.1")]
    [InlineData("cascade", "--earthquake", "-90,35.1,7")]
    public void Merged_shards_equal_the_single_run(string model, string hazard, string values)
    {
        ToolRun whole = Stress("whole", "--model", model, hazard, values, "--report").Succeeded();
        for (int shard = 0; shard < 3; shard++)
            Stress($"parts/{shard}", "--model", model, hazard, values, "--shard", $"{shard}/3", "--threads", "1").Succeeded();

        ToolRun merged = ToolRun.Of("merge", folder["parts"], "--out", folder["merged"]).Succeeded();

        Assert.Equal(whole.Text("runs.csv"), merged.Text("runs.csv"));
        Assert.Equal(whole.Rows("runs.csv").Average(row => ToolRun.Number(row["service"])), (double)merged.Summary["service"]["overall"]["mean"], 1e-12);
        Assert.Contains("<img", whole.Text("report.html"));
    }

    [Fact]
    public void A_rows_seed_gives_its_damage_in_the_library()
    {
        Dictionary<string, string> row = Stress("runs", "--model", "cascade").Succeeded().Rows("runs.csv")[17];

        Cascade cascade = Cascade.Of(Hazard.Random(0.05, 0.05).Strike(SystemFile.Read(folder["system"]), (long)ToolRun.Number(row["seed"])));

        Assert.Equal((ToolRun.Number(row["failed_links"]), ToolRun.Number(row["service"])), (cascade.Damage.FailedLinks.Count, cascade.Service.Overall));
    }

    [Fact]
    public void A_bad_hazard_is_refused()
    {
        Stress("a", "--random", "2,0").WasRefused("chance that a node fails is 2");
        Stress("b", "--earthquake", "35.1,-90,7").WasRefused("latitude");
        Stress("c", "--random", "0,0", "--earthquake", "-90,35.1,7").WasRefused("more than one hazard");
    }

    public void Dispose() => folder.Dispose();

    private ToolRun Stress(string output, params string[] flags) => ToolRun.Of(["stress", folder["system"], "--runs", "40", "--seed", "3", "--out", folder[output], .. flags]);
}
