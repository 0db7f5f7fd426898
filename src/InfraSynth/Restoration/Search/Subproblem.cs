using InfraSynth.Optimization;
using InfraSynth.Optimization.Linear;

namespace InfraSynth.Restoration.Search;

/// <summary>A problem without its fixed variables and the rows that they settle, so that a small search costs little to load.</summary>
internal sealed class Subproblem
{
    private const double Tolerance = 1e-6;
    private readonly LinearProblem whole;
    private readonly double[] lower, upper;
    private readonly List<LinearConstraint> rows;
    private bool isInfeasible;

    private Subproblem(LinearProblem whole)
    {
        (this.whole, rows) = (whole, [.. whole.Constraints]);
        (lower, upper) = ([.. whole.Variables.Select(variable => variable.Lower)], [.. whole.Variables.Select(variable => variable.Upper)]);
        while (rows.RemoveAll(IsSettled) > rows.Count / 100 && !isInfeasible)
            continue;

        // The last pass may have fixed the last variable of a row that it had gone by, and such a row never reaches the solver.
        rows.RemoveAll(row => row.Terms.All(term => lower[term.Variable] == upper[term.Variable]) && IsSettled(row));
    }

    /// <summary>Solves, and gives values for all of the problem's variables.</summary>
    /// <param name="solver">The back end.</param>
    /// <param name="problem">The problem.</param>
    /// <param name="removable">The variables to eliminate where equations determine them.</param>
    /// <param name="hint">A whole solution to begin from, or null.</param>
    /// <param name="request">When to stop.</param>
    /// <param name="cancellation">Ends the solve.</param>
    public static LinearOutcome Solve(
        ILinearSolver solver, LinearProblem problem, IReadOnlySet<int> removable,
        IReadOnlyList<double>? hint, LinearRequest request, CancellationToken cancellation)
    {
        var deadline = new Deadline(request.TimeLimit);
        if (deadline.HasPassed)
            return new LinearOutcome(Termination.TimeLimit, null, double.NegativeInfinity);
        var part = new Subproblem(problem);
        if (part.isInfeasible)
            return new LinearOutcome(Termination.Infeasible, null, double.PositiveInfinity);

        (LinearProblem small, int[] kept) = part.Build();
        Elimination? elimination = removable.Count == 0 ? null : new Elimination(small, variable => removable.Contains(kept[variable]));
        double[] start = hint is null ? [] : Array.ConvertAll(kept, variable => hint[variable]);
        if (hint is not null && elimination is not null)
            start = elimination.Project(start);
        request = request with { TimeLimit = deadline.Remaining, Hint = start.AsHint() };
        LinearOutcome outcome = solver.SolveChecked(elimination?.Reduced ?? small, request, cancellation);
        if (outcome.Values is null)
            return outcome;

        double[] values = [.. part.lower];
        foreach ((int variable, double value) in kept.Zip(elimination?.Restore(outcome.Values) ?? outcome.Values))
            values[variable] = value;
        return outcome with { Values = values };
    }

    /// <summary>Whether a row holds whatever is chosen, or has one variable left and so becomes its bounds.</summary>
    private bool IsSettled(LinearConstraint row)
    {
        (double known, double least, double most, double size, int free, int last) = (0, 0, 0, 1, 0, 0);
        for (int term = 0; term < row.Terms.Count; term++)
        {
            (int variable, double coefficient) = row.Terms[term];
            (double low, double high) = (coefficient * lower[variable], coefficient * upper[variable]);
            if (low == high)
                (known, size) = (known + low, Math.Max(size, Math.Abs(low)));
            else
                (least, most, free, last) = (least + Math.Min(low, high), most + Math.Max(low, high), free + 1, term);
        }

        double slack = 10 * Tolerance * size;
        isInfeasible |= known + least > row.Upper + slack || known + most < row.Lower - slack;
        if (free == 1)
        {
            (int variable, double coefficient) = row.Terms[last];
            (double one, double other) = ((row.Lower - known) / coefficient, (row.Upper - known) / coefficient);
            Narrow(variable, Math.Min(one, other), Math.Max(one, other), slack / Math.Abs(coefficient));
        }

        return free <= 1 || (known + least >= row.Lower && known + most <= row.Upper);
    }

    private void Narrow(int variable, double low, double high, double slack)
    {
        if (whole.Variables[variable].IsInteger)
        {
            (low, high) = (Math.Ceiling(low - Math.Min(0.5, slack)), Math.Floor(high + Math.Min(0.5, slack)));
            isInfeasible |= low > high;
        }

        (lower[variable], upper[variable]) = (Math.Clamp(low, lower[variable], upper[variable]), Math.Clamp(high, lower[variable], upper[variable]));
    }

    private (LinearProblem, int[] Kept) Build()
    {
        // A variable in no row goes to its cheaper end.
        bool[] used = new bool[lower.Length];
        foreach ((int variable, double _) in rows.SelectMany(row => row.Terms))
            used[variable] = true;
        for (int variable = 0; variable < used.Length; variable++)
        {
            if (!used[variable])
                lower[variable] = upper[variable] = whole.Variables[variable].Cost < 0 ? upper[variable] : lower[variable];
        }

        int[] kept = [.. Enumerable.Range(0, lower.Length).Where(variable => lower[variable] < upper[variable])], place = [.. lower.Select(_ => -1)];
        foreach ((int index, int variable) in kept.Index())
            place[variable] = index;
        IEnumerable<LinearConstraint> left = rows.Where(row => row.Terms.Any(term => place[term.Variable] >= 0)).Select(row =>
        {
            double known = row.Terms.Sum(term => place[term.Variable] < 0 ? term.Coefficient * lower[term.Variable] : 0);
            return new LinearConstraint(row.Name, row.Lower - known, row.Upper - known, [.. row.Terms.Where(term => place[term.Variable] >= 0).Select(term => (place[term.Variable], term.Coefficient))]);
        });
        double constant = whole.ConstantCost + Enumerable.Range(0, lower.Length).Sum(variable => place[variable] < 0 ? whole.Variables[variable].Cost * lower[variable] : 0);
        return (new LinearProblem(kept.Select(variable => whole.Variables[variable] with { Lower = lower[variable], Upper = upper[variable] }), left, constant), kept);
    }
}
