namespace InfraSynth.IO;

/// <summary>Mollweide's equal-area projection of a sphere, on which GHS-POP is published (Snyder, "Map Projections: A Working Manual", chapter 31).</summary>
internal static class Mollweide
{
    public static (double X, double Y) Project(double longitude, double latitude, double radiusM)
    {
        // Newton's method on 2θ + sin 2θ = π sin φ.
        double target = Math.PI * Math.Sin(double.DegreesToRadians(latitude)), twice = double.DegreesToRadians(latitude);
        for (int round = 0; round < 60 && Math.Abs(twice + Math.Sin(twice) - target) > 1e-15; round++)
            twice -= (twice + Math.Sin(twice) - target) / (1 + Math.Cos(twice));
        double east = double.DegreesToRadians(Math.IEEERemainder(longitude, 360));
        return (Math.Sqrt(8) / Math.PI * radiusM * east * Math.Cos(twice / 2), Math.Sqrt(2) * radiusM * Math.Sin(twice / 2));
    }

    /// <summary>NaN outside the map's ellipse.</summary>
    public static (double Longitude, double Latitude) Unproject(double x, double y, double radiusM)
    {
        double angle = Math.Asin(y / (Math.Sqrt(2) * radiusM));
        double longitude = double.RadiansToDegrees(Math.PI * x / (Math.Sqrt(8) * radiusM * Math.Cos(angle)));
        double latitude = double.RadiansToDegrees(Math.Asin((2 * angle + Math.Sin(2 * angle)) / Math.PI));
        return Math.Abs(longitude) <= 180 + 1e-9 ? (longitude, latitude) : (double.NaN, double.NaN);
    }
}
