namespace InfraSynth.Coupled;

/// <summary>Some upgrades built together, and what they save.</summary>
/// <param name="Upgrades">The upgrades.</param>
/// <param name="Saving">What they save in one event.</param>
public sealed record UpgradeSet(IReadOnlyList<Upgrade> Upgrades, Saving Saving)
{
    /// <summary>What they cost together.</summary>
    public double Cost => Upgrades.Sum(upgrade => upgrade.Cost);

    /// <inheritdoc/>
    public override string ToString() => Upgrades.Count == 0 ? "nothing" : string.Join(" + ", Upgrades);
}

/// <summary>Which upgrades to buy with a budget, and what each would save alone. Immutable.</summary>
public sealed class UpgradeChoice
{
    internal UpgradeChoice(UpgradeSet chosen, CoupledModel model, Saving onNewEvents) => (Chosen, Model, SavingOnNewEvents) = (chosen, model, onNewEvents);

    /// <summary>The budget.</summary>
    public double Budget { get; internal init; }

    /// <summary>Each option alone, the largest saving first.</summary>
    public IReadOnlyList<UpgradeSet> Ranking { get; internal init; } = [];

    /// <summary>The set that saves the most person-hours within the budget, of those that were tried.</summary>
    public UpgradeSet Chosen { get; }

    /// <summary>What that set saves on as many further events. Publish this one: the events that chose the set flatter it.</summary>
    public Saving SavingOnNewEvents { get; }

    /// <summary>The model with that set built.</summary>
    public CoupledModel Model { get; }

    /// <summary>Every set that was simulated, the cheapest first. Some may cost more than the budget.</summary>
    public IReadOnlyList<UpgradeSet> Tried { get; internal init; } = [];

    /// <summary>Whether every set within the budget was tried.</summary>
    public bool TriedEverySet { get; internal init; }

    /// <summary>What was assumed or is doubtful, in sentences.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"For {Chosen.Cost:N0} of a budget of {Budget:N0}, build {Chosen}. On new events: {SavingOnNewEvents}");
}
