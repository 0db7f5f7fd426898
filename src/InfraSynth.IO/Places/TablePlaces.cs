using InfraSynth.Geography;
using InfraSynth.Spatial;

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

    public static TablePlaces Of(Table table, IReadOnlyList<TableRow> rows, TableOptions options)
    {
        int found = Array.FindIndex(Pairs, pair => table.Has(pair.X) && table.Has(pair.Y) && rows.Any(row => row.OptionalText(pair.X) is not null));
        (Column x, Column y, XyUnit? named) = Pairs[found >= 0 ? found : Math.Max(0, Array.FindIndex(Pairs, pair => table.Has(pair.X) || table.Has(pair.Y)))];
        (double X, double Y)[] points = [.. rows.Select(row => (row.Number(x), row.Number(y)))];
        XyUnit unit = named ?? Chosen(table.Path, points, options);
        if (unit == XyUnit.Degrees)
            return new TablePlaces(points, Around(points, row => rows[row].Place));
        double metres = unit switch { XyUnit.Kilometres => 1000, XyUnit.Feet => 0.3048, _ => 1 };
        return new TablePlaces(Array.ConvertAll(points, point => (point.X * metres, point.Y * metres)), null);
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
