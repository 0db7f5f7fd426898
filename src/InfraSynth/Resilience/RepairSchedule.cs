using InfraSynth.Networks;

namespace InfraSynth.Resilience;

/// <summary>Puts the damaged elements in order, and gives each to the first free crew of its sector.</summary>
internal sealed class RepairSchedule
{
    private const int MostServiceJobs = 1000;
    private readonly Campaign campaign;
    private readonly DamagedSystem damage;
    private readonly RepairCrews crews;
    private readonly Workload work;
    private readonly Job[] jobs;

    public RepairSchedule(Campaign campaign, DamagedSystem damage, RepairCrews crews, Workload work)
    {
        (this.campaign, this.damage, this.crews, this.work) = (campaign, damage, crews, work);
        jobs = [.. damage.Failed.Index().Where(element => element.Item).Select(element => (element.Index, Element: Element.Of(damage.Graph, element.Index)))
            .Select(job => new Job(job.Index, job.Element, Require.Positive(crews.Hours(job.Element), $"The repair time of {job.Element}")))];
    }

    public Recovery Run()
    {
        double[][] freeAt = [.. Enum.GetValues<Sector>().Select(sector => new double[crews.Of(sector)])];
        List<(int Index, RepairJob Job)> done = [];
        foreach ((int index, Element element, double hours) in InOrder())
        {
            double[] free = freeAt[(int)element.Sector];
            int crew = Array.IndexOf(free, free.Min());
            done.Add((index, new RepairJob(element, crew, free[crew], free[crew] += hours)));
        }

        double[] times = [0, .. done.Select(repair => repair.Job.EndHour).Distinct().Order()];
        ServiceLevel[] levels = campaign.JudgeEach(times.Length,
            step => damage.Setting(done.Where(repair => repair.Job.EndHour <= times[step]).Select(repair => repair.Index), failed: false), work.Part(0.8, 1), "Following the recovery");
        var jobs = done.Select(repair => repair.Job).OrderBy(job => job.StartHour);
        return new Recovery(damage, [.. jobs], [.. times.Zip(levels)]) { IsTopological = campaign.IsTopological };
    }

    private IEnumerable<Job> InOrder() => crews switch
    {
        { Priority: { } priority } => jobs.OrderByDescending(job => Require.Finite(priority(job.Element), $"The priority of {job.Element}")),
        { Rule: RepairRule.Quickest } => jobs.OrderBy(job => job.Hours),
        { Rule: RepairRule.Upstream } => jobs.OrderBy(job => job.Element.Node?.Role switch { NodeRole.Supply => 0, NodeRole.Transmission => 1, null => 2, _ => 3 })
            .ThenByDescending(job => job.Element.Node?.Capacity ?? job.Element.Node?.Population ?? job.Element.Link?.Capacity),
        _ => ByService(),
    };

    /// <summary>With the jobs already placed last still undone, the next to go last is the one whose absence costs least per hour.</summary>
    private Stack<Job> ByService()
    {
        Require.That(jobs.Length <= MostServiceJobs, $"There are {jobs.Length:N0} repairs, and the rule MostService orders at most {MostServiceJobs:N0}. Use another rule.");
        (List<Job> open, Stack<Job> order) = ([.. jobs], new());
        DamagedSystem state = damage.Setting(jobs.Select(job => job.Index), failed: false);
        while (open.Count > 0)
        {
            ServiceLevel[] levels = campaign.JudgeEach(open.Count + 1, place => place < open.Count ? state.Setting([open[place].Index], failed: true) : state,
                work.Part(Done(open.Count), Done(open.Count - 1)), "Ordering the repairs");
            Job last = open.Zip(levels).MinBy(option => (Math.Round(levels[^1].Overall - option.Second.Overall, 7) / option.First.Hours, -option.First.Hours)).First;
            open.Remove(last);
            order.Push(last);
            state = state.Setting([last.Index], failed: true);
        }

        return order;

        double Done(int left) => 0.8 * (1 - Math.Pow((double)left / jobs.Length, 2));
    }

    private sealed record Job(int Index, Element Element, double Hours);
}
