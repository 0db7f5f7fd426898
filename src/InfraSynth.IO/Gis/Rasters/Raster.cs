using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace InfraSynth.IO;

/// <summary>A block of a grid's cells.</summary>
internal readonly record struct CellRange(int Left, int Top, int Columns, int Rows)
{
    public int Right => Left + Columns;

    public int Bottom => Top + Rows;

    public long Count => (long)Columns * Rows;
}

/// <summary>An open raster file, whose cells are read on demand.</summary>
/// <param name="Columns">The cells in a row.</param>
/// <param name="Rows">The cells in a column.</param>
/// <param name="ToFile">From column and row to the file's coordinates. The first cell spans 0 to 1 in both.</param>
/// <param name="System">The coordinate system that the file names, if any.</param>
/// <param name="ReadCells">Fills an array with a range's values row by row, scaled, and NaN where void or masked.</param>
internal sealed record RawGrid(int Columns, int Rows, AffineTransformation ToFile, string? System, Action<CellRange, float[]> ReadCells)
{
    /// <summary>The unit of its values as the file words it, or empty.</summary>
    public string Unit { get; init; } = "";

    /// <summary>The metres in a unit of its vertical system, if it has one.</summary>
    public double? HeightUnitM { get; init; }
}

/// <summary>The first band of a raster file, or the part of it around a window. Immutable.</summary>
/// <param name="Parts">One part, or two where the window crosses the file's edge at the 180th meridian, or none if it misses the file.</param>
/// <param name="System">Its coordinate system.</param>
/// <param name="Unit">The unit of its values as the file words it, or empty.</param>
/// <param name="HeightUnitM">The metres in one unit of its values, if they are lengths and the file says so.</param>
internal sealed record Raster(RasterPart[] Parts, CoordinateSystem System, string Unit, double? HeightUnitM)
{
    /// <summary>The most cells that are held at once.</summary>
    public const long MostCells = 1 << 28;

    public static string[] Extensions { get; } = [".tif", ".tiff", ".asc", ".hgt"];

    /// <summary>Reads a GeoTIFF, an ESRI ASCII grid, an SRTM tile or a GeoPackage coverage. With a window, only the cells around it are read.</summary>
    public static Raster Read(string path, MapWindow? window, GisOptions options, long readWholeUpTo = 0) =>
        Read(MapSource.Open(path, options.Layer, Extensions, [".gpkg"]), window, options, MostCells, readWholeUpTo);

    public static Raster Read(MapSource source, MapWindow? window, GisOptions options, long mostCells = MostCells, long readWholeUpTo = 0) => InputFile.At(source.Path, () =>
    {
        using IDisposable notes = InputLog.Listen(options.OnNote);
        Func<RawGrid, Raster> cut = grid => Cut(grid, source.Path, (long)grid.Columns * grid.Rows <= readWholeUpTo ? null : window, options, mostCells);
        return GeoTiffReader.IsTiff(source.Head) ? GeoTiffReader.Read(source, cut)
            : GeoPackageInput.Is(source) ? GeoPackageCoverage.Read(source, cut)
            : source.HasExtension(".hgt") ? cut(SrtmReader.Read(source))
            : AsciiGridReader.Read(source, cut);
    });

    public static bool IsRaster(MapSource source) =>
        GeoTiffReader.IsTiff(source.Head) || source.HasExtension(".tif", ".tiff", ".hgt") || AsciiGridReader.IsGrid(source.Head)
        || (GeoPackageInput.Is(source) && GeoPackageCoverage.IsMeant(source));

    /// <summary>The value of the cell that holds a place. NaN if it is void, or off the raster.</summary>
    public double ValueAt(double x, double y) => Parts.Select(part => part.ValueAt(x, y)).FirstOrDefault(double.IsFinite, double.NaN);

    /// <summary>The value at a place, interpolated between the centres of cells. NaN if they are void, or off the raster.</summary>
    public double InterpolatedAt(double x, double y) => Parts.Select(part => part.InterpolatedAt(x, y)).FirstOrDefault(double.IsFinite, double.NaN);

    private static Raster Cut(RawGrid grid, string path, MapWindow? window, GisOptions options, long mostCells)
    {
        Require.That(grid.Columns > 0 && grid.Rows > 0, $"The grid has {grid.Columns} by {grid.Rows} cells. It must have at least one.");
        Require.That(double.IsNormal(grid.ToFile.Determinant) && grid.ToFile.MatrixEntries.All(double.IsFinite), $"Its cells have no size or no place. Export it again with its georeferencing.");
        Envelope centres = Transformed(new Envelope(0.5, grid.Columns - 0.5, 0.5, grid.Rows - 0.5), grid.ToFile);
        var system = CoordinateSystem.OfFile(grid.System, centres, degreesByDefault: false, path, options);

        CellRange[] ranges = window is null
            ? [new CellRange(0, 0, grid.Columns, grid.Rows)]
            : [.. window.In(system).Select(box => RangeAround(box, grid)).Where(range => range.Count > 0).Distinct()];
        long cells = ranges.Sum(range => range.Count);
        Require.That(cells <= mostCells, $"{(window is null ? "The grid" : "The part of the grid that is needed")} has {cells:N0} cells, and the limit is {mostCells:N0}. Give a smaller boundary, or cut it down with gdal_translate -projwin.");
        return new Raster(Array.ConvertAll(ranges, range => ReadPart(grid, range, system)), system, grid.Unit, LengthM(grid.Unit) ?? grid.HeightUnitM ?? system.HeightUnitM);
    }

    /// <summary>The cells under a box, and one more all round to interpolate with.</summary>
    private static CellRange RangeAround(Envelope box, RawGrid grid)
    {
        Envelope cells = Transformed(box, grid.ToFile.GetInverse());
        (int left, int right) = ((int)Math.Clamp(cells.MinX - 1, 0, grid.Columns), (int)Math.Clamp(cells.MaxX + 2, 0, grid.Columns));
        (int top, int bottom) = ((int)Math.Clamp(cells.MinY - 1, 0, grid.Rows), (int)Math.Clamp(cells.MaxY + 2, 0, grid.Rows));
        return new CellRange(left, top, right - left, bottom - top);
    }

    private static RasterPart ReadPart(RawGrid grid, CellRange range, CoordinateSystem system)
    {
        float[] values = GC.AllocateUninitializedArray<float>((int)range.Count);
        grid.ReadCells(range, values);
        return new RasterPart(range.Columns, values, AffineTransformation.TranslationInstance(range.Left, range.Top).Compose(grid.ToFile), system);
    }

    private static Envelope Transformed(Envelope box, AffineTransformation transformation)
    {
        var image = new Envelope();
        foreach ((double x, double y) in new[] { (box.MinX, box.MinY), (box.MinX, box.MaxY), (box.MaxX, box.MinY), (box.MaxX, box.MaxY) })
            image.ExpandToInclude(transformation.Transform(new Coordinate(x, y), new Coordinate()));
        return image;
    }

    private static double? LengthM(string unit) => Column.Key(unit) switch
    {
        "m" or "metre" or "meter" or "metres" or "meters" => 1,
        "dm" or "decimetre" or "decimeter" or "decimetres" or "decimeters" => 0.1,
        "cm" or "centimetre" or "centimeter" or "centimetres" or "centimeters" => 0.01,
        "mm" or "millimetre" or "millimeter" or "millimetres" or "millimeters" => 0.001,
        "ft" or "usft" or "ftus" => 0.3048,
        var words when words.Contains("foot", StringComparison.Ordinal) || words.Contains("feet", StringComparison.Ordinal) => 0.3048,
        _ => null,
    };
}
