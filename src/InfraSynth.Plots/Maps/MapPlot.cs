using InfraSynth.Networks;
using InfraSynth.Spatial;
using NetTopologySuite.Geometries;
using ScottPlot;
using SkiaSharp;
using Color = ScottPlot.Color;

namespace InfraSynth.Plots;

/// <summary>One map under construction: true to scale, in kilometres, with a legend below.</summary>
internal sealed class MapPlot
{
    private const float DashLength = 5;
    private const int MostTicks = 9;
    private readonly float size;

    /// <summary>Starts a map whose symbols shrink as the number of nodes grows.</summary>
    public MapPlot(string title, Envelope extent, RegionBackdrop? backdrop, int nodeCount)
    {
        size = (float)Math.Clamp(Math.Pow(200.0 / nodeCount, 0.4), 0.12, 1);
        Plot = PlotStyle.NewPlot("East (km)", "North (km)", title);
        Plot.HideGrid();

        // The ticks reach past the extent, since one axis grows to keep the scale true.
        double spanKm = Math.Max(200, extent.MaxExtent) / 1000;
        foreach ((IAxis axis, double middleKm) in new (IAxis, double)[] { (Plot.Axes.Bottom, extent.Centre.X / 1000), (Plot.Axes.Left, extent.Centre.Y / 1000) })
            PlotStyle.SetTicks(axis, middleKm - 3 * spanKm, middleKm + 3 * spanKm, PlotStyle.RoundStep(spanKm / MostTicks));
        double margin = Math.Max(100, 0.02 * extent.Diameter);
        Plot.Axes.SetLimits((extent.MinX - margin) / 1000, (extent.MaxX + margin) / 1000, (extent.MinY - margin) / 1000, (extent.MaxY + margin) / 1000);
        Plot.Axes.Rules.Add(new ScottPlot.AxisRules.SquareZoomOut(Plot.Axes.Bottom, Plot.Axes.Left));
        if (backdrop is not null)
            Plot.Add.Plottable(new CanvasLayer(backdrop.Draw));
    }

    public Plot Plot { get; }

    /// <summary>What the widths of lines are multiplied by.</summary>
    public float LineScale => MathF.Sqrt(size);

    public void Lines(IEnumerable<(PlanePoint From, PlanePoint To)> lines, Color colour, float width, bool dashed = false) => Plot.Add.Plottable(new CanvasLayer((canvas, pixel) =>
    {
        using var path = new SKPath();
        using SKPaint paint = CanvasLayer.Stroke(colour, width * LineScale);
        foreach ((PlanePoint from, PlanePoint to) in lines)
            AddLine(path, pixel(from), pixel(to), dashed);
        canvas.DrawPath(path, paint);
    }));

    /// <summary>Draws facilities: squares supply, hollow diamonds pass flow on, and dots serve people.</summary>
    public void Nodes(IReadOnlyList<Node> nodes, Color colour) => Plot.Add.Plottable(new CanvasLayer((canvas, pixel) =>
    {
        foreach (NodeRole role in Enum.GetValues<NodeRole>().Reverse())
        {
            bool hollow = role == NodeRole.Transmission;
            using SKPaint fill = CanvasLayer.Fill(hollow ? Colors.White : colour), edge = CanvasLayer.Stroke(hollow ? colour : Colors.White, (hollow ? 1.5f : 0.8f) * size);
            foreach (Node node in nodes.Where(node => node.Role == role))
            {
                DrawSymbol(canvas, role, pixel(node.Position), fill);
                DrawSymbol(canvas, role, pixel(node.Position), edge);
            }
        }
    }));

    public void Crosses(IEnumerable<PlanePoint> places, Color colour) => Plot.Add.Plottable(new CanvasLayer((canvas, pixel) =>
    {
        float reach = 5 * size;
        using SKPaint paint = CanvasLayer.Stroke(colour, 2 * size);
        foreach (SKPoint at in places.Select(place => pixel(place)))
        {
            canvas.DrawLine(at.X - reach, at.Y - reach, at.X + reach, at.Y + reach, paint);
            canvas.DrawLine(at.X - reach, at.Y + reach, at.X + reach, at.Y - reach, paint);
        }
    }));

