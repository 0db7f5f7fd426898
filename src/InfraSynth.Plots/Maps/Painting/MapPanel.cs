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
    // The margins round the ground, in pixels.
    private const float Left = 28, Right = 12, TickRow = 26, TitleRow = 30, Foot = 8;
    private const float LeastGroundHeight = 40, LeastSpanM = 100;

    /// <summary>The area that an item needs, in square pixels, for its symbol to be drawn at full size.</summary>
    private const float RoomPerItem = 1300;

    private IEnumerable<SceneLayer> Chosen => Scene.Layers.Where(IsChosen);

    private bool IsDiagram => Chosen.All(layer => layer.IsDiagram);

    /// <summary>The chosen layers and, unless they are a diagram, the backdrop.</summary>
    private IEnumerable<SceneLayer> Drawn =>
        IsDiagram ? Chosen : Scene.Layers.Where(layer => IsChosen(layer) || layer is { IsBackdrop: true, IsShown: true });

    private IEnumerable<MapItem> PlacedItems => Drawn.SelectMany(layer => layer.Items).Where(item => item.Path.Length > 0);

    private float Top => Title.Length > 0 ? TitleRow : 10;

    public int HeightAt(int width, FigureOptions options)
    {
        Envelope extent = Extent(options);
        double shape = Math.Clamp(extent.Height / extent.Width, 0.45, IsDiagram ? 0.8 : 1.15);
        double groundHeight = (width - Left - Right) * shape;
        return (int)(Top + groundHeight + HeightBelow(Legend(width)));
    }

    public IPanel WithoutTitle() => this with { Title = "" };

    public void Draw(SKCanvas canvas, int width, int height, FigureOptions options)
    {
        // Unless the user set the height, a map keeps its shape beside a taller one.
        KeyRows legend = Legend(width);
        int ownHeight = options.Height is null ? HeightAt(width, options) : height;
        float bottom = Math.Max(Top + LeastGroundHeight, ownHeight - HeightBelow(legend));
        var window = new MapWindow(new SKRect(Left, Top, width - Right, bottom), Extent(options), Scene.Projection);
        MapItem[] inSight = AssetsInSight(window);
        float shrink = Shrink(window.Box, inSight.Length);

        DrawGround(canvas, window, shrink, Labelled(inSight, options));
        DrawFrame(canvas, window, inSight);
        legend.Draw(canvas, Left, bottom + TickRow, shrink);
    }

    private static float HeightBelow(KeyRows legend) => TickRow + legend.Height + Foot;

    /// <summary>Symbols shrink as more of them share the ground.</summary>
    private static float Shrink(SKRect ground, int items)
    {
        float roominess = ground.Width * ground.Height / RoomPerItem / Math.Max(1, items);
        return (float)Math.Clamp(Math.Pow(roominess, 0.4), 0.12, 1);
    }

    private static void DrawAlike(SKCanvas canvas, MapWindow window, Mark mark, IEnumerable<MapItem> items, float shrink)
    {
        IEnumerable<SKPoint[]> paths = items.Where(item => item.Path.Length > 1).Select(item => Array.ConvertAll(item.Path, window.Pixel));
        if (mark.Symbol == Symbol.Area)
        {
            canvas.Areas(paths, mark.Colour);
        }
        else if (mark.IsLine)
        {
            canvas.Lines(paths, mark.Colour, mark.SizeAt(shrink), dashed: mark.Symbol == Symbol.Dashes);
        }
        else
        {
            // A link that has a point's symbol, such as a pump, is a thin line with the symbol at its middle.
            canvas.Lines(paths, mark.Colour, width: 1);
            canvas.Points(items.Select(item => window.Pixel(item.Middle)), mark.Symbol, mark.Colour, mark.SizeAt(shrink));
        }
    }

    /// <summary>The ground between limits in degrees. A limit that is not set comes from the whole map.</summary>
    private static Envelope WithinDegrees(Envelope whole, Projection projection, FigureOptions options)
    {
        (double west, double south) = projection.ToGlobe(new PlanePoint(whole.MinX, whole.MinY));
        (double east, double north) = projection.ToGlobe(new PlanePoint(whole.MaxX, whole.MaxY));
        (west, east) = options.XLimits ?? (west, east);
        (south, north) = options.YLimits ?? (south, north);
        (double Longitude, double Latitude)[] corners = [(west, south), (west, north), (east, south), (east, north)];
        return MapScene.ExtentOf(corners.Select(corner => projection.ToPlane(corner.Longitude, corner.Latitude)));
    }

    private static Envelope WithinMetres(Envelope whole, FigureOptions options)
    {
        (double west, double east) = options.XLimits ?? (whole.MinX, whole.MaxX);
        (double south, double north) = options.YLimits ?? (whole.MinY, whole.MaxY);
        return new Envelope(west, east, south, north);
    }

    private bool IsChosen(SceneLayer layer) => LayerNames.Contains(layer.Name);

    private MapItem[] AssetsInSight(MapWindow window)
    {
        IEnumerable<MapItem> assets = Chosen.SelectMany(layer => layer.Items).Where(item => item.Id.Length > 0);
        return [.. assets.Where(item => item.Path.Select(window.Pixel).Any(window.Box.Contains))];
    }

    /// <summary>The items to label, with the first claim to room for those that were asked for by name.</summary>
    private IEnumerable<MapItem> Labelled(MapItem[] items, FigureOptions options)
    {
        IEnumerable<MapItem> named = items.Where(item => options.Labelled.Contains(item.Id) || item.IsLabelledAt?.Invoke(Step) == true);
        IEnumerable<MapItem> nodes = items.Where(item => options.LabelsNodes && !item.IsLink);
        return named.Union(nodes.OrderByDescending(item => item.MarkAt(Step)?.Depth));
    }

    private KeyRows Legend(int width)
    {
        IEnumerable<Mark> used = PlacedItems.Select(item => item.MarkAt(Step)).OfType<Mark>();
        IEnumerable<Mark> sizes = Drawn.SelectMany(layer => layer.Keys);
        IEnumerable<Mark> people = Scene.Population is null || IsDiagram ? [] : [PopulationShading.Key];
        return new KeyRows(used.Union(sizes).Union(people), width - Left - Right);
    }

    private void DrawGround(SKCanvas canvas, MapWindow window, float shrink, IEnumerable<MapItem> labelled)
    {
        canvas.Save();
        canvas.ClipRect(window.Box);
        if (!IsDiagram)
            Scene.Population?.Draw(canvas, window.Pixel);

        // Of two dots of one class, the smaller lies on top.
        ILookup<Mark?, MapItem> byMark = PlacedItems.ToLookup(item => item.MarkAt(Step));
        IEnumerable<Mark> marks = byMark.Select(group => group.Key).OfType<Mark>();
        foreach (Mark mark in marks.OrderBy(mark => mark.Depth).ThenByDescending(mark => mark.Size))
            DrawAlike(canvas, window, mark, byMark[mark], shrink);
        MapLabels.Draw(canvas, window, labelled);
        canvas.Restore();
    }

    private void DrawFrame(SKCanvas canvas, MapWindow window, MapItem[] inSight)
    {
        SKRect box = window.Box;
        using SKPaint frame = Pen.Stroke(IsDiagram ? PlotStyle.Faint : PlotStyle.Ink, 1);
        canvas.DrawRect(box, frame);
        canvas.Title(Title, box.MidX, TitleRow - 9, PlotStyle.TextSize + 2, box.Width);
        if (IsDiagram)
            canvas.Text("A diagram, not to scale", box.MidX, box.Bottom + 16, 12, SKTextAlign.Center);
        else
            window.DrawRulers(canvas, inSight.SelectMany(item => item.Path));
    }

    /// <summary>What the panel must show, with a margin unless the user set its limits.</summary>
    private Envelope Extent(FigureOptions options)
    {
        Envelope whole = IsDiagram ? MapScene.ExtentOf(Chosen) : Scene.Extent();
        if (whole.IsNull)
            whole = new Envelope(0, 0, 0, 0);
        double margin = (IsDiagram ? 0.07 : 0.03) * whole.MaxExtent;
        whole.ExpandBy(Math.Max(LeastSpanM / 2, margin));

        bool hasLimits = options.XLimits is not null || options.YLimits is not null;
        if (IsDiagram || !hasLimits)
            return whole;
        return Scene.Projection is { } projection ? WithinDegrees(whole, projection, options) : WithinMetres(whole, options);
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
