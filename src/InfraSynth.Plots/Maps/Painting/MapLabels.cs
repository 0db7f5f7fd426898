using ScottPlot;
using SkiaSharp;

namespace InfraSynth.Plots;

/// <summary>Writes ids beside their places. One that would cover another on every side is left out.</summary>
internal static class MapLabels
{
    private const float TextSize = 11, Offset = 6;

    public static void Draw(SKCanvas canvas, MapWindow window, IEnumerable<MapItem> items)
    {
        List<SKRect> taken = [];
        using SKPaint ground = Pen.Fill(Colors.White.WithAlpha(0.7));
        foreach (MapItem item in items)
        {
            SKPoint at = window.Pixel(item.Middle);
            if (!window.Box.Contains(at))
                continue;
            float width = Pen.WidthOf(item.Id, TextSize) + 2;
            IEnumerable<SKRect> corners =
                from top in (float[])[at.Y - TextSize - 3, at.Y + 3]
                from left in (float[])[at.X + Offset, at.X - Offset - width]
                select SKRect.Create(left, top, width, TextSize + 1);
            SKRect free = corners.FirstOrDefault(corner => window.Box.Contains(corner) && !taken.Exists(corner.IntersectsWith));
            if (free.IsEmpty)
                continue;
            taken.Add(free);
            canvas.DrawRect(free, ground);
            canvas.Text(item.Id, free.Left + 1, free.Bottom - 2.5f, TextSize);
        }
    }
}
