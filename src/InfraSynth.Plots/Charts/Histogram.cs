using ScottPlot;

namespace InfraSynth.Plots;

/// <summary>A chart of how many values fall in each of some bins with round edges.</summary>
internal static class Histogram
{
    private const int MostBins = 24;

    public static Plot Of(IReadOnlyCollection<double> values, string xLabel, string yLabel, Color colour, string title = "")
    {
        Plot plot = PlotStyle.NewPlot(xLabel, yLabel, title);
        double range = values.Count == 0 ? 0 : Math.Max(values.Max() - values.Min(), 1e-6 * values.Max(Math.Abs));
        double width = PlotStyle.RoundStep(range == 0 ? 1 : range / MostBins);
        Bar[] bars = [.. values.CountBy(value => Math.Floor(value / width)).Select(bin =>
            new Bar { Position = (bin.Key + 0.5) * width, Value = bin.Value, Size = 0.92 * width, FillColor = colour, LineWidth = 0 })];
        plot.Add.Bars(bars);
        plot.Axes.Margins(left: 0.04, right: 0.04, bottom: 0, top: 0.08);
        plot.Axes.Left.TickGenerator = PlotStyle.Ticks(areWhole: true);
        return plot;
    }
}
