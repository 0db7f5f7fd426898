namespace InfraSynth.Optimization;

/// <summary>A back end that minimises a linear problem, some of whose variables may be integers. It must accept calls from many threads at once.</summary>
public interface ILinearSolver
{
    /// <summary>Whether it stops at <see cref="LinearRequest.NodeLimit"/>. A search gives a solver that does not a time limit instead.</summary>
    bool KeepsNodeLimit => false;

    /// <summary>Solves a problem. The caller checks the values that come back.</summary>
    /// <param name="problem">What to minimise.</param>
    /// <param name="request">When to stop, and where to begin.</param>
    /// <param name="cancellation">Ends the call with an <see cref="OperationCanceledException"/>, as soon as the engine allows.</param>
    LinearOutcome Solve(LinearProblem problem, LinearRequest request, CancellationToken cancellation);
}

/// <summary>When a linear solver stops, and where it begins.</summary>
public sealed record LinearRequest
{
    /// <summary>How long the call may take, or null for no limit.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>The search may stop once (objective − bound) / |objective| is this small. The default, 0, asks for a proof.</summary>
    public double RelativeGap { get; init; }

    /// <summary>
    /// How many nodes a search for integers may visit, or null for no limit. Unlike a time limit, it gives the same answer on a busy machine.
    /// Reaching it ends the call with <see cref="Termination.IterationLimit"/>.
    /// </summary>
    public int? NodeLimit { get; init; }

    /// <summary>Values of some or all variables in a good solution. A solver may ignore them.</summary>
    public IReadOnlyList<(int Variable, double Value)> Hint { get; init; } = [];

    internal SolverFocus Focus { get; init; }

    /// <summary>A bound at which the solver may stop, with <see cref="Termination.IterationLimit"/>.</summary>
    internal double? EnoughBound { get; init; }
}

/// <summary>What a solver should spend its effort on. It changes the speed, and never what counts as a solution or a bound.</summary>
internal enum SolverFocus
{
    /// <summary>The engine's own settings.</summary>
    Default,

    /// <summary>Good solutions of a small problem, quickly.</summary>
    Solutions,

    /// <summary>A bound by branching alone.</summary>
    Bound,

    /// <summary>A bound by cuts and branching.</summary>
    Balanced,
}

/// <summary>What a linear solver found.</summary>
/// <param name="Termination">Why it stopped. <see cref="Termination.Converged"/> means that the requested gap was reached.</param>
/// <param name="Values">A value for each variable in the best solution, or null if it has none.</param>
/// <param name="Bound">No solution has a lower objective. It is −∞ when nothing is proved.</param>
public sealed record LinearOutcome(Termination Termination, IReadOnlyList<double>? Values, double Bound)
{
    /// <summary>For an optimum of a problem with no integers, how fast the objective grows with each constraint's bound. Null when the solver gives none.</summary>
    public IReadOnlyList<double>? Duals { get; init; }
}
