using InfraSynth.Geography;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace InfraSynth.IO;

/// <summary>A feature in its file's own coordinates.</summary>
internal readonly record struct RawFeature(string Place, Geometry Shape, IEnumerable<KeyValuePair<string, object>> Attributes);

/// <summary>A file's features, and the coordinate system that it names, if any.</summary>
internal sealed record RawLayer(List<RawFeature> Features, string? System)
{
    /// <summary>Whether the format itself says that a file which names no system is in degrees.</summary>
    public bool DegreesByDefault { get; init; }

    public MapLayer Placed(string path, GisOptions options)
    {
        var extent = new Envelope();
        foreach (RawFeature feature in Features)
        {
            Require.That(feature.Shape.Coordinates.All(corner => corner.IsValid), $"{feature.Place}: a coordinate is not a finite number. Correct it.");
            extent.ExpandToInclude(feature.Shape.EnvelopeInternal);
        }

        var system = CoordinateSystem.OfFile(System, extent, DegreesByDefault, path, options);
        return new MapLayer(path, Features.Select(feature => new MapFeature(feature.Place, Mended(Moved(feature.Shape, system)), feature.Attributes)), system.OnGlobe);
    }

    /// <summary>A polygon without the self-crossings that simplified boundaries often have.</summary>
    public static Geometry Mended(Geometry shape) => shape is not IPolygonal || shape.IsValid ? shape : Shapes.Polygons(GeometryFixer.Fix(shape));

    private static Geometry Moved(Geometry shape, CoordinateSystem system) =>
        new GeometryEditor(Shapes.Factory).Edit(shape, new GeometryEditor.CoordinateSequenceOperation((corners, _) =>
            Shapes.Factory.CoordinateSequenceFactory.Create(Array.ConvertAll(corners.ToCoordinateArray(), corner =>
            {
                (double x, double y) = system.ToMap(corner.X, corner.Y);
                return new Coordinate(x, y);
            }))));
}
