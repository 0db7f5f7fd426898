using InfraSynth.Geography;
using InfraSynth.Numerics;
using InfraSynth.Spatial;
using QuikGraph;

namespace InfraSynth.Networks;

/// <summary>The facilities and links of one sector. Immutable and safe to share between threads.</summary>
public sealed class Network
{
    private readonly Dictionary<string, int> nodeIndex;

    /// <summary>Creates a network. It may be in several pieces, and may have parallel links.</summary>
    /// <param name="sector">What it carries.</param>
    /// <param name="nodes">Its facilities.</param>
    /// <param name="links">Its pipes or lines.</param>
    /// <param name="projection">How the nodes' positions relate to the globe, or null on a plane.</param>
    /// <exception cref="InvalidInputException">An id is repeated or unknown, or a value is out of range.</exception>
    public Network(Sector sector, IEnumerable<Node> nodes, IEnumerable<Link> links, Projection? projection = null)
    {
        Sector = Require.Defined(sector);
        Projection = projection;
        Node[] allNodes = [.. nodes];
        Require.That(allNodes.Length > 0, $"The {sector.Name()} network has no nodes. Give it at least one.");
        nodeIndex = new Dictionary<string, int>(allNodes.Length, StringComparer.Ordinal);
        foreach (Node node in allNodes)
        {
            Validate(node);
            Require.That(nodeIndex.TryAdd(node.Id, nodeIndex.Count), $"The {sector.Name()} network has two nodes with the id '{node.Id}'. Rename one.");
        }

        Link[] allLinks = [.. links];
        var linkIds = new HashSet<string>(allLinks.Length, StringComparer.Ordinal);
        Ends = new (int, int)[allLinks.Length];
        for (int i = 0; i < allLinks.Length; i++)
        {
            Link link = allLinks[i];
            Require.That(link is not null, $"Link {i + 1} of the {sector.Name()} network is null. Remove it.");
            (int from, int to) = Ends[i] = (EndOf(link, link.From), EndOf(link, link.To));
            if (link.LengthM == 0)
                allLinks[i] = link = link with { LengthM = Math.Max(1, link.Course(allNodes[from].Position, allNodes[to].Position).LengthM()) };
            link.Validate();
            Require.That(linkIds.Add(link.Id), $"The {sector.Name()} network has two links with the id '{link.Id}'. Rename one.");
        }

        Nodes = Array.AsReadOnly(allNodes);
        Links = Array.AsReadOnly(allLinks);
        Supplies = WithRole(NodeRole.Supply);
        Transmissions = WithRole(NodeRole.Transmission);
        Demands = WithRole(NodeRole.Demand);

        IReadOnlyList<Node> WithRole(NodeRole role) => Array.AsReadOnly(Array.FindAll(allNodes, node => node.Role == role));
    }

    /// <summary>What it carries.</summary>
    public Sector Sector { get; }

    /// <summary>How the nodes' positions relate to the globe, or null on a plane.</summary>
    public Projection? Projection { get; }

    /// <summary>Every facility, in the order given.</summary>
    public IReadOnlyList<Node> Nodes { get; }

    /// <summary>Every pipe or line, in the order given.</summary>
    public IReadOnlyList<Link> Links { get; }

    /// <summary>The supply nodes.</summary>
    public IReadOnlyList<Node> Supplies { get; }

    /// <summary>The transmission nodes.</summary>
    public IReadOnlyList<Node> Transmissions { get; }

    /// <summary>The demand nodes.</summary>
    public IReadOnlyList<Node> Demands { get; }

    /// <summary>What was dropped or assumed if it was converted from a water model or a power case, in sentences.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>Each link's ends, as indices into <see cref="Nodes"/>. Never modified.</summary>
    internal (int From, int To)[] Ends { get; }

    /// <summary>The node with an id.</summary>
    /// <exception cref="InvalidInputException">There is none.</exception>
    public Node this[string id] => Nodes[IndexOf(id)];

    /// <summary>A new QuikGraph graph of this network, whose edges carry their links as tags.</summary>
    public BidirectionalGraph<Node, TaggedEdge<Node, Link>> ToGraph()
    {
        var graph = new BidirectionalGraph<Node, TaggedEdge<Node, Link>>(allowParallelEdges: true);
        graph.AddVertexRange(Nodes);
        graph.AddEdgeRange(Links.Select((link, i) => new TaggedEdge<Node, Link>(Nodes[Ends[i].From], Nodes[Ends[i].To], link)));
        return graph;
    }

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Sector}: {Supplies.Count} supply, {Transmissions.Count} transmission and {Prose.Count(Demands.Count, "demand node")}, {Prose.Count(Links.Count, "link")}";

    internal bool Contains(string id) => nodeIndex.ContainsKey(id);

    internal int IndexOf(string id) =>
        nodeIndex.TryGetValue(id, out int index) ? index : throw Require.Bad($"The {Sector.Name()} network has no node '{id}'. Check the id.");

    /// <summary>The pieces that the links join the nodes into, whatever the links' direction.</summary>
    internal DisjointSets Pieces()
    {
        var pieces = new DisjointSets(Nodes.Count);
        foreach ((int from, int to) in Ends)
            pieces.Join(from, to);
        return pieces;
    }

    private int EndOf(Link link, string? id) => id is not null && nodeIndex.TryGetValue(id, out int index)
        ? index
        : throw Require.Bad($"Link '{link.Id}' names node '{id}', which is not in the {Sector.Name()} network. Add the node or correct the id.");

    private void Validate(Node? node)
    {
        Require.That(!string.IsNullOrWhiteSpace(node?.Id), $"Node {nodeIndex.Count + 1} of the {Sector.Name()} network has no id. Give every node one.");
        Require.Defined(node.Role);
        Require.That(double.IsFinite(node.Position.X) && double.IsFinite(node.Position.Y) && double.IsFinite(node.ElevationM ?? 0),
            $"Node '{node.Id}' is at x {node.Position.X}, y {node.Position.Y}, elevation {node.ElevationM ?? 0}. These must be finite numbers.");
        Require.That(node.Population is null or (>= 0 and < double.PositiveInfinity),
            $"Node '{node.Id}' has a population of {node.Population}. It must be a finite number, 0 or more.");
        Require.That(node.Role == NodeRole.Demand || node.Population is null or 0,
            $"Node '{node.Id}' has a population but is not a demand node. Only demand nodes serve people.");
        Require.That(node.Capacity is null or (> 0 and < double.PositiveInfinity),
            $"Node '{node.Id}' has a capacity of {node.Capacity}. It must be a finite number above 0.");
        Require.That(node.Role == NodeRole.Supply || node.Capacity is null,
            $"Node '{node.Id}' has a capacity but is not a supply node. Limit its links instead.");
    }
}
