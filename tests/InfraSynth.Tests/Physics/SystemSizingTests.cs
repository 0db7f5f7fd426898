using InfraSynth.Flow;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Optimization;
using InfraSynth.Testing;

namespace InfraSynth.Tests.Physics;

public class SystemSizingTests
{
    [Theory]
    [InlineData(1.05)]
    [InlineData(1.3)]
    [InlineData(2)]
    public void A_system_carries_its_peak_but_not_far_more_than_its_margin(double margin)
    {
        InfrastructureSystem system = new SystemBuilder(Region.SampleCounty, 8).AddWater(3, 2, 12).AddPower(3, 4, 12).AddGas(2, 2, 4).Couple().WithMargin(margin).Build();
        FlowProblem peak = FlowProblem.For(system);

        FlowSolution flow = peak.Solve().Solution;

        FlowAssert.ObeysEveryLaw(flow);
        foreach (Network network in system.Networks)
            Assert.InRange(network.Supplies.Sum(supply => supply.Capacity.Value) / flow.TotalSupply(network.Sector), margin * 0.99, margin * 1.8);
        Assert.Equal(SolveStatus.Infeasible, peak.With(system.Demand with { PowerPerPersonW = 2 * margin * system.Demand.PowerPerPersonW }).Solve().Status);
    }

    [Fact]
    public void Seeded_systems_of_many_sizes_are_feasible() => Parallel.For(0, 30, seed =>
        FlowAssert.ObeysEveryLaw(FlowProblem.For(TestSystems.Seeded(seed, 1 + 5 * seed)).Solve(null, new FlowOptions { Starts = 1 }).Solution));
}
