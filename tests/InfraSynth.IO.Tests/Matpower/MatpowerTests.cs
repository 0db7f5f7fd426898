using System.Globalization;
using InfraSynth.Flow;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.PowerFlow;
using InfraSynth.Tests;

namespace InfraSynth.IO.Tests;

public sealed class MatpowerTests : IDisposable
{
    // Bus 1 feeds 90 MW to bus 30 directly (x 0.1) and by way of bus 2 (x 0.1 + 0.1), so 60 and 30 MW.
    private const string Triangle = """
        function mpc = triangle
        mpc.version = '2';
        mpc.baseMVA = 100;
        mpc.bus = [
            1 3 0 0 0 0 1 1 0 10 1 1.1 0.9; % the slack's bus
            2 1 0 0 0 0 1 1 0 10 1 1.1 0.9;
            30 1 90 0 0 0 1 1 0 10 1 1.1 0.9;
        ];
        mpc.gen = [1 0 0 Inf -Inf 1 100 1 250 0];
        mpc.branch = [
            1 30 0 0.1 0 50 0 0 0 0 1 -360 360;
            1 2 0 0.1 0 0 0 0 0 0 1 -360 360;
            30 2 0 0.1 0 0 0 0 0 0 1 -360 360;
        ];
        mpc.bus_name = {'It''s 100%'; 'B'; 'C'};

        """;

    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Theory]
    [InlineData("case9")]
    [InlineData("case14")]
    [InlineData("case24_ieee_rts")]
    [InlineData("case118")]
    [InlineData("case300")]
    [InlineData("case2869pegase")]
    public void Flows_and_angles_match_Matpower_and_survive_writing(string name)
    {
        PowerCase grid = MatpowerFile.Read(ReferenceData.PathOf("matpower", $"{name}.m"));
        DcFlowSolution solution = grid.SolveDc().Solution;

        Assert.Equal(Column($"{name}_dc_branch.csv", "flow_mw"), solution.FlowsW.Select(flow => flow / 1e6), (a, b) => Math.Abs(a - b) < 1e-8);
        Assert.Equal(Column($"{name}_dc_bus.csv", "angle_deg"), solution.AnglesRad.Select(angle => double.RadiansToDegrees(angle.Value)), (a, b) => Math.Abs(a - b) < 1e-8);
        Assert.Equal(solution.FlowsW, Rewritten(grid).SolveDc().Solution.FlowsW);
    }

    [Theory]
    [InlineData("\n", "\r\n", 60)]
    [InlineData("mpc", "grid", 60)]
    [InlineData("30 1 90 0", "30, 1, ... load\n 9e1, 0", 60)]
    [InlineData("30 1 90 0", "30 1 100 - 10 -0", 60)]
    [InlineData("mpc.bus_name", "%{\nmpc.bus(3, 3) = 0;\n%}\nmpc.bus_name", 60)]
    [InlineData("mpc.bus_name", "define_constants;\nmpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3;\nmpc.bus_name", 0.06)]
    [InlineData("mpc.bus_name", "[F, T, R, X] = idx_brch;\nv = mpc.bus(1, 10);\nmpc.branch(1, X) = 40 / v^2;\nmpc.bus_name", 30)]
    [InlineData("mpc.bus_name", "off = 0;\nif off\n mpc.bus(3, 3) = 0;\nelse\n mpc.branch(end, 11) = 0;\nend\nmpc.bus_name", 90)]
    [InlineData("mpc.bus_name", "[PQ, PV, REF, NONE, I, ...\n T, P, Q] = idx_bus;\npf = 0.6;\nmpc.bus(:, [P Q]) = mpc.bus(:, [P Q]) * sin(acos(pf));\nmpc.bus_name", 48)]
    public void Code_in_a_case_is_evaluated(string old, string replacement, double directMw)
    {
        using var german = new CultureScope("de-DE");
        Assert.Equal(directMw * 1e6, Read(Triangle.Replace(old, replacement, StringComparison.Ordinal)).SolveDc().Solution.FlowsW[0], tolerance: 1e-3);
    }

    [Theory]
    [InlineData("30 1 90", "30 1 90,5", "line 7: the row has 14 values")]
    [InlineData("30 1 90", "30 1 NaN", "Bus 30 has a load of NaN")]
    [InlineData("30 1 90", "2 1 90", "both bus 2")]
    [InlineData("30 2 0 0.1", "31 2 0 0.1", "Branch 3 names bus 31")]
    [InlineData("30 2 0 0.1", "30 2 0 NaN", "reactance of NaN")]
    [InlineData("mpc.gen =", "mpc.gens =", "does not set mpc.gen")]
    [InlineData("mpc.bus_name", "mpc = scale_load(2, mpc);\nmpc.bus_name", "line 15: cannot evaluate")]
    [InlineData("mpc.bus_name", "for i = 1:3\nend\nmpc.bus_name", "line 15: cannot evaluate")]
    [InlineData("mpc.bus_name", "x = 1:9e9;\nmpc.bus_name", "limit")]
    [InlineData("];\nmpc.bus_name = {'It''s 100%'; 'B'; 'C'};", "", "cut short")]
    public void A_faulty_case_is_refused_with_its_place(string old, string replacement, string words) =>
        Refusal.Of(() => Read(Triangle.Replace(old, replacement, StringComparison.Ordinal)), temp["case.m"], words);

    [Fact]
    public void Deep_nesting_is_refused() => Refusal.Of(() => Read("x = " + new string('(', 100_000)), temp["case.m"], "nested more than 64");

    [Fact]
    public void No_damage_crashes_the_reader() => Refusal.OrSuccessAfterAnyDamage(Triangle, temp["case.m"], path => MatpowerFile.Read(path).SolveDc());

    [Fact]
    public void Writing_keeps_names_and_ac_data()
    {
        PowerCase grid = Read(Triangle), again = Rewritten(grid);

        Assert.Equal("It's 100%", again.Buses[0].Name);
        Assert.Equal(grid.Buses, again.Buses);
        Assert.Equal(grid.Branches, again.Branches);
    }

    // Up to 250 MW, 0.02 P² + 20 P + 7 rises by 25 per MWh, and the chord from (0, 100) to (250, 7600) by 30.
    [Theory]
    [InlineData("2 500 0 3 0.02 20 7", 25)]
    [InlineData("1 0 0 3 0 100 100 2000 250 7600", 30)]
    [InlineData("2 0 0 1 9", 0)]
    public void Fuel_and_cost_are_read_and_survive_writing(string curve, double perMwh)
    {
        PowerCase grid = Read($"{Triangle}mpc.gencost = [{curve}];\nmpc.genfuel = {{'ng'}};");

        Assert.Equal("ng", grid.Generators[0].Fuel);
        Assert.Equal(perMwh, grid.Generators[0].CostPerJ.Value * 3.6e9, tolerance: 1e-9);
        Rewritten(grid);
        Assert.Contains(curve.Replace(' ', '\t'), File.ReadAllText(temp["1 again.m"]), StringComparison.Ordinal);
        Assert.Equal("ng", Rewritten(grid).Generators[0].Fuel);
    }

    [Fact]
    public void Values_set_in_code_are_written()
    {
        PowerCase grid = Read($"{Triangle}mpc.gencost = [2 0 0 3 0.02 20 7];");
        Generator changed = grid.Generators[0] with { CostPerJ = 55 / 3.6e9, Fuel = "coal", VoltagePu = 1.03, MostVar = 8e6, LeastVar = -4e6 };
        Bus[] buses = [.. grid.Buses.Select(bus => bus with { LoadVar = 3e6, ShuntVar = 2e6 })];
        Branch[] branches = [.. grid.Branches.Select(branch => branch with { ResistancePu = 0.01, ChargingPu = 0.2 })];

        PowerCase again = Rewritten(new PowerCase(buses, [changed, new Generator(2, 0)], branches));

        Generator first = again.Generators[0];
        Assert.Equal((55 / 3.6e9, "coal", 1.03, 8e6, -4e6), (first.CostPerJ.Value, first.Fuel, first.VoltagePu, first.MostVar.Value, first.LeastVar.Value));
        Assert.Null(again.Generators[1].Fuel);
        Assert.Equal((3e6, 2e6), (again.Buses[2].LoadVar, again.Buses[2].ShuntVar));
        Assert.Equal((0.01, 0.2), (again.Branches[1].ResistancePu, again.Branches[1].ChargingPu));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_generated_network_gives_the_same_flows_when_read_back(long seed)
    {
        var system = new SystemBuilder(Region.SampleCounty, seed).AddWater(2, 2, 6).AddPower(4, 5, 15).AddGas(1, 1, 3).Couple().Build();
        FlowSolution solution = FlowProblem.For(system).Solve().Solution;

        DcFlowSolution read = Rewritten(solution.ToPowerCase()).SolveDc().Solution;

        Assert.Equal(system.Power.Links.Select(line => solution.Link(line.Id).Flow), read.FlowsW, (a, b) => Math.Abs(a - b) < 100);
        Assert.All(read.Case.Generators, plant => Assert.Equal(40, plant.CostPerJ.Value * 3.6e9, tolerance: 1e-9));
    }

    private static IEnumerable<double> Column(string file, string name) => ReferenceData.Rows("matpower", file).Select(row => double.Parse(row[name], CultureInfo.InvariantCulture));

    private PowerCase Read(string text) => MatpowerFile.Read(temp.Write("case.m", text));

    private PowerCase Rewritten(PowerCase grid)
    {
        MatpowerFile.Write(grid, temp["1 again.m"]);
        return MatpowerFile.Read(temp["1 again.m"]);
    }
}
