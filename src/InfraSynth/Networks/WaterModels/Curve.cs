namespace InfraSynth.Networks.WaterModels;

/// <summary>Points of one quantity against another, in the SI units that the pump, tank or valve using them states. Immutable.</summary>
public sealed class Curve
{
    private readonly (double X, double Y)[] points;

    /// <summary>Creates a curve from points in order of rising x.</summary>
    /// <exception cref="InvalidInputException">There is no point, a value is not finite, or x does not rise.</exception>
    public Curve(params IEnumerable<(double X, double Y)> points)
    {
        this.points = [.. points];
        Require.That(this.points.Length > 0, $"A curve has no points. Give it at least one.");
        foreach ((int i, (double x, double y)) in this.points.Index())
        {
            Require.That(double.IsFinite(x) && double.IsFinite(y), $"Point {i + 1} of a curve is ({x}, {y}). Give finite numbers.");
            Require.That(i == 0 || x > this.points[i - 1].X, $"Point {i + 1} of a curve does not lie to the right of the one before. Give the points in order of rising x.");
        }

        Points = Array.AsReadOnly(this.points);
    }

    /// <summary>Its name in a file, or null to name it after its user.</summary>
    public string? Id { get; init; }

    /// <summary>The points, in order of rising x.</summary>
    public IReadOnlyList<(double X, double Y)> Points { get; }

    internal Curve Scaled(double xFactor, double yFactor) => new(points.Select(point => (point.X * xFactor, point.Y * yFactor))) { Id = Id };

    /// <summary>The line through the segment that holds x, or through the nearest one. A single point is joined to the origin.</summary>
    internal (double Intercept, double Slope) SegmentAt(double x)
    {
        int end = Math.Min(1, points.Length - 1);
        while (end < points.Length - 1 && points[end].X < x)
            end++;
        (double x0, double y0) = end == 0 ? default : points[end - 1];
        double slope = (points[end].Y - y0) / (points[end].X - x0);
        return (y0 - slope * x0, slope);
    }

    /// <summary>The y at an x, level beyond the ends.</summary>
    internal double YAt(double x)
    {
        if (x <= points[0].X || x >= points[^1].X)
            return x <= points[0].X ? points[0].Y : points[^1].Y;
        (double intercept, double slope) = SegmentAt(x);
        return intercept + slope * x;
    }

    /// <summary>The first x at which a rising curve reaches a y, level beyond the ends.</summary>
    internal double XAt(double y)
    {
        int end = 0;
        while (end < points.Length && points[end].Y < y)
            end++;
        if (end == 0 || end == points.Length)
            return end == 0 ? points[0].X : points[^1].X;
        ((double x0, double y0), (double x1, double y1)) = (points[end - 1], points[end]);
        return x1 - (y1 - y) * (x1 - x0) / (y1 - y0);
    }
}
