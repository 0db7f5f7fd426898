namespace InfraSynth.Hardening.Steiner;

/// <summary>A <see cref="SteinerGraph"/> as arrays, with two arcs for each edge. The arcs into node v are First[v] to First[v + 1] − 1.</summary>
internal sealed class ArcGraph
{
    public ArcGraph(SteinerGraph graph)
    {
        Source = graph;
        First = new int[NodeCount + 1];
        foreach (SteinerNode node in graph.Nodes)
            First[node.Index + 1] = First[node.Index] + node.Edges.Count;
        int count = First[^1];
        (Tail, Head, Reverse, Cost, IsOpen, Edge) = (new int[count], new int[count], new int[count], new double[count], new bool[count], new SteinerEdge[count]);
        int[] next = [.. First];
        foreach (SteinerEdge edge in graph.Edges)
        {
            int forward = next[edge.To.Index]++, backward = next[edge.From.Index]++;
            Set(forward, backward, edge, edge.To);
            Set(backward, forward, edge, edge.From);
        }

        IsTerminal = [.. graph.Nodes.Select(node => node.IsTerminal)];
        Weight = [.. graph.Nodes.Select(node => node.Price.Cost)];
        Labels = [.. graph.Nodes.Select(node => node.Label)];
        Terminals = [.. Enumerable.Range(0, NodeCount).Where(node => IsTerminal[node])];
        Targets = [.. Terminals.Select(node => new[] { node }), .. graph.Groups.Select(group => group.Select(node => node.Index).ToArray())];
        ILookup<int, int> targetsAt = Targets.Index().SelectMany(target => target.Item, (target, node) => (node, target.Index)).ToLookup(pair => pair.node, pair => pair.Index);
        TargetsAt = [.. Enumerable.Range(0, NodeCount).Select(node => targetsAt[node].ToArray())];

        void Set(int arc, int reverse, SteinerEdge edge, SteinerNode head) => (Tail[arc], Head[arc], Reverse[arc], Cost[arc], IsOpen[arc], Edge[arc]) =
            (edge.Other(head).Index, head.Index, reverse, edge.Price.Cost + head.Price.Cost, edge.Entering(head).IsOpen, edge);
    }

    public SteinerGraph Source { get; }

    public int NodeCount => Source.Nodes.Count;

    public int ArcCount => Tail.Length;

    public int Root => Source.Root.Index;

    public int[] First { get; }

    public int[] Tail { get; }

    public int[] Head { get; }

    public int[] Reverse { get; }

    /// <summary>The cost of an arc's edge and of its head.</summary>
    public double[] Cost { get; }

    /// <summary>Whether a better tree may use an arc. The search closes arcs as it goes.</summary>
    public bool[] IsOpen { get; }

    public SteinerEdge[] Edge { get; }

    public bool[] IsTerminal { get; }

    public double[] Weight { get; }

    public int[] Labels { get; }

    public int[] Terminals { get; }

    /// <summary>The sets of nodes that a tree must touch: each terminal alone, and then the groups.</summary>
    public int[][] Targets { get; }

    public int[][] TargetsAt { get; }

    public int OpenEdgeCount => Enumerable.Range(0, ArcCount).Count(arc => arc < Reverse[arc] && (IsOpen[arc] || IsOpen[Reverse[arc]]));

    public IEnumerable<int> OpenInto(int node) => Enumerable.Range(First[node], First[node + 1] - First[node]).Where(arc => IsOpen[arc]);

    public IEnumerable<int> OpenOutOf(int node) => Reverse[First[node]..First[node + 1]].Where(arc => IsOpen[arc]);

    /// <summary>The arcs' values in the last relaxation.</summary>
    public double[] Shares() => [.. Edge.Select((edge, arc) => edge.Entering(Source.Nodes[Head[arc]]).Share)];

    /// <summary>What the tree of these arcs costs, with all that was fixed before.</summary>
    public Purchase PriceOf(IEnumerable<int> tree) => tree.Aggregate(Source.Fixed, (sum, arc) => sum + Edge[arc].Price + Source.Nodes[Head[arc]].Price);

    /// <summary>Writes the closed arcs and the arcs' values to the source, and removes the edges that are closed both ways.</summary>
    public void WriteBack(double[] shares)
    {
        for (int arc = 0; arc < ArcCount; arc++)
        {
            SteinerEdge edge = Edge[arc];
            if (edge.To.Index != Head[arc])
                continue;
            (edge.Forward, edge.Backward) = (new Way(IsOpen[arc], shares[arc]), new Way(IsOpen[Reverse[arc]], shares[Reverse[arc]]));
            if (!edge.Forward.IsOpen && !edge.Backward.IsOpen)
                SteinerGraph.Remove(edge);
        }
    }
}
