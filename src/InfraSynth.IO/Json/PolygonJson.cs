using System.Text.Json;
using InfraSynth.Geography;
using NetTopologySuite.Geometries;

namespace InfraSynth.IO;

/// <summary>Polygons and multipolygons in GeoJSON's form, corner for corner.</summary>
internal static class PolygonJson
{
    public static Geometry Read(JsonInput shape) => shape["type"].Text() switch
    {
        "Polygon" => ReadPolygon(shape["coordinates"]),
        "MultiPolygon" => Shapes.Factory.CreateMultiPolygon([.. shape["coordinates"].Items().Select(ReadPolygon)]),
        _ => throw shape["type"].Mismatch("Polygon or MultiPolygon"),
    };

    public static void Write(Utf8JsonWriter json, string name, Geometry shape) => json.WriteObject(name, () =>
    {
        json.WriteString("type", shape.GeometryType);
        if (shape is Polygon polygon)
            json.WriteLines("coordinates", Rings(polygon), WriteRing);
        else
            json.WriteLines("coordinates", ((MultiPolygon)shape).Geometries.Cast<Polygon>(), WritePolygon);
    });

    private static Polygon ReadPolygon(JsonInput polygon)
    {
        LinearRing[] rings = [.. polygon.Items().Select(ReadRing)];
        return rings.Length == 0 ? Shapes.Factory.CreatePolygon() : Shapes.Factory.CreatePolygon(rings[0], rings[1..]);
    }

    private static LinearRing ReadRing(JsonInput ring)
    {
        var corners = new CoordinateList([.. ring.Items().Select(corner => corner.Numbers(2)).Select(xy => new Coordinate(xy[0], xy[1]))]);
        corners.CloseRing();
        return corners.Count >= 4 ? Shapes.Factory.CreateLinearRing(corners.ToCoordinateArray()) : throw ring.Mismatch("a ring of at least three corners");
    }

    private static LineString[] Rings(Polygon polygon) => polygon.IsEmpty ? [] : [polygon.ExteriorRing, .. polygon.InteriorRings];

    private static void WritePolygon(Utf8JsonWriter json, Polygon polygon)
    {
        json.WriteStartArray();
        foreach (LineString ring in Rings(polygon))
            WriteRing(json, ring);
        json.WriteEndArray();
    }

    private static void WriteRing(Utf8JsonWriter json, LineString ring)
    {
        json.WriteStartArray();
        foreach (Coordinate corner in ring.Coordinates)
            json.WriteNumbers(corner.X, corner.Y);
        json.WriteEndArray();
    }
}
