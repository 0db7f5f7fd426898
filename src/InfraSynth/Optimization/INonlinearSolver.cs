namespace InfraSynth.Optimization;

/// <summary>A back end that finds a local optimum of a smooth nonlinear problem. It must accept calls from many threads at once.</summary>
public interface INonlinearSolver
{
    /// <summary>Solves from one starting point, which may lie outside the bounds. A start with multipliers is a warm start.</summary>
    /// <param name="problem">What to minimise.</param>
    /// <param name="start">Where to begin.</param>
    /// <param name="timeLimit">How long the call may take, or null for no limit.</param>
    /// <param name="cancellation">Ends the call with an <see cref="OperationCanceledException"/>.</param>
    NonlinearOutcome Solve(NonlinearProblem problem, NonlinearPoint start, TimeSpan? timeLimit, CancellationToken cancellation);
}

/// <summary>
/// Values of a problem's variables and, if known, its multipliers. At an optimum,
/// ∇f + Jᵀ (constraint multipliers) − (lower multipliers) + (upper multipliers) = 0.
/// </summary>
/// <param name="Variables">A value for each variable.</param>
public sealed record NonlinearPoint(ReadOnlyMemory<double> Variables)
{
    /// <summary>A value for each constraint, or none.</summary>
    public ReadOnlyMemory<double> ConstraintMultipliers { get; init; }

    /// <summary>A value of 0 or more for each variable's lower bound, or none.</summary>
    public ReadOnlyMemory<double> LowerMultipliers { get; init; }

    /// <summary>A value of 0 or more for each variable's upper bound, or none.</summary>
    public ReadOnlyMemory<double> UpperMultipliers { get; init; }
}

/// <summary>Where and why a nonlinear solver stopped.</summary>
/// <param name="Termination">Why it stopped. Infeasibility is a local finding.</param>
/// <param name="Point">Its last point, which need not be feasible.</param>
/// <param name="Iterations">How many steps it took.</param>
public sealed record NonlinearOutcome(Termination Termination, NonlinearPoint Point, int Iterations);
