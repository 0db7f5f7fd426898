using System.Globalization;
using System.IO.Compression;

namespace InfraSynth.IO;

/// <summary>The coordinate systems, ellipsoids and meridians of the EPSG dataset. make-epsg-table.py describes the rows.</summary>
internal static class EpsgTable
{
    private static readonly Lazy<Dictionary<int, string>> Rows = new(() =>
    {
        using var table = new StreamReader(new GZipStream(typeof(EpsgTable).Assembly.GetManifestResourceStream("epsg.tsv.gz")!, CompressionMode.Decompress));
        return table.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries).ToDictionary(row => (int)Number(row.Split('\t', 3)[1]));
    });

    /// <summary>The system of a code, or null.</summary>
    public static CoordinateSystem? Find(int code) => code switch
    {
        4326 => CoordinateSystem.Wgs84,
        3857 or 3785 or 900913 or 102100 => new CoordinateSystem(Datum.Wgs84, 1, new MapProjection(MapProjection.WebMercator, [], Datum.Wgs84)),
        54009 => new CoordinateSystem(Datum.Wgs84, 1, new MapProjection("Mollweide", [], Datum.Wgs84)),
        _ => Row(code) switch
        {
            ["C", _, var horizontal, var vertical] when Find((int)Number(horizontal)) is { } plan => plan with { HeightUnitM = HeightUnitM((int)Number(vertical)) },
            ["G", _, _, _, _, var unit, ..] => new CoordinateSystem(DatumOf(code)!, Number(unit), null),
            ["P", _, var geographic, var unit, var method, var parameters] when DatumOf((int)Number(geographic)) is { } datum => new CoordinateSystem(datum, Number(unit),
                new MapProjection(method, [.. parameters.Split(' ').Select(pair => pair.Split('=')).Select(pair => (pair[0], Number(pair[1])))], datum)),
            _ => null,
        },
    };

    /// <summary>The unit of a vertical system, or null.</summary>
    public static double? HeightUnitM(int code) => Row(code) is ["V", _, var unit] ? Number(unit) : null;

    public static (double RadiusM, double InverseFlattening)? EllipsoidOf(int code) => Row(-code) is ["E", _, var radius, var flattening] ? (Number(radius), Number(flattening)) : null;

    public static double? MeridianOf(int code) => Row(-code) is ["M", _, var longitude] ? Number(longitude) : null;

    public static Datum? DatumOf(int code) => Row(code) is ["G", _, var radius, var flattening, var meridian, _, var shift, _]
        ? new Datum(Number(radius), Number(flattening), Number(meridian), [.. shift.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Number)])
        : null;

    /// <summary>The datum of a name in EPSG's or ESRI's spelling, or null.</summary>
    public static Datum? DatumNamed(string name) => Rows.Value.Where(row => row.Value[0] == 'G' && row.Value.Split('\t')[^1].Split('|').Any(known => Column.Key(known) == Column.Key(name)))
        .OrderBy(row => row.Key).Select(row => DatumOf(row.Key)).FirstOrDefault(datum => datum!.Shift.Length > 0);

    private static string[]? Row(int code) => Rows.Value.GetValueOrDefault(code)?.Split('\t');

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
