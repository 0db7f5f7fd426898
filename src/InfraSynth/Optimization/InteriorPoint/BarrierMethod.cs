using InfraSynth.Numerics;

namespace InfraSynth.Optimization.InteriorPoint;

/// <summary>
/// One solve: Newton steps on the barrier problem for a falling μ, after Wächter and Biegler, "On the implementation of
/// an interior-point filter line-search algorithm for large-scale nonlinear programming".
/// </summary>
internal sealed class BarrierMethod(StandardForm form, SparseLdlPattern pattern, Budget budget, bool isRough)
{
    private const double Tolerance = 1e-8, LeastMu = Tolerance / 10;

    // Rounding can keep a degenerate problem from the tolerance. This one, held for some iterations without progress, also counts.
    private const double LooseTolerance = 1e-6;
    private const int LooseIterations = 10;

    // Nearly dependent constraints keep the multipliers wandering long after the point is found. A feasible point whose
    // objective has stood still counts at this error, and ends the solve in any case after three times as long.
    private const double StillTolerance = 1e-3, StillChange = 1e-7;
    private const int MostPolishings = 10;
    private const double ColdMu = 0.1, ColdPush = 1e-2, WarmMu = 1e-5, WarmPush = 1e-4, Divergence = 1e10;
    private const int MostCorrections = 3;

    private readonly Iterate iterate = new(form);
    private readonly KktSystem kkt = new(form, pattern, budget.Cancellation);
    private readonly double[] gradient = new double[form.Size], barrierGradient = new double[form.Size];
    private readonly double[] step = new double[form.Size], multiplierStep = new double[form.RowCount];
    private readonly double[] correctedStep = new double[form.Size], correctedMultiplierStep = new double[form.RowCount], correctedResiduals = new double[form.RowCount];
    private double mu;
    private int polishings;

    public NonlinearOutcome Run(NonlinearPoint start, bool warm)
    {
        if (form.Problem.HasEmptyRange)
            return new NonlinearOutcome(Termination.Infeasible, start, 0);
        form.Unknowns(start.Variables.Span, warm ? WarmPush : ColdPush).CopyTo(iterate.Point.Unknowns, 0);
        if (!iterate.Point.Evaluate() || !form.Differentiate())
            return new NonlinearOutcome(Termination.NumericalFailure, start, 0);

        mu = warm ? WarmMu : ColdMu;
        Array.Fill(iterate.BoundMultipliers, 1);
        if (warm)
        {
            form.Import(start, iterate.Multipliers, iterate.BoundMultipliers);
            foreach ((int b, Bound bound) in form.Bounds.Index())
                iterate.BoundMultipliers[b] = Math.Max(iterate.BoundMultipliers[b], Math.Min(WarmPush, mu / bound.Gap(iterate.Point.Unknowns)));
        }

        Termination termination = Converge();
        return new NonlinearOutcome(termination, form.Export(iterate.Point.Unknowns, iterate.Multipliers, iterate.BoundMultipliers), budget.Iterations);
    }

    private Termination Converge()
    {
        var filter = new Filter(iterate.Point.Violation);
        double farAway = Divergence * Math.Max(1, Vectors.MaxNorm(iterate.Point.Unknowns));
        double leastError = double.PositiveInfinity, stillObjective = double.NaN;
        RoughEnd? rough = isRough ? new RoughEnd(form, iterate, kkt) : null;
        for (int looseRun = 0, stillRun = 0; ;)
        {
            form.LagrangianGradient(1, iterate.Multipliers, gradient);
            double error = LowerMuAndMeasureError(filter);
            if (rough?.IsReached(mu) == true)
            {
                rough.Project();
                return Termination.Converged;
            }

            bool nearlyDone = error <= LooseTolerance && form.UnscaledViolation(iterate.Point.Residuals) <= LooseTolerance;
            looseRun = nearlyDone && error > 0.8 * leastError ? looseRun + 1 : 0;
            leastError = looseRun == 0 ? error : leastError;
            if (nearlyDone && (error <= Tolerance || looseRun > LooseIterations))
                return Termination.Converged;
            bool still = IsSettled(iterate.Point) && Math.Abs(iterate.Point.Objective - stillObjective) <= StillChange * Math.Max(1, Math.Abs(stillObjective));
            (stillRun, stillObjective) = still ? (stillRun + 1, stillObjective) : (0, iterate.Point.Objective);
            if (stillRun > (error <= StillTolerance ? 1 : 3) * LooseIterations)
                return error <= StillTolerance ? Termination.Converged : Termination.NumericalFailure;
            if (Vectors.MaxNorm(iterate.Point.Unknowns) > farAway)
                return Termination.Unbounded;
            if (budget.Spend() is { } spent)
            {
                rough?.Project();
                return spent;
            }

            if (TakeStep(filter))
                continue;
            if (nearlyDone)
                return Termination.Converged;
            if (Recover(filter) is { } stuck)
                return stuck;
        }
    }

