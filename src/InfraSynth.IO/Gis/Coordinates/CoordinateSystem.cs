using System.Globalization;
using System.Text.RegularExpressions;
using NetTopologySuite.Geometries;

namespace InfraSynth.IO;

/// <summary>Turns a file's coordinates into a map's: longitude and latitude on WGS 84, or metres on a local plane. East always comes first.</summary>
/// <param name="Datum">Its datum, or null for a local plane.</param>
/// <param name="Unit">The file's unit: in degrees if it is geographic, and otherwise in metres.</param>
/// <param name="Projection">Its projection, if it has one.</param>
internal sealed partial record CoordinateSystem(Datum? Datum, double Unit, MapProjection? Projection)
{
    private const double MetresPerDegree = 111_195;
    private const string Remedy = "Give its WKT, its .prj file or an EPSG code through --crs or GisOptions.CoordinateSystem";

    public static CoordinateSystem Wgs84 { get; } = new(Datum.Wgs84, 1, null);

    public bool OnGlobe => Datum is not null;

    /// <summary>About how many metres one unit spans.</summary>
    public double UnitM => OnGlobe && Projection is null ? Unit * MetresPerDegree : Unit;

    public double? HeightUnitM { get; init; }

    /// <summary>The system of a file: the one that it names, or else the user's, or else degrees if its extent allows.</summary>
    public static CoordinateSystem OfFile(string? named, Envelope extent, bool degreesByDefault, string path, GisOptions options)
    {
        CoordinateSystem? system = null;
        try
        {
            system = named is null ? null : Parse(named);
        }
        catch (InvalidInputException error)
        {
            Require.That(options.CoordinateSystem is not null, $"Its coordinate system cannot be used: {error.Message}. {Remedy}, or export it in EPSG:4326.");
            system = Given(options.CoordinateSystem);
        }

        if (system is null && options.CoordinateSystem is { } text)
            system = GivenFor(text, extent);
        if (system is null)
        {
            Require.That(FitsGlobe(extent) || (degreesByDefault && (new Envelope(-180, 180, -180, 180).Contains(extent) || RunsPast180(extent))),
                $"It names no coordinate system, and x from {extent.MinX} to {extent.MaxX}, y from {extent.MinY} to {extent.MaxY} are not degrees. {Remedy}, or \"metres\" for a local plane.");
            if (!degreesByDefault)
                options.Note($"{path} names no coordinate system, and was taken as longitude and latitude.");
            return Wgs84;
        }

        if (system.Datum is { IsAdrift: true })
            options.Note($"{path}: the shift from its datum to WGS 84 is not known, so it may lie some hundreds of metres off layers on other datums.");
        return system;
    }

    /// <summary>The user's system for a file that names none. One option serves several files, so it is null for those that are plainly in degrees.</summary>
    public static CoordinateSystem? GivenFor(string text, Envelope extent) => FitsGlobe(extent) && Defined(text).Projection is not null ? null : Given(text);

    public static bool FitsGlobe(Envelope extent) => extent.IsNull || new Envelope(-180, 180, -90, 90).Contains(extent);

    /// <summary>Whether an extent fits the globe once its longitudes are counted from 0 to 360, or run on across the 180th meridian.</summary>
    public static bool RunsPast180(Envelope extent) => !FitsGlobe(extent) && new Envelope(-200, 360, -90, 90).Contains(extent);

    /// <summary>Reads a code or WKT. An error's message is a clause that names the cause.</summary>
    public static CoordinateSystem Parse(string text)
    {
        if (text.Contains('[', StringComparison.Ordinal))
            return WktSystem.Parse(text) is { Unit: > 0 } system ? system : throw Require.Bad($"its unit is not above 0");
        if (Compound().Match(text) is { Success: true } parts)
            return Parse(parts.Groups[1].Value) with { HeightUnitM = EpsgTable.HeightUnitM(int.Parse(parts.Groups[2].Value, CultureInfo.InvariantCulture)) };
        string key = Column.Key(text);
        if (key is "metres" or "meters")
            return new CoordinateSystem(null, 1, null);
        if (key is "wgs84" || key.EndsWith("crs84", StringComparison.Ordinal) || (key.StartsWith("projlonglat", StringComparison.Ordinal) && key.Contains("wgs84", StringComparison.Ordinal)))
            return Wgs84;
        if (Utm().Match(text) is { Success: true } utm)
            return Parse($"EPSG:{(key.Contains("south", StringComparison.Ordinal) ? 327 : 326)}{utm.Groups[1].Value.PadLeft(2, '0')}");
        Match code = Code().Match(text);
        Require.That(code.Success, $"'{InputFile.Excerpt(text)}' is neither an EPSG code nor WKT");
        CoordinateSystem listed = EpsgTable.Find(int.Parse(code.Groups[1].Value, CultureInfo.InvariantCulture)) ?? throw Require.Bad($"EPSG:{code.Groups[1].Value} is not a known code");
        return code.Groups[2].Success ? listed with { Unit = double.Parse(code.Groups[2].Value, CultureInfo.InvariantCulture) } : listed;
    }

    public (double X, double Y) ToMap(double x, double y)
    {
        (x, y) = Projection?.Unproject(x * Unit, y * Unit) ?? (x * Unit, y * Unit);
        (x, y) = Datum?.ToWgs84(x, y) ?? (x, y);
        return (Projection is null ? x : Math.IEEERemainder(x, 360), y);
    }

    public (double X, double Y) FromMap(double x, double y)
    {
        (x, y) = Datum?.FromWgs84(x, y) ?? (x, y);
        (x, y) = Projection?.Project(x, y) ?? (x, y);
        return (x / Unit, y / Unit);
    }

    /// <summary>The system that the user gave, which is now put to use.</summary>
    public static CoordinateSystem Given(string text)
    {
        InputLog.Use(InputHint.CoordinateSystem);
        return Defined(text);
    }

    private static CoordinateSystem Defined(string text)
    {
        string definition = !text.Contains('[', StringComparison.Ordinal) && (File.Exists(text) || text.EndsWith(".prj", StringComparison.OrdinalIgnoreCase)) ? InputFile.ReadText(text) : text;
        try
        {
            return Parse(definition);
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException($"The coordinate system that was given cannot be used: {error.Message}. {Remedy}.", error);
        }
    }

    // 25831, EPSG:25831, urn:ogc:def:crs:EPSG::25831, .../EPSG/0/25831 and {'init': 'epsg:25831'}. A GeoTIFF may state another unit.
    [GeneratedRegex(@"(?:^\s*|(?:EPSG|ESRI)(?::[0-9.]*:|/0/|[:\s]\s*))([0-9]{4,6})(?: unit=([0-9]+(?:\.[0-9]+)?))?(?:\W*|\s+\+.*)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Code();

    // A horizontal and a vertical system: EPSG:2229+6360, or urn:ogc:def:crs,crs:EPSG::32634,crs:EPSG::5773.
    [GeneratedRegex(@"^\s*(?:urn:ogc:def:crs,crs:)?([\w:.]+?)(?:\+(?:EPSG:)?|,crs:EPSG:[0-9.]*:)([0-9]{4,5})\s*$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Compound();

    // OSMnx projects to UTM, and older versions write it in PROJ's form.
    [GeneratedRegex(@"^(?=.*(?:WGS84|GRS80|NAD83))(?=.*proj\W+utm)(?!.*units\W+(?:us-)?ft).*zone\W+([0-9]{1,2})\b")]
    private static partial Regex Utm();
}
