namespace InfraSynth.Measures;

/// <summary>
/// The longest shortest path of a large graph, from few searches. Each one bounds the eccentricity of every node that two-way
/// links join to its source (Takes and Kosters, "Determining the diameter of small world networks").
/// </summary>
internal sealed class Diameter
{
    private const double Rounding = 1 + 1e-12;
    private readonly SimpleGraph graph;
    private readonly bool byLength;
    private readonly PathSearch forward, twoWay;
    private readonly double[] low, high;
    private double found, visitsLeft;

    private Diameter(SimpleGraph graph, SimpleGraph twoWayPart, bool byLength)
    {
        (this.graph, this.byLength, forward) = (graph, byLength, new PathSearch(graph));
        twoWay = twoWayPart == graph ? forward : new PathSearch(twoWayPart);
        (low, high) = (new double[graph.NodeCount], [.. Enumerable.Repeat(double.PositiveInfinity, graph.NodeCount)]);

        // A search by hops is the cheaper, and its whole-number bounds close more slowly.
        visitsLeft = (byLength ? 200.0 : 600.0) * Math.Max(graph.NodeCount, 50_000);
    }

    /// <summary>The longest path found, and how much longer the true one could be. An undirected graph is its own two-way part.</summary>
    public static Measure Of(string name, SimpleGraph graph, SimpleGraph twoWayPart, bool byLength, CancellationToken cancellation)
    {
        var diameter = new Diameter(graph, twoWayPart, byLength);
        int[] nodes = [.. Enumerable.Range(0, graph.NodeCount).OrderBy(node => twoWayPart.Degree(node) == 0)];
        foreach (int node in nodes.Where(node => !double.IsFinite(diameter.high[node])))
            diameter.BoundPiece(node, cancellation);

        // No path is longer than the longest arcs out of all nodes together.
        double possible = Math.Min(diameter.high.Max(), nodes.Sum(node => diameter.Farthest(node, _ => 0)));
        return new Measure(name, diameter.found, possible > diameter.found * Rounding ? possible - diameter.found : 0);
    }

    private void BoundPiece(int source, CancellationToken cancellation)
    {
        high[source] = Farthest(source, next => high[next]);
        for (int round = 0; high[source] > found * Rounding && (visitsLeft > 0 || (round == 0 && twoWay == forward)); round++)
        {
            cancellation.ThrowIfCancellationRequested();
            (int outermost, int innermost) = Tighten(source);
            source = innermost >= 0 && high[outermost] > found * Rounding ? Tighten(innermost).Outermost : outermost;
        }
    }

    /// <summary>Searches from a node. Of its piece, returns the node whose eccentricity could be greatest, and the unsettled one whose could be least.</summary>
    private (int Outermost, int Innermost) Tighten(int source)
    {
        ReadOnlySpan<int> piece = forward.From(source, byLength);
        double eccentricity = forward[piece[^1]];
        (found, visitsLeft) = (Math.Max(found, eccentricity), visitsLeft - piece.Length);
        int outermost = source, innermost = -1;
        foreach (int node in twoWay == forward ? piece : twoWay.From(source, byLength))
        {
            low[node] = Math.Max(low[node], Math.Max(forward[node], eccentricity - forward[node]));
            high[node] = Math.Min(high[node], eccentricity + twoWay[node]);
            outermost = high[node] > high[outermost] ? node : outermost;
            innermost = low[node] < high[node] && (innermost < 0 || low[node] < low[innermost]) ? node : innermost;
        }

        return (outermost, innermost);
    }

    /// <summary>The most that an arc out of a node and a further distance from its end add up to.</summary>
    private double Farthest(int node, Func<int, double> further)
    {
        double most = 0;
        for (int arc = 0; arc < graph.Degree(node); arc++)
            most = Math.Max(most, (byLength ? graph.Lengths(node)[arc] : 1) + further(graph.Neighbours(node)[arc]));
        return most;
    }
}
