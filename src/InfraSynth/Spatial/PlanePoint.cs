namespace InfraSynth.Spatial;

/// <summary>A point on the plane.</summary>
/// <param name="X">Metres east of the origin.</param>
/// <param name="Y">Metres north of the origin.</param>
public readonly record struct PlanePoint(double X, double Y)
{
    /// <summary>The straight distance to another point, in metres.</summary>
    public double DistanceTo(PlanePoint other) => Math.Sqrt(SquaredDistanceTo(other));

    internal double SquaredDistanceTo(PlanePoint other) => (X - other.X) * (X - other.X) + (Y - other.Y) * (Y - other.Y);

    internal PlanePoint MidpointTo(PlanePoint other) => new((X + other.X) / 2, (Y + other.Y) / 2);
}
