using InfraSynth.Numerics;
using InfraSynth.Spatial;

namespace InfraSynth.Tests.Spatial;

public class KdTreeTests
{
    public static TheoryData<string, int> Layouts => new MatrixTheoryData<string, int>(["uniform", "grid", "same", "line", "exponential"], [1, 2, 33, 700]);

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Every_search_agrees_with_brute_force_and_ties_go_to_the_first_point(string layout, int count)
    {
        var random = new RandomStream(count);
        PlanePoint[] points = [.. Enumerable.Range(0, count).Select(_ => Draw(layout, random))];
        var tree = new KdTree(points);
        var within = new List<Neighbour>();
        for (int query = 0; query < 60; query++)
        {
            PlanePoint at = Draw(query % 2 == 0 ? layout : "grid", random);
            Neighbour[] all = [.. points.Index().OrderBy(point => at.SquaredDistanceTo(point.Item)).Select(point => new Neighbour(point.Index, at.DistanceTo(point.Item)))];
            int k = random.Next(50);
            double radius = all[random.Next(count)].DistanceM;
            tree.Within(at, radius, within);

            Assert.Equal(all[0], tree.Nearest(at));
            Assert.Equal(all.Take(k), tree.Nearest(at, k));
            Assert.Equal(all.Where(point => point.DistanceM <= radius), within);
        }
    }

    [Fact]
    public void A_batch_on_a_large_tree_answers_in_the_order_asked()
    {
        var random = new RandomStream(1);
        PlanePoint[] points = [.. Enumerable.Range(0, 30_000).Select(_ => Draw("uniform", random))];
        PlanePoint[] queries = [.. Enumerable.Range(0, 100).Select(_ => new PlanePoint(random.NextDouble(-5, 15), random.NextDouble(-5, 15)))];

        Neighbour[] found = new KdTree(points).NearestToEach(queries);

        Assert.Equal(queries.Select(at => points.MinBy(at.SquaredDistanceTo)), found.Select(nearest => points[nearest.Index]));
    }

    [Fact]
    public void Queries_allocate_nothing()
    {
        var random = new RandomStream(2);
        var tree = new KdTree([.. Enumerable.Range(0, 500).Select(_ => Draw("uniform", random))]);
        var buffer = new Neighbour[5];
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            tree.Nearest(new PlanePoint(3, 4));
            tree.Nearest(new PlanePoint(3, 4), buffer);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated();
        Assert.Equal(0, Allocated());
    }

    [Fact]
    public void Bad_input_is_refused()
    {
        var tree = new KdTree([new PlanePoint(0, 0)]);

        Assert.Throws<InvalidInputException>(() => new KdTree([]));
        Assert.Throws<InvalidInputException>(() => new KdTree([new PlanePoint(double.NaN, 0)]));
        Assert.Throws<InvalidInputException>(() => tree.Nearest(new PlanePoint(0, double.PositiveInfinity)));
        Assert.Throws<InvalidInputException>(() => tree.Nearest(default, -1));
        Assert.Throws<InvalidInputException>(() => tree.Within(default, double.NaN, []));
    }

    private static PlanePoint Draw(string layout, RandomStream random) => layout switch
    {
        "uniform" => new(random.NextDouble(0, 10), random.NextDouble(0, 10)),
        "grid" => new(random.Next(20) / 2.0, random.Next(20) / 2.0),
        "same" => new(3, 3),
        "line" => new(5, random.Next(300)),
        _ => new(Math.ScaleB(1, -random.Next(400)), 0),
    };
}
