using InfraSynth.Optimization;
using InfraSynth.Restoration.Model;
using InfraSynth.Restoration.Search;

namespace InfraSynth.Restoration;

/// <summary>
/// Where to install switches and when to operate them, so that a water utility's generators and a feeder's solar plants
/// supply both networks through a blackout. After Pietsch and Steinke. Immutable and safe to share between threads.
/// </summary>
public sealed class RestorationProblem
{
    private const long MostElementSteps = 500_000;

    private RestorationProblem(RestorationCase study) => Case = study;

    /// <summary>The networks, scenarios and rules.</summary>
    public RestorationCase Case { get; }

    /// <summary>The problem of a case.</summary>
    /// <exception cref="InvalidInputException">Its elements times its steps times its scenarios exceed 500,000.</exception>
    public static RestorationProblem For(RestorationCase study)
    {
        ArgumentNullException.ThrowIfNull(study);
        long size = (long)study.Elements.Count * study.Steps.Count * study.Scenarios.Count;
        Require.That(size <= MostElementSteps, $"The case's elements times its steps and scenarios come to {size:N0}, and the limit is {MostElementSteps:N0}. Use longer steps or fewer scenarios.");
        return new RestorationProblem(study);
    }

    /// <summary>The whole model, as for another solver. Quadratic fairness is in it as tangents, which undervalue it slightly.</summary>
    public LinearProblem ToLinearProblem() => new RestorationModel(Case, Easing.None, default).Problem;

    /// <summary>Finds a plan, and returns it only if it passes an independent replay. An infeasible case's result says what is short.</summary>
    /// <param name="solver">A mixed-integer back end, such as InfraSynth.OrTools' SCIP.</param>
    /// <param name="options">The time limit, gap and search, or null for the defaults.</param>
    /// <param name="cancellation">Ends the solve with an <see cref="OperationCanceledException"/>.</param>
    public SolveResult<RestorationPlan> Solve(ILinearSolver solver, RestorationOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(solver);
        return new RestorationSolve(Case, solver, (options ?? new()).Validated(), cancellation).Run();
    }

    /// <summary>Solves for each share of the fuel, each with the whole time limit. Each begins from the plan with less fuel, so the objective never rises.</summary>
    /// <param name="fuelShares">The shares.</param>
    /// <param name="solver">A mixed-integer back end.</param>
    /// <param name="options">The options of each solve, or null for the defaults.</param>
    /// <param name="cancellation">Ends the sweep with an <see cref="OperationCanceledException"/>.</param>
    public FuelSweep SweepFuel(IEnumerable<double> fuelShares, ILinearSolver solver, RestorationOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(solver);
        RestorationCase[] cases = [.. fuelShares.Distinct().Order().Select(share => Case.With(Case.Settings with { FuelShare = share }))];
        Require.That(cases.Length > 0, $"The sweep has no fuel share. Give at least one.");
        return new FuelSweep(Case, Sweep.Run(cases, solver, (options ?? new()).Validated(), cancellation));
    }

    /// <inheritdoc/>
    public override string ToString() => $"Restoration of {Case}";
}

/// <summary>The plans of one case for several shares of its fuel.</summary>
public sealed class FuelSweep
{
    internal FuelSweep(RestorationCase study, IReadOnlyList<(double, SolveResult<RestorationPlan>)> points) => (Case, Points) = (study, points);

    /// <summary>The case.</summary>
    public RestorationCase Case { get; }

    /// <summary>Each share and its result, in rising order.</summary>
    public IReadOnlyList<(double FuelShare, SolveResult<RestorationPlan> Result)> Points { get; }
}
