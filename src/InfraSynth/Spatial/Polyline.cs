namespace InfraSynth.Spatial;

/// <summary>Measures and cuts paths of straight segments.</summary>
internal static class Polyline
{
    public static double LengthM(this PlanePoint[] path)
    {
        double length = 0;
        for (int i = 1; i < path.Length; i++)
            length += path[i].DistanceTo(path[i - 1]);
        return length;
    }

    /// <summary>The path up to and from the point at a share of its length.</summary>
    public static (PlanePoint[] Before, PlanePoint[] After) SplitAt(this PlanePoint[] path, double share)
    {
        double left = share * path.LengthM();
        int end = 1;
        for (; end < path.Length - 1 && left > path[end].DistanceTo(path[end - 1]); end++)
            left -= path[end].DistanceTo(path[end - 1]);
        double length = path[end].DistanceTo(path[end - 1]);
        PlanePoint cut = new Segment(path[end - 1], path[end]).At(length == 0 ? 0 : Math.Min(1, left / length));
        return ([.. path[..end], cut], [cut, .. path[end..]]);
    }
}

/// <summary>A straight piece of a path.</summary>
internal readonly record struct Segment(PlanePoint Start, PlanePoint End)
{
    public double LengthM => Start.DistanceTo(End);

    private double Dx => End.X - Start.X;

    private double Dy => End.Y - Start.Y;

    /// <summary>The point at a share of the way. The ends are exact.</summary>
    public PlanePoint At(double share) => share >= 1 ? End : new(Start.X + share * Dx, Start.Y + share * Dy);

    /// <summary>The share of the way at which the segment comes nearest to a point.</summary>
    public double ShareNearest(PlanePoint point) =>
        Start == End ? 0 : Math.Clamp(((point.X - Start.X) * Dx + (point.Y - Start.Y) * Dy) / Start.SquaredDistanceTo(End), 0, 1);

    public double DistanceTo(PlanePoint point) => At(ShareNearest(point)).DistanceTo(point);

    public double CosineWith(Segment other) => (Dx * other.Dx + Dy * other.Dy) / (LengthM * other.LengthM);

    /// <summary>The share of the way along each segment at which they meet. Null if they miss or are parallel.</summary>
    public (double Own, double Other)? Crossing(Segment other)
    {
        const double Slack = 1e-9;
        double cross = Dx * other.Dy - Dy * other.Dx, x = other.Start.X - Start.X, y = other.Start.Y - Start.Y;
        double own = (x * other.Dy - y * other.Dx) / cross, theirs = (x * Dy - y * Dx) / cross;
        return Math.Abs(cross) > Slack * LengthM * other.LengthM && own is >= -Slack and <= 1 + Slack && theirs is >= -Slack and <= 1 + Slack
            ? (Math.Clamp(own, 0, 1), Math.Clamp(theirs, 0, 1))
            : null;
    }
}
