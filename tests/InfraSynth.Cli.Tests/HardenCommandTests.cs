using InfraSynth.Geography;
using InfraSynth.IO;
using InfraSynth.Tests;

namespace InfraSynth.Cli.Tests;

public sealed class HardenCommandTests : IDisposable
{
    private const string Fork = "SECTION Graph\nNodes 5\nEdges 4\nE 1 2 3\nE 1 3 4\nE 3 4 1\nE 2 4 9\nEND\nSECTION Terminals\nTerminals 4\nT 1\nT 2\nT 3\nT 4\nEND\nEOF\n";

    // Three pipes of 1 km in a row, in UTM zone 11 north from the central meridian at 117° west.
    private const string Row = """
        [RESERVOIRS]
        R 50
        [JUNCTIONS]
        A 0
        B 0
        C 0
        [PIPES]
        RA R A 1000 200 100
        AB A B 1000 200 100
        BC B C 1000 200 100
        [COORDINATES]
        R 500000 3760000
        A 501000 3760000
        B 502000 3760000
        C 503000 3760000
        [OPTIONS]
        UNITS LPS
        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData]
    [InlineData("--solver", "cp-sat")]
    [InlineData("--method", "fb-milp", "--solver", "cbc")]
    public void A_Steiner_file_gives_edges_and_a_bound(params string[] flags)
    {
        ToolRun run = Harden("a.gr", Fork, ["--time-limit", "60", "--report", "--mps", .. flags]).Succeeded();

        Assert.Equal("from,to,cost\n1,2,3\n1,3,4\n3,4,1\n", run.Text("edges.csv"));
        Assert.Equal(("optimal", 8, 8), ((string)run.Summary["status"], (double)run.Summary["objective"], (double)run.Summary["bound"]));
        Assert.Contains("ENDATA", run.Text("model.mps"));
    }

    [Fact]
    public void Exact_instalments_show_the_gap_of_SeqPlan()
    {
        ToolRun run = Harden("a.gr", Fork, "--budgets", "4,1,3", "--exact-instalments").Succeeded();

        Assert.Equal((5.0 / 3, 2, 2), ((double)run.Summary["seqplan_efficiency"], (double)run.Summary["efficiency"], (double)run.Summary["efficiency_bound"]));
        Assert.Contains("after an instalment (EFF) is 2, and the whole plan's is 3. Utility counts the customers at risk", run.Output);
    }

    [Theory]
    [InlineData("bc-milp", 1, 1)]
    [InlineData("myoplan", 8, 2)]
    public void The_budget_methods_run(string method, double objective, int instalments)
    {
        ToolRun run = Harden("a.gr", Fork, "--method", method, "--budget", "5").Succeeded();

        Assert.Equal((objective, instalments), ((double)run.Summary["objective"], run.Rows("instalments.csv").Count));
    }

    [Theory]
    [InlineData("[[501500, 3750000], [501500, 3770000]]", "503000,3760010")]
    [InlineData("[[-116.984, 33], [-116.984, 35]]", "C", "--crs", "EPSG:32611")]
    public void A_model_is_planned_against_a_fault(string line, string customer, params string[] flags)
    {
        ToolRun run = Harden("a.inp", Row, ["--faults", Fault(line), "--customer", customer, "--cost-per-m", "2", "--budget", "1500", "--report", .. flags]).Succeeded();

        Assert.Equal("id,from,to,length_m,cost,instalment\nAB,A,B,1000,2000,2\n", run.Text("plan.csv"));
        Assert.Contains(flags.Length == 0 ? "[501000,3760000]" : "[-116.989", run.Text("plan.geojson"));
        Assert.Equal(2, run.Text("report.html").AsSpan().Count("<figure>"));
    }

    [Fact]
    public void A_plans_GeoPackage_has_every_pipe_and_the_instalment_of_each_that_is_replaced()
    {
        ToolRun run = Harden("a.inp", Row, "--faults", Fault("[[-116.984, 33], [-116.984, 35]]"), "--customer", "C", "--crs", "EPSG:32611", "--gpkg").Succeeded();

        MapLayer pipes = GisFile.Read($"{Path.Combine(run.Folder, "plan.gpkg")}:pipes");
        Assert.Equal([null, "1", null], pipes.Features.Select(pipe => pipe.Text("instalment")));
        Assert.Equal(-117, pipes.Features[0].Shape.Coordinate.X, tolerance: 1e-6);
    }

    [Fact]
    public void A_synthetic_model_is_placed_by_its_title()
    {
        // On the equator, 0.0135° is 1,501 m.
        string model = "[TITLE]\nCoordinates: metres east and north of lon 10, lat 0\n" + Row.Replace(" 500000", " 0").Replace(" 50100", " 100").Replace(" 50200", " 200").Replace(" 50300", " 300").Replace("3760000", "0");

        Assert.Equal("AB", Assert.Single(Harden("a.inp", model, "--faults", Fault("[[10.0135, -1], [10.0135, 1]]"), "--customer", "10.027,0").Succeeded().Rows("plan.csv"))["id"]);
    }

    [Fact]
    public void A_fault_in_degrees_beside_a_model_on_a_plane_is_refused() =>
        Harden("a.inp", Row, "--faults", Fault("[[-116.984, 33], [-116.984, 35]]")).WasRefused("coordinate system");

    [Theory]
    [InlineData("1 short of the plan's 8", "--budgets", "4,3")]
    [InlineData("instalment 2 is -1", "--budgets", "9,-1")]
    [InlineData("needs --budget", "--method", "myoplan")]
    [InlineData("--fault-distance needs --faults", "--fault-distance", "10")]
    [InlineData("node '77'", "--customer", "77")]
    public void Bad_flags_are_named(string message, params string[] flags) => Harden("a.gr", Fork, flags).WasRefused(message);

    [Fact]
    public void An_unreachable_customer_is_named()
    {
        ToolRun run = Harden("a.gr", Fork.Replace("T 4", "T 5"));

        Assert.Equal((3, "infeasible"), (run.ExitCode, (string)run.Summary["status"]));
        Assert.Contains("customer '5'", run.Error);
    }

    private string Fault(string line) => folder.Write("fault.geojson", $$$"""{"type": "Feature", "properties": {}, "geometry": {"type": "LineString", "coordinates": {{{line}}}}}""");

    private ToolRun Harden(string name, string text, params string[] flags) => ToolRun.Of(["harden", folder.Write(name, text), .. flags, "--out", folder["out"]]);
}
