using System.Diagnostics.CodeAnalysis;
using BenchmarkDotNet.Attributes;
using InfraSynth.Numerics;
using InfraSynth.Spatial;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.KdTree;
using NetTopologySuite.Index.Strtree;

namespace InfraSynth.Benchmarks;

/// <summary>The KD-tree beside nanoflann, at the better of two leaf sizes, and NetTopologySuite's indexes. All run on one thread.</summary>
internal static class KdTreeSuite
{
    public static IEnumerable<Figure> Run()
    {
        Nanoflann.RequireDriver();
        Timings ours = Timings.Of<KdTreeBenchmarks>(2, 5), native = Timings.Of<NanoflannBenchmarks>(2, 5);
        foreach ((int count, bool clustered, string cloud) in Clouds(PointCloud.Counts))
        {
            yield return Row("Build", "Build", "Build", speedUp: 1);
            yield return Row("Nearest", "Nearest", "Nearest", speedUp: 1);
            if (count == PointCloud.Counts[^1])
                yield return Row("Nearest in a batch", "Batch", "Nearest", speedUp: 2);

            Figure Row(string work, string method, string peerMethod, int speedUp)
            {
                double seconds = ours.Seconds(method, count, clustered), peer = NanoflannBenchmarks.LeafSizes.Min(size => native.Seconds(peerMethod, count, clustered, size));
                return new($"{work}, {cloud}", Figure.Time(seconds), $"nanoflann {Figure.Time(peer)}", speedUp == 1 ? "no slower" : "twice as fast", speedUp * seconds <= peer);
            }
        }

        var managed = Timings.Of<NtsIndexBenchmarks>(1, 3);
        foreach ((int count, bool clustered, string cloud) in Clouds(NtsIndexBenchmarks.FewerCounts))
        {
            foreach (string method in (string[])["Build", "Nearest"])
            {
                yield return new($"{method}, {cloud}", Figure.Time(ours.Seconds(method, count, clustered)),
                    $"NetTopologySuite STRtree {Figure.Time(managed.Seconds($"{method}StrTree", count, clustered))}, KdTree {Figure.Time(managed.Seconds($"{method}KdTree", count, clustered))}");
            }
        }
    }

    private static IEnumerable<(int Count, bool Clustered, string Name)> Clouds(int[] counts) =>
        from clustered in (bool[])[false, true] from count in counts select (count, clustered, $"{count:N0} {(clustered ? "clustered" : "uniform")} points");
}

/// <summary>Points and queries from one distribution, in random order: even over a square, or in 50 normal clusters of differing widths.</summary>
public abstract class PointCloud
{
    protected const int QueryCount = 200_000;

    public static int[] Counts { get; } = [1000, 10_000, 100_000, 1_000_000];

    [ParamsSource(nameof(Counts))]
    public virtual int Count { get; set; }

    [Params(false, true)]
    public bool Clustered { get; set; }

    protected PlanePoint[] Points { get; private set; } = [];

    protected PlanePoint[] Queries { get; private set; } = [];

    protected void Draw()
    {
        const double SideM = 100_000;
        var random = new RandomStream(1);
        (PlanePoint Centre, double WidthM)[] clusters = [.. Enumerable.Range(0, 50).Select(_ => (Anywhere(), 100 * Math.Pow(30, random.NextDouble())))];
        (Points, Queries) = (Pinned(Count), Pinned(QueryCount));

        PlanePoint[] Pinned(int count)
        {
            PlanePoint[] points = GC.AllocateArray<PlanePoint>(count, pinned: true);
            for (int i = 0; i < count; i++)
                points[i] = Clustered ? InCluster() : Anywhere();
            return points;
        }

        PlanePoint Anywhere() => new(random.NextDouble(0, SideM), random.NextDouble(0, SideM));

        PlanePoint InCluster()
        {
            (PlanePoint centre, double width) = clusters[random.Next(clusters.Length)];
            (double radius, double angle) = (width * Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())), random.NextDouble(0, Math.Tau));
            return new PlanePoint(centre.X + radius * Math.Cos(angle), centre.Y + radius * Math.Sin(angle));
        }
    }

    /// <summary>Stops the run if a peer's answers to the first queries are not the KD-tree's.</summary>
    protected void RequireSameAnswers(string peer, long sumOfIndices, int queries)
    {
        if (new KdTree(Points).NearestToEach(Queries.AsSpan(0, queries)).Sum(found => (long)found.Index) != sumOfIndices)
            throw new InvalidOperationException($"{peer} and the KD-tree disagree.");
    }
}

