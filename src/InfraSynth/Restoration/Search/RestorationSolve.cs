using InfraSynth.Optimization;
using InfraSynth.Restoration.Model;
using InfraSynth.Restoration.Replay;
using static System.FormattableString;

namespace InfraSynth.Restoration.Search;

/// <summary>One solve: the search, the least fuel for its switching, and the replay that a plan must pass.</summary>
internal sealed class RestorationSolve(RestorationCase study, ILinearSolver solver, RestorationOptions options, CancellationToken cancellation)
{
    private readonly Deadline deadline = new(options.TimeLimit);

    public SolveResult<RestorationPlan> Run()
    {
        var model = new RestorationModel(study, Easing.None, cancellation);

        // Saving fuel and replaying take about as long as building the model did.
        TimeSpan left = deadline.Remaining!.Value, reserve = TimeSpan.FromSeconds(Math.Min(left.TotalSeconds / 4, 0.3 + 2 * deadline.Elapsed.TotalSeconds));
        var search = new SearchState(model, solver, options, left - reserve, cancellation);
        new PlanSearch(search).Run();
        string? fault = null;
        foreach (double[] found in Enumerable.Reverse(search.Found))
        {
            foreach (IReadOnlyList<double> values in new[] { WithLeastFuel(model, found), found }.OfType<IReadOnlyList<double>>())
            {
                var plan = new RestorationPlan(study, Schedule.Read(model, values), search.Stages);
                string? broken = plan.Faults.Count > 0 ? plan.Faults[0]
                    : Math.Abs(plan.Objective - model.Problem.ObjectiveAt(found)) > 1e-5 * Math.Max(1, plan.Objective) ? "Its cost differs from the model's." : null;
                if (broken is null)
                    return Success(plan, search, isLeastFuel: values != found);
                fault ??= broken;
            }
        }

        if (double.IsPositiveInfinity(search.Bound))
        {
            List<string> causes = Shortage.Of(study, solver, deadline, cancellation);
            return new(SolveStatus.Infeasible, Termination.Infeasible, null, $"No plan exists. {string.Join(' ', causes.Take(3))}", deadline.Elapsed, causes);
        }

        (Termination termination, string message) = fault is not null ? (Termination.NumericalFailure, $"The solver's plan failed its replay. {fault}")
            : double.IsPositiveInfinity(search.MergedBound) ? (Termination.Infeasible, "The merged model has no plan, although the whole one may. Use more zones, or none.")
            : search.RanOutOfTime ? (Termination.TimeLimit, "The time limit passed before a plan was found. Allow more time, or use longer steps or fewer candidates.")
            : (Termination.NumericalFailure, "The solver gave no plan that meets the model. Try another solver.");
        return new(SolveStatus.NoSolution, termination, null, message, deadline.Elapsed) { Bound = search.Bound };
    }

    /// <summary>With the switching held, the objective is fixed and the rest is a linear problem.</summary>
    private IReadOnlyList<double>? WithLeastFuel(RestorationModel model, double[] found)
    {
        LinearProblem problem = model.Problem.Minimising(model.TieBreak());
        problem = problem.Fixing(found.Index().Where(value => problem.Variables[value.Index].IsInteger));
        return Subproblem.Solve(solver, problem, null, new LinearRequest { TimeLimit = deadline.Remaining }, cancellation).Values;
    }

    private SolveResult<RestorationPlan> Success(RestorationPlan plan, SearchState search, bool isLeastFuel)
    {
        double objective = plan.Objective, bound = Math.Min(search.Bound, objective);
        bool optimal = objective - bound <= 1e-6 * Math.Max(1, objective);
        string proof = optimal ? "proved optimal" : Invariant($"proved within {100 * (objective - bound) / objective:0.0}% of the best");
        string merged = options.MergedZones is not null && search.MergedBound > bound ? Invariant($" The bound of {Math.Min(search.MergedBound, objective):G6} holds for the merged model only.") : "";
        string message = Invariant($"The objective is {objective:G6}, {proof}.{merged}{(isLeastFuel ? "" : " The plan may burn more fuel than its switching needs.")}");
        Termination termination = search.IsWithin(options.RelativeGap) ? Termination.Converged : search.RanOutOfTime ? Termination.TimeLimit : Termination.NumericalFailure;
        return new(optimal ? SolveStatus.Optimal : SolveStatus.Feasible, termination, plan, message, deadline.Elapsed) { Objective = objective, Bound = optimal ? objective : bound };
    }
}
