using InfraSynth.Geography;
using InfraSynth.Spatial;
using NetTopologySuite.Geometries;
using ScottPlot;
using SkiaSharp;

namespace InfraSynth.Plots;

/// <summary>The part of a picture that shows the ground: true to scale with north up, with its ticks and scale bar.</summary>
internal sealed class MapWindow(SKRect box, Envelope extent, Projection? projection)
{
    private const float TickText = 12, TickLength = 4, PixelsPerTick = 70, LeastSteps = 2;
    private readonly double metresPerPixel = Math.Max(extent.Width / box.Width, extent.Height / box.Height);
    private readonly Coordinate centre = extent.Centre;

    public SKRect Box => box;

    public SKPoint Pixel(PlanePoint point) => new((float)(box.MidX + (point.X - centre.X) / metresPerPixel), (float)(box.MidY - (point.Y - centre.Y) / metresPerPixel));

    /// <summary>Draws the ticks, and the scale bar in the corner where it hides the fewest of some points.</summary>
    public void DrawRulers(SKCanvas canvas, IEnumerable<PlanePoint> drawn)
    {
        DrawTicks(canvas);
        DrawScaleBar(canvas, [.. drawn.Select(Pixel)]);
    }

    /// <summary>Marks longitude along the bottom and latitude up the left side, or kilometres on a plane.</summary>
    private void DrawTicks(SKCanvas canvas)
    {
        foreach ((float x, double value) in Ticks(box.Left, box.Right, x => CoordinatesAt(x, box.Bottom).East))
        {
            canvas.Lines([[new(x, box.Bottom), new(x, box.Bottom + TickLength)]], PlotStyle.Ink, 1);
            string text = Text(projection is null ? value : Math.IEEERemainder(value, 360), "E", "W");
            canvas.Text(text, Math.Min(x, box.Right + 8 - Pen.WidthOf(text, TickText) / 2), box.Bottom + TickLength + TickText + 1, TickText, SKTextAlign.Center);
        }

        foreach ((float y, double value) in Ticks(box.Bottom, box.Top, y => CoordinatesAt(box.Left, y).North).Where(tick => tick.Pixel < box.Bottom - TickText))
        {
            canvas.Lines([[new(box.Left - TickLength, y), new(box.Left, y)]], PlotStyle.Ink, 1);
            canvas.Save();
            canvas.RotateDegrees(-90, box.Left - TickLength - 4, y);
            canvas.Text(Text(value, "N", "S"), box.Left - TickLength - 4, y, TickText, SKTextAlign.Center);
            canvas.Restore();
        }
    }

    private void DrawScaleBar(SKCanvas canvas, SKPoint[] drawn)
    {
        double metres = PlotStyle.RoundStep(0.1 * box.Width * metresPerPixel);
        string text = metres >= 1000 ? $"{HtmlPage.Format(metres / 1000)} km" : $"{HtmlPage.Format(metres)} m";
        float length = (float)(metres / metresPerPixel);
        var size = new SKSize(length + 14 + Pen.WidthOf(text, TickText), 17);
        IEnumerable<SKRect> corners =
            from top in (float[])[box.Bottom - 4 - size.Height, box.Top + 4]
            from side in (float[])[box.Left + 4, box.Right - 4 - size.Width]
            select SKRect.Create(new SKPoint(side, top), size);
        SKRect place = corners.MinBy(corner => drawn.Count(SKRect.Inflate(corner, 5, 5).Contains));
        (float left, float right, float y) = (place.Left + 5, place.Left + 5 + length, place.Bottom - 5);
        using SKPaint ground = Pen.Fill(Colors.White.WithAlpha(0.8));
        canvas.DrawRect(place, ground);
        canvas.Lines([[new(left, y - 6), new(left, y), new(right, y), new(right, y - 6)]], PlotStyle.Ink, 1.4f);
        canvas.Text(text, right + 5, y + 1, TickText);
    }

    /// <summary>Where a coordinate that rises along an edge takes round values.</summary>
    private static IEnumerable<(float Pixel, double Value)> Ticks(float start, float end, Func<float, double> valueAt)
    {
        (double low, double high) = (valueAt(start), valueAt(end));
        if (!(high > low))
            yield break;
        double step = PlotStyle.RoundStep((high - low) / Math.Max(LeastSteps, Math.Abs(end - start) / PixelsPerTick));
        for (double multiple = Math.Ceiling(low / step); multiple * step <= high; multiple++)
        {
            (float before, float after) = (start, end);
            while (Math.Abs(after - before) > 0.05)
            {
                float middle = (before + after) / 2;
                (before, after) = valueAt(middle) < multiple * step ? (middle, after) : (before, middle);
            }

            yield return (before, multiple * step);
        }
    }

    private (double East, double North) CoordinatesAt(float x, float y)
    {
        var point = new PlanePoint(centre.X + (x - box.MidX) * metresPerPixel, centre.Y - (y - box.MidY) * metresPerPixel);
        return projection?.UnwrappedGlobe(point) ?? (point.X / 1000, point.Y / 1000);
    }

    private string Text(double value, string positive, string negative) => projection is null
        ? $"{HtmlPage.Format(value, digits: 9)} km"
        : $"{HtmlPage.Format(Math.Abs(value), digits: 9)}°{(value > 0 ? positive : value < 0 ? negative : "")}";
}
