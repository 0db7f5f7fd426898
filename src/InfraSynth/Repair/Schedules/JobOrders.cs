using InfraSynth.Networks;

namespace InfraSynth.Coupled;

/// <summary>
/// Ways to reorder a list of jobs. A free crew takes the first job of its sector that can start, so only the order within a sector matters.
/// </summary>
internal static class JobOrders
{
    /// <summary>The number of orders that <see cref="All"/> gives.</summary>
    public static double Count(IEnumerable<CrewJob> jobs) =>
        jobs.CountBy(SectorOf).SelectMany(sector => Enumerable.Range(1, sector.Value)).Aggregate(1.0, (product, factor) => product * factor);

    /// <summary>Every order of the jobs within each sector.</summary>
    public static IEnumerable<CrewJob[]> All(CrewJob[] jobs)
    {
        if (jobs.Length == 0)
            return [[]];
        IEnumerable<CrewJob> firsts = jobs.Where(job => SectorOf(job) == SectorOf(jobs[0]));
        return firsts.SelectMany(first => All(Array.FindAll(jobs, job => job.Id != first.Id)).Select(rest => (CrewJob[])[first, .. rest]));
    }

    /// <summary>The order with one sector's jobs taken from another order.</summary>
    public static CrewJob[] WithSector(this CrewJob[] order, Sector sector, IEnumerable<CrewJob> other) =>
        [.. order.Where(job => SectorOf(job) != sector), .. other.Where(job => SectorOf(job) == sector)];

    /// <summary>The order by a score of each job's asset, the highest first. Ties keep their order.</summary>
    public static CrewJob[] ByAsset(this CrewJob[] order, Func<Asset, double> score) => [.. order.OrderByDescending(job => score(job.Item.Asset))];

    public static CrewJob[] IsolationsFirst(this CrewJob[] order) => [.. order.OrderByDescending(job => job.IsIsolation)];

    /// <summary>The order in which a pipe is shut only when its repair is next.</summary>
    public static CrewJob[] IsolationsLate(this CrewJob[] order)
    {
        Dictionary<Asset, int> firstRepair = [];
        foreach ((int place, CrewJob job) in order.Index().Where(entry => entry.Item is { IsIsolation: false, Item.Kind: EventKind.Break }))
            firstRepair.TryAdd(job.Item.Asset, place);
        double PlaceOf(int place, CrewJob job) => job.IsIsolation ? firstRepair.GetValueOrDefault(job.Item.Asset, place) - 0.5 : place;
        return [.. order.Index().OrderBy(entry => PlaceOf(entry.Index, entry.Item)).Select(entry => entry.Item)];
    }

    /// <summary>The order with some jobs of one sector moved together to a place among that sector's others, from 0 for first to 1 for last.</summary>
    public static CrewJob[] Moved(this CrewJob[] order, Predicate<CrewJob> moves, double place)
    {
        CrewJob[] moving = Array.FindAll(order, moves);
        Sector sector = SectorOf(moving[0]);
        CrewJob[] staying = Array.FindAll(order, job => SectorOf(job) == sector && !moves(job));
        int before = Math.Min(staying.Length, (int)(place * (staying.Length + 1)));
        return order.WithSector(sector, [.. staying[..before], .. moving, .. staying[before..]]);
    }

    public static Sector SectorOf(CrewJob job) => job.Item.Asset.Sector;
}
