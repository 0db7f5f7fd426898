using System.Globalization;
using System.IO.Compression;
using System.Text;
using CsvHelper;
using ExcelDataReader;

namespace InfraSynth.IO;

/// <summary>A row of a file. A cell is trimmed text, or a double where a workbook stores a number.</summary>
internal readonly record struct SheetRow(int Number, object[] Cells)
{
    public string Text(int column) => column >= Cells.Length ? "" : Convert.ToString(Cells[column], CultureInfo.InvariantCulture)!;

    public string[] Texts() => [.. Enumerable.Range(0, Cells.Length).Select(Text)];
}

/// <summary>One way to see a file as rows: a workbook's sheet, or text split at one delimiter.</summary>
/// <param name="Name">The sheet's name, or null for text.</param>
/// <param name="Delimiter">The text's delimiter, or null for a workbook.</param>
/// <param name="Rows">The rows that are not empty.</param>
internal sealed record Sheet(string? Name, char? Delimiter, IEnumerable<SheetRow> Rows)
{
    private const int MostCells = 50_000_000, MostRows = 10_000_000, MostColumns = 20_000;
    private static readonly char[] Delimiters = [',', ';', '\t', '|', ' '];

    public static IReadOnlyList<Sheet> AllOf(byte[] bytes, string path)
    {
        ForeignFormats.Refuse(bytes, path);
        if (Archive.IsZip(bytes) && !path.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase))
            bytes = Archive.TableIn(bytes, path);
        if (bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
            return Workbook(bytes, path);
        string text = InputFile.Decode(bytes, path);
        int rows = text.AsSpan().Count('\n');
        RequireSize(rows, 0, rows + Delimiters.Where(delimiter => delimiter != ' ').Max(delimiter => (long)text.AsSpan().Count(delimiter)), path);
        return [.. Delimiters.Select(delimiter => new Sheet(null, delimiter, Split(text, delimiter, path)))];
    }

    private static IEnumerable<SheetRow> Split(string text, char delimiter, string path)
    {
        var badlyQuoted = new HashSet<long>();
        using var reader = CsvReader.FromText(text, new CsvReaderOptions
        {
            Separator = delimiter,
            HasHeader = false,
            TrackLineNumbers = true,
            TrimWhitespace = delimiter is not (' ' or '\t'),
            MaxRecordSize = InputFile.MostBytes,
            OnMalformedRecord = record => badlyQuoted.Add(record.LineNumber),
        });
        long count = 0;
        while (reader.Read())
        {
            RequireSize(0, reader.FieldCount, count += reader.FieldCount, path);
            string[] cells = [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetString)];
            Require.That(!badlyQuoted.Contains(reader.LineNumber) || !cells.Any(cell => cell.Contains('\n', StringComparison.Ordinal)),
                $"{path}, row {reader.LineNumber}: a quotation mark is never closed. Close it or remove it.");
            if (!cells.All(string.IsNullOrWhiteSpace))
                yield return new SheetRow((int)reader.LineNumber, [.. cells.Select(cell => cell.Trim()).Where(cell => delimiter != ' ' || cell.Length > 0)]);
        }
    }

    private static List<Sheet> Workbook(byte[] bytes, string path)
    {
        // ExcelDataReader asks for code page 1252 by number, even for .xlsx.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            if (bytes[0] == 'P')
            {
                using var archive = new ZipArchive(new MemoryStream(bytes));
                InputFile.RequireSize(archive.Entries.Sum(entry => entry.Length), path);
            }

            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            var sheets = new List<Sheet>();
            long count = 0;
            do
            {
                RequireSize(reader.RowCount, reader.FieldCount, count += (long)reader.RowCount * reader.FieldCount, path);
                sheets.Add(new Sheet(reader.Name, null, RowsOf(reader)));
            }
            while (reader.NextResult());
            return sheets;
        }
        catch (Exception error) when (error is not (InvalidInputException or OutOfMemoryException))
        {
            // A damaged workbook can fail anywhere in the zip, XML and cell readers.
            throw new InvalidInputException($"{path} is not a readable Excel workbook: {error.Message} Save it again as .xlsx or CSV, with no password.", error);
        }
    }

    private static List<SheetRow> RowsOf(IExcelDataReader reader)
    {
        var rows = new List<SheetRow>();
        for (int number = 1; reader.Read(); number++)
        {
            object[] cells = [.. Enumerable.Range(0, reader.FieldCount).Select(column => reader.GetValue(column) switch
            {
                double value => value,
                null => "",
                object other => (object)Convert.ToString(other, CultureInfo.InvariantCulture)!.Trim(),
            })];
            if (cells.Any(cell => cell is not ""))
                rows.Add(new SheetRow(number, cells));
        }

        return rows;
    }

    private static void RequireSize(int rows, int columns, long cells, string path) => Require.That(rows <= MostRows && columns <= MostColumns && cells <= MostCells,
        $"{path} is past the limit of {MostRows:N0} rows, {MostColumns:N0} columns or {MostCells:N0} cells. Cut it down to the rows and columns that you need.");
}
