using InfraSynth.Numerics;
using InfraSynth.Spatial;
using NetTopologySuite.Geometries;

namespace InfraSynth.PowerFlow;

/// <summary>
/// Invents positions for a graph that has none, so that distance follows the number of hops. It is stress minimisation by
/// stochastic gradient descent, over the edges and each node's distance to a few pivots.
/// </summary>
internal static class GraphDrawing
{
    private const int MostPivots = 30, Rounds = 25;
    private const double Fill = 0.9, LastRate = 0.05;

    public static PlanePoint[] Draw(int count, (int From, int To)[] edges, Envelope box, CancellationToken cancellation)
    {
        (int Node, int[] Hops)[] pivots = Pivots(count, edges, cancellation);
        var random = new RandomStream(0);
        double span = Math.Max(1, pivots.Max(pivot => pivot.Hops.Max()));
        PlanePoint[] at = [.. Enumerable.Range(0, count).Select(_ => new PlanePoint(span * random.NextDouble(), span * random.NextDouble()))];
        for (int round = 0; round < Rounds; round++)
        {
            double rate = span * span * Math.Pow(LastRate / (span * span), round / (Rounds - 1.0));
            for (int node = 0; node < count; node++)
            {
                cancellation.ThrowIfCancellationRequested();
                for (int turn = 0; turn < pivots.Length; turn++)
                {
                    (int pivot, int[] hops) = pivots[random.Next(pivots.Length)];
                    Pull(at, node, pivot, hops[node], rate);
                }
            }

            foreach ((int from, int to) in edges.Concat(edges.Select(edge => (edge.To, edge.From))))
                Pull(at, from, to, 1, rate / 2);
        }

        return Fit(at, box);
    }

    // Moves a node towards the wanted distance from another, with the usual weight of 1 / distance².
    private static void Pull(PlanePoint[] at, int node, int other, double wanted, double rate)
    {
        double distance = at[node].DistanceTo(at[other]);
        double share = distance == 0 ? 0 : Math.Min(0.9, rate / (wanted * wanted)) * (distance - wanted) / distance;
        at[node] = new PlanePoint(at[node].X + share * (at[other].X - at[node].X), at[node].Y + share * (at[other].Y - at[node].Y));
    }

    // Each pivot is the node farthest from those before it.
    private static (int Node, int[] Hops)[] Pivots(int count, (int From, int To)[] edges, CancellationToken cancellation)
    {
        ILookup<int, int> neighbours = edges.Concat(edges.Select(edge => (From: edge.To, To: edge.From))).ToLookup(edge => edge.From, edge => edge.To);
        var pivots = new (int, int[])[Math.Min(count, MostPivots)];
        int[] nearest = [.. Enumerable.Repeat(int.MaxValue, count)];
        for (int i = 0; i < pivots.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            int pivot = Array.IndexOf(nearest, nearest.Max());
            int[] hops = Hops(count, neighbours, pivot);
            (pivots[i], nearest) = ((pivot, hops), [.. nearest.Zip(hops, Math.Min)]);
        }

        return pivots;
    }

    // Another island counts as just past the farthest node of this one.
    private static int[] Hops(int count, ILookup<int, int> neighbours, int source)
    {
        int[] hops = [.. Enumerable.Repeat(-1, count)];
        hops[source] = 0;
        for (var queue = new Queue<int>([source]); queue.TryDequeue(out int node);)
        {
            foreach (int next in neighbours[node].Where(next => hops[next] < 0))
            {
                hops[next] = hops[node] + 1;
                queue.Enqueue(next);
            }
        }

        int beyond = hops.Max() + 2;
        return Array.ConvertAll(hops, hop => hop < 0 ? beyond : hop);
    }

    private static PlanePoint[] Fit(PlanePoint[] at, Envelope box)
    {
        var drawn = new Envelope(at.Select(point => new Coordinate(point.X, point.Y)));
        double scale = Fill * Math.Min(box.Width / Math.Max(1, drawn.Width), box.Height / Math.Max(1, drawn.Height));
        (Coordinate from, Coordinate to) = (drawn.Centre, box.Centre);
        return Array.ConvertAll(at, point => new PlanePoint(to.X + scale * (point.X - from.X), to.Y + scale * (point.Y - from.Y)));
    }
}
