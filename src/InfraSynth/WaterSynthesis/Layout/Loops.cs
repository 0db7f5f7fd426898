namespace InfraSynth.WaterSynthesis;

/// <summary>Adds loops by the connectivity index of Mair et al.: a path of unused roads is laid if it is short beside the way round by the pipes.</summary>
internal sealed class Loops(Incidence graph, double[] lengthsM, bool[] laid)
{
    private const int MostPasses = 4;
    private readonly double[] distance = new double[graph.NodeCount];
    private readonly int[] visit = new int[graph.NodeCount];
    private readonly PriorityQueue<int, double> open = new();
    private int searches;

    /// <summary>Lays paths, shortest first. Parts that no pipe joins are always joined, which brings in known pipes that carry no flow.</summary>
    /// <param name="share">The most that a path may be of the way round. With 0, only unjoined parts are joined.</param>
    /// <param name="barred">Roads that no path may use.</param>
    /// <param name="cancellation">Stops the work.</param>
    public void Add(double share, bool[] barred, CancellationToken cancellation)
    {
        var joined = new Numerics.DisjointSets(graph.NodeCount);
        for (int pass = 0, added = 1; pass < MostPasses && added > 0; pass++)
        {
            added = 0;
            int[] pipes = [.. Enumerable.Range(0, laid.Length).Where(edge => laid[edge])];
            Array.ForEach(pipes, edge => joined.Join(graph.Ends[edge].From, graph.Ends[edge].To));

            // Each unused edge that links the surroundings of two nodes of the network closes one candidate path.
            Forest near = graph.Grow(pipes.SelectMany(edge => new[] { graph.Ends[edge].From, graph.Ends[edge].To }).Distinct(), (edge, _) => laid[edge] || barred[edge] ? double.PositiveInfinity : lengthsM[edge]);
            int[] candidates = [.. Enumerable.Range(0, laid.Length).Where(edge => !laid[edge] && !barred[edge] && near.Root[graph.Ends[edge].From] != near.Root[graph.Ends[edge].To])
                .OrderBy(edge => near.Distance[graph.Ends[edge].From] + lengthsM[edge] + near.Distance[graph.Ends[edge].To])];
            foreach (int closing in candidates)
            {
                cancellation.ThrowIfCancellationRequested();
                List<int> path = [closing];
                (int start, int end) = (BackToPipes(graph.Ends[closing].From), BackToPipes(graph.Ends[closing].To));
                if (joined.Find(start) == joined.Find(end) && (share == 0 || IsWithin(start, end, path.Sum(edge => lengthsM[edge]) / share * (1 - 1e-9))))
                    continue;
                foreach (int edge in path)
                {
                    laid[edge] = true;
                    joined.Join(graph.Ends[edge].From, graph.Ends[edge].To);
                }

                added++;

                int BackToPipes(int node)
                {
                    for (; near.Inlet[node] is >= 0 and int inlet && !laid[inlet]; node = graph.Across(inlet, node))
                        path.Add(inlet);
                    return node;
                }
            }
        }
    }

    /// <summary>Whether the pipes join two nodes in under a distance. The search goes no farther, so it stays local.</summary>
    private bool IsWithin(int start, int end, double limitM)
    {
        open.Clear();
        open.Enqueue(start, 0);
        (visit[start], distance[start]) = (++searches, 0);
        while (open.TryDequeue(out int node, out double reached))
        {
            if (node == end)
                return true;
            foreach ((int edge, int other) in graph.At(node))
            {
                double farther = reached + lengthsM[edge];
                if (!laid[edge] || farther >= limitM || (visit[other] == searches && farther >= distance[other]))
                    continue;
                (visit[other], distance[other]) = (searches, farther);
                open.Enqueue(other, farther);
            }
        }

        return false;
    }
}
