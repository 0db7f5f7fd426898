using System.Buffers.Binary;
using System.Globalization;
using System.Text.RegularExpressions;
using NetTopologySuite.Geometries.Utilities;

namespace InfraSynth.IO;

/// <summary>Reads an SRTM tile: a square degree of big-endian 16-bit heights, whose outer samples lie on its edges.</summary>
internal static partial class SrtmReader
{
    public static RawGrid Read(MapSource source)
    {
        Match corner = Corner().Match(source.Name);
        Require.That(corner.Success, $"An SRTM tile takes its place from its name. Name it after its south-west corner, such as N43E007.hgt.");
        int side = (int)Math.Sqrt(source.Bytes.Length / 2);
        Require.That(side > 1 && 2 * side * side == source.Bytes.Length && (side - 1) % 60 == 0,
            $"It has {source.Bytes.Length} bytes, which is not a whole SRTM tile of 1201 or 3601 samples a side. Fetch it again.");
        double step = 1.0 / (side - 1), south = Degrees(1), west = Degrees(3);
        return new RawGrid(side, side, new AffineTransformation(step, 0, west - step / 2, 0, -step, south + 1 + step / 2), "EPSG:4326", ReadCells) { HeightUnitM = 1 };

        void ReadCells(CellRange range, float[] heights)
        {
            for (int i = 0; i < heights.Length; i++)
            {
                int cell = (range.Top + i / range.Columns) * side + range.Left + i % range.Columns;
                short height = BinaryPrimitives.ReadInt16BigEndian(source.Bytes.AsSpan(2 * cell));
                heights[i] = height == short.MinValue ? float.NaN : height;
            }
        }

        int Degrees(int group) => int.Parse(corner.Groups[group + 1].Value, CultureInfo.InvariantCulture) * (corner.Groups[group].Value is "S" or "s" or "W" or "w" ? -1 : 1);
    }

    [GeneratedRegex("([NSns])([0-9]{2})([EWew])([0-9]{3})")]
    private static partial Regex Corner();
}
