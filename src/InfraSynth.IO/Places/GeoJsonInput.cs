using InfraSynth.Geography;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace InfraSynth.IO;

/// <summary>The features of a GeoJSON file, which may also be a single feature or a bare geometry.</summary>
internal static class GeoJsonInput
{
    public static IEnumerable<(JsonInput Feature, JsonInput? Geometry)> Features(JsonInput root) => root["type"].Text() switch
    {
        "FeatureCollection" => root["features"].Items().Select(feature => (feature, feature.Optional("geometry"))),
        "Feature" => [(root, root.Optional("geometry"))],
        _ => [(root, root)],
    };

    /// <summary>A polygon without the self-crossings that simplified boundaries often have.</summary>
    public static Geometry Mended(Geometry shape) => shape.IsValid ? shape : Shapes.Polygons(GeometryFixer.Fix(shape));
}
