using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace InfraSynth.IO;

/// <summary>Finds text encodings by the names that people and programs give them.</summary>
internal static partial class TextEncodings
{
    /// <summary>The encoding of a name such as UTF-8, windows-1251, CP866, ANSI 1250, 8859-5 or 88595. Null if there is none.</summary>
    public static Encoding? Named(string name)
    {
        string key = Column.Key(name);
        if (key is "utf8" or "65001")
            return Encoding.UTF8;
        if (IsoPart().Match(key) is { Success: true } iso)
            return OfPage(28590 + Number(iso));
        if (Page().Match(key) is { Success: true } page)
            return OfPage(Number(page));
        return key is "latin1" ? Encoding.Latin1 : CodePagesEncodingProvider.Instance.GetEncoding(key is "sjis" ? "shift_jis" : name.Trim());

        static int Number(Match match) => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture);
    }

    public static Encoding? OfPage(int page) => page == Encoding.Latin1.CodePage ? Encoding.Latin1 : page is > 0 and < 65000 ? CodePagesEncodingProvider.Instance.GetEncoding(page) : null;

    [GeneratedRegex("^(?:iso)?8859([0-9]{1,2})$")]
    private static partial Regex IsoPart();

    [GeneratedRegex("^(?:ansi|oem|cp|windows|win|ibm)?([0-9]{3,5})$")]
    private static partial Regex Page();
}
