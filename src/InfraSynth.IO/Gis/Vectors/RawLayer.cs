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

    /// <summary>Whether the format cuts the names of attributes to 10 letters.</summary>
    public bool CutsNames { get; init; }

    public MapLayer Placed(string path, GisOptions options)
    {
        var extent = new Envelope();
        foreach (RawFeature feature in Features)
        {
            Require.That(feature.Shape.Coordinates.All(corner => corner.IsValid), $"{feature.Place}: a coordinate is not a finite number. Correct it.");
            extent.ExpandToInclude(feature.Shape.EnvelopeInternal);
        }

        var system = CoordinateSystem.OfFile(System, extent, DegreesByDefault, path, options);
        bool runsPast180 = system is { OnGlobe: true, Projection: null, Unit: 1 } && CoordinateSystem.RunsPast180(extent);
        if (runsPast180)
            options.Note($"{path} has longitudes from {extent.MinX:G6} to {extent.MaxX:G6}, which were brought within -180 to 180. If they are not degrees, give its coordinate system.");
        var layer = new MapLayer(path, Features.Select(feature => new MapFeature(feature.Place, OnMap(feature.Shape), feature.Attributes)), system.OnGlobe) { CutsNames = CutsNames };

        MapFeature[] placed = options.Window is null ? [.. layer.Features.Where(feature => !feature.Geometry.IsEmpty)] : [];
        Strays.Note(Array.ConvertAll(placed, feature => (feature.Geometry.Coordinate.X, feature.Geometry.Coordinate.Y)), layer.OnGlobe, index => placed[index].Place!, options.OnNote);
        return layer;

        Geometry OnMap(Geometry shape)
        {
            Geometry moved = Mended(Moved(shape, system));
            return runsPast180 || system.Projection is not null ? Antimeridian.Wrapped(moved) : moved;
        }
    }

    /// <summary>A polygon without the self-crossings that simplified boundaries often have.</summary>
    public static Geometry Mended(Geometry shape) => shape is not IPolygonal || shape.IsValid ? shape : Shapes.Polygons(GeometryFixer.Fix(shape));

    private static Geometry Moved(Geometry shape, CoordinateSystem system) =>
        new GeometryEditor(Shapes.Factory).Edit(shape, new GeometryEditor.CoordinateSequenceOperation((corners, _) =>
        {
            Coordinate[] moved = corners.ToCoordinateArray().Select(corner => system.ToMap(corner.X, corner.Y)).Select(place => new Coordinate(place.X, place.Y)).ToArray();
            Require.That(moved.All(corner => corner.IsValid), $"A place near {corners.GetX(0)}, {corners.GetY(0)} lies outside its projection. Check its coordinate system.");

            // A projected edge across the 180th meridian takes the short way, unless its ring goes round a pole.
            double[] unwrapped = Array.ConvertAll(moved, corner => corner.X);
            for (int i = 1; i < moved.Length && system.Projection is not null; i++)
                unwrapped[i] = Antimeridian.Near(unwrapped[i], unwrapped[i - 1]);
            bool circlesPole = moved.Length > 1 && moved[0].Equals2D(moved[^1]) && unwrapped[0] != unwrapped[^1];
            for (int i = 0; i < moved.Length && !circlesPole; i++)
                moved[i].X = unwrapped[i];
            return Shapes.Factory.CoordinateSequenceFactory.Create(moved);
        }));
}
