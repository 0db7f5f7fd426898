namespace InfraSynth.IO;

/// <summary>An optional column whose name ends in one of several units, such as length_m or length_km.</summary>
internal sealed class Quantity(string name, params (string Unit, double InSi)[] units)
{
    private readonly (Column Column, double InSi)[] columns = [.. units.Select(unit => (new Column($"{name}_{unit.Unit}".TrimEnd('_')), unit.InSi))];

    /// <summary>Reads a row's value in SI. A column in no known unit is passed over with a note, since a guess could be a thousand times off.</summary>
    public Func<TableRow, double?> ReaderFor(Table table, TableOptions options)
    {
        foreach ((Column column, double inSi) in columns.Where(entry => table.Has(entry.Column)))
            return row => row.OptionalNumber(column) * inSi;
        if (Array.Find(table.Headings, heading => Column.Key(heading).StartsWith(name, StringComparison.Ordinal)) is { } unread)
            options.OnNote?.Invoke($"{table.Path}: the column '{unread}' has no known unit, so it was not read. Name it {string.Join(" or ", columns.Select(entry => entry.Column.Name))}.");
        return _ => null;
    }
}
