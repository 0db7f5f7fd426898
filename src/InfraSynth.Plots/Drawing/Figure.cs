using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using ScottPlot;
using SkiaSharp;

namespace InfraSynth.Plots;

/// <summary>A map or a chart. It is drawn when asked for, needs no display and no installed font, and may be shared between threads.</summary>
public sealed partial class Figure
{
    // Past this size a browser is quicker with pixels than with shapes.
    private const int MostInlineSvgChars = 1_500_000;
    private const int LegendHeight = 44;

    // ScottPlot keeps its fonts in unguarded static lists.
    private static readonly Lock Gate = new();
    private readonly IReadOnlyList<Func<Plot>> panels;
    private readonly int columns, panelWidth, panelHeight;

    internal Figure(string description, int width, int height, Func<Plot> draw)
        : this(description, 1, width, height, [draw])
    {
    }

    /// <summary>A grid of equal panels, filled row by row.</summary>
    internal Figure(string description, int columns, int panelWidth, int panelHeight, IReadOnlyList<Func<Plot>> panels)
    {
        (Description, this.panels) = (description, panels);
        (this.columns, this.panelWidth, this.panelHeight) = (Math.Min(columns, panels.Count), panelWidth, panelHeight);
    }

    /// <summary>What the figure shows, as a caption.</summary>
    public string Description { get; }

    /// <summary>A strip under the panels with the keys that they share.</summary>
    internal Func<Plot>? Legend { get; init; }

    private int Width => columns * panelWidth;

    private int Height => (panels.Count + columns - 1) / columns * panelHeight + (Legend is null ? 0 : LegendHeight);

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
            using var surface = SKSurface.Create(new SKImageInfo((int)Math.Round(Width * scale), (int)Math.Round(Height * scale)));
            surface.Canvas.Scale((float)scale);
            Draw(surface.Canvas);
            using SKImage image = surface.Snapshot();
            using SKData png = image.Encode(SKEncodedImageFormat.Png, 100);
            return png.ToArray();
        });
    }

    /// <summary>The figure as an SVG document.</summary>
    public string ToSvg() => Guarded(() =>
    {
        using var stream = new MemoryStream();
        using (SKCanvas canvas = SKSvgCanvas.Create(new SKRect(0, 0, Width, Height), stream))
            Draw(canvas);

        // Arial has the same letter widths as the built-in font.
        return FontFamily().Replace(WholeFile.Utf8.GetString(stream.ToArray()), "font-family=\"Liberation Sans, Arial, Helvetica, sans-serif\"")
            .Replace("<svg ", $"<svg viewBox=\"0 0 {Width} {Height}\" ", StringComparison.Ordinal);
    });

    /// <summary>The figure as an HTML element that needs no other file.</summary>
    public string ToHtml()
    {
        string svg = ToSvg();
        (string type, byte[] bytes) = svg.Length <= MostInlineSvgChars ? ("svg+xml", WholeFile.Utf8.GetBytes(svg)) : ("png", ToPng());
        return $"<img style=\"max-width:100%\" width=\"{Width}\" alt=\"{WebUtility.HtmlEncode(Description)}\" src=\"data:image/{type};base64,{Convert.ToBase64String(bytes)}\">";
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

    private void Draw(SKCanvas canvas)
    {
        canvas.Clear(SKColors.White);
        foreach ((int index, Func<Plot> build) in panels.Index())
            DrawPlot(build, index % columns * panelWidth, index / columns * panelHeight, panelWidth, panelHeight);
        if (Legend is not null)
            DrawPlot(Legend, 0, Height - LegendHeight, Width, LegendHeight);

        void DrawPlot(Func<Plot> build, int left, int top, int width, int height)
        {
            using Plot plot = build();
            plot.RenderManager.ClearCanvasBeforeEachRender = false;
            int depth = canvas.Save();
            canvas.Translate(left, top);
            plot.Render(canvas, width, height);
            canvas.RestoreToCount(depth);
        }
    }

    [GeneratedRegex("font-family=\"[^\"]*\"")]
    private static partial Regex FontFamily();
}
