using InfraSynth.Optimization;
using InfraSynth.Optimization.Linear;

namespace InfraSynth.OrTools.Tests;

/// <summary>What every integer back end must do.</summary>
public abstract class LinearSolverContract(ILinearSolver solver, bool takesContinuous = true)
{
    [Fact]
    public void Small_problems_agree_with_enumeration_from_parallel_threads() => Parallel.For(0, 60, seed =>
    {
        (LinearProblem problem, double? optimum) = SmallIntegerProblems.Random(seed);

        LinearOutcome outcome = Solve(problem);

        Assert.Equal(optimum is null ? Termination.Infeasible : Termination.Converged, outcome.Termination);
        Assert.Equal(optimum ?? 0, outcome.Values is null ? 0 : problem.ObjectiveAt(outcome.Values), 1e-6);
        Assert.Equal(optimum ?? double.PositiveInfinity, outcome.Bound, 1e-6);
        Assert.Null(outcome.Values is null ? null : problem.FirstBrokenBy(outcome.Values));
    });

    [Fact]
    public void A_loose_gap_never_gives_a_bound_past_the_optimum()
    {
        foreach ((LinearProblem problem, double? optimum) in Enumerable.Range(0, 40).Select(SmallIntegerProblems.Random).Where(item => item.Optimum is not null))
            Assert.InRange(Solve(problem, new LinearRequest { RelativeGap = 0.9 }).Bound, double.NegativeInfinity, optimum.Value + 1e-6);
    }

    [Fact]
    public void Continuous_variables_are_solved_or_refused_but_never_rounded()
    {
        // The least y with y ≥ 2.5 − x and y ≥ 0.4 x is 0.8, at x = 2.
        var model = new LinearModel();
        (Unknown x, Unknown y) = (model.AddInteger("x", 0, 9), model.AddContinuous("the level", 0, 9));
        model.Require("falling", y >= 2.5 - x);
        model.Require("rising", y >= 0.4 * x);
        model.AddCost(y);

        if (takesContinuous)
            Assert.Equal(0.8, y.ValueIn(Solve(model.Build()).Values), 1e-6);
        else
            Assert.Contains("the level", Assert.Throws<InvalidInputException>(() => Solve(model.Build())).Message);
    }

    [Fact]
    public void An_unbounded_problem_is_reported_or_refused()
    {
        var model = new LinearModel();
        (Unknown x, Unknown y) = (model.AddInteger("x", 0, double.PositiveInfinity), model.AddInteger("y", 0, double.PositiveInfinity));
        model.Require("near", x - y <= 1);
        model.AddCost(-x);

        if (takesContinuous)
            Assert.Equal(Termination.Unbounded, Solve(model.Build()).Termination);
        else
            Assert.Throws<InvalidInputException>(() => Solve(model.Build()));
    }

    [Fact]
    public void A_problem_with_no_variables_has_its_constant_or_is_infeasible()
    {
        var model = new LinearModel();
        model.AddCost(7);
        Assert.Equal(7, Solve(model.Build()).Bound);

        model.Require("never", (Sum)1 <= 0);
        Assert.Equal(Termination.Infeasible, Solve(model.Build()).Termination);
    }

    [Fact]
    public void A_time_limit_ends_a_hard_problem_with_a_sound_bound()
    {
        LinearProblem problem = SmallIntegerProblems.Hard();

        LinearOutcome outcome = Solve(problem, new LinearRequest { TimeLimit = TimeSpan.FromSeconds(1) });

        // The relaxation needs no slack, so nothing above the constant can be proved soon.
        Assert.Equal(Termination.TimeLimit, outcome.Termination);
        Assert.True(outcome.Bound is double.NegativeInfinity or (> 999.99 and < 1001.01), $"{outcome.Bound}");
        Assert.Null(outcome.Values is null ? null : problem.FirstBrokenBy(outcome.Values));
    }

    [Fact]
    public void A_users_own_knapsack_is_solved_and_a_malformed_one_is_refused()
    {
        // Within a weight of 7, the items of 3 and 4 are worth 9, and that of 5 only 8.
        LinearVariable[] items = [new("a", 0, 1, -4, true), new("b", 0, 1, -5, true), new("c", 0, 1, -8, true)];
        var weight = new LinearConstraint("weight", double.NegativeInfinity, 7, [(0, 3), (1, 4), (2, 5)]);

        Assert.Equal([1, 1, 0], Solve(LinearProblem.Of(items, [weight])).Values.Select(value => Math.Round(value)));
        Assert.Contains("'weight' names a variable", Assert.Throws<InvalidInputException>(() => LinearProblem.Of(items[..2], [weight])).Message);
    }

    [Fact]
    public void A_whole_hint_stands_when_there_is_no_time()
    {
        (LinearProblem problem, double? optimum) = Enumerable.Range(0, 40).Select(SmallIntegerProblems.Random).First(item => item.Optimum is not null);
        var request = new LinearRequest { TimeLimit = TimeSpan.Zero, Hint = Solve(problem).Values.AsHint() };

        LinearOutcome outcome = solver.SolveChecked(problem, request, default);

        Assert.Equal((Termination.TimeLimit, optimum.Value), (outcome.Termination, problem.ObjectiveAt(outcome.Values)));
    }

    [Fact]
    public void A_partial_or_wrong_hint_does_not_change_the_optimum()
    {
        foreach ((LinearProblem problem, double? optimum) in Enumerable.Range(0, 20).Select(SmallIntegerProblems.Random).Where(item => item.Optimum is not null))
        {
            foreach (int hinted in new[] { 2, 5 })
                Assert.Equal(optimum.Value, Solve(problem, new LinearRequest { Hint = [.. Enumerable.Range(0, hinted).Select(x => (x, 2.0))] }).Bound, 1e-6);
        }
    }

    [Fact]
    public void Cancelling_ends_a_hard_problem()
    {
        // A timer would need the thread pool, which other tests can keep busy for seconds.
        using var source = new CancellationTokenSource();
        var canceller = new Thread(() =>
        {
            Thread.Sleep(200);
            source.Cancel();
        });
        canceller.Start();

        // An engine's own limit may come before the cancelling does. It is then started again.
        Exception thrown = null;
        for (bool wasCancelled = false; thrown is null && !wasCancelled;)
        {
            wasCancelled = source.IsCancellationRequested;
            thrown = Record.Exception(() => solver.Solve(SmallIntegerProblems.Hard(), new LinearRequest { TimeLimit = CancelledLimit }, source.Token));
        }

        canceller.Join();
        Assert.IsAssignableFrom<OperationCanceledException>(thrown);
    }

    /// <summary>No limit, unless the engine cannot be interrupted.</summary>
    protected virtual TimeSpan? CancelledLimit => null;

    private LinearOutcome Solve(LinearProblem problem, LinearRequest request = null) => solver.Solve(problem, request ?? new LinearRequest(), default);
}

public class ScipTests() : LinearSolverContract(new OrToolsSolver());

public class CpSatTests() : LinearSolverContract(new OrToolsSolver(OrToolsEngine.CpSat), takesContinuous: false);

public class CbcTests() : LinearSolverContract(new OrToolsSolver(OrToolsEngine.Cbc))
{
    protected override TimeSpan? CancelledLimit => TimeSpan.FromSeconds(2);
}
