using InfraSynth.Numerics;

namespace InfraSynth.Optimization.InteriorPoint;

/// <summary>
/// Ends a very large solve once its objective has all but stopped, and then moves the point onto the constraints. The last digits
/// of such a problem take several times as long as all the others.
/// </summary>
internal sealed class RoughEnd(StandardForm form, Iterate iterate, KktSystem kkt)
{
    public const double LeastMu = 2e-6;

    private const double StillChange = 1e-4, NearlyFeasible = 1e-2, Feasible = 2e-8, Damping = 1e-2;
    private const int StillIterations = 4, MostProjections = 12;

    private double stillObjective = double.NaN;
    private int stillRun;

    /// <summary>Call it once for each iteration.</summary>
    public bool IsReached(double mu)
    {
        TrialPoint point = iterate.Point;
        bool isStill = mu <= LeastMu && Math.Abs(point.Objective - stillObjective) <= StillChange * Math.Max(1, Math.Abs(stillObjective));
        (stillRun, stillObjective) = isStill ? (stillRun + 1, stillObjective) : (0, point.Objective);
        return stillRun >= StillIterations && Vectors.MaxNorm(point.Residuals) <= NearlyFeasible;
    }

    /// <summary>Takes the shortest Newton steps towards the constraints. The multipliers are kept, since they price the solution.</summary>
    public void Project()
    {
        (double[] multipliers, double[] boundMultipliers) = ([.. iterate.Multipliers], [.. iterate.BoundMultipliers]);
        (double[] noGradient, double[] step, double[] unused) = (new double[form.Size], new double[form.Size], new double[form.RowCount]);
        Array.Clear(iterate.Multipliers);
        for (int round = 0; round < MostProjections && form.UnscaledViolation(iterate.Point.Residuals) > Feasible; round++)
        {
            iterate.Centre(LeastMu);
            if (!kkt.Factorise(iterate, objectiveWeight: 0, Damping) || !kkt.Solve(noGradient, iterate.Point.Residuals, step, unused))
                break;
            if (!iterate.TryStep(iterate.LongestStep(step, mu: 0.01), step) || !form.Differentiate())
                break;
            iterate.Accept(step, LeastMu);
        }

        multipliers.CopyTo(iterate.Multipliers, 0);
        boundMultipliers.CopyTo(iterate.BoundMultipliers, 0);
    }
}
