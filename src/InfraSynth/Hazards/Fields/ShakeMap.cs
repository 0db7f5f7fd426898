namespace InfraSynth.Coupled;

/// <summary>Values at the points of an even grid in degrees, in rows from the north-west corner.</summary>
internal sealed record DegreeGrid(double West, double South, double East, double North, int Columns, int Rows)
{
    /// <summary>The column and the row of a place, with fractions. The grid may run past the 180th meridian.</summary>
    public (double Column, double Row) PlaceOf(double longitude, double latitude)
    {
        double middle = (West + East) / 2;
        double near = middle + Math.IEEERemainder(longitude - middle, 360);
        return ((near - West) / (East - West) * (Columns - 1), (North - latitude) / (North - South) * (Rows - 1));
    }

    /// <summary>The bilinear value at a place, or null outside the grid.</summary>
    public double? At(double[] values, double longitude, double latitude)
    {
        const double Slack = 1e-9;
        (double column, double row) = PlaceOf(longitude, latitude);
        if (!(column >= -Slack && column <= Columns - 1 + Slack && row >= -Slack && row <= Rows - 1 + Slack))
            return null;

        int left = Math.Clamp((int)column, 0, Columns - 2), top = Math.Clamp((int)row, 0, Rows - 2);
        int corner = top * Columns + left;
        double upper = double.Lerp(values[corner], values[corner + 1], column - left);
        double lower = double.Lerp(values[corner + Columns], values[corner + Columns + 1], column - left);
        return Math.Max(0, double.Lerp(upper, lower, row - top));
    }
}

/// <summary>One measure of a ShakeMap: its medians, and its uncertainty at each point or else for the whole map.</summary>
internal sealed record ShakeMapLayer(double[] Medians, double[]? Spreads, double Spread);

/// <summary>The ground motion of a USGS ShakeMap, which already includes the soil. Its uncertainty is scatter within the event.</summary>
internal sealed class ShakeMap(string description, DegreeGrid grid, ShakeMapLayer acceleration, ShakeMapLayer velocity, IReadOnlyList<string> notes) : HazardField
{
    public override string Description => description;

    public override IReadOnlyList<HazardMeasure> Measures => [HazardMeasure.Acceleration, HazardMeasure.Velocity];

    public override IReadOnlyList<string> Notes => notes;

    public override Intensity? At(HazardMeasure measure, double longitude, double latitude)
    {
        ShakeMapLayer? layer = measure switch { HazardMeasure.Acceleration => acceleration, HazardMeasure.Velocity => velocity, _ => null };
        if (layer is null || grid.At(layer.Medians, longitude, latitude) is not { } median)
            return null;
        return new Intensity(median, 0, layer.Spreads is null ? layer.Spread : grid.At(layer.Spreads, longitude, latitude)!.Value);
    }
}
