using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using InfraSynth.Networks;

namespace InfraSynth.Generation.Calibration;

/// <summary>A draft's features, kept up to date link by link. A sign of 1 counts a link in, and −1 counts it out.</summary>
internal sealed class Tally
{
    private readonly Draft draft;
    private readonly double[] lengthLimits;
    private readonly int links;

    /// <summary>Counts a draft from scratch, by taking its links out and putting them back.</summary>
    public Tally(Draft draft, double[] lengthLimits, CancellationToken cancellation)
    {
        (this.draft, this.lengthLimits, links) = (draft, lengthLimits, draft.LinkCount);
        List<(int From, int To)> all = draft.Links();
        all.ForEach(link => draft.Remove(link.From, link.To));
        foreach ((int a, int b) in all)
        {
            cancellation.ThrowIfCancellationRequested();
            CountLink(a, b, 1);
            CountDegree(a, draft.Degree(a), 1);
            CountDegree(b, draft.Degree(b), 1);
            CountSurroundings(a, b, 1);
            draft.Add(a, b);
        }

        DeriveSpread();
        DeriveAssortativity();
    }

    public double[] Values { get; } = new double[Feature.Count];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CountLink(int a, int b, int sign)
    {
        Vector256<double> length = Vector256.Create(draft.Layout.RelativeLength(a, b)), change = Vector256.Create((double)sign);
        Span<Vector256<double>> limits = MemoryMarshal.Cast<double, Vector256<double>>(lengthLimits.AsSpan()), counts = MemoryMarshal.Cast<double, Vector256<double>>(Values.AsSpan());
        for (int i = 0; i < limits.Length; i++)
            counts[i] += Vector256.LessThanOrEqual(length, limits[i]) & change;
        Values[Feature.RolePairs + Feature.PairOf(draft.Layout.Roles[a], draft.Layout.Roles[b])] += sign;
    }

    /// <summary>Gives a node another role, in the layout and in the counts.</summary>
    public void ChangeRole(int node, NodeRole role)
    {
        CountRole(-1);
        draft.Layout.Roles[node] = role;
        CountRole(1);

        void CountRole(int sign)
        {
            NodeRole[] roles = draft.Layout.Roles;
            foreach (int neighbour in draft.Neighbours(node))
                Values[Feature.RolePairs + Feature.PairOf(roles[node], roles[neighbour])] += sign;
            Values[Feature.DeadEndsByRole + (int)roles[node]] += draft.Degree(node) == 1 ? sign : 0;
        }
    }

    /// <summary>Counts a node's step between a degree and the next above it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CountDegree(int node, int lower, int sign)
    {
        int step = Feature.DegreeSteps.IndexOf(lower + 1);
        if (step >= 0)
            Values[Feature.NodesOfDegreeAtLeast + step] += sign;
        NodeRole role = draft.Layout.Roles[node];
        Values[Feature.DeadEndsByRole + (int)role] += sign * ((lower == 0 ? 1 : 0) - (lower == 1 ? 1 : 0));
        Values[Feature.SumOfSquares] += sign * (2 * lower + 1);
        Values[Feature.SumOfCubes] += sign * (3.0 * lower * (lower + 1) + 1);
    }

    /// <summary>Counts what a link does to loops, angles, clustering and degree correlation. The link must be out of the draft.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CountSurroundings(int a, int b, int sign)
    {
        (int triangles, int squares, int pentagons) = draft.ShortPaths(a, b);
        Values[Feature.Loops] += sign * triangles;
        Values[Feature.Loops + 1] += sign * squares;
        Values[Feature.Loops + 2] += sign * pentagons;
        Values[Feature.SharpAngles] += sign * draft.SharpAngles(a, b);
        Values[Feature.SumOfProducts] += sign * ((draft.Degree(a) + 1) * (draft.Degree(b) + 1) + DegreesAround(a) + DegreesAround(b));

        double clustering = ClusteringGain(a, triangles) + ClusteringGain(b, triangles);
        foreach (int third in triangles > 0 ? draft.Neighbours(a) : [])
            clustering += draft.Has(b, third) ? PerPair(draft.Degree(third)) : 0;
        Values[Feature.Clustering] += sign * clustering;
    }

    /// <summary>The standard deviation of the degrees, times the number of nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void DeriveSpread() => Values[Feature.Spread] = Math.Sqrt(Math.Max(0, draft.NodeCount * Values[Feature.SumOfSquares] - 4.0 * links * links));

    /// <summary>Newman's coefficient, times the number of links.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void DeriveAssortativity()
    {
        double centre = Values[Feature.SumOfSquares] * Values[Feature.SumOfSquares] / (2 * links), variance = Values[Feature.SumOfCubes] - centre;
        Values[Feature.Assortativity] = variance > 1e-6 ? links * (2 * Values[Feature.SumOfProducts] - centre) / variance : 0;
    }

    private static double PerPair(int degree) => degree < 2 ? 0 : 2.0 / (degree * (degree - 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int DegreesAround(int node)
    {
        int sum = 0;
        foreach (int neighbour in draft.Neighbours(node))
            sum += draft.Degree(neighbour);
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ClusteringGain(int node, int newTriangles)
    {
        ReadOnlySpan<int> neighbours = draft.Neighbours(node);
        int triangles = 0;
        for (int i = 1; i < neighbours.Length; i++)
        {
            for (int j = 0; j < i; j++)
                triangles += draft.Has(neighbours[i], neighbours[j]) ? 1 : 0;
        }

        return triangles + newTriangles == 0 ? 0 : (triangles + newTriangles) * PerPair(neighbours.Length + 1) - triangles * PerPair(neighbours.Length);
    }
}
