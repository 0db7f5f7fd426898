using InfraSynth.Optimization;
using InfraSynth.Optimization.Linear;

namespace InfraSynth.Restoration.Search;

/// <summary>Changes to a problem. A row that may be broken gains a variable for the amount, after the problem's own.</summary>
internal static class ProblemEdits
{
    /// <summary>Holds some variables as they are in a solution.</summary>
    public static LinearProblem Holding(this LinearProblem problem, IEnumerable<Unknown> held, IReadOnlyList<double> values) =>
        problem.Fixing(held.Select(variable => (variable.Index, values[variable.Index])));

    /// <summary>Lets some rows pass their upper bounds, at a cost for each unit.</summary>
    public static LinearProblem WithExcess(this LinearProblem problem, IEnumerable<int> softRows, double cost)
    {
        List<LinearVariable> variables = [.. problem.Variables];
        LinearConstraint[] rows = [.. problem.Constraints];
        foreach (int row in softRows)
        {
            rows[row] = rows[row] with { Terms = [.. rows[row].Terms, (variables.Count, -1)] };
            variables.Add(new LinearVariable($"excess of {rows[row].Name}", 0, double.PositiveInfinity, cost, IsInteger: false));
        }

        return new LinearProblem(variables, rows, problem.ConstantCost);
    }

    /// <summary>Adds a cost for each unit by which each of some sums falls below 0.</summary>
    public static LinearProblem Preferring(this LinearProblem problem, IEnumerable<Sum> surpluses, double cost)
    {
        LinearConstraint[] margins = [.. surpluses.Select(surplus => (-surplus <= 0).Named("margin"))];
        return problem.WithRows(margins).WithExcess(Enumerable.Range(problem.Constraints.Count, margins.Length), cost);
    }
}
