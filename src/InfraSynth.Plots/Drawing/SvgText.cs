using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;

namespace InfraSynth.Plots;

/// <summary>Makes the text of an SVG read well on a machine that lacks the built-in font.</summary>
internal static partial class SvgText
{
    // Arial has the same letter widths as the built-in font.
    private const string Fonts = "font-family=\"Liberation Sans, Arial, Helvetica, sans-serif\"";

    /// <summary>
    /// Skia places each letter by itself, so in another font letters collide or part. This gives each line its start and its
    /// length, and leaves the letters to the viewer.
    /// </summary>
    public static string ForAnyFont(string svg) => Line().Replace(FontFamily().Replace(svg, Fonts), WithLength);

    private static string WithLength(Match line)
    {
        string words = line.Groups["words"].Value.Trim();
        float size = float.Parse(line.Groups["size"].Value, CultureInfo.InvariantCulture);
        float length = Pen.WidthOf(WebUtility.HtmlDecode(words), size);
        return FormattableString.Invariant(
            $"{line.Groups["start"]} x=\"{line.Groups["x"]}\" y=\"{line.Groups["y"]}\" textLength=\"{length:0.##}\" lengthAdjust=\"spacingAndGlyphs\">{words}</text>");
    }

    [GeneratedRegex("font-family=\"[^\"]*\"")]
    private static partial Regex FontFamily();

    [GeneratedRegex("""(?<start><text [^>]*font-size="(?<size>[^"]+)"[^>]*) x="(?<x>[^",]+)[^"]*" y="(?<y>[^",]+)[^"]*">(?<words>[^<]*)</text>""")]
    private static partial Regex Line();
}
