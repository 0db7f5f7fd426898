using System.Text.Json;
using InfraSynth.Geography;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace InfraSynth.IO;

/// <summary>A file's people, at points or over polygons.</summary>
internal sealed record PopulationPlaces(List<PopulationPoint> Points, List<PopulationArea> Areas, bool OnGlobe);

/// <summary>Reads population from tables and from GeoJSON.</summary>
internal static class PopulationReader
{
    private static readonly Column Shape = new("wkt", "geometry", "geom", "the_geom");

    public static PopulationPlaces FromTable(byte[] bytes, string path, TableOptions options)
    {
        Column people = options.Population();
        var table = Table.Parse(bytes, path, people);
        Require.That(table.Rows.Count > 0, $"{path} has a header but no rows. Give at least one place with people.");
        if (table.Has(Shape) && table.Rows[0].OptionalText(Shape)?.Contains('(', StringComparison.Ordinal) == true)
            return Sorted([.. table.Rows.Select(row => (row.Place, ReadWkt(row), row.NonNegative(people)))]);
        var places = TablePlaces.Of(table, table.Rows, options);
        return new([.. places.Points.Zip(table.Rows, (at, row) => new PopulationPoint(at.X, at.Y, row.NonNegative(people)))], [], places.Projection is not null);
    }

    public static PopulationPlaces FromGeoJson(JsonInput root, TableOptions options)
    {
        Column people = options.Population();
        return Sorted([.. GeoJsonInput.Features(root).Select(item => (item.Feature.Place, ReadGeometry(item.Geometry), People(item.Feature["properties"], people)))]);
    }

    private static PopulationPlaces Sorted(List<(string Place, Geometry Shape, double People)> places)
    {
        places = places.ConvertAll(place => place.Shape is IPolygonal ? place with { Shape = GeoJsonInput.Mended(place.Shape) } : place);
        foreach ((string place, Geometry shape, double people) in places)
            Require.That(!shape.IsEmpty || people == 0, $"{place}: {people} people have no place. Give them a point or a polygon.");
        places.RemoveAll(place => place.Shape.IsEmpty);
        if (places.Count > 0)
            TablePlaces.Around(places.ConvertAll(place => (place.Shape.Coordinate.X, place.Shape.Coordinate.Y)), index => places[index].Place);
        return new(
            [.. places.Where(place => place.Shape is IPuntal).SelectMany(place => place.Shape.Coordinates, (place, at) => new PopulationPoint(at.X, at.Y, place.People / place.Shape.NumPoints))],
            [.. places.Where(place => place.Shape is IPolygonal).Select(place => new PopulationArea(place.Shape, place.People))],
            OnGlobe: true);
    }

    private static Geometry ReadGeometry(JsonInput? geometry) => geometry?["type"].Text() switch
    {
        null => Point.Empty,
        "Point" => ReadPoint(geometry["coordinates"]),
        "MultiPoint" => new MultiPoint([.. geometry["coordinates"].Items().Select(ReadPoint)]),
        "Polygon" or "MultiPolygon" => PolygonJson.Read(geometry),
        _ => throw geometry["type"].Mismatch("a point or a polygon"),
    };

    private static Point ReadPoint(JsonInput position)
    {
        double[] numbers = position.Numbers(2);
        return new Point(numbers[0], numbers[1]);
    }

    private static Geometry ReadWkt(TableRow row)
    {
        string text = row.Text(Shape);
        try
        {
            // The reader recurses into collections, so they are refused before it starts.
            if (!text.Contains("COLLECTION", StringComparison.OrdinalIgnoreCase) && new WKTReader().Read(text) is (IPuntal or IPolygonal) and Geometry shape
                && shape.Coordinates.All(corner => corner.IsValid))
                return shape;
        }
        catch (Exception error) when (error is ParseException or ArgumentException)
        {
            throw row.Bad($"the geometry '{InputFile.Excerpt(text)}' is not valid WKT: {error.Message.TrimEnd('.')}. Correct it.");
        }

        throw row.Bad($"the geometry is '{InputFile.Excerpt(text)}'. Give a point or a polygon.");
    }

    private static double People(JsonInput properties, Column column)
    {
        (string Name, JsonInput Value)[] members = [.. properties.Members()];
        string[] names = Array.ConvertAll(members, member => member.Name);
        JsonInput value = column.Matches(names) is [int only]
            ? members[only].Value
            : throw properties.Bad($"it needs exactly one property {column}, and has: {InputFile.Excerpt(string.Join(", ", names), 200)}. Rename one, or name the population column.");
        double? people = value.Element.ValueKind == JsonValueKind.String ? NumberText.Unambiguous(value.Text()) : value.Number();
        return people >= 0 ? people.Value : throw value.Mismatch("a plain number, 0 or more");
    }
}
