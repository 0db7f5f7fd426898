namespace InfraSynth.Hardening.Steiner;

/// <summary>The cheapest tree on a connected set of nodes, without the leaves that nothing needs. Immutable.</summary>
internal sealed class NodeTree
{
    private readonly ArcGraph graph;

    public NodeTree(ArcGraph graph, bool[] holds)
    {
        this.graph = graph;
        (ArcInto, Size, Place, Children, Hits) = (new int[graph.NodeCount], new int[graph.NodeCount], new int[graph.NodeCount], new int[graph.NodeCount], new int[graph.Targets.Length]);
        List<int> order = Span(holds);
        Prune(order);
        order.RemoveAll(node => Size[node] == 0);
        for (int i = order.Count - 1; i > 0; i--)
        {
            Size[Parent(order[i])] += Size[order[i]];
            Cost += graph.Cost[ArcInto[order[i]]];
        }

        Preorder = new int[order.Count];
        int[] nextFree = new int[graph.NodeCount];
        foreach (int node in order)
        {
            if (node != graph.Root)
                (Place[node], nextFree[Parent(node)]) = (nextFree[Parent(node)], nextFree[Parent(node)] + Size[node]);
            (Preorder[Place[node]], nextFree[node]) = (node, Place[node] + 1);
        }
    }

    public double Cost { get; }

    public int[] Preorder { get; }

    /// <summary>Each node's index in <see cref="Preorder"/>.</summary>
    public int[] Place { get; }

    /// <summary>The number of nodes in each node's subtree, which is 0 outside the tree.</summary>
    public int[] Size { get; }

    public int[] Children { get; }

    public int[] ArcInto { get; }

    /// <summary>How many nodes of each target it holds.</summary>
    public int[] Hits { get; }

    public IEnumerable<int> Arcs => Preorder.Skip(1).Select(node => ArcInto[node]);

    public int Parent(int node) => graph.Tail[ArcInto[node]];

    /// <summary>The shortest-path heuristic of Takahashi and Matsuyama: from a terminal, join the nearest target until none is left.</summary>
    public static NodeTree Grow(ArcGraph graph, int start, double[] lengths)
    {
        double[] distance = new double[graph.NodeCount];
        Array.Fill(distance, double.PositiveInfinity);
        int[] previous = new int[graph.NodeCount];
        bool[] holds = new bool[graph.NodeCount], isHit = new bool[graph.Targets.Length];
        int left = isHit.Length;
        PriorityQueue<int, double> open = new();
        Take(start);
        while (left > 0 && open.TryDequeue(out int node, out double sofar))
        {
            if (sofar > distance[node])
                continue;
            if (IsWanted(node))
            {
                for (; !holds[node]; node = previous[node])
                    Take(node);
                continue;
            }

            for (int arc = graph.First[node]; arc < graph.First[node + 1]; arc++)
            {
                (int next, double length) = (graph.Tail[arc], sofar + lengths[graph.Reverse[arc]]);
                if (length < distance[next])
                {
                    previous[next] = node;
                    open.Enqueue(next, distance[next] = length);
                }
            }
        }

        return left == 0 ? new NodeTree(graph, holds) : throw new InvalidOperationException("A target is not connected to the root.");

        bool IsWanted(int node)
        {
            foreach (int target in graph.TargetsAt[node])
            {
                if (!isHit[target])
                    return true;
            }

            return false;
        }

        void Take(int node)
        {
            holds[node] = true;
            open.Enqueue(node, distance[node] = 0);
            foreach (int target in graph.TargetsAt[node])
                (left, isHit[target]) = (left - (isHit[target] ? 0 : 1), true);
        }
    }

    // Prim's method. A parent comes before its children.
    private List<int> Span(bool[] holds)
    {
        List<int> order = [];
        PriorityQueue<(int Node, int Arc), double> open = new([((graph.Root, -1), 0)]);
        while (open.TryDequeue(out (int Node, int Arc) next, out _))
        {
            int node = next.Node;
            if (Size[node] > 0)
                continue;
            (Size[node], ArcInto[node]) = (1, next.Arc);
            order.Add(node);
            if (next.Arc >= 0)
                Children[Parent(node)]++;
            foreach (int target in graph.TargetsAt[node])
                Hits[target]++;
            for (int arc = graph.First[node]; arc < graph.First[node + 1]; arc++)
            {
                if (holds[graph.Tail[arc]] && Size[graph.Tail[arc]] == 0)
                    open.Enqueue((graph.Tail[arc], graph.Reverse[arc]), graph.Cost[arc] - graph.Weight[node]);
            }
        }

        return order;
    }

    private void Prune(List<int> order)
    {
        for (int i = order.Count - 1; i > 0; i--)
        {
            int node = order[i];
            if (Children[node] > 0 || Array.Exists(graph.TargetsAt[node], target => Hits[target] == 1))
                continue;
            Size[node] = 0;
            Children[Parent(node)]--;
            foreach (int target in graph.TargetsAt[node])
                Hits[target]--;
        }
    }
}
