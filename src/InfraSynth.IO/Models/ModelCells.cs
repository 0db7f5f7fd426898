using InfraSynth.Coupled;

namespace InfraSynth.IO;

/// <summary>The kinds of cell in the tables of a coupled model.</summary>
internal static class ModelCells
{
    /// <summary>Reads a table that may have any one of several sets of columns. If it has none, the error names the first set.</summary>
    public static Table ReadAnyForm(string path, params Column[][] forms)
    {
        byte[] bytes = InputFile.ReadBytes(path);
        InvalidInputException? first = null;
        foreach (Column[] form in forms)
        {
            try
            {
                return Table.Parse(bytes, path, form);
            }
            catch (InvalidInputException error)
            {
                first ??= error;
            }
        }

        throw first!;
    }

    /// <summary>The asset in a cell, written KIND:ID.</summary>
    public static Asset Asset(this TableRow row, Column column)
    {
        string text = row.Text(column);
        return InputFile.At(row.Place, () => Coupled.Asset.Parse(text));
    }

    public static T? OptionalWord<T>(this TableRow row, Column column)
        where T : struct, Enum => row.OptionalText(column) is { } word
        ? Words.Parse<T>(word) ?? throw row.Bad($"{column.Name} is '{InputFile.Excerpt(word)}'. It must be one of {string.Join(", ", Words.All<T>())}.")
        : null;

    public static bool? OptionalFlag(this TableRow row, Column column) => row.OptionalText(column)?.ToUpperInvariant() switch
    {
        null => null,
        "1" or "1.0" or "1,0" or "TRUE" or "YES" or "Y" => true,
        "0" or "0.0" or "0,0" or "FALSE" or "NO" or "N" => false,
        _ => throw row.Bad($"{column.Name} is '{InputFile.Excerpt(row.Text(column))}'. It must be 1 or 0."),
    };

    /// <summary>Reads a quantity whose absence would change the answer, so a column in an unknown unit is refused.</summary>
    public static Func<TableRow, double?> StrictReaderFor(this Quantity quantity, Table table) =>
        quantity.ReaderFor(table, new TableOptions { OnNote = note => throw new InvalidInputException(note) });

    /// <summary>Tells of the columns that a reader does not know, since a misspelt one would otherwise pass as empty.</summary>
    public static void NoteUnread(this Table table, Action<string>? onNote, params Column[] known)
    {
        HashSet<int> read = [.. known.Select(table.PositionOf)];
        string[] unread = [.. table.Headings.Where((heading, position) => heading.Length > 0 && !read.Contains(position))];
        if (unread.Length > 0)
            onNote?.Invoke($"{table.Path}: these columns were not read: {InputFile.Excerpt(string.Join(", ", unread), 200)}.");
    }
}
