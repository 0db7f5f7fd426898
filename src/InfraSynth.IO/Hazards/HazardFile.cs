using InfraSynth.Coupled;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace InfraSynth.IO;

/// <summary>What a map of a hazard does not say for itself.</summary>
public sealed record HazardMapOptions
{
    /// <summary>The unit of its values, in place of its own: m, cm, mm, ft, in, m/s, cm/s, km/h, mph, kt, g, %g or %.</summary>
    public string? Unit { get; init; }

    /// <summary>The polygons' attribute that holds the values, if it has no common name.</summary>
    public string? Attribute { get; init; }

    /// <summary>A model, so that only the part of a large raster around it is read. Null to read it all.</summary>
    public CoupledModel? Around { get; init; }

    /// <summary>The coordinate system of a file that names none, its layer, and who is told of guesses.</summary>
    public GisOptions Map { get; init; } = new();
}

/// <summary>Reads maps of flood depth, wind speed, ground failure, shaking and soil, as rasters or as polygons.</summary>
public static class HazardFile
{
    private static readonly Unit[] Lengths =
    [
        new(["m", "metre", "metres", "meter", "meters"], 1), new(["cm"], 0.01), new(["mm"], 0.001), new(["ft", "foot", "feet", "ussurveyfoot"], 0.3048), new(["in", "inch", "inches"], 0.0254),
    ];

    private static readonly Unit[] Speeds =
    [
        new(["ms", "mps", "ms1"], 1), new(["cms"], 0.01), new(["kmh", "kph"], 1 / 3.6), new(["mph"], 0.44704), new(["kt", "kts", "kn", "knot", "knots"], 1852 / 3600.0), new(["fts"], 0.3048),
    ];

    private static readonly Unit[] Accelerations = [new(["g"], 1), new(["pctg"], 0.01)], Chances = [new(["share", "1"], 1), new(["pct", "percent"], 0.01)];

    /// <summary>
    /// Reads one measure of a hazard. Within the map's extent, a void cell or a place in no polygon has a value of 0, and where
    /// polygons overlap the highest holds. A depth or a wind with no unit is taken in m or m/s, with a note.
    /// </summary>
    /// <exception cref="InvalidInputException">The file is not a map on the globe, or its unit is unknown, or it is a displacement or a shaking with none.</exception>
    public static HazardField Read(string path, HazardMeasure measure, HazardMapOptions? options = null)
    {
        options ??= new HazardMapOptions();
        (string[] names, Unit[] units, string? usual) = WordsFor(Require.Defined(measure));
        Map map = Open(path, names, units, options);
        string? stated = options.Unit ?? (map.Unit.Length > 0 ? map.Unit : null);
        Require.That((stated ?? usual) is not null, $"{path} has no unit, and maps of {Words.Of(measure)} come in several. Give its unit.");
        if (stated is null && units != Chances)
            options.Map.Note($"{path} has no unit, and was taken in {usual}.");
        double scale = ScaleOf(stated ?? usual!, units) ?? throw Require.Bad(
            $"{path}: the unit '{InputFile.Excerpt(stated)}' is not one of {Words.Of(measure)}. Use one of {string.Join(", ", units.Select(unit => unit.Names[0]))}.");
        if (ScaleOf(map.Unit, units) is { } own && own != scale)
            options.Map.Note($"{path} has the unit {map.Unit}, but was taken in {stated}, as you asked.");

        return HazardField.Of(measure, (x, y) => map.ValueAt(x, y) is { } value ? scale * (double.IsNaN(value) ? 0 : value) : null,
            $"the {Words.Of(measure).Replace('_', ' ')} of {Path.GetFileName(path)}");
    }

    /// <summary>Reads a map of Vs30, for <see cref="ScenarioEarthquake.Vs30Map"/>. It has no value at a void cell.</summary>
    /// <exception cref="InvalidInputException">The file is not a map on the globe, or its unit is unknown.</exception>
    public static Func<double, double, double?> ReadVs30(string path, HazardMapOptions? options = null)
    {
        options ??= new HazardMapOptions();
        Map map = Open(path, ["vs30"], Speeds, options);
        string unit = options.Unit ?? map.Unit;
        if (unit.Length == 0)
            options.Map.Note($"{path} has no unit, and was taken in m/s.");
        double scale = unit.Length == 0 ? 1 : ScaleOf(unit, Speeds) ?? throw Require.Bad($"{path}: the unit '{InputFile.Excerpt(unit)}' is not a speed. Give Vs30 in m/s.");
        return (x, y) => map.ValueAt(x, y) is { } value && !double.IsNaN(value) ? scale * value : null;
    }

    /// <summary>Whether a unit is one of a measure.</summary>
    internal static bool IsUnitOf(HazardMeasure measure, string unit) => ScaleOf(unit, WordsFor(measure).Units) is not null;

    /// <summary>The names that a measure's attribute goes by, its units, and the one to assume, if any is safe.</summary>
    private static (string[] Names, Unit[] Units, string? Usual) WordsFor(HazardMeasure measure) => measure switch
    {
        HazardMeasure.Acceleration => (["pga"], Accelerations, null),
        HazardMeasure.Velocity => (["pgv"], Speeds, null),
        HazardMeasure.FloodDepth => (["depth", "flood_depth", "flood"], Lengths, "m"),
        HazardMeasure.WindSpeed => (["wind", "wind_speed", "speed", "gust"], Speeds, "m/s"),
        HazardMeasure.LiquefactionChance or HazardMeasure.LandslideChance => (["chance", "probability", "prob"], Chances, "share"),
        _ => (["pgd", "displacement", "spreading", "settlement"], Lengths, null),
    };

