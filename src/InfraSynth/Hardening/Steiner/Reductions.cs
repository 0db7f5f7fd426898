namespace InfraSynth.Hardening.Steiner;

/// <summary>Tests that shrink a graph and keep an optimum, after Duin and Volgenant: degrees, bottleneck distances and nearest vertices.</summary>
internal sealed class Reductions(SteinerGraph graph, Func<bool> mustStop)
{
    private const int MostVisits = 60;
    private readonly double[] distance = new double[graph.Nodes.Count];
    private readonly int[] seenIn = new int[graph.Nodes.Count];
    private readonly PriorityQueue<SteinerNode, double> open = new();
    private int search;

    /// <summary>Applies the tests until they gain little. False if no tree is left.</summary>
    public bool Apply()
    {
        for (int before = int.MaxValue; ;)
        {
            if (!KeepReachable())
                return false;
            TrimGroups();
            ByDegree();
            int edges = graph.EdgeCount;
            if (edges >= 0.99 * before || mustStop())
                return KeepReachable();
            before = edges;
            ByNearestVertex();
            ByBottleneck();
        }
    }

    private bool KeepReachable()
    {
        seenIn[graph.Root.Index] = ++search;
        Stack<SteinerNode> reached = new([graph.Root]);
        while (reached.TryPop(out SteinerNode? node))
        {
            foreach (SteinerEdge edge in node.Edges)
            {
                if (edge.Leaving(node).IsOpen && seenIn[edge.Other(node).Index] != search)
                {
                    seenIn[edge.Other(node).Index] = search;
                    reached.Push(edge.Other(node));
                }
            }
        }

        foreach (SteinerNode node in graph.Nodes.Where(node => seenIn[node.Index] != search))
        {
            if (node.IsTerminal)
                return false;
            SteinerGraph.Remove(node);
        }

        return graph.Groups.TrueForAll(group => group.Count > 0);
    }

    // A tree enters a group at its rim, so the members inside the rim need not count.
    private void TrimGroups()
    {
        foreach (List<SteinerNode> group in graph.Groups)
        {
            search++;
            group.ForEach(node => seenIn[node.Index] = search);
            foreach (SteinerNode inner in group.FindAll(node => node.Edges.TrueForAll(edge => seenIn[edge.Other(node).Index] == search)))
            {
                inner.Groups.Remove(group);
                group.Remove(inner);
            }
        }

        foreach (SteinerNode only in graph.Groups.Where(group => group.Count == 1).Select(group => group[0]).ToArray())
            graph.MakeTerminal(only);
    }

    private void ByDegree()
    {
        Stack<SteinerNode> waiting = new(graph.Nodes);
        for (int step = 1; waiting.TryPop(out SteinerNode? node) && (step % 1024 != 0 || !mustStop()); step++)
        {
            if (node.IsTerminal)
            {
                if (OnlyWayIn(node) is { } edge)
                {
                    SteinerNode merged = graph.Contract(edge);
                    if (merged != graph.Root)
                        merged.Edges.ForEach(next => waiting.Push(next.Other(merged)));
                    waiting.Push(merged);
                }
            }
            else if (node.Groups.Count == 0 && node.Edges.Count is 1 or 2)
            {
                node.Edges.ForEach(edge => waiting.Push(edge.Other(node)));
                SteinerEdge? bypass = node.Edges is [var a, var b] ? Bypass(a, node, b) : null;
                SteinerGraph.Remove(node);
                if (bypass is not null && (bypass.Forward.IsOpen || bypass.Backward.IsOpen))
                    SteinerGraph.Connect(bypass);
            }
        }
    }

    private SteinerEdge? OnlyWayIn(SteinerNode terminal)
    {
        if (terminal == graph.Root)
            return terminal.Edges.Count == 1 && !graph.IsSolved ? terminal.Edges[0] : null;
        int first = terminal.Edges.FindIndex(Enters);
        return first >= 0 && terminal.Edges.FindIndex(first + 1, Enters) < 0 ? terminal.Edges[first] : null;

        bool Enters(SteinerEdge edge) => edge.Entering(terminal).IsOpen;
    }

    private static SteinerEdge Bypass(SteinerEdge a, SteinerNode middle, SteinerEdge b) => new(a.Other(middle), b.Other(middle), a.Price + middle.Price + b.Price)
    {
        Forward = a.Entering(middle).Then(b.Leaving(middle)),
        Backward = b.Entering(middle).Then(a.Leaving(middle)),
    };

    // If a terminal's cheapest edge leads to another terminal for no more than its second edge costs, some optimum uses it.
    private void ByNearestVertex()
    {
        foreach (SteinerNode terminal in graph.Nodes.Where(node => node.IsTerminal && node.Edges.Count > 1).TakeWhile(_ => !mustStop()))
        {
            SteinerEdge cheapest = terminal.Edges.MinBy(edge => edge.Price.Cost)!;
            SteinerNode next = cheapest.Other(terminal);
            double spare = terminal.Edges.Where(edge => edge != cheapest).Min(edge => edge.Price.Cost) - cheapest.Price.Cost - next.Price.Cost;
            if (spare >= 0 && (next.IsTerminal || Finds(next, null, cheapest, spare, terminal)))
                graph.Contract(cheapest);
        }
    }

    // An edge is needless if another path joins its ends with no stretch between terminals that costs more.
    private void ByBottleneck()
    {
        foreach ((int index, SteinerEdge edge) in graph.Edges.ToArray().Index())
        {
            if (index % 64 == 0 && mustStop())
                return;
            if (Finds(edge.From, edge.To, edge, edge.Price.Cost) || Finds(edge.To, edge.From, edge, edge.Price.Cost))
                SteinerGraph.Remove(edge);
        }
    }

    /// <summary>A short search for a goal, or with none for any terminal. The distance starts again at each terminal.</summary>
    private bool Finds(SteinerNode start, SteinerNode? goal, SteinerEdge without, double reach, SteinerNode? avoided = null)
    {
        (seenIn[start.Index], distance[start.Index]) = (++search, 0);
        open.Clear();
        open.Enqueue(start, 0);
        for (int visits = 0; visits < MostVisits && open.TryDequeue(out SteinerNode? node, out double sofar); visits++)
        {
            if (sofar > distance[node.Index] || node.Edges.Count > MostVisits)
                continue;
            foreach (SteinerEdge edge in node.Edges)
            {
                SteinerNode next = edge.Other(node);
                double length = sofar + edge.Price.Cost;
                if (length > reach || edge == without || next == avoided)
                    continue;
                if (goal is null ? next.IsTerminal : next == goal)
                    return true;
                length = next.IsTerminal ? 0 : length + next.Price.Cost;
                if (seenIn[next.Index] == search && distance[next.Index] <= length)
                    continue;
                (seenIn[next.Index], distance[next.Index]) = (search, length);
                open.Enqueue(next, length);
            }
        }

        return false;
    }
}
