namespace InfraSynth.Optimization;

/// <summary>Gives a problem's functions and their exact derivatives at the point last moved to. One instance serves one thread.</summary>
public abstract class NonlinearEvaluator
{
    internal NonlinearEvaluator()
    {
    }

    /// <summary>Sets the point. Where a function is undefined, its value is NaN.</summary>
    public abstract void MoveTo(ReadOnlySpan<double> variables);

    /// <summary>The objective, f.</summary>
    public abstract double Objective();

    /// <summary>Writes ∇f.</summary>
    public abstract void Gradient(Span<double> values);

    /// <summary>Writes the constraint functions, g.</summary>
    public abstract void Constraints(Span<double> values);

    /// <summary>Writes the first derivatives of g, in the order of <see cref="NonlinearProblem.JacobianEntries"/>.</summary>
    public abstract void Jacobian(Span<double> values);

    /// <summary>Writes the second derivatives of (objective weight) f + (multipliers) · g, in the order of <see cref="NonlinearProblem.HessianEntries"/>.</summary>
    public abstract void Hessian(double objectiveWeight, ReadOnlySpan<double> multipliers, Span<double> values);
}
