using InfraSynth.Tests;

namespace InfraSynth.Cli.Tests;

public sealed class RepairCommandTests : IDisposable
{
    private static readonly string[] Quake = ["--earthquake", "-90,35.1,7.2", "--vs30", "300"];
    private static readonly string[] Study = [.. Quake, "--hours", "72", "--crews", "3,3,2"];
    private readonly TempFolder folder = new();

    [Fact]
    public void Repair_plans_the_steps_of_a_folder_of_tables()
    {
        folder.Write("net/nodes.csv", "id,supply,repair_cost,unused_supply_penalty,unmet_demand_penalty\nA,5,9,0,100\nB,-3,9,0,100\nC,-2,9,0,100\n");
        folder.Write("net/arcs.csv", "id,from,to,capacity,flow_cost,repair_cost\nAB,A,B,9,1,10\nAC,A,C,9,1,20\n");
        ToolRun Repair(string damage, string resources) => ToolRun.Of(
            "repair", folder["net"], "--damage", folder.Write("damage.csv", damage), "--resources", resources, "--steps", "2", "--out", folder["plan"]);

        ToolRun run = Repair("element\nAC\nAB\n", "1").Succeeded();

        // C waits one step. Both repairs are made, and 3 and then 5 units flow.
        Assert.Equal(["1 AB", "2 AC"], run.Rows("repairs.csv").Select(row => $"{row["step"]} {row["element"]}"));
        Assert.Equal(("optimal", 200 + 30 + 8), ((string)run.Summary["status"], Math.Round((double)run.Summary["objective"], 6)));
        folder.Write("unknown.csv", "element\nAB\nAD\n");
        ToolRun.Of("repair", folder["net"], "--damage", folder["unknown.csv"], "--resources", "1", "--out", folder["a"]).WasRefused("row 3", "'AD'");
        ToolRun.Of("repair", folder["net"], "--damage", folder["damage.csv"], "--resources", "0", "--out", folder["b"]).WasRefused("nothing can be repaired");
    }

    [Fact]
    public void A_searched_campaign_survives_shards_and_agrees_with_single_runs()
    {
        string[] search = ["--search-simulations", "10"];
        ToolRun Stress(string output, params string[] flags) => ToolRun.Of(["stress", County(), "--runs", "4", "--out", folder[output], .. Study, .. flags]).Succeeded();
        Stress("parts/0", [.. search, "--shard", "0/2"]);
        Stress("parts/1", [.. search, "--shard", "1/2"]);
        ToolRun merged = ToolRun.Of("merge", folder["parts"], "--out", folder["merged"]).Succeeded();
        Dictionary<string, string> row = merged.Rows("runs.csv")[1];

        ToolRun one = ToolRun.Of(["simulate", County(), "--seed", row["seed"], "--out", folder["one"], "--report", .. Study, .. search]).Succeeded();

        Assert.Equal(Stress("upstream", "--crew-rule", "upstream").Rows("runs.csv").Average(Total), (double)merged.Summary["rules"]["upstream"]["person_hours"]["mean"], 1e-3);
        Assert.Equal(Total(row), (double)one.Summary["search"]["person_hours"], 1e-3);
        Assert.Equal("searched", one.Rows("orders.csv").MinBy(order => ToolRun.Number(order["person_hours"]))["order"]);
        ToolRun.Of(["simulate", County(), "--hours", "9", "--crews", "0,0,0", "--search", "--out", folder["none"], .. Quake]).WasRefused("no crews");
    }

    [Fact]
    public void The_model_that_upgrade_writes_saves_what_it_says()
    {
        string options = folder.Write("options.csv", "name,kind,asset,cost,hours,volume_m3\nplants,standby,reservoir:W-S1,1,72,\nPlants,standby,reservoir:W-S2,1,72,\n"
            + ",anchor,reservoir:W-S1,2,,\n,storage,junction:W-D1,9,,5000\n");
        ToolRun Upgrade(string table, string budget, string output) =>
            ToolRun.Of(["upgrade", County(), "--options", table, "--budget", budget, "--runs", "10", "--out", folder[output], "--report", .. Study]);

        ToolRun run = Upgrade(options, "11", "choice").Succeeded();

        double saved = (double)run.Summary["person_hours_saved"]["mean"];
        Assert.Equal(1, (MeanLoss(County(), "before") - MeanLoss(folder["choice/model"], "after")) / saved, 0.01);
        Assert.Equal([2, 2, 9], run.Rows("upgrades.csv").Select(row => ToolRun.Number(row["cost"])).Order());
        Upgrade(options, "1", "a").WasRefused("below every option");
        Upgrade(folder.Write("negative.csv", "kind,asset,cost\nanchor,bus:1,-5\n"), "1", "b").WasRefused("row 2", "cost");
        Upgrade(folder.Write("unknown.csv", "kind,asset,cost\nanchor,bus:999,1\n"), "1", "c").WasRefused("row 2", "999");
    }

    [Fact]
    public void Harden_on_a_model_makes_its_plans_pipes_ductile()
    {
        ToolRun run = ToolRun.Of(["harden", County(), "--out", folder["plan"], .. Quake]).Succeeded();

        IEnumerable<string> ductile = run.Rows("model/sites.csv").Where(site => site["class"] == "ductile").Select(site => site["asset"]);
        Assert.NotEmpty(run.Rows("plan.csv"));
        Assert.Equal(run.Rows("plan.csv").Select(pipe => $"pipe:{pipe["id"]}").Order(), ductile.Order());
        ToolRun.Of("harden", County(), "--out", folder["a"]).WasRefused("needs a hazard");
        ToolRun.Of(["harden", folder["county"], "--out", folder["b"], .. Quake]).WasRefused("--earthquake needs a model folder");
    }

    public void Dispose() => folder.Dispose();

    private static double Total(Dictionary<string, string> run) => ((string[])["water", "power", "gas"]).Sum(sector => ToolRun.Number(run[$"person_hours_{sector}"]));

    private double MeanLoss(string model, string output) =>
        ToolRun.Of(["stress", model, "--runs", "10", "--out", folder[output], .. Study]).Succeeded().Rows("runs.csv").Average(Total);

    private string County()
    {
        if (!Directory.Exists(folder["county"]))
            ToolRun.Of("generate", "--engineered", "--water", "2,2,8", "--power", "4,4,12", "--gas", "2,2,4", "--out", folder["county"]).Succeeded();
        return folder["county/model"];
    }
}
