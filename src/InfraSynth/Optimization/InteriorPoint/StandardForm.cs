using InfraSynth.Numerics;

namespace InfraSynth.Optimization.InteriorPoint;

/// <summary>One side of the range of an unknown. Its gap, Sign × (value − Limit), is positive inside.</summary>
/// <param name="Index">The unknown.</param>
/// <param name="Sign">1 for a lower bound and −1 for an upper one.</param>
/// <param name="Limit">The bound.</param>
/// <param name="Damping">A slight pull towards a bound with no opposite, whose barrier alone would push without end.</param>
internal readonly record struct Bound(int Index, double Sign, double Limit, double Damping)
{
    public double Gap(double[] unknowns) => Sign * (unknowns[Index] - Limit);
}

/// <summary>
/// A problem as "minimise f(x) with g(x) − s = 0 and bounds on x and s", scaled so that no derivative at the start is
/// large. The unknowns are x and then s. An unknown with equal bounds is fixed, as the slack of an equation is.
/// </summary>
internal sealed class StandardForm
{
    private const double LargestSlope = 100, LeastScale = 1e-8, OneSidedDamping = 1e-5;

    // Widening the bounds a little gives an interior to problems whose constraints hold a variable on its bound.
    private const double Widening = 1e-9;
    private readonly NonlinearEvaluator evaluator;
    private readonly double[] lower, upper, rowScale, unscaledMultipliers;
    private readonly double objectiveScale;
    private readonly bool hasScaledRows;

    public StandardForm(NonlinearProblem problem, ReadOnlySpan<double> start)
    {
        (Problem, evaluator) = (problem, problem.CreateEvaluator());
        (VariableCount, RowCount) = (problem.VariableCount, problem.ConstraintCount);
        (Gradient, Jacobian) = (new double[Size], new double[problem.JacobianEntries.Length]);
        (lower, upper) = ([.. problem.VariableLower, .. problem.ConstraintLower], [.. problem.VariableUpper, .. problem.ConstraintUpper]);
        (rowScale, unscaledMultipliers) = (new double[RowCount], new double[RowCount]);

        double[] inside = start.ToArray();
        for (int i = 0; i < VariableCount; i++)
            inside[i] = Inside(i, inside[i], 1e-2);
        evaluator.MoveTo(inside);
        evaluator.Gradient(Gradient.AsSpan(0, VariableCount));
        evaluator.Jacobian(Jacobian);
        objectiveScale = ScaleFor(Vectors.MaxNorm(Gradient));
        Array.Fill(rowScale, 1);
        (int Row, int Column)[] entries = problem.Functions.JacobianEntries;
        for (int slot = 0; slot < entries.Length; slot++)
            rowScale[entries[slot].Row] = Math.Min(rowScale[entries[slot].Row], ScaleFor(Math.Abs(Jacobian[slot])));
        hasScaledRows = rowScale.AsSpan().ContainsAnyExcept(1);
        for (int row = 0; row < RowCount; row++)
            (lower[VariableCount + row], upper[VariableCount + row]) = (rowScale[row] * lower[VariableCount + row], rowScale[row] * upper[VariableCount + row]);

        IsFixed = new bool[Size];
        for (int i = 0; i < Size; i++)
            IsFixed[i] = lower[i] == upper[i];
        Fixed = [.. Enumerable.Range(0, Size).Where(i => IsFixed[i])];
        Bounds = ListBounds();
    }

    public NonlinearProblem Problem { get; }

    public int VariableCount { get; }

    public int RowCount { get; }

    public int Size => VariableCount + RowCount;

    public bool[] IsFixed { get; }

    /// <summary>The unknowns that are fixed, in order.</summary>
    public int[] Fixed { get; }

    public Bound[] Bounds { get; }

    /// <summary>∇f at the point last differentiated, with 0 for each slack.</summary>
    public double[] Gradient { get; }

    public double[] Jacobian { get; }

    /// <summary>The unknowns for a start, each at least a share <paramref name="push"/> inside its bounds.</summary>
    public double[] Unknowns(ReadOnlySpan<double> start, double push)
    {
        double[] unknowns = new double[Size];
        for (int i = 0; i < VariableCount; i++)
            unknowns[i] = Inside(i, start[i], push);
        evaluator.MoveTo(unknowns.AsSpan(0, VariableCount));
        evaluator.Constraints(unknowns.AsSpan(VariableCount));
        for (int i = VariableCount; i < Size; i++)
            unknowns[i] = Inside(i, rowScale[i - VariableCount] * unknowns[i], push);
        return unknowns;
    }

    /// <summary>Moves to a point, writes its residuals g(x) − s, and returns f.</summary>
    public double Evaluate(double[] unknowns, double[] residuals)
    {
        evaluator.MoveTo(unknowns.AsSpan(0, VariableCount));
        evaluator.Constraints(residuals);
        for (int row = 0; row < residuals.Length; row++)
            residuals[row] = rowScale[row] * residuals[row] - unknowns[VariableCount + row];
        return objectiveScale * evaluator.Objective();
    }

