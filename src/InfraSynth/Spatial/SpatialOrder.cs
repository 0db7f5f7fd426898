using System.Runtime.CompilerServices;

namespace InfraSynth.Spatial;

/// <summary>Orders and groups points so that those close in the result are close on the plane.</summary>
internal static class SpatialOrder
{
    /// <summary>Sorts points by their cell in a grid over some bounds, in linear time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (PlanePoint Position, int Index)[] ByGridCell(ReadOnlySpan<PlanePoint> points, Bounds bounds)
    {
        const int Side = 128;
        double perX = Side / (bounds.East - bounds.West), perY = Side / (bounds.North - bounds.South);
        int[] next = new int[Side * Side + 1];
        foreach (PlanePoint point in points)
            next[Cell(point) + 1]++;
        for (int cell = 1; cell < next.Length; cell++)
            next[cell] += next[cell - 1];
        var sorted = GC.AllocateUninitializedArray<(PlanePoint, int)>(points.Length);
        for (int i = 0; i < points.Length; i++)
            sorted[next[Cell(points[i])]++] = (points[i], i);
        return sorted;

        int Cell(PlanePoint point) =>
            Math.Clamp((int)((point.Y - bounds.South) * perY), 0, Side - 1) * Side + Math.Clamp((int)((point.X - bounds.West) * perX), 0, Side - 1);
    }

    /// <summary>Cuts points into strips at an angle, and the strips into tiles of nearly equal count, at most the given size.</summary>
    public static int[][] Tiles(PlanePoint[] points, int size, double angleRad)
    {
        int[] order = [.. Enumerable.Range(0, points.Length)];
        if (points.Length <= size)
            return [order];
        (double sin, double cos) = Math.SinCos(angleRad);
        double[] keys = Array.ConvertAll(points, point => point.X * cos + point.Y * sin);
        Array.Sort(keys, order);

        var tiles = new int[(points.Length + size - 1) / size][];
        int strips = (int)Math.Ceiling(Math.Sqrt(tiles.Length));
        for (int strip = 0; strip < strips; strip++)
        {
            int first = Part(strip, strips, tiles.Length), last = Part(strip + 1, strips, tiles.Length);
            for (int i = Start(first); i < Start(last); i++)
                keys[i] = points[order[i]].Y * cos - points[order[i]].X * sin;
            Array.Sort(keys, order, Start(first), Start(last) - Start(first));
            for (int tile = first; tile < last; tile++)
                tiles[tile] = order[Start(tile)..Start(tile + 1)];
        }

        return tiles;

        int Start(int tile) => Part(tile, tiles.Length, points.Length);

        static int Part(int part, int parts, int whole) => (int)((long)part * whole / parts);
    }
}
