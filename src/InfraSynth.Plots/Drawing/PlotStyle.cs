using System.Globalization;
using ScottPlot;
using SkiaSharp;

namespace InfraSynth.Plots;

/// <summary>The look that every picture shares. Its font is built in, so pictures are the same on a machine with none.</summary>
internal static class PlotStyle
{
    public const string FontName = "InfraSynth Sans";
    public const float TextSize = 14;
    public const string ConfidenceKey = "95% confidence";

    private static readonly Lazy<SKTypeface> Typeface = new(() => SKTypeface.FromStream(typeof(PlotStyle).Assembly.GetManifestResourceStream("LiberationSans-Regular.ttf")));

    static PlotStyle() => Fonts.FontResolvers.Add(new BuiltInFont());

    // The colours of Okabe and Ito, which readers with any common colour blindness can tell apart.
    public static Color Blue { get; } = Color.FromHex("#0072B2");

    public static Color Vermilion { get; } = Color.FromHex("#D55E00");

    public static Color Green { get; } = Color.FromHex("#009E73");

    public static Color Orange { get; } = Color.FromHex("#E69F00");

    public static Color Purple { get; } = Color.FromHex("#CC79A7");

    public static Color Ink { get; } = Color.FromHex("#222222");

    public static Color Faint { get; } = Color.FromHex("#E6E6E6");

    public static SKFont Font(float size) => new(Typeface.Value, size) { Subpixel = true, LinearMetrics = true };

    /// <summary>An empty chart with labelled axes.</summary>
    public static Plot NewPlot(string xLabel, string yLabel, string title = "")
    {
        var plot = new Plot();
        plot.Font.Set(FontName);
        plot.Axes.Color(Ink);
        plot.Grid.MajorLineColor = Faint;
        foreach ((LabelStyle label, string text) in new[] { (plot.Axes.Bottom.Label, xLabel), (plot.Axes.Left.Label, yLabel), (plot.Axes.Title.Label, title) })
            (label.Text, label.FontName, label.FontSize, label.Bold) = (text, FontName, TextSize + 1, false);
        plot.Axes.Title.Label.FontSize = TextSize + 3;
        foreach (IAxis axis in new IAxis[] { plot.Axes.Bottom, plot.Axes.Left })
            (axis.TickLabelStyle.FontSize, axis.MinorTickStyle.Length) = (TextSize - 1, 0);
        plot.Axes.Bottom.TickGenerator = Ticks();
        plot.Axes.Left.TickGenerator = Ticks();
        (plot.Legend.FontName, plot.Legend.FontSize) = (FontName, TextSize);
        (plot.Legend.ShadowColor, plot.Legend.OutlineColor) = (Colors.Transparent, Faint);
        return plot;
    }

    /// <summary>Ticks at round values, with room between their numbers.</summary>
    public static ITickGenerator Ticks(bool areWhole = false) =>
        new ScottPlot.TickGenerators.NumericAutomatic { LabelFormatter = TickText, TickDensity = 0.7, IntegerTicksOnly = areWhole };

    /// <summary>Puts the legend in rows under the chart, where it hides nothing.</summary>
    public static void LegendBelow(Plot plot)
    {
        plot.ShowLegend(Edge.Bottom).Padding = new PixelPadding(0, 0, 6, 0);
        (plot.Legend.OutlineWidth, plot.Legend.Padding) = (0, new PixelPadding(4));
    }

    /// <summary>Says in the legend, after the lines, what the chart's shaded bands hold.</summary>
    public static void KeyBands(Plot plot, string meaning, Color fill) =>
        plot.Legend.ManualItems.Add(new LegendItem { LabelText = meaning, FillColor = fill, LineWidth = 0, MarkerShape = MarkerShape.None });

    /// <summary>The least number of the form 1, 2 or 5 times a power of ten that is at least the step.</summary>
    public static double RoundStep(double step)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(step)));
        return power * (step / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
    }

    /// <summary>The unit in which values up to a size read well on an axis, and the words that follow its label.</summary>
    public static (double Unit, string Words) Magnitude(double largest) => largest switch
    {
        >= 2e9 => (1e9, " (billions)"),
        >= 2e6 => (1e6, " (millions)"),
        >= 5e3 => (1e3, " (thousands)"),
        _ => (1, ""),
    };

    /// <summary>A tick at every multiple of a step between two values. ScottPlot's own fixed interval can drop the first.</summary>
    public static void SetTicks(IAxis axis, double low, double high, double step)
    {
        double first = Math.Ceiling(low / step);
        double[] ticks = [.. Enumerable.Range(0, (int)(Math.Floor(high / step) - first) + 1).Select(i => (first + i) * step)];
        axis.TickGenerator = new ScottPlot.TickGenerators.NumericManual(ticks, Array.ConvertAll(ticks, tick => HtmlPage.Format(tick, digits: 9)));
    }

    /// <summary>Four digits take no comma, so that a year reads as one. Only extreme values take an exponent.</summary>
    private static string TickText(double value) => Math.Abs(value) switch
    {
        0 => "0",
        < 1e-7 or >= 1e12 => value.ToString("0.######e0", CultureInfo.InvariantCulture),
        < 1e4 => value.ToString("0.##########", CultureInfo.InvariantCulture),
        _ => value.ToString("#,0.######", CultureInfo.InvariantCulture),
    };

    private sealed class BuiltInFont : IFontResolver
    {
        public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing width) => fontName == FontName ? Typeface.Value : null;

        public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic) => fontName == FontName ? Typeface.Value : null;
    }
}
