using InfraSynth.Spatial;

namespace InfraSynth.Geography;

/// <summary>
/// Turns longitude and latitude into metres around a centre: the azimuthal equidistant projection of a sphere of
/// radius 6,371,008.8 m. Within 100 km of the centre, distances are within 0.005% of great-circle distances.
/// </summary>
public sealed record Projection
{
    private const double EarthRadiusM = 6_371_008.8;

    // Distances across the radius stretch by (r/R)²/6: 2.6% here.
    private const double ReachM = 2_500_000;

    /// <summary>Creates the projection whose origin lies at the given place, in degrees.</summary>
    /// <exception cref="InvalidInputException">The place is not on the globe.</exception>
    public Projection(double centreLongitude, double centreLatitude)
    {
        RequireOnGlobe(centreLongitude, centreLatitude);
        (CentreLongitude, CentreLatitude) = (centreLongitude, centreLatitude);
    }

    /// <summary>The longitude of the origin, in degrees.</summary>
    public double CentreLongitude { get; }

    /// <summary>The latitude of the origin, in degrees.</summary>
    public double CentreLatitude { get; }

    /// <summary>The position in metres of a place given in degrees.</summary>
    /// <exception cref="InvalidInputException">The place is not on the globe, or is over 2,500 km from the centre.</exception>
    public PlanePoint ToPlane(double longitude, double latitude)
    {
        RequireOnGlobe(longitude, latitude);
        PlanePoint position = ToPlaneAnywhere(longitude, latitude);
        double distance = position.DistanceTo(default);
        Require.That(distance <= ReachM,
            $"Longitude {longitude}, latitude {latitude} is {distance / 1000:F0} km from the centre of the area (longitude {CentreLongitude:F3}, latitude {CentreLatitude:F3}), and the limit is {ReachM / 1000} km. Look for a stray point, or for longitude and latitude swapped.");
        return position;
    }

    /// <summary>The place in degrees of a position given in metres.</summary>
    public (double Longitude, double Latitude) ToGlobe(PlanePoint position)
    {
        double distance = position.DistanceTo(default);
        if (distance == 0)
            return (CentreLongitude, CentreLatitude);
        (double sinArc, double cosArc) = Math.SinCos(distance / EarthRadiusM);
        (double sinCentre, double cosCentre) = Math.SinCos(double.DegreesToRadians(CentreLatitude));
        double east = sinArc * position.X / distance, north = sinArc * position.Y / distance;
        double meridian = cosArc * cosCentre - north * sinCentre;
        double latitude = Math.Atan2(cosArc * sinCentre + north * cosCentre, double.Hypot(east, meridian));
        double longitude = CentreLongitude + double.RadiansToDegrees(Math.Atan2(east, meridian));
        return (Math.IEEERemainder(longitude, 360), double.RadiansToDegrees(latitude));
    }

    /// <summary>The position of any place on the globe, however distorted.</summary>
    internal PlanePoint ToPlaneAnywhere(double longitude, double latitude)
    {
        (double sinLat, double cosLat) = Math.SinCos(double.DegreesToRadians(latitude));
        (double sinLon, double cosLon) = Math.SinCos(double.DegreesToRadians(longitude - CentreLongitude));
        (double sinCentre, double cosCentre) = Math.SinCos(double.DegreesToRadians(CentreLatitude));
        double east = cosLat * sinLon;
        double north = cosCentre * sinLat - sinCentre * cosLat * cosLon;
        double sinArc = Math.Sqrt(east * east + north * north);
        double distance = EarthRadiusM * Math.Atan2(sinArc, sinCentre * sinLat + cosCentre * cosLat * cosLon);
        return sinArc == 0 ? new PlanePoint(0, distance) : new PlanePoint(distance * east / sinArc, distance * north / sinArc);
    }

    /// <summary>A position of one projection in another. Both are null on a plane.</summary>
    internal static PlanePoint Move(PlanePoint position, Projection? from, Projection? to) =>
        from != to && to is not null && from?.ToGlobe(position) is var (longitude, latitude) ? to.ToPlane(longitude, latitude) : position;

    /// <summary>The projection centred on the extent of some places, which may straddle the 180th meridian.</summary>
    internal static Projection Around(IEnumerable<(double Longitude, double Latitude)> places)
    {
        double? first = null;
        double west = 0, east = 0, south = 90, north = -90;
        foreach ((double longitude, double latitude) in places)
        {
            RequireOnGlobe(longitude, latitude);
            first ??= longitude;
            double offset = Math.IEEERemainder(longitude - first.Value, 360);
            (west, east) = (Math.Min(west, offset), Math.Max(east, offset));
            (south, north) = (Math.Min(south, latitude), Math.Max(north, latitude));
        }

        Require.That(first is not null, $"The area is empty. Give at least one place.");
        return new Projection(Math.IEEERemainder(first.Value + (west + east) / 2, 360), (south + north) / 2);
    }

    internal static void RequireOnGlobe(double longitude, double latitude)
    {
        if (Math.Abs(longitude) <= 180 && Math.Abs(latitude) <= 90)
            return;
        string remedy = !double.IsFinite(longitude + latitude) ? "Both must be finite numbers."
            : Math.Abs(longitude) <= 90 && Math.Abs(latitude) <= 180 ? "They look swapped: longitude comes first."
            : "Give degrees, not projected coordinates.";
        throw Require.Bad($"Longitude {longitude}, latitude {latitude} is out of range (-180 to 180, and -90 to 90). {remedy}");
    }
}
