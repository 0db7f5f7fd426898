namespace InfraSynth.Numerics;

/// <summary>The greatest flow between two nodes, by Dinic's method. One instance answers once.</summary>
internal sealed class MaximumFlow(int nodeCount)
{
    // Arcs come in pairs, so that arc ^ 1 is the way back. Each node's arcs are a linked list.
    private readonly List<(int To, int Next)> arcs = [];
    private readonly List<double> room = [];
    private readonly int[] firstArc = [.. Enumerable.Repeat(-1, nodeCount)];
    private readonly int[] nextArc = new int[nodeCount], level = new int[nodeCount];

    /// <summary>Adds a link with a capacity each way.</summary>
    public void Add(int from, int to, double forward, double backward)
    {
        AddArc(from, to, forward);
        AddArc(to, from, backward);
    }

    public double Between(int source, int sink)
    {
        double total = 0;
        while (Layer(source, sink))
        {
            firstArc.CopyTo(nextArc, 0);
            for (double sent = Send(source, sink); sent > 0; sent = Send(source, sink))
                total += sent;
        }

        return total;
    }

    private void AddArc(int from, int to, double capacity)
    {
        arcs.Add((to, firstArc[from]));
        room.Add(capacity);
        firstArc[from] = arcs.Count - 1;
    }

    /// <summary>Numbers the nodes by their distance from the source over arcs with room. False if the sink is out of reach.</summary>
    private bool Layer(int source, int sink)
    {
        Array.Clear(level);
        level[source] = 1;
        var waiting = new Queue<int>([source]);
        while (waiting.TryDequeue(out int node))
        {
            for (int arc = firstArc[node]; arc >= 0; arc = arcs[arc].Next)
            {
                int to = arcs[arc].To;
                if (room[arc] > 0 && level[to] == 0)
                {
                    level[to] = level[node] + 1;
                    waiting.Enqueue(to);
                }
            }
        }

        return level[sink] > 0;
    }

    /// <summary>Fills one path along the layers, and returns its flow, or 0 if none is left.</summary>
    private double Send(int source, int sink)
    {
        List<int> path = [];
        for (int node = source; node != sink;)
        {
            int arc = nextArc[node];
            if (arc >= 0 && room[arc] > 0 && level[arcs[arc].To] == level[node] + 1)
            {
                path.Add(arc);
                node = arcs[arc].To;
                continue;
            }

            if (arc < 0 && node == source)
                return 0;
            if (arc < 0)
            {
                // A dead end: step back, and pass over the arc that led here.
                node = arcs[path[^1] ^ 1].To;
                path.RemoveAt(path.Count - 1);
            }

            nextArc[node] = arcs[nextArc[node]].Next;
        }

        double sent = path.Min(arc => room[arc]);
        foreach (int arc in path)
        {
            room[arc] -= sent;
            room[arc ^ 1] += sent;
        }

        return sent;
    }
}
