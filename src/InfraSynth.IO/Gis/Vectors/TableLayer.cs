using InfraSynth.Geography;
using NetTopologySuite.Geometries;

namespace InfraSynth.IO;

/// <summary>Reads a table whose rows have coordinates or a WKT geometry.</summary>
internal static class TableLayer
{
    private static readonly Column[][] Forms =
    [
        [WktShape.Column],
        [Column.Longitude, Column.Latitude],
        [new("x", "x_m", "x_coord", "point_x", "easting", "easting_m"), new("y", "y_m", "y_coord", "point_y", "northing", "northing_m")],
    ];

    public static RawLayer Read(MapSource source)
    {
        (Table table, Column[] form) = Parse(source);
        Column[] columns = [.. table.Headings.Select(heading => new Column(heading))];
        int[] named = [.. Enumerable.Range(0, columns.Length).Where(position => columns[position].Matches(table.Headings).Length == 1)];
        return new RawLayer(
            [.. table.Rows.Select(row => new RawFeature(row.Place, ShapeOf(row, form),
                [.. named.Select(position => KeyValuePair.Create(table.Headings[position], ValueOf(row, columns[position]))).Where(cell => cell.Value is not "")]))],
            form == Forms[1] ? "EPSG:4326" : source.CompanionText(".prj"))
        { DegreesByDefault = form == Forms[0] };
    }

    private static (Table, Column[]) Parse(MapSource source)
    {
        InvalidInputException? fault = null;
        foreach (Column[] form in Forms)
        {
            try
            {
                var table = Table.Parse(source.Bytes, source.Path, form);
                if (form.Length == 2 || table.Rows.Any(row => row.OptionalText(form[0])?.Contains('(', StringComparison.Ordinal) == true))
                    return (table, form);
            }
            catch (InvalidInputException error)
            {
                fault = error.Message.Contains(" is missing. ", StringComparison.Ordinal) ? fault : error;
            }
        }

        throw fault ?? Require.Bad($"It is not a map that can be read. Give OpenStreetMap, a GeoPackage, GeoJSON, a shapefile, KML, GraphML, or a table with the columns lon and lat, x and y, or wkt.");
    }

    private static Geometry ShapeOf(TableRow row, Column[] form) => form is [var x, var y] ? Shapes.Factory.CreatePoint(new Coordinate(row.Number(x), row.Number(y)))
        : row.OptionalText(form[0]) is { } text ? WktShape.Parse(text, row.Place)
        : Shapes.Factory.CreatePoint();

    /// <summary>A cell as a number if it is surely one. An unclear one stays text, and is refused only if it is used.</summary>
    private static object ValueOf(TableRow row, Column column)
    {
        string text = row.OptionalText(column) ?? "";
        try
        {
            return (NumberText.Parse(text, DecimalMarks.Point) ?? NumberText.Parse(text, DecimalMarks.Comma)) is null ? text : row.Number(column);
        }
        catch (InvalidInputException)
        {
            return text;
        }
    }
}
