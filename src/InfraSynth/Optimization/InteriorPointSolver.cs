using System.Runtime.CompilerServices;
using InfraSynth.Numerics;
using InfraSynth.Optimization.InteriorPoint;

namespace InfraSynth.Optimization;

/// <summary>
/// The built-in nonlinear solver: a sparse primal-dual interior-point method in managed code. Any number of threads
/// may use it at once.
/// </summary>
public sealed class InteriorPointSolver : INonlinearSolver
{
    // Starts and hours share their functions, and so their ordering and symbolic factorisation.
    private static readonly ConditionalWeakTable<NonlinearFunctions, SparseLdlPattern> Patterns = [];

    /// <inheritdoc/>
    public NonlinearOutcome Solve(NonlinearProblem problem, NonlinearPoint start, TimeSpan? timeLimit, CancellationToken cancellation) =>
        Solve(problem, start, isRough: false, timeLimit, cancellation);

    /// <summary>Solves in full, or to a <see cref="RoughEnd"/>.</summary>
    internal static NonlinearOutcome Solve(NonlinearProblem problem, NonlinearPoint start, bool isRough, TimeSpan? timeLimit, CancellationToken cancellation)
    {
        var deadline = new Deadline(timeLimit);
        bool warm = problem.IsWarm(start);
        cancellation.ThrowIfCancellationRequested();
        if (deadline.HasPassed)
            return new NonlinearOutcome(Termination.TimeLimit, start, 0);

        SparseLdlPattern pattern = Patterns.GetValue(problem.Functions, _ => KktSystem.Analyse(problem, cancellation));
        return new BarrierMethod(new StandardForm(problem, start.Variables.Span), pattern, new Budget(deadline, cancellation), isRough).Run(start, warm);
    }
}
