using System.Diagnostics.CodeAnalysis;

namespace InfraSynth.Optimization;

/// <summary>Why a solver stopped. Whether there is a solution is a separate answer.</summary>
public enum Termination
{
    /// <summary>The conditions of an optimum hold.</summary>
    Converged,

    /// <summary>The constraints could not be met.</summary>
    Infeasible,

    /// <summary>The variables grew without limit.</summary>
    Unbounded,

    /// <summary>The solver used all its iterations.</summary>
    IterationLimit,

    /// <summary>The time limit passed.</summary>
    TimeLimit,

    /// <summary>The solver met a value that is not a number, could make no progress, or gave a point that failed its check.</summary>
    NumericalFailure,
}

/// <summary>What is known of a solve's answer.</summary>
public enum SolveStatus
{
    /// <summary>No solution is better.</summary>
    Optimal,

    /// <summary>No nearby solution is better. A distant one may be.</summary>
    LocallyOptimal,

    /// <summary>The solution meets every constraint, and a better one may be near.</summary>
    Feasible,

    /// <summary>The constraints cannot be met. The result's message says whether that is proved or a local finding.</summary>
    Infeasible,

    /// <summary>No solution was found, although there may be one.</summary>
    NoSolution,
}

/// <summary>The outcome of a solve. Immutable and safe to share between threads.</summary>
/// <typeparam name="T">The kind of solution.</typeparam>
public sealed class SolveResult<T>
    where T : class
{
    private readonly T? solution;

    internal SolveResult(SolveStatus status, Termination termination, T? solution, string message, TimeSpan elapsed, IEnumerable<string>? causes = null)
    {
        (Status, Termination, this.solution, Message, Elapsed) = (status, termination, solution, message, elapsed);
        Causes = Array.AsReadOnly<string>([.. causes ?? []]);
    }

    /// <summary>What is known of the answer.</summary>
    public SolveStatus Status { get; }

    /// <summary>Why the solve stopped.</summary>
    public Termination Termination { get; }

    /// <summary>Whether there is a checked solution, as there may be even at a time limit.</summary>
    [MemberNotNullWhen(true, nameof(solution))]
    public bool HasSolution => solution is not null;

    /// <summary>The best solution found. It has been checked against its problem.</summary>
    /// <exception cref="InvalidOperationException">There is none. The message says why.</exception>
    public T Solution => HasSolution ? solution : throw new InvalidOperationException($"There is no solution; ask HasSolution first. {Message}");

    /// <summary>The value that was minimised, at the solution. Null when there is none.</summary>
    public double? Objective { get; internal init; }

    /// <summary>A proven limit: no solution has a lower objective. Null when none is known, as for a local optimum.</summary>
    public double? Bound { get; internal init; }

    /// <summary>(Objective − bound) / |objective|, which is 0 for a proven optimum. Null without both.</summary>
    public double? Gap => (Objective, Bound) is ({ } objective, { } bound) ? objective <= bound ? 0 : (objective - bound) / Math.Abs(objective) : null;

    /// <summary>The outcome in words, with the main causes of a failure.</summary>
    public string Message { get; }

    /// <summary>For an infeasible problem, a sentence for each demand that cannot be met and each limit in its way.</summary>
    public IReadOnlyList<string> Causes { get; }

    /// <summary>How long the solve took.</summary>
    public TimeSpan Elapsed { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{Status}: {Message}";
}
