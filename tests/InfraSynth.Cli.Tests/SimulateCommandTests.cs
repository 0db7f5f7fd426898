using InfraSynth.Tests;

namespace InfraSynth.Cli.Tests;

public sealed class SimulateCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    [Theory]
    [InlineData("net3_events.csv")]
    [InlineData("net3_coupled_events.csv")]
    public void Net3_follows_EPANET_through_its_disaster(string events)
    {
        string model = Couple("--water", Data("epanet/Net3.inp"), "--power", Data("ac-flow/case33bw.m"), "--ties", Data("timeline/net3_ties.csv"));

        ToolRun run = Simulate(model, "--events", Data($"timeline/{events}"), "--hours", "96", "--step", "300", "--pda", "0,20,0.5", "--report").Succeeded();

        List<Dictionary<string, string>> reference = ReferenceData.Rows("timeline", "net3_reference_epanet_60s.csv"), service = run.Rows("service.csv");
        Assert.Equal((97, 0), (service.Count, (int)run.Summary["unconverged_steps"]));
        Assert.All(reference.Zip(service), hour => Assert.Equal(ToolRun.Number(hour.First["served_fraction"]), ToolRun.Number(hour.Second["water"]), 0.005));
        Assert.All(run.Rows("tanks.csv"), row =>
            Assert.Equal(ToolRun.Number(reference[(int)ToolRun.Number(row["hour"])][$"level_m_{row["id"]}"]), ToolRun.Number(row["level_m"]), 0.1));
        Assert.All(service.Index(), hour => Assert.Equal(
            events == "net3_events.csv" ? 1 : hour.Index switch { < 2 or >= 52 => 1, >= 5 and < 12 => 0.6555, _ => 0.7524 }, ToolRun.Number(hour.Item["power"]), 1e-4));
        Assert.Equal(run.Text("service.csv"), ToolRun.Of("simulate", model, "--events", Path.Combine(run.Folder, "events.csv"),
            "--hours", "96", "--step", "300", "--out", folder["again"]).Succeeded().Text("service.csv"));
    }

    [Theory]
    [InlineData("simple", "1")]
    [InlineData("shelby", "20")]
    public void InfraRisks_beds_serve_everything_and_lose_the_pumps_of_a_failed_bus(string bed, string bus)
    {
        string Bed(string name) => Data($"timeline/infrarisk/{bed}_{name}");
        string model = Couple("--water", Bed("water.inp"), "--power", Bed("power.m"), "--ties", Bed("ties.csv"), "--positions", Bed("buses.csv"), "--ignore-ratings");
        IEnumerable<string> pumps = ReferenceData.Rows("timeline", "infrarisk", $"{bed}_ties.csv").Where(tie => tie["bus"] == bus).Select(tie => $"pump:{tie["pump"]}");

        Assert.All(Simulate(model, "--hours", "24").Succeeded().Rows("service.csv"), hour => Assert.Equal(("1", "1"), (hour["water"], hour["power"])));
        ToolRun run = Simulate(model, "--hours", "6", "--events", folder.Write("cut.csv", $"kind,asset,start_h\noutage,bus:{bus},1\n")).Succeeded();

        Assert.Equal(pumps.Order(), run.Rows("outages.csv").Where(row => row["cause"] == "no_power").Select(row => row["asset"]).Order());
    }

    [Fact]
    public void A_gas_network_alone_is_a_model()
    {
        ToolRun run = Simulate(Couple("--gas", Data("real/schutterwald-gas"), "--gas-source-bar", "2"), "--hours", "2").Succeeded();

        Assert.Equal("hour,water,power,gas\n0,,,1\n1,,,1\n2,,,1\n", run.Text("service.csv"));
    }

    [Fact]
    public void Bad_rows_are_refused_by_their_number_and_cause()
    {
        string water = Path.Combine(AppContext.BaseDirectory, "hillside.inp");
        string power = folder.Write("grid.m", "mpc.baseMVA = 100;\nmpc.bus = [1 3 1 0 0 0 1 1 0 10 1 1.1 0.9; 2 1 1 0 0 0 1 1 0 10 1 1.1 0.9];\n"
            + "mpc.gen = [1 2 0 9 -9 1 100 1 9 0];\nmpc.branch = [1 2 0 0.1 0 0 0 0 0 0 1 -360 360];\n");
        string model = Couple("--water", water, "--power", power);

        Refused("--ties", folder.Write("ties.csv", "consumer,supplier\npump:none,bus:1\n")).WasRefused("ties.csv, row 2", "no pump:none", "of its kind are lift.");
        Events("outage,pipe:none,,0,,1").WasRefused("no pipe:none", "and 3 more.");
        Refused("--nearest", "--sites", folder.Write("far.csv", "bus,x,y\n1,9e6,9e6\n2,9.1e6,9e6\n")).WasRefused("pump:", "do not overlap");
        Events("outage,bus:1,,0,,1\noutage,bus:7,,0,,1").WasRefused("events.csv, row 3", "no bus:7", "of its kind are 1, 2.");
        Events("outage,bus:1,,5,,1").WasRefused("events.csv, row 2", "before its start");
        Events("burst,bus:1,,5,,").WasRefused("row 2", "outage, leak, break");
        Events("outage,21,,5,,").WasRefused("row 2", "KIND:ID");
        Simulate(water, "--hours", "1").WasRefused("infrasynth couple");

        ToolRun Refused(params string[] flags) => ToolRun.Of(["couple", "--water", water, "--power", power, "--out", folder["refused"], .. flags]);

        ToolRun Events(string rows) => Simulate(model, "--hours", "1", "--events", folder.Write("events.csv", $"kind,asset,area_m2,start_h,isolate_h,repair_h\n{rows}\n"));
    }

    [Fact]
    public void A_model_on_the_globe_is_told_which_nodes_a_hazard_would_miss()
    {
        string[] couple = ["couple", "--water", Example("hillside.inp"), "--power", Example("hillside_feeder.m"), "--place", "8.5,47.4", "--out", folder["placed"]];

        string notesWithoutSites = ToolRun.Of(couple).Succeeded().Summary["notes"].ToString();
        string notesWithSites = ToolRun.Of([.. couple, "--sites", Example("hillside_sites.csv")]).Succeeded().Summary["notes"].ToString();

        Assert.Contains("missing for 4 nodes, such as bus:1", notesWithoutSites);
        Assert.DoesNotContain("missing", notesWithSites);

        static string Example(string name) => Repository.PathOf($"examples/data/{name}");
    }

    [Fact]
    public void Loss_that_the_model_has_without_its_events_is_noted()
    {
        string model = Couple("--water", Repository.PathOf("examples/data/hillside.inp"));
        string[] leak = ["--hours", "6", "--events", folder.Write("leak.csv", "kind,asset,area_m2,start_h\nleak,pipe:cross,0.004,1\n")];
        string[] tooHighAPressure = ["--pda", "0,200,0.5"];

        double calmLoss = (double)Simulate(model, ["--hours", "6", .. tooHighAPressure]).Succeeded().Summary["person_hours"]["water"];
        string notes = Simulate(model, [.. leak, .. tooHighAPressure]).Succeeded().Summary["notes"].ToString();

        Assert.Contains(FormattableString.Invariant($"With no damage at all, the model has {calmLoss:N0} person-hours without water"), notes);
        Assert.DoesNotContain("With no damage at all", Simulate(model, leak).Succeeded().Summary["notes"].ToString());
    }

    public void Dispose() => folder.Dispose();

    private static string Data(string path) => ReferenceData.PathOf(path);

    private string Couple(params string[] flags) => ToolRun.Of(["couple", "--out", folder["model"], .. flags]).Succeeded().Folder;

    private ToolRun Simulate(string model, params string[] flags) => ToolRun.Of(["simulate", model, "--out", folder["run"], .. flags]);
}
