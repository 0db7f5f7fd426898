using InfraSynth.Networks;

namespace InfraSynth.Resilience;

/// <summary>A node or a link of a system.</summary>
public sealed record Element
{
    private Element(Sector sector, Node? node, Link? link) => (Sector, Node, Link) = (sector, node, link);

    /// <summary>Its id.</summary>
    public string Id => Node?.Id ?? Link!.Id;

    /// <summary>What it carries. A pipe to a plant belongs to water or gas.</summary>
    public Sector Sector { get; }

    /// <summary>The node, or null for a link.</summary>
    public Node? Node { get; }

    /// <summary>The link, or null for a node.</summary>
    public Link? Link { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{Sector.Name()} {Kind} '{Id}'";

    internal string Kind => Node is not null ? "node" : Sector == Sector.Power ? "line" : "pipe";

    internal static Element Of(SystemGraph graph, int index) => index < graph.Nodes.Length
        ? new(graph.SectorOf(index), graph.Nodes[index].Node, null)
        : new(graph.SectorOf(index), null, graph.Links[index - graph.Nodes.Length].Link);
}
