using InfraSynth.Geography;
using InfraSynth.Spatial;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Buffer;
using NetTopologySuite.Simplify;

namespace InfraSynth.Generation;

/// <summary>Finds the way round a region's excluded zones, by corners just outside them. One instance serves one thread.</summary>
internal sealed class ZoneDetours
{
    // How closely the corners follow a zone, as a share of its size. The finer ones are tried where the coarse ones give no way.
    private static readonly double[] Tolerances = [0.01, 0.001];
    private readonly IPreparedGeometry zones;
    private readonly Lazy<(PlanePoint[] Points, KdTree? Tree)>[] corners;

    public ZoneDetours(Region region)
    {
        zones = PreparedGeometryFactory.Prepare(region.ExcludedZones);
        corners = Array.ConvertAll(Tolerances, tolerance => new Lazy<(PlanePoint[], KdTree?)>(() => Corners(region, tolerance)));
    }

    public bool IsClear(PlanePoint from, PlanePoint to) =>
        zones.Geometry.IsEmpty || !zones.Intersects(Shapes.Factory.CreateLineString([Shapes.AsCoordinate(from), Shapes.AsCoordinate(to)]));

    /// <summary>The bends of a short way between two places that stays in the region, or null if the zones leave none.</summary>
    public List<PlanePoint>? Between(PlanePoint from, PlanePoint to, CancellationToken cancellation)
    {
        if (IsClear(from, to))
            return [];
        if (!IsClear(from, from) || !IsClear(to, to))
            return null;
        var near = new List<Neighbour>();
        foreach ((PlanePoint[] points, KdTree? tree) in corners.Select(set => set.Value))
        {
            // Look among the nearest corners first, since a map may have thousands.
            near.Clear();
            for (double reachM = Math.Max(1, from.DistanceTo(to)); tree is not null && near.Count < points.Length; reachM *= 3)
            {
                near.Clear();
                tree.Within(from.MidpointTo(to), reachM, near);
                if (Search([from, to, .. near.Select(corner => points[corner.Index])], cancellation) is { } bends)
                    return bends;
            }
        }

        return null;
    }

    private (PlanePoint[], KdTree?) Corners(Region region, double share)
    {
        var inside = new IndexedPointInAreaLocator(region.BuildableArea);
        var mitred = new BufferParameters { JoinStyle = JoinStyle.Mitre, MitreLimit = 2 };
        PlanePoint[] points = [.. PolygonExtracter.GetPolygons(zones.Geometry).SelectMany(zone =>
        {
            double toleranceM = share * zone.EnvelopeInternal.Diameter / 2;
            return DouglasPeuckerSimplifier.Simplify(zone.Buffer(1.5 * toleranceM, mitred), toleranceM).Coordinates;
        }).Where(corner => inside.Locate(corner) == Location.Interior).Select(corner => new PlanePoint(corner.X, corner.Y)).Distinct()];
        return (points, points.Length == 0 ? null : new KdTree(points));
    }

    /// <summary>A* from the first point to the second. A step is tested against the zones only when it is the best one left.</summary>
    private List<PlanePoint>? Search(PlanePoint[] points, CancellationToken cancellation)
    {
        const int Start = 0, Goal = 1;
        int?[] cameFrom = new int?[points.Length];
        var open = new PriorityQueue<(int From, int To, double LengthM), double>([((Start, Start, 0), 0)]);
        while (cameFrom[Goal] is null && open.TryDequeue(out (int From, int To, double LengthM) step, out _))
        {
            cancellation.ThrowIfCancellationRequested();
            if (cameFrom[step.To] is not null || !IsClear(points[step.From], points[step.To]))
                continue;
            cameFrom[step.To] = step.From;
            for (int next = 0; next < points.Length; next++)
            {
                double lengthM = step.LengthM + points[step.To].DistanceTo(points[next]);
                if (cameFrom[next] is null)
                    open.Enqueue((step.To, next, lengthM), lengthM + points[next].DistanceTo(points[Goal]));
            }
        }

        if (cameFrom[Goal] is not int last)
            return null;
        var bends = new List<PlanePoint>();
        for (int point = last; point != Start; point = cameFrom[point] ?? Start)
            bends.Insert(0, points[point]);
        return bends;
    }
}
