using InfraSynth.Geography;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.OverlayNG;

namespace InfraSynth.IO;

/// <summary>Keeps longitudes from -180 to 180, and cuts the shapes that cross that meridian, as RFC 7946 asks.</summary>
internal static class Antimeridian
{
    /// <summary>The same meridian, counted so that it lies within half a turn of another.</summary>
    public static double Near(double longitude, double other) => longitude + 360 * Math.Round((other - longitude) / 360);

    /// <summary>A shape whose longitudes may run past 180 or -180, in parts that do not.</summary>
    public static Geometry Wrapped(Geometry shape)
    {
        Envelope box = shape.EnvelopeInternal;
        if (shape.IsEmpty || (box.MinX >= -180 && box.MaxX <= 180))
            return shape;
        List<Geometry> parts = [];
        foreach (double shift in new[] { 0, 360, -360 })
        {
            var side = new Envelope(shift - 180, shift + 180, -1000, 1000);
            Geometry part = side.Covers(box) ? shape : OverlayNGRobust.Overlay(shape, Shapes.Factory.ToGeometry(side), NetTopologySuite.Operation.Overlay.SpatialFunction.Intersection);
            Geometry moved = AffineTransformation.TranslationInstance(-shift, 0).Transform(part);
            parts.AddRange(Enumerable.Range(0, moved.NumGeometries).Select(moved.GetGeometryN).Where(piece => !piece.IsEmpty && piece.Dimension == shape.Dimension));
        }

        return Shapes.Factory.BuildGeometry(parts);
    }

    /// <summary>A path that takes the short way between its places, as one stretch for each side of the meridian that it runs on.</summary>
    public static List<List<(double X, double Y)>> Cut(IEnumerable<(double X, double Y)> path)
    {
        List<List<(double X, double Y)>> stretches = [[]];
        foreach ((double x, double y) in path)
        {
            if (stretches[^1] is [.., var last] && Math.Abs(x - last.X) > 180)
            {
                double edge = Math.CopySign(180, last.X), span = Near(x, last.X) - last.X;
                double crossing = span == 0 ? y : double.Lerp(last.Y, y, (edge - last.X) / span);
                stretches[^1].Add((edge, crossing));
                stretches.Add([(-edge, crossing)]);
            }

            stretches[^1].Add((x, y));
        }

        return stretches;
    }
}
