using System.Globalization;
using InfraSynth.Geography;
using Microsoft.Data.Sqlite;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace InfraSynth.IO;

/// <summary>Reads a layer of features from an OGC GeoPackage. With a window, its spatial index picks the features.</summary>
internal static class GeoPackageInput
{
    /// <summary>The most features that are held at once.</summary>
    public const int MostFeatures = 2_000_000;

    public static bool Is(MapSource source) => source.Head.AsSpan().StartsWith("SQLite format"u8) || source.HasExtension(".gpkg");

    public static RawLayer Read(MapSource source, GisOptions options) => Open(source, database =>
    {
        string table = Choose(source, Fitting(database, source, options), "layer of features");
        object?[] geometry = database.Rows("select column_name, srs_id from gpkg_geometry_columns where table_name = $1 collate nocase", table).First();
        (string shapeColumn, string? system) = ((string)geometry[0]!, database.SystemOf((long)geometry[1]!));
        object?[][] columns = [.. database.Rows("select name, pk from pragma_table_info($1)", table)];
        string[] names = Array.ConvertAll(columns, column => (string)column[0]!);
        (int shapeAt, int keyAt) = (Array.FindIndex(names, name => name.Equals(shapeColumn, StringComparison.OrdinalIgnoreCase)), Array.FindIndex(columns, column => column[1] is 1L));

        Envelope[]? boxes = options.Window?.In(CoordinateSystem.OfFile(system, database.ExtentOf(table), degreesByDefault: false, source.Path, options with { OnNote = null }));
        string index = $"rtree_{table}_{shapeColumn}";
        bool isIndexed = boxes is not null && keyAt >= 0 && database.Rows("select 1 from sqlite_master where name = $1", index).Any();
        string rows = $"from {Quoted(table)}" + (isIndexed ? $" where rowid in ({IndexSearch(index, boxes!)})" : "");
        if (boxes is null || isIndexed)
            RequireCount((long)database.Rows($"select count(*) from (select 1 {rows} limit {MostFeatures + 1})").First()[0]!);

        var reader = new WKBReader(new NetTopologySuite.NtsGeometryServices(GeometryOverlay.NG)) { IsStrict = false };
        List<RawFeature> features = [];
        foreach ((int number, object?[] row) in database.Rows($"select {string.Join(", ", names.Select(Quoted))} {rows}").Index())
        {
            Geometry shape = row[shapeAt] is byte[] blob ? ShapeOf(blob, reader) : Shapes.Factory.CreatePoint();
            if (boxes is not null && !boxes.Any(box => box.Intersects(shape.EnvelopeInternal)))
                continue;
            RequireCount(features.Count + 1);
            features.Add(new RawFeature(FormattableString.Invariant($"{source.Path}, layer {table}, feature {(keyAt < 0 ? number + 1 : row[keyAt])}"), shape, AttributesOf(names, row)));
        }

        return new RawLayer(features, system);
    });

    public static T Open<T>(MapSource source, Func<SqliteConnection, T> read)
    {
        using LocalFile file = source.OnDisk();
        return source.Guarded("a GeoPackage", () =>
        {
            var settings = new SqliteConnectionStringBuilder { DataSource = Path.GetFullPath(file.Path), Mode = SqliteOpenMode.ReadOnly, Pooling = false };
            using var database = new SqliteConnection(settings.ToString());
            database.Open();
            if (!database.Rows("select 1 from sqlite_master where name = 'gpkg_contents'").Any())
                throw ForeignFormats.NotReadAsFeatures(source.Path, "an SQLite database other than a GeoPackage");
            return read(database);
        });
    }

    /// <summary>The rows of a query whose arguments are $1, $2 and so on. A cell is a long, a double, a string, bytes or null.</summary>
    public static IEnumerable<object?[]> Rows(this SqliteConnection database, string query, params object[] arguments)
    {
        using SqliteCommand command = database.CreateCommand();
        command.CommandText = query;
        foreach ((int i, object argument) in arguments.Index())
            command.Parameters.AddWithValue(FormattableString.Invariant($"${i + 1}"), argument);
        using SqliteDataReader reader = command.ExecuteReader();
        while (reader.Read())
            yield return [.. Enumerable.Range(0, reader.FieldCount).Select(column => reader.IsDBNull(column) ? null : reader.GetValue(column))];
    }

    public static string[] Layers(this SqliteConnection database, string kind) =>
        [.. database.Rows("select table_name from gpkg_contents where data_type = $1 order by table_name", kind).Select(row => (string)row[0]!)];

