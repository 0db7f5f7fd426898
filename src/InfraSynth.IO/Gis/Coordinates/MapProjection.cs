using ProjNet.CoordinateSystems;
using ProjNet.CoordinateSystems.Transformations;

namespace InfraSynth.IO;

/// <summary>A projection between degrees on its own datum and metres. It turns every dialect's names into those that ProjNET knows.</summary>
internal sealed class MapProjection
{
    public const string WebMercator = "Popular Visualisation Pseudo Mercator";
    private const string Latitude = "latitude_of_origin", Longitude = "central_meridian", Scale = "scale_factor", First = "standard_parallel_1", Second = "standard_parallel_2";
    private readonly Func<double, double, (double, double)> forward, backward;
    private readonly double east, north, scale = 1;

    // Krovak's own axes point south and west.
    private readonly bool turned;

    /// <param name="method">Its name.</param>
    /// <param name="parameters">Its parameters, in degrees and metres.</param>
    /// <param name="datum">Its ellipsoid.</param>
    public MapProjection(string method, (string Name, double Value)[] parameters, Datum datum)
    {
        Dictionary<string, double> values = new() { [Latitude] = 0, [Longitude] = 0, [Scale] = 1 };
        foreach ((string parameter, double value) in parameters)
            values[Canonical(Column.Key(parameter))] = value;
        values.Remove("false_easting", out east);
        values.Remove("false_northing", out north);
        string key = Column.Key(method);
        (double originLongitude, double originLatitude) = (values[Longitude], values[Latitude]);
        if (key == "mollweide")
        {
            forward = (longitude, latitude) => Mollweide.Project(longitude - originLongitude, latitude, datum.SemiMajorM);
            backward = (x, y) => Mollweide.Unproject(x, y, datum.SemiMajorM) is var place ? (place.Longitude + originLongitude, place.Latitude) : default;
            return;
        }

        string name = NameOf(key) ?? throw Require.Bad($"its projection, {InputFile.Excerpt(method)}, is not supported");
        bool sphere = key is "popularvisualisationpseudomercator" or "mercatorauxiliarysphere" || datum.InverseFlattening == 0;
        turned = key is "krovaksouthwest";
        if (name == "lambert_conformal_conic_2sp")
        {
            // A cone with one parallel is the tangent cone, scaled.
            values.TryAdd(First, values[Latitude]);
            values.TryAdd(Second, values[First]);
            (scale, values[Scale]) = (values[Scale], 1);
        }

        if (name == "mercator_1sp" && values.Remove(First, out double parallel))
        {
            double flattening = sphere ? 0 : 1 / datum.InverseFlattening, sine = Math.Sin(double.DegreesToRadians(parallel));
            values[Scale] = Math.Sqrt((1 - sine * sine) / (1 - (2 - flattening) * flattening * sine * sine));
        }

        values.TryAdd("rectified_grid_angle", values.GetValueOrDefault("azimuth"));
        (values["latitude_of_center"], values["longitude_of_center"], values["false_easting"], values["false_northing"]) = (values[Latitude], values[Longitude], 0, 0);
        try
        {
            var factory = new CoordinateSystemFactory();
            Ellipsoid ellipsoid = factory.CreateEllipsoid("own", datum.SemiMajorM, datum.SemiMajorM * (sphere ? 1 : 1 - 1 / datum.InverseFlattening), LinearUnit.Metre);
            AxisInfo x = new("x", AxisOrientationEnum.East), y = new("y", AxisOrientationEnum.North);
            GeographicCoordinateSystem globe = factory.CreateGeographicCoordinateSystem(
                "own", AngularUnit.Degrees, factory.CreateHorizontalDatum("own", DatumType.HD_Geocentric, ellipsoid, null), PrimeMeridian.Greenwich, x, y);
            IProjection projection = factory.CreateProjection(name, name, [.. values.Select(value => new ProjectionParameter(value.Key, value.Value))]);
            MathTransform transform = new CoordinateTransformationFactory().CreateFromCoordinateSystems(globe, factory.CreateProjectedCoordinateSystem("own", globe, projection, LinearUnit.Metre, x, y)).MathTransform;
            MathTransform inverse = transform.Inverse();
            forward = (longitude, latitude) => Apply(transform, longitude, latitude);

            // Within a millimetre of its origin, ProjNET's azimuthal inverse forgets the central meridian.
            bool isAzimuthal = name is "lambert_azimuthal_equal_area" or "oblique_stereographic";
            backward = (x, y) => isAzimuthal && double.Hypot(x, y) < 0.002 ? (originLongitude, originLatitude) : Apply(inverse, x, y);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException or System.Reflection.TargetInvocationException)
        {
            throw new InvalidInputException($"the parameters of its projection are incomplete or out of range ({error.GetBaseException().Message.TrimEnd('.')})", error);
        }
    }

