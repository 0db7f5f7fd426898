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

/// <summary>What the values of a population grid count.</summary>
public enum PopulationUnit
{
    /// <summary>The people in each cell.</summary>
    People,

    /// <summary>People per square kilometre.</summary>
    PerKm2,
}

/// <summary>What a table of nodes or of population does not say for itself.</summary>
public sealed record TableOptions
{
    // After the plain words come the US Census's totals, as its tables and as shapefiles cut them, and then Eurostat's.
    private static readonly string[] PopulationNames =
    [
        "population", "pop", "people", "total_population", "total_pop", "pop_total", "tot_pop", "residents", "inhabitants", "persons", "pop100", "pop20", "pop2020", "pop10", "pop2010",
        "P1_001N", "P0010001", "P001001", "DP1_0001C", "B01003_001E", "B01003_E001", "B01003_001", "B01003e1", "B01001_001E", "DP05_0001E", "S0101_C01_001E", "tot_p", "pop_tot", "einwohner",
    ];

    // Eurostat's census grids call the total T, which could mean anything in another file.
    private static readonly Column CommonPopulation = PopulationNamed(PopulationNames), GridPopulation = PopulationNamed([.. PopulationNames, "T", "OBS_VALUE_T", "OBS_VALUE"]);

    /// <summary>The unit of columns named only x and y. If null, a table that has no other coordinates is refused.</summary>
    public XyUnit? XyUnit { get; init; }

    /// <summary>The coordinate system of a map file that names none, or of a table's x and y. See <see cref="GisOptions.CoordinateSystem"/>.</summary>
    public string? CoordinateSystem { get; init; }

    /// <summary>The name of the population column or property, if it is not a common one.</summary>
    public string? PopulationColumn { get; init; }

    /// <summary>What a population grid's values count. If null, people, unless the file's name says density.</summary>
    public PopulationUnit? PopulationUnit { get; init; }

    /// <summary>A map that gives a census table's rows their shapes, matched by an id such as GEOID.</summary>
    public string? ShapesPath { get; init; }

    /// <summary>The layer to read. See <see cref="GisOptions.Layer"/>.</summary>
    public string? Layer { get; init; }

    /// <summary>The role of each of the table's own words for a kind of node. These come before the built-in words.</summary>
    public IReadOnlyDictionary<string, NodeRole>? Roles { get; init; }

    /// <summary>Told, in a sentence, of each guess that is made and each column that is passed over for lack of a unit.</summary>
    public Action<string>? OnNote { get; init; }

    /// <summary>The only part of the map whose people are wanted, or null.</summary>
    internal MapWindow? Window { get; init; }

    internal Column Population(bool hasGridIds = false) => PopulationColumn is { } name ? new Column(name) : hasGridIds ? GridPopulation : CommonPopulation;

    internal GisOptions ForMaps() => new() { CoordinateSystem = CoordinateSystem, Layer = Layer, OnNote = OnNote, Window = Window };

    internal void Note(FormattableString note) => OnNote?.Invoke(FormattableString.Invariant(note));

    private static Column PopulationNamed(string[] names) => new(names) { AllowsNote = true, DatedStems = ["population", "pop", "totp", "totpop", "popestimate"] };
}
