using InfraSynth.Coupled;

namespace InfraSynth.IO;

/// <summary>Reads the tables that join models and disturb them. Every error names the file, the row and the cause.</summary>
public static class ModelTables
{
    private static readonly Column Link = new("link", "pipe"), Node = new("node", "junction");
    private static readonly Column Hour = new("hour"), PowerLoad = new("power_load", "load"), Sun = new("sun", "solar"), Wind = new("wind"), GasDemand = new("gas_demand", "gas");

    /// <summary>Reads ties from a table with the columns <c>consumer</c> and <c>supplier</c>, or <c>pump</c> and <c>bus</c>.</summary>
    /// <param name="path">The file.</param>
    /// <param name="model">The model whose assets it names.</param>
    /// <param name="onNote">Told of whatever is assumed or passed over.</param>
    /// <exception cref="InvalidInputException">The table is malformed, or does not fit the model.</exception>
    public static IReadOnlyList<Tie> ReadTies(string path, CoupledModel model, Action<string>? onNote = null) => TieTable.Read(path, model, onNote);

    /// <summary>Reads events from a table with the columns <c>kind</c>, <c>asset</c>, <c>area_m2</c>, <c>start_h</c>, <c>isolate_h</c> and <c>repair_h</c>.</summary>
    /// <inheritdoc cref="ReadTies" path="/param|/exception"/>
    public static IReadOnlyList<AssetEvent> ReadEvents(string path, CoupledModel model, Action<string>? onNote = null) => EventTable.Read(path, model, onNote);

    /// <summary>Writes events in the form that <see cref="ReadEvents"/> reads, whole or not at all.</summary>
    public static void WriteEvents(IEnumerable<AssetEvent> events, string path) => EventTable.Write([.. events], path);

    /// <summary>Reads isolation valves from a table with the columns <c>link</c> and <c>node</c>, as WNTR's valve layers have.</summary>
    /// <exception cref="InvalidInputException">The table is malformed, or does not fit the model.</exception>
    public static IReadOnlyList<IsolationValve> ReadIsolationValves(string path, CoupledModel model)
    {
        List<IsolationValve> valves = [];
        foreach (TableRow row in Table.Read(path, Link, Node).Rows)
        {
            var valve = new IsolationValve(row.Text(Link), row.Text(Node));
            Require.At(row.Place, () => CouplingRules.Check(model, valve));
            valves.Add(valve);
        }

        return valves;
    }

    /// <summary>Reads profiles from a table with a row for each <c>hour</c> from 0, and any of <c>power_load</c>, <c>sun</c>, <c>wind</c> and <c>gas_demand</c>.</summary>
    /// <param name="path">The file.</param>
    /// <param name="onNote">Told of the columns that are passed over.</param>
    /// <exception cref="InvalidInputException">The table is malformed, an hour is missing, or a factor is out of range.</exception>
    public static Profiles ReadProfiles(string path, Action<string>? onNote = null)
    {
        Table table = Table.Read(path, Hour);
        table.NoteUnread(onNote, Hour, PowerLoad, Sun, Wind, GasDemand);
        TableRow[] rows = [.. table.Rows.OrderBy(row => row.Number(Hour))];
        foreach ((int hour, TableRow row) in rows.Index().Where(entry => entry.Item.Number(Hour) != entry.Index))
            throw row.Bad($"it has hour {row.Number(Hour)} where hour {hour} is due. Give one row for every hour, counting from 0.");
        var profiles = new Profiles { PowerLoad = Factors(PowerLoad), Sun = Factors(Sun), Wind = Factors(Wind), GasDemand = Factors(GasDemand) };
        return InputFile.At(path, profiles.Validated);

        double[] Factors(Column column) => table.Has(column) ? Array.ConvertAll(rows, row => row.NonNegative(column)) : [1];
    }

    /// <summary>The model with the positions that its water model draws.</summary>
    /// <param name="model">The model.</param>
    /// <param name="options">The coordinate system of the drawing. Without one, its unit is found from the pipes' lengths.</param>
    /// <exception cref="InvalidInputException">The coordinates do not fit the system, or the model's other positions.</exception>
    public static CoupledModel WithWaterPositions(this CoupledModel model, GisOptions? options = null) =>
        ModelPositions.FromWater(model ?? throw new ArgumentNullException(nameof(model)), options ?? new());

    /// <summary>The model with the positions, people, critical users, priorities and classes in a table. An empty cell leaves what was known.</summary>
    /// <param name="model">The model.</param>
    /// <param name="path">A table that names each row's asset in the column <c>asset</c>, <c>bus</c>, <c>junction</c> or <c>gas_node</c>.</param>
    /// <param name="options">The coordinate system of columns named x and y. Without one, they are in the units of the water model's drawing.</param>
    /// <exception cref="InvalidInputException">The table is malformed, or does not fit the model.</exception>
    public static CoupledModel WithSites(this CoupledModel model, string path, GisOptions? options = null) =>
        SiteTable.Read(path, model ?? throw new ArgumentNullException(nameof(model)), options ?? new());
}
