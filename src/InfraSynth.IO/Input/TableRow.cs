namespace InfraSynth.IO;

/// <summary>A row of a <see cref="Table"/>. Its errors name the file, the row and the column.</summary>
internal readonly struct TableRow(Table table, SheetRow source)
{
    public SheetRow Source => source;

    /// <summary>The file and the row, as a message starts.</summary>
    public string Place => FormattableString.Invariant($"{table.Path}, row {source.Number}");

    /// <summary>The error for this row. The message gives the cause and the remedy.</summary>
    public InvalidInputException Bad(FormattableString message) => new($"{Place}: {FormattableString.Invariant(message)}");

    public string Text(Column column) => OptionalText(column) ?? throw Empty(column);

    /// <summary>The cell's text, or null if it is empty or the table has no such column.</summary>
    public string? OptionalText(Column column) => table.PositionOf(column) is >= 0 and int position && source.Text(position) is { Length: > 0 } text
        ? text[0] == '\'' && CsvOutput.LooksLikeFormula(text) ? text[1..] : text
        : null;

    public double Number(Column column) => OptionalNumber(column) ?? throw Empty(column);

    /// <summary>The cell's finite number, or null if it is empty, says that it has no value, or the table has no such column.</summary>
    public double? OptionalNumber(Column column)
    {
        int position = table.PositionOf(column);
        if (position >= 0 && position < source.Cells.Length && source.Cells[position] is double stored)
            return stored;
        if (OptionalText(column) is not { } text || text is "NA" or "N/A" or "n/a" or "NULL" or "null" or "None" or "-")
            return null;
        if (NumberText.Unambiguous(text) is { } plain)
            return plain;
        double? withPoint = NumberText.Parse(text, DecimalMarks.Point), withComma = NumberText.Parse(text, DecimalMarks.Comma);
        if (withPoint is null)
            throw Bad($"{table.Headings[position]} is '{InputFile.Excerpt(text)}'. It must be a finite number, with no unit.");
        return table.DecimalMarkOf(position, text) switch
        {
            DecimalMarks.Point => withPoint,
            DecimalMarks.Comma => withComma,
            _ => throw Bad($"{table.Headings[position]} is '{text}', which could mean {withPoint} or {withComma}. Save the file with decimal points, commas between cells and no thousands separators."),
        };
    }

    /// <summary>The cell's number, which must be 0 or more.</summary>
    public double NonNegative(Column column) =>
        Number(column) is var value and >= 0 ? value : throw Bad($"{column.Name} is {Number(column)}. It must be 0 or more.");

    private InvalidInputException Empty(Column column) =>
        table.Has(column) ? Bad($"{table.Headings[table.PositionOf(column)]} has no value. Fill it in, or remove the row.") : table.Missing(column);
}
