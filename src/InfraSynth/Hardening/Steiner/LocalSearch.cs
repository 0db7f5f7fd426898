namespace InfraSynth.Hardening.Steiner;

/// <summary>
/// Key-path exchange and key-vertex elimination: takes out a path between two forks or terminals, or a fork with all its paths,
/// and joins the pieces and any groups that were lost by shortest paths, if that is cheaper.
/// </summary>
internal sealed class LocalSearch(ArcGraph graph, Func<bool> mustStop)
{
    private const int Outside = -1;

    // Each gain builds the tree again, so a large graph is allowed fewer.
    private const int MostNodesRebuilt = 10_000_000;
    private readonly double[] distance = new double[graph.NodeCount];
    private readonly int[] previous = new int[graph.NodeCount], seenIn = new int[graph.NodeCount], changedIn = new int[graph.NodeCount], newPiece = new int[graph.NodeCount];
    private readonly PriorityQueue<int, double> open = new();
    private readonly List<int> removed = [], added = [], tops = [], owner = [], starts = [];
    private NodeTree tree = null!;
    private int[] hits = [];
    private int move, search, cutAt;
    private double saving;

    public NodeTree Improve(NodeTree start)
    {
        tree = start;
        for (int node = 0, sinceGain = 0, gainsLeft = 1 + MostNodesRebuilt / graph.NodeCount; sinceGain < graph.NodeCount && gainsLeft > 0; node = (node + 1) % graph.NodeCount, sinceGain++)
        {
            if (tree.Size[node] == 0 || node == graph.Root || !IsKey(node))
                continue;
            if (mustStop())
                break;
            if (((graph.IsTerminal[node] || tree.Children[node] > 0) && Try(node, withNode: false)) || (!graph.IsTerminal[node] && Try(node, withNode: true)))
                (sinceGain, gainsLeft) = (0, gainsLeft - 1);
        }

        return tree;
    }

    private bool IsKey(int node) => graph.IsTerminal[node] || tree.Children[node] != 1;

    private bool Try(int node, bool withNode)
    {
        TakeOut(node, withNode);
        for (int pieces = owner.Count; pieces > 1; pieces--)
        {
            if (!JoinSmallestPiece())
                return false;
        }

        foreach (int lost in removed)
        {
            foreach (int target in graph.TargetsAt[lost])
            {
                if (hits[target] == 0 && !JoinGroup(graph.Targets[target]))
                    return false;
            }
        }

        if (saving <= 0)
            return false;
        bool[] holds = new bool[graph.NodeCount];
        foreach (int held in tree.Preorder.Concat(added))
            holds[held] = PieceOf(held) != Outside;
        tree = new NodeTree(graph, holds);
        return true;
    }

    // Piece 0 keeps the root, and piece i + 1 is the subtree of tops[i].
    private void TakeOut(int node, bool withNode)
    {
        (hits, saving, cutAt) = ([.. tree.Hits], 0, node);
        move++;
        removed.Clear();
        added.Clear();
        tops.Clear();
        owner.Clear();
        for (; !IsKey(tree.Parent(cutAt)); cutAt = tree.Parent(cutAt))
            Remove(tree.Parent(cutAt));
        if (withNode)
        {
            Remove(node);
            for (int place = tree.Place[node] + 1; place < tree.Place[node] + tree.Size[node]; place += tree.Size[tops[^1]])
            {
                while (!IsKey(tree.Preorder[place]))
                    Remove(tree.Preorder[place++]);
                tops.Add(tree.Preorder[place]);
            }
        }
        else
        {
            tops.Add(node);
        }

        foreach (int top in tops)
            saving += graph.Cost[tree.ArcInto[top]] - graph.Weight[top];
        owner.AddRange(Enumerable.Range(0, tops.Count + 1));
    }

    private void Remove(int node)
    {
        removed.Add(node);
        saving += graph.Cost[tree.ArcInto[node]];
        Assign(node, Outside, -1);
    }

    private void Assign(int node, int piece, int change)
    {
        (changedIn[node], newPiece[node]) = (move, piece);
        foreach (int target in graph.TargetsAt[node])
            hits[target] += change;
    }

    private int PieceOf(int node)
    {
        if (changedIn[node] == move)
            return newPiece[node] == Outside ? Outside : owner[newPiece[node]];
        if (tree.Size[node] == 0)
            return Outside;
        for (int i = 0; i < tops.Count; i++)
        {
            if ((uint)(tree.Place[node] - tree.Place[tops[i]]) < tree.Size[tops[i]])
                return owner[i + 1];
        }

        return owner[0];
    }

    private bool JoinSmallestPiece()
    {
        int[] sizes = new int[owner.Count];
        for (int i = 0; i < owner.Count; i++)
            sizes[owner[i]] += i == 0 ? tree.Preorder.Length - tree.Size[cutAt] : tree.Size[tops[i - 1]];
        int piece = owner.MinBy(piece => sizes[piece]);
        starts.Clear();
        starts.AddRange(added.Where(node => PieceOf(node) == piece));
        if (owner[0] == piece)
        {
            starts.AddRange(tree.Preorder.AsSpan(0, tree.Place[cutAt]));
            starts.AddRange(tree.Preorder.AsSpan(tree.Place[cutAt] + tree.Size[cutAt]));
        }

        for (int i = 0; i < tops.Count; i++)
        {
            if (owner[i + 1] == piece)
                starts.AddRange(tree.Preorder.AsSpan(tree.Place[tops[i]], tree.Size[tops[i]]));
        }

        BeginSearch();
        foreach (int node in starts)
            (seenIn[node], distance[node], previous[node]) = (search, 0, Outside);
        foreach (int node in starts)
            Scan(node);
        int reached = BuyShortestPath();
        for (int i = 0; i < owner.Count && reached != Outside; i++)
            owner[i] = owner[i] == piece ? reached : owner[i];
        return reached != Outside;
    }

    private bool JoinGroup(int[] members)
    {
        BeginSearch();
        foreach (int node in members)
        {
            (seenIn[node], previous[node]) = (search, Outside);
            open.Enqueue(node, distance[node] = graph.Weight[node]);
        }

        return BuyShortestPath() != Outside;
    }

    private void BeginSearch()
    {
        search++;
        open.Clear();
    }

    /// <summary>Adds the path to the nearest piece and returns that piece, unless it costs all that was saved.</summary>
    private int BuyShortestPath()
    {
        while (open.TryDequeue(out int node, out double sofar) && sofar < saving)
        {
            if (sofar > distance[node])
                continue;
            int piece = PieceOf(node);
            if (piece == Outside)
            {
                Scan(node);
                continue;
            }

            saving -= sofar;
            for (node = previous[node]; node != Outside && PieceOf(node) == Outside; node = previous[node])
            {
                added.Add(node);
                Assign(node, piece, 1);
            }

            return piece;
        }

        return Outside;
    }

    private void Scan(int node)
    {
        double sofar = distance[node] - graph.Weight[node];
        for (int arc = graph.First[node]; arc < graph.First[node + 1]; arc++)
        {
            int next = graph.Tail[arc];
            double length = sofar + graph.Cost[arc] + (graph.Weight[next] > 0 && PieceOf(next) == Outside ? graph.Weight[next] : 0);
            if (length >= saving || (seenIn[next] == search && distance[next] <= length))
                continue;
            (seenIn[next], previous[next]) = (search, node);
            open.Enqueue(next, distance[next] = length);
        }
    }
}
