using System.Globalization;
using System.Net;
using ScottPlot;
using SkiaSharp;

namespace InfraSynth.Plots;

/// <summary>A map or a chart. It is drawn when asked for, needs no display and no installed font, and may be shared between threads.</summary>
public sealed class Figure
{
    // Past this size a browser is quicker with pixels than with shapes.
    private const int MostInlineSvgChars = 1_500_000, MostInlineItems = 8000;
    private const int LegendHeight = 44, TitleHeight = 36, LeastPanelWidth = 320, PhoneWidth = 380;
    private const int MapWidth = 1000, MapPanelWidth = 500;

    // ScottPlot keeps its fonts in unguarded static lists.
    private static readonly Lock Gate = new();
    private readonly IReadOnlyList<IPanel> panels;
    private readonly int mostColumns, panelWidth;
    private readonly FigureOptions options = new();

    internal Figure(string description, int width, int height, Func<Plot> draw)
        : this(description, 1, width, height, [draw])
    {
    }

    /// <summary>A grid of equal charts, filled row by row.</summary>
    internal Figure(string description, int columns, int panelWidth, int panelHeight, IReadOnlyList<Func<Plot>> panels)
    {
        (Description, this.panels) = (description, [.. panels.Select(build => new ChartPanel(build, panelWidth, panelHeight))]);
        (mostColumns, this.panelWidth) = (columns, panelWidth);
    }

    /// <summary>One large map, or several in two columns. They are all of one scene.</summary>
    internal Figure(string description, params IReadOnlyList<MapPanel> maps) =>
        (Description, panels, mostColumns, panelWidth) = (description, maps, 2, maps.Count == 1 ? MapWidth : MapPanelWidth);

    private Figure(Figure other, IReadOnlyList<IPanel> panels, FigureOptions options, string? description = null)
    {
        (Description, Legend, mostColumns, panelWidth) = (description ?? other.Description, other.Legend, other.mostColumns, other.panelWidth);
        (this.panels, this.options) = (panels, options);
    }

    /// <summary>What the figure shows, as a caption.</summary>
    public string Description { get; }

    /// <summary>A strip under the panels with the keys that they share.</summary>
    internal IReadOnlyList<Mark>? Legend { get; init; }

    /// <summary>What a map shows, or null for a chart.</summary>
    internal MapScene? Scene => panels is [MapPanel map, ..] ? map.Scene : null;

    private int Columns => Math.Clamp(options.Width / LeastPanelWidth ?? mostColumns, 1, Math.Max(1, Math.Min(mostColumns, panels.Count)));

    private int Width => options.Width ?? Columns * panelWidth;

    /// <summary>This figure with another title, size, limits or labels.</summary>
    /// <exception cref="InvalidInputException">A size or a limit is out of range, or the figure has no such panel or id.</exception>
    public Figure With(FigureOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        HashSet<string> ids = [.. options.Labelled.Count == 0 ? [] : Scene?.Layers.SelectMany(layer => layer.Items, (_, item) => item.Id) ?? []];
        string? unknown = options.Labelled.FirstOrDefault(id => !ids.Contains(id));
        Require.That(unknown is null, $"The figure shows nothing with the id '{unknown}', so it cannot label it. Check the id.");
        IReadOnlyList<IPanel> kept = options.Panel is { } panel ? [panels[Require.Between(panel, 0, panels.Count - 1, "The figure's panel")]] : panels;
        FigureOptions all = options.Over(this.options);
        return new Figure(this, kept is [var only] && all.Title is not null ? [only.WithoutTitle()] : kept, all);
    }

    /// <summary>This map with its nodes and links coloured and sized by values of your own.</summary>
    /// <exception cref="InvalidInputException">The figure is a chart, or an id is not on the map.</exception>
    public Figure With(MapStyle style)
    {
        ArgumentNullException.ThrowIfNull(style);
        MapScene styled = style.ApplyTo(Scene ?? throw Require.Bad($"The figure is a chart, and a MapStyle is for a map. Start from SystemMap."));
        return new Figure(this, [.. panels.Cast<MapPanel>().Select(map => map with { Scene = styled })], options, style.Description);
    }

    /// <summary>Writes the figure, whole or not at all, in the format of the path's ending: .png or .svg.</summary>
    /// <exception cref="InvalidInputException">The path has another ending.</exception>
    public void Save(string path)
    {
        byte[] bytes = Path.GetExtension(path)?.ToUpperInvariant() switch
        {
            ".PNG" => ToPng(),
            ".SVG" => WholeFile.Utf8.GetBytes(ToSvg()),
            _ => throw Require.Bad($"{path} does not name a picture format. End it with .png or .svg."),
        };
        WholeFile.Write(path, stream => stream.Write(bytes));
    }

