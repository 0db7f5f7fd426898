using InfraSynth.Spatial;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace InfraSynth.IO;

/// <summary>A file's heights row by row, NaN where void.</summary>
/// <param name="Columns">The cells in a row.</param>
/// <param name="Heights">The heights in the file's unit.</param>
/// <param name="ToFile">From column and row to the file's coordinates. The first cell spans 0 to 1 in both.</param>
/// <param name="System">The coordinate system that the file names, if any.</param>
/// <param name="UnitM">The metres in a unit of height, if the file says.</param>
internal sealed record RawGrid(int Columns, float[] Heights, AffineTransformation ToFile, string? System, double? UnitM = null)
{
    private const long MostCells = 1 << 28;

    // No land lies below the Dead Sea or above Everest, so such a value marks a void that the file did not declare.
    private const double LowestM = -999, HighestM = 9000;

    public static float[] Allocate(long columns, long rows)
    {
        Require.That(columns is > 0 and <= MostCells && rows is > 0 and <= MostCells && columns * rows <= MostCells,
            $"The grid has {columns} by {rows} cells. It must have from 1 to {MostCells:N0}; cut it down to the area that you need.");
        return new float[columns * rows];
    }

    public ElevationGrid Placed(string path, GisOptions options)
    {
        Require.That(double.IsNormal(ToFile.Determinant) && ToFile.MatrixEntries.All(double.IsFinite), $"Its cells have no size or no place. Export it again with its georeferencing.");
        Coordinate first = ToFile.Transform(new Coordinate(0.5, 0.5), new Coordinate()), last = ToFile.Transform(new Coordinate(Columns - 0.5, Heights.Length / Columns - 0.5), new Coordinate());
        var system = CoordinateSystem.OfFile(System, new Envelope(first, last), degreesByDefault: false, path, options);
        double unitM = options.ElevationUnitM ?? UnitM ?? system.HeightUnitM ?? 1;
        if ((options.ElevationUnitM ?? UnitM ?? system.HeightUnitM) is null && system.UnitM < 0.5)
            options.Note($"{path} has its positions in feet and does not state the unit of its heights, which were taken as metres. If they are feet, give the elevation unit.");
        foreach (ref float height in Heights.AsSpan())
            height = height * unitM is > LowestM and < HighestM ? (float)(height * unitM) : float.NaN;
        Require.That(Array.Exists(Heights, float.IsFinite), $"Every cell is void. Check that it is a terrain model, with heights in its first band.");
        return new ElevationGrid(Columns, Heights, ToFile, system);
    }
}

/// <summary>A tile of terrain in metres, interpolated between the centres of its cells.</summary>
internal sealed class ElevationGrid(int columns, float[] heights, AffineTransformation toFile, CoordinateSystem system)
{
    private readonly int rows = heights.Length / columns;
    private readonly AffineTransformation toCell = toFile.GetInverse();
    private readonly Lazy<(KdTree Tree, int[] Cells)> shore = new(() => Shore(columns, heights));

    public CoordinateSystem System => system;

    /// <summary>The bilinear mean of those of the four nearest cells that are not void. NaN if there is none, or off the tile.</summary>
    public double At(double x, double y)
    {
        (double column, double row) = CellAt(x, y);
        if (!(column >= -0.5 && column <= columns - 0.5 && row >= -0.5 && row <= rows - 0.5))
            return double.NaN;
        (column, row) = (Math.Clamp(column, 0, columns - 1), Math.Clamp(row, 0, rows - 1));
        double sum = 0, weights = 0;
        for (int j = (int)row; j <= Math.Min((int)row + 1, rows - 1); j++)
        {
            for (int i = (int)column; i <= Math.Min((int)column + 1, columns - 1); i++)
            {
                double weight = (1 - Math.Abs(column - i)) * (1 - Math.Abs(row - j));
                if (float.IsFinite(heights[j * columns + i]))
                    (sum, weights) = (sum + weight * heights[j * columns + i], weights + weight);
            }
        }

        return sum / weights;
    }

    /// <summary>The height at a place, or else that of the nearest cell that has one, and roughly how far off that is.</summary>
    public (double DistanceM, double ElevationM) Nearest(double x, double y)
    {
        if (At(x, y) is var here && double.IsFinite(here))
            return (0, here);
        (double column, double row) = CellAt(x, y);
        if (!double.IsFinite(column + row))
            return (double.PositiveInfinity, double.NaN);
        Neighbour nearest = shore.Value.Tree.Nearest(new PlanePoint(column, row));
        return (nearest.DistanceM * Math.Sqrt(Math.Abs(toFile.Determinant)) * system.UnitM, heights[shore.Value.Cells[nearest.Index]]);
    }

    /// <summary>The cells with a height that border a void or the edge.</summary>
    private static (KdTree, int[]) Shore(int columns, float[] heights)
    {
        int[] cells = [.. Enumerable.Range(0, heights.Length).Where(cell => float.IsFinite(heights[cell])
            && (cell < columns || cell >= heights.Length - columns || cell % columns == 0 || cell % columns == columns - 1
                || float.IsNaN(heights[cell - 1] + heights[cell + 1] + heights[cell - columns] + heights[cell + columns])))];
        return (new KdTree(Array.ConvertAll(cells, cell => new PlanePoint(cell % columns, cell / columns))), cells);
    }

    private (double Column, double Row) CellAt(double x, double y)
    {
        (x, y) = system.FromMap(x, y);
        Coordinate cell = toCell.Transform(new Coordinate(x, y), new Coordinate());
        return (cell.X - 0.5, cell.Y - 0.5);
    }
}
