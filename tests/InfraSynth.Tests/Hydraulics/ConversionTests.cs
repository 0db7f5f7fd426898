using InfraSynth.Flow;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Hydraulics;
using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Spatial;

namespace InfraSynth.Tests.Hydraulics;

public sealed class ConversionTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void Generated_networks_serve_everyone_at_pressure_and_within_capacity()
    {
        for (int seed = 1; seed <= 12; seed++)
        {
            InfrastructureSystem system = new SystemBuilder(Region.SampleCounty, seed).AddWater(seed, 1 + seed / 2, 5 + 4 * seed).Build(cancellation: Token);

            HydraulicResult result = system.ToWaterModel(leastPressureM: 25, cancellation: Token).Simulate(null, Token);

            HydraulicSnapshot state = result.Snapshots[^1];
            Assert.True(result.Converged && result.IsComplete);
            Assert.Equal(system.Water.Demands.Sum(node => node.Population.Value) * 3.942e-6, state.ServedM3S, 1e-9);
            Assert.All(system.Water.Nodes, node => Assert.InRange(state.Node(node.Id).PressureM, 24.99, 600));
            Assert.All(system.Water.Supplies, node => Assert.InRange(state.Link($"{node.Id}-pump").FlowM3S, 0, node.Capacity.Value + 1e-6));
        }
    }

    [Fact]
    public void With_cooling_the_pumps_give_what_the_flow_solution_supplies()
    {
        InfrastructureSystem system = new SystemBuilder(Region.SampleCounty, 42).AddWater(3, 2, 12).AddPower(3, 3, 12).AddGas(2, 2, 4).Couple(2).Build(cancellation: Token);
        FlowSolution flows = FlowProblem.For(system).Solve(null, null, Token).Solution;

        HydraulicSnapshot state = system.ToWaterModel(coolingM3S: pipe => flows.Link(pipe.Id).Flow, cancellation: Token).Simulate(null, Token).Snapshots[0];

        Assert.True(flows.TotalSupply(Sector.Water) > 1.01 * flows.TotalDemand(Sector.Water));
        Assert.Equal(flows.TotalSupply(Sector.Water), system.Water.Supplies.Sum(node => state.Link($"{node.Id}-pump").FlowM3S), 1e-4);
    }

    [Theory]
    [InlineData(null, 1.0, "no diameter")]
    [InlineData(0.3, 0.001, "Add supply")]
    public void A_network_that_cannot_run_is_refused(double? diameterM, double capacity, string cause)
    {
        var water = new Network(Sector.Water, [new Node("S", NodeRole.Supply, default) { Capacity = capacity }, new Node("D", NodeRole.Demand, new(900, 0)) { Population = 1000 }],
            [new Link("P", "S", "D") { DiameterM = diameterM }]);

        Assert.Contains(cause, Assert.Throws<InvalidInputException>(() => new InfrastructureSystem([water]).ToWaterModel(cancellation: Token)).Message);
    }

    [Fact]
    public void A_model_becomes_a_network_with_roles_people_and_metres()
    {
        var model = new WaterModel([
            new Pattern("day", [1, 3]), new Reservoir("R", 50) { Position = new(0, 0) }, new Junction("J", 7, 0.003942, "day") { Position = new(3, 4) },
            new Tank("T", 40, 1, 0, 2, 10), new Junction("well", 3, -0.002) { Position = new(3, 5) },
            new Pipe("P", "R", "J", 500, 0.2, 130), new Pipe("Q", "J", "T", 80, 0.1, 130), new Pipe("W", "well", "J", 100, 0.1, 130)]);

        Network network = model.ToNetwork();

        Assert.Equal([NodeRole.Supply, NodeRole.Demand, NodeRole.Transmission, NodeRole.Supply], network.Nodes.Select(node => node.Role));
        Assert.Equal(2000, network["J"].Population.Value, 1e-9);
        Assert.Equal((new PlanePoint(300, 400), new PlanePoint(300, 400), 0.002), (network["J"].Position, network["T"].Position, network["well"].Capacity));
        Assert.Equal((80, 0.1), (network.Links[1].LengthM, network.Links[1].DiameterM));
        Assert.Equal(new PlanePoint(6, 8), model.ToNetwork(metresPerMapUnit: 2)["J"].Position);
        Assert.Equal(111_195, model.ToNetwork(new Projection(3, 4))["well"].Position.Y, 1.0);
        Assert.Contains("no coordinates", Assert.Throws<InvalidInputException>(() => model.With(model.Nodes.Select(node => node with { Position = null })).ToNetwork()).Message);
    }
}
