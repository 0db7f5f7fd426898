namespace InfraSynth.Optimization;

/// <summary>
/// Minimise f(x), with bounds on x and on the constraint functions g(x), as a solver sees it. An absent bound is
/// infinite, and equal bounds make an equation. Immutable and safe to share between threads.
/// </summary>
public sealed class NonlinearProblem
{
    private readonly Bounds variables, constraints;

    internal NonlinearProblem(NonlinearFunctions functions, Bounds variables, Bounds constraints) =>
        (Functions, this.variables, this.constraints) = (functions, variables, constraints);

    /// <summary>The number of variables.</summary>
    public int VariableCount => variables.Lower.Length;

    /// <summary>The number of constraints.</summary>
    public int ConstraintCount => constraints.Lower.Length;

    /// <summary>Each variable's lower bound.</summary>
    public ReadOnlySpan<double> VariableLower => variables.Lower;

    /// <summary>Each variable's upper bound.</summary>
    public ReadOnlySpan<double> VariableUpper => variables.Upper;

    /// <summary>Each constraint's lower bound.</summary>
    public ReadOnlySpan<double> ConstraintLower => constraints.Lower;

    /// <summary>Each constraint's upper bound.</summary>
    public ReadOnlySpan<double> ConstraintUpper => constraints.Upper;

    /// <summary>The constraint (row) and variable (column) of each entry of the Jacobian, counted from 0, with no repeats.</summary>
    public ReadOnlySpan<(int Row, int Column)> JacobianEntries => Functions.JacobianEntries;

    /// <summary>The place of each entry in the lower triangle of the Lagrangian's Hessian, counted from 0, with no repeats.</summary>
    public ReadOnlySpan<(int Row, int Column)> HessianEntries => Functions.HessianEntries;

    /// <summary>What problems that differ only in their bounds have in common.</summary>
    internal NonlinearFunctions Functions { get; }

    /// <summary>Whether some lower bound is above its upper bound.</summary>
    internal bool HasEmptyRange => variables.HasEmptyRange || constraints.HasEmptyRange;

    /// <summary>A new evaluator of the problem's functions, for use by one thread.</summary>
    public NonlinearEvaluator CreateEvaluator() => Functions.CreateEvaluator();

    /// <summary>Whether a start carries multipliers.</summary>
    /// <exception cref="InvalidInputException">Its lengths do not fit the problem.</exception>
    internal bool IsWarm(NonlinearPoint start)
    {
        Require.That(start.Variables.Length == VariableCount, $"The start has {start.Variables.Length} values. Give one for each of the {VariableCount} variables.");
        (int, int, int) given = (start.ConstraintMultipliers.Length, start.LowerMultipliers.Length, start.UpperMultipliers.Length);
        Require.That(given == default || given == (ConstraintCount, VariableCount, VariableCount),
            $"The start has {given} constraint, lower and upper multipliers. Give none, or {(ConstraintCount, VariableCount, VariableCount)}.");
        return given != default;
    }
}

/// <summary>The lower and upper bounds of a list of variables or constraints.</summary>
internal readonly record struct Bounds(double[] Lower, double[] Upper)
{
    public bool HasEmptyRange => Lower.Zip(Upper).Any(range => !(range.First <= range.Second));

    public Bounds Copy() => new([.. Lower], [.. Upper]);
}

/// <summary>The objective and constraint functions of a problem, and their sparsity. Immutable.</summary>
internal abstract class NonlinearFunctions
{
    public abstract (int Row, int Column)[] JacobianEntries { get; }

    public abstract (int Row, int Column)[] HessianEntries { get; }

    public abstract NonlinearEvaluator CreateEvaluator();
}
