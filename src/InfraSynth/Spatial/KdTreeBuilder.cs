using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace InfraSynth.Spatial;

/// <summary>A branch has two adjacent children from <paramref name="First"/>. A leaf has points from there, and minus their count as its axis.</summary>
internal readonly record struct KdNode(double Split, int First, int Axis);

/// <summary>The smallest upright rectangle around some points.</summary>
internal readonly record struct Bounds(double West, double South, double East, double North)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SquaredDistanceTo(double x, double y)
    {
        double dx = double.MaxNative(double.MaxNative(West - x, x - East), 0), dy = double.MaxNative(double.MaxNative(South - y, y - North), 0);
        return dx * dx + dy * dy;
    }
}

/// <summary>Lays points out in leaf order by cutting each node's bounds across the middle of their longer side.</summary>
internal sealed unsafe class KdTreeBuilder
{
    public const int LeafSize = 32;

    // Below this depth cuts go through the median, so no input makes the tree deeper than MostDepth.
    private const int MidpointDepth = 40;
    public const int MostDepth = MidpointDepth + 32;

    private readonly CancellationToken cancellation;
    private KdNode[] nodes;
    private Bounds[] bounds;
    private int nodeCount = 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public KdTreeBuilder(ReadOnlySpan<PlanePoint> points, CancellationToken cancellation)
    {
        this.cancellation = cancellation;

        // A scan always reads a full leaf's width, so the arrays end in points at infinity.
        X = GC.AllocateUninitializedArray<double>(points.Length + LeafSize);
        Y = GC.AllocateUninitializedArray<double>(points.Length + LeafSize);
        Index = GC.AllocateUninitializedArray<int>(points.Length);
        X.AsSpan(points.Length).Fill(double.PositiveInfinity);
        Y.AsSpan(points.Length).Fill(double.PositiveInfinity);
        fixed (double* x = X, y = Y)
        fixed (int* index = Index)
        {
            for (int i = 0; i < points.Length; i++)
            {
                PlanePoint point = points[i];
                KdTree.RequireInRange(point);
                (x[i], y[i], index[i]) = (point.X, point.Y, i);
            }
        }

        nodes = new KdNode[4 + 4 * (points.Length / LeafSize)];
        bounds = new Bounds[nodes.Length];
        Divide(0, 0, points.Length, 0);
    }

    public double[] X { get; }

    public double[] Y { get; }

    public int[] Index { get; }

    public KdNode[] Nodes => nodes;

    public Bounds[] Bounds => bounds;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Divide(int node, int start, int count, int depth)
    {
        (double west, double south, double east, double north) = bounds[node] = BoundsOf(start, count);
        if (count <= LeafSize)
        {
            nodes[node] = new KdNode(0, start, -count);
            return;
        }

        cancellation.ThrowIfCancellationRequested();
        int axis = east - west >= north - south ? 0 : 1;
        (double[] along, double[] across) = axis == 0 ? (X, Y) : (Y, X);
        double split = axis == 0 ? (west + east) / 2 : (south + north) / 2;
        int below = depth < MidpointDepth ? Partition(along, across, start, count, split) : 0;
        if (below == 0)
        {
            if (west < east || south < north)
                Sort(along, across, start, count);
            below = count / 2;
            split = along[start + below];
        }

        int child = AddChildren();
        nodes[node] = new KdNode(split, child, axis);
        Divide(child, start, below, depth + 1);
        Divide(child + 1, start + below, count - below, depth + 1);
    }

    private int AddChildren()
    {
        if (nodeCount + 2 > nodes.Length)
        {
            Array.Resize(ref nodes, 2 * nodes.Length);
            Array.Resize(ref bounds, nodes.Length);
        }

        nodeCount += 2;
        return nodeCount - 2;
    }

    /// <summary>Moves the points below the split to the front and counts them. It always swaps, so no branch depends on the data.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Partition(double[] along, double[] across, int start, int count, double split)
    {
        nint below = 0;
        fixed (double* a = &along[start], b = &across[start])
        fixed (int* index = &Index[start])
        {
            for (nint i = 0; i < count; i++)
            {
                double key = a[i], other = b[i];
                int id = index[i];
                (a[i], b[i], index[i]) = (a[below], b[below], index[below]);
                (a[below], b[below], index[below]) = (key, other, id);
                below += key < split ? 1 : 0;
            }
        }

        return (int)below;
    }

    private void Sort(double[] along, double[] across, int start, int count)
    {
        (double Across, int Index)[] rest = [.. Enumerable.Range(start, count).Select(i => (across[i], Index[i]))];
        along.AsSpan(start, count).Sort(rest.AsSpan());
        for (int i = 0; i < count; i++)
            (across[start + i], Index[start + i]) = rest[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Bounds BoundsOf(int start, int count)
    {
        fixed (double* x = &X[start], y = &Y[start])
        {
            Vector256<double> west = LastFour(x, count), east = west, south = LastFour(y, count), north = south;
            for (nint i = 0; i < count - 4; i += 4)
            {
                Vector256<double> xs = Vector256.Load(x + i), ys = Vector256.Load(y + i);
                (west, east) = (Vector256.MinNative(west, xs), Vector256.MaxNative(east, xs));
                (south, north) = (Vector256.MinNative(south, ys), Vector256.MaxNative(north, ys));
            }

            return new Bounds(Least(west), Least(south), -Least(-east), -Least(-north));
        }
    }

    /// <summary>Of fewer than four values, some are repeated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> LastFour(double* values, int count) =>
        count >= 4 ? Vector256.Load(values + count - 4) : Vector256.Create(values[0], values[count / 2], values[count - 1], values[0]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Least(Vector256<double> values)
    {
        Vector128<double> half = Vector128.MinNative(values.GetLower(), values.GetUpper());
        return double.MinNative(half[0], half[1]);
    }
}
