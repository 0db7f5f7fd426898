using InfraSynth.Networks;

namespace InfraSynth.Coupled;

/// <summary>The order in which crews take repairs. They isolate every break before they repair anything.</summary>
public enum CrewRule
{
    /// <summary>Breaks and outages before leaks, and then the largest pipe, line or facility first.</summary>
    Largest,

    /// <summary>The shortest job first.</summary>
    Quickest,

    /// <summary>The job with the fewest links between it and a source first.</summary>
    Upstream,

    /// <summary>The job nearest to the crew first. It needs positions.</summary>
    Nearest,
}

/// <summary>A repair that a crew could take now.</summary>
/// <param name="Item">The damage.</param>
/// <param name="Hour">The time.</param>
/// <param name="DistanceM">How far the crew is from it, or 0 if the model has no positions.</param>
public readonly record struct WaitingRepair(DamageItem Item, double Hour, double DistanceM);

/// <summary>Who isolates and repairs damage, and how they work. Every default is an assumption.</summary>
public sealed record Crews
{
    private const double PeoplePerCrew = 25_000;

    /// <summary>The number of water crews, or null for one for each 25,000 people served, and at least two.</summary>
    public int? Water { get; init; }

    /// <summary>The number of power crews, or null as for <see cref="Water"/>.</summary>
    public int? Power { get; init; }

    /// <summary>The number of gas crews, or null as for <see cref="Water"/>.</summary>
    public int? Gas { get; init; }

    /// <summary>The hours from the first damage until crews start.</summary>
    public double DelayHours { get; init; } = 4;

    /// <summary>The hours that a crew works in every 24, from when it starts.</summary>
    public double ShiftHours { get; init; } = 16;

    /// <summary>The hours that it takes to find a broken pipe and shut it off.</summary>
    public double IsolationHours { get; init; } = 2;

    /// <summary>How fast crews travel in a straight line, in m/s, or null for no travel. They start in the middle of their network.</summary>
    public double? TravelSpeedMS { get; init; }

    /// <summary>The order of repairs.</summary>
    public CrewRule Rule { get; init; }

    /// <summary>A policy of your own in place of the rule: a free crew takes the repair with the highest score. It may be called on many threads.</summary>
    public Func<WaitingRepair, double>? Policy { get; init; }

    internal int CountFor(CoupledModel model, Sector sector) => sector switch { Sector.Water => Water, Sector.Power => Power, _ => Gas }
        ?? (int)Math.Clamp(Math.Round(model.Customers.People[(int)sector].Sum() / PeoplePerCrew), 2, 100_000);

    /// <summary>The hours that one crew has worked, some time after it started.</summary>
    internal double HoursWorked(double hours) => hours <= 0 ? 0 : Math.Floor(hours / 24) * ShiftHours + Math.Min(hours % 24, ShiftHours);

    internal Crews Validated()
    {
        Require.Between(Water ?? 0, 0, 100_000, "The number of water crews");
        Require.Between(Power ?? 0, 0, 100_000, "The number of power crews");
        Require.Between(Gas ?? 0, 0, 100_000, "The number of gas crews");
        Require.Between(DelayHours, 0, 100_000, "The crews' delay in hours");
        Require.Between(ShiftHours, 0.25, 24, "The length of a shift in hours");
        Require.Between(IsolationHours, 0, 100_000, "The hours to isolate a pipe");
        Require.Positive(TravelSpeedMS ?? 1, "The crews' speed");
        Require.Defined(Rule);
        return this;
    }

    internal IEnumerable<string> NotesFor(CoupledModel model, bool isSearched)
    {
        string counts = string.Join(", ", model.Sectors.Select(sector => $"{CountFor(model, sector)} for {sector.Name()}"));
        string travel = TravelSpeedMS is { } speed ? FormattableString.Invariant($"travel at {speed * 3.6:G3} km/h") : "take no time to travel";
        string order = isSearched ? "the best order that a search found" : Policy is null ? $"the rule '{Rule.ToString().ToLowerInvariant()}'" : "your policy";
        yield return FormattableString.Invariant(
            $"The crews are {counts}. They start after {Prose.Count(DelayHours, "hour")}, work {Prose.Count(ShiftHours, "hour")} a day, {travel}, isolate a broken pipe in {Prose.Count(IsolationHours, "hour")}, and repair by {order}.");
        foreach (Sector sector in model.Sectors.Where(sector => CountFor(model, sector) == 0))
            yield return $"There are no {sector.Name()} crews, so whatever needs one is never isolated or repaired.";
    }
}
