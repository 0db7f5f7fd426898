using InfraSynth.Networks;
using ScottPlot;

namespace InfraSynth.Plots;

/// <summary>The colour and unit that each sector has in every picture and page.</summary>
internal static class Looks
{
    public static Color Colour(this Sector sector) => sector switch { Sector.Water => PlotStyle.Blue, Sector.Power => PlotStyle.Vermilion, _ => PlotStyle.Green };

    /// <summary>A flow in SI as people read it, such as "2,081 MW".</summary>
    public static string Amount(this Sector sector, double flow, int digits = 4) =>
        sector == Sector.Power ? $"{HtmlPage.Format(flow / 1e6, digits)} MW" : $"{HtmlPage.Format(flow, digits)} m³/s";
}
