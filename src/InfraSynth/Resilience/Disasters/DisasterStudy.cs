using InfraSynth.Resilience;

namespace InfraSynth.Coupled;

/// <summary>
/// A campaign on a coupled model: draw the damage, send the crews and simulate, again and again. Immutable and safe to share
/// between threads.
/// </summary>
public sealed class DisasterStudy
{
    private const int RunsPerThread = 16, SearchesPerThread = 2;

    private readonly SimulationPlan plan;
    private readonly RepairOrder order;
    private readonly Scheduler? scheduler;
    private readonly Lock frameLock = new();
    private StudyFrame? frame;

    /// <summary>Prepares a study.</summary>
    /// <param name="exposure">The model under its hazard.</param>
    /// <param name="duration">How long to simulate each event.</param>
    /// <param name="crews">Who repairs the damage, or null for the defaults.</param>
    /// <param name="options">The step and the law of water demand, or null for the defaults.</param>
    /// <param name="search">How far to search for each event's best order of repairs, or null to follow the crews' rule.</param>
    /// <exception cref="InvalidInputException">A setting is out of range.</exception>
    public DisasterStudy(Exposure exposure, TimeSpan duration, Crews? crews = null, SimulationOptions? options = null, ScheduleOptions? search = null)
        : this(exposure, duration, crews, options, search, CancellationToken.None)
    {
    }

    /// <summary>Prepares a study, and can be cancelled while it works out a large model's normal flows.</summary>
    /// <param name="exposure">The model under its hazard.</param>
    /// <param name="duration">How long to simulate each event.</param>
    /// <param name="crews">Who repairs the damage, or null for the defaults.</param>
    /// <param name="options">The step and the law of water demand, or null for the defaults.</param>
    /// <param name="search">How far to search for each event's best order of repairs, or null to follow the crews' rule.</param>
    /// <param name="cancellation">Ends the preparation with an <see cref="OperationCanceledException"/>. Later calls take their own.</param>
    /// <exception cref="InvalidInputException">A setting is out of range.</exception>
    public DisasterStudy(Exposure exposure, TimeSpan duration, Crews? crews, SimulationOptions? options, ScheduleOptions? search,
        CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(exposure);
        cancellation.ThrowIfCancellationRequested();
        Exposure = exposure;
        Crews = (crews ?? new Crews()).Validated();
        plan = new SimulationPlan(exposure.Model, duration, options ?? new SimulationOptions(), cancellation);
        order = new RepairOrder(exposure.Model);
        scheduler = search is null ? null : new Scheduler(plan, Crews, search);
    }

    /// <summary>The model under its hazard.</summary>
    public Exposure Exposure { get; }

    /// <summary>Who repairs the damage.</summary>
    public Crews Crews { get; }

    /// <summary>The whole history of one event, such as a run's, by its seed.</summary>
    /// <remarks>Progress goes to the study's <see cref="ScheduleOptions"/> if it has them, and otherwise to its <see cref="SimulationOptions"/>.</remarks>
    public History Simulate(long seed, CancellationToken cancellation = default)
    {
        Damage damage = Exposure.Strike(seed);
        if (scheduler is not null)
            return scheduler.Schedule(damage, [], cancellation).History;

        var work = new CrewPlan(damage, Crews, order);
        return plan.RunAlone(work.Events, cancellation).AfterHazard(work.Notes, damage.Draw);
    }

    /// <summary>Gives runs in order. They are made in parallel as they are asked for.</summary>
    /// <exception cref="InvalidInputException">The count is not from 1 to 100,000,000.</exception>
    public IEnumerable<DisasterRun> Runs(int count, CampaignOptions? options = null, CancellationToken cancellation = default)
    {
        Require.Between(count, 1, Campaign.MostRuns, "The number of runs");
        return Runs(count, place => place, options, cancellation);
    }

    /// <summary>Sums up many runs, in memory that does not grow with their number.</summary>
    /// <exception cref="InvalidInputException">The count is not from 1 to 100,000,000.</exception>
    public DisasterSummary MonteCarlo(int runs, CampaignOptions? options = null, CancellationToken cancellation = default)
    {
        IEnumerable<DisasterRun> results = Runs(runs, options, cancellation);
        return new DisasterSummary(Frame(cancellation), results) { Origin = (Exposure, options?.Seed ?? 0) };
    }

    /// <summary>What all the runs share. It takes a simulation of the undamaged model, so it is made once, when first needed.</summary>
    internal StudyFrame Frame(CancellationToken cancellation)
    {
        lock (frameLock)
            return frame ??= MakeFrame(cancellation);
    }

    /// <summary>Some of the runs, for a shard or a resumed run.</summary>
    internal IEnumerable<DisasterRun> Runs(int count, Func<int, int> indexAt, CampaignOptions? options, CancellationToken cancellation)
    {
        int perThread = scheduler is null ? RunsPerThread : SearchesPerThread;
        return SeededRuns.Of(count, indexAt, perThread, options, (index, seed) => Run(index, seed, cancellation), cancellation);
    }

    /// <summary>This study on another version of its model.</summary>
    internal DisasterStudy On(CoupledModel model, CancellationToken cancellation)
    {
        bool hasSameSectors = model.Sectors.SequenceEqual(Exposure.Model.Sectors);
        Require.That(hasSameSectors, $"The two models have different sectors, so their person-hours cannot be compared.");

        var exposure = new Exposure(model, Exposure.Field, Exposure.Settings, cancellation);
        var duration = TimeSpan.FromSeconds(plan.Seconds);
        return new DisasterStudy(exposure, duration, Crews, plan.Options, scheduler?.Options, cancellation);
    }

    /// <summary>Repairs some damage on one thread, and keeps only the totals. After a search it also gives each simple rule's person-hours.</summary>
    internal (History History, double[] ByRule) Follow(Damage damage, CancellationToken cancellation)
    {
        if (scheduler is null)
        {
            var work = new CrewPlan(damage, Crews, order);
            return (plan.Run(work.Events, keepsDetail: false, cancellation), []);
        }

        var search = new ScheduleSearch(scheduler, damage, [], new Workload(MaxThreads: 1, cancellation));
        return (search.Best.History, search.RulePersonHours);
    }

    private DisasterRun Run(int index, long seed, CancellationToken cancellation)
    {
        Damage damage = Exposure.Strike(seed);
        (History history, double[] byRule) = Follow(damage, cancellation);
        return DisasterRun.Of(index, seed, damage, history, byRule, Frame(cancellation));
    }

    private StudyFrame MakeFrame(CancellationToken cancellation)
    {
        string[] notes =
        [
            .. Exposure.Notes,
            .. Crews.NotesFor(Exposure.Model, isSearched: scheduler is not null),
            .. scheduler?.StudyNotes() ?? [],
            .. plan.Notes,
            .. plan.NotesOnUndamaged(cancellation),
        ];
        string[] rules = [.. scheduler?.Rules.Select(rule => rule.Name) ?? []];
        return StudyFrame.Of(Exposure, plan, notes) with { Rules = rules };
    }
}
