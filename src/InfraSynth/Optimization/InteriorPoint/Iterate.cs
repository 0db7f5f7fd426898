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
            BoundMultipliers[b] = mu / form.Bounds[b].Gap(Point.Unknowns);
    }

    /// <summary>Writes Σ, the barrier's primal-dual curvature: multiplier / gap, summed over each unknown's bounds.</summary>
    public void BarrierCurvature(double[] result)
    {
        Array.Clear(result);
        Bound[] bounds = form.Bounds;
        for (int b = 0; b < bounds.Length; b++)
            result[bounds[b].Index] += BoundMultipliers[b] / bounds[b].Gap(Point.Unknowns);
    }

    public void AddBarrierGradient(double mu, double[] gradient)
    {
        foreach (ref readonly Bound bound in form.Bounds.AsSpan())
            gradient[bound.Index] += mu * bound.Sign * (bound.Damping - 1 / bound.Gap(Point.Unknowns));
    }

    /// <summary>The most by which the bounds' multipliers fail to balance a Lagrangian's gradient.</summary>
    public double DualError(double[] lagrangianGradient, double mu)
    {
        for (int i = 0; i < scratch.Length; i++)
            scratch[i] = form.IsFixed[i] ? 0 : lagrangianGradient[i];
        Bound[] bounds = form.Bounds;
        for (int b = 0; b < bounds.Length; b++)
            scratch[bounds[b].Index] += bounds[b].Sign * (mu * bounds[b].Damping - BoundMultipliers[b]);
        return Vectors.MaxNorm(scratch);
    }

    /// <summary>The most by which any multiplier × gap differs from μ.</summary>
    public double ComplementarityError(double mu)
    {
        double most = 0;
        Bound[] bounds = form.Bounds;
        for (int b = 0; b < bounds.Length; b++)
        {
            double error = Math.Abs(BoundMultipliers[b] * bounds[b].Gap(Point.Unknowns) - mu);
            if (error > most)
                most = error;
        }

        return most;
    }

    /// <summary>The longest step, up to 1, that closes no gap by more than the share that μ allows.</summary>
    public double LongestStep(double[] direction, double mu)
    {
        double share = BoundaryShare(mu), length = 1;
        foreach (ref readonly Bound bound in form.Bounds.AsSpan())
        {
            double closing = -bound.Sign * direction[bound.Index], room = share * bound.Gap(Point.Unknowns);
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
        Bound[] bounds = form.Bounds;
        double share = BoundaryShare(mu), length = 1;
        for (int b = 0; b < bounds.Length; b++)
        {
            double multiplier = BoundMultipliers[b];
            boundSteps[b] = (mu - multiplier * bounds[b].Sign * direction[bounds[b].Index]) / bounds[b].Gap(Point.Unknowns) - multiplier;
            if (-length * boundSteps[b] > share * multiplier)
                length = -share * multiplier / boundSteps[b];
        }

        (Point, Trial) = (Trial, Point);
        for (int b = 0; b < bounds.Length; b++)
        {
            double centred = mu / bounds[b].Gap(Point.Unknowns);
            BoundMultipliers[b] = Math.Clamp(BoundMultipliers[b] + length * boundSteps[b], centred * (1 / MostImbalance), centred * MostImbalance);
        }
    }

    private static double BoundaryShare(double mu) => Math.Clamp(1 - mu, 0.99, 1 - 1e-6);
}