    /// <summary>Draws circles or squares, and adds them to the legend if there are any.</summary>
    public void Symbols(PlanePoint[] places, string label, Color colour, MarkerShape shape, float radius)
    {
        if (places.Length == 0)
            return;
        Key(new LegendItem { LabelText = label, MarkerShape = shape, MarkerSize = 10, MarkerLineWidth = 1.5f, MarkerColor = colour });
        Plot.Add.Plottable(new CanvasLayer((canvas, pixel) =>
        {
            using SKPaint paint = shape is MarkerShape.OpenSquare or MarkerShape.OpenCircle ? CanvasLayer.Stroke(colour, 0.3f * radius) : CanvasLayer.Fill(colour);
            foreach (SKPoint at in places.Select(place => pixel(place)))
            {
                if (shape is MarkerShape.FilledCircle or MarkerShape.OpenCircle)
                    canvas.DrawCircle(at, radius, paint);
                else
                    canvas.DrawRect(at.X - radius, at.Y - radius, 2 * radius, 2 * radius, paint);
            }
        }));
    }

    public void KeyCross(string label, Color colour) => Key(new LegendItem { LabelText = label, MarkerShape = MarkerShape.Eks, MarkerSize = 10, MarkerLineWidth = 2, MarkerColor = colour });

    public void KeyLine(string label, Color colour, float width, bool dashed = false) =>
        Key(new LegendItem { LabelText = label, LineColor = colour, LineWidth = width, LinePattern = dashed ? new LinePattern([DashLength, 3], 0, "Dashed") : LinePattern.Solid });

    public void KeyArea(string label, Color colour) => Key(new LegendItem { LabelText = label, FillColor = colour });

    public void KeyRole(NodeRole role, Color colour) => Key(new LegendItem
    {
        LabelText = role.ToString(),
        MarkerShape = role switch { NodeRole.Supply => MarkerShape.FilledSquare, NodeRole.Transmission => MarkerShape.OpenDiamond, _ => MarkerShape.FilledCircle },
        MarkerSize = role == NodeRole.Demand ? 7 : 10,
        MarkerLineWidth = 1.5f,
        MarkerColor = colour,
    });

    // Dashes are drawn one by one, since the SVG canvas drops path effects.
    private static void AddLine(SKPath path, SKPoint from, SKPoint to, bool dashed)
    {
        int dashes = dashed ? (int)Math.Clamp(SKPoint.Distance(from, to) / (1.6f * DashLength), 1, 200) : 1;
        float period = 1 / (dashes - 0.5f);
        for (int dash = 0; dash < dashes; dash++)
        {
            path.MoveTo(Along(dash * period));
            path.LineTo(Along((dash + 0.5f) * period));
        }

        SKPoint Along(float share) => new(float.Lerp(from.X, to.X, share), float.Lerp(from.Y, to.Y, share));
    }

    private void Key(LegendItem item)
    {
        if (Plot.Legend.ManualItems.Count == 0)
            PlotStyle.LegendBelow(Plot);
        Plot.Legend.ManualItems.Add(item);
    }

    private void DrawSymbol(SKCanvas canvas, NodeRole role, SKPoint at, SKPaint paint)
    {
        float radius = size * role switch { NodeRole.Supply => 5.5f, NodeRole.Transmission => 5, _ => 3.8f };
        if (role == NodeRole.Demand)
        {
            canvas.DrawCircle(at, radius, paint);
            return;
        }

        using var path = new SKPath();
        if (role == NodeRole.Supply)
            path.AddRect(SKRect.Create(at.X - radius, at.Y - radius, 2 * radius, 2 * radius));
        else
            path.AddPoly([new(at.X - radius, at.Y), new(at.X, at.Y - radius), new(at.X + radius, at.Y), new(at.X, at.Y + radius)]);
        canvas.DrawPath(path, paint);
    }
}
