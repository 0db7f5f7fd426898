using System.Globalization;
using System.Security.Cryptography;
using CsvHelper;

namespace InfraSynth.IO;

/// <summary>A sweep's table, whose rows start with their item's number, in order. It is streamed, so it may be of any size.</summary>
internal static class SweepTable
{
    public static string Sha256(string path)
    {
        using FileStream file = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }

    /// <summary>The cells of each row, the header first.</summary>
    public static IEnumerable<string[]> Rows(string path)
    {
        using var reader = CsvReader.FromFile(path, new CsvReaderOptions { Separator = ',', HasHeader = false });
        while (reader.Read())
            yield return [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetString)];
    }

    /// <summary>Writes the rows of several tables in the order of their items, byte for byte.</summary>
    public static void Interleave(IEnumerable<string> paths, string output, CancellationToken cancellation) => WholeFile.WriteText(output, writer =>
    {
        List<StreamReader> readers = [];
        try
        {
            var next = new PriorityQueue<(StreamReader Reader, string Row), int>();
            foreach (string path in paths)
            {
                readers.Add(new StreamReader(path, WholeFile.Utf8));
                string? header = readers[^1].ReadLine();
                if (readers.Count == 1)
                    writer.WriteLine(header);
                Advance(next, readers[^1]);
            }

            while (next.TryDequeue(out (StreamReader Reader, string Row) first, out _))
            {
                cancellation.ThrowIfCancellationRequested();
                writer.Write(first.Row);
                Advance(next, first.Reader);
            }
        }
        finally
        {
            readers.ForEach(reader => reader.Dispose());
        }
    });

    // A row ends at the first line feed outside quotes.
    private static void Advance(PriorityQueue<(StreamReader, string), int> next, StreamReader reader)
    {
        var text = new System.Text.StringBuilder();
        bool quoted = false;
        for (int letter; (letter = reader.Read()) >= 0;)
        {
            text.Append((char)letter);
            quoted ^= letter == '"';
            if (letter != '\n' || quoted)
                continue;
            string row = text.ToString();
            next.Enqueue((reader, row), int.Parse(row.AsSpan(0, row.AsSpan().IndexOfAny(',', '\n')), CultureInfo.InvariantCulture));
            return;
        }
    }
}
