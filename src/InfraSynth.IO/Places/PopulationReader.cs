using InfraSynth.Geography;
using NetTopologySuite.Geometries;

namespace InfraSynth.IO;

/// <summary>A file's people, at points or over polygons.</summary>
internal sealed record PopulationPlaces(List<PopulationPoint> Points, List<PopulationArea> Areas, bool OnGlobe);

/// <summary>Reads population from tables and from maps.</summary>
internal static class PopulationReader
{
    public static PopulationPlaces FromTable(byte[] bytes, string path, TableOptions options)
    {
        Column people = options.Population();
        var table = Table.Parse(bytes, path, people);
        Require.That(table.Rows.Count > 0, $"{path} has a header but no rows. Give at least one place with people.");
        if (table.Has(WktShape.Column) && table.Rows[0].OptionalText(WktShape.Column)?.Contains('(', StringComparison.Ordinal) == true)
            return Sorted([.. table.Rows.Select(row => (row.Place, RawLayer.Mended(WktShape.Parse(row.Text(WktShape.Column), row.Place)), row.NonNegative(people)))], onGlobe: true);
        var places = TablePlaces.Of(table, table.Rows, options);
        return new([.. places.Points.Zip(table.Rows, (at, row) => new PopulationPoint(at.X, at.Y, row.NonNegative(people)))], [], places.Projection is not null);
    }

    public static PopulationPlaces FromLayer(MapLayer layer, TableOptions options)
    {
        Column people = options.Population();
        string name = layer.Features.Count == 0 ? people.Name : layer.Find(people) ?? throw layer.Missing(people);
        return Sorted([.. layer.Features.Select((feature, index) => (layer.PlaceOf(index), feature.Geometry, layer.NonNegative(index, name)))], layer.OnGlobe);
    }

    private static PopulationPlaces Sorted(List<(string Place, Geometry Shape, double People)> places, bool onGlobe)
    {
        foreach ((string place, Geometry shape, double people) in places)
        {
            Require.That(!shape.IsEmpty || people == 0, $"{place}: {people} people have no place. Give them a point or a polygon.");
            Require.That(shape.IsEmpty || shape is IPuntal or IPolygonal, $"{place}: the geometry is a {shape.GeometryType}. Give a point or a polygon.");
        }

        places.RemoveAll(place => place.Shape.IsEmpty);
        if (places.Count > 0 && onGlobe)
            TablePlaces.Around(places.ConvertAll(place => (place.Shape.Coordinate.X, place.Shape.Coordinate.Y)), index => places[index].Place);
        return new(
            [.. places.Where(place => place.Shape is IPuntal).SelectMany(place => place.Shape.Coordinates, (place, at) => new PopulationPoint(at.X, at.Y, place.People / place.Shape.NumPoints))],
            [.. places.Where(place => place.Shape is IPolygonal).Select(place => new PopulationArea(place.Shape, place.People))],
            onGlobe);
    }
}
