using InfraSynth.Resilience;

namespace InfraSynth.Coupled;

/// <summary>Judges changes to a model by the service that they save, over a study's seeded events.</summary>
public static class UpgradeStudy
{
    private const int MostOptions = 1000;

    /// <summary>What a changed model saves against the study's own, on the same events.</summary>
    /// <exception cref="InvalidInputException">There are fewer than two runs, or the changed model has other sectors or does not fit the hazard.</exception>
    public static Saving Compare(this DisasterStudy study, CoupledModel changed, int runs, CampaignOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(study);
        ArgumentNullException.ThrowIfNull(changed);
        return new PairedEvents(study, runs, 0, options, cancellation).SavingOf(changed, "changed", options?.Progress);
    }

    /// <summary>Ranks upgrades by the person-hours that each saves, and chooses the set that saves the most within a budget.</summary>
    /// <param name="study">The model, its hazard and its crews.</param>
    /// <param name="upgrades">The options.</param>
    /// <param name="budget">What may be spent.</param>
    /// <param name="runs">How many events each set of options is tried on.</param>
    /// <param name="options">The seed, the threads and the progress.</param>
    /// <param name="cancellation">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidInputException">An option does not fit the model, two have one name, or the budget buys none.</exception>
    public static UpgradeChoice Choose(this DisasterStudy study, IEnumerable<Upgrade> upgrades, double budget, int runs, CampaignOptions? options = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(study);
        Upgrade[] all = [.. upgrades];
        Check(study, all, budget, cancellation);
        var events = new PairedEvents(study, runs, 0, options, cancellation);
        double likelySets = Math.Min(Math.Pow(2, all.Length), all.Length + BudgetSearch.MostSets) + 2;
        OrderedDictionary<string, UpgradeSet> tried = [];

        var search = new BudgetSearch([.. all.Select(upgrade => upgrade.Cost)], budget, set => Try(set).Saving.PersonHours.Mean);
        UpgradeSet chosen = Try(search.Best);
        CoupledModel upgraded = Build(study, chosen.Upgrades);
        Saving onNewEvents = new PairedEvents(study, runs, first: runs, options, cancellation).SavingOf(upgraded, PhysicsOf(search.Best));
        options?.Progress?.Report(new ProgressReport("Trying upgrades", 1));
        return new UpgradeChoice(chosen, upgraded, onNewEvents)
        {
            Budget = budget,
            Ranking = [.. tried.Values.Where(set => set.Upgrades.Count == 1).OrderByDescending(set => set.Saving.PersonHours.Mean)],
            Tried = [.. tried.Values.OrderBy(set => set.Cost)],
            TriedEverySet = search.TriedEverySet,
            Notes = [.. onNewEvents.Notes, .. NotesOn([.. tried.Values], chosen.Saving.PersonHours, onNewEvents, search.TriedEverySet)],
        };

        string PhysicsOf(int[] set) => BudgetSearch.KeyOf(set.Where(option => !all[option].OnlyChangesDamage));

        UpgradeSet Try(int[] set)
        {
            if (tried.TryGetValue(BudgetSearch.KeyOf(set), out UpgradeSet? known))
                return known;
            options?.Progress?.Report(new ProgressReport("Trying upgrades", Math.Min(0.99, tried.Count / likelySets)));
            Upgrade[] built = Array.ConvertAll(set, option => all[option]);
            return tried[BudgetSearch.KeyOf(set)] = new UpgradeSet(built, events.SavingOf(Build(study, built), PhysicsOf(set)));
        }
    }

    private static CoupledModel Build(DisasterStudy study, IEnumerable<Upgrade> upgrades) =>
        upgrades.Aggregate(study.Exposure.Model, (model, upgrade) => upgrade.ApplyTo(model, study.Exposure.Settings));

    /// <summary>The study is long, so all that can be wrong is refused first.</summary>
    private static void Check(DisasterStudy study, Upgrade[] all, double budget, CancellationToken cancellation)
    {
        Require.Between(all.Length, 1, MostOptions, "The number of upgrades");
        Require.That(all.All(upgrade => upgrade is not null), $"An upgrade is null. Remove it.");
        string? repeated = all.CountBy(upgrade => upgrade.Name).FirstOrDefault(name => name.Value > 1).Key;
        Require.That(repeated is null, $"Two upgrades are called '{repeated}'. Remove or rename one.");
        Require.NonNegative(budget, "The budget");
        Upgrade cheapest = all.MinBy(upgrade => upgrade.Cost)!;
        Require.That(cheapest.Cost <= budget, $"The budget of {budget:G} is below every option. The cheapest, '{cheapest}', costs {cheapest.Cost:G}. Raise the budget.");
        foreach (Upgrade upgrade in all)
        {
            CoupledModel changed = Build(study, [upgrade]);
            Require.At($"Upgrade '{upgrade}'", () => study.On(changed, cancellation));
        }
    }

    private static IEnumerable<string> NotesOn(UpgradeSet[] tried, Estimate whenChosen, Saving onNewEvents, bool triedEverySet)
    {
        yield return "A saving is for one event of this hazard. To set it against a cost, multiply it by the number of such events in the upgrade's life.";
        if (!triedEverySet)
            yield return $"There are too many sets within the budget to try them all, so the choice is the best of {tried.Length}.";
        if (onNewEvents.PersonHours.Low <= 0)
            yield return "On new events, the interval of the chosen set's saving includes 0. Use more runs before relying on it.";
        else if (onNewEvents.PersonHours.Mean < whenChosen.Low || onNewEvents.PersonHours.Mean > whenChosen.High)
            yield return FormattableString.Invariant($"The chosen set saved {whenChosen.Mean:N0} person-hours on the events that chose it, and {onNewEvents.PersonHours.Mean:N0} on new ones. Use more runs.");
        string[] idle = [.. tried.Where(set => set is { Upgrades.Count: 1, Saving.PersonHours: { Low: 0, High: 0 } }).Select(set => $"'{set}'")];
        if (idle.Length > 0)
            yield return $"Alone, these changed the service in no event: {string.Join(", ", idle)}.";
        int unsolved = tried.Select(set => set.Saving).Append(onNewEvents).Max(saving => saving.Unsolved);
        if (unsolved > 0)
            yield return $"In up to {Prose.Count(unsolved, "event")} of a set, some step did not converge. Their figures are counted, and may be wrong.";
    }
}
