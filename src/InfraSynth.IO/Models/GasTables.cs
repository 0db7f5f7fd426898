using InfraSynth.Coupled;
using InfraSynth.GasFlow;
using InfraSynth.Networks;

namespace InfraSynth.IO;

/// <summary>Reads and writes a gas model as two tables, <c>gas_nodes.csv</c> and <c>gas_edges.csv</c>. Their pressures are absolute.</summary>
public static class GasTables
{
    internal const string NodesName = "gas_nodes.csv", EdgesName = "gas_edges.csv";
    private const double Bar = 1e5;

    private static readonly Column Kind = new("kind", "type"), Electric = new("electric"), MaxRatio = new("max_ratio");
    private static readonly Quantity Demand = Flow("demand"), Capacity = Flow("capacity");
    private static readonly Quantity Required = Pressure("pressure_min"), CutOff = Pressure("pressure_cutoff"), Highest = Pressure("pressure_max");
    private static readonly Quantity Source = Pressure("source_pressure"), Outlet = Pressure("outlet_pressure");

    private enum LinkKind
    {
        Pipe,
        Compressor,
        Regulator,
    }

    /// <summary>Reads the two tables in a folder.</summary>
    /// <param name="folder">The folder.</param>
    /// <param name="sourcePressurePa">The absolute pressure of every source that has no <c>source_pressure_bar</c>, or null for its <c>pressure_max_bar</c>.</param>
    /// <param name="parameters">The properties of the gas, or null for the defaults.</param>
    /// <param name="onNote">Told of whatever is assumed or passed over.</param>
    /// <exception cref="InvalidInputException">A table is missing or malformed. The message names the row and the cause.</exception>
    public static GasModel Read(string folder, double? sourcePressurePa = null, PhysicalParameters? parameters = null, Action<string>? onNote = null)
    {
        Require.That(Directory.Exists(folder), $"{folder} is not a folder. Give the folder that holds {NodesName} and {EdgesName}.");
        var options = new TableOptions { OnNote = onNote };
        Table nodeTable = Table.Read(Path.Combine(folder, NodesName), NetworkColumns.NodeId);
        Table edgeTable = Table.Read(Path.Combine(folder, EdgesName), NetworkColumns.From, NetworkColumns.To);
        GasNode[] nodes = ReadNodes(nodeTable, sourcePressurePa, options);
        GasLink[] links = ReadLinks(edgeTable, options);

        var places = new Dictionary<object, string>(ReferenceEqualityComparer.Instance);
        foreach ((object element, TableRow row) in nodes.Concat<object>(links).Zip(nodeTable.Rows.Concat(edgeTable.Rows)))
            places[element] = row.Place;
        return new GasModel(nodes, links, parameters, element => places[element]);
    }

    /// <summary>Writes the two tables in a folder, both or neither. The properties of the gas are not among them.</summary>
    public static void Write(GasModel model, string folder)
    {
        ArgumentNullException.ThrowIfNull(model);
        OutputFolder.Write(folder, files => WriteInto(model, files.DraftPath));
    }

    /// <summary>A model with the positions in its gas nodes' table, if that has any.</summary>
    internal static CoupledModel WithPositions(CoupledModel model, string folder, GisOptions options) => ModelPositions.FromTable(
        model, Table.Read(Path.Combine(folder, NodesName), NetworkColumns.NodeId), row => Asset.GasNode(row.Text(NetworkColumns.NodeId)), options);

    internal static void WriteInto(GasModel model, string folder)
    {
        CsvOutput.Write(Path.Combine(folder, NodesName), "id,demand_m3s,pressure_min_bar,pressure_cutoff_bar,source_pressure_bar,capacity_m3s", model.Nodes,
            (csv, node) => csv.Row(node.Id, node.DemandM3S, node.RequiredPressurePa / Bar, node.CutOffPressurePa / Bar, node.SourcePressurePa / Bar, node.SourceCapacityM3S));
        CsvOutput.Write(Path.Combine(folder, EdgesName), "id,kind,from,to,length_m,diameter_m,outlet_pressure_bar,max_ratio,electric,capacity_m3s", model.Links, WriteLink);
    }

