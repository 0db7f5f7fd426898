using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Optimization;
using InfraSynth.Restoration;
using InfraSynth.Restoration.Model;
using InfraSynth.Restoration.Replay;
using InfraSynth.Restoration.Search;
using static InfraSynth.OrTools.Tests.Blackouts;

namespace InfraSynth.OrTools.Tests;

/// <summary>Costs by hand: 10 for each mean hour without supply, 1 for a switch and 1 for an expected action.</summary>
public class RestorationSearchTests
{
    [Fact]
    public void Two_scenarios_share_their_switches_through_a_sweep()
    {
        // The sun carries the town on a clear day. On a dull one, each half of the tank does for an hour.
        RestorationCase study = Hours(2)
            .Add(new FeederBus("works"), new FeederBus("town", 40e3), new FeederLine("line", "works", "town", 1e6))
            .Add(new Genset("diesel", "works", 50e3, 20), new SolarPlant("roof", "town", 60e3, null))
            .Add(new BlackoutScenario("clear", 0.75), new BlackoutScenario("dull", 0.25) { SolarFactor = 0 })
            .Build();

        FuelSweep sweep = RestorationProblem.For(study).SweepFuel([1, 0.5, 0.25, 0], new OrToolsSolver(), Until(gap: 0));

        Assert.Equal([(0, 20), (0.25, 5 + 1 + 0.25), (0.5, 2.5 + 1 + 0.25), (1, 0)], sweep.Points.Select(point => (point.FuelShare, point.Result.Objective.Value)));
        RestorationPlan half = sweep.Points[2].Result.Solution;
        Assert.Equal([1, 0.5], half.Scenarios.Select(day => day.ServedFraction(Sector.Power)));
        Assert.Equal(Assert.Single(half.NewSwitches), Assert.Single(half.Scenarios.SelectMany(day => day.Actions)).Element);
    }

    [Fact]
    public void A_little_fuel_is_no_worse_than_none_in_a_sweep()
    {
        // A generator with fuel must be parted from a load that it cannot carry, which costs a switch and an action.
        var problem = RestorationProblem.For(Hours(2).Add(new FeederBus("town", 40e3), new Genset("diesel", "town", 50e3, 20)).Build());

        FuelSweep sweep = problem.SweepFuel([0, 0.1, 0.5], new OrToolsSolver(), Until(gap: 0));

        Assert.Equal([20, 20, 12], sweep.Points.Select(point => point.Result.Objective.Value));
        Assert.Contains("This is the plan for a fuel share of 0,", sweep.Points[1].Result.Message);
    }

    [Fact]
    public void A_sweep_keeps_its_plan_when_the_solver_finds_no_more()
    {
        FuelSweep sweep = RestorationProblem.For(Hill(80, fuelL: 6)).SweepFuel([0.5, 1], new Faltering(call => call > 0, Termination.NumericalFailure), Until(gap: 0));

        // Half the fuel pumps for one of the two hours.
        Assert.Equal([10, 10], sweep.Points.Select(point => point.Result.Objective.Value));
        Assert.Equal(1, sweep.Points[1].Result.Solution.Case.Settings.FuelShare);
    }

    [Fact]
    public void A_search_that_is_cut_off_at_once_returns_the_simple_plan()
    {
        // The generator cannot carry the town. Parted from it, for a switch and an action, it pumps all the water.
        RestorationCase study = Hill(80).With(new FeederBus("works", 90e3));

        SolveResult<RestorationPlan> result = RestorationProblem.For(study).Solve(new Faltering(call => call == 0, Termination.TimeLimit), Until(gap: 0));

        Assert.Equal(20 + 2, result.Objective.Value, 1e-9);
        Assert.Equal(Termination.TimeLimit, result.Termination);
    }

    [Fact]
    public void A_pump_is_told_each_new_flow()
    {
        RestorationCase study = Hours(4)
            .Add(new FeederBus("works"), new Genset("diesel", "works", 50e3, 100), new StepProfile("use", [1, 1, 1.5, 0.5]))
            .Add(new MainsReservoir("well", 0), new MainsJunction("tap", 10, 0.01, "use"), new MainsPump("lift", "well", "tap", "works", new Curve((0, 60), (0.02, 50))))
            .Build();

        Assert.Equal(
            ["0:00:00 Start pump 'lift' at 10 l/s", "2:00:00 Set pump 'lift' to 15 l/s", "3:00:00 Set pump 'lift' to 5 l/s"],
            study.Solve().Solution.Scenarios[0].Actions.Select(action => action.ToString()));
    }

