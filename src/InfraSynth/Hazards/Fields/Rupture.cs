using InfraSynth.Geography;
using InfraSynth.Spatial;

namespace InfraSynth.Coupled;

/// <summary>Where an earthquake breaks the crust: a point, or a fault plane below a line. Immutable.</summary>
public sealed class Rupture
{
    private readonly Projection projection;
    private readonly PlanePoint[] top;
    private readonly double topDepthM, widthM, dipRad;

    private Rupture(IReadOnlyList<(double Longitude, double Latitude)> trace, double topDepthM, double widthM, double dipDegrees)
    {
        projection = Projection.Around(trace);
        top = [.. trace.Select(place => projection.ToPlane(place.Longitude, place.Latitude))];
        this.topDepthM = Require.Between(topDepthM, 0, 700_000, "The depth of the rupture in m");
        this.widthM = Require.Between(widthM, 0, 500_000, "The width of the rupture in m");
        dipRad = double.DegreesToRadians(Require.Between(dipDegrees, 1, 90, "The dip of the rupture in degrees"));
    }

    internal bool IsPoint => top.Length == 1;

    internal (double Longitude, double Latitude) Centre => (projection.CentreLongitude, projection.CentreLatitude);

    /// <summary>A point at a depth. It understates the shaking along the fault of a large earthquake.</summary>
    /// <exception cref="InvalidInputException">The place is not on the globe, or the depth is out of range.</exception>
    public static Rupture At(double longitude, double latitude, double depthM = 10_000) => new([(longitude, latitude)], depthM, 0, 90);

    /// <summary>A fault plane that hangs from a line, and dips to the right of the line's direction.</summary>
    /// <param name="trace">Two or more places above the plane's top edge.</param>
    /// <param name="topDepthM">The depth of that edge.</param>
    /// <param name="widthM">The plane's width down its slope.</param>
    /// <param name="dipDegrees">Its slope, which is 90 for a vertical fault.</param>
    /// <exception cref="InvalidInputException">The trace has no length, or a value is out of range.</exception>
    public static Rupture Along(IEnumerable<(double Longitude, double Latitude)> trace, double topDepthM = 3000, double widthM = 15_000, double dipDegrees = 90)
    {
        (double Longitude, double Latitude)[] given = [.. trace];
        (double Longitude, double Latitude)[] places = [.. given.Where((place, index) => index == 0 || place != given[index - 1])];
        Require.That(places.Length > 1, $"The rupture's trace has no length. Give two or more different places, or use a point.");
        return new Rupture(places, topDepthM, widthM, dipDegrees);
    }

    /// <inheritdoc/>
    public override string ToString() => IsPoint
        ? FormattableString.Invariant($"at {Centre.Longitude:0.###}, {Centre.Latitude:0.###} and {topDepthM / 1000:0.#} km deep")
        : FormattableString.Invariant($"on a rupture of {top.LengthM() / 1000:0.#} km around {Centre.Longitude:0.###}, {Centre.Latitude:0.###}");

    /// <summary>The distances from a place to the rupture's outline on the surface (Joyner and Boore's), and to the rupture itself.</summary>
    internal (double ToOutlineM, double ToRuptureM) DistancesFrom(double longitude, double latitude)
    {
        PlanePoint site = projection.ToPlaneAnywhere(longitude, latitude);
        if (IsPoint)
            return (site.DistanceTo(top[0]), double.Hypot(site.DistanceTo(top[0]), topDepthM));

        (double sin, double cos) = Math.SinCos(dipRad);
        double toOutline = double.PositiveInfinity, toRupture = double.PositiveInfinity;
        foreach ((PlanePoint start, PlanePoint end) in top.Zip(top.Skip(1)))
        {
            // The site in the plane's own axes: along its strike, and across it towards the dip.
            double length = start.DistanceTo(end);
            (double east, double north) = ((end.X - start.X) / length, (end.Y - start.Y) / length);
            double along = (site.X - start.X) * east + (site.Y - start.Y) * north;
            double across = (site.X - start.X) * north - (site.Y - start.Y) * east;
            double beyondEnds = along - Math.Clamp(along, 0, length);
            toOutline = Math.Min(toOutline, double.Hypot(beyondEnds, across - Math.Clamp(across, 0, widthM * cos)));

            double downDip = Math.Clamp(across * cos - topDepthM * sin, 0, widthM);
            double inSection = double.Hypot(across - downDip * cos, topDepthM + downDip * sin);
            toRupture = Math.Min(toRupture, double.Hypot(beyondEnds, inSection));
        }

        return (toOutline, toRupture);
    }
}
