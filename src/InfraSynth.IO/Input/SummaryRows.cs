namespace InfraSynth.IO;

/// <summary>Finds the rows of a table that are not records: a second row of labels, and totals.</summary>
internal static class SummaryRows
{
    private static readonly string[] TotalWords = ["total", "totals", "grandtotal", "subtotal", "sum", "summe", "gesamt", "totale", "totaal", "suma", "итого", "合计"];

    /// <summary>The rows that are records. A note tells of each total.</summary>
    public static List<SheetRow> Without(List<SheetRow> rows, string[] headings, string path)
    {
        // The US Census repeats its header in words.
        int geography = Array.FindIndex(headings, heading => Column.Key(heading) == "geoid");
        if (geography >= 0 && rows.Count > 0 && rows[0].Text(geography) is "Geography" or "id")
            rows.RemoveAt(0);

        SheetRow[] labelled = [.. rows.Where(IsLabelledTotal)];
        if (labelled.Length is 0 or > 100)
            return rows;
        List<SheetRow> records = rows.FindAll(row => !IsLabelledTotal(row));
        HashSet<int> totals = [];
        foreach ((int index, SheetRow row) in labelled.Index())
        {
            int blockStart = index == 0 ? 0 : labelled[index - 1].Number;
            List<SheetRow> block = records.FindAll(record => record.Number > blockStart && record.Number < row.Number);
            bool isTotal = records.Count > 0 && Enumerable.Range(0, headings.Length).Any(column => Sums(row, records, column) || Sums(row, block, column) || AloneLacks(row, records, column));
            if (isTotal)
                totals.Add(row.Number);
            InputLog.Note(isTotal
                ? FormattableString.Invariant($"{path}, row {row.Number} is a total, and was left out.")
                : FormattableString.Invariant($"{path}, row {row.Number} is labelled as a total but adds nothing up, so it was read like the others. Remove it if it is one."));
        }

        return rows.FindAll(row => !totals.Contains(row.Number));
    }

    private static bool IsLabelledTotal(SheetRow row)
    {
        foreach (object cell in row.Cells)
        {
            if (cell is string { Length: > 1 and < 16 } text && char.IsLetter(text[0]))
                return TotalWords.Contains(Column.Key(text));
        }

        return false;
    }

    private static bool AloneLacks(SheetRow row, List<SheetRow> records, int column) => row.Text(column) == "" && records.All(record => record.Text(column) != "");

    private static bool Sums(SheetRow row, List<SheetRow> records, int column) => new[] { DecimalMarks.Point, DecimalMarks.Comma }.Any(mark =>
        NumberText.Parse(row.Text(column), mark) is { } total and not 0
        && Math.Abs(records.Sum(record => NumberText.Parse(record.Text(column), mark) ?? 0) - total) <= 1e-4 * Math.Abs(total));
}
