using System.Buffers.Binary;
using System.IO.Compression;
using BitMiracle.LibTiff.Classic;
using Microsoft.Data.Sqlite;
using NetTopologySuite.Geometries.Utilities;

namespace InfraSynth.IO;

/// <summary>Reads a GeoPackage's tiled gridded coverage, whose tiles are 32-bit TIFFs or 16-bit PNGs, at its finest zoom.</summary>
internal static class GeoPackageCoverage
{
    private const string Kind = "2d-gridded-coverage";
    private const int MostTileCells = 1 << 24;

    /// <summary>Whether the layer that is named is a coverage, or the file has only coverages.</summary>
    public static bool IsMeant(MapSource source) => GeoPackageInput.Open(source, database =>
        database.Layers(Kind) is { Length: > 0 } grids
        && (source.Layer is null ? database.Layers("features").Length == 0 : grids.Contains(source.Layer, StringComparer.OrdinalIgnoreCase)));

    public static T Read<T>(MapSource source, Func<RawGrid, T> use) => GeoPackageInput.Open(source, database =>
    {
        string table = GeoPackageInput.Choose(source, database.Layers(Kind), "grid of values");
        double[] matrix = Array.ConvertAll(database.Rows("""
            select zoom_level, tile_width, tile_height, pixel_x_size, pixel_y_size, s.min_x, s.max_y, s.srs_id, c.max_x, c.min_y, c.min_x, c.max_y
            from gpkg_tile_matrix join gpkg_tile_matrix_set s using (table_name) join gpkg_contents c using (table_name)
            where table_name = $1 order by zoom_level desc
            """, table).First(), GeoPackageInput.Number);
        object?[] coverage = database.Rows("select scale, offset, data_null, uom from gpkg_2d_gridded_coverage_ancillary where tile_matrix_set_name = $1", table).First();
        (double width, double depth, double west, double north) = (matrix[3], matrix[4], matrix[5], matrix[6]);
        var tiles = new Tiles(database, table, (int)matrix[0], (int)matrix[1], (int)matrix[2], Array.ConvertAll(coverage[..3], GeoPackageInput.Number));
        if (tiles.Columns <= 0 || tiles.Rows <= 0 || (long)tiles.Columns * tiles.Rows > MostTileCells)
            throw new InvalidDataException("its tiles have no sensible size");

        // The tiles may reach beyond the content on any side.
        (int left, int top) = ((int)Math.Round((matrix[10] - west) / width), (int)Math.Round((north - matrix[11]) / depth));
        (int right, int bottom) = ((int)Math.Round((matrix[8] - west) / width), (int)Math.Round((north - matrix[9]) / depth));
        var toFile = new AffineTransformation(width, 0, west + left * width, 0, -depth, north - top * depth);
        return use(new RawGrid(right - left, bottom - top, toFile, database.SystemOf((long)matrix[7]), (range, values) => tiles.Read(range with { Left = range.Left + left, Top = range.Top + top }, values))
        {
            Unit = coverage[3] as string ?? "",
        });
    });

    /// <summary>The cells of a PNG of 16-bit grey, which is all that a coverage may use.</summary>
    private static double[] DecodePng(byte[] png, int columns, int rows)
    {
        if (BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(16)) != columns || png[24..29] is not [16, 0, 0, 0, 0])
            throw new InvalidDataException("a tile is not a PNG of 16-bit grey");
        using var packed = new MemoryStream();
        for (int at = 8, length; at + 8 <= png.Length; at += length + 12)
        {
            length = checked((int)BinaryPrimitives.ReadUInt32BigEndian(png.AsSpan(at)));
            if (png.AsSpan(at + 4).StartsWith("IDAT"u8))
                packed.Write(png, at + 8, length);
        }

        packed.Position = 0;
        using var content = new ZLibStream(packed, CompressionMode.Decompress);
        double[] cells = new double[columns * rows];

        // Two zero bytes before each row stand for the cell left of its first.
        (byte[] above, byte[] line) = (new byte[2 * columns + 2], new byte[2 * columns + 2]);
        for (int row = 0; row < rows; row++, (above, line) = (line, above))
        {
            int filter = content.ReadByte();
            content.ReadExactly(line.AsSpan(2));
            for (int i = 2; i < line.Length; i++)
                line[i] += Predicted(filter, line[i - 2], above[i], above[i - 2]);
            for (int column = 0; column < columns; column++)
                cells[row * columns + column] = BinaryPrimitives.ReadUInt16BigEndian(line.AsSpan(2 * column + 2));
        }

        return cells;
    }

    /// <summary>What each of PNG's filters expects a byte to be.</summary>
    private static byte Predicted(int filter, byte left, byte above, byte corner)
    {
        (int offLeft, int offAbove, int offCorner) = (Math.Abs(above - corner), Math.Abs(left - corner), Math.Abs(left + above - 2 * corner));
        return filter switch
        {
            0 => 0,
            1 => left,
            2 => above,
            3 => (byte)((left + above) / 2),
            4 => offLeft <= offAbove && offLeft <= offCorner ? left : offAbove <= offCorner ? above : corner,
            _ => throw new InvalidDataException("a tile has an unknown PNG filter"),
        };
    }

    private static double[] DecodeTiff(byte[] bytes, int columns, int rows)
    {
        using Tiff tiff = GeoTiffReader.Open(new MemoryStream(bytes));
        double[] cells = new double[columns * rows];
        new TiffBand(tiff).Read(new CellRange(0, 0, columns, rows), (cell, value) => cells[cell] = value);
        return cells;
    }

    /// <summary>One zoom level. The coverage's numbers are its scale, offset and void value.</summary>
    private sealed record Tiles(SqliteConnection Database, string Table, int Zoom, int Columns, int Rows, double[] Coverage)
    {
        public void Read(CellRange range, float[] values)
        {
            Array.Fill(values, float.NaN);
            string query = $"""
                select tile_column, tile_row, coalesce(a.scale, 1), coalesce(a.offset, 0), tile_data from {GeoPackageInput.Quoted(Table)} t
                left join gpkg_2d_gridded_tile_ancillary a on a.tpudt_name = $1 and a.tpudt_id = t.id
                where zoom_level = $2 and tile_column between $3 and $4 and tile_row between $5 and $6
                """;
            foreach (object?[] tile in Database.Rows(query, Table, Zoom, range.Left / Columns, (range.Right - 1) / Columns, range.Top / Rows, (range.Bottom - 1) / Rows))
            {
                double[] numbers = Array.ConvertAll(tile[..4], GeoPackageInput.Number);
                (int left, int top, double scale, double offset) = ((int)numbers[0] * Columns, (int)numbers[1] * Rows, numbers[2], numbers[3]);
                byte[] data = (byte[])tile[4]!;
                double[] cells = GeoTiffReader.IsTiff(data) ? DecodeTiff(data, Columns, Rows) : DecodePng(data, Columns, Rows);
                for (int row = Math.Max(top, range.Top); row < Math.Min(top + Rows, range.Bottom); row++)
                {
                    for (int column = Math.Max(left, range.Left); column < Math.Min(left + Columns, range.Right); column++)
                    {
                        double stored = cells[(row - top) * Columns + column - left];
                        if ((float)stored != (float)Coverage[2])
                            values[(row - range.Top) * range.Columns + column - range.Left] = (float)((stored * scale + offset) * Coverage[0] + Coverage[1]);
                    }
                }
            }
        }
    }
}
