using InfraSynth.Geography;
using InfraSynth.Numerics;
using InfraSynth.Spatial;

namespace InfraSynth.Generation;

/// <summary>A region's roads, as points close enough together that a link can join them anywhere. Safe to share between threads.</summary>
internal sealed class RoadWays
{
    private const double LeastStepM = 50, MostSteps = 200_000;

    // A piece of road with less than this share of the points leads nowhere.
    private const double LeastPieceShare = 0.02;

    private readonly List<PlanePoint> points;
    private readonly Adjacency graph;
    private readonly int[] pieceOf, usable;
    private readonly KdTree tree;

    public RoadWays(RoadGraph roads, Region region, ZoneDetours zones, CancellationToken cancellation)
    {
        Require.That(roads.Projection is null == region.Projection is null, $"{roads.Name} and the region must both be in degrees, or both in metres.");
        points = [.. roads.Nodes.Select(Moved)];
        Courses = [.. roads.Edges.Select(edge => Array.ConvertAll(edge.Points, Moved))];
        double stepM = Math.Max(LeastStepM, roads.Edges.Sum(edge => edge.LengthM) / MostSteps);
        var steps = new List<(int From, int To)>();
        foreach ((RoadEdge edge, PlanePoint[] corners) in roads.Edges.Zip(Courses))
        {
            cancellation.ThrowIfCancellationRequested();
            int[] course = [edge.From, .. AddInnerPoints(corners, stepM), edge.To];
            steps.AddRange(course.Zip(course.Skip(1)).Where(step => zones.IsClear(points[step.First], points[step.Second])));
        }

        graph = new Adjacency(points.Count, [.. steps]);
        DisjointSets pieces = graph.Pieces(_ => true);
        pieceOf = [.. Enumerable.Range(0, points.Count).Select(pieces.Find)];
        Dictionary<int, int> sizes = pieceOf.CountBy(piece => piece).ToDictionary();
        double leastSize = Math.Max(2, LeastPieceShare * sizes.Values.Max());
        usable = [.. Enumerable.Range(0, points.Count).Where(point => sizes[pieceOf[point]] >= leastSize)];
        Require.That(usable.Any(point => region.Allows(points[point])), $"{roads.Name} has no road in the region. Check that both are of the same place, and their coordinate systems.");
        tree = new KdTree(Array.ConvertAll(usable, point => points[point]), cancellation);

        PlanePoint Moved(PlanePoint point) => Projection.Move(point, roads.Projection, region.Projection);
    }

    /// <summary>Each road's corners, in the region's metres.</summary>
    public PlanePoint[][] Courses { get; }

    public PlanePoint Nearest(PlanePoint place) => points[NearestPoint(place)];

    /// <summary>
    /// The shortest way by road between the points nearest to two places, by A*. Null if no road joins them, or if reaching the
    /// roads is farther than going direct.
    /// </summary>
    public List<PlanePoint>? Between(PlanePoint from, PlanePoint to)
    {
        (int start, int goal) = (NearestPoint(from), NearestPoint(to));
        if (pieceOf[start] != pieceOf[goal] || from.DistanceTo(points[start]) + to.DistanceTo(points[goal]) > from.DistanceTo(to))
            return null;

        // Searching from the goal leaves each point's next step towards it.
        var onward = new Dictionary<int, int>();
        var open = new PriorityQueue<(int Point, int Next, double LengthM), double>([((goal, goal, 0), 0)]);
        while (!onward.ContainsKey(start))
        {
            (int point, int next, double lengthM) = open.Dequeue();
            if (!onward.TryAdd(point, next))
                continue;
            foreach ((_, int other) in graph.At(point))
            {
                double furtherM = lengthM + points[point].DistanceTo(points[other]);
                if (!onward.ContainsKey(other))
                    open.Enqueue((other, point, furtherM), furtherM + points[other].DistanceTo(points[start]));
            }
        }

        List<PlanePoint> way = [points[start]];
        for (int point = start; point != goal; point = onward[point])
            way.Add(points[onward[point]]);
        return way;
    }

    private int NearestPoint(PlanePoint place) => usable[tree.Nearest(place).Index];

    /// <summary>Adds a path's corners and steps between them, without its two ends, and gives their numbers.</summary>
    private IEnumerable<int> AddInnerPoints(PlanePoint[] path, double stepM)
    {
        int first = points.Count;
        foreach (Segment segment in path.Zip(path.Skip(1), (start, end) => new Segment(start, end)))
        {
            int parts = 1 + (int)(segment.LengthM / stepM);
            points.AddRange(Enumerable.Range(1, parts).Select(part => segment.At((double)part / parts)));
        }

        points.RemoveAt(points.Count - 1);
        return Enumerable.Range(first, points.Count - first);
    }
}
