using InfraSynth.Geography;
using InfraSynth.Spatial;
using Microsoft.Data.Sqlite;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace InfraSynth.IO;

/// <summary>A row of a layer or a table. A path of one place is a point, and a row with none has no geometry.</summary>
internal readonly record struct MapRow(IReadOnlyList<PlanePoint> Path, params CsvCell[] Cells);

/// <summary>Writes an OGC GeoPackage 1.3: in longitude and latitude on WGS 84 or, with no projection, in metres on an undefined plane.</summary>
internal sealed class GeoPackageWriter
{
    private const int Wgs84 = 4326, UndefinedPlane = -1, FormatVersion = 1;

    // The standard's own tables. A fixed date keeps the same model's files the same.
    private const string Schema = """
        pragma application_id = 1196444487; pragma user_version = 10300;
        create table gpkg_spatial_ref_sys (srs_name TEXT NOT NULL, srs_id INTEGER PRIMARY KEY, organization TEXT NOT NULL,
            organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
        create table gpkg_contents (table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE, description TEXT DEFAULT '',
            last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')), min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,
            srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));
        create table gpkg_geometry_columns (table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name), column_name TEXT NOT NULL,
            geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id), z TINYINT NOT NULL, m TINYINT NOT NULL,
            PRIMARY KEY (table_name, column_name));
        insert into gpkg_spatial_ref_sys values
            ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', 'Metres on a local plane'),
            ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL),
            ('WGS 84', 4326, 'EPSG', 4326, 'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563,AUTHORITY["EPSG","7030"]],AUTHORITY["EPSG","6326"]],'
                || 'PRIMEM["Greenwich",0,AUTHORITY["EPSG","8901"]],UNIT["degree",0.0174532925199433,AUTHORITY["EPSG","9122"]],AXIS["Latitude",NORTH],AXIS["Longitude",EAST],AUTHORITY["EPSG","4326"]]', NULL);
        """;

    private readonly SqliteConnection database;
    private readonly Projection? projection;
    private readonly WKBWriter shapeWriter = new();

    private GeoPackageWriter(SqliteConnection database, Projection? projection) => (this.database, this.projection) = (database, projection);

    private int SystemId => projection is null ? UndefinedPlane : Wgs84;

    /// <summary>Writes a file whole or not at all.</summary>
    public static void Write(string path, Projection? projection, Action<GeoPackageWriter> addLayers)
    {
        using var draft = new LocalFile(Path.GetTempFileName(), isTemporary: true);
        using (var database = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = draft.Path, Pooling = false }.ToString()))
        {
            database.Open();
            var writer = new GeoPackageWriter(database, projection);
            writer.Run($"pragma journal_mode = off; pragma synchronous = off; {Schema} begin;");
            addLayers(writer);
            writer.Run("commit");
        }

        using FileStream whole = draft.OpenRead();
        WholeFile.Write(path, whole.CopyTo);
    }

    /// <summary>Adds a layer, unless it has no rows. Columns that no row fills are left out. Rows with no geometry at all make a plain table.</summary>
    /// <param name="name">The layer's name.</param>
    /// <param name="header">Its columns, such as "id,flow".</param>
    /// <param name="source">Its rows, all points or all lines.</param>
    public void Add(string name, string header, IEnumerable<MapRow> source)
    {
        MapRow[] rows = [.. source];
        if (rows.Length == 0)
            return;
        (int Index, string Name)[] columns = [.. header.Split(',').Index().Where(column => rows.Any(row => ValueOf(row.Cells[column.Index]) is not DBNull))];
        Geometry?[] shapes = Array.ConvertAll(rows, row => ShapeOf(row.Path));
        string? kind = shapes.Any(shape => shape is MultiLineString) ? "MULTILINESTRING" : shapes.OfType<Geometry>().FirstOrDefault()?.GeometryType.ToUpperInvariant();

        IEnumerable<string> types = columns.Select(column => $"\"{column.Name}\" {(rows.Any(row => row.Cells[column.Index].Text is not null) ? "TEXT" : "REAL")}");
        Run($"create table \"{name}\" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, {string.Join(", ", kind is null ? types : types.Prepend($"geom {kind}"))})");
        Register(name, kind, shapes);

        using SqliteCommand insert = database.CreateCommand();
        SqliteParameter[] values = [.. Enumerable.Range(0, columns.Length + (kind is null ? 0 : 1)).Select(i => insert.Parameters.Add(new SqliteParameter { ParameterName = FormattableString.Invariant($"${i}") }))];
        insert.CommandText = $"insert into \"{name}\" values (NULL, {string.Join(", ", values.Select(value => value.ParameterName))})";
        foreach ((MapRow row, Geometry? shape) in rows.Zip(shapes))
        {
            IEnumerable<object> cells = columns.Select(column => ValueOf(row.Cells[column.Index]));
            foreach ((SqliteParameter parameter, object value) in values.Zip(kind is null ? cells : cells.Prepend(shape is null ? DBNull.Value : BlobOf(shape, kind))))
                parameter.Value = value;
            insert.ExecuteNonQuery();
        }
    }

    private static object ValueOf(CsvCell cell) => cell.Text is { Length: > 0 } text ? text : cell.Number is { } number && double.IsFinite(number) ? number : DBNull.Value;

    private Geometry? ShapeOf(IReadOnlyList<PlanePoint> path)
    {
        List<(double X, double Y)> places = [.. path.Select(point => projection?.ToGlobe(point) ?? (point.X, point.Y))];
        if (places.Count < 2)
            return places is [var (x, y)] ? Shapes.Factory.CreatePoint(new Coordinate(x, y)) : null;
        List<List<(double X, double Y)>> stretches = projection is null ? [places] : Antimeridian.Cut(places);
        return Shapes.Factory.BuildGeometry(stretches.Select(stretch => Shapes.Factory.CreateLineString([.. stretch.Select(place => new Coordinate(place.X, place.Y))])));
    }

    /// <summary>"GP", version 0, the flag for little-endian with no envelope, the system's id, and well-known binary.</summary>
    private byte[] BlobOf(Geometry shape, string kind)
    {
        Geometry typed = shape is LineString line && kind == "MULTILINESTRING" ? Shapes.Factory.CreateMultiLineString([line]) : shape;
        return [(byte)'G', (byte)'P', 0, 1, .. BitConverter.GetBytes(SystemId), .. shapeWriter.Write(typed)];
    }

    private void Register(string name, string? kind, Geometry?[] shapes)
    {
        var box = new Envelope();
        foreach (Geometry shape in shapes.OfType<Geometry>())
            box.ExpandToInclude(shape.EnvelopeInternal);
        string extent = kind is null ? "NULL, NULL, NULL, NULL, NULL" : FormattableString.Invariant($"{box.MinX:R}, {box.MinY:R}, {box.MaxX:R}, {box.MaxY:R}, {SystemId}");
        Run($"insert into gpkg_contents values ('{name}', '{(kind is null ? "attributes" : "features")}', '{name}', 'InfraSynth, format version {FormatVersion}', '2000-01-01T00:00:00.000Z', {extent})");
        if (kind is not null)
            Run(FormattableString.Invariant($"insert into gpkg_geometry_columns values ('{name}', 'geom', '{kind}', {SystemId}, 0, 0)"));
    }

    private void Run(string statements)
    {
        using SqliteCommand command = database.CreateCommand();
        command.CommandText = statements;
        command.ExecuteNonQuery();
    }
}
