using InfraSynth.PowerFlow;
using InfraSynth.Spatial;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using Color = ScottPlot.Color;

namespace InfraSynth.Plots;

/// <summary>What lies behind a map's networks, and places for networks that have none.</summary>
internal static class Scenery
{
    private const double DiagramSide = 10_000;

    private static readonly Mark Road = new("Road", Color.FromHex("#DAD5CC"), Symbol.Line, 1.4f, Rank: -20);
    private static readonly Mark Outline = new("", Color.FromHex("#909090"), Symbol.Line, 0.9f, Rank: -10) { IsProminent = true };

    /// <summary>A layer each for the roads and the boundary, where there are any.</summary>
    public static IEnumerable<SceneLayer> Behind(Geometry? boundary, IReadOnlyList<PlanePoint[]> roads)
    {
        if (roads.Count > 0)
            yield return new SceneLayer("Roads", [.. roads.Select(road => new MapItem("", road, Road))]) { IsBackdrop = true };
        if (boundary is not null)
            yield return new SceneLayer("Boundary", [.. Lines(boundary).Select(ring => new MapItem("", ring, Outline))]) { IsBackdrop = true };
    }

    public static IEnumerable<PlanePoint[]> Lines(Geometry shape) => LinearComponentExtracter.GetLines(shape).Where(line => !line.IsEmpty).Select(Corners);

    /// <summary>Each polygon as one outline, which runs out to each hole, round it the other way, and back.</summary>
    public static IEnumerable<PlanePoint[]> Areas(Geometry shape)
    {
        foreach (Polygon polygon in PolygonExtracter.GetPolygons(shape.Normalized()).Where(part => !part.IsEmpty).Cast<Polygon>())
        {
            PlanePoint[] shell = Corners(polygon.ExteriorRing);
            yield return [.. shell, .. polygon.InteriorRings.SelectMany(hole => Corners(hole).Append(shell[0]))];
        }
    }

    /// <summary>Invents places for a network, in a square to the east of what is drawn already.</summary>
    /// <param name="count">The number of its nodes.</param>
    /// <param name="links">Its links.</param>
    /// <param name="taken">The box round what is drawn. It grows to take in the new places.</param>
    public static PlanePoint[] Diagram(int count, (int From, int To)[] links, Envelope taken)
    {
        if (count == 0)
            return [];
        double side = taken.IsNull || taken.MaxExtent == 0 ? DiagramSide : Math.Max(taken.Height, taken.Width / 2);
        (double west, double south) = taken.IsNull ? (0, 0) : (taken.MaxX + 0.1 * side, taken.Centre.Y - side / 2);
        var box = new Envelope(west, west + side, south, south + side);
        taken.ExpandToInclude(box);
        return DiagramLayout.Spread(GraphDrawing.Draw(count, links, box, CancellationToken.None), links, box);
    }

    private static PlanePoint[] Corners(Geometry line) => Array.ConvertAll(line.Coordinates, corner => new PlanePoint(corner.X, corner.Y));
}
