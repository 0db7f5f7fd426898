using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using InfraSynth.Geography;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri.Dbf;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;
using NetTopologySuite.IO.Esri.Shp;
using NetTopologySuite.IO.Esri.Shp.Readers;

namespace InfraSynth.IO;

/// <summary>Reads a shapefile with its .dbf, .prj and .cpg, where it has them.</summary>
internal static class ShapefileInput
{
    private const int HeaderBytes = 100;

    public static RawLayer Read(MapSource source) => source.Guarded("a shapefile", () =>
    {
        byte[] bytes = source.Bytes;
        Require.That(bytes is [0, 0, 0x27, 0x0A, ..] && bytes.Length >= HeaderBytes && 2L * BinaryPrimitives.ReadInt32BigEndian(bytes.AsSpan(24)) <= bytes.Length,
            $"{source.Path} is cut short, or is not a shapefile. Fetch or export it again.");
        using ShpReader reader = Shp.OpenRead(new MemoryStream(bytes), new ShapefileReaderOptions { Factory = Shapes.Factory, GeometryBuilderMode = GeometryBuilderMode.IgnoreInvalidShapes });
        List<Geometry> shapes = [];
        while (reader.Read())
            shapes.Add(reader.Geometry is GeometryCollection { NumGeometries: 1 } one ? one[0] : reader.Geometry ?? Shapes.Factory.CreatePoint());
        List<KeyValuePair<string, object>[]?>? rows = source.Companion(".dbf") is { } table ? ReadRows(table, source.CompanionText(".cpg")) : null;
        Require.That(rows is null || rows.Count == shapes.Count, $"{source.Path} has {shapes.Count} shapes, but its .dbf has {rows!.Count} rows. Export the layer again.");
        return new RawLayer(
            [.. shapes.Index().Where(shape => rows is null || rows[shape.Index] is not null)
                .Select(shape => new RawFeature(FormattableString.Invariant($"{source.Path}, record {shape.Index + 1}"), shape.Item, rows?[shape.Index] ?? []))],
            source.CompanionText(".prj"));
    });

    /// <summary>Each row's values, or null for a deleted row.</summary>
    private static List<KeyValuePair<string, object>[]?> ReadRows(byte[] table, string? codePage)
    {
        using var reader = new DbfReader(new MemoryStream(table), EncodingOf(table, codePage));
        List<KeyValuePair<string, object>[]?> rows = [];
        while (reader.Read(out bool deleted))
        {
            rows.Add(deleted ? null : [.. reader.Fields.Where(field => field.Value is not (null or "")).Select(field => KeyValuePair.Create(field.Name, field.Value switch
            {
                string text => text.Trim(),
                bool flag => flag ? "true" : "false",
                DateTime date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
                var number => (object)Convert.ToDouble(number, CultureInfo.InvariantCulture),
            }))]);
        }

        return rows;
    }

    private static Encoding EncodingOf(byte[] table, string? codePage)
    {
        EncodingProvider pages = CodePagesEncodingProvider.Instance;
        Encoding? named = codePage is null ? null : int.TryParse(codePage.Replace("ANSI", "", StringComparison.Ordinal), out int page) && page is > 0 and < 65000
            ? pages.GetEncoding(page)
            : pages.GetEncoding(codePage);
        int headerBytes = BinaryPrimitives.ReadUInt16LittleEndian(table.AsSpan(8));
        return named ?? (codePage?.StartsWith("UTF", StringComparison.OrdinalIgnoreCase) == true || System.Text.Unicode.Utf8.IsValid(table.AsSpan(headerBytes)) ? Encoding.UTF8 : pages.GetEncoding(1252)!);
    }
}
