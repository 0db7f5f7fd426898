using InfraSynth.Tests;

namespace InfraSynth.Cli.Tests;

public sealed class AcCommandTests : IDisposable
{
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    // Over a resistance of 0.1 from 1 pu, a load of 0.9 stands at V (1 − V) / 0.1 = 0.9, so at 0.9 pu with a current of 1.
    [Fact]
    public void Positions_place_the_buses_of_the_reports_map_and_a_bad_table_is_refused()
    {
        using var tables = new TempFolder();
        ToolRun Placed(string rows) => Run(loadMw: 90, "--report", "--positions", tables.Write("buses.csv", rows));

        Placed("bus,lon,lat\n1,8,47\n1,8.1,47\n").WasRefused("row 3", "bus 1 has an earlier row");
        Placed("bus,lon,lat\n77,8,47\n").WasRefused("None of the positions");
        Assert.Contains("without a position are left out: 1", Placed("Our buses\n\nbus;lon;lat\n1.0;8;47\n2;;\n").Succeeded().Text("report.html"));
    }

    [Fact]
    public void Voltages_and_losses_are_written()
    {
        ToolRun run = Run(loadMw: 90, "--ac", "--q-limits", "--report").Succeeded();

        Assert.Equal(0.9, ToolRun.Number(run.Rows("buses.csv")[1]["vm_pu"]), tolerance: 1e-6);
        Assert.Equal(10, (double)run.Summary["loss_mw"], tolerance: 1e-4);
        Assert.Contains("AC power flow", run.Text("report.html"));
    }

    [Fact]
    public void Too_much_load_has_no_solution() => Assert.Equal(3, Run(loadMw: 300, "--ac").ExitCode);

    [Fact]
    public void Reactive_limits_need_an_ac_flow() => Run(loadMw: 90, "--q-limits").WasRefused("--ac");

    private ToolRun Run(int loadMw, params string[] flags)
    {
        string path = temp.Write("case.m", $"""
            mpc.baseMVA = 100;
            mpc.bus = [1 3 0 0 0 0 1 1 0 10; 2 1 {loadMw} 0 0 0 1 1 0 10];
            mpc.gen = [1 0 0 50 -50 1 100 1 250];
            mpc.branch = [1 2 0.1 1e-6 0 0 0 0 0 0 1];
            """);
        return ToolRun.Of(["powerflow", path, .. flags, "--out", temp["out"]]);
    }
}
