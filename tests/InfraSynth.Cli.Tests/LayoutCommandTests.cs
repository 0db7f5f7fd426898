using InfraSynth.IO;
using InfraSynth.Networks;
using InfraSynth.Tests;

namespace InfraSynth.Cli.Tests;

/// <summary>Outages, rankings and repairs on a plant that feeds a town of 3,000 and, beyond it, a village of 1,000.</summary>
public sealed class LayoutCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public LayoutCommandTests()
    {
        Node[] nodes =
        [
            new("plant", NodeRole.Supply, default),
            new("town", NodeRole.Demand, new(1000, 0)) { Population = 3000 },
            new("village", NodeRole.Demand, new(2000, 500)) { Population = 1000 },
        ];
        var grid = new Network(Sector.Power, nodes, [new("main", "plant", "town"), new("village", "town", "village")]);
        SystemFile.Write(new Generation.SystemBuilder().Add(grid).Build(), folder["system.json"]);
    }

    [Fact]
    public void A_named_outage_sheds_what_lies_beyond_it_and_its_table_repeats_it()
    {
        ToolRun run = Run("flow", "--without", "link:village").Succeeded();

        Assert.Equal(0.75, (double)run.Summary["service"]["power"], 1e-6);
        Assert.Contains("75% of their demand", run.Output);
        Assert.Equal("id,network,kind\nvillage,power,line\n", run.Text("damage.csv"));
        Assert.Equal(run.Text("node_flows.csv"), Run("flow", "--damage", Path.Combine(run.Folder, "damage.csv")).Succeeded().Text("node_flows.csv"));
    }

    [Fact]
    public void A_listed_run_of_a_campaign_is_solved_again()
    {
        ToolRun stress = Run("stress", "--runs", "12", "--random", "0.1,0.3", "--list-damage").Succeeded();
        Dictionary<string, string> row = stress.Rows("runs.csv").First(each => ToolRun.Number(each["service"]) is > 0.1 and < 0.9);
        string table = Path.Combine(stress.Folder, "damage.csv");

        ToolRun again = Run("flow", "--damage", table, "--run", row["run"]).Succeeded();

        Assert.Equal(ToolRun.Number(row["service"]), (double)again.Summary["service"]["overall"], 1e-6);
        Assert.Equal(stress.Rows("runs.csv").Sum(each => ToolRun.Number(each["failed_nodes"]) + ToolRun.Number(each["failed_links"])), stress.Rows("damage.csv").Count);
        Run("flow", "--damage", table).WasRefused("several runs", "--run");
    }

    [Theory]
    [InlineData("flow")]
    [InlineData("cascade")]
    public void Single_failures_are_ranked_by_the_people_beyond_them(string model)
    {
        List<Dictionary<string, string>> rows = Run("rank", "--model", model).Succeeded().Rows("criticality.csv");

        Assert.Equal(["plant", "town", "main", "village", "village"], rows.Select(row => row["id"]));
        Assert.Equal([1, 1, 1, 0.25, 0.25], rows.Select(row => Math.Round(ToolRun.Number(row["loss"]), 5)));
    }

    [Fact]
    public void One_crew_mends_the_main_line_first()
    {
        ToolRun run = Run("recover", "--without", "link:village", "main", "--crews", "1,1,1", "--repair-hours", "50,20,10").Succeeded();

        // Everyone waits 10 hours, and the village 10 more.
        Assert.Equal([("main", "10"), ("village", "20")], run.Rows("repairs.csv").Select(row => (row["id"], row["end_h"])));
        Assert.Equal(10 + 0.25 * 10, (double)run.Summary["lost_hours"], 1e-4);
    }

    [Fact]
    public void A_wrong_outage_is_refused()
    {
        Run("flow", "--without", "city").WasRefused("'city'");
        Run("flow", "--without", "village").WasRefused("node:village", "link:village");
        Run("flow", "--run", "1").WasRefused("--damage");
        Run("rank", "--damage", folder.Write("out.csv", "id\nmain\ncity\n")).WasRefused("out.csv, row 3", "'city'");
        Run("recover").WasRefused("--without");
        Run("recover", "--without", "main", "--crews", "1,0,1").WasRefused("power crews");
        Run("recover", "--without", "main", "--repair-hours", "1,1,-1").WasRefused("repair time");
    }

    [Fact]
    public void A_merge_draws_its_map_from_the_layout_that_it_is_given()
    {
        ToolRun.Of("stress", folder["system.json"], "--runs", "6", "--shard", "0/1", "--out", folder["parts/0"]).Succeeded();
        ToolRun.Of("generate", "--gas", "1,0,3", "--out", folder["other"]).Succeeded();

        ToolRun Merge(params string[] flags) => ToolRun.Of(["merge", folder["parts"], "--report", .. flags, "--out", folder[Guid.NewGuid().ToString()]]);

        Assert.Contains("gets under half its demand, in all 6 runs", Merge("--map", folder["system.json"]).Succeeded().Text("report.html"));
        Assert.Contains("give --map", Merge().Succeeded().Output);
        Merge("--map", folder["other"]).WasRefused("not what stress was run on");
    }

    [Fact]
    public void A_report_names_its_command_and_files_and_can_do_without_scripts()
    {
        string digest = Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(folder["system.json"])))[..16];

        string page = Run("rank", "--report", "--no-scripts").Succeeded().Text("report.html");

        Assert.DoesNotContain("<script", page);
        Assert.Contains("--report --no-scripts</td>", page);
        Assert.Contains($"SHA-256 {digest}", page);
    }

    public void Dispose() => folder.Dispose();

    private ToolRun Run(string command, params string[] flags) => ToolRun.Of([command, folder["system.json"], .. flags, "--out", folder[Guid.NewGuid().ToString()]]);
}
