using System.Buffers;
using System.Globalization;

namespace InfraSynth.IO;

/// <summary>A cell to write: text, a number, or nothing. Null and NaN are empty cells.</summary>
internal readonly record struct CsvCell(string? Text, double? Number)
{
    public static implicit operator CsvCell(string? text) => new(text, null);

    public static implicit operator CsvCell(double? number) => new(null, number);

    public static implicit operator CsvCell(double number) => new(null, number);

    public static implicit operator CsvCell(bool flag) => new(null, flag ? 1 : 0);
}

/// <summary>Writes CSV: UTF-8, culture-invariant, numbers that read back exactly, and text that no spreadsheet runs.</summary>
internal sealed class CsvOutput
{
    private static readonly SearchValues<char> NeedsQuotes = SearchValues.Create(",;\t\"\r\n");
    private readonly TextWriter writer;
    private List<CsvCell[]>? kept;

    private CsvOutput(TextWriter writer) => this.writer = writer;

    /// <summary>Writes a file whole or not at all.</summary>
    /// <param name="path">The file.</param>
    /// <param name="header">The header line, such as "id,flow".</param>
    /// <param name="writeRows">Calls <see cref="Row"/> for each row.</param>
    public static void Write(string path, string header, Action<CsvOutput> writeRows) => WholeFile.WriteText(path, writer =>
    {
        writer.WriteLine(header);
        writeRows(new CsvOutput(writer));
    });

    /// <summary>Writes a file with a row for each item, whole or not at all.</summary>
    public static void Write<T>(string path, string header, IEnumerable<T> items, Action<CsvOutput, T> writeRow) => Write(path, header, csv =>
    {
        foreach (T item in items)
            writeRow(csv, item);
    });

    /// <summary>Some rows as text, with no header.</summary>
    public static string ToText(Action<CsvOutput> writeRows)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "\n" };
        writeRows(new CsvOutput(text));
        return text.ToString();
    }

    /// <summary>Some rows as their cells, with nothing written.</summary>
    public static List<CsvCell[]> ToCells(Action<CsvOutput> writeRows)
    {
        var output = new CsvOutput(TextWriter.Null) { kept = [] };
        writeRows(output);
        return output.kept;
    }

    /// <summary>Whether a spreadsheet would run this text, or it is such text behind the apostrophes that guard it.</summary>
    public static bool LooksLikeFormula(string text) =>
        text.AsSpan().TrimStart('\'').TrimStart() is ['=' or '+' or '-' or '@', ..] start
        && !double.TryParse(start, NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    public void Row(params ReadOnlySpan<CsvCell> cells)
    {
        if (kept is not null)
        {
            kept.Add(cells.ToArray());
            return;
        }

        Span<char> digits = stackalloc char[32];
        for (int i = 0; i < cells.Length; i++)
        {
            if (i > 0)
                writer.Write(',');
            if (cells[i].Text is { } text)
                WriteText(LooksLikeFormula(text) ? "'" + text : text);
            else if (cells[i].Number is { } number && !double.IsNaN(number) && (number == 0 ? 0 : number).TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture))
                writer.Write(digits[..length]);
        }

        writer.WriteLine();
    }

    private void WriteText(string text) =>
        writer.Write(text.AsSpan().ContainsAny(NeedsQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text);
}
