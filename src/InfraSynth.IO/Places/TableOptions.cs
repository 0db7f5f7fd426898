using InfraSynth.Networks;

namespace InfraSynth.IO;

/// <summary>The unit of columns that are named only x and y.</summary>
public enum XyUnit
{
    /// <summary>Metres on a plane.</summary>
    Metres,

    /// <summary>Kilometres on a plane.</summary>
    Kilometres,

    /// <summary>Feet on a plane.</summary>
    Feet,

    /// <summary>Longitude and latitude.</summary>
    Degrees,

    /// <summary>Degrees if the values are a small patch of the globe far from 0, kilometres if all are under 1,000, and otherwise metres.</summary>
    Guess,
}

/// <summary>What a table of nodes or of population does not say for itself.</summary>
public sealed record TableOptions
{
    /// <summary>The unit of columns named only x and y. If null, a table that has no other coordinates is refused.</summary>
    public XyUnit? XyUnit { get; init; }

    /// <summary>The coordinate system of a map file that names none. See <see cref="GisOptions.CoordinateSystem"/>.</summary>
    public string? CoordinateSystem { get; init; }

    /// <summary>The name of the population column or property, if it is not a common one.</summary>
    public string? PopulationColumn { get; init; }

    /// <summary>The role of each of the table's own words for a kind of node. These come before the built-in words.</summary>
    public IReadOnlyDictionary<string, NodeRole>? Roles { get; init; }

    /// <summary>Told, in a sentence, of each guess that is made and each column that is passed over for lack of a unit.</summary>
    public Action<string>? OnNote { get; init; }

    internal Column Population() => PopulationColumn is { } name
        ? new Column(name)
        : new Column("population", "pop", "people", "total_population", "total_pop", "pop_total", "tot_pop", "residents", "inhabitants", "persons", "pop100", "pop20", "pop2020", "pop10", "pop2010") { AllowsNote = true };
}