    /// <summary>The figure as a PNG file's bytes.</summary>
    /// <param name="scale">Pixels per pixel of the SVG, from 0.25 to 8. The default prints a page wide at 300 dpi or more.</param>
    public byte[] ToPng(double scale = 2)
    {
        Require.Between(scale, 0.25, 8, "The picture's scale");
        return Guarded(() =>
        {
            (int[] rows, int height) = Heights();
            using SKSurface surface = SKSurface.Create(new SKImageInfo((int)Math.Round(Width * scale), (int)Math.Round(height * scale)))
                ?? throw Require.Bad($"A picture of {Width} by {height} pixels at a scale of {scale} is too large to hold. Use a smaller scale, or SVG.");
            surface.Canvas.Scale((float)scale);
            Draw(surface.Canvas, rows);
            using SKImage image = surface.Snapshot();
            using SKData png = image.Encode(SKEncodedImageFormat.Png, 100);
            return png.ToArray();
        });
    }

    /// <summary>The figure as an SVG document.</summary>
    public string ToSvg() => Guarded(() =>
    {
        (int[] rows, int height) = Heights();
        using var stream = new MemoryStream();
        using (SKCanvas canvas = SKSvgCanvas.Create(new SKRect(0, 0, Width, height), stream))
            Draw(canvas, rows);
        return SvgText.ForAnyFont(WholeFile.Utf8.GetString(stream.ToArray()))
            .Replace("<svg ", $"<svg viewBox=\"0 0 {Width} {height}\" ", StringComparison.Ordinal);
    });

    /// <summary>The figure as an HTML element that needs no other file.</summary>
    public string ToHtml() => $"<img style=\"max-width:100%\" width=\"{Width}\" alt=\"{WebUtility.HtmlEncode(Description)}\" src=\"{ToDataUri()}\">";

    /// <summary>The figure as an HTML element that, on a phone, shows a narrow drawing with its text at full size.</summary>
    internal string ToResponsiveHtml()
    {
        string narrow = With(new FigureOptions { Width = PhoneWidth }).ToDataUri();
        return $"<picture><source media=\"(max-width: 600px)\" width=\"{PhoneWidth}\" srcset=\"{narrow}\">{ToHtml()}</picture>";
    }

    private static T Guarded<T>(Func<T> draw)
    {
        CultureInfo culture = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            lock (Gate)
                return draw();
        }
        catch (Exception error) when (error.GetBaseException() is DllNotFoundException)
        {
            throw new PlatformNotSupportedException("Pictures need SkiaSharp's native library, which did not load. Add the SkiaSharp.NativeAssets package for this platform.", error);
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    private string ToDataUri()
    {
        bool isCrowded = Scene?.Layers.Sum(layer => layer.Items.Count) > MostInlineItems;
        (string type, byte[] bytes) = !isCrowded && ToSvg() is { Length: <= MostInlineSvgChars } svg ? ("svg+xml", WholeFile.Utf8.GetBytes(svg)) : ("png", ToPng(1.5));
        return $"data:image/{type};base64,{Convert.ToBase64String(bytes)}";
    }

    /// <summary>The height of each row of panels, and of the whole.</summary>
    private (int[] Rows, int Whole) Heights()
    {
        int strips = (options.Title is null ? 0 : TitleHeight) + (Legend is null ? 0 : LegendHeight);
        IPanel[][] rows = [.. panels.Chunk(Columns)];
        int[] heights = Array.ConvertAll(rows, row => (options.Height - strips) / rows.Length ?? row.Max(panel => panel.HeightAt(Width / Columns, options)));
        return (heights, options.Height ?? heights.Sum() + strips);
    }

    private void Draw(SKCanvas canvas, int[] rowHeights)
    {
        canvas.Clear(SKColors.White);
        int top = 0, width = Width / Columns;
        if (options.Title is { } title)
        {
            canvas.Title(title, Width / 2f, TitleHeight - 10, PlotStyle.TextSize + 5, Width - 20);
            top = TitleHeight;
        }

        foreach ((IPanel[] row, int height) in panels.Chunk(Columns).Zip(rowHeights))
        {
            foreach ((int column, IPanel panel) in row.Index())
                DrawAt(column * width, () => panel.Draw(canvas, width, height, options));
            top += height;
        }

        var keys = new KeyRows(Legend ?? [], Width, keepsOrder: true);
        keys.Draw(canvas, (Width - keys.Width) / 2, top + (LegendHeight - keys.Height) / 2, shrink: 1);

        void DrawAt(int left, Action draw)
        {
            int depth = canvas.Save();
            canvas.Translate(left, top);
            draw();
            canvas.RestoreToCount(depth);
        }
    }
}
