using InfraSynth.Networks;
using InfraSynth.Resilience;
using ScottPlot;

namespace InfraSynth.Plots;

/// <summary>The charts of campaigns.</summary>
internal static class ResiliencePanels
{
    public const int MostBars = 15;
    private const int Steps = 200;
    private const double BandOpacity = 0.15;

    public static Plot Exceedance(StressSummary summary)
    {
        Plot plot = ExceedanceAxes(ServiceWords.Of(summary.IsTopological));
        foreach (Sector sector in summary.Sectors.Count > 1 ? summary.Sectors : [])
            AddExceedance(plot, summary, sector, sector.ToString(), sector.Colour());
        AddExceedance(plot, summary, null, "Overall", PlotStyle.Ink);
        return plot;
    }

    public static Plot Exceedance(StressSummary before, StressSummary after, Sector? sector)
    {
        Plot plot = ExceedanceAxes(ServiceWords.Of(before.IsTopological, after.IsTopological), sector?.ToString() ?? "Overall");
        AddExceedance(plot, before, sector, "Before", PlotStyle.Ink, banded: true);
        AddExceedance(plot, after, sector, "After", sector?.Colour() ?? PlotStyle.Purple, banded: true);
        return plot;
    }

    public static Plot Curve(Recovery recovery)
    {
        Plot plot = PlotStyle.NewPlot("Hours after the event", ServiceWords.Of(recovery.IsTopological).KeptAxis);
        double end = Math.Max(1, 1.05 * recovery.Hours);
        Sector[] sectors = [.. Enum.GetValues<Sector>().Where(sector => recovery.Curve[0].Service[sector] is not null)];
        plot.Add.Polygon([.. Steps(null), new(end, 100 * recovery.Curve[^1].Service.Overall), new(0, 100 * recovery.Curve[^1].Service.Overall)]).Style(PlotStyle.Ink.WithAlpha(0.1));
        foreach (Sector sector in sectors.Length > 1 ? sectors : [])
            AddLine(plot, Steps(sector), sector.ToString(), sector.Colour(), 1.5f);
        AddLine(plot, Steps(null), "Overall", PlotStyle.Ink, 2.5f);
        plot.Axes.SetLimits(0, end, -2, 102);
        PlotStyle.LegendBelow(plot);
        return plot;

        Coordinates[] Steps(Sector? sector) => [.. recovery.Curve.SelectMany((step, index) => new[] { step.Hour, index + 1 < recovery.Curve.Count ? recovery.Curve[index + 1].Hour : end }
            .Select(hour => new Coordinates(hour, 100 * step.Service[sector].GetValueOrDefault())))];
    }

    public static Plot Ranking(IReadOnlyList<Criticality> ranking)
    {
        Criticality[] top = [.. ranking.Take(MostBars).Reverse()];
        bool countsPeople = ServiceWords.Of(ranking) == ServiceWords.Connection;
        Plot plot = PlotStyle.NewPlot(countsPeople ? "People cut off when it fails (%)" : "Service lost when it alone fails (%)", "");
        plot.Add.Bars(top.Select((item, place) => new Bar { Position = place, Value = 100 * item.Loss, FillColor = item.Element.Sector.Colour(), LineWidth = 0, Size = 0.7, Orientation = Orientation.Horizontal }).ToArray());
        plot.Axes.Left.SetTicks([.. top.Select((_, place) => (double)place)], [.. top.Select(item => item.Element.ToString())]);
        plot.Grid.YAxisStyle.IsVisible = false;
        plot.Axes.SetLimits(Math.Min(0, top.Select(item => 105 * item.Loss).DefaultIfEmpty().Min()), Math.Max(1, top.Select(item => 105 * item.Loss).DefaultIfEmpty().Max()), -0.7, top.Length - 0.3);
        return plot;
    }

    /// <summary>The chance of losing more than each of some losses, which are in percent.</summary>
    public static (double Loss, Estimate Chance)[] ChancesOfLoss(StressSummary summary, Sector? sector) =>
        [.. Enumerable.Range(0, Steps).Select(step => (100.0 * step / Steps, summary.ChanceBelow(1 - (double)step / Steps, sector)))];

    private static Plot ExceedanceAxes(ServiceWords words, string title = "")
    {
        Plot plot = PlotStyle.NewPlot(words.LostAxis, "Chance of losing more (%)", title);
        plot.Axes.SetLimits(0, 100, -2, 102);
        PlotStyle.KeyBands(plot, PlotStyle.ConfidenceKey, PlotStyle.Ink.WithAlpha(BandOpacity));
        PlotStyle.LegendBelow(plot);
        return plot;
    }

    private static void AddExceedance(Plot plot, StressSummary summary, Sector? sector, string label, Color colour, bool banded = false)
    {
        (double Loss, Estimate Chance)[] points = ChancesOfLoss(summary, sector);
        if (banded || sector is null)
        {
            plot.Add.Polygon([.. points.Select(point => new Coordinates(point.Loss, 100 * point.Chance.Low)), .. points.Reverse().Select(point => new Coordinates(point.Loss, 100 * point.Chance.High))])
                .Style(colour.WithAlpha(BandOpacity));
        }

        AddLine(plot, [.. points.Select(point => new Coordinates(point.Loss, 100 * point.Chance.Mean))], label, colour, banded || sector is null ? 2.2f : 1.5f);
    }

    private static void AddLine(Plot plot, Coordinates[] points, string label, Color colour, float width)
    {
        var line = plot.Add.ScatterLine(points, colour);
        (line.LegendText, line.LineWidth) = (label, width);
    }

    private static void Style(this ScottPlot.Plottables.Polygon area, Color fill) => (area.FillColor, area.LineWidth) = (fill, 0);
}
