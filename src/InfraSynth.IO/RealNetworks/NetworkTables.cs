using InfraSynth.Networks;

namespace InfraSynth.IO;

/// <summary>Reads real networks from tables of nodes and edges, in CSV files or Excel workbooks.</summary>
public static class NetworkTables
{
    private static readonly string[] Endings = [".csv", ".xlsx", ".xls", ".tsv", ".txt", ".csv.gz"];

    /// <summary>
    /// Reads one network. Nodes need an id, a role and coordinates, and edges need the ids of their ends. Populations,
    /// elevations and sizes are optional. If the tables have a network column, only the sector's rows are read.
    /// </summary>
    /// <exception cref="InvalidInputException">A column is missing, an id is repeated or unknown, or a value is malformed.</exception>
    public static Network Read(string nodesPath, string edgesPath, Sector sector, TableOptions? options = null) =>
        new NetworkReader(nodesPath, edgesPath, options ?? new TableOptions()).Read(Require.Defined(sector));

    /// <summary>
    /// Reads every network in a folder, in the order water, power, gas. Files are named like water_nodes.csv and
    /// water_edges.csv, or WaterNodes.xlsx and WaterEdges.xlsx, or are the nodes.csv and links.csv of a whole system.
    /// </summary>
    /// <exception cref="InvalidInputException">The folder has no network, a table lacks its partner, or a table is malformed.</exception>
    public static IReadOnlyList<Network> ReadFolder(string folder, TableOptions? options = null)
    {
        Require.That(Directory.Exists(folder), $"{folder} is not a folder. Give one with tables such as water_nodes.csv and water_edges.csv.");
        options ??= new TableOptions();
        Network[] networks = [.. Enum.GetValues<Sector>().Select(sector => Pair(folder, sector.Name(), options)?.Read(sector)).OfType<Network>()];
        if (networks.Length == 0 && Pair(folder, "", options) is { } whole)
            networks = [.. whole.Sectors.Select(whole.Read)];
        Require.That(networks.Length > 0, $"{folder} has no network. Name its tables like water_nodes.csv and water_edges.csv, with water, power or gas.");
        return networks;
    }

    /// <summary>Every network of a pair of tables. With no network column there is one, of the sector in the file's name or else water.</summary>
    internal static IReadOnlyList<Network> ReadAll(string nodesPath, string edgesPath, TableOptions options)
    {
        var reader = new NetworkReader(nodesPath, edgesPath, options);
        Sector named = Enum.GetValues<Sector>().FirstOrDefault(sector => Column.Key(Path.GetFileName(nodesPath)).Contains(sector.Name(), StringComparison.Ordinal));
        return [.. reader.Sectors.DefaultIfEmpty(named).Select(reader.Read)];
    }

    /// <summary>The one table in a folder with any of these names, whatever their letter case and punctuation, or null.</summary>
    internal static string? Find(string folder, params string[] names)
    {
        string[] found = [.. Directory.EnumerateFiles(folder).Where(path => Path.GetFileName(path) is [not ('~' or '.'), ..] name && Endings.Any(ending =>
            name.EndsWith(ending, StringComparison.OrdinalIgnoreCase) && names.Contains(Column.Key(name[..^ending.Length])))).Order(StringComparer.Ordinal)];
        Require.That(found.Length <= 1, $"{folder} has both {Path.GetFileName(found[0])} and {Path.GetFileName(found[1])}. Keep one.");
        return found.FirstOrDefault();
    }

    private static NetworkReader? Pair(string folder, string prefix, TableOptions options)
    {
        (string? nodes, string? edges) = (Find(folder, $"{prefix}nodes"), Find(folder, $"{prefix}edges", $"{prefix}links", $"{prefix}arcs"));
        Require.That(nodes is null == edges is null, $"{nodes ?? edges} has no table of {(nodes is null ? "nodes" : "edges")} beside it. Add one, with a matching name.");
        return nodes is null ? null : new NetworkReader(nodes, edges!, options);
    }
}
