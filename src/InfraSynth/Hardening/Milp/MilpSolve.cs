using InfraSynth.Hardening.Model;
using InfraSynth.Optimization;
using InfraSynth.Optimization.Linear;

namespace InfraSynth.Hardening.Milp;

/// <summary>Runs the paper's integer programmes on a back end, and checks the plans that come back.</summary>
internal static class MilpSolve
{
    // A back end's bound is this close to an optimum. CP-SAT rounds costs that have many digits.
    private const double ExactTolerance = 1e-10, RoundedTolerance = 1e-6;

    public static SolveResult<HardeningPlan> Cheapest(HardeningProblem problem, ILinearSolver solver, HardeningOptions options, Deadline deadline, CancellationToken cancellation)
    {
        var network = new ContractedNetwork(problem);
        var milp = new FlowMilp(problem, network, budget: null);
        (int, double)[] hint = options.WarmStart ? milp.HintFor(network.Pruned(NearestFirst.Paths(network).SelectMany(path => path))) : [];
        LinearOutcome outcome = solver.SolveChecked(milp.Problem, new LinearRequest { TimeLimit = deadline.Remaining, RelativeGap = options.RelativeGap, Hint = hint }, cancellation);
        HardeningPlan? plan = outcome.Values is null ? null : new HardeningPlan(problem, milp.EdgesIn(outcome.Values).Select(edge => edge.Pipe));
        if (plan is { IsComplete: true })
            return Results.Of(plan, plan.Cost, outcome.Bound, new WholeCosts(network).IsExact ? ExactTolerance : RoundedTolerance, outcome.Termination, deadline);

        // Water can reach everything, so a back end that says otherwise has failed.
        bool timedOut = plan is null && outcome.Termination == Termination.TimeLimit;
        return new(SolveStatus.NoSolution, timedOut ? Termination.TimeLimit : Termination.NumericalFailure, null,
            $"The back end found no plan{(timedOut ? " in time" : " that passes the check")}. Use a warm start, or the built-in method.", deadline.Elapsed)
        {
            Bound = timedOut ? Math.Max(0, outcome.Bound) : null,
        };
    }

    public static SolveResult<HardeningPlan> Within(HardeningProblem problem, double budget, ILinearSolver solver, HardeningOptions options, Deadline deadline, CancellationToken cancellation)
    {
        (HardeningPlan plan, LinearOutcome outcome) = Extend(new HardeningPlan(problem, Array.Empty<int>()), budget, solver, options, deadline, cancellation);
        return Results.Of(plan, plan.Unserved, Math.Ceiling(outcome.Bound - 1e-4), 0, outcome.Termination, deadline);
    }

    /// <summary>A plan with the pipes that BC-MILP adds for a budget.</summary>
    public static (HardeningPlan Plan, LinearOutcome Outcome) Extend(HardeningPlan done, double budget, ILinearSolver solver, HardeningOptions options, Deadline deadline,
        CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var network = new ContractedNetwork(done.Problem, done.Chosen);
        ContractedEdge[] edges = NearestFirst.Within(network, budget);
        var outcome = new LinearOutcome(Termination.TimeLimit, null, 0);
        if (!deadline.HasPassed)
        {
            var milp = new FlowMilp(done.Problem, network, budget);
            outcome = solver.SolveChecked(milp.Problem, new LinearRequest { Hint = milp.HintFor(edges), TimeLimit = deadline.Remaining, RelativeGap = options.RelativeGap }, cancellation);
            if (outcome.Values is { } values && milp.EdgesIn(values) is var found && found.Sum(edge => edge.Cost) <= Budget.WithSlack(budget))
                edges = found;
        }

        return (new HardeningPlan(done.Problem, done.Chosen.Concat(edges.Select(edge => edge.Pipe))), outcome);
    }
}
