using System.Globalization;
using System.Text;
using NetTopologySuite.Geometries.Utilities;

namespace InfraSynth.IO;

/// <summary>Streams an ESRI ASCII grid: a header of names and values, then the cells from the north-west corner.</summary>
internal sealed class AsciiGridReader(TextReader text)
{
    private const int LongestWord = 100;

    private readonly char[] buffer = new char[1 << 16], word = new char[LongestWord];
    private int buffered, next, wordLength, line = 1;

    private ReadOnlySpan<char> Word => word.AsSpan(0, wordLength);

    public static bool IsGrid(byte[] head) => Column.Key(Encoding.ASCII.GetString(head.AsSpan(0, Math.Min(head.Length, 200)))) is ['n', 'c', 'o', 'l', 's', >= '0' and <= '9', ..] or ['n', 'r', 'o', 'w', 's', >= '0' and <= '9', ..];

    public static T Read<T>(MapSource source, Func<RawGrid, T> use)
    {
        Require.That(IsGrid(source.Head),
            $"It is {ForeignFormats.KindOf(source.Head) ?? "not a raster that can be read"}. Give a GeoTIFF, an ESRI ASCII grid, a GeoPackage coverage or an SRTM .hgt tile; gdal_translate FILE converted.tif converts most others.");
        using LocalFile file = source.OnDisk();
        Dictionary<string, double> header = Scan(reader => reader.ReadHeader());
        (double columns, double rows) = (Value("ncols"), Value("nrows"));
        Require.That(columns < int.MaxValue && rows < int.MaxValue && columns * rows <= new FileInfo(file.Path).Length,
            $"Its header promises {columns} by {rows} cells, and the file is too short for them. Fetch or export it again.");
        double width = header.TryGetValue("dx", out double dx) ? dx : Value("cellsize"), depth = header.GetValueOrDefault("dy", width);
        Require.That(width > 0 && depth > 0, $"Its cell size is {width}. It must be above 0.");
        double west = header.TryGetValue("xllcenter", out double x) ? x - width / 2 : Value("xllcorner");
        double south = header.TryGetValue("yllcenter", out double y) ? y - depth / 2 : Value("yllcorner");
        var toFile = new AffineTransformation(width, 0, west, 0, -depth, south + (int)rows * depth);
        return use(new RawGrid((int)columns, (int)rows, toFile, source.CompanionText(".prj"), (range, values) => Scan(reader => reader.ReadCells(range, values))));

        double Value(string key) => header.TryGetValue(key, out double value) ? value : throw Require.Bad($"Its header has no {key}. Add it.");

        TResult Scan<TResult>(Func<AsciiGridReader, TResult> read)
        {
            using var content = new StreamReader(file.OpenRead(), InputFile.EncodingOf(source.Head));
            return read(new AsciiGridReader(content));
        }
    }

    /// <summary>Reads the names and values, and stops on the first cell.</summary>
    private Dictionary<string, double> ReadHeader()
    {
        Dictionary<string, double> header = [];
        while (Advance() && char.IsLetter(Word[0]) && !Word.Equals("nan", StringComparison.OrdinalIgnoreCase))
        {
            string key = Column.Key(Word.ToString());
            Advance();
            header[key] = Number();
        }

        return header;
    }

    /// <summary>Parses the cells of a range and counts the rest, since one that is missing would shift all that follow.</summary>
    private long ReadCells(CellRange range, float[] values)
    {
        Dictionary<string, double> header = ReadHeader();
        (long columns, long rows) = ((long)header["ncols"], (long)header["nrows"]);
        float nothing = (float)header.GetValueOrDefault("nodatavalue", -9999);
        long count = 0;
        for (long column = 0, row = 0; wordLength > 0; Advance(), count++)
        {
            if (row >= range.Top && row < range.Bottom && column >= range.Left && column < range.Right)
                values[(row - range.Top) * range.Columns + column - range.Left] = (float)Number() is var value && value == nothing ? float.NaN : value;
            if (++column == columns)
                (column, row) = (0, row + 1);
        }

        Require.That(count == columns * rows, $"It has {count} cells, and its header promises {columns * rows}. It may be cut short; fetch or export it again.");
        return count;
    }

    private double Number() => double.TryParse(Word.Contains(',') ? Word.ToString().Replace(',', '.') : Word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        ? value
        : throw Require.Bad($"On line {line}, '{InputFile.Excerpt(Word)}' is not a number. Correct it.");

    /// <summary>Moves to the next word. False at the end.</summary>
    private bool Advance()
    {
        for (wordLength = 0; ; next++)
        {
            if (next == buffered && (buffered = text.Read(buffer)) is var read && (next = 0) == read)
                return wordLength > 0;
            char letter = buffer[next];
            bool isSpace = letter <= ' ' || letter is '\u00A0' or '\uFEFF';
            if (isSpace && wordLength > 0)
                return true;
            if (isSpace)
                line += letter == '\n' ? 1 : 0;
            else if (wordLength < LongestWord)
                word[wordLength++] = letter;
        }
    }
}
