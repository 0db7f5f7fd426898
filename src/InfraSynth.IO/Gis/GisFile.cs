using InfraSynth.Geography;

namespace InfraSynth.IO;

/// <summary>
/// Reads maps: OpenStreetMap, GeoPackage, GeoJSON, shapefiles, KML, OSMnx GraphML and tables, and terrain as GeoTIFF, GeoPackage,
/// ESRI ASCII grids and SRTM tiles. Each may be packed by gzip, bzip2 or zip, and comes out in longitude and latitude on WGS 84.
/// </summary>
/// <remarks>A file that is damaged, or whose coordinate system is not known, throws <see cref="InvalidInputException"/>.</remarks>
public static class GisFile
{
    /// <summary>A smaller tile is read whole even for a window, so that a void can take the nearest height however far off that is.</summary>
    private const long MostWholeTerrainCells = 1 << 26;

    private static readonly string[] Extensions = [".shp", ".geojson", ".pbf", ".osm", ".graphml"];
    private static readonly string[] OtherExtensions = [".gpkg", ".kml", ".geojsonl", ".geojsons"];

    /// <summary>Reads every feature of a file. In OpenStreetMap, that is every tagged node, way and multipolygon.</summary>
    public static MapLayer Read(string path, GisOptions? options = null) => Read(Open(path, options?.Layer), options, OsmTheme.Everything);

    /// <summary>Reads roads: the ways tagged highway in OpenStreetMap, and every feature of another file.</summary>
    public static MapLayer ReadRoads(string path, GisOptions? options = null) => Read(Open(path, options?.Layer), options, OsmTheme.Roads);

    /// <summary>Reads buildings: the outlines tagged building in OpenStreetMap, and every feature of another file.</summary>
    public static MapLayer ReadBuildings(string path, GisOptions? options = null) => Read(Open(path, options?.Layer), options, OsmTheme.Buildings);

    /// <summary>Reads one terrain file.</summary>
    public static Terrain ReadTerrain(string path, GisOptions? options = null) => ReadTerrain([path], options);

    /// <summary>Reads terrain in tiles, which may differ in format and coordinate system. Where they overlap, the first with a value holds.</summary>
    public static Terrain ReadTerrain(IEnumerable<string> paths, GisOptions? options = null)
    {
        string[] files = [.. paths];
        Require.That(files.Length > 0, $"No terrain file was given. Give at least one.");
        GisOptions settings = options ?? new GisOptions();
        Require.Positive(settings.ElevationUnitM ?? 1, "The unit of elevation");
        InputLog.Use(InputHint.ElevationUnit);
        Raster[] rasters = Array.ConvertAll(files, path => Raster.Read(path, settings.Window, settings, MostWholeTerrainCells));
        Require.That(rasters.All(raster => raster.System.OnGlobe == rasters[0].System.OnGlobe), $"Some terrain tiles are on the globe and some on a local plane. Give each its coordinate system.");
        ElevationGrid[] tiles = [.. rasters.Zip(files).SelectMany(file => ElevationGrid.Of(file.First, file.Second, settings))];
        Require.That(tiles.Length > 0 || settings.Window is null, $"{string.Join(", ", files)} does not overlap the region. Check that it is of the same place, and its coordinate system.");
        Require.That(tiles.Length > 0, $"{string.Join(", ", files)}: Every cell is void. Check that it is a terrain model, with heights in its first band.");
        return new Terrain((x, y) => tiles.Select(tile => tile.At(x, y)).FirstOrDefault(double.IsFinite, double.NaN))
        {
            Name = string.Join(", ", files),
            OnGlobe = rasters[0].System.OnGlobe,
            NearestM = (x, y) => tiles.Select(tile => tile.Nearest(x, y)).MinBy(found => found.DistanceM).ElevationM,
        };
    }

    internal static MapSource Open(string path, string? layer = null) =>
        MapSource.Open(path, layer, Extensions, OtherExtensions, Raster.Extensions, Archive.TableExtensions, [".json"]);

    /// <summary>Whether a file is a map of features, and not a table.</summary>
    internal static bool IsMap(MapSource source) => GeoPackageInput.Is(source) || IsShapefile(source) || IsJson(source) || OsmReader.IsPbf(source) || XmlInput.IsXml(source.Head);

    internal static bool IsOpenStreetMap(MapSource source) =>
        OsmReader.IsPbf(source) || OsmReader.IsJson(source) || (XmlInput.IsXml(source.Head) && XmlInput.RootOf(source) == "osm");

    internal static MapLayer Read(MapSource source, GisOptions? options, OsmTheme theme) => InputFile.At(source.Path, () =>
    {
        options ??= new GisOptions();
        options = theme == OsmTheme.Roads ? options with { WantedShape = "LINESTRING" } : options;
        using IDisposable notes = InputLog.Listen(options.OnNote);
        Require.That(!GeoTiffReader.IsTiff(source.Head) && !AsciiGridReader.IsGrid(source.Head),
            $"It is a raster, and features are wanted here. Give a GeoPackage, GeoJSON, a shapefile, OpenStreetMap or a table.");
        Require.That(!source.HasExtension(".dbf", ".shx", ".prj"), $"It is only a part of a shapefile. Give the .shp.");
        if (source.Layer is not null && !GeoPackageInput.Is(source))
            options.Note($"{source.Path} has no layers to choose from, so the name '{source.Layer}' has no effect.");
        return ReadFeatures(source, options, theme).Placed(source.Path, options);
    });

    private static RawLayer ReadFeatures(MapSource source, GisOptions options, OsmTheme theme)
    {
        if (GeoPackageInput.Is(source))
            return GeoPackageInput.Read(source, options);
        if (IsShapefile(source))
            return ShapefileInput.Read(source);
        if (IsOpenStreetMap(source))
            return OsmReader.Read(source, theme, options);
        if (!XmlInput.IsXml(source.Head))
            return IsJson(source) ? GeoJsonInput.Read(source, options) : TableLayer.Read(source);
        return XmlInput.RootOf(source) switch
        {
            "graphml" => GraphMlReader.Read(source),
            "kml" or "Document" or "Folder" => KmlReader.Read(source, options),
            "html" or "HTML" => throw Require.Bad($"It is a web page, such as a failed download leaves. Fetch the map again."),
            "gpx" => throw ForeignFormats.NotReadAsFeatures(source.Path, "a GPX file"),
            "FeatureCollection" => throw ForeignFormats.NotReadAsFeatures(source.Path, "a GML file"),
            var other => throw ForeignFormats.NotReadAsFeatures(source.Path, $"XML of the kind <{other}>"),
        };
    }

    private static bool IsShapefile(MapSource source) => source.Head is [0, 0, 0x27, 0x0A, ..] || source.HasExtension(".shp");

    private static bool IsJson(MapSource source) => JsonInput.StartsAnObject(source.Head) || source.Head is [GeoJsonInput.RecordSeparator, ..] || source.HasExtension(".geojson", ".json");
}
