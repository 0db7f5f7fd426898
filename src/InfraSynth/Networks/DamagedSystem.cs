namespace InfraSynth.Networks;

/// <summary>
/// A system with some nodes and links out of service. A failed node supplies, serves and passes on nothing.
/// Immutable and safe to share between threads.
/// </summary>
public sealed class DamagedSystem
{
    internal DamagedSystem(SystemGraph graph, bool[] failed) => (Graph, Failed) = (graph, failed);

    /// <summary>The system before the damage.</summary>
    public InfrastructureSystem Intact => Graph.System;

    /// <summary>The nodes that are out, in the system's order.</summary>
    public IReadOnlyList<Node> FailedNodes => [.. Graph.Nodes.Where((_, node) => Failed[node]).Select(at => at.Node)];

    /// <summary>The links that are out themselves, in the system's order. The links of a failed node are not listed.</summary>
    public IReadOnlyList<Link> FailedLinks => [.. Graph.Links.Where((_, link) => Failed[Graph.Nodes.Length + link]).Select(at => at.Link)];

    internal SystemGraph Graph { get; }

    /// <summary>By element of <see cref="Graph"/>.</summary>
    internal bool[] Failed { get; }

    /// <summary>A system with no damage yet.</summary>
    public static implicit operator DamagedSystem(InfrastructureSystem system)
    {
        ArgumentNullException.ThrowIfNull(system);
        var graph = SystemGraph.Of(system);
        return new DamagedSystem(graph, new bool[graph.ElementCount]);
    }

    /// <summary>This system with these nodes out too.</summary>
    /// <exception cref="InvalidInputException">The system has no such node.</exception>
    public DamagedSystem Without(params IEnumerable<Node> nodes) => Setting(nodes.Select(node => Graph.NodeIndex(node.Id)), failed: true);

    /// <summary>This system with these links out too.</summary>
    /// <exception cref="InvalidInputException">The system has no such link.</exception>
    public DamagedSystem Without(params IEnumerable<Link> links) => Setting(links.Select(link => Graph.Nodes.Length + Graph.LinkIndex(link.Id)), failed: true);

    /// <summary>This system with the nodes and links of these ids out too.</summary>
    /// <exception cref="InvalidInputException">An id names no element, or both a node and a link.</exception>
    public DamagedSystem Without(params IEnumerable<string> ids) => Setting(ids.Select(Graph.ElementOf), failed: true);

    /// <summary>What is left of a network, for measures and maps. Null if all its nodes are out.</summary>
    public Network? Remaining(Sector sector)
    {
        Network whole = Intact[sector];
        Node[] nodes = [.. whole.Nodes.Where(node => !Failed[Graph.NodeIndex(node.Id)])];
        IEnumerable<Link> links = Graph.Links
            .Where((at, link) => at.Sector == sector && !at.ToPlant && !Failed[Graph.Nodes.Length + link] && !Failed[at.From] && !Failed[at.To]).Select(at => at.Link);
        return nodes.Length == 0 ? null : new Network(sector, nodes, links, whole.Projection);
    }

    /// <inheritdoc/>
    public override string ToString() => $"{Prose.Count(FailedNodes.Count, "node")} and {Prose.Count(FailedLinks.Count, "link")} out of: {Intact}";

    internal DamagedSystem Setting(IEnumerable<int> elements, bool failed)
    {
        bool[] changed = [.. Failed];
        foreach (int element in elements)
            changed[element] = failed;
        return new DamagedSystem(Graph, changed);
    }
}