    [Theory]
    [InlineData(100, "no island was found that is worth its switches and keeps within the fuel and the ratings under cold load")]
    [InlineData(9, "the fuel does not carry the loads for a step")]
    public void Fuel_is_blamed_only_when_it_is_short(double fuelL, string reason)
    {
        // The first hour's 80 kW is too much for the generator, and so is twice the second's 40 kW. That hour would take 10 l.
        RestorationCase study = Hours(2).With(new RestorationSettings { ColdLoadFactor = 2 })
            .Add(new StepProfile("load", [2, 1]), new FeederBus("town", 40e3, "load"), new Genset("diesel", "town", 50e3, fuelL))
            .Build();

        Assert.Equal([$"The plan serves no electric load: {reason}."], study.Solve().Solution.Warnings);
    }

    [Fact]
    public void A_plan_that_may_not_use_its_tank_says_so()
    {
        RestorationCase study = Hours(1)
            .Add(new MainsTank("tower", 60, 100) { InitialM3 = 100 }, new MainsJunction("tap", 10, 0.01), new MainsPipe("main", "tower", "tap", 100))
            .Build();

        Assert.EndsWith("Choose fixed storage to use up their water.", study.Solve().Solution.Warnings[0]);
        Assert.Equal(1, study.With(new RestorationSettings { Storage = StorageRule.Fixed }).Solve().Solution.ServedFraction(Sector.Water));
    }

    [Fact]
    public void A_row_whose_variables_are_fixed_last_is_still_checked()
    {
        // x + y ≥ 1 cannot hold with x ≤ 0 and y ≤ 0. The many other rows end the simplification after one pass.
        LinearConstraint[] clash = [new("either", 1, 2, [(0, 1), (1, 1)]), new("no x", 0, 0, [(0, 1)]), new("no y", 0, 0, [(1, 1)])];
        IEnumerable<LinearConstraint> others = Enumerable.Repeat(new LinearConstraint("other", 0, 1, [(2, 1), (3, 1)]), 300);
        var problem = new LinearProblem("xyuv".Select(name => new LinearVariable($"{name}", 0, 1, 0, IsInteger: true)), [.. clash, .. others], 0);

        LinearOutcome outcome = Subproblem.Solve(new OrToolsSolver(), problem, new HashSet<int>(), hint: null, new LinearRequest(), default);

        Assert.Equal(Termination.Infeasible, outcome.Termination);
    }

    [Fact]
    public void A_slow_solver_is_asked_the_same_and_gives_the_same_plan()
    {
        var problem = RestorationProblem.For(RandomTown(seed: 1, buses: 9, steps: 8));
        Watched[] solvers = [new(delayMs: 0), new(delayMs: 30)];

        SolveResult<RestorationPlan>[] results = [.. solvers.Select((solver, index) =>
            problem.Solve(solver, new RestorationOptions { RelativeGap = 0, Rounds = 0, TimeLimit = TimeSpan.FromHours(1 + index) }))];

        Assert.Contains(results[0].Solution.Stages, stage => stage.Name == "neighbourhood search");
        Assert.Equal(solvers[0].Calls, solvers[1].Calls);
        Assert.Equal(results[0].Solution.Scenarios[0].Actions, results[1].Solution.Scenarios[0].Actions);
        Assert.Equal(Termination.IterationLimit, results[0].Termination);
    }

    [Theory]
    [MemberData(nameof(EnumerationTests.Seeds), MemberType = typeof(EnumerationTests))]
    public void The_cuts_keep_every_plan(int seed)
    {
        // With ample power any switching can be run, so every state of the breakers must be a solution at its true cost.
        RestorationCase study = RandomTown(seed, buses: 3 + seed % 30, steps: 4);
        study = study.With(study.Generators[0] with { RatingW = 1e7, FuelL = 1e6 });
        var random = new Random(seed);
        double chance = 0.3 * random.NextDouble();
        var model = new RestorationModel(study, Easing.None, default);
        (int, double)[] states = [.. model.Switches.Movable.SelectMany(each => each.States, (each, state) => (state.Index, !each.IsValve && random.NextDouble() < chance ? 0.0 : 1))];

        LinearOutcome outcome = new OrToolsSolver().Solve(model.Problem.Fixing(states), new LinearRequest(), default);
        double[] settled = model.Settled(outcome.Values);

        Assert.Null(model.Problem.FirstBrokenBy(settled));
        Assert.InRange(outcome.Bound, 0, new RestorationPlan(study, Schedule.Read(model, settled), []).Objective + 1e-5);
    }