    /// <summary>A known code, or else WKT. Null for the standard's two undefined systems.</summary>
    public static string? SystemOf(this SqliteConnection database, long id)
    {
        object?[] row = database.Rows("select organization, organization_coordsys_id, definition, srs_name from gpkg_spatial_ref_sys where srs_id = $1", id).First();
        if (id <= 0 || row[3] is "Undefined SRS")
            return null;
        bool isListed = "EPSG".Equals(row[0] as string, StringComparison.OrdinalIgnoreCase) && EpsgTable.Find((int)Number(row[1])) is not null;
        return isListed || row[2] is "undefined" ? FormattableString.Invariant($"{row[0]}:{row[1]}") : (string)row[2]!;
    }

    /// <summary>The layer that the source names, or else the only one.</summary>
    public static string Choose(MapSource source, string[] layers, string what)
    {
        Require.That(layers.Length > 0, $"It has no {what}. Check that it is the right file.");
        string list = InputFile.Excerpt(string.Join(", ", layers), 400);
        if (source.Layer is { } name)
            return Array.Find(layers, layer => layer.Equals(name, StringComparison.OrdinalIgnoreCase)) ?? throw Require.Bad($"It has no {what} named '{name}'. It has: {list}.");
        Require.That(layers.Length == 1, $"It has {layers.Length} layers that could be meant: {list}. Name one, as in {source.Path}:{layers[0]}.");
        return layers[0];
    }

    public static double Number(object? cell) => cell is null ? double.NaN : Convert.ToDouble(cell, CultureInfo.InvariantCulture);

    public static string Quoted(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    /// <summary>The layers to choose from. Where none is named, one that alone has the wanted kind of shape is taken.</summary>
    private static string[] Fitting(SqliteConnection database, MapSource source, GisOptions options)
    {
        string[] layers = database.Layers("features");
        if (source.Layer is not null || layers.Length < 2 || options.WantedShape is not { } wanted)
            return layers;
        string[] fitting = [.. database.Rows("select table_name from gpkg_geometry_columns where geometry_type_name like $1 or geometry_type_name like 'geometry'", $"%{wanted}").Select(row => (string)row[0]!)];
        if (fitting.Length != 1)
            return layers;
        options.Note($"{source.Path} has {layers.Length} layers. '{fitting[0]}' was read, since no other has the right kind of shape.");
        return fitting;
    }

    private static Envelope ExtentOf(this SqliteConnection database, string table) =>
        Array.ConvertAll(database.Rows("select min_x, max_x, min_y, max_y from gpkg_contents where table_name = $1", table).First(), Number) is var box && double.IsFinite(box.Sum())
            ? new Envelope(box[0], box[1], box[2], box[3])
            : new Envelope();

    private static string IndexSearch(string index, Envelope[] boxes) => string.Join(" union ", boxes.Select(box => FormattableString.Invariant(
        $"select id from {Quoted(index)} where maxx >= {box.MinX:R} and minx <= {box.MaxX:R} and maxy >= {box.MinY:R} and miny <= {box.MaxY:R}")));

    private static void RequireCount(long features) =>
        Require.That(features <= MostFeatures, $"It has over {MostFeatures:N0} features to read, which is the limit. Give a smaller boundary, or cut it down with ogr2ogr -spat.");

    private static KeyValuePair<string, object>[] AttributesOf(string[] names, object?[] row) =>
    [
        .. names.Zip(row).Where(cell => cell.Second is not (null or byte[]))
            .Select(cell => KeyValuePair.Create(cell.First, cell.Second is string text ? text.Trim() : (object)Number(cell.Second)))
            .Where(cell => cell.Value is not ""),
    ];

    /// <summary>A geometry is "GP", a version, flags, a system's id and an envelope whose size the flags give, then well-known binary.</summary>
    private static Geometry ShapeOf(byte[] blob, WKBReader reader)
    {
        if (blob is not [(byte)'G', (byte)'P', _, var flags, ..])
            throw new InvalidDataException("a geometry has no GeoPackage header");
        int start = 8 + ((flags >> 1) & 7) switch { 0 => 0, 1 => 32, 2 or 3 => 48, _ => 64 };
        uint type = blob[start] == 1 ? BitConverter.ToUInt32(blob, start + 1) : System.Buffers.Binary.BinaryPrimitives.ReadUInt32BigEndian(blob.AsSpan(start + 1));
        Require.That((type & 0xFFFF) % 1000 is not (>= 8 and <= 14), $"It has curved geometry, which is not read. Straighten it: ogr2ogr -nlt CONVERT_TO_LINEAR straight.gpkg FILE.");
        Geometry shape = (flags & 16) != 0 ? Shapes.Factory.CreatePoint() : reader.Read(blob[start..]);
        return shape is GeometryCollection { NumGeometries: 1 } one ? one[0] : shape;
    }
}
