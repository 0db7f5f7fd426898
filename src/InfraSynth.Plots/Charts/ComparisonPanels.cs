using InfraSynth.Ensembles;
using ScottPlot;

namespace InfraSynth.Plots;

/// <summary>A panel for each measure of an ensemble: its members, their mean and spread, and the real value, network by network.</summary>
internal static class ComparisonPanels
{
    public const int MostDots = 300;
    private const double Swarm = 0.3, Side = 0.17;

    public static IEnumerable<Func<Plot>> Of(EnsembleComparison comparison) =>
        comparison.Rows.Where(MeasureNames.IsHeadline).GroupBy(row => row.Measure).Select(rows => (Func<Plot>)(() => Panel(comparison, [.. rows])));

    public static Mark[] Legend(bool hasReal)
    {
        Mark[] keys =
        [
            new("Member", Colors.Gray, Symbol.Dot, 2) { IsToScale = true },
            new("Mean ± 1 s.d.", Colors.Gray, Symbol.Dot, 4),
            new("Real network", PlotStyle.Ink, Symbol.Square, 4),
        ];
        return hasReal ? keys : keys[..^1];
    }

    private static Plot Panel(EnsembleComparison comparison, ComparisonRow[] rows)
    {
        Plot plot = PlotStyle.NewPlot("", "", MeasureNames.Label(rows[0].Measure));
        List<double> drawn = [];
        foreach ((int place, ComparisonRow row) in rows.Index())
        {
            double[] values = [.. comparison.Members.Where(member => member.Sector == row.Sector).Take(MostDots)
                .Select(member => member.Values.First(measure => measure.Name == row.Measure).Value).OfType<double>()];
            AddNetwork(plot, place, row, values);
            drawn.AddRange([.. values, row.Mean - row.Spread, row.Mean + row.Spread, row.Real ?? row.Mean]);
        }

        // The axis holds 0, so that a gap looks as large as it is in proportion.
        double low = Math.Min(0, drawn.Min()), high = drawn.Max() > low ? drawn.Max() : low + 1;
        plot.Axes.SetLimits(-0.55, rows.Length - 0.45, low - 0.04 * (high - low), high + 0.08 * (high - low));
        plot.Axes.Bottom.SetTicks([.. rows.Select((_, place) => (double)place)], [.. rows.Select(row => row.Sector.ToString())]);
        PlotStyle.SetTicks(plot.Axes.Left, low, high + 0.08 * (high - low), PlotStyle.RoundStep((high - low) / 6));
        plot.Grid.XAxisStyle.IsVisible = false;
        plot.Layout.Fixed(new PixelPadding(left: 52, right: 14, bottom: 36, top: 40));
        return plot;
    }

    private static void AddNetwork(Plot plot, int place, ComparisonRow row, double[] values)
    {
        Color colour = row.Sector.Colour();

        // Steps of the golden ratio spread the dots evenly.
        double[] across = [.. values.Select((_, i) => place - Side + Swarm * ((0.5 + i * 0.618034) % 1 - 0.5))];
        plot.Add.Markers(across, values, MarkerShape.FilledCircle, 4, colour.WithAlpha(Math.Clamp(3 / Math.Sqrt(values.Length + 1), 0.2, 0.7)));
        var spread = plot.Add.Line(place + Side / 2, row.Mean - row.Spread, place + Side / 2, row.Mean + row.Spread);
        (spread.Color, spread.LineWidth) = (colour, 2);
        plot.Add.Marker(place + Side / 2, row.Mean, MarkerShape.FilledCircle, 8, colour);
        if (row.Real is { } real)
            plot.Add.Marker(place + 1.5 * Side, real, MarkerShape.FilledSquare, 8, PlotStyle.Ink);
    }
}
