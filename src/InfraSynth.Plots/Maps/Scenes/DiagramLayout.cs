using InfraSynth.Spatial;
using NetTopologySuite.Geometries;

namespace InfraSynth.Plots;

/// <summary>Tidies a small diagram, so that nodes that hang from one neighbour do not hide each other.</summary>
internal static class DiagramLayout
{
    private const int MostNodes = 400, Rounds = 60;

    /// <summary>Stress majorization over every pair's distance in links (Gansner, Koren and North 2004), from a rough drawing.</summary>
    public static PlanePoint[] Spread(PlanePoint[] rough, (int From, int To)[] links, Envelope box)
    {
        if (rough.Length is < 2 or > MostNodes)
            return rough;
        int[][] hops = Hops(rough.Length, links);
        double perHop = Math.Max(1e-9, MapScene.ExtentOf(rough).MaxExtent) / hops.Max(row => row.Max());

        // Nodes at one place would have no direction in which to part.
        PlanePoint[] at = [.. rough.Select((point, node) => new PlanePoint(point.X / perHop + 0.01 * Math.Cos(node), point.Y / perHop + 0.01 * Math.Sin(node)))];
        for (int round = 0; round < Rounds; round++)
        {
            for (int node = 0; node < at.Length; node++)
                at[node] = BestPlace(at, node, hops[node]);
        }

        Envelope drawn = MapScene.ExtentOf(at);
        double scale = 0.9 * box.Width / drawn.MaxExtent;
        return Array.ConvertAll(at, point => new PlanePoint(box.Centre.X + scale * (point.X - drawn.Centre.X), box.Centre.Y + scale * (point.Y - drawn.Centre.Y)));
    }

    /// <summary>The mean of where each other node would have it, with the weight 1 / hops².</summary>
    private static PlanePoint BestPlace(PlanePoint[] at, int node, int[] hops)
    {
        (double x, double y, double weights) = (0, 0, 0);
        for (int other = 0; other < at.Length; other++)
        {
            if (other == node)
                continue;
            double weight = 1.0 / (hops[other] * hops[other]);
            double stretch = hops[other] / Math.Max(1e-9, at[node].DistanceTo(at[other]));
            x += weight * (at[other].X + stretch * (at[node].X - at[other].X));
            y += weight * (at[other].Y + stretch * (at[node].Y - at[other].Y));
            weights += weight;
        }

        return new PlanePoint(x / weights, y / weights);
    }

    /// <summary>The fewest links between each two nodes. Nodes that nothing joins are a little farther apart than any that are joined.</summary>
    private static int[][] Hops(int count, (int From, int To)[] links)
    {
        ILookup<int, int> neighbours = links.Concat(links.Select(link => (From: link.To, To: link.From))).ToLookup(link => link.From, link => link.To);
        int[][] hops = [.. Enumerable.Range(0, count).Select(_ => Enumerable.Repeat(-1, count).ToArray())];
        foreach ((int source, int[] row) in hops.Index())
        {
            row[source] = 0;
            for (var queue = new Queue<int>([source]); queue.TryDequeue(out int node);)
            {
                foreach (int next in neighbours[node].Where(next => row[next] < 0))
                {
                    row[next] = row[node] + 1;
                    queue.Enqueue(next);
                }
            }
        }

        int apart = hops.Max(row => row.Max()) + 1;
        return Array.ConvertAll(hops, row => Array.ConvertAll(row, hop => hop < 0 ? apart : hop));
    }
}
