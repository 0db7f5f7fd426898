using InfraSynth.Flow;
using InfraSynth.Networks;
using InfraSynth.Optimization;
using InfraSynth.Resilience;
using InfraSynth.Spatial;
using InfraSynth.Testing;

namespace InfraSynth.Tests.Flow;

/// <summary>Systems whose sectors differ widely in size or cost, or that lack a need or a connection.</summary>
public class UnevenSystemTests
{
    [Theory]
    [InlineData(Sector.Water, 1e-2, 1e-6)]
    [InlineData(Sector.Gas, 1e-2, 1e-6)]
    [InlineData(Sector.Gas, 1e-5, 1e-3)] // The plants take over 100,000 times what the residents do, which costs precision.
    [InlineData(Sector.Power, 1e-5, 1e-6)]
    [InlineData(Sector.Power, 0, 1e-6)]
    public void A_sector_with_few_or_no_people_leaves_all_served(Sector sector, double share, double tolerance)
    {
        for (int seed = 0; seed < 4; seed++)
        {
            InfrastructureSystem whole = TestSystems.Seeded(seed, 20);
            InfrastructureSystem system = Changing(whole, sector, whole[sector].Nodes.Select(node => node with { Population = node.Population * share }), whole.Interdependencies);

            FlowSolution flow = FlowProblem.For(system).AllowShedding().Solve().Solution;

            FlowAssert.ObeysEveryLaw(flow);
            Assert.Equal(1, flow.Service, tolerance);
        }
    }

    [Theory]
    [InlineData(1e-6, 10)]
    [InlineData(10, 1e-7)]
    [InlineData(1e-15, 1e-2)]
    public void No_cost_is_a_reason_to_shed(double waterCost, double gasCost)
    {
        InfrastructureSystem system = TestSystems.Seeded(1, 30);
        FlowProblem problem = FlowProblem.For(system).With(system.Parameters with { WaterCostPerM3M = waterCost, GasCostPerM3M = gasCost });

        Assert.Equal(1, problem.AllowShedding().Solve().Solution.Service, 1e-6);
    }

    [Fact]
    public void A_plant_that_takes_no_cooling_water_runs_without_water()
    {
        InfrastructureSystem wet = TestSystems.Coupled();
        var dry = new InfrastructureSystem(wet.Networks, wet.Interdependencies, null, wet.Parameters with { CoolingM3PerJ = 0 }, wet.Demand);

        FlowSolution flow = FlowProblem.For(wet.Without("well")).With(dry.Parameters).AllowShedding().Solve().Solution;

        FlowAssert.ObeysEveryLaw(flow);
        Assert.Equal(2.0 / 3, flow.Service, 1e-9);
        Assert.Equal(new ServiceLevel(2.0 / 3, 0, 1, 1), Cascade.Of(dry.Without("well")).Service);
        Assert.Equal(0, FlowProblem.For(dry.Without("well")).With(wet.Parameters).AllowShedding().Solve().Solution.Service);
    }

    [Fact]
    public void A_substation_that_no_line_reaches_drives_no_pipe_in_an_undamaged_system()
    {
        InfrastructureSystem whole = TestSystems.Coupled();
        InterdependencyLayer layer = whole.Interdependencies;
        var stray = new Node("stray", NodeRole.Demand, new PlanePoint(1, 1)) { Population = 0 };
        PowerFeed[] feeds = [.. layer.Feeds.SelectMany(feed => new[] { feed with { Share = 0.5 }, new PowerFeed(feed.Pipe, stray.Id, 0.5) })];

        FlowSolution flow = FlowProblem.For(Changing(whole, Sector.Power, [.. whole.Power.Nodes, stray], new(layer.WaterToPower, layer.GasToPower, feeds))).Solve().Solution;

        FlowAssert.ObeysEveryLaw(flow);
        Assert.Null(flow.Node(stray.Id).AngleRad);
        Assert.Equal(100.106e6, flow.TotalSupply(Sector.Power), 1e3);
    }

    [Fact]
    public void A_plant_whose_only_load_is_a_small_compressor_keeps_running()
    {
        InfrastructureSystem grid = TestSystems.OneLine(capacityMw: 200, demandMw: 100), gas = TestSystems.OnePipe(Sector.Gas, demandM3S: 0.1, diameterM: 0.5);
        var power = new Network(Sector.Power,
            [.. grid.Power.Nodes.Select(node => node with { Id = node.Id == "town" ? "city" : node.Id }), new Node("engine", NodeRole.Supply, new PlanePoint(1, 1)), new Node("station", NodeRole.Demand, new PlanePoint(2, 2)) { Population = 0 }],
            [grid.Power.Links[0] with { To = "city" }, new Link("cable", "engine", "station") { LengthM = 1000, SusceptanceWPerRad = 1e9 }]);
        var system = new InfrastructureSystem([power, gas.Gas], new InterdependencyLayer([], [], [new PowerFeed("pipe", "station", 1)]), demand: grid.Demand);

        FlowSolution flow = FlowProblem.For(system).AllowShedding().Solve().Solution;

        FlowAssert.ObeysEveryLaw(flow);
        Assert.Equal(1, flow.Service);
    }

    [Fact]
    public void Losing_everything_leaves_exactly_no_service()
    {
        for (int seed = 0; seed < 8; seed++)
            Assert.Equal(0, FlowProblem.For(Hazard.Random(1, 1).Strike(TestSystems.Seeded(seed, 20))).AllowShedding().Solve().Solution.Service);
    }

    [Fact]
    public void A_line_to_an_empty_town_passes_the_assertions() =>
        FlowAssert.ObeysEveryLaw(FlowProblem.For(TestSystems.OneLine(capacityMw: 5, demandMw: 0)).Solve().Solution);

    [Fact]
    public void A_schedule_with_shedding_keeps_the_bounds_of_its_hours()
    {
        SolveResult<FlowSchedule> result = FlowProblem.For(TestSystems.Coupled(gateCapacityM3S: 4)).AllowShedding().SolveSchedule();

        Assert.Equal((SolveStatus.LocallyOptimal, 0.0), (result.Status, result.Bound));
    }

    private static InfrastructureSystem Changing(InfrastructureSystem system, Sector sector, IEnumerable<Node> nodes, InterdependencyLayer layer) => new(
        system.Networks.Select(network => network.Sector == sector ? new Network(sector, nodes, network.Links, network.Projection) : network), layer, system.Region, system.Parameters, system.Demand);
}
