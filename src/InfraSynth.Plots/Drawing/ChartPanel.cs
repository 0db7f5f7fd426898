using ScottPlot;
using SkiaSharp;

namespace InfraSynth.Plots;

/// <summary>One map or chart of a figure.</summary>
internal interface IPanel
{
    /// <summary>The height that suits it at a width.</summary>
    int HeightAt(int width, FigureOptions options);

    void Draw(SKCanvas canvas, int width, int height, FigureOptions options);
}

/// <summary>A chart, which keeps its shape as it grows and its height as it narrows.</summary>
internal sealed record ChartPanel(Func<Plot> Build, int Width, int Height) : IPanel
{
    public int HeightAt(int width, FigureOptions options) => Math.Max(Height, Height * width / Width);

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
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
        plot.Render(canvas, width, height);
    }
}
