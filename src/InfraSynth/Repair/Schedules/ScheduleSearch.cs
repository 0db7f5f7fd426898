using InfraSynth.Networks;
using InfraSynth.Numerics;

namespace InfraSynth.Coupled;

/// <summary>
/// Seeks the order of jobs with the fewest person-hours: the simple rules, then every order if there are few, and otherwise the
/// flow model's orders and a local search. The simulation judges each one.
/// </summary>
internal sealed class ScheduleSearch
{
    /// <summary>The orders of six jobs.</summary>
    private const int FewOrders = 720;

    /// <summary>The work of a search by default, in steps of the clock times assets and events. It is about 6 s of one core.</summary>
    private const double UsualWork = 4e7;

    private const int FewestUsualSimulations = 20, MostUsualSimulations = 60;

    /// <summary>How many changes are judged side by side. It is fixed, so that the result does not depend on the threads.</summary>
    private const int Batch = 4;

    private readonly Scheduler scheduler;
    private readonly Damage damage;
    private readonly Workload work;
    private readonly ScheduleJudge judge;
    private readonly RandomStream random;
    private int mostSimulations;

    public ScheduleSearch(Scheduler scheduler, Damage damage, IReadOnlyList<AssetEvent> alsoHappens, Workload work)
    {
        (this.scheduler, this.damage, this.work) = (scheduler, damage, work);
        random = new RandomStream(scheduler.Options.Seed);
        judge = new ScheduleJudge(scheduler.Simulation, alsoHappens, scheduler.Options.TimeLimit, work);
        Flows = new FlowModel(scheduler.Network, damage, scheduler.Crews, work.Cancellation);

        Judged[] byRule = JudgeRules();
        RulePersonHours = Array.ConvertAll(byRule, rule => rule.PersonHours);
        TriedEveryOrder = TryEveryOrder(byRule[0].Order);
        if (!TriedEveryOrder)
        {
            mostSimulations = scheduler.Options.MostSimulations ?? judge.Simulations + UsualSimulations(judge.Best.History);
            Improve(FirstChanges(byRule).Concat(LocalChanges()));
        }

        work.Report("Searching for the best order", 1);
    }

    private delegate CrewJob[] Change(CrewJob[] order);

    public FlowModel Flows { get; }

    public Judged Best => judge.Best;

    /// <summary>The person-hours of each of the scheduler's rules.</summary>
    public double[] RulePersonHours { get; }

    public bool TriedEveryOrder { get; }

    public bool RanOutOfTime { get; private set; }

    public int Simulations => judge.Simulations;

    private static int UsualSimulations(History sample)
    {
        double workOfOne = (double)sample.Steps(sample.Model.Sectors[0]).Count * (sample.Model.Index.Count + sample.Events.Count);
        return (int)Math.Clamp(UsualWork / workOfOne, FewestUsualSimulations, MostUsualSimulations);
    }

    /// <summary>How many more plans may be simulated side by side.</summary>
    private int Room()
    {
        work.Report("Searching for the best order", Math.Min(1, (double)judge.Simulations / mostSimulations));
        RanOutOfTime |= judge.Simulations < mostSimulations && judge.IsOutOfTime;
        return RanOutOfTime ? 0 : Math.Min(Batch, mostSimulations - judge.Simulations);
    }

    private CrewPlan PlanOf(CrewJob[] order) => new(damage, scheduler.Crews, scheduler.Order, order);

    /// <summary>The rules are judged whatever the limits, so that the result is never worse than one of them.</summary>
    private Judged[] JudgeRules()
    {
        CrewPlan[] plans = [.. scheduler.Rules.Select(rule => new CrewPlan(damage, rule.Crews, scheduler.Order))];
        var results = judge.Judge(plans).OfType<Judged>().ToDictionary(result => ScheduleJudge.KeyOf(result.Plan));
        return Array.ConvertAll(plans, plan => results[ScheduleJudge.KeyOf(plan)]);
    }

    /// <summary>Tries every order of few jobs. If only the repairs are few, it tries their orders after the isolations, and returns false.</summary>
    private bool TryEveryOrder(CrewJob[] jobs)
    {
        CrewJob[] first = JobOrders.Count(jobs) <= FewOrders ? [] : Array.FindAll(jobs, job => job.IsIsolation);
        CrewJob[] rest = [.. jobs.Except(first)];
        if (JobOrders.Count(rest) > FewOrders)
            return false;

        Queue<CrewPlan> plans = new(JobOrders.All(rest).Select(order => PlanOf([.. first, .. order])).Where(judge.IsNew).DistinctBy(ScheduleJudge.KeyOf));
        mostSimulations = scheduler.Options.MostSimulations ?? judge.Simulations + plans.Count;
        if (judge.Simulations + plans.Count > mostSimulations)
            return false;
        while (plans.Count > 0 && Room() > 0)
            judge.Judge([.. Enumerable.Range(0, Math.Min(Batch, plans.Count)).Select(_ => plans.Dequeue())]);
        return plans.Count == 0 && first.Length == 0;
    }

