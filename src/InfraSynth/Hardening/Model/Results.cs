using System.Globalization;
using InfraSynth.Optimization;

namespace InfraSynth.Hardening.Model;

/// <summary>Words the outcome of a solve.</summary>
internal static class Results
{
    private const int CausesInMessage = 3;

    /// <summary>A checked solution is optimal if its bound is within a share of it.</summary>
    public static SolveResult<T> Of<T>(T solution, double objective, double bound, double tolerance, Termination termination, Deadline deadline)
        where T : class
    {
        bool isOptimal = objective - bound <= tolerance * objective;
        bound = isOptimal ? objective : Math.Max(0, bound);
        string proof = bound == objective ? "It is proved best." : string.Create(CultureInfo.InvariantCulture, $"It is within {100 * (objective - bound) / objective:G3}% of the bound.");
        return new(bound == objective ? SolveStatus.Optimal : SolveStatus.Feasible, bound == objective ? Termination.Converged : termination, solution, $"{solution} {proof}", deadline.Elapsed)
        {
            Objective = objective,
            Bound = bound,
        };
    }

    /// <summary>The result for a problem in which water cannot reach everything, or null if it can.</summary>
    public static SolveResult<T>? IfUnreachable<T>(HardeningProblem problem, Deadline deadline)
        where T : class
    {
        string[] causes = problem.Unreachable();
        string more = causes.Length > CausesInMessage ? $" There are {causes.Length - CausesInMessage} more." : "";
        return causes.Length == 0 ? null
            : new(SolveStatus.Infeasible, Termination.Infeasible, null, $"No plan exists. {string.Join(' ', causes.Take(CausesInMessage))}{more}", deadline.Elapsed, causes);
    }
}