    private static void WriteLink(CsvOutput csv, GasLink link)
    {
        CsvCell none = default;
        if (link is GasPipe pipe)
            csv.Row(link.Id, "pipe", link.From, link.To, pipe.LengthM, pipe.DiameterM, none, none, none, none);
        else if (link is Compressor station)
            csv.Row(link.Id, "compressor", link.From, link.To, none, none, station.OutletPressurePa / Bar, station.MaxRatio, station.IsElectric, none);
        else if (link is Regulator regulator)
            csv.Row(link.Id, "regulator", link.From, link.To, none, none, regulator.OutletPressurePa / Bar, none, none, regulator.CapacityM3S);
    }

    private static Quantity Pressure(string name) => new(name, ("bar", Bar), ("pa", 1), ("kpa", 1e3), ("mpa", 1e6), ("psia", 6894.757293168));

    private static Quantity Flow(string name) => new(name, ("m3s", 1), ("m3h", 1 / 3600.0), ("m3d", 1 / 86_400.0));

    private static GasNode[] ReadNodes(Table table, double? sourcePressurePa, TableOptions options)
    {
        Func<TableRow, double?> demand = Demand.StrictReaderFor(table), capacity = Capacity.StrictReaderFor(table), source = Source.StrictReaderFor(table);
        Func<TableRow, double?> required = Required.StrictReaderFor(table), cutOff = CutOff.StrictReaderFor(table), highest = Highest.StrictReaderFor(table);
        Dictionary<string, NodeRole> roles = NetworkColumns.Roles(options);
        int atHighest = 0;
        GasNode[] nodes = [.. table.Rows.Select(row => new GasNode(row.Text(NetworkColumns.NodeId))
        {
            DemandM3S = demand(row) ?? 0,
            RequiredPressurePa = required(row),
            CutOffPressurePa = cutOff(row),
            SourcePressurePa = source(row) ?? (IsSupply(row) ? sourcePressurePa ?? HighestOf(row) : null),
            SourceCapacityM3S = capacity(row),
        })];
        if (atHighest > 0)
            options.OnNote?.Invoke($"{table.Path}: {atHighest} of the sources have no source_pressure_bar, so they hold their highest pressure.");
        if (nodes.All(node => node.DemandM3S == 0))
            options.OnNote?.Invoke($"{table.Path}: no node has a demand. Give it in the column demand_m3s.");
        return nodes;

        bool IsSupply(TableRow row)
        {
            if (row.OptionalText(NetworkColumns.Role) is not { } word)
                return false;
            return roles.TryGetValue(Column.Key(word), out NodeRole role)
                ? role == NodeRole.Supply
                : throw row.Bad($"the role '{InputFile.Excerpt(word)}' is not known. Use supply, transmission or demand.");
        }

        double HighestOf(TableRow row)
        {
            atHighest++;
            return highest(row) ?? throw row.Bad($"it is a source with no pressure. Give its absolute pressure in the column source_pressure_bar.");
        }
    }

    private static GasLink[] ReadLinks(Table table, TableOptions options)
    {
        Func<TableRow, double?> length = NetworkColumns.Length.ReaderFor(table, options), diameter = NetworkColumns.Diameter.ReaderFor(table, options);
        Func<TableRow, double?> outlet = Outlet.StrictReaderFor(table), capacity = Capacity.StrictReaderFor(table);
        return [.. table.Rows.Select(LinkOf)];

        GasLink LinkOf(TableRow row, int index)
        {
            string id = row.OptionalText(NetworkColumns.LinkId) ?? $"{index + 1}";
            (string from, string to) = (row.Text(NetworkColumns.From), row.Text(NetworkColumns.To));
            LinkKind kind = row.OptionalWord<LinkKind>(Kind) ?? LinkKind.Pipe;
            if (kind == LinkKind.Pipe)
                return new GasPipe(id, from, to, length(row) ?? throw Lacks("length_m"), diameter(row) ?? throw Lacks("diameter_m"));
            double outletPa = outlet(row) ?? throw Lacks("outlet_pressure_bar");
            if (kind == LinkKind.Regulator)
                return new Regulator(id, from, to, outletPa) { CapacityM3S = capacity(row) };
            var compressor = new Compressor(id, from, to, outletPa) { IsElectric = row.OptionalFlag(Electric) ?? false };
            return compressor with { MaxRatio = row.OptionalNumber(MaxRatio) ?? compressor.MaxRatio };

            InvalidInputException Lacks(string column) => row.Bad($"the {Words.Of(kind)} has no {column}. Fill it in.");
        }
    }
}
