using InfraSynth.Flow.Model;
using InfraSynth.Numerics;
using InfraSynth.Optimization;

namespace InfraSynth.Flow;

/// <summary>The result of one hour, and the solver's point behind its solution, which can start the next hour.</summary>
internal sealed record SolvedHour(SolveResult<FlowSolution> Result, NonlinearPoint? Point);

/// <summary>Solves one hour: runs the starts, checks what they find, keeps the cheapest, and explains a failure.</summary>
internal sealed class HourSolve(FlowProblem problem, SolveContext context)
{
    private const int DefaultStarts = 8, LargeSystemStarts = 2, LargeSystemNodes = 2000;
    private readonly FlowModel model = problem.Model;
    private readonly double[] demands = problem.Layout.DemandsAt(problem.Season, problem.Hour);

    public SolvedHour FromStarts()
    {
        if (SupplyShortage.Find(problem.Layout, demands) is [_, ..] shortages)
            return Infeasible(shortages, proved: true);

        int count = context.Options.Starts ?? (model.IsLinear ? 1 : problem.Layout.Nodes.Length > LargeSystemNodes ? LargeSystemStarts : DefaultStarts);
        var samples = new LatinHypercube(model.VariableCount, count - 1, new RandomStream(context.Options.Seed));
        var gate = new Lock();
        (Attempt Attempt, int Start)? best = null;
        (int done, bool cutShort) = (0, false);
        context.ForEach(count, start =>
        {
            if (context.Deadline.HasPassed)
            {
                cutShort = true;
                return;
            }

            Attempt attempt = Try(start == 0 ? model.NeutralStart() : model.StartAt(samples.Point(start - 1)));
            lock (gate)
            {
                if (attempt.Termination == Termination.TimeLimit)
                    cutShort = true;
                if (best is not { } held || (Rank(attempt), start).CompareTo((Rank(held.Attempt), held.Start)) < 0)
                    best = (attempt, start);
                context.Options.Progress?.Report(new ProgressReport("Solving the flow", (double)++done / count));
            }
        });

        if (best?.Attempt is { State: { } state } solved)
            return Solved(solved, state, cutShort ? Termination.TimeLimit : solved.Termination, cutShort ? "the starts that had time" : count == 1 ? "1 start" : $"{count} starts");
        return cutShort || best is null ? Unsolved(Termination.TimeLimit) : Explain(best.Value.Attempt);
    }

    /// <summary>Solves from another hour's optimum, or from the usual starts if that leads to none.</summary>
    public SolvedHour FromEarlier(NonlinearPoint point) =>
        Try(point) is { State: { } state, IsOptimum: true } attempt ? Solved(attempt, state, Termination.Converged, "the hour before") : FromStarts();

    private Attempt Try(NonlinearPoint start) => Attempt.From(start, model, model.VariableBounds, problem.Layout, demands, context);

    private SolvedHour Explain(Attempt failure)
    {
        Diagnosis? diagnosis = Diagnosis.Find(problem.Layout, demands, context);
        if (diagnosis is { Causes: [_, ..] causes })
            return Infeasible(causes, proved: model.IsLinear);
        if (diagnosis is not null && Try(new NonlinearPoint(diagnosis.Point.Variables[..model.VariableCount])) is { State: { } state } rescue)
            return Solved(rescue, state, rescue.Termination, "a start found by relaxing the demands");

        // The solver's word alone is no ground to call a problem infeasible.
        Termination termination = context.Deadline.HasPassed ? Termination.TimeLimit
            : failure.Termination == Termination.Infeasible ? Termination.NumericalFailure
            : failure.Termination;
        return Unsolved(termination, failure.BrokenLaw);
    }

    private SolvedHour Solved(Attempt attempt, FlowState state, Termination termination, string origin)
    {
        (SolveStatus status, string message) = (attempt.IsOptimum, model.IsLinear) switch
        {
            (true, true) => (SolveStatus.Optimal, "The flow is optimal."),
            (true, false) => (SolveStatus.LocallyOptimal, $"The flow is a local optimum, the best from {origin}."),
            _ => (SolveStatus.Feasible, "The flow obeys every law, but is not known to be an optimum."),
        };
        SolveResult<FlowSolution> result = new(status, termination, new FlowSolution(problem, problem.Layout, state), message, context.Deadline.Elapsed)
        {
            Objective = state.CostPerSecond,
            Bound = status == SolveStatus.Optimal ? state.CostPerSecond : null,
        };
        return new SolvedHour(result, attempt.Point);
    }

    private SolvedHour Infeasible(List<string> causes, bool proved)
    {
        const int shown = 6;
        string verdict = proved ? "is infeasible." : "appears infeasible: no start led to a solution, which is a local finding.";
        string more = causes.Count > shown ? $" And {causes.Count - shown} more." : "";
        string message = $"The flow in {problem.Season} at {problem.Hour:00}:00 {verdict} {string.Join(" ", causes.Take(shown))}{more}";
        return new SolvedHour(new(SolveStatus.Infeasible, Termination.Infeasible, null, message, context.Deadline.Elapsed, causes), null);
    }

    private SolvedHour Unsolved(Termination termination, string? brokenLaw = null)
    {
        string advice = termination == Termination.TimeLimit ? "within the time limit. Allow more time."
            : $"({(brokenLaw is null ? termination : $"the solver's point broke {brokenLaw}")}). Try more starts or another solver.";
        string message = $"No flow was found for {problem.Season} at {problem.Hour:00}:00 {advice}";
        return new SolvedHour(new(SolveStatus.NoSolution, termination, null, message, context.Deadline.Elapsed), null);
    }

    /// <summary>Lower is better. A point that is no optimum must be clearly cheaper to beat one that is.</summary>
    private static double Rank(Attempt attempt) =>
        attempt.State is not { CostPerSecond: var cost } ? double.PositiveInfinity : attempt.IsOptimum ? cost : cost * (1 + 1e-6) + double.Epsilon;
}
