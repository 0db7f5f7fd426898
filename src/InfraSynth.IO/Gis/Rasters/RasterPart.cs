using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace InfraSynth.IO;

/// <summary>A block of a raster's cells, placed on the map. Places are longitude and latitude, or metres on a local plane.</summary>
/// <param name="columns">The cells in a row.</param>
/// <param name="values">The values row by row, NaN where void.</param>
/// <param name="toFile">From column and row to the file's coordinates. The first cell spans 0 to 1 in both.</param>
/// <param name="system">The file's coordinate system.</param>
internal sealed class RasterPart(int columns, float[] values, AffineTransformation toFile, CoordinateSystem system)
{
    private readonly AffineTransformation toCell = toFile.GetInverse();
    private readonly double middleX = toFile.Transform(new Coordinate(columns / 2.0, values.Length / columns / 2.0), new Coordinate()).X;

    public int Columns => columns;

    public int Rows { get; } = values.Length / columns;

    public float[] Values => values;

    /// <summary>About how wide a cell is, in m.</summary>
    public double CellSizeM => Math.Sqrt(Math.Abs(toFile.Determinant)) * system.UnitM;

    /// <summary>The place of a column and a row, which may have fractions.</summary>
    public (double X, double Y) PlaceOf(double column, double row)
    {
        Coordinate inFile = toFile.Transform(new Coordinate(column, row), new Coordinate());
        (double x, double y) = system.ToMap(inFile.X, inFile.Y);
        return (system.OnGlobe ? Math.IEEERemainder(x, 360) : x, y);
    }

    /// <summary>The column and row of a place, with fractions.</summary>
    public (double Column, double Row) CellAt(double x, double y)
    {
        (x, y) = system.FromMap(x, y);

        // Some files count longitudes from 0 to 360.
        if (system.OnGlobe && system.Projection is null)
            x = Antimeridian.Near(x * system.Unit, middleX * system.Unit) / system.Unit;
        Coordinate cell = toCell.Transform(new Coordinate(x, y), new Coordinate());
        return (cell.X, cell.Y);
    }

    public double ValueAt(double x, double y)
    {
        (double column, double row) = CellAt(x, y);
        return Holds(column, row) ? values[Math.Min((int)row, Rows - 1) * columns + Math.Min((int)column, columns - 1)] : double.NaN;
    }

    /// <summary>The bilinear mean of those of the four nearest cells that are not void. NaN if there is none, or off the part.</summary>
    public double InterpolatedAt(double x, double y)
    {
        (double column, double row) = CellAt(x, y);
        if (!Holds(column, row))
            return double.NaN;
        (column, row) = (Math.Clamp(column - 0.5, 0, columns - 1), Math.Clamp(row - 0.5, 0, Rows - 1));
        double sum = 0, weights = 0;
        for (int j = (int)row; j <= Math.Min((int)row + 1, Rows - 1); j++)
        {
            for (int i = (int)column; i <= Math.Min((int)column + 1, columns - 1); i++)
            {
                double weight = (1 - Math.Abs(column - i)) * (1 - Math.Abs(row - j));
                if (float.IsFinite(values[j * columns + i]))
                    (sum, weights) = (sum + weight * values[j * columns + i], weights + weight);
            }
        }

        return sum / weights;
    }

    private bool Holds(double column, double row) => column >= 0 && column <= columns && row >= 0 && row <= Rows;
}
