using InfraSynth.Geography;
using InfraSynth.Spatial;
using NetTopologySuite.Geometries;
using SkiaSharp;

namespace InfraSynth.Plots;

/// <summary>Some layers of a scene in one step, as a picture.</summary>
/// <param name="Scene">The scene.</param>
/// <param name="Title">What stands above it.</param>
/// <param name="LayerNames">The layers to draw over the backdrop.</param>
/// <param name="Step">The step of the scene's time.</param>
internal sealed record MapPanel(MapScene Scene, string Title, IReadOnlyList<string> LayerNames, int Step = 0) : IPanel
{
    private const float Left = 28, Right = 12, TickRow = 26, TitleRow = 30, LeastSpanM = 100;

    private IEnumerable<SceneLayer> Chosen => Scene.Layers.Where(layer => LayerNames.Contains(layer.Name));

    private bool IsDiagram => Chosen.All(layer => layer.IsDiagram);

    private IEnumerable<SceneLayer> Drawn => IsDiagram ? Chosen : Scene.Layers.Where(layer => layer is { IsBackdrop: true, IsShown: true } || LayerNames.Contains(layer.Name));

    private float Top => Title.Length > 0 ? TitleRow : 10;

    public int HeightAt(int width, FigureOptions options)
    {
        Envelope extent = Extent(options);
        double ground = (width - Left - Right) * Math.Clamp(extent.Height / extent.Width, 0.45, IsDiagram ? 0.8 : 1.15);
        return (int)(Top + ground + TickRow + Legend(width).Height + 8);
    }

    public IPanel WithoutTitle() => this with { Title = "" };

    public void Draw(SKCanvas canvas, int width, int height, FigureOptions options)
    {
        KeyRows legend = Legend(width);
        float room = height - TickRow - legend.Height - 8;
        float bottom = options.Height is null ? HeightAt(width, options) - TickRow - legend.Height - 8 : Math.Max(Top + 40, room);
        var window = new MapWindow(new SKRect(Left, Top, width - Right, bottom), Extent(options), Scene.Projection);
        MapItem[] inSight = [.. Chosen.SelectMany(layer => layer.Items).Where(item => item.Id.Length > 0 && item.Path.Any(point => window.Box.Contains(window.Pixel(point))))];

        // Symbols shrink as more of them share a pixel.
        float shrink = (float)Math.Clamp(Math.Pow(window.Box.Width * window.Box.Height / 1300 / Math.Max(1, inSight.Length), 0.4), 0.12, 1);
        canvas.Save();
        canvas.ClipRect(window.Box);
        if (!IsDiagram)
            Scene.Population?.Draw(canvas, window.Pixel);
        DrawItems(canvas, window, shrink);
        MapLabels.Draw(canvas, window, Labelled(inSight, options));
        canvas.Restore();

        using SKPaint frame = Pen.Stroke(IsDiagram ? PlotStyle.Faint : PlotStyle.Ink, 1);
        canvas.DrawRect(window.Box, frame);
        canvas.Title(Title, window.Box.MidX, TitleRow - 9, PlotStyle.TextSize + 2, window.Box.Width);
        if (IsDiagram)
            canvas.Text("A diagram, not to scale", window.Box.MidX, bottom + 16, 12, SKTextAlign.Center);
        else
            window.DrawRulers(canvas, inSight.SelectMany(item => item.Path));
        legend.Draw(canvas, Left, bottom + TickRow, shrink);
    }

    private IEnumerable<MapItem> Labelled(MapItem[] items, FigureOptions options) =>
    [
        .. items.Where(item => options.Labelled.Contains(item.Id) || item.IsLabelledAt?.Invoke(Step) == true)
            .Union(items.Where(item => options.LabelsNodes && !item.IsLink).OrderByDescending(item => item.MarkAt(Step)?.Depth)),
    ];

    private KeyRows Legend(int width)
    {
        IEnumerable<Mark> used = Drawn.SelectMany(layer => layer.Items).Where(item => item.Path.Length > 0).Select(item => item.MarkAt(Step)).OfType<Mark>();
        IEnumerable<Mark> people = Scene.Population is null || IsDiagram ? [] : [PopulationShading.Key];
        return new KeyRows(used.Concat(Drawn.SelectMany(layer => layer.Keys)).Concat(people).Distinct(), width - Left - Right);
    }

    private void DrawItems(SKCanvas canvas, MapWindow window, float shrink)
    {
        ILookup<Mark?, MapItem> byMark = Drawn.SelectMany(layer => layer.Items).Where(item => item.Path.Length > 0).ToLookup(item => item.MarkAt(Step));

        // Of two dots of one class, the smaller lies on top.
        foreach (Mark mark in byMark.Select(group => group.Key).OfType<Mark>().OrderBy(mark => mark.Depth).ThenByDescending(mark => mark.Size))
        {
            IEnumerable<SKPoint[]> paths = byMark[mark].Where(item => item.Path.Length > 1).Select(item => Array.ConvertAll(item.Path, window.Pixel));
            if (mark.Symbol == Symbol.Area)
            {
                canvas.Areas(paths, mark.Colour);
                continue;
            }

            canvas.Lines(paths, mark.Colour, mark.IsLine ? mark.SizeAt(shrink) : 1, mark.Symbol == Symbol.Dashes);
            if (!mark.IsLine)
                canvas.Points(byMark[mark].Select(item => window.Pixel(item.Middle)), mark.Symbol, mark.Colour, mark.SizeAt(shrink));
        }
    }

    /// <summary>What the panel must show, with a margin unless the user set its limits.</summary>
    private Envelope Extent(FigureOptions options)
    {
        Envelope whole = IsDiagram ? MapScene.ExtentOf(Chosen) : Scene.Extent();
        if (whole.IsNull)
            whole = new Envelope(0, 0, 0, 0);
        whole.ExpandBy(Math.Max(LeastSpanM / 2, (IsDiagram ? 0.07 : 0.03) * whole.MaxExtent));
        if (IsDiagram || (options.XLimits is null && options.YLimits is null))
            return whole;
        if (Scene.Projection is not { } projection)
            return new Envelope(options.XLimits?.Low ?? whole.MinX, options.XLimits?.High ?? whole.MaxX, options.YLimits?.Low ?? whole.MinY, options.YLimits?.High ?? whole.MaxY);
        (double west, double south) = projection.ToGlobe(new PlanePoint(whole.MinX, whole.MinY));
        (double east, double north) = projection.ToGlobe(new PlanePoint(whole.MaxX, whole.MaxY));
        (west, east) = options.XLimits ?? (west, east);
        (south, north) = options.YLimits ?? (south, north);
        return MapScene.ExtentOf([projection.ToPlane(west, south), projection.ToPlane(west, north), projection.ToPlane(east, south), projection.ToPlane(east, north)]);
    }
}

/// <summary>Longitudes for maps, which may reach across the 180th meridian.</summary>
internal static class Longitudes
{
    /// <summary>A place's longitude, counted on past 180° from the projection's centre, and its latitude.</summary>
    public static (double Longitude, double Latitude) UnwrappedGlobe(this Projection projection, PlanePoint point)
    {
        (double longitude, double latitude) = projection.ToGlobe(point);
        return (projection.CentreLongitude + Math.IEEERemainder(longitude - projection.CentreLongitude, 360), latitude);
    }
}
