using InfraSynth.Spatial;

namespace InfraSynth.IO;

/// <summary>A tile of terrain in metres, interpolated between the centres of its cells.</summary>
internal sealed class ElevationGrid(RasterPart heights)
{
    // No land lies below the Dead Sea or above Everest, so such a value marks a void that the file did not declare.
    private const double LowestM = -999, HighestM = 9000;

    private readonly Lazy<(KdTree Tree, int[] Cells)> shore = new(() => Shore(heights.Columns, heights.Values));

    /// <summary>The tiles of a raster of heights, whose values are turned into metres in place.</summary>
    public static ElevationGrid[] Of(Raster raster, string path, GisOptions options)
    {
        double? statedM = options.ElevationUnitM ?? raster.HeightUnitM;
        if (statedM is null && raster.System.UnitM < 0.5)
            options.Note($"{path} has its positions in feet and does not state the unit of its heights, which were taken as metres. If they are feet, give the elevation unit.");
        else if (statedM is null && raster.Unit != "")
            options.Note($"{path} gives the unit of its heights as '{InputFile.Excerpt(raster.Unit)}', which is not known. They were taken as metres.");
        else if (Math.Abs((statedM / raster.HeightUnitM ?? 1) - 1) > 0.01)
            options.Note($"{path} states a unit of {raster.HeightUnitM:G4} m for its heights, and the {statedM:G4} m that was given replaces it.");

        double unitM = statedM ?? 1;
        foreach (RasterPart part in raster.Parts)
        {
            foreach (ref float height in part.Values.AsSpan())
                height = height * unitM is > LowestM and < HighestM ? (float)(height * unitM) : float.NaN;
        }

        return [.. raster.Parts.Where(part => Array.Exists(part.Values, float.IsFinite)).Select(part => new ElevationGrid(part))];
    }

    public double At(double x, double y) => heights.InterpolatedAt(x, y);

    /// <summary>The height at a place, or else that of the nearest cell that has one, and roughly how far off that is.</summary>
    public (double DistanceM, double ElevationM) Nearest(double x, double y)
    {
        if (At(x, y) is var here && double.IsFinite(here))
            return (0, here);
        (double column, double row) = heights.CellAt(x, y);
        if (!double.IsFinite(column + row))
            return (double.PositiveInfinity, double.NaN);
        Neighbour nearest = shore.Value.Tree.Nearest(new PlanePoint(column - 0.5, row - 0.5));
        return (nearest.DistanceM * heights.CellSizeM, heights.Values[shore.Value.Cells[nearest.Index]]);
    }

    /// <summary>The cells with a height that border a void or the edge.</summary>
    private static (KdTree, int[]) Shore(int columns, float[] heights)
    {
        int[] cells = [.. Enumerable.Range(0, heights.Length).Where(cell => float.IsFinite(heights[cell])
            && (cell < columns || cell >= heights.Length - columns || cell % columns == 0 || cell % columns == columns - 1
                || float.IsNaN(heights[cell - 1] + heights[cell + 1] + heights[cell - columns] + heights[cell + columns])))];
        return (new KdTree(Array.ConvertAll(cells, cell => new PlanePoint(cell % columns, cell / columns))), cells);
    }
}
