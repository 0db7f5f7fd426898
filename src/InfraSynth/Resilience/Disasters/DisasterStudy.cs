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
    private readonly Lazy<StudyFrame> frame;

    /// <summary>Prepares a study.</summary>
    /// <param name="exposure">The model under its hazard.</param>
    /// <param name="duration">How long to simulate each event.</param>
    /// <param name="crews">Who repairs the damage, or null for the defaults.</param>
    /// <param name="options">The step and the law of water demand, or null for the defaults.</param>
    /// <param name="search">How far to search for each event's best order of repairs, or null to follow the crews' rule.</param>
    /// <exception cref="InvalidInputException">A setting is out of range.</exception>
    public DisasterStudy(Exposure exposure, TimeSpan duration, Crews? crews = null, SimulationOptions? options = null, ScheduleOptions? search = null)
    {
        Exposure = exposure ?? throw new ArgumentNullException(nameof(exposure));
        Crews = (crews ?? new Crews()).Validated();
        plan = new SimulationPlan(exposure.Model, duration, (options ?? new SimulationOptions()) with { Progress = null }, CancellationToken.None);
        order = new RepairOrder(exposure.Model);
        scheduler = search is null ? null : new Scheduler(plan, Crews, search with { Progress = null });
        frame = new(() => StudyFrame.Of(exposure, plan, [.. Notes()]) with { Rules = [.. scheduler?.Rules.Select(rule => rule.Name) ?? []] });
    }

    /// <summary>The model under its hazard.</summary>
    public Exposure Exposure { get; }

    /// <summary>Who repairs the damage.</summary>
    public Crews Crews { get; }

    internal StudyFrame Frame => frame.Value;

    /// <summary>The whole history of one event, such as a run's, by its seed.</summary>
    public History Simulate(long seed, CancellationToken cancellation = default)
    {
        Damage damage = Exposure.Strike(seed);
        if (scheduler is not null)
            return scheduler.Schedule(damage, [], cancellation).History;
        var work = new CrewPlan(damage, Crews, order);
        return plan.Run(work.Events, keepsDetail: true, cancellation).AfterHazard(work.Notes, damage.Draw);
    }

    /// <summary>Gives runs in order. They are made in parallel as they are asked for.</summary>
    /// <exception cref="InvalidInputException">The count is not from 1 to 100,000,000.</exception>
    public IEnumerable<DisasterRun> Runs(int count, CampaignOptions? options = null, CancellationToken cancellation = default) =>
        Runs(Require.Between(count, 1, Campaign.MostRuns, "The number of runs"), place => place, options, cancellation);

    /// <summary>Sums up many runs, in memory that does not grow with their number.</summary>
    /// <exception cref="InvalidInputException">The count is not from 1 to 100,000,000.</exception>
    public DisasterSummary MonteCarlo(int runs, CampaignOptions? options = null, CancellationToken cancellation = default) =>
        new(Frame, Runs(runs, options, cancellation)) { Origin = (Exposure, options?.Seed ?? 0) };

    /// <summary>Some of the runs, for a shard or a resumed run.</summary>
    internal IEnumerable<DisasterRun> Runs(int count, Func<int, int> indexAt, CampaignOptions? options, CancellationToken cancellation) =>
        SeededRuns.Of(count, indexAt, scheduler is null ? RunsPerThread : SearchesPerThread, options, (index, seed) => Run(index, seed, cancellation), cancellation);

    /// <summary>This study on another version of its model.</summary>
    internal DisasterStudy On(CoupledModel model, CancellationToken cancellation)
    {
        Require.That(model.Sectors.SequenceEqual(Exposure.Model.Sectors), $"The two models have different sectors, so their person-hours cannot be compared.");
        return new(new Exposure(model, Exposure.Field, Exposure.Settings, cancellation), TimeSpan.FromSeconds(plan.Seconds), Crews, plan.Options, scheduler?.Options);
    }

    /// <summary>Repairs some damage on one thread, and keeps only the totals. After a search it also gives each simple rule's person-hours.</summary>
    internal (History History, double[] ByRule) Follow(Damage damage, CancellationToken cancellation)
    {
        if (scheduler is null)
            return (plan.Run(new CrewPlan(damage, Crews, order).Events, keepsDetail: false, cancellation), []);
        var search = new ScheduleSearch(scheduler, damage, [], new Workload(MaxThreads: 1, cancellation));
        return (search.Best.History, search.RulePersonHours);
    }

    private DisasterRun Run(int index, long seed, CancellationToken cancellation)
    {
        Damage damage = Exposure.Strike(seed);
        (History history, double[] byRule) = Follow(damage, cancellation);
        return DisasterRun.Of(index, seed, damage, history, byRule, Frame);
    }

    private IEnumerable<string> Notes() =>
        [.. Exposure.Notes, .. Crews.NotesFor(Exposure.Model, isSearched: scheduler is not null), .. scheduler?.StudyNotes() ?? [], .. plan.Notes, .. Undamaged()];

    /// <summary>What the model fails to serve by itself, which every run counts too.</summary>
    private IEnumerable<string> Undamaged()
    {
        History calm = plan.Run([], keepsDetail: false, CancellationToken.None);
        return Exposure.Model.Sectors.Where(sector => calm.ServedFraction(sector) < 0.9999).Select(sector => FormattableString.Invariant(
            $"With no damage at all, the model has {calm.PersonHoursWithout(sector):N0} person-hours without {sector.ToString().ToLowerInvariant()}. Every run includes those."));
    }
}
