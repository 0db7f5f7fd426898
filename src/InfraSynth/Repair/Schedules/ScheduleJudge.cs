using InfraSynth.Optimization;

namespace InfraSynth.Coupled;

/// <summary>A plan and its simulation.</summary>
internal sealed record Judged(CrewPlan Plan, History History)
{
    public double PersonHours { get; } = History.TotalPersonHours;

    /// <summary>The jobs in the order that gives this plan again.</summary>
    public CrewJob[] Order => [.. Plan.Jobs];
}

/// <summary>Simulates plans within the limits of a search, each only once, and keeps the best.</summary>
internal sealed class ScheduleJudge(SimulationPlan simulation, IReadOnlyList<AssetEvent> alsoHappens, TimeSpan? timeLimit, Workload work)
{
    private readonly Deadline deadline = new(timeLimit);
    private readonly HashSet<string> seen = [];

    // For each asset, over all the simulations: the person-hours that trace back to it, and the hours for which it was damaged.
    private readonly Dictionary<Asset, (double PersonHours, double Hours)> blame = [];
    private Judged? best;

    public Judged Best => best ?? throw new InvalidOperationException("No plan has been judged.");

    public int Simulations => seen.Count;

    public bool IsOutOfTime => deadline.HasPassed;

    /// <summary>Tells plans apart by when each piece of damage is isolated and repaired.</summary>
    public static string KeyOf(CrewPlan plan) => string.Join(' ', plan.Events.Select(happening => FormattableString.Invariant($"{happening.IsolateHour:F6}/{happening.RepairHour:F6}")));

    /// <summary>The people who go without a service, on average, because an asset is still damaged.</summary>
    public double PeopleWaitingFor(Asset asset) => blame.GetValueOrDefault(asset) is { Hours: > 0 } sums ? sums.PersonHours / sums.Hours : 0;

    public bool IsNew(CrewPlan plan) => !seen.Contains(KeyOf(plan));

    /// <summary>Simulates some plans side by side. One that has been judged before gives null.</summary>
    public Judged?[] Judge(IReadOnlyList<CrewPlan> plans)
    {
        bool[] isNew = [.. plans.Select(plan => seen.Add(KeyOf(plan)))];
        var results = new Judged?[plans.Count];
        work.For(plans.Count, place =>
        {
            if (isNew[place])
                results[place] = new Judged(plans[place], simulation.Run([.. alsoHappens, .. plans[place].Events], keepsDetail: false, work.Cancellation));
        });
        foreach (Judged result in results.OfType<Judged>())
            Keep(result);
        return results;
    }

    /// <summary>Takes a plan as the best if it is. A plan of the search must also have converged as well as the one that it replaces.</summary>
    private void Keep(Judged result)
    {
        bool isRule = !result.Plan.IsSearched;
        bool isTrusted = isRule || result.History.UnconvergedHours.Count <= Best.History.UnconvergedHours.Count;
        if (best is null || (isTrusted && result.PersonHours < best.PersonHours))
            best = result;

        Dictionary<Asset, double> lost = result.History.PersonHoursByRoot.ToDictionary();
        foreach (IGrouping<Asset, AssetEvent> events in result.Plan.Events.GroupBy(happening => happening.Asset))
        {
            double end = result.History.Hours;
            double hours = events.Max(happening => Math.Min(end, happening.RepairHour ?? end)) - events.Min(happening => happening.StartHour);
            (double PersonHours, double Hours) sums = blame.GetValueOrDefault(events.Key);
            blame[events.Key] = (sums.PersonHours + lost.GetValueOrDefault(events.Key), sums.Hours + Math.Max(0, hours));
        }
    }
}
