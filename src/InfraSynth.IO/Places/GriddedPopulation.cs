using InfraSynth.Geography;
using InfraSynth.Spatial;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;

namespace InfraSynth.IO;

/// <summary>People in one cell of a grid.</summary>
/// <param name="X">The longitude of its centre, or metres on a plane.</param>
/// <param name="Y">The latitude of its centre, or metres on a plane.</param>
/// <param name="People">How many live in it.</param>
/// <param name="WidthM">Its size from west to east.</param>
/// <param name="HeightM">Its size from south to north.</param>
internal readonly record struct GridCell(double X, double Y, double People, double WidthM, double HeightM);

/// <summary>Makes a region of population on a grid. The cells are streamed, so there may be many millions.</summary>
internal static class GriddedPopulation
{
    /// <summary>More cells than this are merged into blocks, since facilities are not placed more finely.</summary>
    private const int MostCells = 40_000;

    /// <summary>A cell on the boundary is tested at this many points along each side.</summary>
    private const int SamplesPerSide = 8;

    private const double MetresPerDegree = 111_195, WidestCellM = 1e6;

    /// <summary>The region of some cells, which are enumerated more than once. A cell that the boundary crosses gives the share inside.</summary>
    public static Region RegionOf(IEnumerable<GridCell> cells, bool onGlobe, Region? within)
    {
        Projection? projection = within is not null ? within.Projection : onGlobe ? Projection.Around(cells.Select(cell => (cell.X, cell.Y))) : null;
        IEnumerable<PopulationCell> placed = within is null
            ? cells.Select(cell => new PopulationCell(Shapes.ToPlane(cell.X, cell.Y, projection), cell.People, Math.Sqrt(cell.WidthM * cell.HeightM)))
            : Inside(cells, within);
        PopulationCell[] merged = Merged(placed);
        return (within ?? new Region(projection, Shapes.Surrounding(Array.ConvertAll(merged, cell => cell.Centre)))).WithCells(merged);
    }

    /// <summary>The populated cells of a raster.</summary>
    public static IEnumerable<GridCell> CellsOf(Raster raster, bool isDensity)
    {
        foreach (RasterPart part in raster.Parts)
        {
            for (int row = 0; row < part.Rows; row++)
            {
                (double Width, double Height)? size = null;
                for (int column = 0; column < part.Columns; column++)
                {
                    float value = part.Values[row * part.Columns + column];
                    if (value is not (> 0 and < float.PositiveInfinity) || (part.PlaceOf(column + 0.5, row + 0.5) is var (x, y) && !double.IsFinite(x + y)))
                        continue;
                    (double width, double height) = size ??= SizeOf(part, column, row, raster.System);
                    Require.That(Math.Min(width, height) > 0 && Math.Max(width, height) < WidestCellM, $"Its cells are {width:G3} by {height:G3} m. Check its georeferencing and its coordinate system.");
                    yield return new GridCell(x, y, isDensity ? value * width * height / 1e6 : value, width, height);
                }
            }
        }
    }

    /// <summary>The size in m of a cell of some degrees, at a latitude.</summary>
    public static (double Width, double Height) SizeOf(double degreesEast, double degreesNorth, double latitude) =>
        (degreesEast * MetresPerDegree * Math.Cos(double.DegreesToRadians(latitude)), degreesNorth * MetresPerDegree);

    /// <summary>The rectangle with a cell's height and area. A projection may shear the cell itself.</summary>
    private static (double Width, double Height) SizeOf(RasterPart part, int column, int row, CoordinateSystem system)
    {
        (double x, double y) = part.PlaceOf(column + 0.5, row + 0.5);
        (PlanePoint along, PlanePoint down) = (Step(column + 0.51, row + 0.5), Step(column + 0.5, row + 0.51));
        double height = Math.Max(Math.Abs(along.Y), Math.Abs(down.Y));
        return (Math.Abs(along.X * down.Y - along.Y * down.X) / height, height);

        PlanePoint Step(double toColumn, double toRow)
        {
            (double toX, double toY) = part.PlaceOf(toColumn, toRow);
            (double east, double north) = system.OnGlobe ? SizeOf(Math.IEEERemainder(toX - x, 360), toY - y, y) : (toX - x, toY - y);
            return new PlanePoint(100 * east, 100 * north);
        }
    }