    /// <summary>Lowers μ while its barrier problem is solved well enough, and returns the error in the conditions of an optimum.</summary>
    private double LowerMuAndMeasureError(Filter filter)
    {
        // Large multipliers carry large rounding errors, so their errors count relative to them.
        double multiplierSize = Vectors.SumNorm(iterate.Multipliers) + Vectors.SumNorm(iterate.BoundMultipliers);
        double dualScale = Math.Max(1, multiplierSize / Math.Max(1, form.RowCount + form.Bounds.Length) / 100);
        double error = Math.Max(iterate.DualError(gradient, mu) / dualScale, Vectors.MaxNorm(iterate.Point.Residuals));
        double leastMu = isRough ? RoughEnd.LeastMu : LeastMu;
        while (mu > leastMu && error <= 10 * mu && iterate.ComplementarityError(mu) / dualScale <= 10 * mu)
        {
            mu = Math.Max(leastMu, Math.Min(0.2 * mu, Math.Pow(mu, 1.5)));
            filter.Reset();
        }

        return error > LooseTolerance ? error : Math.Max(error, iterate.ComplementarityError(0) / Math.Min(dualScale, 100));
    }

    /// <summary>Takes a Newton step, shortened until the filter accepts it. False, with the point unchanged, if none is.</summary>
    private bool TakeStep(Filter filter)
    {
        Array.Clear(barrierGradient);
        iterate.AddBarrierGradient(mu, barrierGradient);
        Vectors.Step(gradient, 1, barrierGradient, gradient);
        bool hasDirection = kkt.Factorise(iterate, objectiveWeight: 1) && kkt.Solve(gradient, iterate.Point.Residuals, step, multiplierStep);
        filter.StartFrom(iterate.Point, mu, Vectors.Dot(form.Gradient, step) + Vectors.Dot(barrierGradient, step));
        if (!hasDirection)
            return false;

        // A step too small to change θ or φ beyond rounding cannot be judged, and still improves the multipliers.
        bool tiny = Vectors.MaxNorm(step) <= 1e-9 && Vectors.MaxNorm(iterate.Point.Residuals) <= Tolerance;
        double longest = iterate.LongestStep(step, mu), shortest = filter.ShortestStep();
        for (double length = longest; length >= shortest; length /= 2)
        {
            if (!iterate.TryStep(length, step))
                continue;
            if (tiny || filter.Accepts(iterate.Trial, length) || (length == longest && MayPolish()))
                return Accept(length, step, multiplierStep);
            if (length == longest && iterate.Trial.Violation >= iterate.Point.Violation && CorrectForCurvature(filter, length))
                return true;
        }

        return false;
    }

    /// <summary>
    /// Whether μ is spent and the step stays feasible within the tolerance. θ is then the bounds' widening and φ is
    /// rounding, so the filter would refuse steps that the multipliers still need. Only so many pass, which rules out cycling.
    /// </summary>
    private bool MayPolish() => IsSettled(iterate.Point) && IsSettled(iterate.Trial) && polishings++ < MostPolishings;

    private bool IsSettled(TrialPoint point) => mu < Tolerance && Vectors.MaxNorm(point.Residuals) <= LooseTolerance / 10;

    /// <summary>Bends a refused step back towards curved constraints (a second-order correction).</summary>
    private bool CorrectForCurvature(Filter filter, double firstLength)
    {
        iterate.Point.Residuals.CopyTo(correctedResiduals, 0);
        double length = firstLength, violation = double.PositiveInfinity;
        for (int round = 0; round < MostCorrections && iterate.Trial.Violation < 0.99 * violation; round++)
        {
            violation = iterate.Trial.Violation;
            Vectors.Step(iterate.Trial.Residuals, length, correctedResiduals, correctedResiduals);
            if (!kkt.Solve(gradient, correctedResiduals, correctedStep, correctedMultiplierStep))
                return false;
            length = iterate.LongestStep(correctedStep, mu);
            if (!iterate.TryStep(length, correctedStep))
                return false;
            if (filter.Accepts(iterate.Trial, firstLength))
                return Accept(length, correctedStep, correctedMultiplierStep);
        }

        return false;
    }

    private bool Accept(double length, double[] direction, double[] multiplierDirection)
    {
        if (!form.Differentiate())
            return false;
        iterate.Accept(direction, mu);
        Vectors.Step(iterate.Multipliers, length, multiplierDirection, iterate.Multipliers);
        return true;
    }

    /// <summary>Looks for a less infeasible point to go on from. Returns null if there is one, and otherwise why not.</summary>
    private Termination? Recover(Filter filter)
    {
        if (!iterate.Point.Evaluate() || !form.Differentiate())
            return Termination.NumericalFailure;
        if (iterate.Point.Violation <= LooseTolerance && filter.TryUnblock())
            return null;
        filter.RememberStart();
        int before = budget.Iterations;
        if (new Restoration(form, iterate, kkt, budget).Run(filter) is { } stuck)
            return stuck;
        if (budget.Iterations == before)
            return Termination.NumericalFailure;
        if (!filter.Allows(iterate.Point))
            filter.Reset();
        Array.Clear(iterate.Multipliers);
        Array.Fill(iterate.BoundMultipliers, 1);
        return null;
    }
}
