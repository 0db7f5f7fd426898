using InfraSynth.Spatial;
using ScottPlot;
using SkiaSharp;

namespace InfraSynth.Plots;

/// <summary>A map layer that draws straight on the canvas, so that many thousand shapes make one path.</summary>
/// <param name="draw">Draws, given the canvas and the pixel of each position. The map's axes are in kilometres.</param>
internal sealed class CanvasLayer(Action<SKCanvas, Func<PlanePoint, SKPoint>> draw) : IPlottable
{
    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems => [];

    public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

    public void Render(RenderPack rp) => draw(rp.Canvas, position => new SKPoint(Axes.GetPixelX(position.X / 1000), Axes.GetPixelY(position.Y / 1000)));

    public static SKPaint Stroke(Color colour, float width) =>
        new() { Color = colour.ToSKColor(), StrokeWidth = width, IsStroke = true, IsAntialias = true, StrokeCap = SKStrokeCap.Round, StrokeJoin = SKStrokeJoin.Round };

    public static SKPaint Fill(Color colour) => new() { Color = colour.ToSKColor(), IsAntialias = true };
}
