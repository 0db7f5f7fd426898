using Google.OrTools.LinearSolver;
using InfraSynth.IO;
using InfraSynth.PowerFlow;
using InfraSynth.Tests;

namespace InfraSynth.OrTools.Tests;

/// <summary>Dispatch with shedding, against a linear program in bus angles that OR-Tools solves.</summary>
public sealed class DispatchTests
{
    private const double Mega = 1e6;

    [Fact]
    public void Shedding_equals_a_linear_program_on_random_damaged_grids()
    {
        int shed = 0, congested = 0;
        for (int seed = 0; seed < 500; seed++)
        {
            var random = new Random(seed);
            PowerCase grid = Damaged(RandomGrid(random), random, chance: 0.12);
            var priorities = grid.Buses.Where(_ => seed % 2 == 1).ToDictionary(bus => bus.Number, _ => Math.Pow(10, random.Next(-1, 3)));

            DispatchSolution dispatch = AssertOptimal(grid, priorities);

            shed += dispatch.ServedFraction < 0.999 ? 1 : 0;
            congested += grid.Branches.Zip(dispatch.FlowsW).Any(line => Math.Abs(line.Second) > 0.9999 * line.First.RatingW) ? 1 : 0;
        }

        Assert.InRange(Math.Min(shed, congested), 200, 499);
    }

    [Theory]
    [InlineData("matpower/case24_ieee_rts.m", 60, 0.25)]
    [InlineData("ac-flow/case_ACTIVSg200.m", 30, 0.1)]
    [InlineData("matpower/case2869pegase.m", 1, 0.03)]
    public void Shedding_equals_a_linear_program_on_public_grids(string file, int draws, double chance)
    {
        PowerCase grid = MatpowerFile.Read(ReferenceData.PathOf(file));
        grid = new PowerCase(grid.Buses.Select(bus => bus with { ShuntW = 0 }), grid.Generators, grid.Branches, grid.BasePowerW);
        for (int seed = 0; seed < draws; seed++)
            AssertOptimal(Damaged(grid, new Random(seed), chance), []);
    }

    [Theory]
    [InlineData("case9.m")]
    [InlineData("case118.m")]
    [InlineData("case300.m")]
    public void An_intact_case_is_dispatched_as_it_flows(string file)
    {
        PowerCase grid = MatpowerFile.Read(ReferenceData.PathOf("matpower", file));

        DispatchSolution dispatch = grid.Dispatch().Solution;

        Assert.All(dispatch.FlowsW.Zip(grid.SolveDc().Solution.FlowsW), flows => Assert.Equal(flows.Second, flows.First, 1.0));
    }

    [Fact]
    public void Equal_loads_share_a_shortage_and_the_sun_limits_solar_plants()
    {
        var grid = new PowerCase(
            [new Bus(1) { Kind = BusKind.Reference }, new Bus(2) { LoadW = 30 * Mega }, new Bus(3) { LoadW = 10 * Mega }],
            [new Generator(1, 40 * Mega) { CapacityW = 100 * Mega, Fuel = "solar" }],
            [new Branch(1, 2, 0.1) { RatingW = 16 * Mega }, new Branch(2, 3, 0.1)]);

        Assert.Equal([0, 7.5, 2.5], Served(new DispatchOptions { Sun = 0.1 }));
        Assert.Equal([0, 12, 4], Served(new DispatchOptions()));
        Assert.Equal([0, 6, 10], Served(new DispatchOptions { Priorities = new Dictionary<int, double> { [3] = 2 } }));

        double[] Served(DispatchOptions options) => [.. grid.Dispatch(options).Solution.ServedW.Select(served => Math.Round(served / Mega, 6))];
    }

    private static DispatchSolution AssertOptimal(PowerCase grid, Dictionary<int, double> priorities)
    {
        DispatchSolution dispatch = grid.Dispatch(new DispatchOptions { Priorities = priorities }).Solution;

        double worth = grid.Buses.Zip(dispatch.ServedW).Sum(bus => priorities.GetValueOrDefault(bus.First.Number, 1) * bus.Second / Mega);
        double best = BestWorth(grid, priorities);
        Assert.Equal(best, worth, 1e-6 * (1 + best));
        Assert.All(grid.Branches.Zip(dispatch.FlowsW), line => Assert.False(Math.Abs(line.Second) > 1.000001 * line.First.RatingW));
        Assert.All(grid.Generators.Zip(dispatch.OutputsW), plant => Assert.False(plant.Second > plant.First.CapacityW + 1));
        return dispatch;
    }

