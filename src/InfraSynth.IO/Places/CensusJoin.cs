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
        foreach (TableRow row in table.Rows)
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
            options.Note($"{table.Path}: {unmatched.Count} rows with {unmatched.Sum(row => row.OptionalNumber(people)):N0} people have no shape in {shapes.Name}, and were left out. The first is {InputFile.Excerpt(unmatched[0].Text(id))}.");
        if (shapesById.Count > seen.Count)
            options.Note($"{shapes.Name}: {shapesById.Count - seen.Count} shapes have no row in {table.Path}, and were left out.");
        return joined;
    }

    /// <summary>Refuses a table that lists areas of several levels, such as a county and its tracts, whose people would count twice.</summary>
    public static void RequireOneLevel(Table table)
    {
        var column = new Column("geo_id");
        string[] levels = [.. table.Rows.Select(row => row.OptionalText(column)).Where(id => id is { Length: > 8 } && id[7..9] == "US").Select(id => id![..3]).Distinct()];
        Require.That(levels.Length <= 1, $"{table.Path} mixes the summary levels {string.Join(", ", levels)}, so people would count twice. Keep the rows of one level, such as 140 for tracts.");
    }

    /// <summary>1400000US06037101110, 06037101110 and a spreadsheet's 6037101110 are one id.</summary>
    private static string KeyOf(string id) => (id.Length > 9 && id[7..9] == "US" ? id[9..] : id).TrimStart('0');

    private static IEnumerable<Geometry> Parts(Geometry shape) => Enumerable.Range(0, shape.NumGeometries).Select(shape.GetGeometryN);
}
