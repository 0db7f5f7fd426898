using InfraSynth.Flow;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Networks;

namespace InfraSynth.Tests.Generation;

public class GivenNetworksTests
{
    [Fact]
    public void Real_Shelby_is_coupled_sized_and_balances_at_every_node()
    {
        InfrastructureSystem system = Enum.GetValues<Sector>()
            .Aggregate(new SystemBuilder(RealData.ShelbyTracts()), (builder, sector) => builder.Add(RealData.Network("shelby", sector))).Couple().Build();

        FlowSolution flow = FlowProblem.For(system).Solve().Solution;

        Assert.Equal([70, 75, 18], system.Networks.Select(network => network.Links.Count));
        Assert.All(new[] { system.Water, system.Gas }, network => Assert.All(network.Nodes, node =>
        {
            Link[] pipes = [.. network.Links, .. system.Interdependencies.PlantPipes(network.Sector)];
            double inflow = pipes.Sum(pipe => flow.Link(pipe.Id).Flow * ((pipe.To == node.Id ? 1 : 0) - (pipe.From == node.Id ? 1 : 0)));
            double use = (node.Population ?? 0) * system.Demand.PeakPerPerson(network.Sector);
            Assert.Equal(use, inflow + (flow.Node(node.Id).Supply ?? 0), 1e-6 * flow.TotalSupply(network.Sector));
        }));
        Assert.Equal(1, flow.TotalSupply(Sector.Power) / (927_644 * 2240.0 + flow.Links.Sum(link => link.PowerW ?? 0)), 1e-5);
    }

    [Fact]
    public void A_real_network_keeps_its_places_and_what_it_states_beside_generated_ones()
    {
        var own = new Projection(-90, 35);
        var grid = new Network(Sector.Power,
            [new("plant", NodeRole.Supply, own.ToPlane(-90, 35.1)), new("town", NodeRole.Demand, own.ToPlane(-89.8, 35.2)) { Population = 5000 }],
            [new Link("line", "plant", "town") { Capacity = 7e8 }], own);

        InfrastructureSystem system = new SystemBuilder(Region.SampleCounty, 1).Add(grid).AddWater(2, 2, 6).AddGas(1, 1, 3).Couple().Build();

        (double longitude, double latitude) = system.Projection.ToGlobe(system.Power["town"].Position);
        Assert.Equal((-89.8, 35.2), (Math.Round(longitude, 9), Math.Round(latitude, 9)));
        Assert.Equal((5000, 7e8), (system.Power["town"].Population.Value, system.Power.Links[0].Capacity.Value));
        Assert.Equal(["plant", "plant"], system.Interdependencies.GasToPower.Select(pipe => pipe.To));
        Assert.True(FlowProblem.For(system).Solve().HasSolution);
    }

    [Fact]
    public void A_network_that_does_not_fit_the_region_is_refused()
    {
        Network plane = SmallNetworks.Grid(2, 2);

        Assert.Contains("on a plane", Assert.Throws<InvalidInputException>(() => new SystemBuilder(Region.SampleCounty).Add(plane).Build()).Message);
        Assert.Contains("no population", Assert.Throws<InvalidInputException>(() => new SystemBuilder().Add(plane).Build()).Message);
    }
}
