namespace InfraSynth.IO;

/// <summary>Where a result's tables go: to CSV files, or into memory. Each table is thus laid out once.</summary>
internal abstract class TableSink
{
    /// <summary>A sink that writes its one table to a path, whatever the table's name.</summary>
    public static TableSink OneFile(string path) => new FileSink(path);

    /// <summary>Takes a table.</summary>
    /// <param name="name">Its file's name, such as "links.csv".</param>
    /// <param name="header">The header line, such as "id,flow".</param>
    /// <param name="writeRows">Calls <see cref="CsvOutput.Row"/> for each row.</param>
    public abstract void Table(string name, string header, Action<CsvOutput> writeRows);

    /// <summary>Takes a table with rows for each item.</summary>
    public void Table<T>(string name, string header, IEnumerable<T> items, Action<CsvOutput, T> writeRow) => Table(name, header, csv =>
    {
        foreach (T item in items)
            writeRow(csv, item);
    });

    private sealed class FileSink(string path) : TableSink
    {
        public override void Table(string name, string header, Action<CsvOutput> writeRows) => CsvOutput.Write(path, header, writeRows);
    }
}
