using InfraSynth.Flow;
using InfraSynth.Networks;
using InfraSynth.Optimization;
using InfraSynth.Resilience;
using InfraSynth.Testing;

namespace InfraSynth.Tests.Contracts;

/// <summary>Flows that every nonlinear back end must get right. The expected values are worked out from the laws in docs/flow.md.</summary>
public abstract class FlowSolverContract
{
    protected abstract INonlinearSolver CreateSolver();

    [Theory]
    [InlineData(0, 65_880.06)]
    [InlineData(20, 144_333.26)]
    [InlineData(-10, 26_653.46)]
    [InlineData(-20, 0)]
    public void A_pump_lifts_the_rise_and_a_friction_loss_of_16_8_m(double riseM, double powerW) =>
        Assert.Equal(powerW, Solved(FlowProblem.For(TestSystems.OnePipe(Sector.Water, 0.3, 0.6, riseM))).Link("pipe").PowerW.Value, 0.1);

    [Fact]
    public void A_gas_pipe_drops_its_squared_pressure_by_Weymouths_equation()
    {
        FlowSolution flow = Solved(FlowProblem.For(TestSystems.OnePipe(Sector.Gas, 20, 0.5)));

        Assert.Equal(1.8e6 * 1.8e6 - 1_745_064.43 * 1_745_064.43, Math.Pow(flow.Node("source").PressurePa.Value, 2) - Math.Pow(flow.Node("town").PressurePa.Value, 2), 1e5);
    }

    [Fact]
    public void Power_splits_between_paths_by_their_susceptance()
    {
        FlowSolution flow = Solved(FlowProblem.For(TestSystems.Triangle(directCapacityMw: 100, demandMw: 90)));

        Assert.Equal([60e6, 30e6, 30e6], flow.Links.Select(link => link.Flow), (a, b) => Math.Abs(a - b) < 1);
        Assert.Equal(-0.06, flow.Node("town").AngleRad.Value, 1e-9);
    }

    [Fact]
    public void A_coupled_system_settles_at_the_fixed_point_of_its_dependencies()
    {
        FlowSolution flow = Solved(FlowProblem.For(TestSystems.Coupled()));

        Assert.Equal(100_106_138, flow.Node("plant").Supply.Value, 5.0);
        Assert.Equal(5.3030265, flow.Link("fuel").Flow, 1e-6);
        Assert.Equal(0.05005307, flow.Link("cooling").Flow, 1e-7);
        Assert.Equal(1.1278975, flow.CostPerSecond, 1e-6);
    }

    [Fact]
    public void Too_little_supply_is_proved_and_named()
    {
        SolveResult<FlowSolution> result = FlowProblem.For(TestSystems.Coupled(gateCapacityM3S: 0.5)).Solve(CreateSolver());

        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.Contains("is infeasible. The gas demand of 'meter' is 1 m³/s, and the capacity of 'gate' is only 0.5 m³/s.", result.Message);
        Assert.Contains("'gate'", Assert.Throws<InvalidOperationException>(() => result.Solution).Message);
    }

    [Fact]
    public void A_full_line_is_named_with_the_demand_that_it_starves() => Assert.Equal(
        ["Node 'town' is 4 MW short of its power demand of 10 MW.", "Line 'line' is at its capacity of 6 MW."],
        FlowProblem.For(TestSystems.OneLine(capacityMw: 6, demandMw: 10)).Solve(CreateSolver()).Causes);

    [Fact]
    public void A_gas_pipe_that_is_too_narrow_names_the_pressure_bounds()
    {
        // From 1.8 to 0.7 MPa the pipe carries 75.155 m³/s.
        SolveResult<FlowSolution> result = FlowProblem.For(TestSystems.OnePipe(Sector.Gas, 80, 0.5)).Solve(CreateSolver());

        Assert.Contains("Node 'town' is 4.845 m³/s short", result.Message);
        Assert.Contains("The gas at node 'town' is at the lowest pressure, 0.7 MPa.", result.Causes);
    }

    [Fact]
    public void Demand_above_line_capacity_goes_unserved()
    {
        Assert.Equal(0.6, Solved(FlowProblem.For(TestSystems.OneLine(capacityMw: 6, demandMw: 10)).AllowShedding()).ServedFraction(Sector.Power), 1e-6);

        // The direct line fills at 45 MW in all, so losing it serves more.
        InfrastructureSystem triangle = TestSystems.Triangle(directCapacityMw: 30, demandMw: 90);
        Assert.Equal(0.5, Solved(FlowProblem.For(triangle).AllowShedding()).Service, 1e-6);
        Assert.Equal(1, Solved(FlowProblem.For(triangle.Without("direct")).AllowShedding()).Service, 1e-6);
    }

    [Fact]
    public void Short_gas_goes_to_residents_and_the_rest_to_the_plant()
    {
        // 3 m³/s make 54.152 MW, of which the pipes take 0.085 MW.
        FlowSolution flow = Solved(FlowProblem.For(TestSystems.Coupled(gateCapacityM3S: 4)).AllowShedding());

        Assert.Equal([1, 0.540664, 1], Enum.GetValues<Sector>().Select(flow.ServedFraction), (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Fact]
    public void A_plant_that_cannot_get_its_idle_fuel_stops_and_only_gravity_moves_water()
    {
        // Idling takes 0.35 m³/s. A fall of 10 m drives 0.226745 m³/s through the main.
        FlowSolution flow = Solved(FlowProblem.For(TestSystems.Coupled(wellHeightM: 10, gateCapacityM3S: 0.3)).AllowShedding());

        Assert.Equal((0.0, 0.0), (flow.TotalSupply(Sector.Power), flow.TotalSupply(Sector.Gas)));
        Assert.Equal(0.226745, flow.Node("tap").Served.Value, 1e-6);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Generated_systems_obey_every_law_whole_and_damaged(int seed)
    {
        InfrastructureSystem system = TestSystems.Seeded(seed);

        Assert.Equal(1, Solved(FlowProblem.For(system), starts: 2).Service);
        Assert.InRange(Solved(FlowProblem.For(Hazard.Random(0.08, 0.08).Strike(system, seed)).AllowShedding()).Service, 0, 0.999);
    }

    [Fact]
    public void Fifty_solves_from_parallel_threads_all_give_their_own_answer()
    {
        INonlinearSolver solver = CreateSolver();

        Parallel.For(1, 51, new ParallelOptions { MaxDegreeOfParallelism = 16 }, riseM =>
        {
            FlowSolution flow = FlowProblem.For(TestSystems.OnePipe(Sector.Water, 0.3, 0.6, riseM)).Solve(solver, new FlowOptions { Starts = 1 }).Solution;
            Assert.Equal(65_880.06 + 3922.66 * riseM, flow.Link("pipe").PowerW.Value, 0.1);
            Assert.Equal(100_106_138, FlowProblem.For(TestSystems.Coupled()).Solve(solver, new FlowOptions { Starts = 1 }).Solution.TotalSupply(Sector.Power), 5.0);
        });
    }

    private FlowSolution Solved(FlowProblem problem, int? starts = null)
    {
        FlowSolution flow = problem.Solve(CreateSolver(), new FlowOptions { Starts = starts }).Solution;
        FlowAssert.ObeysEveryLaw(flow);
        return flow;
    }
}
