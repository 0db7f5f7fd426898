using InfraSynth.Numerics;
using InfraSynth.Spatial;

namespace InfraSynth.Generation;

/// <summary>Joins pieces by the shortest links that do it (Borůvka's algorithm). From single points this is the minimum spanning tree.</summary>
internal static class ShortestJoins
{
    /// <summary>The links that put all the points in one piece. They are joined in <paramref name="pieces"/> too.</summary>
    public static List<(int From, int To)> Between(PlanePoint[] points, DisjointSets pieces, CancellationToken cancellation)
    {
        var joins = new List<(int From, int To)>();
        while (true)
        {
            var labels = new Dictionary<int, int>();
            int[] labelOf = new int[points.Length];
            for (int point = 0; point < points.Length; point++)
                labelOf[point] = labels.TryGetValue(pieces.Find(point), out int label) ? label : labels[pieces.Find(point)] = labels.Count;
            if (labels.Count == 1)
                return joins;

            var shortest = new (double Length, int From, int To)[labels.Count];
            Array.Fill(shortest, (double.PositiveInfinity, 0, 0));

            // Two labels differ in some bit, so searching across each bit's divide finds every point's nearest outsider.
            for (int bit = 1; bit < labels.Count; bit <<= 1)
            {
                ILookup<bool, int> sides = Enumerable.Range(0, points.Length).ToLookup(point => (labelOf[point] & bit) == 0);
                SearchAcross([.. sides[true]], [.. sides[false]]);
                SearchAcross([.. sides[false]], [.. sides[true]]);
            }

            Array.Sort(shortest);
            joins.AddRange(shortest.Where(link => pieces.Join(link.From, link.To)).Select(link => (link.From, link.To)));

            void SearchAcross(int[] from, int[] to)
            {
                var tree = new KdTree(Array.ConvertAll(to, point => points[point]), cancellation);
                Neighbour[] nearest = tree.NearestToEach(Array.ConvertAll(from, point => points[point]), cancellation);
                for (int i = 0; i < from.Length; i++)
                {
                    if (nearest[i].DistanceM < shortest[labelOf[from[i]]].Length)
                        shortest[labelOf[from[i]]] = (nearest[i].DistanceM, from[i], to[nearest[i].Index]);
                }
            }
        }
    }
}
