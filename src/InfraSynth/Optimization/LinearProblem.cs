using InfraSynth.Optimization.Linear;

namespace InfraSynth.Optimization;

/// <summary>A variable of a <see cref="LinearProblem"/>. An absent bound is infinite.</summary>
/// <param name="Name">What it stands for. Names may repeat.</param>
/// <param name="Lower">Its least value.</param>
/// <param name="Upper">Its greatest value.</param>
/// <param name="Cost">Its coefficient in the objective.</param>
/// <param name="IsInteger">Whether it must be a whole number.</param>
public readonly record struct LinearVariable(string Name, double Lower, double Upper, double Cost, bool IsInteger);

/// <summary>Lower ≤ Σ coefficient × variable ≤ Upper. An absent bound is infinite.</summary>
/// <param name="Name">What it stands for. Names may repeat.</param>
/// <param name="Lower">The least value of the sum.</param>
/// <param name="Upper">The greatest value of the sum.</param>
/// <param name="Terms">The sum's terms, with variables counted from 0 and none repeated.</param>
public readonly record struct LinearConstraint(string Name, double Lower, double Upper, IReadOnlyList<(int Variable, double Coefficient)> Terms);

/// <summary>A linear or mixed-integer minimisation, as a solver sees it. Immutable and safe to share between threads.</summary>
public sealed class LinearProblem
{
    // Engines keep their constraints to 1e-6 after their own scaling, so a little more is allowed here.
    private const double Tolerance = 1e-5;

    internal LinearProblem(IEnumerable<LinearVariable> variables, IEnumerable<LinearConstraint> constraints, double constantCost) =>
        (Variables, Constraints, ConstantCost) = (Array.AsReadOnly<LinearVariable>([.. variables]), Array.AsReadOnly<LinearConstraint>([.. constraints]), constantCost);

    /// <summary>A problem of your own, such as one on which to test a solver.</summary>
    /// <exception cref="InvalidInputException">A number is missing, or a constraint names a variable twice or one that does not exist.</exception>
    public static LinearProblem Of(IEnumerable<LinearVariable> variables, IEnumerable<LinearConstraint> constraints, double constantCost = 0)
    {
        IEnumerable<LinearConstraint> copied = constraints.Select(row => row with { Terms = [.. row.Terms ?? []] });
        var problem = new LinearProblem(variables, copied, Require.Finite(constantCost, "The constant cost"));
        foreach (LinearVariable variable in problem.Variables)
        {
            bool isWhole = double.IsFinite(variable.Cost) && variable.Lower < double.PositiveInfinity && variable.Upper > double.NegativeInfinity;
            Require.That(isWhole, $"Variable '{variable.Name}' has a cost of {variable.Cost} and bounds of {variable.Lower} and {variable.Upper}. Only a bound that is absent may be infinite.");
        }

        foreach (LinearConstraint row in problem.Constraints)
        {
            bool isWhole = row.Lower < double.PositiveInfinity && row.Upper > double.NegativeInfinity && row.Terms.All(term => double.IsFinite(term.Coefficient));
            Require.That(isWhole, $"Constraint '{row.Name}' has a bound or a coefficient that is no number. Only a bound that is absent may be infinite.");
            int known = row.Terms.Select(term => term.Variable).Distinct().Count(variable => variable >= 0 && variable < problem.Variables.Count);
            Require.That(known == row.Terms.Count, $"Constraint '{row.Name}' names a variable twice, or one that is not from 0 to {problem.Variables.Count - 1}.");
        }

        return problem;
    }

    /// <summary>The variables.</summary>
    public IReadOnlyList<LinearVariable> Variables { get; }

    /// <summary>The constraints.</summary>
    public IReadOnlyList<LinearConstraint> Constraints { get; }

    /// <summary>The part of the objective that no variable changes.</summary>
    public double ConstantCost { get; }

    internal bool HasIntegers => Variables.Any(variable => variable.IsInteger);

    /// <inheritdoc/>
    public override string ToString() => $"{Variables.Count} variables ({Variables.Count(variable => variable.IsInteger)} integer) and {Constraints.Count} constraints";

    internal double ObjectiveAt(IReadOnlyList<double> values) => ConstantCost + Variables.Select((variable, index) => variable.Cost * values[index]).Sum();

    /// <summary>This problem with some variables fixed, as a restricted solve or a neighbourhood search needs.</summary>
    internal LinearProblem Fixing(IEnumerable<(int Variable, double Value)> values)
    {
        LinearVariable[] variables = [.. Variables];
        foreach ((int variable, double value) in values)
            variables[variable] = variables[variable] with { Lower = value, Upper = value };
        return new LinearProblem(variables, Constraints, ConstantCost);
    }

    /// <summary>This problem with no variable held to whole numbers.</summary>
    internal LinearProblem Relaxed() => new(Variables.Select(variable => variable with { IsInteger = false }), Constraints, ConstantCost);

    /// <summary>This problem with only some of its integers held to whole numbers.</summary>
    internal LinearProblem KeepingIntegers(IEnumerable<int> kept)
    {
        HashSet<int> whole = [.. kept];
        return new(Variables.Select((variable, index) => variable with { IsInteger = variable.IsInteger && whole.Contains(index) }), Constraints, ConstantCost);
    }

    internal LinearProblem WithRows(IEnumerable<LinearConstraint> rows) => new(Variables, Constraints.Concat(rows), ConstantCost);

    internal LinearProblem WithoutRows(IEnumerable<int> rows)
    {
        HashSet<int> dropped = [.. rows];
        return new(Variables, Constraints.Where((_, row) => !dropped.Contains(row)), ConstantCost);
    }

    /// <summary>This problem with another objective.</summary>
    internal LinearProblem Minimising(Sum cost) => new LinearProblem(Variables.Select(variable => variable with { Cost = 0 }), Constraints, 0).AlsoMinimising(cost);

    /// <summary>This problem with more in its objective.</summary>
    internal LinearProblem AlsoMinimising(Sum cost)
    {
        LinearVariable[] variables = [.. Variables];
        ((int Variable, double Coefficient)[] terms, double constant) = cost.Collect();
        foreach ((int variable, double coefficient) in terms)
            variables[variable] = variables[variable] with { Cost = variables[variable].Cost + coefficient };
        return new(variables, Constraints, ConstantCost + constant);
    }

    /// <summary>The name of the first variable or constraint that the values break, or null if they are a solution.</summary>
    internal string? FirstBrokenBy(IReadOnlyList<double> values)
    {
        if (values.Count != Variables.Count)
            return "the number of variables";
        foreach ((int index, LinearVariable variable) in Variables.Index())
        {
            double value = values[index];
            if (!Within(value, variable.Lower, variable.Upper, Math.Abs(value)) || (variable.IsInteger && Math.Abs(value - Math.Round(value)) > Tolerance))
                return variable.Name;
        }

        foreach (LinearConstraint constraint in Constraints)
        {
            (double sum, double largest) = (0, 0);
            foreach ((int variable, double coefficient) in constraint.Terms)
                (sum, largest) = (sum + coefficient * values[variable], Math.Max(largest, Math.Abs(coefficient * values[variable])));
            if (!Within(sum, constraint.Lower, constraint.Upper, largest))
                return constraint.Name;
        }

        return null;

        static bool Within(double value, double low, double high, double size) =>
            double.IsFinite(value) && Math.Max(low - value, value - high) <= Tolerance * Math.Max(1, size);
    }
}
