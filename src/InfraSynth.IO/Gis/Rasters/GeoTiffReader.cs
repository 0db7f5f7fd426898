using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;
using BitMiracle.LibTiff.Classic;
using NetTopologySuite.Geometries.Utilities;

namespace InfraSynth.IO;

/// <summary>Reads the first band of a GeoTIFF, in strips or tiles.</summary>
internal static class GeoTiffReader
{
    private const int PixelScale = 33550, TiePoints = 33922, Transformation = 34264, KeyDirectory = 34735, KeyNumbers = 34736, KeyTexts = 34737, GdalMetadata = 42112, GdalNoData = 42113;

    // LibTiff writes to the console unless its one handler for the process is replaced.
    static GeoTiffReader() => Tiff.SetErrorHandler(new Silence());

    private delegate double SampleReader(ReadOnlySpan<byte> bytes);

    public static bool IsTiff(byte[] bytes) => bytes is [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..];

    public static RawGrid Read(MapSource source) => source.Guarded("a GeoTIFF", () =>
    {
        using Tiff tiff = Tiff.ClientOpen(source.Path, "r", new MemoryStream(source.Bytes), new TiffStream()) ?? throw new InvalidDataException("its directory is missing");
        var keys = new GeoKeys(MemoryMarshal.Cast<byte, ushort>(Bytes(tiff, KeyDirectory)).ToArray(), Numbers(tiff, KeyNumbers), Text(tiff, KeyTexts));
        AffineTransformation toFile = Placement(tiff, keys, source);
        (int columns, float[] heights) = ReadHeights(tiff);

        string metadata = Text(tiff, GdalMetadata);
        float nothing = float.TryParse(Text(tiff, GdalNoData), NumberStyles.Float, CultureInfo.InvariantCulture, out float given) ? given : float.NaN;
        double scale = NumberText.Parse(Item("scale"), DecimalMarks.Point) ?? 1, offset = NumberText.Parse(Item("offset"), DecimalMarks.Point) ?? 0;
        foreach (ref float height in heights.AsSpan())
            height = height == nothing ? float.NaN : (float)(height * scale + offset);
        double? unitM = Column.Key(Item("unittype")) switch
        {
            "ft" or "foot" or "feet" or "ussurveyfoot" or "usft" or "ftus" => 0.3048,
            "m" or "metre" or "meter" or "metres" or "meters" => 1,
            _ => keys.HeightUnitM,
        };
        return new RawGrid(columns, heights, toFile, keys.System ?? source.CompanionText(".prj"), unitM);

        string Item(string role) => Regex.Match(metadata, $"sample=\"0\" role=\"{role}\">([^<]*)<").Groups[1].Value;
    });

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

    private static (int Columns, float[] Heights) ReadHeights(Tiff tiff)
    {
        int columns = Field(tiff, TiffTag.IMAGEWIDTH), rows = Field(tiff, TiffTag.IMAGELENGTH), bits = Field(tiff, TiffTag.BITSPERSAMPLE), compression = Field(tiff, TiffTag.COMPRESSION);
        Require.That(tiff.IsCodecConfigured((Compression)compression), $"Its compression (TIFF code {compression}) is not read. Export it with Deflate, LZW or none.");
        Require.That((Photometric)Field(tiff, TiffTag.PHOTOMETRIC) is not (Photometric.RGB or Photometric.YCBCR), $"It is a colour picture, not heights. Give a terrain model.");
        SampleReader sample = ReaderOf((SampleFormat)Field(tiff, TiffTag.SAMPLEFORMAT), bits);
        int stride = bits / 8 * ((PlanarConfig)Field(tiff, TiffTag.PLANARCONFIG) == PlanarConfig.CONTIG ? Field(tiff, TiffTag.SAMPLESPERPIXEL) : 1);
        bool tiled = tiff.IsTiled();
        int blockColumns = tiled ? Field(tiff, TiffTag.TILEWIDTH) : columns;
        int blockRows = tiled ? Field(tiff, TiffTag.TILELENGTH) : (int)Math.Min((uint)Field(tiff, TiffTag.ROWSPERSTRIP), (uint)rows);
        float[] heights = RawGrid.Allocate(columns, rows);
        long blockBytes = (long)blockColumns * blockRows * stride;
        byte[] block = blockBytes is > 0 and <= 1 << 30 ? new byte[blockBytes] : throw new InvalidDataException("its blocks have no sensible size");
        for (int top = 0, index = 0; top < rows; top += blockRows)
        {
            for (int left = 0; left < columns; left += blockColumns, index++)
            {
                // A sparse file leaves out its void blocks.
                bool absent = (tiled ? tiff.RawTileSize(index) : tiff.RawStripSize(index)) <= 0;
                if (!absent && (tiled ? tiff.ReadEncodedTile(index, block, 0, -1) : tiff.ReadEncodedStrip(index, block, 0, -1)) < 0)
                    throw new InvalidDataException($"block {index + 1} cannot be decoded");
                for (int row = 0; row < Math.Min(blockRows, rows - top); row++)
                {
                    for (int column = 0; column < Math.Min(blockColumns, columns - left); column++)
                        heights[(top + row) * columns + left + column] = absent ? float.NaN : (float)sample(block.AsSpan((row * blockColumns + column) * stride));
                }
            }
        }

        return (columns, heights);
    }

    private static SampleReader ReaderOf(SampleFormat format, int bits) => (format, bits) switch
    {
        (SampleFormat.IEEEFP, 32) => bytes => BitConverter.ToSingle(bytes),
        (SampleFormat.IEEEFP, 64) => BitConverter.ToDouble,
        (SampleFormat.INT, 8) => bytes => (sbyte)bytes[0],
        (SampleFormat.INT, 16) => bytes => BitConverter.ToInt16(bytes),
        (SampleFormat.INT, 32) => bytes => BitConverter.ToInt32(bytes),
        (SampleFormat.UINT, 8) => bytes => bytes[0],
        (SampleFormat.UINT, 16) => bytes => BitConverter.ToUInt16(bytes),
        (SampleFormat.UINT, 32) => bytes => BitConverter.ToUInt32(bytes),
        _ => throw Require.Bad($"Its samples are {bits}-bit {format}, which is not read. Export it as Int16 or Float32."),
    };

    private static int Field(Tiff tiff, TiffTag tag) => tiff.GetFieldDefaulted(tag) is [var value, ..] ? value.ToInt() : 0;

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
