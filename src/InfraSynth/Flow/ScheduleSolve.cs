using InfraSynth.Networks;
using InfraSynth.Optimization;

namespace InfraSynth.Flow;

/// <summary>Solves the four seasons side by side, and each one's hours in order.</summary>
internal static class ScheduleSolve
{
    private const int Hours = LoadShape.HoursPerDay;

    public static SolveResult<FlowSchedule> Run(FlowProblem problem, SolveContext context)
    {
        Season[] seasons = Enum.GetValues<Season>();
        var days = new List<SolveResult<FlowSolution>>[seasons.Length];
        var gate = new Lock();
        int done = 0;
        context.ForEach(seasons.Length, season => days[season] = SolveDay(problem, seasons[season], context.Nested(), () =>
        {
            lock (gate)
                context.Options.Progress?.Report(new ProgressReport("Solving the hours", (double)++done / (seasons.Length * Hours)));
        }));

        SolveResult<FlowSolution>[] hours = [.. days.SelectMany(day => day)];
        TimeSpan elapsed = context.Deadline.Elapsed;
        if (hours.Where(hour => !hour.HasSolution).MinBy(hour => hour.Status) is { } failed)
            return new(failed.Status, failed.Termination, null, failed.Message, elapsed, failed.Causes);

        SolveStatus weakest = hours.Max(hour => hour.Status);
        string message = weakest switch
        {
            SolveStatus.Optimal => "Every hour is optimal.",
            SolveStatus.LocallyOptimal => "Every hour is a local optimum.",
            _ => "Every hour obeys every law, but not all are known to be optima.",
        };
        return new(weakest, hours.Max(hour => hour.Termination), new FlowSchedule([.. hours.Select(hour => hour.Solution)]), message, elapsed)
        {
            Objective = hours.Average(hour => hour.Objective),
            Bound = hours.All(hour => hour.Bound is not null) ? hours.Average(hour => hour.Bound) : null,
        };
    }

    /// <summary>A season's hours, up to the first that has no solution.</summary>
    private static List<SolveResult<FlowSolution>> SolveDay(FlowProblem problem, Season season, SolveContext context, Action hourDone)
    {
        List<SolveResult<FlowSolution>> results = [];
        NonlinearPoint? earlier = null;
        for (int hour = 0; hour < Hours && (hour == 0 || results[^1].HasSolution); hour++)
        {
            (SolveResult<FlowSolution> result, earlier) = problem.At(season, hour).SolveHour(context, earlier);
            results.Add(result);
            hourDone();
        }

        return results;
    }
}