    /// <summary>Applies changes to the best order, a batch at a time. Where several help, the others are tried again on top of the best one.</summary>
    private void Improve(IEnumerable<Change> changes)
    {
        using IEnumerator<Change> untried = changes.GetEnumerator();
        Queue<Change> helpful = [];
        for (int room = Room(); room > 0; room = Room())
        {
            Judged before = judge.Best;
            List<(Change Change, CrewPlan Plan)> batch = [];
            while (batch.Count < room && (helpful.Count > 0 || untried.MoveNext()))
            {
                work.Cancellation.ThrowIfCancellationRequested();
                Change change = helpful.Count > 0 ? helpful.Dequeue() : untried.Current;
                CrewPlan plan = PlanOf(change(before.Order));
                if (judge.IsNew(plan))
                    batch.Add((change, plan));
            }

            if (batch.Count == 0)
                return;
            foreach ((int place, Judged? result) in judge.Judge(batch.ConvertAll(entry => entry.Plan)).Index())
            {
                if (result?.PersonHours < before.PersonHours && !ReferenceEquals(result, judge.Best))
                    helpful.Enqueue(batch[place].Change);
            }
        }
    }

    /// <summary>New orders for a whole sector at once.</summary>
    private IEnumerable<Change> FirstChanges(Judged[] byRule)
    {
        CrewPlan start = judge.Best.Plan;
        Sector[] sectors = [.. start.Jobs.Select(JobOrders.SectorOf).Distinct().Order()];
        yield return order => sectors.Aggregate(order, (mixed, sector) => mixed.WithSector(sector, byRule.MinBy(rule => rule.History.PersonHoursWithout(sector))!.Order));

        List<Asset> urgentFirst = Flows.Order(start, start.Jobs.Max(job => job.EndHour) / 2);
        var urgency = urgentFirst.Index().ToDictionary(entry => entry.Item, entry => (double)urgentFirst.Count - entry.Index);
        Change byFlows = order => order.ByAsset(asset => urgency.GetValueOrDefault(asset));
        Change[] whole = [order => byFlows(order).IsolationsFirst(), order => ByBlame(order).IsolationsFirst(), JobOrders.IsolationsLate, byFlows, ByBlame];
        foreach (Change change in whole)
        {
            foreach (Sector sector in sectors)
                yield return order => order.WithSector(sector, change(order));
        }
    }

    /// <summary>Moves of one job or of one asset's jobs. Most take forward an asset for which many people wait.</summary>
    private IEnumerable<Change> LocalChanges()
    {
        // Many moves change nothing, as when all their jobs start at once, and those cost no simulation.
        const int TriesPerSimulation = 20;
        for (long tries = 0; tries < (long)TriesPerSimulation * mostSimulations; tries++)
        {
            CrewJob[] jobs = judge.Best.Order;
            double kind = random.NextDouble(), place = random.NextDouble();
            CrewJob any = jobs[random.Next(jobs.Length)];
            if (kind < 0.5)
            {
                (Asset costly, double now) = DrawCostly(jobs);
                yield return order => order.Moved(job => job.Item.Asset == costly, now * place * place);
            }
            else if (kind < 0.6)
            {
                yield return order => order.WithSector(JobOrders.SectorOf(any), ByBlame(order));
            }
            else
            {
                yield return order => order.Moved(job => kind < 0.85 ? job.Item.Asset == any.Item.Asset : job.Id == any.Id, place);
            }
        }
    }

    /// <summary>Smith's rule: the most people waiting for each hour of work goes first.</summary>
    private CrewJob[] ByBlame(CrewJob[] order)
    {
        ILookup<Asset, double> hours = order.ToLookup(job => job.Item.Asset, job => job.IsIsolation ? scheduler.Crews.IsolationHours : job.Item.WorkHours);
        return order.ByAsset(asset => judge.PeopleWaitingFor(asset) / Math.Max(1e-9, hours[asset].Sum()));
    }

    /// <summary>Draws an asset in proportion to the person-hours that it waits for a crew, and gives its job's place in its sector, from 0 to 1.</summary>
    private (Asset Asset, double Place) DrawCostly(CrewJob[] jobs)
    {
        double[] weights = Array.ConvertAll(jobs, job => 1e-9 + judge.PeopleWaitingFor(job.Item.Asset) * (job.StartHour - jobs[0].StartHour));
        double left = random.NextDouble() * weights.Sum();
        int drawn = 0;
        for (; drawn < jobs.Length - 1 && left >= weights[drawn]; drawn++)
            left -= weights[drawn];
        bool IsAlike(CrewJob job) => JobOrders.SectorOf(job) == JobOrders.SectorOf(jobs[drawn]);
        return (jobs[drawn].Item.Asset, (double)jobs.Take(drawn).Count(IsAlike) / jobs.Count(IsAlike));
    }
}
