using NetTopologySuite.Geometries;
using NetTopologySuite.Index.HPRtree;

namespace InfraSynth.Spatial;

/// <summary>The straight segments of some paths, numbered path by path and searchable by place.</summary>
internal sealed class SegmentIndex
{
    private readonly HPRtree<int> tree = new();

    public SegmentIndex(IEnumerable<PlanePoint[]> paths)
    {
        foreach ((int owner, PlanePoint[] path) in paths.Index())
        {
            for (int i = 1; i < path.Length; i++)
            {
                var segment = new Segment(path[i - 1], path[i]);
                tree.Insert(BoxOf(segment, 0), Segments.Count);
                Segments.Add(segment);
                Owners.Add(owner);
            }
        }

        tree.Build();
    }

    public List<Segment> Segments { get; } = [];

    /// <summary>The path that each segment belongs to.</summary>
    public List<int> Owners { get; } = [];

    /// <summary>The segments whose bounding boxes come within a distance of a segment's.</summary>
    public IList<int> Around(Segment segment, double distanceM) => tree.Query(BoxOf(segment, distanceM));

    /// <summary>The segment nearest to a point, the first of equals, or null if none lies within a finite reach.</summary>
    public Neighbour? Nearest(PlanePoint point, double reachM)
    {
        for (double radius = Math.Min(32, reachM); ; radius = Math.Min(3 * radius, reachM))
        {
            Neighbour? best = null;
            foreach (int index in Around(new Segment(point, point), radius))
            {
                double distance = Segments[index].DistanceTo(point);
                if (distance <= radius && (best is not { } other || (distance, index).CompareTo((other.DistanceM, other.Index)) < 0))
                    best = new Neighbour(index, distance);
            }

            if (best is not null || radius >= reachM)
                return best;
        }
    }

    private static Envelope BoxOf(Segment segment, double marginM)
    {
        var box = new Envelope(segment.Start.X, segment.End.X, segment.Start.Y, segment.End.Y);
        box.ExpandBy(marginM);
        return box;
    }
}
