using ScottPlot;

namespace InfraSynth.Plots;

/// <summary>A chart of a few named lines, of which no two have the same colour and dashes.</summary>
internal static class NamedLines
{
    public const int Most = 10;
    private const int MostMarked = 30;

    private static readonly Color[] Colours = [PlotStyle.Blue, PlotStyle.Vermilion, PlotStyle.Green, PlotStyle.Orange, PlotStyle.Purple];
    private static readonly LinePattern[] Patterns = [LinePattern.Solid, LinePattern.DenselyDashed];

    public static Plot Of(string xLabel, string yLabel, string title, (string Name, Coordinates[] Points)[] lines, bool marksPoints)
    {
        Plot plot = PlotStyle.NewPlot(xLabel, yLabel, title);
        foreach ((int index, (string name, Coordinates[] points)) in lines.Index().Where(line => line.Item.Points.Length > 0))
        {
            var line = plot.Add.Scatter(points, Colours[index % Colours.Length]);
            (line.LegendText, line.LineWidth, line.LinePattern) = (name, 2, Patterns[index % Patterns.Length]);
            line.MarkerSize = points.Length == 1 || (marksPoints && points.Length <= MostMarked) ? 6 : 0;
        }

        PlotStyle.LegendBelow(plot);
        return plot;
    }

    /// <summary>The corners of a line on which each value holds until the next point.</summary>
    public static Coordinates[] Stairs(IEnumerable<Coordinates> points)
    {
        Coordinates[] all = [.. points];
        return [.. all.SelectMany((point, index) => (Coordinates[])[point, new(all[Math.Min(index + 1, all.Length - 1)].X, point.Y)])];
    }
}
