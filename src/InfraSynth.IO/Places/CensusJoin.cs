using InfraSynth.Geography;
using NetTopologySuite.Geometries;

namespace InfraSynth.IO;

/// <summary>Gives the rows of a census table their shapes, by the geographic id that both carry.</summary>
internal static class CensusJoin
{
    public static Column Id { get; } = new("geo_id", "geoid20", "geoid10", "geoidfq", "affgeoid", "gisjoin", "fips", "geo_id2", "id");

    public static List<PopulatedShape> Join(Table table, Column people, MapLayer shapes, TableOptions options)
    {
        // NHGIS tables and shapes share an id of their own.
        Column id = new Column("gisjoin") is var nhgis && table.Has(nhgis) && shapes.Find(nhgis) is not null ? nhgis : Id;
        string attribute = shapes.Find(id) ?? throw shapes.Missing(id);
        ILookup<string, Geometry> shapesById = shapes.Features.ToLookup(feature => KeyOf(feature.Text(attribute) ?? ""), feature => feature.Geometry);
        HashSet<string> seen = [];
        List<PopulatedShape> joined = [];
        List<TableRow> unmatched = [];
        foreach (TableRow row in RowsOfShapesLevel(table, id, shapesById, options))
        {
            string key = KeyOf(row.Text(id));
            if (!shapesById.Contains(key))
                unmatched.Add(row);
            else if (!seen.Add(key))
                throw row.Bad($"the id {InputFile.Excerpt(row.Text(id))} is in an earlier row too. Keep one row for each area.");
            else
                joined.Add(new PopulatedShape(row.Place, Shapes.Factory.BuildGeometry(shapesById[key].SelectMany(Parts)), row.NonNegative(people)));
        }

        Require.That(joined.Count > 0, $"{table.Path}: no row's id is in {shapes.Name}. Check that both are of the same year and the same kind of area.");
        if (unmatched.Count > 0)
            options.Note($"{table.Path}: {Prose.Count(unmatched.Count, "row")} with {unmatched.Sum(row => Math.Max(0, row.OptionalNumber(people) ?? 0)):N0} people {(unmatched.Count == 1 ? "has" : "have")} no shape in {shapes.Name}, and {Prose.Were(unmatched.Count)} left out. The first is {InputFile.Excerpt(unmatched[0].Text(id))}.");
        if (shapesById.Count > seen.Count)
            options.Note($"{shapes.Name}: {Prose.Count(shapesById.Count - seen.Count, "shape has", "shapes have")} no row in {table.Path}, and {Prose.Were(shapesById.Count - seen.Count)} left out.");
        return joined;
    }

    /// <summary>Refuses a table that lists areas of several levels, such as a county and its tracts, whose people would count twice.</summary>
    public static void RequireOneLevel(Table table)
    {
        var column = new Column("geo_id");
        string[] levels = [.. table.Rows.Select(row => LevelOf(row.OptionalText(column) ?? "")).Where(level => level != "").Select(level => level[..3]).Distinct()];
        Require.That(levels.Length <= 1, $"{table.Path} mixes the summary levels {string.Join(", ", levels)}, so people would count twice. Keep the rows of one level, such as 140 for tracts.");
    }

    /// <summary>The rows of the summary level that fits most shapes. Levels share ids: 01001 is both a county and a ZIP code area.</summary>
    private static TableRow[] RowsOfShapesLevel(Table table, Column id, ILookup<string, Geometry> shapesById, TableOptions options)
    {
        (string Level, TableRow[] Rows, int Fits)[] levels = [.. table.Rows
            .GroupBy(row => LevelOf(row.Text(id)), (level, rows) => (level, Rows: rows.ToArray(), Fits: rows.Count(row => shapesById.Contains(KeyOf(row.Text(id))))))
            .OrderByDescending(level => level.Fits)];
        if (levels is not [{ Fits: > 0 } best, var next, ..])
            return [.. table.Rows];
        Require.That(best.Fits > next.Fits, $"{table.Path}: the ids that start with {best.Level} and with {next.Level} fit the shapes equally. Keep the rows of one summary level.");
        options.Note($"{table.Path} mixes summary levels. The ids that start with {best.Level} fit the shapes, and the other {table.Rows.Count - best.Rows.Length:N0} rows were left out.");
        return best.Rows;
    }

    /// <summary>The start of an id that gives its summary level, such as 1400000US or the older 14000US, or else nothing.</summary>
    private static string LevelOf(string id) => id.IndexOf("US", StringComparison.Ordinal) is (5 or 7) and int at && char.IsAsciiDigit(id[0]) ? id[..(at + 2)] : "";

    /// <summary>1400000US06037101110, 06037101110 and a spreadsheet's 6037101110 are one id.</summary>
    private static string KeyOf(string id) => id[LevelOf(id).Length..].TrimStart('0');

    private static IEnumerable<Geometry> Parts(Geometry shape) => Enumerable.Range(0, shape.NumGeometries).Select(shape.GetGeometryN);
}
