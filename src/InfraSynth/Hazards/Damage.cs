namespace InfraSynth.Coupled;

/// <summary>One row of a table of damage: something that has failed, and what it takes to mend.</summary>
/// <param name="Kind">What has happened.</param>
/// <param name="Asset">What it has happened to.</param>
public sealed record DamageItem(EventKind Kind, Asset Asset)
{
    /// <summary>A facility's state of damage.</summary>
    public DamageState State { get; init; }

    /// <summary>The area of a hole in a pipe, in m².</summary>
    public double? AreaM2 { get; init; }

    /// <summary>The share of its capacity that the asset keeps in an outage. At 1 it works in full, and only costs money.</summary>
    public double Capacity { get; init; }

    /// <summary>When it happens.</summary>
    public double StartHour { get; init; }

    /// <summary>The calendar hours before a crew can start. With no work to do, the asset is back after them.</summary>
    public double WaitHours { get; init; }

    /// <summary>The hours of work that it needs from one crew.</summary>
    public double WorkHours { get; init; }

    /// <summary>What its repair costs.</summary>
    public double Cost { get; init; }

    /// <summary>The asset of the same facility with whose repair this one comes back, or null if it is mended by itself.</summary>
    public Asset? PartOf { get; init; }

    internal bool StopsAnything => Capacity < 1;

    /// <summary>Whether the rows that are part of its asset wait for its repair.</summary>
    internal bool HoldsItsParts => this is { PartOf: null, StopsAnything: true, Kind: not EventKind.NoStart };

    /// <summary>Whether nothing passes through the asset, once a break has been isolated.</summary>
    internal bool Blocks => Kind is EventKind.Outage or EventKind.Break && Capacity == 0;

    internal AssetEvent ToEvent(double? isolateHour, double? repairHour) =>
        new(Kind, Asset, StartHour, repairHour) { AreaM2 = AreaM2, Capacity = Capacity, IsolateHour = isolateHour };

    internal void Check(CoupledModel model)
    {
        Require.Defined(State);
        Require.That(Capacity is >= 0 and <= 1, $"The damage to {Asset} leaves {Capacity} of its capacity. It must be from 0 to 1.");
        Require.That(StopsAnything || Kind == EventKind.Outage,
            $"The damage to {Asset} has a capacity of 1, so it would do nothing. Only an outage takes a capacity: leave it out.");
        (StopsAnything ? this : this with { Capacity = 0 }).ToEvent(null, null).Check(model);
        Require.That(WaitHours is >= 0 and < double.PositiveInfinity && WorkHours is >= 0 and < double.PositiveInfinity,
            $"The damage to {Asset} has a wait of {WaitHours} hours and {WorkHours} hours of work. Both must be 0 or more.");
        Require.That(WaitHours + WorkHours > 0 || PartOf is not null || !StopsAnything, $"The damage to {Asset} takes no time to mend. Give it hours of work or of waiting.");
        Require.That(WaitHours + WorkHours == 0 || PartOf is null,
            $"The damage to {Asset} has hours of its own, but as a part of {PartOf} it comes back with that. Remove one or the other.");
        Require.That(Cost is >= 0 and < double.PositiveInfinity, $"The damage to {Asset} costs {Cost}. It must be 0 or more.");
    }
}

/// <summary>What one event did to a model, as a plain table. It can be drawn, saved, edited or written by hand. Immutable.</summary>
public sealed class Damage
{
    /// <summary>Creates a table of damage.</summary>
    /// <exception cref="InvalidInputException">A row does not fit the model.</exception>
    public Damage(CoupledModel model, IEnumerable<DamageItem> items)
    {
        Model = model ?? throw new ArgumentNullException(nameof(model));
        Items = [.. items];
        HashSet<Asset> stopped = [.. Items.Where(item => item is { HoldsItsParts: true }).Select(item => item.Asset)];
        foreach ((int row, DamageItem item) in Items.Index())
        {
            Require.That(item is not null, $"Row {row + 1} of the damage is null. Remove it.");
            Require.At($"Row {row + 1} of the damage", () => item.Check(model));
            Require.That(item.PartOf is not { } whole || !item.StopsAnything || stopped.Contains(whole),
                $"Row {row + 1} of the damage: {item.Asset} is part of {item.PartOf}, which has no damage of its own that stops it. Add that, or give this row its own hours.");
        }
    }

    /// <summary>The model that is damaged.</summary>
    public CoupledModel Model { get; }

    /// <summary>The rows.</summary>
    public IReadOnlyList<DamageItem> Items { get; }

    /// <summary>What was assumed in drawing it, in sentences.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>The number of leaks in water and gas pipes.</summary>
    public int Leaks => CountOnPipes(EventKind.Leak);

    /// <summary>The number of breaks in water and gas pipes.</summary>
    public int Breaks => CountOnPipes(EventKind.Break);

    /// <summary>What all the repairs cost.</summary>
    public double Cost => Items.Sum(item => item.Cost);

    /// <summary>The hazard and the seed that drew it, or null if it was written by hand.</summary>
    internal (string Hazard, long Seed)? Draw { get; init; }

    /// <inheritdoc/>
    public override string ToString()
    {
        int others = Items.Count(item => item.StopsAnything && item.Kind != EventKind.NoStart) - Leaks - Breaks;
        return $"{Prose.Count(Leaks, "leak")}, {Prose.Count(Breaks, "break")} and {Prose.Count(others, "other asset")} wholly or partly out";
    }

    private int CountOnPipes(EventKind kind) => Items.Count(item => item.Kind == kind && item.Asset.Kind is AssetKind.Pipe or AssetKind.GasPipe);
}
