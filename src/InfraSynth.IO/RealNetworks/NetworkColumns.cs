using InfraSynth.Networks;

namespace InfraSynth.IO;

/// <summary>The names that node and edge tables give their columns and their kinds of node.</summary>
internal static class NetworkColumns
{
    private static readonly string[] SizeWords = ["capacity", "diameter", "length", "elevation", "susceptance"];

    private static readonly string[] DataWords = ["demand", "load", "volt", "kv", "ohm", "reactance", "rating", "ratea", "mw", "mva", "fuel", "storage", "pressure", "roughness", "material"];

    public static Column NodeId { get; } = new("id", "node_id", "node", "bus", "object_id", "name", "fid");

    public static Column Role { get; } = new("role", "node_class", "node_type", "type", "class", "kind");

    public static Column NetworkName { get; } = new("network", "sector");

    public static Column LinkId { get; } = new("id", "link_id", "edge_id");

    public static Column From { get; } = new([.. EndNames("from", "source", "start"), "node1", "u"]);

    public static Column To { get; } = new([.. EndNames("to", "target", "end"), "node2", "v"]);

    public static Quantity Elevation { get; } = new("elevation", ("m", 1), ("ft", 0.3048));

    public static Quantity Length { get; } = new("length", ("m", 1), ("km", 1000), ("ft", 0.3048), ("mi", 1609.344));

    public static Quantity Diameter { get; } = new("diameter", ("m", 1), ("mm", 0.001), ("in", 0.0254));

    public static Quantity Susceptance { get; } = new("susceptance", ("w_rad", 1));

    private static Quantity PowerCapacity { get; } = new("capacity", ("", 1), ("w", 1), ("kw", 1e3), ("mw", 1e6));

    private static Quantity FlowCapacity { get; } = new("capacity", ("", 1), ("m3_s", 1));

    public static Quantity Capacity(Sector sector) => sector == Sector.Power ? PowerCapacity : FlowCapacity;

    /// <summary>Whether a heading names engineering data that a network has no place for, or a size under a name that is not read.</summary>
    public static bool IsUnreadData(string heading)
    {
        string key = Column.Key(heading);

        // A heading that starts with a size's name is read, or gets that size's own note.
        bool startsWithSize = SizeWords.Any(word => key.StartsWith(word, StringComparison.Ordinal));
        return !startsWithSize && SizeWords.Concat(DataWords).Any(word => key.Contains(word, StringComparison.Ordinal));
    }

    /// <summary>The role of each word, by its key: the user's words, and then the common ones.</summary>
    public static Dictionary<string, NodeRole> Roles(TableOptions options) =>
        (options.Roles?.Select(entry => (Word: entry.Key, Role: Require.Defined(entry.Value))) ?? [])
        .Concat(Named(NodeRole.Supply, "supply, source, pumping station, pump station, gas pumping station, gate station, power plant, plant, generator, generation bus, reservoir"))
        .Concat(Named(NodeRole.Transmission, "transmission, transit, storage tank, tank, intermediate station, regulator, switching station, 12 or 23kv substation"))
        .Concat(Named(NodeRole.Demand, "demand, deliver station, delivery station, load, load bus, consumer, sink"))
        .DistinctBy(entry => Column.Key(entry.Word)).ToDictionary(entry => Column.Key(entry.Word), entry => entry.Role);

    private static IEnumerable<(string Word, NodeRole Role)> Named(NodeRole role, string words) => words.Split(", ").Select(word => (word, role));

    private static IEnumerable<string> EndNames(params string[] words) =>
        ((string[])["", "_node", "_id", "_node_id", "_bus", "_water_node_id", "_power_node_id", "_gas_node_id"]).SelectMany(ending => words.Select(word => word + ending));
}