    [Fact]
    public void A_large_water_network_is_served_while_its_fuel_lasts()
    {
        // 50 taps draw 50 l/s, which takes 39.2 kW or 9.8 l an hour. The fuel does for four of six hours, and one tap is too high.
        RestorationCase study = Hours(6).With(new RestorationSettings { FairnessWeight = 0.1 })
            .Add(new FeederBus("works"), new Genset("diesel", "works", 50e3, 40), new MainsReservoir("well", 0))
            .Add(Enumerable.Range(0, 51).Select(tap => new MainsJunction($"{tap}", tap == 50 ? 70 : 10 + tap % 7, 0.001)))
            .Add(Enumerable.Range(1, 50).Select(tap => new MainsPipe($"to {tap}", $"{tap / 2}", $"{tap}", 50)))
            .Add(new MainsPump("lift", "well", "0", "works", new Curve((0, 60), (0.06, 50))))
            .Build();

        RestorationPlan plan = RestorationProblem.For(study).Solve(new OrToolsSolver(), Until(gap: 0.1) with { Rounds = 0 }).Solution;

        Assert.Equal([.. Enumerable.Repeat(4.0, 50), 0], Enumerable.Range(0, 51).Select(tap => plan.Scenarios[0].SuppliedHours(Tap($"{tap}"))));
        Assert.StartsWith("These junctions lack water even with unlimited power: 50.", plan.Warnings[0]);
    }

    [Fact]
    public void Merged_zones_switch_together_and_their_bound_is_labelled()
    {
        // The generator carries four of six equal loads in a row, but only one of two zones.
        RestorationCase study = Hours(1).With(new RestorationSettings { FairnessWeight = 0 })
            .Add(Enumerable.Range(0, 7).Select(bus => new FeederBus($"{bus}", bus == 0 ? 0 : 10e3)))
            .Add(Enumerable.Range(1, 6).Select(bus => new FeederLine($"to {bus}", $"{bus - 1}", $"{bus}", 1e6)))
            .Add(new Genset("diesel", "0", 45e3, 100))
            .Build();

        SolveResult<RestorationPlan> whole = study.Solve(), merged = RestorationProblem.For(study).Solve(new OrToolsSolver(), Until(gap: 0) with { MergedZones = 2 });

        Assert.Equal(10.0 * 2 / 6 + 2, whole.Objective.Value, 1e-9);
        Assert.Equal(10.0 * 3 / 6 + 2, merged.Objective.Value, 1e-9);
        Assert.Equal(SolveStatus.Feasible, merged.Status);
        Assert.InRange(merged.Bound.Value, 0, whole.Objective.Value);
        Assert.Contains("The bound of 7 holds for the merged model only.", merged.Message);
    }

    private static RestorationCase RandomTown(int seed, int buses, int steps)
    {
        var random = new Random(seed);
        return Hours(steps)
            .Add(new StepProfile("sun", [.. Enumerable.Range(0, steps).Select(_ => random.NextDouble())]))
            .Add(Enumerable.Range(0, buses).Select(bus => new FeederBus($"{bus}", 1e3 * random.Next(5, 40))))
            .Add(Enumerable.Range(1, buses - 1).Select(bus => new FeederLine($"to {bus}", $"{random.Next(bus)}", $"{bus}", 1e6)))
            .Add(new FeederLine("tie", "0", $"{buses - 1}", 1e6), new Genset("diesel", "0", 60e3, 50), new SolarPlant("roof", "2", 20e3 * buses, "sun"))
            .Add(new MainsReservoir("well", 0), new MainsJunction("tap", 10, 0.01), new MainsPump("lift", "well", "tap", "1", new Curve((0, 50), (0.02, 45))))
            .Build();
    }

    /// <summary>SCIP, with a record of what it was asked.</summary>
    private sealed class Watched(int delayMs) : ILinearSolver
    {
        public List<string> Calls { get; } = [];

        public bool KeepsNodeLimit => true;

        public LinearOutcome Solve(LinearProblem problem, LinearRequest request, CancellationToken cancellation)
        {
            Calls.Add($"{problem} in {request.NodeLimit} nodes");
            Thread.Sleep(delayMs);
            return new OrToolsSolver().Solve(problem, request, cancellation);
        }
    }

    /// <summary>SCIP, but some calls end with nothing.</summary>
    private sealed class Faltering(Func<int, bool> fails, Termination termination) : ILinearSolver
    {
        private int calls;

        public bool KeepsNodeLimit => true;

        public LinearOutcome Solve(LinearProblem problem, LinearRequest request, CancellationToken cancellation) => fails(calls++)
            ? new LinearOutcome(termination, null, double.NegativeInfinity)
            : new OrToolsSolver().Solve(problem, request, cancellation);
    }
}
