namespace InfraSynth.IO;

/// <summary>A table from a CSV file or an Excel workbook, as people save them. Every table reader goes through it.</summary>
internal sealed class Table
{
    private const int MostRowsAboveHeader = 100;
    private readonly char? delimiter;
    private readonly int headerRow;
    private readonly Dictionary<Column, int> positions = [];
    private readonly Dictionary<int, DecimalMarks> marks = [];

    private Table(string path, Sheet sheet, SheetRow header)
    {
        (Path, delimiter, headerRow, Headings) = (path, sheet.Delimiter, header.Number, header.Texts());
        List<SheetRow> below = [.. sheet.Rows.Where(row => row.Number > header.Number && !IsComment(row) && !row.Cells.SequenceEqual(header.Cells))];
        Rows = [.. SummaryRows.Without(below, Headings, path).Select(row => new TableRow(this, row))];
        foreach (TableRow row in Rows)
        {
            // In a workbook, a cell beside the table cannot have shifted the others.
            if (delimiter is not null && row.Source.Cells.Skip(Headings.Length).Any(cell => cell is not ""))
                throw row.Bad($"it has {row.Source.Cells.Length} cells but the header has {Headings.Length}. Put quotes around any value that contains '{delimiter}'.");
        }
    }

    public string Path { get; }

    public string[] Headings { get; }

    /// <summary>The rows below the header, without empty rows, comments and totals. There may be none.</summary>
    public IReadOnlyList<TableRow> Rows { get; }

    /// <summary>Reads the table whose header is the first row with all the required columns.</summary>
    public static Table Read(string path, params Column[] required) => Parse(InputFile.ReadBytes(path), path, required);

    public static Table Parse(byte[] bytes, string path, params Column[] required)
    {
        var candidates = Sheet.AllOf(bytes, path).SelectMany(sheet => BestHeader(sheet, required)).ToList();
        Require.That(candidates.Count > 0, $"{path} is empty. It needs a header with {string.Join(", ", required.Select(column => column.Name))}, and rows below it.");
        int most = candidates.Max(candidate => candidate.Found);
        candidates.RemoveAll(candidate => candidate.Found < most);
        (Sheet sheet, SheetRow header, int found) = candidates.MaxBy(candidate => candidate.Sheet.Delimiter == ' ' ? 0 : candidate.Header.Cells.Length);
        if (found < required.Length && ForeignFormats.KindOf(bytes) is { } kind && !Archive.IsZip(bytes))
            throw Require.Bad($"{path} is {kind}, and a table is wanted here. Check that it is the right file.");
        if (found < required.Length)
            throw Missing(path, header.Number, header.Texts(), required.First(column => column.Matches(header.Texts()).Length == 0));
        Require.That(sheet.Name is null || candidates.Count == 1,
            $"{path} has the table's columns on several sheets: {string.Join(", ", candidates.Select(candidate => candidate.Sheet.Name))}. Keep one, or save it as CSV.");
        return new Table(path, sheet, header);
    }

    public bool Has(Column column) => PositionOf(column) >= 0;

    /// <summary>The error for a column that the table turns out to need.</summary>
    public InvalidInputException Missing(Column column) => Missing(Path, headerRow, Headings, column);

    /// <summary>A column's position, or -1.</summary>
    public int PositionOf(Column column)
    {
        if (positions.TryGetValue(column, out int known))
            return known;
        int[] matches = column.Matches(Headings);
        Require.That(matches.Length <= 1, $"{Path}, row {headerRow}: columns {matches[0] + 1} and {matches[1] + 1} are both named '{Headings[matches[0]]}'. Rename or remove one.");
        return positions[column] = matches.Length == 0 ? -1 : matches[0];
    }

    /// <summary>The decimal mark for a number such as 1,234: that of its column, or else of the table, or else of its kind of file.</summary>
    public DecimalMarks DecimalMarkOf(int position, string number)
    {
        DecimalMarks seen = MarksIn(position);
        if (seen == DecimalMarks.None)
            seen = Enumerable.Range(0, Headings.Length).Aggregate(seen, (all, other) => all | MarksIn(other));
        return seen == DecimalMarks.None && delimiter != ';' && number.Contains('.', StringComparison.Ordinal) ? DecimalMarks.Point : seen;
    }

    private DecimalMarks MarksIn(int position) => marks.TryGetValue(position, out DecimalMarks known) ? known
        : marks[position] = Rows.Aggregate(DecimalMarks.None, (all, row) =>
            row.Source.Cells.ElementAtOrDefault(position) is string text ? all | NumberText.Evidence(text) : all);

    private static bool IsComment(SheetRow row) =>
        row.Cells[0] is string first && (first is "#" or ['#', ' ', ..] || (first is ['#', ..] && row.Cells.Skip(1).All(cell => cell is "")));

    private static List<(Sheet Sheet, SheetRow Header, int Found)> BestHeader(Sheet sheet, Column[] required)
    {
        List<(Sheet Sheet, SheetRow Header, int Found)> best = [];
        try
        {
            foreach (SheetRow row in sheet.Rows.Take(MostRowsAboveHeader))
            {
                string[] headings = row.Texts();
                int found = required.Count(column => column.Matches(headings).Length > 0);

                // Split at spaces, a title could pass for a header, so it has to be the first row.
                if (best.Count == 0 || (found > best[0].Found && sheet.Delimiter != ' '))
                    best = [(sheet, row, found)];
                if (best[0].Found == required.Length)
                    break;
            }
        }
        catch (InvalidInputException) when (sheet.Delimiter != ',' || best.Count > 0)
        {
            // Quotes make no sense at the wrong delimiter. At the right one, reading the rows reports the fault.
        }

        return best;
    }

    private static InvalidInputException Missing(string path, int row, string[] headings, Column column) => Require.Bad(
        $"{path}, row {row}: the column {column} is missing. The header has: {InputFile.Excerpt(string.Join(", ", headings), 200)}. Add the column or rename one.");
}
