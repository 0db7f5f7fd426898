using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace InfraSynth.Spatial;

/// <summary>
/// Exact neighbour searches among fixed points on the plane. Of points equally far away, the one listed first wins.
/// Immutable and safe to share between threads. Bad input throws <see cref="InvalidInputException"/>.
/// </summary>
public sealed unsafe class KdTree
{
    private const int LeafSize = KdTreeBuilder.LeafSize;

    // Squares of distances between such coordinates are still finite.
    private const double LargestCoordinate = 1e150;

    private readonly double[] xs, ys;
    private readonly int[] indices;
    private readonly KdNode[] nodes;
    private readonly Bounds[] bounds;

    /// <summary>Builds the tree over a copy of the points, of which there must be at least one.</summary>
    public KdTree(ReadOnlySpan<PlanePoint> points, CancellationToken cancellation = default)
    {
        Require.That(points.Length > 0, $"A KD-tree needs at least one point.");
        var built = new KdTreeBuilder(points, cancellation);
        (xs, ys, indices, nodes, bounds) = (built.X, built.Y, built.Index, built.Nodes, built.Bounds);
    }

    /// <summary>What a search does with the leaves that it reaches.</summary>
    private interface ICollector
    {
        /// <summary>The squared distance beyond which no point is of interest.</summary>
        double Reach { get; }

        /// <summary>Takes a leaf's squared distances, the least of which is within reach.</summary>
        void Collect(double* squared, double least, int* indices, int count);
    }

    /// <summary>The number of points.</summary>
    public int Count => indices.Length;

    /// <summary>The points' indices in an order that keeps neighbours together.</summary>
    internal ReadOnlySpan<int> LeafOrder => indices;

    /// <summary>The point nearest to a position. Allocates nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Neighbour Nearest(PlanePoint position)
    {
        var nearest = new NearestOne();
        Search(position, ref nearest);
        return new Neighbour(nearest.Index, Math.Sqrt(nearest.Reach));
    }

    /// <summary>Fills a buffer with the points nearest to a position, nearest first. Allocates nothing.</summary>
    /// <returns>How many were found, which is less than the buffer's length only if the tree has fewer points.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Nearest(PlanePoint position, Span<Neighbour> found)
    {
        found = found[..Math.Min(found.Length, Count)];
        if (found.IsEmpty)
            return 0;
        var nearest = new NearestFew(found);
        Search(position, ref nearest);
        TakeRoots(found);
        return found.Length;
    }

    /// <summary>The given number of points nearest to a position, or all of them if there are fewer, nearest first.</summary>
    public Neighbour[] Nearest(PlanePoint position, int count)
    {
        Require.That(count >= 0, $"The number of neighbours is {count}. It must be 0 or more.");
        var found = new Neighbour[Math.Min(count, Count)];
        Nearest(position, found);
        return found;
    }

    /// <summary>Replaces a list's contents by the points at most a distance from a position, nearest first.</summary>
    public void Within(PlanePoint position, double radiusM, List<Neighbour> found)
    {
        ArgumentNullException.ThrowIfNull(found);
        Require.That(radiusM >= 0, $"The search radius is {radiusM}. It must be 0 or more.");
        found.Clear();
        var within = new AllWithin(radiusM, found);
        Search(position, ref within);
        found.Sort(static (a, b) => a.DistanceM == b.DistanceM ? a.Index.CompareTo(b.Index) : a.DistanceM.CompareTo(b.DistanceM));
        TakeRoots(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(found));
    }

