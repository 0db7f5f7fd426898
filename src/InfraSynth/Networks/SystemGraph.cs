using System.Runtime.CompilerServices;

namespace InfraSynth.Networks;

/// <summary>
/// A system's elements by index: all nodes, then the networks' links, then the water and the gas pipes to plants.
/// A link's element is its index plus the number of nodes. Immutable.
/// </summary>
internal sealed class SystemGraph
{
    private static readonly ConditionalWeakTable<InfrastructureSystem, SystemGraph> Cache = [];
    private readonly Dictionary<string, int> nodeIndex, linkIndex;

    private SystemGraph(InfrastructureSystem system)
    {
        System = system;
        Nodes = [.. system.Networks.SelectMany(network => network.Nodes.Select(node => (node, network.Sector)))];
        nodeIndex = Nodes.Index().ToDictionary(node => node.Item.Node.Id, node => node.Index, StringComparer.Ordinal);
        Links =
        [
            .. system.Networks.SelectMany(network => network.Links.Select(link => Place(link, network.Sector, toPlant: false))),
            .. Enum.GetValues<Sector>().SelectMany(sector => system.Interdependencies.PlantPipes(sector).Select(link => Place(link, sector, toPlant: true))),
        ];
        linkIndex = Links.Index().ToDictionary(link => link.Item.Link.Id, link => link.Index, StringComparer.Ordinal);
        ILookup<string, PowerFeed> feeds = system.Interdependencies.Feeds.ToLookup(feed => feed.Pipe, StringComparer.Ordinal);
        Feeds = Array.ConvertAll(Links, link => feeds[link.Link.Id].Select(feed => (nodeIndex[feed.Node], feed.Share)).ToArray());

        (Link, Sector, int, int, bool) Place(Link link, Sector sector, bool toPlant) => (link, sector, nodeIndex[link.From], nodeIndex[link.To], toPlant);
    }

    public InfrastructureSystem System { get; }

    public (Node Node, Sector Sector)[] Nodes { get; }

    /// <summary>A link's sector is what it carries.</summary>
    public (Link Link, Sector Sector, int From, int To, bool ToPlant)[] Links { get; }

    /// <summary>For each link, the power nodes that drive it.</summary>
    public (int Node, double Share)[][] Feeds { get; }

    public int ElementCount => Nodes.Length + Links.Length;

    public static SystemGraph Of(InfrastructureSystem system) => Cache.GetValue(system, key => new SystemGraph(key));

    public int NodeIndex(string id) => nodeIndex.TryGetValue(id, out int index) ? index : throw Require.Bad($"The system has no node '{id}'. Check the id.");

    public int LinkIndex(string id) => linkIndex.TryGetValue(id, out int index) ? index : throw Require.Bad($"The system has no link '{id}'. Check the id.");

    public int ElementOf(string id) => (nodeIndex.TryGetValue(id, out int node), linkIndex.TryGetValue(id, out int link)) switch
    {
        (true, false) => node,
        (false, true) => Nodes.Length + link,
        (true, true) => throw Require.Bad($"The system has both a node and a link '{id}'. Pass the node or the link itself."),
        _ => throw Require.Bad($"The system has no node or link '{id}'. Check the id."),
    };

    /// <summary>The element of the link with an id, or else of the node, or else of the water pipe that the builder renamed from it.</summary>
    public int LinkOrNode(string id)
    {
        bool isLink = linkIndex.TryGetValue(id, out int link) || (!nodeIndex.ContainsKey(id) && linkIndex.TryGetValue($"{Sector.Water.Letter()}-{id}", out link));
        return isLink ? Nodes.Length + link : ElementOf(id);
    }

    public string IdOf(int element) => element < Nodes.Length ? Nodes[element].Node.Id : Links[element - Nodes.Length].Link.Id;

    public Sector SectorOf(int element) => element < Nodes.Length ? Nodes[element].Sector : Links[element - Nodes.Length].Sector;
}
