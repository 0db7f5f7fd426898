using InfraSynth.Geography;
using InfraSynth.Spatial;
using NetTopologySuite.Geometries;

namespace InfraSynth.IO;

/// <summary>Where each row of a table stands.</summary>
/// <param name="Points">Longitude and latitude, or metres on a plane.</param>
/// <param name="Projection">The projection around the points, or null on a plane.</param>
internal sealed record TablePlaces((double X, double Y)[] Points, Projection? Projection)
{
    private const double LargestKm = 1000, WidestPatchDegrees = 5;

    private static readonly (Column X, Column Y, XyUnit? Unit)[] Pairs =
    [
        (Column.Longitude, Column.Latitude, XyUnit.Degrees),
        (new("x_m", "easting_m"), new("y_m", "northing_m"), XyUnit.Metres),
        (new("x_km"), new("y_km"), XyUnit.Kilometres),
        (new("x_ft"), new("y_ft"), XyUnit.Feet),
        (new("x", "x_coord", "point_x", "easting"), new("y", "y_coord", "point_y", "northing"), null),
    ];

    public static bool AreIn(Table table) => Pairs.Any(pair => table.Has(pair.X) || table.Has(pair.Y));

    public static TablePlaces Of(Table table, IReadOnlyList<TableRow> rows, TableOptions options)
    {
        (double X, double Y)[] points = Read(table, rows, options, null, out bool onGlobe);
        var places = new TablePlaces(points, onGlobe ? Around(points, row => rows[row].Place) : null);
        Strays.Note(points, onGlobe, row => rows[row].Place, options.OnNote);
        return places;
    }

    /// <summary>Each row's longitude and latitude, or metres on a plane. The table's own system is that of a .prj beside it.</summary>
    public static (double X, double Y)[] Read(Table table, IReadOnlyList<TableRow> rows, TableOptions options, string? ownSystem, out bool onGlobe)
    {
        int found = Array.FindIndex(Pairs, pair => table.Has(pair.X) && table.Has(pair.Y) && rows.Any(row => row.OptionalText(pair.X) is not null));
        (Column x, Column y, XyUnit? named) = Pairs[found >= 0 ? found : Math.Max(0, Array.FindIndex(Pairs, pair => table.Has(pair.X) || table.Has(pair.Y)))];
        (double X, double Y)[] points = [.. rows.Select(row => (row.Number(x), row.Number(y)))];
        if (named is null)
            InputLog.Use(InputHint.XyUnit);
        XyUnit? stated = named ?? (options.XyUnit == XyUnit.Guess ? null : options.XyUnit);
        if (stated != XyUnit.Degrees && InputFile.At(table.Path, () => SystemOf(points, stated, options, ownSystem)) is { } system)
        {
            double scale = stated is null ? 1 : MetresIn(stated.Value, system.Unit) / system.Unit;
            onGlobe = system.OnGlobe;
            return Array.ConvertAll(points, point => system.ToMap(scale * point.X, scale * point.Y));
        }

        XyUnit unit = named ?? Chosen(table.Path, points, options);
        onGlobe = unit == XyUnit.Degrees;
        double metres = MetresIn(unit);
        return Array.ConvertAll(points, point => (point.X * metres, point.Y * metres));
    }

    /// <summary>The projection around some places. An error names the one that is off the globe or strays far from the rest.</summary>
    public static Projection Around(IReadOnlyList<(double X, double Y)> points, Func<int, string> placeOf)
    {
        int index = 0;
        try
        {
            for (; index < points.Count; index++)
                Projection.RequireOnGlobe(points[index].X, points[index].Y);
            var middle = new Projection(points.Select(point => point.X).Order().ElementAt(index / 2), points.Select(point => point.Y).Order().ElementAt(index / 2));
            for (index = 0; index < points.Count; index++)
                middle.ToPlane(points[index].X, points[index].Y);
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException($"{placeOf(index)}: {error.Message}", error);
        }

        return Projection.Around(points);
    }

    public PlanePoint OnPlane(int row) => Shapes.ToPlane(Points[row].X, Points[row].Y, Projection);

    /// <summary>A system's own foot, which may be the US survey foot, is the one that is meant.</summary>
    private static double MetresIn(XyUnit unit, double ownUnitM = 1) => unit switch
    {
        XyUnit.Kilometres => 1000,
        XyUnit.Feet => Math.Abs(ownUnitM - 0.3048) < 1e-4 ? ownUnitM : 0.3048,
        _ => 1,
    };

    /// <summary>The coordinate system of columns x and y, or null if none is known that suits them.</summary>
    private static CoordinateSystem? SystemOf((double X, double Y)[] points, XyUnit? length, TableOptions options, string? ownSystem)
    {
        if (ownSystem is null && options.CoordinateSystem is null)
            return null;
        var extent = new Envelope();
        foreach ((double x, double y) in points)
            extent.ExpandToInclude(x * MetresIn(length ?? XyUnit.Metres), y * MetresIn(length ?? XyUnit.Metres));
        CoordinateSystem? system = ownSystem is not null ? CoordinateSystem.OfFile(ownSystem, extent, degreesByDefault: false, "Its .prj", options.ForMaps()) : CoordinateSystem.GivenFor(options.CoordinateSystem!, extent);
        return length is not null && system is { OnGlobe: true, Projection: null } ? null : system;
    }

    private static XyUnit Chosen(string path, (double X, double Y)[] points, TableOptions options)
    {
        XyUnit unit = Require.Defined(options.XyUnit
            ?? throw Require.Bad($"{path}: x and y have no unit. Name the columns lon and lat, x_m and y_m, or x_km and y_km, or set TableOptions.XyUnit."));
        if (unit != XyUnit.Guess)
            return unit;
        double span = Math.Max(points.Max(point => point.X) - points.Min(point => point.X), points.Max(point => point.Y) - points.Min(point => point.Y));
        bool patch = span < WidestPatchDegrees && points.All(point => Math.Abs(point.X) <= 180 && Math.Abs(point.Y) <= 90 && double.Hypot(point.X, point.Y) > 4 * WidestPatchDegrees);
        unit = patch ? XyUnit.Degrees : points.All(point => Math.Max(Math.Abs(point.X), Math.Abs(point.Y)) < LargestKm) ? XyUnit.Kilometres : XyUnit.Metres;
        options.OnNote?.Invoke($"{path}: x and y have no unit, and were taken as {Words.Of(unit)}. To say otherwise, name them lon and lat, x_m and y_m, or x_km and y_km.");
        return unit;
    }
}
