using System.Buffers;
using System.Globalization;
using System.Text;

namespace InfraSynth.IO;

/// <summary>Builds the text of an .inp file. A section appears only once it has a line.</summary>
internal sealed class InpText(Encoding encoding)
{
    private const int ColumnWidth = 16, LongestId = 31, LongestComment = 200;

    private static readonly SearchValues<char> Separators = SearchValues.Create(" \t\r\n;\0");

    private readonly StringBuilder text = new();
    private string? pendingHeader;

    /// <summary>Fifteen digits, which give back a number as it was read despite the trip through SI.</summary>
    public static string Number(double value) => (value + 0.0).ToString("G15", CultureInfo.InvariantCulture);

    public static string Clock(long seconds) => FormattableString.Invariant($"{seconds / 3600}:{seconds / 60 % 60:00}:{seconds % 60:00}");

    public void Section(string name, string? columns = null) => pendingHeader = $"\n[{name}]\n" + (columns is null ? "" : $";{columns}\n");

    public void Line(string line)
    {
        text.Append(pendingHeader).Append(line).Append('\n');
        pendingHeader = null;
    }

    public void Lines(IEnumerable<string> lines)
    {
        foreach (string line in lines)
            Line(line);
    }

    /// <summary>Writes words and numbers in columns, leaving out nulls.</summary>
    public void Row(params ReadOnlySpan<object?> cells) => CommentedRow(null, cells);

    public void CommentedRow(string? comment, params ReadOnlySpan<object?> cells)
    {
        var row = new StringBuilder();
        foreach (object? cell in cells)
        {
            if (cell is not null)
                row.Append(' ').Append((cell is double number ? Number(number) : Convert.ToString(cell, CultureInfo.InvariantCulture)!).PadRight(ColumnWidth));
        }

        Line(comment is null ? row.ToString().TrimEnd(' ') : $"{row} ;{comment[..Math.Min(comment.Length, LongestComment)].ReplaceLineEndings(" ")}");
    }

    public bool CanHold(string id) => id.Length > 0 && !id.AsSpan().ContainsAny(Separators) && id[0] is not ('"' or '[') && encoding.GetByteCount(id) <= LongestId;

    /// <summary>An id as it is, if EPANET can read it.</summary>
    public string Id(string id) => CanHold(id)
        ? id
        : throw Require.Bad($"EPANET cannot hold the id '{id}'. Rename it, with at most {LongestId} bytes, no space or semicolon, and no quote or bracket first.");

    public override string ToString() => text.ToString().TrimStart('\n');
}
