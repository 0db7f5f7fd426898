namespace InfraSynth.Coupled;

/// <summary>One job of one crew.</summary>
/// <param name="Item">The damage. For an isolation it is the first break of the pipe.</param>
/// <param name="IsIsolation">Whether the crew shuts a pipe off, and does not repair it.</param>
/// <param name="Crew">The crew's number within its sector, from 1.</param>
/// <param name="StartHour">When it sets out.</param>
/// <param name="EndHour">When it has finished, after any nights between.</param>
public sealed record CrewJob(DamageItem Item, bool IsIsolation, int Crew, double StartHour, double EndHour)
{
    /// <summary>A number that is the job's own in every plan for the same damage.</summary>
    internal int Id { get; init; }
}

/// <summary>What crews do about some damage, and the events that follow. Immutable.</summary>
public sealed class CrewPlan
{
    /// <param name="damage">The damage.</param>
    /// <param name="crews">The crews.</param>
    /// <param name="order">The scores of the rules.</param>
    /// <param name="priorities">The jobs of another plan in the order in which to take them, or null to follow the crews' rule.</param>
    internal CrewPlan(Damage damage, Crews crews, RepairOrder order, IReadOnlyList<CrewJob>? priorities = null)
    {
        Damage = damage;
        Crews = crews;
        IsSearched = priorities is not null;
        DamageItem[] items = [.. damage.Items];
        FirstHour = items.Select(item => item.StartHour).DefaultIfEmpty().Min() + crews.DelayHours;
        var isolated = new double?[items.Length];
        double?[] repaired = Array.ConvertAll(items, item => item.WorkHours == 0 ? item.StartHour + item.WaitHours : (double?)null);
        IEnumerable<CrewQueue> queues = damage.Model.Sectors.Select(sector => new CrewQueue(damage, sector, crews, order, FirstHour, priorities));
        Jobs = [.. queues.SelectMany(queue => queue.Run(isolated, repaired)).OrderBy(job => job.StartHour)];

        // The parts of a facility come back when all that stops the facility itself is mended.
        ILookup<Asset, double?> ends = items.Index().Where(row => row.Item.HoldsItsParts).ToLookup(row => row.Item.Asset, row => repaired[row.Index]);
        Events = [.. items.Index().Where(row => row.Item.StopsAnything).Select(row => row.Item.ToEvent(isolated[row.Index], RepairHour(row.Index)))];

        double? RepairHour(int row) => items[row].PartOf is { } whole ? Latest(ends[whole], items[row].StartHour) : repaired[row];

        static double? Latest(IEnumerable<double?> hours, double start) => hours.Contains(null) ? null : hours.Append(start).Max();
    }

    /// <summary>The damage.</summary>
    public Damage Damage { get; }

    /// <summary>The crews.</summary>
    public Crews Crews { get; }

    /// <summary>Their jobs, in order of their start.</summary>
    public IReadOnlyList<CrewJob> Jobs { get; }

    /// <summary>The events to simulate.</summary>
    public IReadOnlyList<AssetEvent> Events { get; }

    /// <summary>What was assumed about the damage and the crews, in sentences.</summary>
    public IReadOnlyList<string> Notes => [.. Damage.Notes, .. Crews.NotesFor(Damage.Model, IsSearched)];

    /// <summary>When the first shift starts.</summary>
    internal double FirstHour { get; }

    internal bool IsSearched { get; }
}

/// <summary>Sends crews to damage, and follows the service while they work.</summary>
public static class CrewWork
{
    /// <summary>Plans the crews' work on some damage. Nothing in it is random.</summary>
    /// <exception cref="InvalidInputException">A setting of the crews is out of range, or they need positions that the model lacks.</exception>
    public static CrewPlan Repair(this Damage damage, Crews? crews = null)
    {
        ArgumentNullException.ThrowIfNull(damage);
        return new CrewPlan(damage, (crews ?? new Crews()).Validated(), new RepairOrder(damage.Model));
    }

    /// <summary>Follows a model through some damage and its repair.</summary>
    /// <param name="model">The model. The damage may have been drawn on another that has the same assets.</param>
    /// <param name="damage">The damage.</param>
    /// <param name="crews">Who repairs it, or null for the defaults.</param>
    /// <param name="duration">How long to simulate.</param>
    /// <param name="options">The step and the law of water demand, or null for the defaults.</param>
    /// <param name="cancellation">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidInputException">The damage does not fit the model, or a setting is out of range.</exception>
    public static History Simulate(this CoupledModel model, Damage damage, Crews? crews, TimeSpan duration, SimulationOptions? options = null, CancellationToken cancellation = default)
    {
        CrewPlan plan = damage.Repair(crews);
        return model.Simulate(plan.Events, duration, options, cancellation).AfterHazard(plan.Notes, damage.Draw);
    }
}