    private static double? ScaleOf(string unit, Unit[] units)
    {
        string key = Column.Key(unit.Replace("%", "pct", StringComparison.Ordinal));
        return units.Where(known => known.Names.Contains(key)).Select(known => (double?)known.InSi).FirstOrDefault();
    }

    private static Map Open(string path, string[] names, Unit[] units, HazardMapOptions options)
    {
        MapSource source = MapSource.Open(path, options.Map.Layer, Raster.Extensions, [".gpkg", ".shp", ".geojson"]);
        return Raster.IsRaster(source) ? FromRaster(source, options) : FromPolygons(GisFile.Read(source, options.Map, OsmTheme.Everything), names, units, options);
    }

    private static Map FromRaster(MapSource source, HazardMapOptions options)
    {
        Raster raster = Raster.Read(source, WindowOf(options.Around), options.Map);
        Require.That(raster.System.OnGlobe, $"{source.Path} is on a local plane. Give its coordinate system.");
        return new Map(raster.Unit.Trim(), (x, y) => raster.Parts.Any(part => Holds(part, x, y)) ? raster.ValueAt(x, y) : null);

        static bool Holds(RasterPart part, double x, double y) => part.CellAt(x, y) is ( >= 0 and var column, >= 0 and var row) && column <= part.Columns && row <= part.Rows;
    }

    private static MapWindow? WindowOf(CoupledModel? model)
    {
        Coordinate[] places = [.. model?.Sites.Where(site => site.Position is not null).Select(site => new Coordinate(site.Position!.Value.X, site.Position.Value.Y)) ?? []];
        return model?.Projection is { } projection && places.Length > 0 ? MapWindow.Around(new Envelope(places), projection, marginM: 100) : null;
    }

    private static Map FromPolygons(Geography.MapLayer layer, string[] names, Unit[] units, HazardMapOptions options)
    {
        Require.That(layer.OnGlobe, $"{layer.Name} is on a local plane. Give its coordinate system.");
        IEnumerable<string> withUnits = names.SelectMany(name => units.SelectMany(unit => unit.Names, (_, unit) => $"{name}_{unit}"));
        var wanted = options.Attribute is { } chosen ? new Column(chosen) : new Column([.. withUnits, .. names, "value"]);
        string attribute = layer.Find(wanted) ?? throw layer.Missing(wanted);

        var zones = new STRtree<(IndexedPointInAreaLocator Area, double Value)>();
        var extent = new Envelope();
        foreach ((int index, Geography.MapFeature feature) in layer.Features.Index().Where(entry => entry.Item.Geometry is IPolygonal && !entry.Item.Geometry.IsEmpty))
        {
            zones.Insert(feature.Geometry.EnvelopeInternal, (new IndexedPointInAreaLocator(feature.Geometry), layer.NonNegative(index, attribute)));
            extent.ExpandToInclude(feature.Geometry.EnvelopeInternal);
        }

        Require.That(zones.Count > 0, $"{layer.Name} has no polygon. Give a raster, or polygons with a value each.");
        if (zones.Count < layer.Features.Count)
            options.Map.Note($"{layer.Name}: {Prose.Count(layer.Features.Count - zones.Count, "feature is no polygon", "features are no polygons")}, and {Prose.Were(layer.Features.Count - zones.Count)} left out.");
        zones.Build();
        return new Map(UnitIn(attribute, names, units), ValueAt);

        double? ValueAt(double x, double y)
        {
            var place = new Coordinate(x, y);
            IEnumerable<double> values = zones.Query(new Envelope(place)).Where(zone => zone.Area.Locate(place) != Location.Exterior).Select(zone => zone.Value);
            return extent.Contains(place) ? values.DefaultIfEmpty(double.NaN).Max() : null;
        }
    }

    /// <summary>The unit that ends a name such as depth_ft, DepthFt or "peak gust (km/h)", or "" if none does.</summary>
    private static string UnitIn(string attribute, string[] names, Unit[] units)
    {
        string key = Column.Key(attribute);
        IEnumerable<string> afterName = names.Select(Column.Key).Where(name => key.StartsWith(name, StringComparison.Ordinal)).Select(name => key[name.Length..]);
        bool StartsWord(int place) => !char.IsLetterOrDigit(attribute[place - 1]) || (char.IsLower(attribute[place - 1]) && char.IsUpper(attribute[place]));
        IEnumerable<string> lastWords = Enumerable.Range(0, attribute.Length).Skip(1).Where(StartsWord).Select(place => attribute[place..].Trim('(', ')', '[', ']', ' '));

        // A final 1 numbers a column.
        return afterName.Concat(lastWords).FirstOrDefault(ending => ending != "1" && ScaleOf(ending, units) is not null) ?? "";
    }

    private sealed record Unit(string[] Names, double InSi);

    /// <summary>A map's own unit, which may be empty, and its values: NaN in a void, and null outside its extent.</summary>
    private sealed record Map(string Unit, Func<double, double, double?> ValueAt);
}
