using System.Globalization;
using InfraSynth.Networks;
using static InfraSynth.IO.NetworkColumns;

namespace InfraSynth.IO;

/// <summary>Reads the networks of one table of nodes and one table of edges.</summary>
internal sealed class NetworkReader
{
    private readonly Table nodes, edges;
    private readonly TableOptions options;
    private readonly Dictionary<string, NodeRole> roles;

    public NetworkReader(string nodesPath, string edgesPath, TableOptions options)
    {
        (nodes, edges, this.options, roles) = (Table.Read(nodesPath, NodeId, Role), Table.Read(edgesPath, From, To), options, Roles(options));
        Sectors = [.. nodes.Rows.Select(SectorOf).OfType<Sector>().Distinct().Order()];
        NoteUnreadData(nodes);
        NoteUnreadData(edges);
    }

    /// <summary>The sectors that the nodes' network column names. There are none without such a column.</summary>
    public IReadOnlyList<Sector> Sectors { get; }

    public Network Read(Sector sector)
    {
        TableRow[] nodeRows = RowsOf(nodes, sector);
        Require.That(nodeRows.Length > 0, $"{nodes.Path} has no {(Sectors.Count > 0 ? sector.Name() + " " : "")}nodes. Give at least one.");
        var places = TablePlaces.Of(nodes, nodeRows, options);
        Node[] all = ReadNodes(nodeRows, places, sector);
        Link[] links = ReadLinks(RowsOf(edges, sector), all.ToDictionary(node => node.Id), sector);
        return InputFile.At(nodes.Path, () => new Network(sector, all, links, places.Projection));
    }

    private static Sector? SectorOf(TableRow row) => Words.Parse<Sector>(row.OptionalText(NetworkName));

    // A table that went through floating point writes node 7 as 7.0 or 7.00e+00.
    private static string IdIn(TableRow row, Column column) => row.Text(column) switch
    {
        [.. { Length: > 0 } whole, '.', '0'] when whole.All(char.IsAsciiDigit) => whole,
        var text when text.Contains("e+", StringComparison.OrdinalIgnoreCase) && NumberText.Unambiguous(text) is >= 0 and < 1e15 and double number && double.IsInteger(number) =>
            ((long)number).ToString(CultureInfo.InvariantCulture),
        var text => text,
    };

    private static string Unique(string id, TableRow row, Dictionary<string, int> seen) =>
        seen.TryAdd(id, row.Source.Number) ? id : throw row.Bad($"duplicate id '{InputFile.Excerpt(id)}', which is also in row {seen[id]}. Rename or remove one.");

    private static double? Positive(double? value, TableRow row, string what) =>
        value is null or (> 0 and < double.PositiveInfinity) ? value : throw row.Bad($"the {what} is {value}. Give a number above 0, or leave the cell empty.");

    private void NoteUnreadData(Table table)
    {
        string[] unread = Array.FindAll(table.Headings, IsUnreadData);
        if (unread.Length > 0)
            options.Note($"{table.Path}: these columns were not read: {string.Join(", ", unread)}. Demands follow from the people, and only lengths, diameters, susceptances and capacities are kept.");
    }

    private TableRow[] RowsOf(Table table, Sector sector) => Sectors.Count == 0 || (Sectors.Count == 1 && !table.Has(NetworkName))
        ? [.. table.Rows]
        : [.. table.Rows.Where(row => Column.Key(row.Text(NetworkName)) is not ("watertopower" or "gastopower")
            && (SectorOf(row) ?? throw row.Bad($"the network is '{InputFile.Excerpt(row.Text(NetworkName))}'. Use water, power or gas.")) == sector)];

    private Node[] ReadNodes(TableRow[] rows, TablePlaces places, Sector sector)
    {
        Func<TableRow, double?> elevation = Elevation.ReaderFor(nodes, options), capacity = Capacity(sector).ReaderFor(nodes, options);
        Column population = options.Population();
        if (nodes.Has(population))
            InputLog.Use(InputHint.PopulationColumn);
        var seen = new Dictionary<string, int>();
        return [.. rows.Select((row, index) =>
        {
            NodeRole role = RoleOf(row);
            return new Node(Unique(IdIn(row, NodeId), row, seen), role, places.OnPlane(index))
            {
                ElevationM = elevation(row),
                Population = role == NodeRole.Demand ? row.OptionalNumber(population) is null ? null : row.NonNegative(population) : None(row.OptionalNumber(population), "population", "demand"),
                Capacity = role == NodeRole.Supply ? Positive(capacity(row), row, "capacity") : None(capacity(row), "capacity", "supply"),
            };

            double? None(double? value, string what, string owner) =>
                value is null or 0 ? null : throw row.Bad($"a {Words.Of(role)} node has a {what}, which only {owner} nodes have. Clear the cell or change the role.");
        })];
    }

    private NodeRole RoleOf(TableRow row) => Column.Key(row.Text(Role)) is var key && (roles.TryGetValue(key, out NodeRole role) || roles.TryGetValue(key.TrimEnd('s'), out role))
        ? role
        : throw row.Bad($"the role is '{InputFile.Excerpt(row.Text(Role))}'. Use supply, transmission or demand.");

    private Link[] ReadLinks(TableRow[] rows, Dictionary<string, Node> known, Sector sector)
    {
        Func<TableRow, double?> length = Length.ReaderFor(edges, options), diameter = Diameter.ReaderFor(edges, options);
        Func<TableRow, double?> susceptance = Susceptance.ReaderFor(edges, options), capacity = Capacity(sector).ReaderFor(edges, options);
        var seen = new Dictionary<string, int>();
        return [.. rows.Select((row, index) =>
        {
            (string from, string to) = (End(row, From), End(row, To));
            if (from == to)
                throw row.Bad($"the edge starts and ends at node '{InputFile.Excerpt(from)}'. Remove it.");
            return new Link(Unique(row.OptionalText(LinkId) ?? $"L{index + 1}", row, seen), from, to)
            {
                LengthM = length(row) is 0 ? 0 : Positive(length(row), row, "length") ?? 0,
                DiameterM = Positive(diameter(row), row, "diameter"),
                SusceptanceWPerRad = Positive(susceptance(row), row, "susceptance"),
                Capacity = Positive(capacity(row), row, "capacity"),
            };
        })];

        string End(TableRow row, Column column) => known.GetValueOrDefault(IdIn(row, column))?.Id
            ?? throw row.Bad($"unknown node '{InputFile.Excerpt(row.Text(column))}', which is not in {Path.GetFileName(nodes.Path)}. Add the node or correct the id.");
    }
}