    /// <summary>Sets the first derivatives at the point last evaluated, and says whether all are finite.</summary>
    public bool Differentiate()
    {
        evaluator.Gradient(Gradient.AsSpan(0, VariableCount));
        for (int i = 0; i < VariableCount; i++)
            Gradient[i] *= objectiveScale;
        evaluator.Jacobian(Jacobian);
        (int Row, int Column)[] entries = Problem.Functions.JacobianEntries;
        for (int slot = 0; hasScaledRows && slot < entries.Length; slot++)
            Jacobian[slot] *= rowScale[entries[slot].Row];
        return double.IsFinite(Vectors.MaxNorm(Gradient) + Vectors.MaxNorm(Jacobian));
    }

    public void Hessian(double objectiveWeight, double[] multipliers, Span<double> values)
    {
        for (int row = 0; row < RowCount; row++)
            unscaledMultipliers[row] = rowScale[row] * multipliers[row];
        evaluator.Hessian(objectiveWeight * objectiveScale, unscaledMultipliers, values);
    }

    /// <summary>Writes the gradient of (objective weight) f + multipliers · (g − s).</summary>
    public void LagrangianGradient(double objectiveWeight, double[] multipliers, double[] result)
    {
        (double[] gradient, double[] jacobian) = (Gradient, Jacobian);
        for (int i = 0; i < VariableCount; i++)
            result[i] = objectiveWeight * gradient[i];
        (int Row, int Column)[] entries = Problem.Functions.JacobianEntries;
        for (int slot = 0; slot < entries.Length; slot++)
            result[entries[slot].Column] += jacobian[slot] * multipliers[entries[slot].Row];
        for (int row = 0; row < RowCount; row++)
            result[VariableCount + row] = -multipliers[row];
    }

    /// <summary>The largest residual in the problem's own units.</summary>
    public double UnscaledViolation(double[] residuals) =>
        hasScaledRows ? residuals.Zip(rowScale, (residual, scale) => Math.Abs(residual) / scale).Append(0).Max() : Vectors.MaxNorm(residuals);

    /// <summary>Scales a warm start's multipliers. A slack's bound takes the multiplier of its constraint.</summary>
    public void Import(NonlinearPoint start, double[] multipliers, double[] boundMultipliers)
    {
        for (int row = 0; row < RowCount; row++)
            multipliers[row] = start.ConstraintMultipliers.Span[row] * objectiveScale / rowScale[row];
        foreach ((int b, Bound bound) in Bounds.Index())
        {
            boundMultipliers[b] = bound.Index >= VariableCount
                ? -bound.Sign * multipliers[bound.Index - VariableCount]
                : objectiveScale * (bound.Sign > 0 ? start.LowerMultipliers : start.UpperMultipliers).Span[bound.Index];
        }
    }

    /// <summary>A point in the problem's own units and within its own bounds.</summary>
    public NonlinearPoint Export(double[] unknowns, double[] multipliers, double[] boundMultipliers)
    {
        double[] variables = new double[VariableCount], below = new double[VariableCount], above = new double[VariableCount], slope = new double[Size];
        LagrangianGradient(1, multipliers, slope);
        for (int i = 0; i < VariableCount; i++)
        {
            variables[i] = Math.Clamp(unknowns[i], lower[i], upper[i]);
            if (IsFixed[i])
                (slope[i] > 0 ? below : above)[i] = Math.Abs(slope[i]) / objectiveScale;
        }

        foreach ((int b, Bound bound) in Bounds.Index())
        {
            if (bound.Index < VariableCount)
                (bound.Sign > 0 ? below : above)[bound.Index] = boundMultipliers[b] / objectiveScale;
        }

        double[] unscaled = [.. multipliers.Zip(rowScale, (multiplier, scale) => multiplier * scale / objectiveScale)];
        return new NonlinearPoint(variables) { ConstraintMultipliers = unscaled, LowerMultipliers = below, UpperMultipliers = above };
    }

    private static double ScaleFor(double slope) => slope > LargestSlope ? Math.Max(LeastScale, LargestSlope / slope) : 1;

    private double Inside(int index, double value, double push)
    {
        (double low, double high) = (lower[index], upper[index]);
        if (double.IsFinite(low))
            value = Math.Max(value, low + push * Math.Min(Math.Max(1, Math.Abs(low)), high - low));
        if (double.IsFinite(high))
            value = Math.Min(value, high - push * Math.Min(Math.Max(1, Math.Abs(high)), high - low));
        return value;
    }

    private Bound[] ListBounds()
    {
        var bounds = new List<Bound>(2 * VariableCount);
        for (int i = 0; i < Size; i++)
        {
            (double low, double high) = (lower[i], upper[i]);
            double damping = double.IsFinite(low) && double.IsFinite(high) ? 0 : OneSidedDamping;
            if (!IsFixed[i] && double.IsFinite(low))
                bounds.Add(new Bound(i, 1, low - Widening * Math.Max(1, Math.Abs(low)), damping));
            if (!IsFixed[i] && double.IsFinite(high))
                bounds.Add(new Bound(i, -1, high + Widening * Math.Max(1, Math.Abs(high)), damping));
        }

        return [.. bounds];
    }
}
