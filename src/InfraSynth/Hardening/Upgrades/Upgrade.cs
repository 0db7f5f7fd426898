namespace InfraSynth.Coupled;

/// <summary>Something that could be built before a disaster, and what it costs. Immutable.</summary>
public sealed class Upgrade
{
    private readonly Func<CoupledModel, DamageSettings?, CoupledModel> change;

    /// <summary>Creates an upgrade from any change to a model.</summary>
    /// <param name="name">What to call it.</param>
    /// <param name="cost">What it costs, in the unit of the budget.</param>
    /// <param name="change">Gives the changed model. It must also work on a model that other upgrades have changed.</param>
    /// <exception cref="InvalidInputException">The name is empty, or the cost is negative.</exception>
    public Upgrade(string name, double cost, Func<CoupledModel, CoupledModel> change)
        : this(name, cost, onlyChangesDamage: false, (model, _) => change(model)) => ArgumentNullException.ThrowIfNull(change);

    private Upgrade(string name, double cost, bool onlyChangesDamage, Func<CoupledModel, DamageSettings?, CoupledModel> change)
    {
        Require.That(!string.IsNullOrWhiteSpace(name), $"An upgrade has no name. Give it one.");
        Name = name;
        Cost = Require.NonNegative(cost, $"The cost of '{name}'");
        OnlyChangesDamage = onlyChangesDamage;
        this.change = change;
    }

    /// <summary>What it is called.</summary>
    public string Name { get; }

    /// <summary>What it costs.</summary>
    public double Cost { get; }

    /// <summary>Whether the same damage has the same effect with it as without it.</summary>
    internal bool OnlyChangesDamage { get; }

    /// <summary>Anchors a facility, as <see cref="ModelUpgrades.Anchor"/> does.</summary>
    public static Upgrade Anchor(Asset facility, double cost) =>
        new($"anchor {facility}", cost, onlyChangesDamage: true, (model, settings) => model.Anchor(facility, settings));

    /// <summary>Adds a standby, as <see cref="ModelUpgrades.AddStandby"/> does.</summary>
    public static Upgrade Standby(Asset consumer, TimeSpan lasts, double cost) =>
        new(FormattableString.Invariant($"{lasts.TotalHours:0.##} h of standby at {consumer}"), cost, model => model.AddStandby(consumer, lasts));

    /// <summary>Stores more water, as <see cref="ModelUpgrades.AddStorage"/> does.</summary>
    public static Upgrade Storage(Asset tankOrJunction, double volumeM3, double cost) =>
        new(FormattableString.Invariant($"{volumeM3:0.##} m³ of storage at {tankOrJunction}"), cost, model => model.AddStorage(tankOrJunction, volumeM3));

    /// <summary>Replaces pipes, or rebuilds facilities, in another class of fragility.</summary>
    public static Upgrade Replace(string name, IEnumerable<Asset> assets, double cost, string fragilityClass = ModelUpgrades.Ductile)
    {
        Asset[] replaced = [.. assets];
        return new(name, cost, onlyChangesDamage: true, (model, _) => model.WithClass(fragilityClass, replaced));
    }

    /// <summary>Several upgrades that are bought as one, for the sum of their costs.</summary>
    public static Upgrade Together(string name, params IEnumerable<Upgrade> parts)
    {
        Upgrade[] all = [.. parts];
        return new(name, all.Sum(part => part.Cost), all.All(part => part.OnlyChangesDamage),
            (model, settings) => all.Aggregate(model, (changed, part) => part.change(changed, settings)));
    }

    /// <summary>A model with this upgrade built.</summary>
    /// <param name="model">The model.</param>
    /// <param name="settings">The classes of fragility, or null for Hazus's.</param>
    /// <exception cref="InvalidInputException">It does not fit the model.</exception>
    public CoupledModel ApplyTo(CoupledModel model, DamageSettings? settings = null)
    {
        CoupledModel changed = model;
        Require.At($"Upgrade '{Name}'", () => changed = change(model, settings));
        return changed;
    }

    /// <inheritdoc/>
    public override string ToString() => Name;
}
