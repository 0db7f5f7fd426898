using InfraSynth.Optimization;
using InfraSynth.Restoration.Model;
using static System.FormattableString;

namespace InfraSynth.Restoration.Search;

/// <summary>One solve: the search, the set points for its switching, and the replay that a plan must pass.</summary>
internal sealed class RestorationSolve(RestorationCase study, ILinearSolver solver, RestorationOptions options, CancellationToken cancellation)
{
    private readonly Deadline deadline = new(options.TimeLimit);

    /// <summary>The returned plan as a solution of the model. It is a solution with any more fuel too, unless this case has none.</summary>
    public double[]? Solution { get; private set; }

    /// <summary>Solves, beginning from a solution with less fuel if there is one.</summary>
    public SolveResult<RestorationPlan> Run(double[]? inherited = null)
    {
        var model = new RestorationModel(study, Easing.None, cancellation);
        var search = new SearchState(model, solver, options, deadline.Remaining!.Value - Reserve(), cancellation);
        if (search.Offer(inherited))
            search.Record("the plan with less fuel", double.NaN, isRestricted: true);
        var rounds = new PlanSearch(search);
        rounds.Run();
        if (options.UseHeuristics && search.RanOutOfTime && !rounds.TriedSimplePlans)
            FallBackOnSimplePlans(search);
        Termination termination = search.IsWithin(options.RelativeGap) ? Termination.Converged
            : search.RanOutOfTime ? Termination.TimeLimit
            : rounds.UsedAllRounds ? Termination.IterationLimit
            : Termination.NumericalFailure;

        var setPoints = new SetPoints(search, solver, deadline, cancellation);
        foreach (double[] found in Enumerable.Reverse(search.Found))
        {
            if (setPoints.PlanFor(found) is not { } plan)
                continue;
            Solution = found;
            return Success(plan, search, setPoints, termination);
        }

        return double.IsPositiveInfinity(search.Bound) ? Infeasible() : Failure(search, setPoints.FirstFault, termination);
    }

    /// <summary>A search that was cut off early may hold a plan that doing nothing beats. This check may take half of the time that was kept back.</summary>
    private void FallBackOnSimplePlans(SearchState search)
    {
        // A larger network that has water needs all that time for its set points.
        bool hasWater = search.Best is { } best && search.Model.JunctionStates.Any(state => state.IsSetIn(best));
        if (hasWater && !search.Model.HasSmallMains)
            return;
        var simple = new SearchState(search.Model, solver, options with { Progress = null }, deadline.Remaining!.Value / 2, cancellation)
        {
            WeakJunctions = search.WeakJunctions,
        };
        SimplePlans.TryQuickly(simple);
        if (search.Offer(simple.Best))
            search.Record("a simple plan, at the time limit", double.NaN, isRestricted: true);
    }

    /// <summary>The time kept back for the set points. Each pass takes about as long as building the model did.</summary>
    private TimeSpan Reserve()
    {
        int passes = study.WaterModel is null ? 2 : 8;
        return TimeSpan.FromSeconds(Math.Min(deadline.Remaining!.Value.TotalSeconds / 4, 0.3 + passes * deadline.Elapsed.TotalSeconds));
    }

    private SolveResult<RestorationPlan> Infeasible()
    {
        List<string> causes = new Shortage(study, solver, deadline, cancellation).Causes();
        return new(SolveStatus.Infeasible, Termination.Infeasible, null, $"No plan exists. {string.Join(' ', causes.Take(3))}", deadline.Elapsed, causes);
    }

    private SolveResult<RestorationPlan> Failure(SearchState search, string? fault, Termination stop)
    {
        (Termination termination, string message) = stop switch
        {
            _ when fault is not null => (Termination.NumericalFailure, $"The solver's plan failed its replay. {fault}"),
            Termination.Converged => (Termination.Infeasible, "The merged model has no plan, although the whole one may. Use more zones, or none."),
            Termination.TimeLimit => (stop, "The time limit passed before a plan was found. Allow more time, or use longer steps or fewer candidates."),
            Termination.IterationLimit => (stop, "The rounds ended before a plan was found. Allow more rounds, or use longer steps or fewer candidates."),
            _ => (stop, "The solver gave no plan that meets the model. Try another solver."),
        };
        return new(SolveStatus.NoSolution, termination, null, message, deadline.Elapsed) { Bound = search.Bound };
    }

    private SolveResult<RestorationPlan> Success(RestorationPlan plan, SearchState search, SetPoints setPoints, Termination termination)
    {
        double objective = plan.Objective;
        double bound = Math.Min(search.Bound, objective);
        bool isOptimal = objective - bound <= SearchState.Exact * Math.Max(1, objective);
        double gap = isOptimal ? 0 : (objective - bound) / objective;
        if (termination == Termination.Converged && (search.RanOutOfTime || setPoints.RanOutOfTime))
            termination = Termination.TimeLimit;
        plan.Warnings = [.. PlanWarnings.Of(plan, gap, search, termination)];

        // A wide gap proves little, and one of 100% proves nothing, so the bound itself is given.
        string proof = isOptimal ? "proved optimal."
            : gap >= 0.5 ? $"and the best may be as low as {Prose.Number(bound)}."
            : Invariant($"proved within {100 * gap:0.0}% of the best.");
        List<string> sentences = [.. plan.Warnings];
        sentences.Add($"The objective is {Prose.Number(objective)}, {proof}");
        if (options.MergedZones is not null && search.MergedBound > bound)
            sentences.Add($"The bound of {Prose.Number(Math.Min(search.MergedBound, objective))} holds for the merged model only.");
        if (!setPoints.IsLeastFuel)
            sentences.Add("The plan may burn more fuel than its switching needs.");
        if (termination == Termination.TimeLimit)
            sentences.Add("The time limit ended the search, so another run may give another plan.");
        return new(isOptimal ? SolveStatus.Optimal : SolveStatus.Feasible, termination, plan, string.Join(' ', sentences), deadline.Elapsed)
        {
            Objective = objective,
            Bound = isOptimal ? objective : bound,
        };
    }
}
