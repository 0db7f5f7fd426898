using ScottPlot;
using SkiaSharp;

namespace InfraSynth.Plots;

/// <summary>Draws marks and text on a canvas. All the shapes of one mark make one path, which keeps an SVG small.</summary>
internal static class Pen
{
    private const float Dash = 5, Gap = 3.5f;
    private const int MostDashes = 400;

    public static SKPaint Stroke(Color colour, float width) =>
        new() { Color = colour.ToSKColor(), StrokeWidth = width, IsStroke = true, IsAntialias = true, StrokeCap = SKStrokeCap.Round, StrokeJoin = SKStrokeJoin.Round };

    public static SKPaint Fill(Color colour) => new() { Color = colour.ToSKColor(), IsAntialias = true };

    public static float WidthOf(string text, float size)
    {
        using SKFont font = PlotStyle.Font(size);
        return font.MeasureText(text);
    }

    public static void Text(this SKCanvas canvas, string text, float x, float baseline, float size, SKTextAlign align = SKTextAlign.Left)
    {
        using SKFont font = PlotStyle.Font(size);
        using SKPaint paint = Fill(PlotStyle.Ink);
        canvas.DrawText(text, x, baseline, align, font, paint);
    }

    /// <summary>Writes a centred line, in smaller letters if it would not fit.</summary>
    public static void Title(this SKCanvas canvas, string text, float middle, float baseline, float size, float room) =>
        canvas.Text(text, middle, baseline, size * Math.Min(1, room / Math.Max(1, WidthOf(text, size))), SKTextAlign.Center);

    public static void Areas(this SKCanvas canvas, IEnumerable<SKPoint[]> outlines, Color colour)
    {
        using var path = new SKPath();
        using SKPaint paint = Fill(colour);
        foreach (SKPoint[] outline in outlines)
            path.AddPoly(outline);
        canvas.DrawPath(path, paint);
    }

    public static void Lines(this SKCanvas canvas, IEnumerable<SKPoint[]> lines, Color colour, float width, bool dashed = false)
    {
        using var path = new SKPath();
        using SKPaint paint = Stroke(colour, width);
        foreach (SKPoint[] line in lines)
        {
            if (dashed)
                AddDashes(path, line);
            else
                path.AddPoly(line, close: false);
        }

        canvas.DrawPath(path, paint);
    }

    public static void Points(this SKCanvas canvas, IEnumerable<SKPoint> places, Symbol symbol, Color colour, float radius)
    {
        bool isHollow = symbol is Symbol.Ring or Symbol.OpenSquare or Symbol.Diamond;
        using SKPaint fill = Fill(isHollow ? Colors.White : colour);
        using SKPaint edge = isHollow || symbol == Symbol.Cross ? Stroke(colour, Math.Min(1.7f, 0.36f * radius)) : Stroke(Colors.White, 0.7f);

        // A white rim would swallow a tiny symbol.
        SKPaint[] paints = symbol == Symbol.Cross ? [edge] : isHollow || radius >= 2.5f ? [fill, edge] : [fill];
        foreach (SKPoint at in places)
        {
            foreach (SKPaint paint in paints)
                DrawSymbol(canvas, symbol, at, radius, paint);
        }
    }

    private static void DrawSymbol(SKCanvas canvas, Symbol symbol, SKPoint at, float radius, SKPaint paint)
    {
        if (symbol is Symbol.Dot or Symbol.Ring)
        {
            canvas.DrawCircle(at, radius, paint);
            return;
        }

        using var path = new SKPath();
        switch (symbol)
        {
            case Symbol.Cross:
                path.AddPoly([Corner(-1, -1), Corner(1, 1)], close: false);
                path.AddPoly([Corner(-1, 1), Corner(1, -1)], close: false);
                break;
            case Symbol.Diamond:
                path.AddPoly([Corner(-1, 0), Corner(0, -1), Corner(1, 0), Corner(0, 1)]);
                break;
            case Symbol.Triangle:
                path.AddPoly([Corner(-1.1f, 0.9f), Corner(0, -1.1f), Corner(1.1f, 0.9f)]);
                break;
            default:
                path.AddPoly([Corner(-1, -1), Corner(1, -1), Corner(1, 1), Corner(-1, 1)]);
                break;
        }

        canvas.DrawPath(path, paint);

        SKPoint Corner(float right, float down) => new(at.X + right * radius, at.Y + down * radius);
    }

    // Dashes are drawn one by one, since the SVG canvas drops path effects.
    private static void AddDashes(SKPath path, SKPoint[] line)
    {
        using var whole = new SKPath();
        whole.AddPoly(line, close: false);
        using var measure = new SKPathMeasure(whole);
        int dashes = (int)Math.Clamp(MathF.Round(measure.Length / (Dash + Gap)), 1, MostDashes);
        float period = measure.Length / (dashes - 0.5f);
        for (int dash = 0; dash < dashes; dash++)
            measure.GetSegment(dash * period, (dash + 0.5f) * period, path, startWithMoveTo: true);
    }
}
