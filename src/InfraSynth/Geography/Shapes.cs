using InfraSynth.Spatial;
using NetTopologySuite.Densify;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Valid;

namespace InfraSynth.Geography;

/// <summary>Checks users' polygons and brings them onto the plane.</summary>
internal static class Shapes
{
    // An edge that is straight in degrees curves on the plane, by under a metre over this length.
    private const double LongestEdgeDegrees = 0.05;

    public static GeometryFactory Factory { get; } = new NetTopologySuite.NtsGeometryServices(GeometryOverlay.NG).CreateGeometryFactory();

    /// <summary>A checked copy of a polygon in metres. Without a projection it is in metres already.</summary>
    public static Geometry ToPlane(Geometry? shape, Projection? projection, string what)
    {
        if (shape is not IPolygonal)
            throw Require.Bad($"{what} is {shape?.GeometryType ?? "missing"}. Give a polygon or a multipolygon.");
        Require.That(!shape.IsEmpty, $"{what} is empty. Give a polygon that encloses some area.");
        foreach (Coordinate corner in shape.Coordinates)
            ToPlane(corner.X, corner.Y, projection);
        TopologyValidationError? fault = new IsValidOp(shape).ValidationError;
        Require.That(fault is null,
            $"{what} is not a valid polygon: {fault!.Message} at {fault.Coordinate?.X}, {fault.Coordinate?.Y}. Mend it, for example with NetTopologySuite's GeometryFixer.");

        Geometry copy = Factory.CreateGeometry(shape);
        if (projection is null)
            return copy;
        Require.That(Enumerable.Range(0, copy.NumGeometries).All(part => copy.GetGeometryN(part).EnvelopeInternal.Width <= 180), $"{what} spans more than 180 degrees of longitude. Split it at the 180th meridian.");
        Geometry projected = Densifier.Densify(copy, LongestEdgeDegrees).Copy();
        projected.Apply(new Projector(projection));
        return projected.IsValid ? projected : GeometryFixer.Fix(projected);
    }

    public static PlanePoint ToPlane(double x, double y, Projection? projection) =>
        projection?.ToPlane(x, y) ?? new PlanePoint(Require.Finite(x, "An x coordinate"), Require.Finite(y, "A y coordinate"));

    public static Coordinate AsCoordinate(PlanePoint position) => new(position.X, position.Y);

    /// <summary>The polygons of an overlay's result, without its stray lines and points.</summary>
    public static Geometry Polygons(Geometry shape) => shape is IPolygonal
        ? shape
        : Factory.CreateMultiPolygon([.. PolygonExtracter.GetPolygons(shape).Cast<Polygon>()]);

    /// <summary>The convex hull of some places, widened by half their mean spacing and by at least 500 m.</summary>
    public static Geometry Surrounding(IReadOnlyCollection<PlanePoint> places)
    {
        Geometry hull = Factory.CreateMultiPointFromCoords([.. places.Select(AsCoordinate)]).ConvexHull();
        double spacing = Math.Max(Math.Sqrt(hull.Area / places.Count), hull.EnvelopeInternal.Diameter / places.Count);
        return hull.Buffer(Math.Max(500, spacing / 2), quadrantSegments: 4);
    }

    private sealed class Projector(Projection projection) : IEntireCoordinateSequenceFilter
    {
        public bool Done => false;

        public bool GeometryChanged => true;

        public void Filter(CoordinateSequence ring)
        {
            // A ring's first and last corner may be one object, so read all before writing any.
            PlanePoint[] corners = [.. Enumerable.Range(0, ring.Count).Select(i => projection.ToPlane(ring.GetX(i), ring.GetY(i)))];
            for (int i = 0; i < ring.Count; i++)
            {
                ring.SetX(i, corners[i].X);
                ring.SetY(i, corners[i].Y);
            }
        }
    }
}
