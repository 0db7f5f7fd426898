namespace InfraSynth.Hardening.Steiner;

/// <summary>A node of a <see cref="SteinerGraph"/>.</summary>
/// <param name="label">Its index in the first graph, by which cuts know it in every smaller one.</param>
internal sealed class SteinerNode(int label)
{
    public int Label => label;

    /// <summary>What a tree pays for holding it. Nothing for a terminal.</summary>
    public Purchase Price { get; set; }

    public bool IsTerminal { get; set; }

    public List<SteinerEdge> Edges { get; } = [];

    public List<List<SteinerNode>> Groups { get; } = [];

    /// <summary>Its place in <see cref="SteinerGraph.Nodes"/>.</summary>
    public int Index { get; set; }
}

/// <summary>An edge of a <see cref="SteinerGraph"/>, with what is known of each way along it, seen from the root.</summary>
internal sealed class SteinerEdge(SteinerNode from, SteinerNode to, Purchase price)
{
    public SteinerNode From { get; set; } = from;

    public SteinerNode To { get; set; } = to;

    public Purchase Price => price;

    public Way Forward { get; set; } = new(true, 0);

    public Way Backward { get; set; } = new(true, 0);

    public SteinerNode Other(SteinerNode end) => end == From ? To : From;

    public Way Leaving(SteinerNode end) => end == From ? Forward : Backward;

    public Way Entering(SteinerNode end) => end == From ? Backward : Forward;
}

/// <summary>One direction of an edge: whether a better tree may use it, and its value in the last relaxation.</summary>
internal readonly record struct Way(bool IsOpen, double Share)
{
    public Way Then(Way next) => new(IsOpen && next.IsOpen, Math.Min(Share, next.Share));
}

/// <summary>
/// A node-weighted group Steiner problem that can be made smaller in place: find the cheapest tree that holds every terminal
/// and a node of every group. Costs are whole numbers. There are no loops or parallel edges, and no group holds a terminal.
/// </summary>
internal sealed class SteinerGraph
{
    public SteinerGraph(int labelCount) => LabelCount = labelCount;

    public int LabelCount { get; }

    /// <summary>A node that was removed stays here, with no edges, until the graph is copied.</summary>
    public List<SteinerNode> Nodes { get; } = [];

    public List<List<SteinerNode>> Groups { get; } = [];

    /// <summary>The terminal that <see cref="Way"/>s lead away from.</summary>
    public SteinerNode Root { get; set; } = null!;

    /// <summary>What has been contracted, and so belongs to every solution.</summary>
    public Purchase Fixed { get; set; }

    /// <summary>The labels of the arcs contracted since the last relaxation.</summary>
    public List<(int Tail, int Head)> Contracted { get; } = [];

    public int EdgeCount => Nodes.Sum(node => node.Edges.Count) / 2;

    public IEnumerable<SteinerEdge> Edges => Nodes.SelectMany(node => node.Edges.Where(edge => edge.From == node));

    public bool IsSolved => Groups.Count == 0 && Nodes.All(node => !node.IsTerminal || node == Root);

    public SteinerNode AddNode(int label, Purchase price = default)
    {
        Nodes.Add(new SteinerNode(label) { Index = Nodes.Count, Price = price });
        return Nodes[^1];
    }

    public void AddGroup(IEnumerable<SteinerNode> members)
    {
        List<SteinerNode> group = [.. members];
        if (group.Exists(node => node.IsTerminal))
            return;
        Groups.Add(group);
        group.ForEach(node => node.Groups.Add(group));
    }

    /// <summary>Adds an edge, unless it is a loop or a parallel edge is as cheap.</summary>
    public static void Connect(SteinerEdge edge)
    {
        if (edge.From == edge.To)
            return;
        (SteinerNode near, SteinerNode far) = edge.From.Edges.Count <= edge.To.Edges.Count ? (edge.From, edge.To) : (edge.To, edge.From);
        if (near.Edges.Find(other => other.Other(near) == far) is { } parallel)
        {
            if (parallel.Price.Cost <= edge.Price.Cost)
                return;
            Remove(parallel);
        }

        near.Edges.Add(edge);
        far.Edges.Add(edge);
    }

    public static void Remove(SteinerEdge edge)
    {
        edge.From.Edges.Remove(edge);
        edge.To.Edges.Remove(edge);
    }

    public static void Remove(SteinerNode node)
    {
        while (node.Edges.Count > 0)
            Remove(node.Edges[^1]);
        node.Groups.ForEach(group => group.Remove(node));
        node.Groups.Clear();
    }

    public void MakeTerminal(SteinerNode node)
    {
        (Fixed, node.Price, node.IsTerminal) = (Fixed + node.Price, default, true);
        foreach (List<SteinerNode> group in node.Groups.ToArray())
        {
            group.ForEach(member => member.Groups.Remove(group));
            Groups.Remove(group);
        }
    }

    /// <summary>Buys an edge at a terminal, and merges its ends into the one nearer the root.</summary>
    public SteinerNode Contract(SteinerEdge edge)
    {
        bool forward = edge.From == Root || (edge.To != Root && edge.Forward.IsOpen && (!edge.Backward.IsOpen || edge.Forward.Share >= edge.Backward.Share));
        (SteinerNode kept, SteinerNode gone) = forward ? (edge.From, edge.To) : (edge.To, edge.From);
        MakeTerminal(kept);
        MakeTerminal(gone);
        Fixed += edge.Price;
        Contracted.Add((kept.Label, gone.Label));
        gone.IsTerminal = false;
        while (gone.Edges.Count > 0)
        {
            SteinerEdge moved = gone.Edges[^1];
            Remove(moved);
            (moved.From, moved.To) = moved.From == gone ? (kept, moved.To) : (moved.From, kept);
            Connect(moved);
        }

        return kept;
    }

    /// <summary>A copy without the removed nodes.</summary>
    public SteinerGraph Copy() => Copy(node => node.Edges.Count > 0 || node.IsTerminal, _ => true, Groups);

    /// <summary>A copy of the root and some nodes, edges and groups.</summary>
    public SteinerGraph Copy(Func<SteinerNode, bool> keepsNode, Func<SteinerEdge, bool> keepsEdge, IEnumerable<List<SteinerNode>> groups)
    {
        var copy = new SteinerGraph(LabelCount) { Fixed = Fixed };
        copy.Contracted.AddRange(Contracted);
        var twins = new SteinerNode?[Nodes.Count];
        foreach (SteinerNode node in Nodes.Where(node => node == Root || keepsNode(node)))
            (twins[node.Index] = copy.AddNode(node.Label, node.Price)).IsTerminal = node.IsTerminal;
        copy.Root = twins[Root.Index]!;
        foreach (SteinerEdge edge in Edges)
        {
            if (twins[edge.From.Index] is not { } from || twins[edge.To.Index] is not { } to || !keepsEdge(edge))
                continue;
            var twin = new SteinerEdge(from, to, edge.Price) { Forward = edge.Forward, Backward = edge.Backward };
            from.Edges.Add(twin);
            to.Edges.Add(twin);
        }

        foreach (List<SteinerNode> group in groups)
            copy.AddGroup(group.Select(node => twins[node.Index]).OfType<SteinerNode>());
        return copy;
    }
}
