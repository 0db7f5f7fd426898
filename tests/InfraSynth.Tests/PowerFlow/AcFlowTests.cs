using System.Numerics;
using InfraSynth.Numerics;
using InfraSynth.Optimization;
using InfraSynth.PowerFlow;

namespace InfraSynth.Tests.PowerFlow;

public sealed class AcFlowTests
{
    private static readonly Bus Slack = new(1) { Kind = BusKind.Reference };

    // Over a reactance x from 1 pu, a real load P stands at V² = (1 + √(1 − 4 x² P²)) / 2. With x P = 0.3 that is 0.9.
    [Theory]
    [InlineData(1)]
    [InlineData(0.3)]
    public void A_load_stands_on_the_upper_branch_of_its_nose_curve_from_any_start(double startPu)
    {
        var load = new Bus(2) { LoadW = 300e6, VoltagePu = startPu, AngleRad = startPu - 1 };

        AcFlowSolution solution = new PowerCase([Slack, load], [new(1, 0)], [new(1, 2, 0.1)]).SolveAc().Solution;

        Assert.Equal(Math.Sqrt(0.9), solution.VoltagesPu[1].Value, tolerance: 1e-9);
        Assert.Equal(100e6, solution.OutputsVa[0].Imaginary, tolerance: 1);
    }

    [Fact]
    public void A_load_past_the_nose_has_no_solution()
    {
        SolveResult<AcFlowSolution> result = new PowerCase([Slack, new(2) { LoadW = 501e6 }], [new(1, 0)], [new(1, 2, 0.1)]).SolveAc();

        Assert.Equal(SolveStatus.NoSolution, result.Status);
        Assert.Contains("did not converge", result.Message);
    }

    [Fact]
    public void An_unloaded_transformer_gives_its_ratio_and_shift()
    {
        AcFlowSolution solution = new PowerCase([Slack, new(2)], [new(1, 0)], [new(1, 2, 0.1) { TapRatio = 1.25, PhaseShiftRad = 0.2 }]).SolveAc().Solution;

        Assert.Equal(0.8, solution.VoltagesPu[1].Value, tolerance: 1e-9);
        Assert.Equal(-0.2, solution.AnglesRad[1].Value, tolerance: 1e-9);
    }

    // Held at 1.1 pu the bus would send 110 Mvar. At its limit of 24, V (V − 1) / 0.1 = 0.24.
    [Fact]
    public void Generators_stop_at_their_reactive_limits()
    {
        Generator[] units = [new(1, 0), new(2, 0) { VoltagePu = 1.1, LeastVar = 0, MostVar = 8e6 }, new(2, 0) { VoltagePu = 1.1, LeastVar = -5e6, MostVar = 16e6 }];
        var grid = new PowerCase([Slack, new(2) { Kind = BusKind.Generation }], units, [new(1, 2, 0.1)]);

        AcFlowSolution free = grid.SolveAc().Solution, limited = grid.SolveAc(reactiveLimits: true).Solution;

        Assert.Equal(110e6, (free.OutputsVa[1] + free.OutputsVa[2]).Imaginary, tolerance: 1);
        Assert.Contains("not enforced", Assert.Single(free.Warnings));
        Assert.Equal((1 + Math.Sqrt(1.096)) / 2, limited.VoltagesPu[1].Value, tolerance: 1e-9);
        Assert.Equal([8e6, 16e6], limited.OutputsVa.Skip(1).Select(output => output.Imaginary), (a, b) => Math.Abs(a - b) < 1);
        Assert.Equal([2], limited.LimitedBuses);
    }

    [Fact]
    public void Each_island_balances_itself_and_one_with_no_generator_is_dark()
    {
        Bus[] buses = [Slack, new(2) { LoadW = 300e6 }, new(3), new(4) { LoadW = 150e6 }, new(5) { LoadW = 7e6 }];

        AcFlowSolution solution = new PowerCase(buses, [new(1, 0), new(3, 0)], [new(1, 2, 0.1), new(3, 4, 0.2), new(4, 5, 0.1) { InService = false }]).SolveAc().Solution;

        Assert.Equal(Math.Sqrt(0.9), solution.VoltagesPu[3].Value, tolerance: 1e-9);
        Assert.Null(solution.VoltagesPu[4]);
        Assert.Equal((2, 7e6), (solution.IslandCount, solution.UnservedLoadW));
    }

