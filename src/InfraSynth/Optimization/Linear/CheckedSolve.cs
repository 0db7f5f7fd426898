namespace InfraSynth.Optimization.Linear;

/// <summary>How a formulation calls any linear back end: nothing that comes back is taken on trust.</summary>
internal static class CheckedSolve
{
    /// <summary>
    /// Solves, and returns only values that meet the problem, with integers rounded. A hint that is a whole solution
    /// stands unless the solver beats it. A bound or a claim of infeasibility that a solution disproves is dropped.
    /// </summary>
    public static LinearOutcome SolveChecked(this ILinearSolver solver, LinearProblem problem, LinearRequest request, CancellationToken cancellation)
    {
        LinearOutcome outcome = solver.Solve(problem, request, cancellation);
        double[]? found = Accepted(problem, outcome.Values);
        if (found is null && (outcome.Values is not null || outcome.Termination == Termination.Converged))
            outcome = Failure;

        if (new[] { found, Accepted(problem, WholeHint(problem, request)) }.OfType<double[]>().MinBy(problem.ObjectiveAt) is not { } best)
            return outcome;
        double objective = problem.ObjectiveAt(best);
        if (outcome.Termination == Termination.Infeasible || !(outcome.Bound <= objective + 1e-5 * Math.Max(1, Math.Abs(objective))))
            outcome = Failure;
        return outcome with { Values = best, Bound = Math.Min(outcome.Bound, objective) };
    }

    /// <summary>Every value of a solution, as a hint.</summary>
    public static (int Variable, double Value)[] AsHint(this IReadOnlyList<double> values) => [.. values.Index()];

    private static LinearOutcome Failure { get; } = new(Termination.NumericalFailure, null, double.NegativeInfinity);

    private static double[]? Accepted(LinearProblem problem, IReadOnlyList<double>? values) => values is null || problem.FirstBrokenBy(values) is not null
        ? null
        : [.. values.Zip(problem.Variables, (value, variable) => variable.IsInteger ? Math.Round(value) + 0.0 : value)];

    private static double[] WholeHint(LinearProblem problem, LinearRequest request)
    {
        double[] values = [.. Enumerable.Repeat(double.NaN, problem.Variables.Count)];
        foreach ((int variable, double value) in request.Hint)
            values[variable] = value;
        return values;
    }
}
