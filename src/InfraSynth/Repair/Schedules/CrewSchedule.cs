namespace InfraSynth.Coupled;

/// <summary>How far to search for an order of repairs. The simple rules are simulated whatever the limits.</summary>
public sealed record ScheduleOptions
{
    /// <summary>
    /// The most orders to simulate. If null, every order of up to six jobs is tried. Otherwise there are 60 beyond the rules, or as
    /// few as 20 where a simulation is long.
    /// </summary>
    public int? MostSimulations { get; init; }

    /// <summary>The seed of the search's random moves. It has no effect on the damage.</summary>
    public long Seed { get; init; }

    /// <summary>How long to search, or null for no limit. A search that it ends may give another order next time.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>The most threads to use, or null for one per core. The result does not depend on it.</summary>
    public int? MaxThreads { get; init; }

    /// <summary>Told as orders are tried.</summary>
    public IProgress<ProgressReport>? Progress { get; init; }

    internal ScheduleOptions Validated()
    {
        Require.Between(MostSimulations ?? 1, 1, 1_000_000, "The number of orders to simulate");
        Require.TimeLimit(TimeLimit);
        Require.Threads(MaxThreads);
        return this;
    }
}

/// <summary>The best order of work that a search found, beside the simple rules. Person-hours are summed over the sectors. Immutable.</summary>
public sealed class CrewSchedule
{
    internal CrewSchedule(CrewPlan plan, History history) => (Plan, History) = (plan, history);

    /// <summary>The crews' jobs, and the events that follow.</summary>
    public CrewPlan Plan { get; }

    /// <summary>Its simulation.</summary>
    public History History { get; }

    /// <summary>What the search and the simulation assumed.</summary>
    public IReadOnlyList<string> Notes => History.Notes;

    /// <summary>Its simulated person-hours without service, which are never more than any rule's.</summary>
    public double PersonHours => History.TotalPersonHours;

    /// <summary>The simulated person-hours of each <see cref="CrewRule"/> that the model allows, and of the crews' own policy.</summary>
    public IReadOnlyList<(string Rule, double PersonHours)> Rules { get; internal init; } = [];

    /// <summary>The share of the best rule's person-hours that it saves.</summary>
    public double Gain => Rules.Min(rule => rule.PersonHours) is > 0 and double best ? 1 - PersonHours / best : 0;

    /// <summary>How many different plans were simulated.</summary>
    public int Simulations { get; internal init; }

    /// <summary>Whether every order of the jobs was tried, so that none is better.</summary>
    public bool TriedEveryOrder { get; internal init; }

    /// <summary>Its person-hours in the cheap model of flows, which has no pressures, leaks, storage or standby.</summary>
    public double FlowModelPersonHours { get; internal init; }

    /// <summary>What no order can undercut in that cheap model. It does not bound the simulated person-hours.</summary>
    public double FlowModelBound { get; internal init; }

    /// <inheritdoc/>
    public override string ToString()
    {
        string jobs = Prose.Count(Plan.Jobs.Count, "job leaves", "jobs leave");
        string gain = Gain < 0.0005 ? "as many as" : FormattableString.Invariant($"{100 * Gain:F1}% fewer than");
        string bestRule = Rules.MinBy(rule => rule.PersonHours).Rule;
        return FormattableString.Invariant($"{jobs} {PersonHours:N0} person-hours without service, {gain} the best rule, '{bestRule}'");
    }
}

/// <summary>Finds a good order of repairs on the full physics.</summary>
public static class CrewScheduling
{
    /// <summary>Searches for the order of isolations and repairs that leaves the fewest person-hours without service.</summary>
    /// <param name="damage">The damage, with its model.</param>
    /// <param name="crews">Who repairs it, or null for the defaults. A crew never idles while it has a job that can start.</param>
    /// <param name="duration">How long to count the person-hours.</param>
    /// <param name="options">How far to search, or null for the defaults.</param>
    /// <param name="simulation">The step and the law of water demand, or null for the defaults. Progress goes to the search's options alone.</param>
    /// <param name="cancellation">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidInputException">There are no crews, or a setting is out of range.</exception>
    public static CrewSchedule Schedule(this Damage damage, Crews? crews, TimeSpan duration, ScheduleOptions? options = null,
        SimulationOptions? simulation = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(damage);
        var plan = new SimulationPlan(damage.Model, duration, simulation ?? new SimulationOptions(), cancellation);
        return new Scheduler(plan, crews ?? new Crews(), options ?? new ScheduleOptions()).Schedule(damage, [], cancellation);
    }
}