    // The middle bus has no admittance of its own, so its pivot is 0. The chain is still a reactance of 0.1.
    [Fact]
    public void A_series_capacitor_that_cancels_its_line_is_solved()
    {
        Branch[] chain = [new(1, 2, 0.05), new(2, 3, 0.2), new(3, 4, -0.2), new(4, 5, 0.05)];
        Bus[] buses = [new(3), Slack, new(2), new(4), new(5) { LoadW = 300e6 }];

        AcFlowSolution solution = new PowerCase(buses, [new(1, 0)], chain).SolveAc().Solution;

        Assert.Equal(Math.Sqrt(0.9), solution.VoltagesPu[4].Value, tolerance: 1e-8);
    }

    [Fact]
    public void A_value_that_only_an_ac_flow_uses_is_refused_only_by_it()
    {
        var grid = new PowerCase([Slack, new(2) { LoadVar = double.NaN }], [new(1, 0)], [new(1, 2, 0.1)]);

        Assert.True(grid.SolveDc().HasSolution);
        Assert.Contains("Bus 2 has a reactive load of NaN", Assert.Throws<InvalidInputException>(() => grid.SolveAc()).Message);
    }

    [Fact]
    public void Power_is_conserved_at_every_bus_of_random_grids()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            PowerCase grid = RandomGrid(new RandomStream(seed));

            AcFlowSolution solution = grid.SolveAc(reactiveLimits: seed % 2 == 0).Solution;

            Complex[] surplus = [.. grid.Buses.Select((bus, i) => -new Complex(bus.LoadW, bus.LoadVar) - Math.Pow(solution.VoltagesPu[i].Value, 2) * new Complex(bus.ShuntW, -bus.ShuntVar))];
            foreach ((Generator generator, Complex output) in grid.Generators.Zip(solution.OutputsVa))
                surplus[generator.Bus] += output;
            foreach ((int row, Branch branch) in grid.Branches.Index())
            {
                surplus[branch.From] -= solution.FromEndsVa[row];
                surplus[branch.To] -= solution.ToEndsVa[row];
            }

            Assert.All(surplus, left => Assert.InRange(left.Magnitude, 0, 1));
            Assert.True(solution.LossW > 0);
        }
    }

    private static PowerCase RandomGrid(RandomStream random)
    {
        const int Count = 30;
        IEnumerable<Bus> buses = Enumerable.Range(0, Count).Select(number => new Bus(number)
        {
            Kind = number == 0 ? BusKind.Reference : number % 5 == 0 ? BusKind.Generation : BusKind.Load,
            LoadW = random.NextDouble(0, 20e6),
            LoadVar = random.NextDouble(0, 6e6),
            ShuntW = random.NextDouble(0, 1e6),
            ShuntVar = random.NextDouble(-2e6, 2e6),
        });
        IEnumerable<Generator> generators = Enumerable.Range(0, 10).Select(unit =>
            new Generator(unit % 2 == 0 ? 5 * random.Next(6) * Math.Sign(unit) : random.Next(Count), 25e6) { VoltagePu = 1.02, OutputVar = 2e6, LeastVar = -10e6, MostVar = 10e6 });
        IEnumerable<Branch> branches = Enumerable.Range(1, 50).Select(row => new Branch(row < Count ? row : random.Next(Count), random.Next(Math.Min(row, Count)), random.NextDouble(0.02, 0.1))
        {
            ResistancePu = 0.01,
            ChargingPu = 0.02,
            TapRatio = random.NextDouble(0.98, 1.02),
            PhaseShiftRad = random.NextDouble(-0.02, 0.02),
        });
        return new PowerCase(buses, generators, branches);
    }
}
