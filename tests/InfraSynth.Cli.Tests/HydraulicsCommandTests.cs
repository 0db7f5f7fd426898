using InfraSynth.Tests;

namespace InfraSynth.Cli.Tests;

public sealed class HydraulicsCommandTests : IDisposable
{
    private const string Tap = "[JUNCTIONS]\nJ 0 10\n[RESERVOIRS]\nR 5\n[PIPES]\nP R J 1 500 130\n[OPTIONS]\nUNITS LPS\n";

    private static readonly string Hillside = Path.Combine(AppContext.BaseDirectory, "hillside.inp");
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Tables_hold_the_start_each_report_time_and_the_end()
    {
        ToolRun run = ToolRun.Of("hydraulics", Hillside, "--hours", "2.5", "--accuracy", "1e-6", "--report", "--out", folder["out"]).Succeeded();

        Assert.StartsWith("time_s,id,head_m,pressure_m,demand_m3s\n", run.Text("nodes.csv"));
        Assert.StartsWith("time_s,id,flow_m3s,status\n", run.Text("links.csv"));
        Assert.Equal(["0", "3600", "7200", "9000"], run.Rows("nodes.csv").Select(row => row["time_s"]).Distinct());
        Assert.Equal(25, ToolRun.Number(run.Rows("nodes.csv").First(row => row["id"] == "below")["pressure_m"]), 1e-6);
        Dictionary<string, string> valve = run.Rows("links.csv").First(row => row["id"] == "reducer");
        Assert.Equal(("active", 0.0024), (valve["status"], Math.Round(ToolRun.Number(valve["flow_m3s"]), 6)));
        Assert.True((double)run.Summary["seconds"] > 0 && (bool)run.Summary["converged"]);
        Assert.Equal(2, run.Text("report.html").AsSpan().Count("<figure>"));
    }

    [Fact]
    public void Pressure_driven_demand_shows_the_shortfall()
    {
        ToolRun run = ToolRun.Of("hydraulics", folder.Write("tap.inp", Tap), "--pda", "0,20,0.5", "--report", "--out", folder["out"]).Succeeded();

        Assert.Equal(0.5, (double)run.Summary["served_fraction"], 1e-4);
        Assert.Equal(0.005, ToolRun.Number(Assert.Single(run.Rows("shortfalls.csv"))["served_m3s"]), 1e-6);
        Assert.Contains("no coordinates", run.Text("report.html"));
    }

    [Fact]
    public void A_run_that_does_not_converge_ends_with_code_3()
    {
        ToolRun run = ToolRun.Of("hydraulics", Hillside, "--trials", "1", "--report", "--out", folder["out"]);

        Assert.Equal((3, "no_solution"), (run.ExitCode, (string)run.Summary["status"]));
        Assert.Contains("did not converge", run.Error);
    }

    [Theory]
    [InlineData("--pda", "20,10,0.5", "required pressure")]
    [InlineData("--pda", "0,20", "MIN,REQUIRED,EXPONENT")]
    [InlineData("--hours", "1e300", "--hours")]
    [InlineData("--accuracy", "0", "accuracy")]
    public void A_bad_flag_is_refused(string flag, string value, string cause) => ToolRun.Of("hydraulics", Hillside, flag, value, "--out", folder["out"]).WasRefused(cause);

    [Fact]
    public void A_bad_file_is_refused() =>
        ToolRun.Of("hydraulics", folder.Write("tap.inp", Tap + "[PIPES]\nQ R K 1 500 130"), "--out", folder["out"]).WasRefused("tap.inp, line 10", "'Q'", "'K'");
}