    public (double X, double Y) Project(double longitude, double latitude)
    {
        (double x, double y) = forward(longitude, latitude);
        (x, y) = turned ? (-y, -x) : (x, y);
        return (east + scale * x, north + scale * y);
    }

    public (double Longitude, double Latitude) Unproject(double x, double y)
    {
        (x, y) = ((x - east) / scale, (y - north) / scale);
        return turned ? backward(-y, -x) : backward(x, y);
    }

    /// <summary>NaN for a place that the projection cannot reach.</summary>
    private static (double, double) Apply(MathTransform transform, double x, double y)
    {
        try
        {
            return transform.Transform(x, y);
        }
        catch (Exception error) when (error is ArgumentException or ArithmeticException or InvalidOperationException)
        {
            return (double.NaN, double.NaN);
        }
    }

    private static string? NameOf(string method) => method switch
    {
        "transversemercator" or "gausskruger" => "transverse_mercator",
        "lambertconformalconic" or "lambertconformalconic1sp" or "lambertconformalconic2sp" or "lambertconicconformal1sp" or "lambertconicconformal2sp" => "lambert_conformal_conic_2sp",
        "albers" or "albersconicequalarea" or "albersequalarea" => "albers",
        "mercator" or "mercator1sp" or "mercator2sp" or "mercatorvarianta" or "mercatorvariantb" or "popularvisualisationpseudomercator" or "mercatorauxiliarysphere" => "mercator_1sp",
        "obliquestereographic" or "doublestereographic" => "oblique_stereographic",
        "hotineobliquemercator" or "hotineobliquemercatorvarianta" or "hotineobliquemercatorazimuthnaturalorigin" or "rectifiedskeworthomorphicnaturalorigin" => "oblique_mercator",
        "hotineobliquemercatorazimuthcenter" or "hotineobliquemercatorvariantb" or "rectifiedskeworthomorphiccenter" => "hotine_oblique_mercator",
        "cassini" or "cassinisoldner" => "cassini_soldner",
        "lambertazimuthalequalarea" => "lambert_azimuthal_equal_area",
        "polyconic" or "americanpolyconic" => "polyconic",
        "krovak" or "krovaknorthorientated" or "krovaksouthwest" => "krovak",
        _ => null,
    };

    private static string Canonical(string key) => key switch
    {
        "standardparallel1" or "latitudeof1ststandardparallel" => First,
        "standardparallel2" or "latitudeof2ndstandardparallel" => Second,
        "pseudostandardparallel1" or "latitudeofpseudostandardparallel" => "pseudo_standard_parallel_1",
        "rectifiedgridangle" or "anglefromrectifiedtoskewgrid" or "xyplanerotation" => "rectified_grid_angle",
        _ when key.Contains("easting", StringComparison.Ordinal) => "false_easting",
        _ when key.Contains("northing", StringComparison.Ordinal) => "false_northing",
        _ when key.Contains("scalefactor", StringComparison.Ordinal) => Scale,
        _ when key.Contains("azimuth", StringComparison.Ordinal) || key.Contains("colatitude", StringComparison.Ordinal) => "azimuth",
        _ when key.Contains("latitude", StringComparison.Ordinal) => Latitude,
        _ when key.Contains("longitude", StringComparison.Ordinal) || key.Contains("meridian", StringComparison.Ordinal) => Longitude,
        _ => key,
    };
}
