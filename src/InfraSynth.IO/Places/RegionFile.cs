using InfraSynth.Geography;
using InfraSynth.Spatial;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.OverlayNG;

namespace InfraSynth.IO;

/// <summary>Reads where people live, and the polygons that bound a region or keep facilities out.</summary>
public static class RegionFile
{
    /// <summary>
    /// Reads population as a region. The file is a CSV or Excel table with a population and either coordinates or a WKT
    /// geometry in each row, or a map that <see cref="GisFile"/> reads, whose points or polygons have a population attribute.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="within">The region to put the people in, leaving out those outside it. If null, a region is drawn around them.</param>
    /// <param name="options">What the file does not say for itself.</param>
    /// <exception cref="InvalidInputException">The file is malformed or ambiguous, or nobody lives in the region.</exception>
    public static Region ReadPopulation(string path, Region? within = null, TableOptions? options = null)
    {
        options ??= new TableOptions();
        MapSource source = GisFile.Open(path);
        bool isMap = GisFile.IsMap(source) || GeoTiffReader.IsTiff(source.Bytes);
        (List<PopulationPoint> points, List<PopulationArea> areas, bool onGlobe) = isMap
            ? PopulationReader.FromLayer(GisFile.Read(source, new GisOptions { CoordinateSystem = options.CoordinateSystem, OnNote = options.OnNote }, OsmTheme.Everything), options)
            : PopulationReader.FromTable(source.Bytes, path, options);
        return InputFile.At(path, () =>
        {
            Require.That(points.Count + areas.Count > 0, $"It lists no place. Give at least one with people.");
            Require.That(points.Count == 0 || areas.Count == 0, $"It mixes points and polygons. Keep one kind.");
            Require.That(within is null || within.Projection is not null == onGlobe, $"The population and the region must both be in degrees, or both in metres.");
            within ??= onGlobe || areas.Count == 0 ? null : Region.Plane(Shapes.Polygons(OverlayNGRobust.Union(areas.Select(area => area.Shape))));
            if (areas.Count > 0)
                return within?.WithPopulation(areas) ?? Region.Around(areas);
            within ??= onGlobe ? null : Region.Plane(Shapes.Surrounding([.. points.Select(point => new PlanePoint(point.X, point.Y))]));
            return within?.WithPopulation(points) ?? Region.Around(points);
        });
    }

    /// <summary>Reads the union of a map's polygons, for <see cref="Region.FromPolygon"/>, <see cref="Region.Excluding"/> or a service area.</summary>
    /// <exception cref="InvalidInputException">The file is malformed, or has a shape that is not a polygon.</exception>
    public static Geometry ReadArea(string path, GisOptions? options = null)
    {
        MapSource source = GisFile.Open(path);
        MapLayer layer = GisFile.Read(source, options, OsmTheme.Everything);

        // OpenStreetMap tags the parts of an outline too.
        layer = GisFile.IsOpenStreetMap(source) ? layer.Where(feature => feature.Geometry is IPolygonal) : layer;
        foreach ((int index, MapFeature feature) in layer.Features.Index())
            Require.That(feature.Geometry is IPolygonal or { IsEmpty: true }, $"{layer.PlaceOf(index)}: it is a {feature.Geometry.GeometryType}. It must be a Polygon or MultiPolygon.");
        Geometry[] shapes = [.. layer.Features.Select(feature => feature.Geometry).Where(shape => !shape.IsEmpty)];
        return shapes.Length > 0 ? Shapes.Polygons(OverlayNGRobust.Union(shapes)) : throw Require.Bad($"{path}: it has no polygon. Give at least one.");
    }
}
