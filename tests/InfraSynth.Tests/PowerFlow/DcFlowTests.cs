using InfraSynth.Flow;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Optimization;
using InfraSynth.PowerFlow;
using MathNet.Numerics.LinearAlgebra;

namespace InfraSynth.Tests.PowerFlow;

public sealed class DcFlowTests
{
    private const double Mw = 1e6;
    private static readonly Bus Slack = new(1) { Kind = BusKind.Reference }, Town = new(2) { LoadW = 90 * Mw };
    private static readonly Branch Line = new(1, 2, 0.1);

    // Beside a plain line with B = 1000 MW/rad, a branch with B' and shift s carries B' (90 − 1000 s) / (1000 + B') MW.
    [Theory]
    [InlineData(0.1, 1, 0, true, 45)]
    [InlineData(0.1, 2, 0, true, 30)]
    [InlineData(0.1, 1, 0.05, true, 20)]
    [InlineData(-0.2, 1, 0, true, -90)]
    [InlineData(0, 1, 0, false, 0)]
    public void Two_branches_share_a_load_as_worked_by_hand(double reactance, double tap, double shift, bool inService, double expectedMw)
    {
        Branch other = new(1, 2, reactance) { TapRatio = tap, PhaseShiftRad = shift, InService = inService };

        DcFlowSolution solution = new PowerCase([Slack, Town], [new(1, 0)], [Line, other]).SolveDc().Solution;

        AssertMw([90 - expectedMw, expectedMw], solution.FlowsW);
        Assert.Equal(-(90 - expectedMw) / 1000, solution.AnglesRad[1].Value, tolerance: 1e-12);
    }

    [Fact]
    public void Each_island_balances_by_itself_and_a_dead_one_is_reported()
    {
        Bus[] buses =
        [
            Slack, Town with { ShuntW = 10 * Mw },
            new(3) { LoadW = 5 * Mw }, new(4) { Kind = BusKind.Generation, AngleRad = 0.3 },
            new(5) { LoadW = 7 * Mw }, new(6) { Kind = BusKind.Isolated, LoadW = 2 * Mw },
        ];
        Generator[] generators = [new(1, 0), new(2, 25 * Mw), new(4, 99 * Mw), new(5, 7 * Mw) { InService = false }, new(6, 1 * Mw)];

        DcFlowSolution solution = new PowerCase(buses, generators, [Line, new(3, 4, 0.1), new(2, 3, 0.1) { InService = false }, new(2, 6, 0.1)]).SolveDc().Solution;

        AssertMw([75, -5, 0, 0], solution.FlowsW);
        AssertMw([75, 25, 5, 0, 0], solution.OutputsW);
        Assert.Equal([1, 4], solution.ReferenceBuses);
        Assert.Equal([0.3, null, null], solution.AnglesRad.Skip(3));
        Assert.Equal((2, 9 * Mw, 2), (solution.IslandCount, solution.UnservedLoadW, solution.Warnings.Count));
    }

    [Fact]
    public void A_case_with_no_single_answer_has_no_solution()
    {
        Assert.Equal(SolveStatus.Infeasible, new PowerCase([Slack, Town], [], [Line]).SolveDc().Status);
        foreach (Bus bus in new[] { Town, Town with { LoadW = 0 } })
            Assert.False(new PowerCase([Slack, bus], [new(1, 0)], [Line, new(1, 2, -0.1)]).SolveDc().HasSolution);
    }

    [Fact]
    public void A_series_capacitor_that_makes_a_zero_pivot_is_solved()
    {
        Branch[] branches = [new(1, 3, 0.1), new(3, 4, -0.1), new(4, 2, 0.1)];
        AssertMw([90, 90, 90], new PowerCase([Slack, Town, new(3), new(4)], [new(1, 0)], branches).SolveDc().Solution.FlowsW);
    }

    [Fact]
    public void Random_grids_match_a_dense_solve()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            int count = random.Next(2, 25);
            Bus[] buses = [Slack, .. Enumerable.Range(2, count - 1).Select(bus => new Bus(bus) { LoadW = random.Next(-50, 100) * Mw })];
            Branch[] branches = [.. Enumerable.Range(0, 2 * count).Select(i => i % (count - 1) + 2).Select(bus =>
                new Branch(random.Next(1, bus), bus, (random.Next(12) == 0 ? -1 : 1) * (0.01 + random.NextDouble())) { TapRatio = 0.9 + 0.2 * random.NextDouble(), PhaseShiftRad = random.Next(-1, 2) * 0.1 })];

            AssertMw(DenseFlowsMw(buses, branches), new PowerCase(buses, [new(1, 0)], branches).SolveDc().Solution.FlowsW, tolerance: 1e-5);
        }
    }

    [Fact]
    public void A_case_becomes_a_network_that_can_be_coupled_and_solved()
    {
        var grid = new PowerCase([Slack with { LoadW = 10 * Mw }, Town, new(3)], [new(1, 0) { CapacityW = 900 * Mw }], [Line, new(1, 3, 0.1), new(3, 2, 0.1)]);

        Network power = grid.ToNetworkIn(Region.SampleCounty);
        FlowSolution flows = FlowProblem.For(new SystemBuilder(Region.SampleCounty).Add(power).AddGas(1, 0, 2).Couple(1).Build()).Solve().Solution;

        Assert.Equal(["1", "1-plant", "2", "3"], power.Nodes.Select(node => node.Id));
        Assert.Equal(100 * Mw, flows.TotalDemand(Sector.Power), tolerance: 1);
    }

    private static double[] DenseFlowsMw(Bus[] buses, Branch[] branches)
    {
        Matrix<double> incidence = Matrix<double>.Build.Dense(branches.Length, buses.Length - 1, (row, i) => branches[row].From == i + 2 ? 1 : branches[row].To == i + 2 ? -1 : 0);
        Matrix<double> susceptance = Matrix<double>.Build.DenseOfDiagonalArray([.. branches.Select(branch => 100 / (branch.ReactancePu * branch.TapRatio))]);
        Vector<double> shifts = Vector<double>.Build.Dense([.. branches.Select(branch => branch.PhaseShiftRad)]);
        Vector<double> loads = Vector<double>.Build.Dense([.. buses.Skip(1).Select(bus => bus.LoadW / Mw)]);
        Vector<double> angles = (incidence.Transpose() * susceptance * incidence).Solve(incidence.Transpose() * susceptance * shifts - loads);
        return [.. susceptance * (incidence * angles - shifts)];
    }

    private static void AssertMw(double[] expected, IReadOnlyList<double> watts, double tolerance = 1e-7) =>
        Assert.Equal(expected, watts.Select(value => value / Mw), (a, b) => Math.Abs(a - b) < tolerance);
}
