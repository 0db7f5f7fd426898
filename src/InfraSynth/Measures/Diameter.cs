namespace InfraSynth.Measures;

/// <summary>
/// The longest shortest path of a large undirected graph, from few searches: each one bounds every node's eccentricity
/// (Takes and Kosters, "Determining the diameter of small world networks").
/// </summary>
internal static class Diameter
{
    private const int MostSearches = 100;

    /// <summary>The longest path found, and how much longer the true one could be, which is nearly always 0.</summary>
    public static Measure Of(string name, SimpleGraph graph, bool byLength, CancellationToken cancellation)
    {
        var search = new PathSearch(graph);
        double[] low = new double[graph.NodeCount], high = [.. Enumerable.Repeat(double.PositiveInfinity, graph.NodeCount)];
        double found = 0, possible = 0;
        for (int seed = 0; seed < graph.NodeCount; seed++)
        {
            if (double.IsFinite(high[seed]))
                continue;
            (int source, double bound) = (seed, double.PositiveInfinity);
            for (int round = 0; round < MostSearches && bound > found * (1 + 1e-12); round++)
            {
                cancellation.ThrowIfCancellationRequested();
                ReadOnlySpan<int> piece = search.From(source, byLength);
                double eccentricity = search[piece[^1]];
                found = Math.Max(found, eccentricity);
                int outermost = source, innermost = -1;
                foreach (int node in piece)
                {
                    low[node] = Math.Max(low[node], Math.Max(search[node], eccentricity - search[node]));
                    high[node] = Math.Min(high[node], eccentricity + search[node]);
                    outermost = high[node] > high[outermost] ? node : outermost;
                    innermost = low[node] < high[node] && (innermost < 0 || low[node] < low[innermost]) ? node : innermost;
                }

                (source, bound) = (round % 2 == 0 || innermost < 0 ? outermost : innermost, high[outermost]);
            }

            possible = Math.Max(possible, bound);
        }

        return new Measure(name, found, possible > found * (1 + 1e-12) ? possible - found : 0);
    }
}