public class KdTreeBenchmarks : PointCloud
{
    private KdTree tree = null!;

    [GlobalSetup]
    public void SetUp()
    {
        Draw();
        tree = Build();
    }

    [Benchmark]
    public KdTree Build() => new(Points);

    [Benchmark(OperationsPerInvoke = QueryCount)]
    public long Nearest()
    {
        long sum = 0;
        foreach (PlanePoint query in Queries)
            sum += tree.Nearest(query).Index;
        return sum;
    }

    [Benchmark(OperationsPerInvoke = QueryCount)]
    public Neighbour[] Batch() => tree.NearestToEach(Queries);
}

[SuppressMessage("Design", "CA1001", Justification = "BenchmarkDotNet frees the tree through GlobalCleanup.")]
public class NanoflannBenchmarks : PointCloud
{
    private Nanoflann tree = null!;

    /// <summary>nanoflann's default, and the KD-tree's.</summary>
    public static int[] LeafSizes { get; } = [10, 32];

    [ParamsSource(nameof(LeafSizes))]
    public int LeafSize { get; set; }

    [GlobalSetup]
    public void SetUp()
    {
        Draw();
        tree = new Nanoflann(Points, LeafSize);
        RequireSameAnswers("nanoflann", Nearest(), QueryCount);
    }

    [GlobalCleanup]
    public void CleanUp() => tree.Dispose();

    [Benchmark]
    public void Build() => new Nanoflann(Points, LeafSize).Dispose();

    [Benchmark(OperationsPerInvoke = QueryCount)]
    public long Nearest() => tree.SumOfNearest(Queries);
}

public class NtsIndexBenchmarks : PointCloud
{
    private const int FewQueries = 2000;
    private STRtree<int> strTree = null!;
    private KdTree<object> kdTree = null!;

    public static int[] FewerCounts { get; } = [1000, 100_000];

    [ParamsSource(nameof(FewerCounts))]
    public override int Count { get; set; }

    [GlobalSetup(Targets = [nameof(BuildStrTree), nameof(BuildKdTree)])]
    public void SetUp() => Draw();

    [GlobalSetup(Target = nameof(NearestStrTree))]
    public void SetUpStrTree()
    {
        Draw();
        strTree = BuildStrTree();
        RequireSameAnswers("STRtree", NearestStrTree(), FewQueries);
    }

    [GlobalSetup(Target = nameof(NearestKdTree))]
    public void SetUpKdTree()
    {
        Draw();
        kdTree = BuildKdTree();
        RequireSameAnswers("NetTopologySuite's KdTree", NearestKdTree(), FewQueries);
    }

    [Benchmark]
    public STRtree<int> BuildStrTree()
    {
        var tree = new STRtree<int>();
        for (int i = 0; i < Count; i++)
            tree.Insert(new Envelope(At(Points[i])), i);
        tree.Build();
        return tree;
    }

    [Benchmark]
    public KdTree<object> BuildKdTree()
    {
        var tree = new KdTree<object>();
        for (int i = 0; i < Count; i++)
            tree.Insert(At(Points[i]), i);
        return tree;
    }

    [Benchmark(OperationsPerInvoke = FewQueries)]
    public long NearestStrTree() => Queries.Take(FewQueries).Sum(query => (long)strTree.NearestNeighbour(new Envelope(At(query)), -1, new BoundsDistance()));

    [Benchmark(OperationsPerInvoke = FewQueries)]
    public long NearestKdTree() => Queries.Take(FewQueries).Sum(query => (long)(int)kdTree.NearestNeighbor(At(query)).Data);

    private static Coordinate At(PlanePoint point) => new(point.X, point.Y);

    private sealed class BoundsDistance : IItemDistance<Envelope, int>
    {
        public double Distance(IBoundable<Envelope, int> item1, IBoundable<Envelope, int> item2) => item1.Bounds.Distance(item2.Bounds);
    }
}