    /// <summary>The nearest point to each of many positions. On a large tree this is faster than asking one by one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Neighbour[] NearestToEach(ReadOnlySpan<PlanePoint> positions, CancellationToken cancellation = default)
    {
        const int FitsInCache = 20_000;
        var found = new Neighbour[positions.Length];
        (PlanePoint Position, int Index)[]? sorted = Count > FitsInCache ? SpatialOrder.ByGridCell(positions, bounds[0]) : null;
        for (int i = 0; i < positions.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            (PlanePoint position, int index) = sorted is null ? (positions[i], i) : sorted[i];
            found[index] = Nearest(position);
        }

        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static void RequireInRange(PlanePoint point)
    {
        if (!(Math.Abs(point.X) <= LargestCoordinate && Math.Abs(point.Y) <= LargestCoordinate))
            ThrowOutOfRange(point);
    }

    [DoesNotReturn]
    private static void ThrowOutOfRange(PlanePoint point) =>
        throw Require.Bad($"A point is at x {point.X}, y {point.Y}. Both must be finite numbers, of size at most {LargestCoordinate}.");

    private static void TakeRoots(Span<Neighbour> found)
    {
        foreach (ref Neighbour neighbour in found)
            neighbour = neighbour with { DistanceM = Math.Sqrt(neighbour.DistanceM) };
    }

    /// <summary>Descends to the position's leaf, then revisits each branch passed by whose bounds are still within reach.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private void Search<T>(PlanePoint position, ref T collector)
        where T : ICollector, allows ref struct
    {
        RequireInRange(position);
        double* at = stackalloc double[] { position.X, position.Y };
        double* squared = stackalloc double[LeafSize];
        double* gaps = stackalloc double[KdTreeBuilder.MostDepth];
        int* passed = stackalloc int[KdTreeBuilder.MostDepth];
        fixed (KdNode* root = nodes)
        fixed (Bounds* box = bounds)
        fixed (double* x = xs, y = ys)
        fixed (int* index = indices)
        {
            nint pending = 0;
            KdNode* node = root;
            while (true)
            {
                while (node->Axis >= 0)
                {
                    double gap = at[node->Axis] - node->Split;
                    int side = gap >= 0 ? 1 : 0;
                    gaps[pending] = gap * gap;
                    passed[pending++] = node->First + 1 - side;
                    node = root + (node->First + side);
                }

                double least = Measure(x + node->First, y + node->First, at, squared);
                if (least <= collector.Reach)
                    collector.Collect(squared, least, index + node->First, -node->Axis);

                do
                {
                    if (--pending < 0)
                        return;
                }
                while (gaps[pending] > collector.Reach || box[passed[pending]].SquaredDistanceTo(at[0], at[1]) > collector.Reach);
                node = root + passed[pending];
            }
        }
    }

    /// <summary>Writes the squared distances of a full leaf's width of points, which may run into the next leaf, and returns the least.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Measure(double* x, double* y, double* at, double* squared)
    {
        Vector256<double> atX = Vector256.Create(at[0]), atY = Vector256.Create(at[1]), least = Vector256.Create(double.PositiveInfinity);
        for (int i = 0; i < LeafSize; i += 8)
        {
            Vector256<double> dx = Vector256.Load(x + i) - atX, dy = Vector256.Load(y + i) - atY;
            Vector256<double> ex = Vector256.Load(x + i + 4) - atX, ey = Vector256.Load(y + i + 4) - atY;
            Vector256<double> first = dx * dx + dy * dy, second = ex * ex + ey * ey;
            first.Store(squared + i);
            second.Store(squared + i + 4);
            least = Vector256.MinNative(least, Vector256.MinNative(first, second));
        }

        return KdTreeBuilder.Least(least);
    }

    /// <summary>One bit for each of a leaf's squared distances that is at most a limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint AtMost(double* squared, double limit)
    {
        var limits = Vector256.Create(limit);
        uint bits = 0;
        for (int i = 0; i < LeafSize; i += 8)
        {
            bits |= (Vector256.LessThanOrEqual(Vector256.Load(squared + i), limits).ExtractMostSignificantBits()
                | Vector256.LessThanOrEqual(Vector256.Load(squared + i + 4), limits).ExtractMostSignificantBits() << 4) << i;
        }

        return bits;
    }

    private static uint FirstBits(int count) => uint.MaxValue >> (32 - count);

    /// <summary>It may take a point of the next leaf, since finding a point twice does no harm here.</summary>
    private struct NearestOne() : ICollector
    {
        public double Reach { get; private set; } = double.PositiveInfinity;

        public int Index { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Collect(double* squared, double least, int* indices, int count)
        {
            int index = least < Reach ? int.MaxValue : Index;
            for (uint bits = AtMost(squared, least); bits != 0; bits &= bits - 1)
                index = Math.Min(index, indices[BitOperations.TrailingZeroCount(bits)]);
            (Reach, Index) = (least, index);
        }
    }

    /// <summary>Keeps the best so far in order, with squared distances.</summary>
    private readonly ref struct NearestFew : ICollector
    {
        private readonly Span<Neighbour> best;

        public NearestFew(Span<Neighbour> best)
        {
            this.best = best;
            best.Fill(new Neighbour(int.MaxValue, double.PositiveInfinity));
        }

        public double Reach => best[^1].DistanceM;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Collect(double* squared, double least, int* indices, int count)
        {
            for (uint bits = AtMost(squared, Reach) & FirstBits(count); bits != 0; bits &= bits - 1)
            {
                int lane = BitOperations.TrailingZeroCount(bits), place = best.Length - 1;
                var next = new Neighbour(indices[lane], squared[lane]);
                if (!Precedes(next, best[place]))
                    continue;
                for (; place > 0 && Precedes(next, best[place - 1]); place--)
                    best[place] = best[place - 1];
                best[place] = next;
            }
        }

        private static bool Precedes(Neighbour a, Neighbour b) => a.DistanceM < b.DistanceM || (a.DistanceM == b.DistanceM && a.Index < b.Index);
    }

    /// <summary>The radius is compared with the distance as it is reported, so a point at exactly that distance is found.</summary>
    private readonly struct AllWithin(double radius, List<Neighbour> found) : ICollector
    {
        public double Reach { get; } = radius * radius * (1 + 1e-15);

        public void Collect(double* squared, double least, int* indices, int count)
        {
            for (uint bits = AtMost(squared, Reach) & FirstBits(count); bits != 0; bits &= bits - 1)
            {
                int lane = BitOperations.TrailingZeroCount(bits);
                if (Math.Sqrt(squared[lane]) <= radius)
                    found.Add(new Neighbour(indices[lane], squared[lane]));
            }
        }
    }
}
