using System.Globalization;
using System.Text.RegularExpressions;

namespace InfraSynth.IO;

/// <summary>The decimal marks that some numbers can be written with.</summary>
[Flags]
internal enum DecimalMarks
{
    None = 0,
    Point = 1,
    Comma = 2,
    Both = Point | Comma,
}

/// <summary>Reads numbers with either decimal mark, and with or without thousands separators.</summary>
internal static partial class NumberText
{
    /// <summary>The finite number that the text means with this decimal mark, or null if it means none.</summary>
    public static double? Parse(string text, DecimalMarks mark)
    {
        text = text.Replace('\u2212', '-');
        if (mark == DecimalMarks.Comma)
            text = text.Replace('.', '\0').Replace(',', '.').Replace('\0', ',');
        if (Plain(text) is { } plain)
            return plain;
        return Grouped().IsMatch(text) ? Plain(Separators().Replace(text, "")) : null;
    }

    /// <summary>The number that the text means whichever the decimal mark, or null if it means none or two.</summary>
    public static double? Unambiguous(string text) =>
        (Parse(text, DecimalMarks.Point), Parse(text, DecimalMarks.Comma)) is var (point, comma) && (point is null || comma is null || point == comma) ? point ?? comma : null;

    /// <summary>The mark that the text proves to be in use: none for "12", and none for "1,234", which reads both ways.</summary>
    public static DecimalMarks Evidence(string text) => !text.AsSpan().ContainsAny('.', ',')
        ? DecimalMarks.None
        : (Parse(text, DecimalMarks.Point), Parse(text, DecimalMarks.Comma)) switch
        {
            (not null, null) => DecimalMarks.Point,
            (null, not null) => DecimalMarks.Comma,
            _ => DecimalMarks.None,
        };

    private static double? Plain(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;

    // Groups of three digits, or of two and then three as in India.
    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}(([, '\u2019\u00A0\u2009\u202F][0-9]{3})+|(,[0-9]{2})+,[0-9]{3})(\.[0-9]*)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"[, '\u2019\u00A0\u2009\u202F]")]
    private static partial Regex Separators();
}
