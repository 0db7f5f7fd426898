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
    /// geometry in each row, or GeoJSON whose points or polygons have a population property.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="within">The region to put the people in, leaving out those outside it. If null, a region is drawn around them.</param>
    /// <param name="options">What the file does not say for itself.</param>
    /// <exception cref="InvalidInputException">The file is malformed or ambiguous, or nobody lives in the region.</exception>
    public static Region ReadPopulation(string path, Region? within = null, TableOptions? options = null)
    {
        Require.That(!HasEnding(path, ".shp", ".gpkg", ".tif", ".tiff", ".zip"),
            $"{path}: population cannot be read from this format. Export it from your GIS as GeoJSON or CSV, in longitude and latitude.");
        options ??= new TableOptions();
        byte[] bytes = InputFile.ReadBytes(path);
        (List<PopulationPoint> points, List<PopulationArea> areas, bool onGlobe) = JsonInput.StartsAnObject(bytes) || HasEnding(path, ".geojson", ".json")
            ? JsonInput.Parse(bytes, path, root => PopulationReader.FromGeoJson(root, options))
            : PopulationReader.FromTable(bytes, path, options);
        return InputFile.At(path, () =>
        {
            Require.That(points.Count + areas.Count > 0, $"It lists no place. Give at least one with people.");
            Require.That(points.Count == 0 || areas.Count == 0, $"It mixes points and polygons. Keep one kind.");
            Require.That(within is null || within.Projection is not null == onGlobe, $"The population and the region must both be in degrees, or both in metres.");
            if (areas.Count > 0)
                return within?.WithPopulation(areas) ?? Region.Around(areas);
            within ??= onGlobe ? null : Region.Plane(Shapes.Surrounding([.. points.Select(point => new PlanePoint(point.X, point.Y))]));
            return within?.WithPopulation(points) ?? Region.Around(points);
        });
    }

    /// <summary>Reads the union of a GeoJSON file's polygons, for <see cref="Region.FromPolygon"/> or <see cref="Region.Excluding"/>.</summary>
    /// <exception cref="InvalidInputException">The file is malformed, or has a shape that is not a polygon.</exception>
    public static Geometry ReadArea(string path) => JsonInput.Read(path, root =>
    {
        Geometry[] shapes = [.. GeoJsonInput.Features(root).Where(feature => feature.Geometry is not null).Select(feature => GeoJsonInput.Mended(PolygonJson.Read(feature.Geometry!)))];
        return shapes.Any(shape => !shape.IsEmpty) ? Shapes.Polygons(OverlayNGRobust.Union(shapes)) : throw root.Bad($"it has no polygon. Give at least one.");
    });

    private static bool HasEnding(string? path, params string[] endings) => endings.Any(ending => path?.EndsWith(ending, StringComparison.OrdinalIgnoreCase) == true);
}
