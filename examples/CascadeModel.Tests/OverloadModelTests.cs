using InfraSynth.Flow;
using InfraSynth.Networks;
using InfraSynth.Resilience;
using InfraSynth.Testing;
using Xunit;

namespace CascadeModel.Tests;

public class OverloadModelTests
{
    [Fact]
    public void A_full_line_trips_and_leaves_its_town_dark() => Assert.Equal(0, OverloadModel.Run(TestSystems.OneLine(capacityMw: 6, demandMw: 10)).Service);

    [Fact]
    public void Power_takes_the_way_round_when_the_direct_line_trips()
    {
        FlowSolution flow = OverloadModel.Run(TestSystems.Triangle(directCapacityMw: 30, demandMw: 90));

        Assert.Equal(90e6, flow.Link("back").Flow, tolerance: 100);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Whatever_the_damage_the_end_state_is_lawful(int seed)
    {
        DamagedSystem damage = Hazard.Random(nodeChance: 0.05, linkChance: 0.05).Strike(TestSystems.Seeded(seed, nodes: 60), seed);

        FlowSolution flow = OverloadModel.Run(damage);

        FlowAssert.ObeysEveryLaw(flow);
        NetworkAssert.WithinCapacity(damage.Intact.Power.Links, line => flow.Link(line.Id).Flow, tolerance: 0);
        NetworkAssert.ServesOnlyConnectedNodes(damage, node => flow.Node(node.Id).Served > 0);
    }

    [Fact]
    public void A_false_belief_shrinks_to_a_case_that_fits_on_a_napkin()
    {
        // The belief: the model never trips a line.
        static bool Trips(DamagedSystem damage) => OverloadModel.Run(damage).Problem.Damage.FailedLinks.Count > damage.FailedLinks.Count;
        InfrastructureSystem system = TestSystems.Seeded(1, nodes: 30);
        DamagedSystem failing = Enumerable.Range(0, 100).Select(seed => Hazard.Random(0.05, 0.1).Strike(system, seed)).First(Trips);

        DamagedSystem small = Shrink.ToSmallest(failing, Trips, TestContext.Current.CancellationToken);

        Assert.InRange(small.Intact.Networks.Sum(network => network.Nodes.Count), 2, 6);
    }
}
