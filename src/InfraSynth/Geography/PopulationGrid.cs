using InfraSynth.Spatial;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;

namespace InfraSynth.Geography;

/// <summary>Turns continuous population into square cells: the quadrature of the access integral, equation 1.</summary>
internal static class PopulationGrid
{
    private const int CellsPerRegion = 2500;
    private const int MostGridPoints = 1_000_000;

    /// <summary>Samples a density in people per km² over an area.</summary>
    public static PopulationCell[] FromDensity(Geometry area, Func<PlanePoint, double> density)
    {
        (List<PlanePoint> centres, double side) = Cover(area, CellsPerRegion);
        double cellKm2 = area.Area / 1e6 / centres.Count;
        return [.. centres.Select(centre => new PopulationCell(centre, density(centre) * cellKm2, side))];
    }

    /// <summary>Spreads each area's people evenly. More populous areas get more cells.</summary>
    public static PopulationCell[] FromAreas(IReadOnlyList<PopulationArea> areas)
    {
        double total = areas.Sum(area => area.People);
        var cells = new List<PopulationCell>();
        foreach ((Geometry shape, double people) in areas.Where(area => area.People > 0))
        {
            (List<PlanePoint> centres, double side) = Cover(shape, (int)Math.Ceiling(CellsPerRegion * people / total));
            cells.AddRange(centres.Select(centre => new PopulationCell(centre, people / centres.Count, side)));
        }

        return [.. cells];
    }

    /// <summary>Splits cells until none that has an extent holds more than the given number of people.</summary>
    public static PopulationCell[] Refine(PopulationCell[] cells, double mostPeople)
    {
        var refined = new List<PopulationCell>(cells.Length);
        foreach (PopulationCell cell in cells)
        {
            int parts = cell.SideM == 0 ? 1 : Math.Max(1, (int)Math.Ceiling(Math.Sqrt(cell.People / mostPeople)));
            double side = cell.SideM / parts, middle = (parts - 1) / 2.0;
            for (int row = 0; row < parts; row++)
            {
                for (int column = 0; column < parts; column++)
                {
                    var centre = new PlanePoint(cell.Centre.X + (column - middle) * side, cell.Centre.Y + (row - middle) * side);
                    refined.Add(new PopulationCell(centre, cell.People / ((double)parts * parts), side));
                }
            }
        }

        return [.. refined];
    }

    /// <summary>The centres of about <paramref name="count"/> equal squares that lie in a shape, and their side.</summary>
    public static (List<PlanePoint> Centres, double SideM) Cover(Geometry shape, int count)
    {
        Envelope box = shape.EnvelopeInternal;
        double step = Math.Max(Math.Sqrt(shape.Area / count), Math.Sqrt(box.Area / MostGridPoints));
        int columns = (int)Math.Clamp(Math.Round(box.Width / step), 1, MostGridPoints);
        int rows = (int)Math.Clamp(Math.Round(box.Height / step), 1, MostGridPoints);
        var locator = new IndexedPointInAreaLocator(shape);
        var centres = new List<PlanePoint>();
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                var centre = new Coordinate(box.MinX + (column + 0.5) * box.Width / columns, box.MinY + (row + 0.5) * box.Height / rows);
                if (locator.Locate(centre) != Location.Exterior)
                    centres.Add(new PlanePoint(centre.X, centre.Y));
            }
        }

        if (centres.Count == 0)
            centres.Add(new PlanePoint(shape.InteriorPoint.X, shape.InteriorPoint.Y));
        return (centres, Math.Sqrt(shape.Area / centres.Count));
    }
}
