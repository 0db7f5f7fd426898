using InfraSynth.Numerics;
using InfraSynth.Spatial;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace InfraSynth.Geography;

/// <summary>Where facilities may stand, with a quick test and ways to draw positions. Safe to share between threads.</summary>
internal sealed class BuildableLand
{
    private const int Side = 256, Anchors = 2500;
    private readonly IndexedPointInAreaLocator locator;
    private readonly Envelope box;
    private readonly Lazy<(PlanePoint[] Points, KdTree Tree, double SpacingM)> anchors;

    // A cell that no edge touches lies wholly inside or outside, so one exact test settles it. Racing threads write the same value.
    private readonly Cover[] cells = new Cover[Side * Side];

    public BuildableLand(Geometry area)
    {
        locator = new IndexedPointInAreaLocator(area);
        box = area.EnvelopeInternal;
        anchors = new(() => FindAnchors(area));

        // The locator builds its index on first use. Do that now, before threads share it.
        locator.Locate(area.Coordinate);
        foreach (Geometry ring in LinearComponentExtracter.GetLines(area))
        {
            Coordinate[] corners = ring.Coordinates;
            for (int i = 1; i < corners.Length; i++)
                MarkEdge(InCells(corners[i - 1].X, corners[i - 1].Y), InCells(corners[i].X, corners[i].Y));
        }
    }

    private enum Cover : byte { Unknown, Inside, Outside, Edge }

    public bool Allows(PlanePoint position)
    {
        PlanePoint at = InCells(position.X, position.Y);
        if (!(at.X >= 0 && at.X <= Side && at.Y >= 0 && at.Y <= Side))
            return false;
        ref Cover cell = ref cells[Clamp(at.Y) * Side + Clamp(at.X)];
        if (cell is Cover.Inside or Cover.Outside)
            return cell == Cover.Inside;
        bool inside = locator.Locate(Shapes.AsCoordinate(position)) == Location.Interior;
        if (cell == Cover.Unknown)
            cell = inside ? Cover.Inside : Cover.Outside;
        return inside;
    }

    /// <summary>A random allowed position in a square around a place, or else on the nearest allowed land.</summary>
    public PlanePoint Near(PlanePoint place, double sideM, RandomStream random)
    {
        for (int attempt = 0; attempt < 8; attempt++)
        {
            PlanePoint position = Jitter(place, sideM, random);
            if (Allows(position))
                return position;
        }

        (PlanePoint[] points, KdTree tree, double spacing) = anchors.Value;
        PlanePoint anchor = points[tree.Nearest(place).Index];
        for (double side = spacing; ; side *= 0.8)
        {
            PlanePoint position = Jitter(anchor, side, random);
            if (Allows(position))
                return position;
        }
    }

    /// <summary>A position drawn evenly from the allowed land.</summary>
    public PlanePoint Anywhere(RandomStream random)
    {
        for (int attempt = 0; attempt < 50; attempt++)
        {
            var position = new PlanePoint(random.NextDouble(box.MinX, box.MaxX), random.NextDouble(box.MinY, box.MaxY));
            if (Allows(position))
                return position;
        }

        (PlanePoint[] points, _, double spacing) = anchors.Value;
        return Near(points[random.Next(points.Length)], spacing, random);
    }

    private static PlanePoint Jitter(PlanePoint place, double side, RandomStream random) =>
        new(place.X + side * (random.NextDouble() - 0.5), place.Y + side * (random.NextDouble() - 0.5));

    private static int Clamp(double cell) => Math.Clamp((int)cell, 0, Side - 1);

    private PlanePoint InCells(double x, double y) => new((x - box.MinX) / box.Width * Side, (y - box.MinY) / box.Height * Side);

    /// <summary>Walks an edge in steps of at most a cell, and marks every cell within a cell of each step.</summary>
    private void MarkEdge(PlanePoint from, PlanePoint to)
    {
        int steps = 1 + (int)from.DistanceTo(to);
        for (int step = 0; step <= steps; step++)
        {
            double x = double.Lerp(from.X, to.X, (double)step / steps), y = double.Lerp(from.Y, to.Y, (double)step / steps);
            for (int row = Clamp(y - 1); row <= Clamp(y + 1); row++)
                cells.AsSpan(row * Side + Clamp(x - 1), Clamp(x + 1) - Clamp(x - 1) + 1).Fill(Cover.Edge);
        }
    }

    private (PlanePoint[], KdTree, double) FindAnchors(Geometry area)
    {
        (List<PlanePoint> centres, double spacing) = PopulationGrid.Cover(area, Anchors);
        centres.AddRange(PolygonExtracter.GetPolygons(area).Where(part => !part.IsEmpty).Select(part => new PlanePoint(part.InteriorPoint.X, part.InteriorPoint.Y)));
        PlanePoint[] points = [.. centres.Where(Allows)];
        Require.That(points.Length > 0, $"The land outside the excluded zones is too thin for a facility. Shrink the zones or widen the region.");
        return (points, new KdTree(points), spacing);
    }
}
