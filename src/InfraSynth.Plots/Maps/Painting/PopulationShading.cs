using InfraSynth.Geography;
using InfraSynth.Spatial;
using NetTopologySuite.Geometries;
using SkiaSharp;
using Color = ScottPlot.Color;

namespace InfraSynth.Plots;

/// <summary>A region's population density, in grey under a map's networks.</summary>
internal sealed class PopulationShading(Region region)
{
    private const int Pixels = 160;
    private const double Lightest = 252, Darkest = 196;
    private readonly Geometry boundary = region.Boundary;
    private readonly Lazy<double[]> density = new(() => Density(region.Cells, region.Boundary));

    public static Mark Key { get; } = new("Population", Color.FromHex("#CCCCCC"), Symbol.Area, 0);

    public void Draw(SKCanvas canvas, Func<PlanePoint, SKPoint> pixel)
    {
        using var outline = new SKPath { FillType = SKPathFillType.EvenOdd };
        foreach (PlanePoint[] ring in Scenery.Lines(boundary))
            outline.AddPoly([.. ring.Select(pixel)]);
        Envelope box = boundary.EnvelopeInternal;
        (SKPoint topLeft, SKPoint bottomRight) = (pixel(new(box.MinX, box.MaxY)), pixel(new(box.MaxX, box.MinY)));
        using SKImage shading = Shading();
        canvas.Save();
        canvas.ClipPath(outline, antialias: true);
        canvas.DrawImage(shading, new SKRect(topLeft.X, topLeft.Y, bottomRight.X, bottomRight.Y), new SKSamplingOptions(SKFilterMode.Linear));
        canvas.Restore();
    }

    // Each cell is spread as a bell as wide as itself. Points are spread over a third of their mean spacing.
    private static double[] Density(PopulationCell[] cells, Geometry boundary)
    {
        Envelope box = boundary.EnvelopeInternal;
        double stepX = box.Width / Pixels, stepY = box.Height / Pixels, pointSpread = Math.Sqrt(boundary.Area / cells.Length) / 3;
        double[] density = new double[Pixels * Pixels];
        foreach (PopulationCell cell in cells)
        {
            double spread = Math.Max(cell.SideM > 0 ? 0.7 * cell.SideM : pointSpread, Math.Max(stepX, stepY));
            (int Index, double Weight)[] across = Bell((cell.Centre.X - box.MinX) / stepX, spread / stepX);
            foreach ((int row, double down) in Bell((box.MaxY - cell.Centre.Y) / stepY, spread / stepY))
            {
                foreach ((int column, double along) in across)
                    density[row * Pixels + column] += cell.People * down * along;
            }
        }

        return density;
    }

    private static (int Index, double Weight)[] Bell(double centre, double spread)
    {
        int first = (int)Math.Clamp(centre - 4 * spread, 0, Pixels - 1), last = (int)Math.Clamp(centre + 4 * spread, 0, Pixels - 1);
        return [.. Enumerable.Range(first, last - first + 1).Select(index => (index, Math.Exp(-Math.Pow((index + 0.5 - centre) / spread, 2) / 2) / spread))];
    }

    // The root keeps small towns visible beside a city.
    private SKImage Shading()
    {
        double most = density.Value.Max();
        using var bitmap = new SKBitmap(Pixels, Pixels);
        bitmap.Pixels = [.. density.Value.Select(value => (byte)double.Lerp(Lightest, Darkest, Math.Sqrt(value / most))).Select(grey => new SKColor(grey, grey, grey))];
        return SKImage.FromBitmap(bitmap);
    }
}
