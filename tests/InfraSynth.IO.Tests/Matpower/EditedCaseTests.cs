using InfraSynth.PowerFlow;
using InfraSynth.Tests;

namespace InfraSynth.IO.Tests;

public sealed class EditedCaseTests : IDisposable
{
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Theory]
    [InlineData("edit_delrow.m", "", new[] { -30.0, 120, 30 })]
    [InlineData("edit_addrow.m", "", new[] { 25.5, 19.5, 64.5, -6, 36 })]
    [InlineData("edit_struct.m", "", new[] { 7.5, 37.5, 82.5, 30 })]
    [InlineData("edit_struct.m", "mpc.branch = [mpc.branch; 2 4 0 0.1 zeros(1,6) 1 -360 360]; mpc.branch(:, [12 13]) = [];", new[] { 25.5, 19.5, 64.5, -6, 36 })]
    [InlineData("zero_reactance.m", "", new[] { 7.5, 37.5, 82.5, 30 })]
    [InlineData("zero_reactance.m", "mpc.branch(5,:) = mpc.branch(4,:);", new[] { 7.5, 37.5, 82.5, 15, 15 })]
    [InlineData("zero_reactance.m", "mpc.branch(3,4) = 0;", new[] { -20.0, 10, 110, 30 })] // Bus 2's 30 MW splits 2 to 1.
    public void The_flows_are_those_of_the_edited_case(string name, string edits, double[] flowsMw) =>
        Assert.Equal(flowsMw, Solve(temp.Write(name, File.ReadAllText(Reported.Model(name)) + edits)).FlowsW.Select(flow => Math.Round(flow / 1e6, 9)));

    [Fact]
    public void Merging_buses_gives_the_limit_of_a_vanishing_reactance()
    {
        PowerCase grid = MatpowerFile.Read(ReferenceData.PathOf("matpower", "case118.m"));

        Assert.Equal(FlowsWith(1e-10), FlowsWith(0), (a, b) => Math.Abs(a - b) < 1000);

        IEnumerable<double> FlowsWith(double reactance) =>
            new PowerCase(grid.Buses, grid.Generators, grid.Branches.Select((branch, row) => row % 4 == 0 ? branch with { ReactancePu = reactance, TapRatio = 1 } : branch))
                .SolveDc(TestContext.Current.CancellationToken).Solution.FlowsW;
    }

    [Fact]
    public void An_overload_is_told_and_tabled()
    {
        DcFlowSolution solution = Solve(Reported.Model("overload.m"));
        CsvTables.Write(solution, temp.Root);

        Assert.Contains("gives 900 MW, above its capacity of 200 MW", Assert.Single(solution.Warnings));
        TableRow last = Table.Read(temp["branches.csv"], new Column("loading")).Rows[^1];
        Assert.Equal((100, 0.3), (last.Number(new Column("rating_mw")), Math.Round(last.Number(new Column("loading")), 9)));
    }

    [Theory]
    [InlineData("edit_addrow.m")]
    [InlineData("edit_delrow.m")]
    public void No_damage_crashes_the_reader(string name) => Refusal.OrSuccessAfterAnyDamage(File.ReadAllText(Reported.Model(name)), temp[name], MatpowerFile.Read);

    private static DcFlowSolution Solve(string path) => MatpowerFile.Read(path).SolveDc(TestContext.Current.CancellationToken).Solution;
}