    private static IEnumerable<PopulationCell> Inside(IEnumerable<GridCell> cells, Region region)
    {
        Geometry boundary = region.Boundary;
        var inside = new IndexedPointInAreaLocator(boundary);
        IndexedPointInAreaLocator? nearEdge = null;
        foreach (GridCell cell in cells)
        {
            PlanePoint centre = region.Projection?.ToPlaneAnywhere(cell.X, cell.Y) ?? new PlanePoint(cell.X, cell.Y);
            double side = Math.Sqrt(cell.WidthM * cell.HeightM);
            nearEdge ??= new IndexedPointInAreaLocator(boundary.Boundary.Buffer(Math.Max(cell.WidthM, cell.HeightM), quadrantSegments: 2));
            if (!Holds(nearEdge, centre))
            {
                if (Holds(inside, centre))
                    yield return new PopulationCell(centre, cell.People, side);
                continue;
            }

            PlanePoint[] kept = [.. Samples(centre, cell).Where(sample => Holds(inside, sample))];
            double share = (double)kept.Length / (SamplesPerSide * SamplesPerSide);
            if (share > 0)
                yield return new PopulationCell(new PlanePoint(kept.Average(sample => sample.X), kept.Average(sample => sample.Y)), share * cell.People, side * Math.Sqrt(share));
        }

        static bool Holds(IndexedPointInAreaLocator area, PlanePoint point) => area.Locate(Shapes.AsCoordinate(point)) != Location.Exterior;
    }

    private static IEnumerable<PlanePoint> Samples(PlanePoint centre, GridCell cell)
    {
        for (int i = 0; i < SamplesPerSide; i++)
        {
            for (int j = 0; j < SamplesPerSide; j++)
                yield return new PlanePoint(centre.X + ((i + 0.5) / SamplesPerSide - 0.5) * cell.WidthM, centre.Y + ((j + 0.5) / SamplesPerSide - 0.5) * cell.HeightM);
        }
    }

    /// <summary>The cells, or blocks of them at their people's centre. The blocks double in size whenever there are too many.</summary>
    private static PopulationCell[] Merged(IEnumerable<PopulationCell> cells)
    {
        OrderedDictionary<(long Column, long Row), PopulationCell> blocks = [];
        double blockM = 0;
        foreach (PopulationCell cell in cells)
        {
            // At first a block is too small to hold two cells.
            blockM = blockM > 0 ? blockM : Math.Max(cell.SideM / 16, 1e-3);
            Add(cell);
            while (blocks.Count > MostCells)
            {
                PopulationCell[] finer = [.. blocks.Values];
                blocks.Clear();
                blockM *= 2;
                Array.ForEach(finer, Add);
            }
        }

        return [.. blocks.Values];

        void Add(PopulationCell cell)
        {
            (long, long) key = ((long)Math.Floor(cell.Centre.X / blockM), (long)Math.Floor(cell.Centre.Y / blockM));
            blocks[key] = blocks.TryGetValue(key, out PopulationCell block) ? Joined(block, cell) : cell;
        }
    }

    private static PopulationCell Joined(PopulationCell first, PopulationCell second)
    {
        double people = first.People + second.People, share = second.People / people;
        var centre = new PlanePoint(double.Lerp(first.Centre.X, second.Centre.X, share), double.Lerp(first.Centre.Y, second.Centre.Y, share));
        return new PopulationCell(centre, people, double.Hypot(first.SideM, second.SideM));
    }
}
