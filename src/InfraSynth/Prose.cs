using System.Globalization;

namespace InfraSynth;

/// <summary>Numbers and counts as a sentence gives them, the same in every culture.</summary>
internal static class Prose
{
    /// <summary>A number with a few significant digits, or with all those before the point: "0.1235" or "169,234".</summary>
    public static string Number(double value, int digits = 4)
    {
        if (double.IsNaN(value))
            return "";
        if (value == 0)
            return "0";

        // 999.96 rounds to 1,000, so the rounded value chooses the form.
        string rounded = value.ToString($"G{digits}", CultureInfo.InvariantCulture);
        double size = Math.Abs(double.Parse(rounded, CultureInfo.InvariantCulture));
        bool isWrittenWhole = size >= Math.Pow(10, digits - 1) && size < 1e12;
        return isWrittenWhole ? value.ToString("N0", CultureInfo.InvariantCulture) : rounded;
    }

    /// <summary>An amount with its noun: "1 bus", "3 buses" or "1.5 hours".</summary>
    public static string Count(double amount, string noun) => Count(amount, noun, Plural(noun));

    /// <summary>An amount with the words that agree with it, such as "pipe has" or "pipes have".</summary>
    public static string Count(double amount, string one, string many)
    {
        string number = Number(amount);
        return $"{number} {(number == "1" ? one : many)}";
    }

    /// <summary>The verb that agrees with a count.</summary>
    public static string Were(long count) => count == 1 ? "was" : "were";

    private static string Plural(string noun) => noun switch
    {
        [.., 's'] or [.., 'c', 'h'] => $"{noun}es",
        [.. string stem, 't', 'y'] => $"{stem}ties",
        _ => $"{noun}s",
    };
}
