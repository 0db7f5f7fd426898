using InfraSynth.Geography;
using NetTopologySuite.Geometries;

namespace InfraSynth.IO;

/// <summary>A file's people: at points, over polygons, or in the cells of a grid.</summary>
internal sealed record PopulationPlaces(List<PopulationPoint> Points, List<PopulationArea> Areas, bool OnGlobe)
{
    public IEnumerable<GridCell>? Cells { get; init; }
}

/// <summary>The people of one row or feature, and where that stands in its file.</summary>
internal readonly record struct PopulatedShape(string Place, Geometry Shape, double People);

/// <summary>Reads population from tables, maps and rasters. With a window, what lies outside it is passed over.</summary>
internal static class PopulationReader
{
    public static PopulationPlaces Read(MapSource source, TableOptions options)
    {
        if (Raster.IsRaster(source))
            return PopulationGrids.FromRaster(source, options);
        if (GisFile.IsMap(source))
            return FromLayer(GisFile.Read(source, options.ForMaps(), OsmTheme.Everything), options);
        if (GeoNames.Is(source))
            return GeoNames.Read(source, options);
        Require.That(!PopulationGrids.IsBareXyz(source), $"{source.Path} has no header. Put the line X Y Z above its rows, or give the raster that it was made from.");
        return options.PopulationColumn is null && PopulationGrids.IsXyz(source) ? PopulationGrids.FromXyz(source, options) : FromTable(source, options);
    }

    public static bool HoldsCountries(MapSource source) => GeoPackageInput.Is(source) || Raster.IsRaster(source) || GeoNames.Is(source) || PopulationGrids.IsXyz(source);

    public static PopulationPlaces AtPoints(List<(string Place, PopulationPoint Point)> places, bool onGlobe, TableOptions options)
    {
        foreach ((string place, PopulationPoint point) in onGlobe ? places : [])
            InputFile.At(place, () => new Projection(point.X, point.Y));
        if (options.Window is { } window && window.OnGlobe == onGlobe)
            places = places.FindAll(place => window.Contains(place.Point.X, place.Point.Y));
        else if (places.Count > 0 && onGlobe)
            TablePlaces.Around(places.ConvertAll(place => (place.Point.X, place.Point.Y)), index => places[index].Place);
        return new(places.ConvertAll(place => place.Point), [], onGlobe);
    }

    private static PopulationPlaces FromTable(MapSource source, TableOptions options)
    {
        Column people = options.Population(PopulationGrids.MentionsGridIds(source));
        var table = Table.Parse(source.Bytes, source.Path, people);
        Require.That(table.Rows.Count > 0, $"{source.Path} has a header but no rows. Give at least one place with people.");
        NoteChoice(source.Path, table.Headings[table.PositionOf(people)], table.Headings, options);
        if (options.ShapesPath is { } path)
        {
            InputLog.Use(InputHint.PopulationShapes);
            MapLayer shapes = GisFile.Read(path, options.ForMaps() with { Layer = null, Window = null });
            return Sorted(CensusJoin.Join(table, people, shapes, options), shapes.OnGlobe, options);
        }

        CensusJoin.RequireOneLevel(table);
        if (PopulationGrids.HasGridIds(table))
            return PopulationGrids.FromGridIds(table, people, options);
        if (table.Has(WktShape.Column) && table.Rows[0].OptionalText(WktShape.Column)?.Contains('(', StringComparison.Ordinal) == true)
            return FromWkt(table, people, source, options);
        Require.That(TablePlaces.AreIn(table) || !table.Has(new Column("geo_id")),
            $"{source.Path} has geographic ids but no places. Give the Census Bureau's TIGER/Line shapes for the same areas, through --population-shapes or TableOptions.ShapesPath.");

        (double X, double Y)[] points = TablePlaces.Read(table, table.Rows, options, source.CompanionText(".prj"), out bool onGlobe);
        PopulationPlaces places = AtPoints([.. points.Zip(table.Rows, (at, row) => (row.Place, new PopulationPoint(at.X, at.Y, row.NonNegative(people))))], onGlobe, options);
        if (options.Window is null)
            Strays.Note(points, onGlobe, row => table.Rows[row].Place, options.OnNote);
        return places;
    }

    private static PopulationPlaces FromWkt(Table table, Column people, MapSource source, TableOptions options)
    {
        List<RawFeature> features = [.. table.Rows.Select(row => new RawFeature(row.Place, WktShape.Parse(row.Text(WktShape.Column), row.Place), []))];
        var raw = new RawLayer(features, source.CompanionText(".prj")) { DegreesByDefault = true };
        MapLayer layer = InputFile.At(source.Path, () => raw.Placed(source.Path, options.ForMaps()));
        return Sorted([.. layer.Features.Zip(table.Rows, (feature, row) => new PopulatedShape(row.Place, feature.Geometry, row.NonNegative(people)))], layer.OnGlobe, options);
    }

    private static PopulationPlaces FromLayer(MapLayer layer, TableOptions options)
    {
        bool hasGridIds = PopulationGrids.HasGridIds(layer);
        Column people = options.Population(hasGridIds);
        string? found = layer.Features.Count == 0 ? people.Name : layer.Find(people);
        Require.That(found is not null || layer.Find(new Column("geoid", "geoid20", "geoid10")) is null,
            $"{layer.Name} has the Census Bureau's shapes but no attribute {people}. Give its table of people as the population, and this file through --population-shapes or TableOptions.ShapesPath.");
        string name = found ?? throw layer.Missing(people);
        NoteChoice(layer.Name, name, layer.AttributeNames(), options);
        layer = hasGridIds ? PopulationGrids.CountedCells(layer, name, options) : layer;
        return Sorted([.. layer.Features.Select((feature, index) => new PopulatedShape(layer.PlaceOf(index), feature.Geometry, layer.NonNegative(index, name)))], layer.OnGlobe, options);
    }

    /// <summary>Tells which column was taken, where another could have been meant.</summary>
    private static void NoteChoice(string path, string chosen, string[] names, TableOptions options)
    {
        InputLog.Use(InputHint.PopulationColumn);
        Column people = options.Population();
        string[] others = Array.FindAll(names, name => name != chosen && people.Matches([name]).Length > 0);
        if (others.Length > 0)
            options.Note($"{path}: the population is that of {chosen}, not {InputFile.Excerpt(string.Join(" or ", others))}. To say otherwise, name the column.");
    }

    private static PopulationPlaces Sorted(List<PopulatedShape> places, bool onGlobe, TableOptions options)
    {
        foreach ((string place, Geometry shape, double people) in places)
        {
            Require.That(!shape.IsEmpty || people == 0, $"{place}: {people} people have no place. Give them a point or a polygon.");
            Require.That(shape.IsEmpty || shape is IPuntal or IPolygonal, $"{place}: the geometry is a {shape.GeometryType}. Give a point or a polygon.");
        }

        places.RemoveAll(place => place.Shape.IsEmpty);
        if (options.Window is { } window && window.OnGlobe == onGlobe)
            places.RemoveAll(place => !window.Touches(place.Shape));
        else if (places.Count > 0 && onGlobe)
            TablePlaces.Around(places.ConvertAll(place => (place.Shape.Coordinate.X, place.Shape.Coordinate.Y)), index => places[index].Place);
        return new(
            [.. places.Where(place => place.Shape is IPuntal).SelectMany(place => place.Shape.Coordinates, (place, at) => new PopulationPoint(at.X, at.Y, place.People / place.Shape.NumPoints))],
            [.. places.Where(place => place.Shape is IPolygonal).Select(place => new PopulationArea(place.Shape, place.People))],
            onGlobe);
    }
}
