using System.Globalization;
using System.Text.RegularExpressions;

namespace InfraSynth.IO;

/// <summary>Reads a coordinate system from well-known text: OGC's WKT 1 and 2, and ESRI's .prj.</summary>
internal static partial class WktSystem
{
    private const int MostDepth = 16;
    private static readonly string[] Geographic = ["GEOGCS", "GEOGCRS", "GEODCRS", "BASEGEOGCRS", "BASEGEODCRS", "GEOGRAPHICCRS", "GEODETICCRS"];

    public static CoordinateSystem Parse(string text)
    {
        Queue<string> tokens = new(Token().Matches(text).Select(match => match.Value));
        var root = new Clause("", []);
        while (tokens.Count > 0)
            root.Parts.Add(ReadPart(tokens, 0));
        double? heightUnitM = root.Find("VERT_CS", "VERTCS", "VERTCRS")?.Find("UNIT", "LENGTHUNIT")?.Number(1);
        if (root.Find("PROJCS", "PROJCRS", "PROJECTEDCRS") is { } projected)
            return ReadProjected(projected) with { HeightUnitM = heightUnitM };
        if (root.Find(Geographic) is { } geographic)
            return new CoordinateSystem(ReadDatum(geographic), DegreesOf(geographic), null) { HeightUnitM = heightUnitM };
        return root.Find("LOCAL_CS", "ENGCRS") is { } local
            ? new CoordinateSystem(null, local.Find("UNIT", "LENGTHUNIT")?.Number(1) ?? 1, null)
            : throw Require.Bad($"'{InputFile.Excerpt(text)}' is neither an EPSG code nor WKT");
    }

    private static CoordinateSystem ReadProjected(Clause system)
    {
        Clause geographic = system.Find(Geographic) ?? throw Incomplete("geographic system");
        Clause conversion = system.Child("CONVERSION") ?? system;
        Datum datum = ReadDatum(geographic);
        double unitM = (system.Child("UNIT", "LENGTHUNIT") ?? system.Child("AXIS")?.Child("LENGTHUNIT", "UNIT"))?.Number(1) ?? 1, degrees = DegreesOf(geographic);
        (string Name, double Value)[] parameters = [.. conversion.Children("PARAMETER").Select(parameter => (parameter.Name, parameter.Number(1) * UnitOf(parameter)))];
        string method = (conversion.Child("PROJECTION", "METHOD") ?? throw Incomplete("projection")).Name;
        string[] axes = [.. system.Children("AXIS").Select(axis => Column.Key(axis.Parts.ElementAtOrDefault(1) as string ?? ""))];
        bool southWest = axes.Contains("south") || axes.Contains("west");
        if (Column.Key(method) == "krovak" && (southWest || parameters.Any(parameter => parameter is ("X_Scale", 1))))
            method = "Krovak_South_West";
        else
            Require.That(!southWest, $"its axes point south or west, which is not supported");

        // WKT 1 has no name for Web Mercator, and marks it in an extension or in the system's name.
        if (Column.Key(method) == "mercator1sp" && (system.Name.Contains("Pseudo", StringComparison.OrdinalIgnoreCase) || system.Name.Contains("Google", StringComparison.OrdinalIgnoreCase)))
            method = MapProjection.WebMercator;
        return new CoordinateSystem(datum, unitM, new MapProjection(method, parameters, datum));

        double UnitOf(Clause parameter) => parameter.Child("ANGLEUNIT") is { } angle ? InDegrees(angle)
            : parameter.Child("LENGTHUNIT", "SCALEUNIT")?.Number(1)
            ?? (parameter.Name.Contains("scale", StringComparison.OrdinalIgnoreCase) ? 1
                : parameter.Name.Contains("easting", StringComparison.OrdinalIgnoreCase) || parameter.Name.Contains("northing", StringComparison.OrdinalIgnoreCase) ? unitM
                : degrees);
    }

    private static Datum ReadDatum(Clause system)
    {
        Clause datum = system.Child("DATUM", "ENSEMBLE") ?? throw Incomplete("datum"), ellipsoid = datum.Find("SPHEROID", "ELLIPSOID") ?? throw Incomplete("ellipsoid");
        Datum? listed = system.Child("AUTHORITY", "ID") is { Name: "EPSG" } code ? EpsgTable.DatumOf((int)code.Number(1)) : null;
        if (listed is not null && ellipsoid.Name == "")
            return listed;
        double[] shift = datum.Child("TOWGS84") is { } given
            ? [.. Enumerable.Range(0, 7).Select(index => index < given.Parts.Count ? given.Number(index) : 0)]
            : (listed ?? EpsgTable.DatumNamed(datum.Name))?.Shift ?? [];
        Clause? meridian = system.Child("PRIMEM");
        double radiusM = ellipsoid.Number(1) * (ellipsoid.Child("LENGTHUNIT")?.Number(1) ?? 1), flattening = ellipsoid.Number(2);
        Require.That(radiusM is > 6e6 and < 7e6 && flattening is 0 or > 100, $"its ellipsoid is not the Earth's");
        return new Datum(radiusM, flattening, meridian is null ? 0 : meridian.Number(1) * (meridian.Child("ANGLEUNIT") is { } unit ? InDegrees(unit) : 1), shift);
    }

    private static double DegreesOf(Clause geographic) =>
        (geographic.Child("UNIT", "ANGLEUNIT") ?? geographic.Child("AXIS")?.Child("ANGLEUNIT")) is { } unit ? InDegrees(unit) : 1;

    // A unit is given in radians to a limited number of digits, and a degree should be exactly 1.
    private static double InDegrees(Clause unit) => double.RadiansToDegrees(unit.Number(1)) is var degrees && Math.Abs(degrees - 1) < 1e-5 ? 1 : degrees;

    private static InvalidInputException Incomplete(string part) => Require.Bad($"its WKT has no {part}");

    private static object ReadPart(Queue<string> tokens, int depth)
    {
        string word = tokens.Dequeue();
        if (!tokens.TryPeek(out string? next) || next is not ("[" or "("))
            return word.Trim('"');
        Require.That(depth < MostDepth, $"its WKT is nested too deeply");
        var clause = new Clause(word.ToUpperInvariant(), []);
        for (tokens.Dequeue(); tokens.TryPeek(out next) && next is not ("]" or ")");)
            clause.Parts.Add(ReadPart(tokens, depth + 1));
        return tokens.TryDequeue(out _) ? clause : throw Incomplete("closing bracket");
    }

    [GeneratedRegex("""("[^"]*")+|[\[\]()]|[^\s,"\[\]()]+""")]
    private static partial Regex Token();

    /// <summary>KEYWORD[part, part, ...], where a part is text or another clause.</summary>
    private sealed record Clause(string Keyword, List<object> Parts)
    {
        public string Name => Parts.FirstOrDefault() as string ?? "";

        public IEnumerable<Clause> Children(params string[] keywords) => Parts.OfType<Clause>().Where(part => keywords.Contains(part.Keyword));

        public Clause? Child(params string[] keywords) => Children(keywords).FirstOrDefault();

        public Clause? Find(params string[] keywords) => Child(keywords) ?? Parts.OfType<Clause>().Select(part => part.Find(keywords)).FirstOrDefault(found => found is not null);

        public double Number(int index) => double.TryParse(Parts.ElementAtOrDefault(index) as string, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw Incomplete($"number in {Keyword}");
    }
}
