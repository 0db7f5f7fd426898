using InfraSynth.Flow;
using InfraSynth.Networks;
using ScottPlot;

namespace InfraSynth.Plots;

/// <summary>The panels of a schedule: a curve for each season over the hours of the day.</summary>
internal static class DailyCurves
{
    private static readonly LinePattern[] Patterns = [LinePattern.Solid, LinePattern.Solid, LinePattern.DenselyDashed, LinePattern.DenselyDashed];

    public static IEnumerable<Func<Plot>> Panels(FlowSchedule schedule)
    {
        InfrastructureSystem system = schedule.Hours[0].Problem.System;
        if (system.Has(Sector.Power))
            yield return () => Seasons(schedule, "Plant load", "Output of all plants (MW)", hour => hour.TotalSupply(Sector.Power) / 1e6);
        if (system.Has(Sector.Water))
            yield return () => Seasons(schedule, "Water flow", "Flow from all supplies (m³/s)", hour => hour.TotalSupply(Sector.Water));
        if (!system.Has(Sector.Gas))
            yield break;
        yield return () => Seasons(schedule, "Gas flow", "Flow from all supplies (standard m³/s)", hour => hour.TotalSupply(Sector.Gas));
        yield return () => Seasons(schedule, "Gas pressure", "Lowest delivery pressure (MPa)", hour => LowestPressurePa(hour) / 1e6);
    }

    private static double LowestPressurePa(FlowSolution hour) => hour.Nodes.Select(node => node.PressurePa).Concat(hour.Links.Select(link => link.OutletPressurePa)).Min() ?? 0;

    private static Plot Seasons(FlowSchedule schedule, string title, string label, Func<FlowSolution, double> value)
    {
        Plot plot = PlotStyle.NewPlot("Hour of the day", label, title);
        Color[] colours = [PlotStyle.Green, PlotStyle.Vermilion, PlotStyle.Orange, PlotStyle.Blue];
        foreach (Season season in Enum.GetValues<Season>())
        {
            var curve = plot.Add.ScatterLine(schedule.Day(season).Select(hour => new Coordinates(hour.Problem.Hour, value(hour))).ToArray(), colours[(int)season]);
            (curve.LegendText, curve.LineWidth, curve.LinePattern) = (season.ToString(), 2, Patterns[(int)season]);
        }

        // A steady value would otherwise be blown up until rounding looks like a trend.
        double low = schedule.Hours.Min(value), high = schedule.Hours.Max(value), margin = Math.Max(0.06 * (high - low), high == 0 ? 1 : 0.005 * high);
        plot.Axes.SetLimits(0, LoadShape.HoursPerDay - 1, low - margin, high + margin);
        plot.Axes.Bottom.TickGenerator = new ScottPlot.TickGenerators.NumericFixedInterval(3);
        PlotStyle.LegendBelow(plot);
        return plot;
    }
}
