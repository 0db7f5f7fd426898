using InfraSynth.Networks;
using InfraSynth.Spatial;

namespace InfraSynth.Coupled;

/// <summary>One sector's crews at work. Whichever is free first takes the best job that can start: the first of a given list, or else isolations before repairs.</summary>
internal sealed class CrewQueue(Damage damage, Sector sector, Crews crews, RepairOrder order, double firstHour, IReadOnlyList<CrewJob>? priorities)
{
    private const double Day = 24;

    private readonly CoupledModel model = damage.Model;
    private readonly bool choosesAfresh = priorities is null && (crews.Policy is not null || crews.Rule == CrewRule.Nearest);

    /// <summary>Does the work, and fills in the hours at which each row of the damage is isolated and repaired.</summary>
    public List<CrewJob> Run(double?[] isolated, double?[] repaired)
    {
        List<Job> waiting = priorities is null ? Jobs() : InOrderOf(priorities, Jobs());
        List<CrewJob> done = [];
        var free = new PriorityQueue<(int Crew, PlanePoint At), (double Hour, int Crew)>();
        PlanePoint depot = waiting.Count > 0 && NeedsPositions ? Depot() : default;
        for (int crew = 1; crew <= Math.Min(waiting.Count, crews.CountFor(model, sector)); crew++)
            free.Enqueue((crew, depot), (firstHour, crew));

        while (waiting.Count > 0 && free.TryDequeue(out (int Crew, PlanePoint At) team, out (double Hour, int) ready))
        {
            double hour = OnShift(ready.Hour);
            int chosen = Choose(waiting, hour, team.At);
            if (chosen < 0)
            {
                free.Enqueue(team, (waiting.Min(each => each.ReadyHour), team.Crew));
                continue;
            }

            Job job = waiting[chosen];
            waiting.RemoveAt(chosen);
            double travelHours = team.At.DistanceTo(job.At) / crews.TravelSpeedMS / 3600 ?? 0;
            double end = Finish(hour, travelHours + (job.Isolates is null ? job.Item.WorkHours : crews.IsolationHours));
            done.Add(new CrewJob(job.Item, job.Isolates is not null, team.Crew, hour, end) { Id = job.Id });
            free.Enqueue((team.Crew, job.At), (end, team.Crew));
            if (job.Isolates is null)
                repaired[job.Row] = end;
            foreach (Job repair in job.Isolates ?? [])
            {
                // A break that needs no crew may be over before it is isolated.
                isolated[repair.Row] = repaired[repair.Row] < end ? null : end;
                repair.ReadyHour = Math.Max(end, repair.Item.StartHour + repair.Item.WaitHours);
            }
        }

        return done;
    }

    private bool NeedsPositions => crews.TravelSpeedMS is not null || (choosesAfresh && crews.Policy is null);

    private static List<Job> InOrderOf(IReadOnlyList<CrewJob> priorities, List<Job> jobs)
    {
        var places = priorities.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        return [.. jobs.OrderBy(job => places.GetValueOrDefault(job.Id))];
    }

    /// <summary>The isolations and then the repairs, each in the order of the rule.</summary>
    private List<Job> Jobs()
    {
        Job[] repairs = [.. damage.Items.Index()
            .Where(row => row.Item.Asset.Sector == sector && row.Item is { PartOf: null, StopsAnything: true })
            .OrderByDescending(row => order.Score(crews.Rule, row.Item))
            .Select(row => new Job(row.Index, row.Item, PositionOf(row.Item.Asset)) { ReadyHour = row.Item.StartHour + row.Item.WaitHours })];

        // A pipe's breaks are shut off together, and none is mended before that.
        List<Job> jobs = [];
        IEnumerable<Job> breaks = repairs.Where(job => job.Item is { Kind: EventKind.Break, Asset.Kind: not AssetKind.Tank });
        foreach (IGrouping<(Asset, double), Job> pipe in breaks.OrderByDescending(job => job.Item.AreaM2).GroupBy(job => (job.Item.Asset, job.Item.StartHour)))
        {
            Job first = pipe.MinBy(job => job.Row)!;
            jobs.Add(new Job(first.Row, first.Item, first.At) { Isolates = [.. pipe], ReadyHour = first.Item.StartHour });
            foreach (Job repair in pipe)
                repair.ReadyHour = double.PositiveInfinity;
        }

        jobs.AddRange(repairs.Where(job => job.Item.WorkHours > 0));
        return jobs;
    }

    private PlanePoint PositionOf(Asset asset) => model.PositionOf(asset)
        ?? (NeedsPositions ? throw Require.Bad($"{asset} has no position, so crews cannot travel to it. Give positions, or use no travel and another rule.") : default(PlanePoint));

    private PlanePoint Depot()
    {
        PlanePoint[] sites = [.. model.Sites.Where(site => site.Asset.Sector == sector).Select(site => site.Position).OfType<PlanePoint>()];
        return new PlanePoint(sites.Average(at => at.X), sites.Average(at => at.Y));
    }

    /// <summary>The place in the list of the job that a crew takes, or -1 if none can start yet.</summary>
    private int Choose(List<Job> waiting, double hour, PlanePoint from)
    {
        (int best, double bestScore) = (-1, double.NegativeInfinity);
        for (int place = 0; place < waiting.Count; place++)
        {
            Job job = waiting[place];
            if (job.ReadyHour > hour)
                continue;
            if (job.Isolates is not null || !choosesAfresh)
                return place;
            double distanceM = from.DistanceTo(job.At);
            double score = crews.Policy?.Invoke(new WaitingRepair(job.Item, hour, distanceM)) ?? -distanceM;
            Require.That(!double.IsNaN(score), $"The crews' policy gave no number for {job.Item.Asset}. Give every repair a score.");
            if (best < 0 || score > bestScore)
                (best, bestScore) = (place, score);
        }

        return best;
    }

    /// <summary>An hour, or the start of the next shift if it falls between two.</summary>
    private double OnShift(double hour)
    {
        double day = Math.Floor((hour - firstHour) / Day);
        return hour - firstHour - day * Day < crews.ShiftHours - 1e-9 ? hour : firstHour + (day + 1) * Day;
    }

    /// <summary>When some hours of work end, if they start at an hour within a shift.</summary>
    private double Finish(double start, double workHours)
    {
        double day = Math.Floor((start - firstHour) / Day);
        double worked = start - firstHour - day * Day + workHours;
        double nights = Math.Max(0, Math.Ceiling(worked / crews.ShiftHours - 1e-9) - 1);
        return start + workHours + nights * (Day - crews.ShiftHours);
    }

    private sealed record Job(int Row, DamageItem Item, PlanePoint At)
    {
        /// <summary>For an isolation, the repairs of the breaks that it shuts off.</summary>
        public Job[]? Isolates { get; init; }

        public double ReadyHour { get; set; }

        public int Id => 2 * Row + (Isolates is null ? 1 : 0);
    }
}
