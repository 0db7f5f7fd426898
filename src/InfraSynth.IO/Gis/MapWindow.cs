using InfraSynth.Geography;
using InfraSynth.Spatial;
using NetTopologySuite.Geometries;

namespace InfraSynth.IO;

/// <summary>The part of the world that is wanted from a large file.</summary>
/// <param name="Box">Metres on a plane, or degrees. Longitudes run past 180 where it crosses that meridian.</param>
/// <param name="OnGlobe">Whether it is in degrees.</param>
internal sealed record MapWindow(Envelope Box, bool OnGlobe)
{
    private const int StepsPerSide = 16;

    /// <summary>The window around a region, with a margin in m.</summary>
    public static MapWindow Of(Region region, double marginM = 100) => Around(region.Boundary.EnvelopeInternal, region.Projection, marginM);

    /// <summary>The window around some shapes, with a margin in m. Null if they are all empty.</summary>
    public static MapWindow? Of(IEnumerable<Geometry> shapes, bool onGlobe, double marginM)
    {
        Coordinate[] corners = [.. shapes.SelectMany(shape => shape.Coordinates)];
        if (corners.Length == 0)
            return null;
        Projection? projection = onGlobe ? Projection.Around(corners.Select(corner => (corner.X, corner.Y))) : null;
        var boxM = new Envelope(corners.Select(corner => projection is null ? corner : Shapes.AsCoordinate(projection.ToPlaneAnywhere(corner.X, corner.Y))));
        return Around(boxM, projection, marginM);
    }

    /// <summary>The window around a box on a projection's plane, with a margin in m.</summary>
    public static MapWindow Around(Envelope boxM, Projection? projection, double marginM)
    {
        Envelope wider = boxM.Copy();
        wider.ExpandBy(marginM);
        return projection is null ? new MapWindow(wider, OnGlobe: false) : new MapWindow(Mapped(wider, OnTheGlobe), OnGlobe: true);

        (double, double) OnTheGlobe(double x, double y)
        {
            (double longitude, double latitude) = projection.ToGlobe(new PlanePoint(x, y));
            return (Antimeridian.Near(longitude, projection.CentreLongitude), latitude);
        }
    }

    public bool Contains(double x, double y) => Box.Contains(OnGlobe ? Antimeridian.Near(x, Box.Centre.X) : x, y);

    public bool Touches(Geometry shape) => (OnGlobe ? Turns(Box) : [Box]).Any(box => box.Intersects(shape.EnvelopeInternal));

    /// <summary>Boxes in a file's coordinates that cover it. In degrees there is one for each turn of the globe, as files count longitudes in several ways.</summary>
    public Envelope[] In(CoordinateSystem system)
    {
        Require.That(system.OnGlobe == OnGlobe, $"It is {(OnGlobe ? "on a local plane" : "on the globe")}, and the other layers are not. Give every layer its coordinate system.");
        if (OnGlobe && system.Projection is null)
            return Turns(Mapped(Box, (x, y) => InDegreesNear(system, x, y)), 360 / system.Unit);

        // A world projection is torn at the 180th meridian, so each side gets its own box.
        var world = new Envelope(-180 + 1e-9, 180 - 1e-9, -90, 90);
        IEnumerable<Envelope> sides = OnGlobe ? Turns(Box).Select(world.Intersection) : [Box];
        Envelope[] boxes = [.. sides.Where(side => !side.IsNull).Select(side => Mapped(side, system.FromMap)).Where(box => !box.IsNull)];
        return boxes is [var first, var second] && first.Intersects(second) ? [first.ExpandedBy(second)] : boxes;
    }

    private static (double, double) InDegreesNear(CoordinateSystem system, double longitude, double latitude)
    {
        (double x, double y) = system.FromMap(longitude, latitude);
        return (Antimeridian.Near(x * system.Unit, longitude) / system.Unit, y);
    }

    private static Envelope[] Turns(Envelope box, double turn = 360) =>
        [.. new[] { 0, -turn, turn }.Select(shift => new Envelope(box.MinX + shift, box.MaxX + shift, box.MinY, box.MaxY))];

    /// <summary>The extent of a box's image, sampled on a grid because its sides may bend.</summary>
    private static Envelope Mapped(Envelope box, Func<double, double, (double X, double Y)> map)
    {
        var image = new Envelope();
        for (int i = 0; i <= StepsPerSide; i++)
        {
            for (int j = 0; j <= StepsPerSide; j++)
            {
                (double x, double y) = map(box.MinX + box.Width * i / StepsPerSide, box.MinY + box.Height * j / StepsPerSide);
                if (double.IsFinite(x + y))
                    image.ExpandToInclude(x, y);
            }
        }

        return image;
    }
}
