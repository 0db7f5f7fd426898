using InfraSynth.Numerics;

namespace InfraSynth.Optimization.InteriorPoint;

/// <summary>
/// Where the line search is stuck, minimises the sum of the squared residuals inside the bounds, by a damped Newton
/// barrier method. It ends at a point that the filter allows, or at a local minimum, which shows infeasibility.
/// </summary>
internal sealed class Restoration(StandardForm form, Iterate iterate, KktSystem kkt, Budget budget)
{
    private const double Stationary = 1e-6, Feasible = 1e-7;
    private const int MostIdleSteps = 10;
    private readonly double[] gradient = new double[form.Size], barrierGradient = new double[form.Size];
    private readonly double[] step = new double[form.Size], multiplierStep = new double[form.RowCount];

    /// <summary>Returns null when the main method can go on, and otherwise why it cannot.</summary>
    public Termination? Run(Filter filter)
    {
        // Dividing the squares by the first residual keeps their gradient near 1, whatever the violation.
        double goal = 0.5 * iterate.Point.Violation, scale = Vectors.MaxNorm(iterate.Point.Residuals), mu = 0.01 * scale;
        iterate.Centre(mu);
        (double record, int idleSteps) = (double.PositiveInfinity, 0);
        while (true)
        {
            double residual = Vectors.MaxNorm(iterate.Point.Residuals), pull = residual / scale;
            if (residual <= Feasible / 100 || (iterate.Point.Violation <= goal && filter.Allows(iterate.Point)))
                return null;
            for (int row = 0; row < form.RowCount; row++)
                iterate.Multipliers[row] = iterate.Point.Residuals[row] / scale;
            form.LagrangianGradient(0, iterate.Multipliers, gradient);

            // Errors count relative to the residual, so that a small violation is not taken for a stationary one.
            double leastMu = 0.1 * Stationary * pull * residual, dualError = iterate.DualError(gradient, mu) / pull;
            bool stationary = dualError <= Stationary && iterate.ComplementarityError(0) <= 10 * leastMu;

            // Where many points share the least violation, the steps wander among them and never settle.
            double squares = Vectors.Dot(iterate.Point.Residuals, iterate.Point.Residuals);
            (record, idleSteps) = squares < (1 - Stationary) * record ? (squares, 0) : (record, idleSteps + 1);
            bool settled = idleSteps > MostIdleSteps;
            if (mu <= leastMu && (stationary || settled))
                return residual > Feasible ? Termination.Infeasible : null;
            if (mu > leastMu && (settled || Math.Max(dualError * pull * residual, iterate.ComplementarityError(mu)) <= 10 * mu))
                (mu, idleSteps) = (mu / 10, 0);

            if (budget.Spend() is { } spent)
                return spent;
            if (TakeStep(mu, scale, damping: Math.Min(1, dualError) * Math.Sqrt(mu * pull / residual) * pull))
                continue;
            if (mu <= leastMu)
                return residual > Feasible && dualError <= 100 * Stationary ? Termination.Infeasible : Termination.NumericalFailure;
            mu /= 10;
        }
    }

    private bool TakeStep(double mu, double scale, double damping)
    {
        Array.Clear(barrierGradient);
        iterate.AddBarrierGradient(mu, barrierGradient);
        if (!kkt.Factorise(iterate, objectiveWeight: 0, damping, softness: scale) || !kkt.Solve(barrierGradient, iterate.Point.Residuals, step, multiplierStep))
            return false;

        double merit = Merit(iterate.Point), slope = Vectors.Dot(gradient, step) + Vectors.Dot(barrierGradient, step);
        for (double length = iterate.LongestStep(step, mu); length > 1e-12; length /= 2)
        {
            if (iterate.TryStep(length, step) && Merit(iterate.Trial) <= merit + 1e-4 * length * slope + 1e-14 * Math.Abs(merit))
            {
                iterate.Accept(step, mu);
                return form.Differentiate();
            }
        }

        iterate.Point.Evaluate();
        return false;

        double Merit(TrialPoint point) => Vectors.Dot(point.Residuals, point.Residuals) / (2 * scale) + mu * point.Barrier;
    }
}
