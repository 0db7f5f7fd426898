using InfraSynth.Geography;
using InfraSynth.Spatial;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.OverlayNG;

namespace InfraSynth.IO;

/// <summary>Reads where people live, and the polygons that bound a region or keep facilities out.</summary>
public static class RegionFile
{
    /// <summary>
    /// Reads population as a region. The file is a table with a population and a place in each row, a map whose points or
    /// polygons have a population, a raster such as WorldPop's, GHS-POP or GPW, a Eurostat grid, or a GeoNames dump.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="within">The region to put the people in, leaving out those outside it. Only that part of a raster or a GeoPackage is read. If null, a region is drawn around them.</param>
    /// <param name="options">What the file does not say for itself.</param>
    /// <exception cref="InvalidInputException">The file is malformed or ambiguous, or nobody lives in the region.</exception>
    public static Region ReadPopulation(string path, Region? within = null, TableOptions? options = null)
    {
        options ??= new TableOptions();
        options = within is null ? options : options with { Window = MapWindow.Of(within) };
        using IDisposable notes = InputLog.Listen(options.OnNote);
        MapSource source = GisFile.Open(path, options.Layer);

        // A caller's own window is for the formats that hold whole countries. A table of its own places counts in full.
        if (within is null && options.Window is not null && PopulationReader.HoldsCountries(source))
            options.Note($"Only the people of {source.Path} who live in or near the mapped area were read.");
        else if (within is null)
            options = options with { Window = null };
        PopulationPlaces places = PopulationReader.Read(source, options);
        return InputFile.At(source.Path, () => RegionOf(places, within, options.Window));
    }

    /// <summary>Reads the union of a map's polygons, for <see cref="Region.FromPolygon"/>, <see cref="Region.Excluding"/> or a service area.</summary>
    /// <exception cref="InvalidInputException">The file is malformed, or has a shape that is not a polygon.</exception>
    public static Geometry ReadArea(string path, GisOptions? options = null)
    {
        MapSource source = GisFile.Open(path, options?.Layer);
        MapLayer layer = GisFile.Read(source, (options ?? new GisOptions()) with { WantedShape = "POLYGON" }, OsmTheme.Everything);

        // OpenStreetMap tags the parts of an outline too.
        layer = GisFile.IsOpenStreetMap(source) ? layer.Where(feature => feature.Geometry is IPolygonal) : layer;
        foreach ((int index, MapFeature feature) in layer.Features.Index())
            Require.That(feature.Geometry is IPolygonal or { IsEmpty: true }, $"{layer.PlaceOf(index)}: it is a {feature.Geometry.GeometryType}. It must be a Polygon or MultiPolygon.");
        Geometry[] shapes = [.. layer.Features.Select(feature => feature.Geometry).Where(shape => !shape.IsEmpty)];
        return shapes.Length > 0 ? Shapes.Polygons(OverlayNGRobust.Union(shapes)) : throw Require.Bad($"{path}: it has no polygon. Give at least one.");
    }

    private static Region RegionOf(PopulationPlaces places, Region? within, MapWindow? window)
    {
        (List<PopulationPoint> points, List<PopulationArea> areas, bool onGlobe) = places;
        Require.That(within is null || within.Projection is not null == onGlobe, $"The population and the region must both be in degrees, or both in metres.");
        IEnumerable<GridCell>? cells = within is null && window is not null ? places.Cells?.Where(cell => window.Contains(cell.X, cell.Y)) : places.Cells;
        bool isEmpty = points.Count + areas.Count == 0 && cells?.Any() != true;
        Require.That(!isEmpty || window is null, $"Nobody lives inside the region. Check that the population is above 0, lies within the boundary, and gives longitude before latitude.");
        Require.That(!isEmpty, $"It lists no place. Give at least one with people.");
        if (cells is not null)
            return GriddedPopulation.RegionOf(cells, onGlobe, within);

        Require.That(points.Count == 0 || areas.Count == 0, $"It mixes points and polygons. Keep one kind.");
        within ??= onGlobe || areas.Count == 0 ? null : Region.Plane(Shapes.Polygons(OverlayNGRobust.Union(areas.Select(area => area.Shape))));
        if (areas.Count > 0)
            return within?.WithPopulation(areas) ?? Region.Around(areas);
        within ??= onGlobe ? null : Region.Plane(Shapes.Surrounding([.. points.Select(point => new PlanePoint(point.X, point.Y))]));
        return within?.WithPopulation(points) ?? Region.Around(points);
    }
}
