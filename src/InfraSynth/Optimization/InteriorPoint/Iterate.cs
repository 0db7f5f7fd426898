using InfraSynth.Numerics;

namespace InfraSynth.Optimization.InteriorPoint;

/// <summary>The current point and multipliers of a barrier method, and the algebra of their bounds.</summary>
internal sealed class Iterate(StandardForm form)
{
    // A bound's multiplier stays within this factor of μ / gap.
    private const double MostImbalance = 1e10;
    private readonly double[] boundSteps = new double[form.Bounds.Length], scratch = new double[form.Size];

    public TrialPoint Point { get; private set; } = new(form);

    /// <summary>Room for a candidate, which <see cref="Accept"/> makes the current point.</summary>
    public TrialPoint Trial { get; private set; } = new(form);

    public double[] Multipliers { get; } = new double[form.RowCount];

    public double[] BoundMultipliers { get; } = new double[form.Bounds.Length];

    /// <summary>Sets each bound's multiplier to μ / gap.</summary>
    public void Centre(double mu)
    {
        for (int b = 0; b < BoundMultipliers.Length; b++)
            BoundMultipliers[b] = mu / Point.Gaps[b];
    }

    /// <summary>Writes Σ, the barrier's primal-dual curvature: multiplier / gap, summed over each unknown's bounds.</summary>
    public void BarrierCurvature(double[] result)
    {
        Array.Clear(result);
        (Bound[] bounds, double[] gaps, double[] multipliers) = (form.Bounds, Point.Gaps, BoundMultipliers);
        for (int b = 0; b < bounds.Length; b++)
            result[bounds[b].Index] += multipliers[b] / gaps[b];
    }

    public void AddBarrierGradient(double mu, double[] gradient)
    {
        (Bound[] bounds, double[] gaps) = (form.Bounds, Point.Gaps);
        for (int b = 0; b < bounds.Length; b++)
            gradient[bounds[b].Index] += mu * bounds[b].Sign * (bounds[b].Damping - 1 / gaps[b]);
    }

    /// <summary>The most by which the bounds' multipliers fail to balance a Lagrangian's gradient.</summary>
    public double DualError(double[] lagrangianGradient, double mu)
    {
        (Bound[] bounds, double[] multipliers, double[] errors) = (form.Bounds, BoundMultipliers, scratch);
        lagrangianGradient.CopyTo(errors, 0);
        foreach (int unknown in form.Fixed)
            errors[unknown] = 0;
        for (int b = 0; b < bounds.Length; b++)
            errors[bounds[b].Index] += bounds[b].Sign * (mu * bounds[b].Damping - multipliers[b]);
        return Vectors.MaxNorm(errors);
    }

    /// <summary>The most by which any multiplier × gap differs from μ.</summary>
    public double ComplementarityError(double mu)
    {
        (double[] gaps, double[] multipliers, double most) = (Point.Gaps, BoundMultipliers, 0);
        for (int b = 0; b < gaps.Length; b++)
        {
            double error = Math.Abs(multipliers[b] * gaps[b] - mu);
            if (error > most)
                most = error;
        }

        return most;
    }

    /// <summary>The longest step, up to 1, that closes no gap by more than the share that μ allows.</summary>
    public double LongestStep(double[] direction, double mu)
    {
        double share = BoundaryShare(mu), length = 1;
        (Bound[] bounds, double[] gaps) = (form.Bounds, Point.Gaps);
        for (int b = 0; b < bounds.Length; b++)
        {
            double closing = -bounds[b].Sign * direction[bounds[b].Index], room = share * gaps[b];
            if (length * closing > room)
                length = room / closing;
        }

        return length;
    }

    public bool TryStep(double length, double[] direction)
    {
        Vectors.Step(Point.Unknowns, length, direction, Trial.Unknowns);
        return Trial.Evaluate();
    }

    /// <summary>Moves to the trial point, and takes the Newton step of the bounds' multipliers that belongs to its direction.</summary>
    public void Accept(double[] direction, double mu)
    {
        (Bound[] bounds, double[] gaps, double[] multipliers, double[] steps) = (form.Bounds, Point.Gaps, BoundMultipliers, boundSteps);
        double share = BoundaryShare(mu), length = 1;
        for (int b = 0; b < bounds.Length; b++)
        {
            double multiplier = multipliers[b];
            double step = steps[b] = (mu - multiplier * bounds[b].Sign * direction[bounds[b].Index]) / gaps[b] - multiplier;
            if (-length * step > share * multiplier)
                length = -share * multiplier / step;
        }

        (Point, Trial) = (Trial, Point);
        gaps = Point.Gaps;
        Vectors.Step(multipliers, length, steps, multipliers);
        for (int b = 0; b < gaps.Length; b++)
        {
            // The division is needed only where the product shows that the multiplier may be out of balance.
            double balance = multipliers[b] * gaps[b];
            if (balance > 2 / MostImbalance * mu && balance < MostImbalance / 2 * mu)
                continue;
            double centred = mu / gaps[b];
            multipliers[b] = Math.Clamp(multipliers[b], centred * (1 / MostImbalance), centred * MostImbalance);
        }
    }

    private static double BoundaryShare(double mu) => Math.Clamp(1 - mu, 0.99, 1 - 1e-6);
}
