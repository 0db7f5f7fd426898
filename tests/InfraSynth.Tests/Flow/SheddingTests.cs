using InfraSynth.Flow;
using InfraSynth.Flow.Model;
using InfraSynth.Flow.Shedding;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Optimization;
using InfraSynth.Resilience;
using InfraSynth.Testing;

namespace InfraSynth.Tests.Flow;

public class SheddingTests
{
    public static TheoryData<int> Seeds { get; } = [.. Enumerable.Range(0, 6)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void No_damage_serves_everything(int seed)
    {
        SolveResult<FlowSolution> result = FlowProblem.For(TestSystems.Seeded(seed, 20 + 20 * seed)).AllowShedding().Solve();

        Assert.Equal((SolveStatus.Optimal, 0.0, 1.0), (result.Status, result.Objective.Value, result.Solution.Service));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_method_for_very_large_systems_is_lawful_and_serves_about_as_much(int seed)
    {
        (FlowProblem problem, double[] demands, double[] values) = DamagedTown(seed);

        Dispatch rough = new LargeShedding(problem, demands, values, new SolveContext(null, null, default)).Run();

        FlowAssert.ObeysEveryLaw(new FlowSolution(problem, rough.Layout, rough.State));
        Assert.Equal(problem.Solve().Objective.Value, rough.Lost, 2e-3);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_best_flow_so_far_is_lawful_wherever_time_runs_out(int seed)
    {
        (FlowProblem problem, double[] demands, double[] values) = DamagedTown(seed);

        Dispatch[] found = [.. Enumerable.Range(1, 4)
            .Select(solves => new LargeShedding(problem, demands, values, new SolveContext(new RunsOutOfTime(solves), null, default)).Run())
            .OfType<Dispatch>()];

        Assert.NotEmpty(found);
        Assert.All(found, flow => FlowAssert.ObeysEveryLaw(new FlowSolution(problem, flow.Layout, flow.State)));
    }

    [Fact]
    public void A_flow_whose_idle_plants_are_not_yet_stopped_is_lawful()
    {
        InfrastructureSystem system = new SystemBuilder(Region.SampleCounty, seed: 1).AddWater(18, 12, 68).AddPower(18, 28, 74).AddGas(6, 14, 12).Couple().Build();
        FlowProblem problem = FlowProblem.For(Hazard.Random(0.05, 0.05).Strike(system, seed: 1)).AllowShedding();
        double[] demands = problem.Layout.DemandsAt(problem.Season, problem.Hour);
        FlowLayout layout = problem.WholeLayout.Under(problem.WholeLayout.Survivors(problem.Damage));
        var model = new SheddingModel(layout, demands, problem.Priorities.Values(layout.Graph, demands));

        // A time limit returns this first flow.
        var first = Attempt.From(model.Flow.NeutralStart(), model.Flow, model.BoundsFor(layout), layout, demands, new SolveContext(null, null, default));
        var flow = new FlowSolution(problem, layout, first.State);

        FlowAssert.ObeysEveryLaw(flow);
        Assert.InRange(flow.Node("P-S1").Supply.Value, double.Epsilon, 1);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(10, 1)]
    [InlineData(10, 2)]
    [InlineData(100, 3)]
    public void A_few_people_on_500_square_kilometres_are_served(double people, int seed)
    {
        Region empty = Region.Plane(22_360, 22_360).WithPopulation((_, _) => 1, total: people);
        InfrastructureSystem system = new SystemBuilder(empty, seed).AddWater(9, 6, 34).AddPower(9, 14, 37).AddGas(3, 7, 6).Couple().Build();

        FlowAssert.ObeysEveryLaw(FlowProblem.For(system).Solve().Solution);
        FlowAssert.ObeysEveryLaw(FlowProblem.For(Hazard.Random(0.05, 0.05).Strike(system, seed)).AllowShedding().Solve().Solution);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Any_damage_has_a_lawful_answer_that_serves_no_cut_off_node_and_no_more_than_the_cascade(int seed)
    {
        InfrastructureSystem system = TestSystems.Seeded(seed, 20 + 20 * seed);

        for (int run = 0; run < 25; run++)
        {
            DamagedSystem damage = Hazard.Random(0.01 * run, 0.01 * run).Strike(system, run);
            SolveResult<FlowSolution> result = FlowProblem.For(damage).AllowShedding().Solve();

            FlowAssert.ObeysEveryLaw(result.Solution);
            NetworkAssert.ServesOnlyConnectedNodes(damage, node => result.Solution.Node(node.Id).Served > 0);
            Assert.InRange(result.Solution.Service, 0, Cascade.Of(damage).Service.Overall + 1e-9);
            Assert.Equal(Enum.GetValues<Sector>().Average(result.Solution.ServedFraction), 1 - result.Objective.Value, 1e-9);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Losing_all_gas_stops_all_plants_and_then_all_pumping(int seed)
    {
        InfrastructureSystem system = TestSystems.Seeded(seed, 60);

        FlowSolution flow = FlowProblem.For(system.Without(system.Gas.Supplies)).AllowShedding().Solve().Solution;

        Assert.Equal((0.0, 0.0), (flow.TotalSupply(Sector.Gas), flow.TotalSupply(Sector.Power)));
        Assert.All(flow.Links, link => Assert.Equal(0, link.PowerW ?? 0));
        Assert.All(system.Water.Links.Where(pipe => flow.Link(pipe.Id).Flow != 0), pipe =>
            Assert.True(flow.Link(pipe.Id).Flow * (system.Water[pipe.From].ElevationM - system.Water[pipe.To].ElevationM) > 0, pipe.Id));
        FlowAssert.ObeysEveryLaw(flow);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void With_gas_short_the_plants_chosen_serve_as_much_as_the_best_of_all_choices(int seed)
    {
        InfrastructureSystem system = TestSystems.Seeded(seed, 70);
        FlowProblem problem = FlowProblem.For(system.Without(system.Gas.Supplies[seed % 2])).AllowShedding();
        int[] plants = [.. system.Power.Supplies.Select(plant => problem.Layout.Graph.NodeIndex(plant.Id))];
        var solve = new SheddingSolve(problem, problem.Priorities, new SolveContext(null, null, default));

        double least = Enumerable.Range(0, 1 << plants.Length).Min(off => solve.LostWithout(plants.Where((_, plant) => (off >> plant & 1) == 1))).Value;

        Assert.Equal(least, problem.Solve().Objective.Value, 1e-3);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_damaged_grid_exports_as_a_case_with_the_same_flows(int seed)
    {
        DamagedSystem damage = Hazard.Random(0.08, 0.08).Strike(TestSystems.Seeded(seed, 125), seed);
        FlowSolution flow = FlowProblem.For(damage).AllowShedding().Solve().Solution;

        Assert.Equal(damage.Intact.Power.Links.Select(line => flow.Link(line.Id).Flow), flow.ToPowerCase().SolveDc().Solution.FlowsW, (a, b) => Math.Abs(a - b) < 2e3);
    }

    [Theory]
    [InlineData(314)]
    [InlineData(365)]
    [InlineData(1048)]
    public void A_plant_that_makes_nothing_stops_even_when_an_island_goes_dark_with_it(int seed)
    {
        double chance = 0.01 * (1 + seed % 20);
        DamagedSystem damage = Hazard.Random(chance, chance).Strike(TestSystems.Seeded(seed - seed % 20, 125), seed);

        FlowAssert.ObeysEveryLaw(FlowProblem.For(damage).AllowShedding().Solve().Solution);
    }

    [Fact]
    public void A_plant_without_cooling_burns_nothing()
    {
        FlowSolution flow = FlowProblem.For(TestSystems.Coupled().Without("cooling")).AllowShedding().Solve().Solution;

        Assert.Equal((0.0, 0.0, 0.0), (flow.Link("fuel").Flow, flow.Node("plant").Supply.Value, flow.Service));
    }

    [Fact]
    public void Priorities_decide_who_gets_short_gas()
    {
        // A m³/s is all of the residents' gas, or a fifth of their power.
        FlowProblem problem = FlowProblem.For(TestSystems.Coupled(gateCapacityM3S: 4));

        Assert.Equal(1, problem.AllowShedding(new ServicePriorities { Power = 4 }).Solve().Solution.ServedFraction(Sector.Gas), 1e-6);
        Assert.Equal(0, problem.AllowShedding(new ServicePriorities { Power = 6 }).Solve().Solution.ServedFraction(Sector.Gas), 1e-6);
    }

    [Theory]
    [InlineData(1, 1000)]
    [InlineData(1000, 1)]
    public void The_widest_priorities_shed_nothing_that_can_be_served(double water, double node)
    {
        InfrastructureSystem system = TestSystems.Seeded(9, 125);
        var priorities = new ServicePriorities { Water = water, Nodes = new Dictionary<string, double> { [system.Gas.Demands[0].Id] = node } };

        Assert.DoesNotContain(FlowProblem.For(system).AllowShedding(priorities).Solve().Solution.Nodes, state => state.Served < state.Demand * (1 - 1e-6));
        FlowAssert.ObeysEveryLaw(FlowProblem.For(Hazard.Random(0.05, 0.05).Strike(system)).AllowShedding(priorities).Solve().Solution);
    }

    [Fact]
    public void Islands_balance_by_themselves()
    {
        InfrastructureSystem line = TestSystems.OneLine(100, 10);
        Node[] nodes = [line.Power["plant"] with { Capacity = 4e6 }, line.Power["town"], line.Power["plant"] with { Id = "plant 2" }, line.Power["town"] with { Id = "town 2" }];
        Link link = line.Power.Links[0];
        var system = new InfrastructureSystem(
            [new Network(Sector.Power, nodes, [link, link with { Id = "line 2", From = "plant 2", To = "town 2" }, link with { Id = "tie", From = "town", To = "town 2" }])], demand: line.Demand);

        FlowSolution flow = FlowProblem.For(system.Without("tie")).AllowShedding().Solve().Solution;

        Assert.Equal([4e6, 10e6], [flow.Node("town").Served.Value, flow.Node("town 2").Served.Value], (double a, double b) => Math.Abs(a - b) < 1);
        Assert.Equal(SolveStatus.Optimal, FlowProblem.For(system).Solve().Status);
        Assert.Contains("the capacity of 'plant' is only 4 MW", FlowProblem.For(system.Without("tie")).Solve().Message);
    }

    private static (FlowProblem Problem, double[] Demands, double[] Values) DamagedTown(int seed)
    {
        FlowProblem problem = FlowProblem.For(Hazard.Random(0.05, 0.05).Strike(TestSystems.Seeded(seed, 300), seed)).AllowShedding();
        double[] demands = problem.Layout.DemandsAt(problem.Season, problem.Hour);
        return (problem, demands, problem.Priorities.Values(problem.Layout.Graph, demands));
    }

    /// <summary>Makes a number of rough solves, and then hands every start back.</summary>
    private sealed class RunsOutOfTime(int solves) : INonlinearSolver
    {
        public NonlinearOutcome Solve(NonlinearProblem problem, NonlinearPoint start, TimeSpan? timeLimit, CancellationToken cancellation) =>
            InteriorPointSolver.Solve(problem, start, isRough: true, solves-- > 0 ? null : TimeSpan.Zero, cancellation);
    }
}
