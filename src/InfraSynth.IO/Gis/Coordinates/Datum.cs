namespace InfraSynth.IO;

/// <summary>An ellipsoid and how it lies against WGS 84.</summary>
/// <param name="SemiMajorM">The equatorial radius.</param>
/// <param name="InverseFlattening">0 for a sphere.</param>
/// <param name="PrimeMeridian">In degrees east of Greenwich.</param>
/// <param name="Shift">Helmert's seven position-vector parameters in m, arc seconds and parts per million. Empty if unknown.</param>
internal sealed record Datum(double SemiMajorM, double InverseFlattening, double PrimeMeridian, double[] Shift)
{
    public static Datum Wgs84 { get; } = new(6_378_137, 298.257223563, 0, new double[7]);

    /// <summary>Whether places may be off by up to some hundreds of metres, for lack of a shift. Datums on WGS 84's ellipsoid agree within a metre or two.</summary>
    public bool IsAdrift => Shift.Length == 0 && SemiMajorM != Wgs84.SemiMajorM && InverseFlattening != 0;

    private double Eccentricity2 => InverseFlattening == 0 ? 0 : (2 - 1 / InverseFlattening) / InverseFlattening;

    public (double Longitude, double Latitude) ToWgs84(double longitude, double latitude) => Moved(longitude + PrimeMeridian, latitude, this, Wgs84, 1);

    public (double Longitude, double Latitude) FromWgs84(double longitude, double latitude)
    {
        (longitude, latitude) = Moved(longitude, latitude, Wgs84, this, -1);
        return (longitude - PrimeMeridian, latitude);
    }

    private (double, double) Moved(double longitude, double latitude, Datum from, Datum to, int sign)
    {
        if (!Shift.AsSpan().ContainsAnyExcept(0))
            return (longitude, latitude);
        (double sinLat, double cosLat) = Math.SinCos(double.DegreesToRadians(latitude));
        (double sinLon, double cosLon) = Math.SinCos(double.DegreesToRadians(longitude));
        double radius = from.SemiMajorM / Math.Sqrt(1 - from.Eccentricity2 * sinLat * sinLat);
        double x = radius * cosLat * cosLon, y = radius * cosLat * sinLon, z = radius * (1 - from.Eccentricity2) * sinLat;
        double turn = sign * Math.PI / 648_000, scale = 1 + sign * Shift[6] * 1e-6;
        (x, y, z) = (
            sign * Shift[0] + scale * (x + turn * (Shift[4] * z - Shift[5] * y)),
            sign * Shift[1] + scale * (y + turn * (Shift[5] * x - Shift[3] * z)),
            sign * Shift[2] + scale * (z + turn * (Shift[3] * y - Shift[4] * x)));
        double axial = double.Hypot(x, y), angle = Math.Atan2(z, axial * (1 - to.Eccentricity2));
        for (int round = 0; round < 2; round++)
            angle = Math.Atan2(z + to.Eccentricity2 * to.SemiMajorM * Math.Sin(angle) / Math.Sqrt(1 - to.Eccentricity2 * Math.Pow(Math.Sin(angle), 2)), axial);
        return (double.RadiansToDegrees(Math.Atan2(y, x)), double.RadiansToDegrees(angle));
    }
}
