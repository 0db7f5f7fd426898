using InfraSynth.Coupled;
using InfraSynth.Networks;
using ScottPlot;

namespace InfraSynth.Plots;

/// <summary>The colours, units and wording that every picture and page share.</summary>
internal static class Looks
{
    public static Color Colour(this Sector sector) => sector switch { Sector.Water => PlotStyle.Blue, Sector.Power => PlotStyle.Vermilion, _ => PlotStyle.Green };

    public static string Unit(this Sector sector) => sector == Sector.Power ? "MW" : "m³/s";

    /// <summary>A flow in SI, in the sector's <see cref="Unit"/>. A solver's residue becomes 0.</summary>
    public static double? InUnit(this Sector sector, double? flow) => flow is { } value ? Math.Round(sector == Sector.Power ? value / 1e6 : value, 7) : null;

    /// <summary>A flow in SI as people read it, such as "2,081 MW".</summary>
    public static string Amount(this Sector sector, double flow, int digits = 4) => $"{HtmlPage.Format(sector == Sector.Power ? flow / 1e6 : flow, digits)} {sector.Unit()}";

    public static ServiceCurve Curve(Sector sector, IEnumerable<double> shares) => new($"{sector}", sector.Colour(), [.. shares.Select(share => 100 * share)]);

    /// <summary>A share to a tenth of a percent, such as "57.3%".</summary>
    public static string Percent(double share) => $"{HtmlPage.Format(Math.Round(100 * share, 1))}%";

    /// <summary>A number of people or the like, which has no fraction.</summary>
    public static double? Count(double? value) => value is { } number ? Math.Round(number) : null;

    /// <summary>A large number as a sentence gives it, such as "12.3 million".</summary>
    public static string Roughly(double value) => value switch
    {
        >= 999.5e6 => $"{HtmlPage.Format(HtmlPage.Rounded(value / 1e9, 3))} billion",
        >= 999.5e3 => $"{HtmlPage.Format(HtmlPage.Rounded(value / 1e6, 3))} million",
        _ => HtmlPage.Format(Math.Round(HtmlPage.Rounded(value, 3))),
    };

    /// <summary>Some names between commas, or null for none.</summary>
    public static string? Listed(IEnumerable<string> names) => string.Join(", ", names) is { Length: > 0 } list ? list : null;

    /// <summary>Some words as a sentence lists them: "a, b and c".</summary>
    public static string InWords(IEnumerable<string> parts) => parts.ToArray() switch
    {
        [.. var first, var last] when first.Length > 0 => $"{string.Join(", ", first)} and {last}",
        var few => string.Concat(few),
    };

    public static string Noun(EventKind kind) => kind == EventKind.NoStart ? "failed standby" : HtmlPage.Word(kind);
}
