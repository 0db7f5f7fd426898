using System.Globalization;
using NetTopologySuite.Geometries.Utilities;

namespace InfraSynth.IO;

/// <summary>Reads an ESRI ASCII grid: a header of names and values, then the heights from the north-west corner.</summary>
internal static class AsciiGridReader
{
    private const string NotTerrain = "It is not terrain that can be read. Give a GeoTIFF, an ESRI ASCII grid or an SRTM .hgt tile.";

    public static RawGrid Read(MapSource source)
    {
        Require.That(!source.HasExtension(".tif", ".tiff"), $"{NotTerrain}");
        string text = InputFile.Decode(source.Bytes, source.Path);
        Dictionary<string, double> header = [];
        int at = 0;
        ReadOnlySpan<char> word = Next();
        for (; word.Length > 0 && char.IsLetter(word[0]) && !word.Equals("nan", StringComparison.OrdinalIgnoreCase); word = Next())
        {
            string key = Column.Key(word.ToString());
            Require.That(header.Count > 0 || key is "ncols" or "nrows", $"{NotTerrain}");
            header[key] = Number(Next());
        }

        Require.That(header.Count > 0, $"{NotTerrain}");
        (long columns, long rows) = ((long)Value("ncols"), (long)Value("nrows"));
        Require.That((double)columns * rows <= text.Length, $"Its header promises {columns} by {rows} heights, and the file is too short for them. Fetch or export it again.");
        float[] heights = RawGrid.Allocate(columns, rows);
        double nothing = header.GetValueOrDefault("nodatavalue", -9999);
        int count = 0;
        for (; word.Length > 0; word = Next(), count++)
        {
            if (count < heights.Length)
                heights[count] = Number(word) is var height && height == nothing ? float.NaN : (float)height;
        }

        Require.That(count == heights.Length, $"It has {count} heights, and its header promises {heights.Length}. It may be cut short; fetch or export it again.");
        double width = header.TryGetValue("dx", out double dx) ? dx : Value("cellsize"), depth = header.GetValueOrDefault("dy", width);
        Require.That(width > 0 && depth > 0, $"Its cell size is {width}. It must be above 0.");
        double west = header.TryGetValue("xllcenter", out double x) ? x - width / 2 : Value("xllcorner");
        double south = header.TryGetValue("yllcenter", out double y) ? y - depth / 2 : Value("yllcorner");
        return new RawGrid((int)columns, heights, new AffineTransformation(width, 0, west, 0, -depth, south + rows * depth), source.CompanionText(".prj"));

        double Value(string key) => header.TryGetValue(key, out double value) ? value : throw Require.Bad($"Its header has no {key}. Add it.");

        double Number(ReadOnlySpan<char> number) => double.TryParse(number.Contains(',') ? number.ToString().Replace(',', '.') : number, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : throw Require.Bad($"On line {text.AsSpan(0, at).Count('\n') + 1}, '{InputFile.Excerpt(number)}' is not a number. Correct it.");

        ReadOnlySpan<char> Next()
        {
            while (at < text.Length && char.IsWhiteSpace(text[at]))
                at++;
            int start = at;
            while (at < text.Length && !char.IsWhiteSpace(text[at]))
                at++;
            return text.AsSpan(start, at - start);
        }
    }
}
