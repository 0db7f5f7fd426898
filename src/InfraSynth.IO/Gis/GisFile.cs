using InfraSynth.Geography;

namespace InfraSynth.IO;

/// <summary>
/// Reads maps: OpenStreetMap PBF and XML, GeoJSON, shapefiles, OSMnx GraphML and tables, and terrain as GeoTIFF, ESRI ASCII
/// grids and SRTM tiles. Each may be gzipped or zipped, and comes out in longitude and latitude on WGS 84.
/// </summary>
/// <remarks>A file that is damaged, or whose coordinate system is not known, throws <see cref="InvalidInputException"/>.</remarks>
public static class GisFile
{
    /// <summary>Reads every feature of a file. In OpenStreetMap, that is every tagged node, way and multipolygon.</summary>
    public static MapLayer Read(string path, GisOptions? options = null) => Read(Open(path), options, OsmTheme.Everything);

    /// <summary>Reads roads: the ways tagged highway in OpenStreetMap, and every feature of another file.</summary>
    public static MapLayer ReadRoads(string path, GisOptions? options = null) => Read(Open(path), options, OsmTheme.Roads);

    /// <summary>Reads buildings: the outlines tagged building in OpenStreetMap, and every feature of another file.</summary>
    public static MapLayer ReadBuildings(string path, GisOptions? options = null) => Read(Open(path), options, OsmTheme.Buildings);

    /// <summary>Reads one terrain file.</summary>
    public static Terrain ReadTerrain(string path, GisOptions? options = null) => ReadTerrain([path], options);

    /// <summary>Reads terrain in tiles, which may differ in format and coordinate system. Where they overlap, the first with a value holds.</summary>
    public static Terrain ReadTerrain(IEnumerable<string> paths, GisOptions? options = null)
    {
        string[] files = [.. paths];
        Require.That(files.Length > 0, $"No terrain file was given. Give at least one.");
        Require.Positive(options?.ElevationUnitM ?? 1, "The unit of elevation");
        ElevationGrid[] tiles = Array.ConvertAll(files, path => InputFile.At(path, () => ReadGrid(MapSource.Open(path, ".tif", ".tiff", ".asc", ".hgt"), options ?? new())));
        Require.That(tiles.All(tile => tile.System.OnGlobe == tiles[0].System.OnGlobe), $"Some terrain tiles are on the globe and some on a local plane. Give each its coordinate system.");
        return new Terrain((x, y) => tiles.Select(tile => tile.At(x, y)).FirstOrDefault(double.IsFinite, double.NaN))
        {
            Name = string.Join(", ", files),
            OnGlobe = tiles[0].System.OnGlobe,
            NearestM = (x, y) => tiles.Select(tile => tile.Nearest(x, y)).MinBy(found => found.DistanceM).ElevationM,
        };
    }

    internal static MapSource Open(string path) => MapSource.Open(path, ".shp", ".geojson", ".pbf", ".osm", ".graphml");

    /// <summary>Whether a file is a map of features, and not a table.</summary>
    internal static bool IsMap(MapSource source) => IsShapefile(source) || IsGeoJson(source) || OsmReader.IsPbf(source) || XmlInput.IsXml(source.Bytes);

    internal static bool IsOpenStreetMap(MapSource source) => OsmReader.IsPbf(source) || (XmlInput.IsXml(source.Bytes) && XmlInput.RootOf(source) == "osm");

    internal static MapLayer Read(MapSource source, GisOptions? options, OsmTheme theme) => InputFile.At(source.Path, () =>
    {
        options ??= new GisOptions();
        Require.That(!GeoTiffReader.IsTiff(source.Bytes), $"It is a raster, and features are wanted here. Give GeoJSON, a shapefile, OpenStreetMap or a table.");
        Require.That(!source.HasExtension(".dbf", ".shx", ".prj"), $"It is only a part of a shapefile. Give the .shp.");
        RawLayer raw = IsShapefile(source) ? ShapefileInput.Read(source)
            : IsOpenStreetMap(source) ? OsmReader.Read(source, theme, options)
            : XmlInput.IsXml(source.Bytes) ? GraphMlReader.Read(source)
            : IsGeoJson(source) ? JsonInput.Parse(source.Bytes, source.Path, GeoJsonInput.Read)
            : TableLayer.Read(source);
        return raw.Placed(source.Path, options);
    });

    private static bool IsShapefile(MapSource source) => source.Bytes is [0, 0, 0x27, 0x0A, ..] || source.HasExtension(".shp");

    private static bool IsGeoJson(MapSource source) => JsonInput.StartsAnObject(source.Bytes) || source.HasExtension(".geojson", ".json");

    private static ElevationGrid ReadGrid(MapSource source, GisOptions options) =>
        (GeoTiffReader.IsTiff(source.Bytes) ? GeoTiffReader.Read(source) : source.HasExtension(".hgt") ? SrtmReader.Read(source) : AsciiGridReader.Read(source))
        .Placed(source.Path, options);
}
