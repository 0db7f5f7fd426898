using InfraSynth.Networks;
using InfraSynth.Repair;

namespace InfraSynth.Coupled;

/// <summary>What the searches for a schedule on one model share. Immutable and safe to share between threads.</summary>
internal sealed class Scheduler
{
    private const string DamageIsKnown = "The order of jobs is chosen with all the damage known from the start. Real crews find it bit by bit.";

    public Scheduler(SimulationPlan simulation, Crews crews, ScheduleOptions options)
    {
        CoupledModel model = simulation.Model;
        (Simulation, Crews, Options) = (simulation, crews.Validated(), options.Validated());
        Require.That(model.Sectors.Any(sector => crews.CountFor(model, sector) > 0),
            $"There are no crews for {string.Join(" or ", model.Sectors.Select(sector => sector.Name()))}, so there is no work to put in order. Give at least one.");
        Order = new RepairOrder(model);
        Network = RepairNetworks.Of(model);

        bool hasPositions = Enumerable.Range(0, model.Index.Count).All(asset => model.PositionOf(asset) is not null);
        IEnumerable<CrewRule> rules = Enum.GetValues<CrewRule>().Where(rule => rule != CrewRule.Nearest || hasPositions);
        Rules =
        [
            .. rules.Select(rule => (rule.ToString().ToLowerInvariant(), crews with { Rule = rule, Policy = null })),
            .. crews.Policy is null ? [] : ((string, Crews)[])[("policy", crews)],
        ];
    }

    public SimulationPlan Simulation { get; }

    public Crews Crews { get; }

    public ScheduleOptions Options { get; }

    public RepairOrder Order { get; }

    /// <summary>The model as flows of people served.</summary>
    public RepairNetwork Network { get; }

    /// <summary>The simple rules that the model allows, and the user's policy.</summary>
    public (string Name, Crews Crews)[] Rules { get; }

    /// <summary>Searches, and then simulates the best plan in full and bounds it.</summary>
    /// <param name="damage">The damage.</param>
    /// <param name="alsoHappens">Events that no crew deals with.</param>
    /// <param name="cancellation">Ends the work.</param>
    public CrewSchedule Schedule(Damage damage, IReadOnlyList<AssetEvent> alsoHappens, CancellationToken cancellation)
    {
        var search = new ScheduleSearch(this, damage, alsoHappens, Workload.Of(Options.MaxThreads, Options.Progress, cancellation));
        var plan = new CrewPlan(damage, Crews, Order, search.Best.Order);
        History history = Simulation.Run([.. alsoHappens, .. plan.Events], keepsDetail: true, cancellation);
        double inFlowModel = search.Flows.PersonHours(plan, history.Hours);
        return new CrewSchedule(plan, history.AfterHazard([.. plan.Notes, .. NotesOn(search)], damage.Draw))
        {
            Rules = [.. Rules.Select(rule => rule.Name).Zip(search.RulePersonHours)],
            Simulations = search.Simulations,
            TriedEveryOrder = search.TriedEveryOrder,
            FlowModelPersonHours = inFlowModel,
            FlowModelBound = search.Flows.Bound(plan, history.Hours),
        };
    }

    /// <summary>What holds for every search of a campaign.</summary>
    public IEnumerable<string> StudyNotes()
    {
        yield return DamageIsKnown;
        if (Options.TimeLimit is not null)
            yield return "Each search has a time limit, so another run of the campaign may give other figures.";
    }

    private static IEnumerable<string> NotesOn(ScheduleSearch search)
    {
        CrewPlan plan = search.Best.Plan;
        yield return DamageIsKnown;
        yield return "The bound belongs to the flow model, which has no pressures, leaks, storage or standby. It does not bound the simulated person-hours.";
        if (search.RanOutOfTime)
            yield return "The time limit ended the search, so another run may give another order.";
        int waiting = plan.Damage.Items.Count(item => item is { PartOf: null, StopsAnything: true, WorkHours: 0 });
        if (waiting > 0)
            yield return $"{Prose.Count(waiting, "damaged asset needs no crew and comes", "damaged assets need no crew and come")} back after a wait, which no order shortens. To queue facilities for crews, set CrewsRepairFacilities.";
    }
}
