using ScottPlot;
using ScottPlot.Panels;
using SkiaSharp;

namespace InfraSynth.Plots;

/// <summary>One map or chart of a figure.</summary>
internal interface IPanel
{
    /// <summary>The height that suits it at a width.</summary>
    int HeightAt(int width, FigureOptions options);

    void Draw(SKCanvas canvas, int width, int height, FigureOptions options);

    IPanel WithoutTitle();
}

/// <summary>A chart, which keeps its shape as it grows and its height as it narrows.</summary>
internal sealed record ChartPanel(Func<Plot> Build, int Width, int Height) : IPanel
{
    private const int Margin = 8, AxisWidth = 44, LeastTextSize = 9;

    public int HeightAt(int width, FigureOptions options) => Math.Max(Height, Height * width / Width);

    public IPanel WithoutTitle() => this with
    {
        Build = () =>
        {
            Plot plot = Build();
            plot.Axes.Title.Label.Text = "";
            return plot;
        },
    };

    public void Draw(SKCanvas canvas, int width, int height, FigureOptions options)
    {
        using Plot plot = Build();
        plot.Axes.Bottom.Label.Text = options.XLabel ?? plot.Axes.Bottom.Label.Text;
        plot.Axes.Left.Label.Text = options.YLabel ?? plot.Axes.Left.Label.Text;

        // An axis that is left to itself is fitted to the data only while the other has no limits either.
        if ((options.XLimits ?? options.YLimits) is not null && !plot.Axes.GetLimits().IsReal)
            plot.Axes.AutoScale();
        if (options.XLimits is (double left, double right))
            plot.Axes.SetLimitsX(left, right);
        if (options.YLimits is (double bottom, double top))
            plot.Axes.SetLimitsY(bottom, top);
        KeyRows legend = TakeLegend(plot, width - 2 * Margin);
        int chartHeight = height - (legend.Height > 0 ? (int)legend.Height + Margin : 0);
        FitLabels(plot, width, chartHeight);
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
        int depth = canvas.Save();
        plot.Render(canvas, width, Math.Max(1, chartHeight));
        canvas.RestoreToCount(depth);
        legend.Draw(canvas, Math.Min((width - legend.Width) / 2 + AxisWidth / 2, width - Margin - legend.Width), chartHeight, shrink: 1);
    }

    /// <summary>Shrinks the words that would run off the chart. They are centred on its data, which the axes push aside.</summary>
    private static void FitLabels(Plot plot, int width, int height)
    {
        float tickWidth = plot.Axes.Left.TickGenerator is ScottPlot.TickGenerators.NumericManual named
            ? named.Ticks.SelectMany(tick => tick.Label.Split('\n')).Select(line => Pen.WidthOf(line, PlotStyle.TextSize)).DefaultIfEmpty().Max()
            : AxisWidth;
        Fit(plot.Axes.Title.Label, width - tickWidth - 2 * Margin);
        Fit(plot.Axes.Bottom.Label, width - tickWidth - 2 * Margin);
        Fit(plot.Axes.Left.Label, height - AxisWidth - Margin);

        static void Fit(LabelStyle label, float room)
        {
            float needed = Pen.WidthOf(label.Text, label.FontSize);
            if (needed > room)
                label.FontSize = Math.Max(LeastTextSize, label.FontSize * room / needed);
        }
    }

    /// <summary>Takes over a legend that stands under the chart, since ScottPlot cuts off its last row on a narrow one.</summary>
    private static KeyRows TakeLegend(Plot plot, float width)
    {
        LegendPanel[] panels = [.. plot.Axes.GetPanels().OfType<LegendPanel>()];
        LegendItem[] items = panels.Length == 0 ? [] : plot.Legend.GetItems();
        foreach (LegendPanel panel in panels)
            plot.Axes.Remove(panel);
        return new KeyRows(items.Select(KeyOf), width, keepsOrder: true);
    }

    private static Mark KeyOf(LegendItem item) => item switch
    {
        { LineWidth: > 0, LineColor.Alpha: > 0 } => new(item.LabelText, item.LineColor, item.LinePattern.Name == LinePattern.Solid.Name ? Symbol.Line : Symbol.Dashes, item.LineWidth),
        { MarkerShape: not MarkerShape.None, MarkerSize: > 0 } => new(item.LabelText, item.MarkerColor, Symbol.Dot, item.MarkerSize / 2),
        _ => new(item.LabelText, item.FillColor, Symbol.Area, 0),
    };
}
