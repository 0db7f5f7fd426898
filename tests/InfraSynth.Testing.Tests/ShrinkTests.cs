using InfraSynth.Networks;
using InfraSynth.Physics;
using InfraSynth.Resilience;

namespace InfraSynth.Testing.Tests;

public class ShrinkTests
{
    [Fact]
    public void A_loop_shrinks_to_a_bare_ring()
    {
        static bool HasLoop(DamagedSystem system) => system.Intact.Networks.Any(network => network.Links.Count >= network.Nodes.Count);

        Network ring = Assert.Single(Shrink.ToSmallest(TestSystems.Seeded(1, 125), HasLoop).Intact.Networks);

        Assert.All(ring.Nodes, node => Assert.Equal(2, ring.Links.Count(link => link.From == node.Id || link.To == node.Id)));
    }

    [Fact]
    public void A_plant_losing_its_fuel_to_damage_shrinks_to_a_few_nodes_and_one_fault()
    {
        static bool Starves(DamagedSystem system) => Cascade.Of(system).Failures.Any(failure => failure.Cause == FailureCause.NoFuel)
            && Cascade.Of(system.Intact).Failures.All(failure => failure.Cause != FailureCause.NoFuel);
        InfrastructureSystem county = TestSystems.Seeded(2, 125);

        DamagedSystem small = Shrink.ToSmallest(county.Without(county.Gas.Supplies).Without(county.Water.Demands), Starves);

        Assert.True(Starves(small));
        Assert.Single(small.FailedNodes);
        Assert.InRange(small.Intact.Networks.Sum(network => network.Nodes.Count), 3, 8);
    }

    [Fact]
    public void A_case_that_passes_is_refused() => Assert.Throws<InvalidInputException>(() => Shrink.ToSmallest(TestSystems.Coupled(), _ => false));
}
