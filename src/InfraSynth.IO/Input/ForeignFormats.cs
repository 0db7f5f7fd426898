using System.Text;
using System.Text.RegularExpressions;

namespace InfraSynth.IO;

/// <summary>Recognises files that are not what a reader wants, so that its refusal can say what they are and what to do.</summary>
internal static partial class ForeignFormats
{
    private const string ToFeatures = "Convert it with GDAL: ogr2ogr converted.gpkg FILE.";
    private const string ToRaster = "Convert it with GDAL: gdal_translate -co COMPRESS=DEFLATE FILE converted.tif.";
    private const string Unpack = "Unpack it, and give the file inside.";

    // The marks are Latin-1 text at an offset.
    private static readonly (int Offset, string Mark, string What, string Remedy)[] Marks =
    [
        (0, "PAR1", "a Parquet file", "Save a table as CSV. For GeoParquet: ogr2ogr converted.gpkg FILE."),
        (0, "ARROW1", "an Arrow file", "Save it as CSV."),
        (0, "fgb\u0003", "a FlatGeobuf file", ToFeatures),
        (0, "CDF\u0001", "a netCDF file", ToRaster),
        (0, "CDF\u0002", "a netCDF file", ToRaster),
        (0, "\u0089HDF\r\n", "a netCDF-4 or HDF5 file", ToRaster),
        (0, "EHFA_HEADER_TAG", "an Erdas Imagine raster", ToRaster),
        (4, "jP  \r\n", "a JPEG 2000 raster", ToRaster),
        (0, "LASF\0", "a LAS point cloud", "Grid it as a GeoTIFF, for example with PDAL."),
        (0, "AC10", "an AutoCAD drawing", "Export it as DXF, and then: ogr2ogr converted.gpkg FILE.dxf."),
        (0, "\u00FF\u00E0\u0004o5m2", "an OpenStreetMap o5m file", "Convert it: osmconvert FILE -o=converted.osm.pbf."),
        (0, "MATLAB 5.0", "a MATLAB .mat file", "Save a power case as text, with MATPOWER's savecase('case.m', mpc)."),
        (0, "MATLAB 7.3", "a MATLAB .mat file", "Save a power case as text, with MATPOWER's savecase('case.m', mpc)."),
        (2, "<EPANET2>", "an EPANET project", "In EPANET, choose File, Export, Network, and give the .inp."),
        (4, "Standard Jet DB", "an Access database or personal geodatabase", ToFeatures),
        (0, "\u0089PNG\r\n", "a PNG picture", "Give the data that it was drawn from."),
        (0, "\u00FF\u00D8\u00FF", "a JPEG picture", "Give the data that it was drawn from."),
        (0, "%PDF-", "a PDF document", "Give the data that it was made from."),
        (30, "mimetypeapplication/vnd.oasis.opendocument", "an OpenDocument file", "Save it as .xlsx or CSV."),
        (0, "7z\u00BC\u00AF", "a 7-Zip archive", Unpack),
        (0, "Rar!\u001A", "a RAR archive", Unpack),
        (0, "\u00FD7zXZ", "an xz archive", Unpack),
        (0, "(\u00B5/\u00FD", "a Zstandard archive", Unpack),
        (257, "ustar", "a tar archive", Unpack),
        (0, "version https://git-lfs", "a Git LFS pointer", "Fetch the file itself with git lfs pull."),
    ];

    private static readonly Dictionary<string, (string What, string Remedy)> MapExtensions = new(StringComparer.OrdinalIgnoreCase)
    {
        [".gdb"] = ("an Esri file geodatabase", ToFeatures),
        [".gdbtable"] = ("a part of an Esri file geodatabase", "Convert its folder with GDAL: ogr2ogr converted.gpkg FOLDER.gdb."),
        [".dxf"] = ("a DXF drawing", ToFeatures),
        [".mif"] = ("a MapInfo file", ToFeatures),
        [".adf"] = ("an ArcInfo binary grid", ToRaster),
        [".bil"] = ("an ESRI BIL raster", ToRaster),
        [".flt"] = ("an ESRI float grid", ToRaster),
        [".dem"] = ("a USGS DEM", ToRaster),
        [".dt1"] = ("a DTED tile", ToRaster),
        [".dt2"] = ("a DTED tile", ToRaster),
        [".vrt"] = ("a GDAL virtual data set", ToRaster),
        [".mbtiles"] = ("a set of map tiles", "Give the data that it was drawn from."),
        [".qgz"] = ("a QGIS project", "Give the file of one of its layers."),
    };

    /// <summary>Refuses a file that starts as a format which no reader takes.</summary>
    public static void Refuse(ReadOnlySpan<byte> head, string path)
    {
        string start = Encoding.Latin1.GetString(head[..Math.Min(head.Length, 300)]);
        foreach ((int offset, string mark, string what, string remedy) in Marks)
        {
            // A table's first cell could start as a short mark does, but it would hold no zero byte.
            bool couldBeText = mark.Length < 8 && !mark.StartsWith('%') && !head[..Math.Min(head.Length, 4096)].Contains((byte)0);
            if (!couldBeText && start.Length > offset && start.AsSpan(offset).StartsWith(mark, StringComparison.Ordinal))
                throw NotRead(path, what, remedy);
        }
    }

    /// <summary>Refuses a map whose name shows a format that is not read.</summary>
    public static void RefuseMapNamed(string name, string path)
    {
        if (MapExtensions.TryGetValue(Path.GetExtension(Path.TrimEndingDirectorySeparator(name)), out (string What, string Remedy) format))
            throw NotRead(path, format.What, format.Remedy);
    }

    /// <summary>The error for a map in a format that GDAL converts.</summary>
    public static InvalidInputException NotReadAsFeatures(string path, string what) => NotRead(path, what, ToFeatures);

    /// <summary>What a file is that another reader takes, such as "an EPANET model", or null.</summary>
    public static string? KindOf(ReadOnlySpan<byte> bytes)
    {
        string start = Encoding.Latin1.GetString(bytes[..Math.Min(bytes.Length, 1 << 14)]);
        return start switch
        {
            ['I', 'I', '*' or '+', '\0', ..] or ['M', 'M', '\0', '*' or '+', ..] => "a TIFF raster",
            ['\0', '\0', '\'', '\n', ..] => "a shapefile",
            ['P', 'K', '\u0003', '\u0004', ..] => "a zip archive or a workbook",
            _ when start.StartsWith("SQLite format", StringComparison.Ordinal) => "a GeoPackage or another SQLite database",
            _ when WebPage().IsMatch(start) => "a web page, such as a failed download leaves",
            _ when EpanetSection().IsMatch(start) => "an EPANET model",
            _ when MatpowerField().IsMatch(start) => "a MATPOWER case",
            _ => null,
        };
    }

    private static InvalidInputException NotRead(string path, string what, string remedy) => Require.Bad($"{path} is {what}, which is not read. {remedy}");

    [GeneratedRegex(@"^\W*(!doctype html|html)\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex WebPage();

    [GeneratedRegex(@"^[ \t\u00EF\u00BB\u00BF]*\[(TITLE|JUNCTIONS|RESERVOIRS|PIPES|OPTIONS)\]", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.Multiline)]
    private static partial Regex EpanetSection();

    [GeneratedRegex(@"^[ \t]*(function\s+mpc\b|mpc\.(bus|baseMVA)\s*=)", RegexOptions.Multiline)]
    private static partial Regex MatpowerField();
}
