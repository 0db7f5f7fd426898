using InfraSynth.Flow;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Optimization;
using InfraSynth.Testing;
using InfraSynth.Tests.Contracts;
using static InfraSynth.Tests.BadInput;

namespace InfraSynth.Tests.Flow;

public class FlowProblemTests : FlowSolverContract
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void Systems_on_the_real_tracts_solve_at_the_peak(int seed)
    {
        SystemBuilder builder = new SystemBuilder(RealData.ShelbyTracts(), seed).AddWater(9, 6, 34).AddPower(9, 14, 37).AddGas(3, 7, 6).Couple();

        foreach (Wiring wiring in new Wiring[] { Wiring.Calibrated, Wiring.Published })
            FlowAssert.ObeysEveryLaw(FlowProblem.For(builder.WithWiring(wiring).Build()).Solve().Solution);
    }

    [Fact]
    public void Every_mix_of_networks_solves()
    {
        for (int mix = 1; mix < 8; mix++)
        {
            var builder = new SystemBuilder(Region.SampleCounty, mix);
            foreach (Sector sector in Enum.GetValues<Sector>().Where(sector => (mix >> (int)sector & 1) == 1))
                builder = builder.Add(sector, new FacilityCounts(2, 2, 7));
            FlowAssert.ObeysEveryLaw(FlowProblem.For(builder.Couple().Build()).Solve().Solution);
        }
    }

    [Fact]
    public void With_no_costs_no_pipe_burns_power_by_running_both_ways() => FlowAssert.ObeysEveryLaw(FlowProblem.For(TestSystems.Seeded(3))
        .With(new PhysicalParameters { WaterCostPerM3M = 0, GasCostPerM3M = 0, PowerCostPerJ = 0 }).Solve().Solution);

    [Fact]
    public void The_published_form_keeps_every_pipe_one_way_and_ignores_capacities()
    {
        FlowSolution coupled = FlowProblem.For(TestSystems.Coupled(gateCapacityM3S: 0.5)).With(FlowFormulation.Published).Solve().Solution;
        FlowSolution triangle = FlowProblem.For(TestSystems.Triangle(directCapacityMw: 1, demandMw: 90)).With(FlowFormulation.Published).Solve().Solution;

        Assert.Equal(100_106_138, coupled.TotalSupply(Sector.Power), 5.0);
        Assert.Equal(60e6, triangle.Link("direct").Flow, 1.0);
        FlowAssert.ObeysEveryLaw(coupled);
    }

    [Fact]
    public void The_published_form_says_when_a_one_way_pipe_points_the_wrong_way()
    {
        InfrastructureSystem pipe = TestSystems.OnePipe(Sector.Water, 0.3, 0.6);
        var turned = new InfrastructureSystem([new Network(Sector.Water, pipe.Water.Nodes, [pipe.Water.Links[0] with { From = "town", To = "source" }])], demand: pipe.Demand);

        Assert.Equal(-0.3, FlowProblem.For(turned).Solve().Solution.Link("pipe").Flow, 1e-7);
        Assert.Contains("One-way pipe 'pipe'", FlowProblem.For(turned).With(FlowFormulation.Published).Solve().Message);
    }

    [Fact]
    public void A_schedule_obeys_every_law_in_every_hour_and_matches_hours_solved_alone()
    {
        FlowProblem problem = FlowProblem.For(TestSystems.Seeded(4));

        FlowSchedule schedule = problem.SolveSchedule().Solution;

        Assert.Equal(96, schedule.Hours.DistinctBy(hour => (hour.Problem.Season, hour.Problem.Hour)).Count());
        Assert.All(schedule.Hours, FlowAssert.ObeysEveryLaw);
        foreach (Season season in Enum.GetValues<Season>())
            Assert.Equal(1, schedule[season, 17].CostPerSecond / problem.At(season, 17).Solve().Solution.CostPerSecond, 1e-4);
    }

    [Fact]
    public void The_result_does_not_depend_on_the_threads()
    {
        FlowProblem problem = FlowProblem.For(TestSystems.Seeded(6, nodes: 80));

        Assert.Equal(problem.Solve(null, new FlowOptions { MaxThreads = 1 }).Solution.Links, problem.Solve(null, new FlowOptions { MaxThreads = 5 }).Solution.Links);
    }

    [Fact]
    public void No_time_gives_no_solution_and_cancelling_throws()
    {
        FlowProblem problem = FlowProblem.For(TestSystems.Coupled());

        foreach (FlowProblem each in new[] { problem, problem.AllowShedding() })
        {
            SolveResult<FlowSolution> result = each.Solve(null, new FlowOptions { TimeLimit = TimeSpan.Zero });
            Assert.Equal((SolveStatus.NoSolution, Termination.TimeLimit), (result.Status, result.Termination));
            Assert.ThrowsAny<OperationCanceledException>(() => each.Solve(null, null, new CancellationToken(canceled: true)));
        }
    }

    [Fact]
    public void A_solver_that_returns_its_start_is_not_believed() =>
        Assert.Equal(SolveStatus.NoSolution, FlowProblem.For(TestSystems.Coupled()).Solve(new Boaster()).Status);

    [Fact]
    public void Bad_requests_name_their_cause()
    {
        FlowProblem problem = FlowProblem.For(TestSystems.Coupled());
        var unsized = new InfrastructureSystem([new Network(Sector.Water, problem.System.Water.Nodes, [new Link("main", "well", "tap")])]);

        Assert.Contains("Pipe 'main' has no diameter", Refusal(() => FlowProblem.For(unsized)));
        Assert.Contains("The hour is 24", Refusal(() => problem.At(Season.Summer, 24)));
        Assert.Contains("starts is 0", Refusal(() => problem.Solve(null, new FlowOptions { Starts = 0 })));
        Assert.Contains("published formulation", Refusal(() => problem.With(FlowFormulation.Published).AllowShedding()));
        Assert.Contains("another system", Refusal(() => problem.With(TestSystems.Coupled().Without("line"))));
        Assert.Contains("not a demand node", Refusal(() => problem.AllowShedding(new ServicePriorities { Nodes = new Dictionary<string, double> { ["well"] = 2 } })));
    }

    protected override INonlinearSolver CreateSolver() => new InteriorPointSolver();

    private sealed class Boaster : INonlinearSolver
    {
        public NonlinearOutcome Solve(NonlinearProblem problem, NonlinearPoint start, TimeSpan? timeLimit, CancellationToken cancellation) => new(Termination.Converged, start, 0);
    }
}
