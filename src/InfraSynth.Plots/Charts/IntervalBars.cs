using InfraSynth.Resilience;
using ScottPlot;

namespace InfraSynth.Plots;

/// <summary>Named bars, the first at the top, each with its confidence interval.</summary>
internal static class IntervalBars
{
    private const int LongestLine = 22;

    public static Plot Of(string quantity, IEnumerable<(string Name, Estimate Value, Color Colour)> bars)
    {
        (string Name, Estimate Value, Color Colour)[] upwards = [.. bars.Reverse()];
        double most = upwards.Select(bar => double.IsFinite(bar.Value.High) ? bar.Value.High : bar.Value.Mean).Append(1).Max();
        double least = upwards.Select(bar => bar.Value.Low).Append(0).Min();
        (double unit, string words) = PlotStyle.Magnitude(most);
        Plot plot = PlotStyle.NewPlot($"{quantity}{words}", "");
        plot.Add.Bars(upwards.Select((bar, place) => new Bar
        {
            Position = place,
            Value = bar.Value.Mean / unit,
            FillColor = bar.Colour,
            LineWidth = 0,
            Size = 0.7,
            Orientation = Orientation.Horizontal,
        }).ToArray());
        foreach ((int place, (_, Estimate value, _)) in upwards.Index())
            plot.Add.ScatterLine(new Coordinates[] { new(value.Low / unit, place), new(Math.Min(most, value.High) / unit, place) }, PlotStyle.Ink).LineWidth = 1.5f;
        plot.Axes.Left.SetTicks([.. upwards.Select((_, place) => (double)place)], [.. upwards.Select(bar => OnTwoLines(bar.Name))]);
        plot.Grid.YAxisStyle.IsVisible = false;
        plot.Axes.SetLimits(1.05 * least / unit, 1.05 * most / unit, -0.7, Math.Max(1, upwards.Length) - 0.3);
        return plot;
    }

    /// <summary>A long name breaks at the space nearest its middle, which leaves the bars room on a narrow figure.</summary>
    private static string OnTwoLines(string name)
    {
        int[] spaces = [.. Enumerable.Range(0, name.Length).Where(place => name[place] == ' ')];
        if (name.Length <= LongestLine || spaces.Length == 0)
            return name;
        int middle = spaces.MinBy(place => Math.Abs(2 * place - name.Length));
        return $"{name[..middle]}\n{name[(middle + 1)..]}";
    }
}
