using InfraSynth.Coupled;
using InfraSynth.Networks;
using InfraSynth.Resilience;
using ScottPlot;

namespace InfraSynth.Plots;

/// <summary>The panels that sum up many disasters.</summary>
internal sealed class DisasterPanels(DisasterSummary summary)
{
    private const int MostBars = 12;
    private const double BandOpacity = 0.18;

    public IEnumerable<Func<Plot>> All() => [.. summary.Sectors.Select(sector => (Func<Plot>)(() => Recovery(sector))), Exceedance];

    public Plot CriticalAssets() =>
        IntervalBars.Of("Mean person-hours", summary.CriticalAssets.Take(MostBars).Select(root => ($"{root.Asset}", root.PersonHours, root.Asset.Sector.Colour())));

    private static void AddBand(Plot plot, (double X, double Low, double High)[] points, Color colour)
    {
        var band = plot.Add.Polygon([.. points.Select(point => new Coordinates(point.X, 100 * point.Low)), .. points.Reverse().Select(point => new Coordinates(point.X, 100 * point.High))]);
        (band.FillColor, band.LineWidth) = (colour.WithAlpha(BandOpacity), 0);
    }

    private Plot Recovery(Sector sector)
    {
        IReadOnlyList<RecoveryBand> bands = summary.Recovery(sector);
        (double perUnit, string unit) = bands[^1].Hour > 120 ? (24, "Days") : (1, "Hours");
        Plot plot = PlotStyle.NewPlot($"{unit} since the start", "Demand served (%)", sector.ToString());
        AddBand(plot, [.. bands.Select(band => (band.Hour / perUnit, band.Low, band.High))], sector.Colour());
        HistoryPanels.AddLine(plot, bands.Select(band => new Coordinates(band.Hour / perUnit, 100 * band.Mean.Mean)), "Mean", sector.Colour());
        HistoryPanels.AddLine(plot, bands.Select(band => new Coordinates(band.Hour / perUnit, 100 * band.Median)), "Median", PlotStyle.Ink, dashed: true);
        PlotStyle.KeyBands(plot, "Middle 90% of events", sector.Colour().WithAlpha(BandOpacity));
        plot.Axes.SetLimits(0, Math.Max(1, bands[^1].Hour) / perUnit, -3, 103);
        PlotStyle.LegendBelow(plot);
        return plot;
    }

    private Plot Exceedance()
    {
        const int Decades = 4;
        Plot plot = PlotStyle.NewPlot("Person-hours without service", "Chance of more (%)", "Exceedance");
        int last = (int)Math.Ceiling(summary.Sectors.Max(sector => Math.Log10(summary.Exceedance(sector).Last().PersonHours)));
        int first = Math.Max(0, last - Decades);
        foreach (Sector sector in summary.Sectors)
        {
            double[] powers = [.. Enumerable.Range(0, 20 * (last - first) + 1).Select(level => first + level / 20.0)];
            (double Power, Estimate Chance)[] points = Array.ConvertAll(powers, power => (power, summary.ChanceAbove(sector, Math.Pow(10, power))));
            AddBand(plot, Array.ConvertAll(points, point => (point.Power, point.Chance.Low, point.Chance.High)), sector.Colour());
            HistoryPanels.AddLine(plot, points.Select(point => new Coordinates(point.Power, 100 * point.Chance.Mean)), sector.ToString(), sector.Colour());
        }

        PlotStyle.KeyBands(plot, PlotStyle.ConfidenceKey, PlotStyle.Ink.WithAlpha(BandOpacity));
        int[] ticks = [.. Enumerable.Range(first, last - first + 1)];
        plot.Axes.Bottom.SetTicks([.. ticks.Select(power => (double)power)], Array.ConvertAll(ticks, PowerOfTen));
        plot.Axes.SetLimits(first, last + 0.35, -3, 103);
        PlotStyle.LegendBelow(plot);
        return plot;

        static string PowerOfTen(int power) => power switch
        {
            >= 9 => $"{HtmlPage.Format(Math.Pow(10, power - 9))} billion",
            >= 6 => $"{HtmlPage.Format(Math.Pow(10, power - 6))} million",
            _ => HtmlPage.Format(Math.Pow(10, power)),
        };
    }
}
