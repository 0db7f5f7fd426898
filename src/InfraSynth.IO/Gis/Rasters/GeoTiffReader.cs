using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;
using BitMiracle.LibTiff.Classic;
using NetTopologySuite.Geometries.Utilities;

namespace InfraSynth.IO;

/// <summary>Reads the first band of a GeoTIFF, with its void value, mask or alpha band, scale and unit.</summary>
internal static class GeoTiffReader
{
    private const int PixelScale = 33550, TiePoints = 33922, Transformation = 34264, KeyDirectory = 34735, KeyNumbers = 34736, KeyTexts = 34737, GdalMetadata = 42112, GdalNoData = 42113;

    private const int MostDirectories = 64;

    // LibTiff writes to the console unless its one handler for the process is replaced.
    static GeoTiffReader() => Tiff.SetErrorHandler(new Silence());

    public static bool IsTiff(byte[] bytes) => bytes is [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..];

    public static Tiff Open(Stream content)
    {
        TiffDirectories.Check(content, MostDirectories);
        return Tiff.ClientOpen("", "r", content, new TiffStream()) ?? throw new InvalidDataException("its directory is missing");
    }

    public static int Integer(this Tiff tiff, TiffTag tag) => tiff.GetFieldDefaulted(tag) is [var value, ..] ? value.ToInt() : 0;

    public static T Read<T>(MapSource source, Func<RawGrid, T> use)
    {
        using LocalFile file = source.OnDisk();
        return source.Guarded("a GeoTIFF", () =>
        {
            Require.That(source.Head is not [(byte)'M', (byte)'M', 0, 43, ..], $"It is a big-endian BigTIFF, which is not read. Convert it: gdal_translate -co COMPRESS=DEFLATE FILE converted.tif.");
            using Stream content = file.OpenRead();
            using Tiff tiff = Open(content);
            Require.That((Photometric)tiff.Integer(TiffTag.PHOTOMETRIC) is not (Photometric.RGB or Photometric.YCBCR), $"It is a colour picture, not a grid of values. Give the data that it was drawn from.");
            var keys = new GeoKeys(MemoryMarshal.Cast<byte, ushort>(Bytes(tiff, KeyDirectory)).ToArray(), Numbers(tiff, KeyNumbers), Text(tiff, KeyTexts));
            var band = new TiffBand(tiff);
            int? alpha = AlphaBand(tiff);
            if (tiff.Integer(TiffTag.SAMPLESPERPIXEL) - (alpha is null ? 0 : 1) is > 1 and int bands)
                InputLog.Note(FormattableString.Invariant($"{source.Path} has {bands} bands, and only the first was read. To read another: gdal_translate -b 2 FILE band2.tif."));

            // GDAL keeps what it learns later, and what ArcGIS sets, in a file beside the raster. That comes first.
            string metadata = Text(tiff, GdalMetadata), sidecar = source.Sidecar(".aux.xml") is { } extra ? InputFile.Decode(extra, source.Path) : "";
            float nothing = float.TryParse(Beside("NoDataValue") ?? Text(tiff, GdalNoData), NumberStyles.Float, CultureInfo.InvariantCulture, out float given) ? given : float.NaN;
            double scale = NumberText.Parse(Beside("Scale") ?? Item("scale"), DecimalMarks.Point) ?? 1, offset = NumberText.Parse(Beside("Offset") ?? Item("offset"), DecimalMarks.Point) ?? 0;
            string? system = keys.System ?? source.CompanionText(".prj") ?? Beside("SRS");
            return use(new RawGrid(band.Columns, band.Rows, Placement(tiff, keys, source), system, ReadCells) { Unit = Beside("UnitType") ?? Item("unittype"), HeightUnitM = keys.HeightUnitM });

            void ReadCells(CellRange range, float[] values)
            {
                band.Read(range, (cell, value) => values[cell] = (float)value == nothing ? float.NaN : (float)((float)value * scale + offset));
                using Stream masks = source.Sidecar(".msk") is { } own ? new MemoryStream(own) : file.OpenRead();
                using Tiff maskFile = Open(masks);
                TiffBand? mask = masks is MemoryStream ? new TiffBand(maskFile) : InternalMask(maskFile, band) ?? (alpha is null ? null : new TiffBand(tiff, alpha.Value));
                mask?.Read(range, (cell, opacity) => values[cell] = opacity > 0 ? values[cell] : float.NaN);
            }

            string Item(string role) => Regex.Match(metadata, $"sample=\"0\" role=\"{role}\">([^<]*)<").Groups[1].Value;

            string? Beside(string element) => Regex.Match(sidecar, $"<{element}(?: [^>]*)?>([^<]+)<") is { Success: true } found ? System.Net.WebUtility.HtmlDecode(found.Groups[1].Value) : null;
        });
    }

    private static int? AlphaBand(Tiff tiff)
    {
        if (tiff.GetField(TiffTag.EXTRASAMPLES) is not [var count, var kinds])
            return null;
        int extra = Array.FindIndex(kinds.ToShortArray() ?? [], kind => (ExtraSample)kind is ExtraSample.ASSOCALPHA or ExtraSample.UNASSALPHA);
        return extra < 0 ? null : tiff.Integer(TiffTag.SAMPLESPERPIXEL) - count.ToInt() + extra;
    }

    /// <summary>The later image that is marked as the mask of the first, or null. Overviews have masks of their own.</summary>
    private static TiffBand? InternalMask(Tiff tiff, TiffBand image)
    {
        for (int directory = 1; directory < MostDirectories && tiff.ReadDirectory(); directory++)
        {
            if ((FileType)tiff.Integer(TiffTag.SUBFILETYPE) == FileType.MASK && tiff.Integer(TiffTag.IMAGEWIDTH) == image.Columns)
                return new TiffBand(tiff);
        }

        return null;
    }

    private static AffineTransformation Placement(Tiff tiff, GeoKeys keys, MapSource source)
    {
        double half = keys.PixelIsPoint ? 0.5 : 0;
        if (Numbers(tiff, Transformation) is [var a, var b, _, var c, var d, var e, _, var f, ..])
            return Shifted(a, b, c, d, e, f, half, half);
        if (Numbers(tiff, PixelScale) is [var width, var depth, ..] && Numbers(tiff, TiePoints) is [var column, var row, _, var x, var y, ..])
            return Shifted(width, 0, x, 0, -depth, y, column + half, row + half);
        return source.CompanionText(".tfw")?.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Select(line => double.Parse(line, NumberStyles.Float, CultureInfo.InvariantCulture)).ToArray() is { Length: 6 } world
            ? Shifted(world[0], world[2], world[4], world[1], world[3], world[5], 0.5, 0.5)
            : throw Require.Bad($"It is a plain TIFF, which does not say where it lies. Export it as a GeoTIFF, or put its .tfw beside it.");

        static AffineTransformation Shifted(double a, double b, double x, double d, double e, double y, double column, double row) =>
            new(a, b, x - a * column - b * row, d, e, y - d * column - e * row);
    }

    private static byte[] Bytes(Tiff tiff, int tag) => tiff.GetField((TiffTag)tag) is [.., var value] ? value.GetBytes() ?? [] : [];

    private static double[] Numbers(Tiff tiff, int tag) => MemoryMarshal.Cast<byte, double>(Bytes(tiff, tag)).ToArray();

    private static string Text(Tiff tiff, int tag) => Encoding.Latin1.GetString(Bytes(tiff, tag)).TrimEnd('\0');

    private sealed class Silence : TiffErrorHandler
    {
        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args)
        {
        }

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args)
        {
        }
    }
}
