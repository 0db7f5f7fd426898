using System.Text.Json;
using InfraSynth.Geography;
using NetTopologySuite.Geometries;

namespace InfraSynth.IO;

/// <summary>Reads GeoJSON: a collection, a single feature or a bare geometry, with the crs member of its 2008 form.</summary>
internal static class GeoJsonInput
{
    public static RawLayer Read(JsonInput root)
    {
        List<RawFeature> features = root["type"].Text() switch
        {
            "FeatureCollection" => [.. root["features"].Items().Select(ReadFeature)],
            "Feature" => [ReadFeature(root)],
            _ => [new RawFeature(root.Place, ReadShape(root), [])],
        };
        JsonInput? crs = root.Optional("crs")?["properties"];
        string? system = crs is null ? null : crs.Optional("name")?.Text() ?? $"EPSG:{(crs.Optional("code") ?? crs["name"]).Element}";
        return new RawLayer(features, system) { DegreesByDefault = true };
    }

    private static RawFeature ReadFeature(JsonInput feature) => new(feature.Place, ReadShape(feature.Optional("geometry")),
    [
        .. (feature.Optional("properties") is { Element.ValueKind: JsonValueKind.Object } properties ? properties.Members() : [])
            .Where(member => member.Value.Element.ValueKind != JsonValueKind.Null)
            .Select(member => KeyValuePair.Create(member.Name, ReadValue(member.Value))).Where(member => member.Value is not ""),
    ]);

    private static object ReadValue(JsonInput value) => value.Element.ValueKind switch
    {
        JsonValueKind.Number => value.Number(),
        JsonValueKind.String => value.Text().Trim(),
        _ => value.Element.GetRawText(),
    };

    private static Geometry ReadShape(JsonInput? shape) => shape?["type"].Text() switch
    {
        null => Shapes.Factory.CreatePoint(),
        "Point" => ReadPoint(shape["coordinates"]),
        "MultiPoint" => Shapes.Factory.CreateMultiPoint([.. shape["coordinates"].Items().Select(ReadPoint)]),
        "LineString" => ReadLine(shape["coordinates"]),
        "MultiLineString" => Shapes.Factory.CreateMultiLineString([.. shape["coordinates"].Items().Select(ReadLine)]),
        "Polygon" or "MultiPolygon" => PolygonJson.Read(shape),
        "GeometryCollection" => Shapes.Factory.BuildGeometry([.. shape["geometries"].Items().Select(ReadShape)]),
        _ => throw shape["type"].Mismatch("a GeoJSON geometry, such as Point, LineString or Polygon"),
    };

    private static Point ReadPoint(JsonInput position) => position.Items().Any() ? Shapes.Factory.CreatePoint(ReadCorner(position)) : Shapes.Factory.CreatePoint();

    private static LineString ReadLine(JsonInput line)
    {
        Coordinate[] corners = [.. line.Items().Select(ReadCorner)];
        return Shapes.Factory.CreateLineString(corners.Length == 1 ? [corners[0], corners[0]] : corners);
    }

    // A height or a measure may follow, and may be null.
    private static Coordinate ReadCorner(JsonInput position) =>
        position.Items().Take(2).ToArray() is [var x, var y] ? new Coordinate(x.Number(), y.Number()) : throw position.Mismatch("a list of 2 numbers");
}
