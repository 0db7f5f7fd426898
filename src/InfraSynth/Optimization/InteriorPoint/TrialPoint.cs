using InfraSynth.Numerics;

namespace InfraSynth.Optimization.InteriorPoint;

/// <summary>A point strictly inside the bounds, with what a line search needs to judge it.</summary>
internal sealed class TrialPoint(StandardForm form)
{
    private double logGaps, dampedGaps;

    public double[] Unknowns { get; } = new double[form.Size];

    public double[] Residuals { get; } = new double[form.RowCount];

    /// <summary>The distance to each bound.</summary>
    public double[] Gaps { get; } = new double[form.Bounds.Length];

    public double Objective { get; private set; }

    /// <summary>θ, the sum of the residuals' sizes.</summary>
    public double Violation { get; private set; }

    /// <summary>The barrier that μ multiplies: −Σ ln(gap), with damping.</summary>
    public double Barrier => dampedGaps - logGaps;

    /// <summary>Evaluates at <see cref="Unknowns"/>, and says whether every value is finite.</summary>
    public bool Evaluate()
    {
        Objective = form.Evaluate(Unknowns, Residuals);
        Violation = Vectors.SumNorm(Residuals);

        // One logarithm serves as many gaps as multiply without leaving the range of a double.
        double product = 1, logs = 0, damped = 0;
        (Bound[] bounds, double[] gaps, double[] unknowns) = (form.Bounds, Gaps, Unknowns);
        for (int b = 0; b < bounds.Length; b++)
        {
            ref readonly Bound bound = ref bounds[b];
            double gap = gaps[b] = bound.Gap(unknowns);
            product *= gap;
            damped += bound.Damping * gap;
            if (product is not (> 1e-200 and < 1e200))
                (logs, product) = (logs + Math.Log(product), 1);
        }

        (logGaps, dampedGaps) = (logs + Math.Log(product), damped);
        return double.IsFinite(Objective + Violation + Barrier);
    }
}
