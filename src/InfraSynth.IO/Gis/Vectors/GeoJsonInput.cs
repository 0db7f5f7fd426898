using System.Text.Json;
using InfraSynth.Geography;
using NetTopologySuite.Geometries;

namespace InfraSynth.IO;

/// <summary>Reads GeoJSON: a collection, a single feature, a bare geometry or a feature on each line, with the crs member of its 2008 form.</summary>
internal static class GeoJsonInput
{
    /// <summary>What starts each feature of a text sequence (RFC 8142).</summary>
    public const byte RecordSeparator = 0x1E;

    private static readonly Column OwnId = new("id", "pipe_id", "asset_id", "facility_id", "object_id", "fid");

    public static RawLayer Read(MapSource source, GisOptions options) => IsSequence(source)
        ? JsonInput.Parse(AsList(source), source.Path, list => new RawLayer([.. list.Items().SelectMany(FeaturesOf)], null) { DegreesByDefault = true })
        : JsonInput.Parse(source.Bytes, source.Path, root => Read(root, source.Path, options));

    private static RawLayer Read(JsonInput root, string path, GisOptions options)
    {
        if (root.Optional("type") is null && root.Optional("error") is { } error)
            throw Require.Bad($"It is a server's error message, not a map: {InputFile.Excerpt(error.Element.GetRawText(), 200)}. Fetch it again.");
        if (root.Optional("type") is null && (root.Optional("geometryType") ?? root.Optional("spatialReference")) is not null)
            throw Require.Bad($"It is Esri JSON, which is not read. Ask the server for f=geojson, or convert it with GDAL: ogr2ogr converted.gpkg FILE.");
        if (root["type"].Text() == "Topology")
            throw ForeignFormats.NotReadAsFeatures(path, "TopoJSON");

        List<RawFeature> features = [.. FeaturesOf(root)];
        if (IsPartial(root, features.Count))
            options.Note($"{path} is partial: its server stopped after {features.Count} features. Fetch the rest, page by page or for smaller areas.");
        JsonInput? crs = root.Optional("crs")?["properties"];
        string? system = crs is null ? null : crs.Optional("name")?.Text() ?? $"EPSG:{(crs.Optional("code") ?? crs["name"]).Element}";
        return new RawLayer(features, system) { DegreesByDefault = true };
    }

    /// <summary>ArcGIS flags an answer that it cut short. WFS and OGC API servers give the number that matched.</summary>
    private static bool IsPartial(JsonInput root, int count)
    {
        JsonInput? properties = root.Optional("properties") is { Element.ValueKind: JsonValueKind.Object } own ? own : null;
        return (root.Optional("exceededTransferLimit") ?? properties?.Optional("exceededTransferLimit"))?.Element.ValueKind == JsonValueKind.True
            || ((root.Optional("numberMatched") ?? root.Optional("totalFeatures")) is { Element.ValueKind: JsonValueKind.Number } matched && matched.Number() > count);
    }

    /// <summary>Whether a whole value on the first line is followed by another.</summary>
    private static bool IsSequence(MapSource source)
    {
        ReadOnlySpan<byte> bytes = source.Bytes;
        int end = bytes.IndexOfAny("\r\n"u8);
        return bytes[0] == RecordSeparator || source.HasExtension(".geojsonl", ".geojsons", ".ndjson", ".jsonl")
            || (end > 0 && bytes[..end].TrimEnd(" \t"u8) is [.., (byte)'}'] && bytes[end..].TrimStart(" \t\r\n"u8) is [(byte)'{', ..]);
    }

    /// <summary>A sequence as one JSON list with the same line numbers.</summary>
    private static byte[] AsList(MapSource source)
    {
        string text = InputFile.Decode(source.Bytes, source.Path).Trim();
        string items = text.StartsWith((char)RecordSeparator)
            ? text[1..].Replace((char)RecordSeparator, ',')
            : string.Join('\n', text.Split('\n').Select(line => string.IsNullOrWhiteSpace(line) ? line : $"{line},"));
        return WholeFile.Utf8.GetBytes($"[{items}]");
    }

    private static IEnumerable<RawFeature> FeaturesOf(JsonInput value) => value["type"].Text() switch
    {
        "FeatureCollection" => value["features"].Items().Select(ReadFeature),
        "Feature" => [ReadFeature(value)],
        _ => [new RawFeature(value.Place, ReadShape(value), [])],
    };

    private static RawFeature ReadFeature(JsonInput feature)
    {
        List<KeyValuePair<string, object>> attributes =
        [
            .. (feature.Optional("properties") is { Element.ValueKind: JsonValueKind.Object } properties ? properties.Members() : [])
                .Where(member => member.Value.Element.ValueKind != JsonValueKind.Null)
                .Select(member => KeyValuePair.Create(member.Name, ReadValue(member.Value))).Where(member => member.Value is not ""),
        ];

        // An id among the properties is the owner's own, and comes before the one that the exporter gave the feature.
        if (feature.Optional("id") is { } id && ReadValue(id) is var value and not "")
            attributes.Add(new(OwnId.Matches(attributes.ConvertAll(attribute => attribute.Key)).Length > 0 ? "feature_id" : "id", value));
        return new RawFeature(feature.Place, ReadShape(feature.Optional("geometry")), attributes);
    }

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
