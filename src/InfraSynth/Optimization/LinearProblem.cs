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

    private const string OnlyAbsentBounds = "Only a bound that is absent may be infinite.";

    internal LinearProblem(IEnumerable<LinearVariable> variables, IEnumerable<LinearConstraint> constraints, double constantCost)
    {
        Variables = Array.AsReadOnly<LinearVariable>([.. variables]);
        Constraints = Array.AsReadOnly<LinearConstraint>([.. constraints]);
        ConstantCost = constantCost;
    }

    /// <summary>A problem of your own, such as one on which to test a solver.</summary>
    /// <exception cref="InvalidInputException">A number is missing, or a constraint names a variable twice or one that does not exist.</exception>
    public static LinearProblem Of(IEnumerable<LinearVariable> variables, IEnumerable<LinearConstraint> constraints, double constantCost = 0)
    {
        IEnumerable<LinearConstraint> copied = constraints.Select(row => row with { Terms = [.. row.Terms ?? []] });
        var problem = new LinearProblem(variables, copied, Require.Finite(constantCost, "The constant cost"));
        foreach (LinearVariable variable in problem.Variables)
            Check(variable);
        foreach (LinearConstraint row in problem.Constraints)
            Check(row, problem.Variables.Count);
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
    public override string ToString()
    {
        int integers = Variables.Count(variable => variable.IsInteger);
        return $"{Prose.Count(Variables.Count, "variable")} ({integers} integer) and {Prose.Count(Constraints.Count, "constraint")}";
    }

    internal double ObjectiveAt(IReadOnlyList<double> values) =>
        ConstantCost + Variables.Select((variable, index) => variable.Cost * values[index]).Sum();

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
        IEnumerable<LinearVariable> variables = Variables.Select((variable, index) =>
            whole.Contains(index) ? variable : variable with { IsInteger = false });
        return new(variables, Constraints, ConstantCost);
    }

    internal LinearProblem WithRows(IEnumerable<LinearConstraint> rows) => new(Variables, Constraints.Concat(rows), ConstantCost);

    internal LinearProblem WithoutRows(IEnumerable<int> rows)
    {
        HashSet<int> dropped = [.. rows];
        return new(Variables, Constraints.Where((_, row) => !dropped.Contains(row)), ConstantCost);
    }

    /// <summary>This problem with another objective.</summary>
    internal LinearProblem Minimising(Sum cost)
    {
        IEnumerable<LinearVariable> costless = Variables.Select(variable => variable with { Cost = 0 });
        return new LinearProblem(costless, Constraints, constantCost: 0).AlsoMinimising(cost);
    }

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
            if (!Allows(variable, values[index]))
                return variable.Name;
        }

        foreach (LinearConstraint constraint in Constraints)
        {
            if (!Allows(constraint, values))
                return constraint.Name;
        }

        return null;
    }

    private static bool Allows(LinearVariable variable, double value)
    {
        bool isFractional = variable.IsInteger && Math.Abs(value - Math.Round(value)) > Tolerance;
        return !isFractional && IsWithin(value, variable.Lower, variable.Upper, size: Math.Abs(value));
    }

    private static bool Allows(LinearConstraint constraint, IReadOnlyList<double> values)
    {
        double sum = 0, largestTerm = 0;
        foreach ((int variable, double coefficient) in constraint.Terms)
        {
            double term = coefficient * values[variable];
            sum += term;
            largestTerm = Math.Max(largestTerm, Math.Abs(term));
        }

        return IsWithin(sum, constraint.Lower, constraint.Upper, size: largestTerm);
    }

    /// <summary>Whether a value keeps its bounds, to a tolerance that grows with the size of the numbers involved.</summary>
    private static bool IsWithin(double value, double lower, double upper, double size)
    {
        double excess = Math.Max(lower - value, value - upper);
        return double.IsFinite(value) && excess <= Tolerance * Math.Max(1, size);
    }

    private static void Check(LinearVariable variable)
    {
        (string name, double lower, double upper, double cost, _) = variable;
        Require.That(double.IsFinite(cost) && AreBounds(lower, upper),
            $"Variable '{name}' has a cost of {cost} and bounds of {lower} and {upper}. {OnlyAbsentBounds}");
    }

    private static void Check(LinearConstraint row, int variableCount)
    {
        bool hasFiniteTerms = row.Terms.All(term => double.IsFinite(term.Coefficient));
        Require.That(hasFiniteTerms && AreBounds(row.Lower, row.Upper),
            $"Constraint '{row.Name}' has a bound or a coefficient that is no number. {OnlyAbsentBounds}");

        IEnumerable<int> named = row.Terms.Select(term => term.Variable).Distinct();
        int known = named.Count(variable => variable >= 0 && variable < variableCount);
        Require.That(known == row.Terms.Count,
            $"Constraint '{row.Name}' names a variable twice, or one that is not from 0 to {variableCount - 1}.");
    }

    /// <summary>False for NaN, and for an infinity on the wrong side.</summary>
    private static bool AreBounds(double lower, double upper) => lower < double.PositiveInfinity && upper > double.NegativeInfinity;
}