    private static double BestWorth(PowerCase grid, Dictionary<int, double> priorities)
    {
        using Solver solver = Solver.CreateSolver("GLOP");
        var angles = grid.Buses.ToDictionary(bus => bus.Number, _ => solver.MakeNumVar(double.NegativeInfinity, double.PositiveInfinity, ""));
        var balances = grid.Buses.ToDictionary(bus => bus.Number, _ => solver.MakeConstraint(0, 0));
        HashSet<int> live = Energised(grid);
        foreach (Bus bus in grid.Buses.Where(bus => live.Contains(bus.Number)))
        {
            Variable served = solver.MakeNumVar(Math.Min(0, bus.LoadW / Mega), Math.Max(0, bus.LoadW / Mega), "");
            balances[bus.Number].SetCoefficient(served, -1);
            solver.Objective().SetCoefficient(served, bus.LoadW > 0 ? priorities.GetValueOrDefault(bus.Number, 1) : 0);
        }

        foreach (Generator generator in grid.Generators.Where(generator => generator.InService))
            balances[generator.Bus].SetCoefficient(solver.MakeNumVar(Math.Min(0, generator.OutputW / Mega), Math.Max(0, generator.CapacityW.Value / Mega), ""), 1);
        foreach (Branch branch in grid.Branches.Where(branch => branch.InService && live.Contains(branch.From)))
        {
            double limit = branch.RatingW / Mega ?? double.PositiveInfinity;
            Variable flow = solver.MakeNumVar(-limit, limit, "");
            balances[branch.From].SetCoefficient(flow, -1);
            balances[branch.To].SetCoefficient(flow, 1);
            solver.Add(flow * (branch.ReactancePu * branch.TapRatio) == angles[branch.From] - angles[branch.To] - branch.PhaseShiftRad * grid.BasePowerW / Mega);
        }

        solver.Objective().SetMaximization();
        Assert.Equal(Solver.ResultStatus.OPTIMAL, solver.Solve());
        return solver.Objective().Value();
    }

    private static HashSet<int> Energised(PowerCase grid)
    {
        HashSet<int> live = [.. grid.Generators.Where(generator => generator is { InService: true, CapacityW: > 0 }).Select(generator => generator.Bus)];
        for (int known = -1; known != live.Count;)
        {
            known = live.Count;
            foreach (Branch branch in grid.Branches.Where(branch => branch.InService && (live.Contains(branch.From) || live.Contains(branch.To))))
                live.UnionWith([branch.From, branch.To]);
        }

        return live;
    }

    private static PowerCase RandomGrid(Random random)
    {
        int count = random.Next(4, 50);
        Bus[] buses = [.. Enumerable.Range(1, count).Select(number => new Bus(number) { LoadW = random.Next(-5, 60) * Mega })];
        Generator[] generators = [.. Enumerable.Range(0, 1 + count / 4).Select(_ => new Generator(random.Next(1, count + 1), 50 * Mega) { CapacityW = random.Next(20, 300) * Mega })];
        IEnumerable<int> ends = Enumerable.Range(2, count - 1).Concat(Enumerable.Range(0, count / 2).Select(_ => random.Next(2, count + 1)));
        Branch[] branches = [.. ends.Select(to => new Branch(random.Next(1, to), to, 0.01 + 0.2 * random.NextDouble())
        {
            RatingW = random.Next(5) == 0 ? null : random.Next(15, 150) * Mega,
            PhaseShiftRad = random.Next(20) == 0 ? 0.001 : 0,
        })];
        return new PowerCase(buses, generators, branches);
    }

    private static PowerCase Damaged(PowerCase grid, Random random, double chance) => new(
        grid.Buses,
        grid.Generators.Select(generator => random.NextDouble() < chance ? generator with { InService = false } : generator),
        grid.Branches.Select(branch => random.NextDouble() < chance ? branch with { InService = false } : branch),
        grid.BasePowerW);
}
