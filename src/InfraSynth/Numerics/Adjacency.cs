namespace InfraSynth.Numerics;

/// <summary>The edges that meet at each node of a graph. Immutable and safe to share between threads.</summary>
internal sealed class Adjacency
{
    private readonly int[] start;
    private readonly (int Edge, int Other)[] incident;

    public Adjacency(int nodeCount, (int From, int To)[] ends)
    {
        Ends = ends;
        start = new int[nodeCount + 1];
        foreach ((int from, int to) in ends)
        {
            start[from + 1]++;
            start[to + 1]++;
        }

        for (int node = 0; node < nodeCount; node++)
            start[node + 1] += start[node];
        incident = new (int, int)[2 * ends.Length];
        int[] next = [.. start];
        for (int edge = 0; edge < ends.Length; edge++)
        {
            (int from, int to) = ends[edge];
            incident[next[from]++] = (edge, to);
            incident[next[to]++] = (edge, from);
        }
    }

    public (int From, int To)[] Ends { get; }

    public int NodeCount => start.Length - 1;

    /// <summary>Each edge at a node, with the node at its other end.</summary>
    public ReadOnlySpan<(int Edge, int Other)> At(int node) => incident.AsSpan(start[node], start[node + 1] - start[node]);

    /// <summary>Marks every node that a walk from a marked node can reach.</summary>
    /// <param name="marked">Whether each node is marked.</param>
    /// <param name="canPass">Whether an edge can be walked from one of its ends.</param>
    public void Spread(bool[] marked, Func<int, int, bool> canPass)
    {
        var pending = new Stack<int>();
        for (int node = 0; node < marked.Length; node++)
        {
            if (marked[node])
                pending.Push(node);
        }

        while (pending.TryPop(out int node))
        {
            foreach ((int edge, int other) in At(node))
            {
                if (marked[other] || !canPass(edge, node))
                    continue;
                marked[other] = true;
                pending.Push(other);
            }
        }
    }

    /// <summary>The fewest edges between each node and any of some sources, or <see cref="int.MaxValue"/> where no path leads.</summary>
    public int[] HopsFrom(IEnumerable<int> sources)
    {
        int[] hops = new int[NodeCount];
        Array.Fill(hops, int.MaxValue);
        var pending = new Queue<int>(sources);
        foreach (int source in pending)
            hops[source] = 0;
        while (pending.TryDequeue(out int node))
        {
            foreach ((_, int other) in At(node))
            {
                if (hops[other] != int.MaxValue)
                    continue;
                hops[other] = hops[node] + 1;
                pending.Enqueue(other);
            }
        }

        return hops;
    }

    /// <summary>The pieces that the open edges join.</summary>
    public DisjointSets Pieces(Func<int, bool> isOpen)
    {
        var pieces = new DisjointSets(NodeCount);
        for (int edge = 0; edge < Ends.Length; edge++)
        {
            if (isOpen(edge))
                pieces.Join(Ends[edge].From, Ends[edge].To);
        }

        return pieces;
    }
}
