using System.Numerics;

namespace InfraSynth.IO;

/// <summary>
/// The rows of the items that a shard has finished, kept in its output folder so that a killed run can go on. Each item is
/// a length, a checksum and its rows. Whatever follows the last sound item is dropped, and so is computed again.
/// </summary>
internal sealed class SweepJournal : IDisposable
{
    private const string Prefix = "unfinished-", Ending = ".journal";
    private const int FrameBytes = 8;
    private FileStream? file;

    /// <summary>Opens what an earlier run of the same work left. Nothing is created until an item is added.</summary>
    public SweepJournal(string folder, SweepRecord record)
    {
        Path = System.IO.Path.Combine(folder, NameOf(record));
        if (!File.Exists(Path))
            return;
        file = Open(FileMode.Open);
        long sound = 0;
        foreach (byte[] rows in ReadItems(file))
            (sound, Count) = (sound + FrameBytes + rows.Length, Count + 1);
        file.SetLength(sound);
        file.Position = sound;
    }

    public string Path { get; }

    /// <summary>The number of items that are finished.</summary>
    public int Count { get; private set; }

    /// <summary>Refuses a folder that holds another shard of the same sweep, whose rows this one's would replace.</summary>
    public static void RequireOwnFolder(string folder, SweepRecord record)
    {
        bool running = Directory.Exists(folder) && Directory.EnumerateFiles(folder, $"{Prefix}{record.Key}-*-of-{record.Shard.Count}{Ending}")
            .Any(path => System.IO.Path.GetFileName(path) != NameOf(record));
        bool finished = record.Shard.Count > 1 && SweepRecord.IsIn(folder) && SweepRecord.Read(folder) is var earlier
            && earlier.Shard != record.Shard && earlier.DifferenceFrom(record) is null;
        Require.That(!running && !finished, $"{folder} holds another shard of the same sweep. Give each shard a folder of its own, and then run 'infrasynth merge'.");
    }

    /// <summary>Adds the next item. Once this returns, killing the process cannot lose it.</summary>
    public void Add(Action<CsvOutput> writeRows)
    {
        byte[] rows = WholeFile.Utf8.GetBytes(CsvOutput.ToText(writeRows));
        file ??= Open(FileMode.CreateNew);
        using var writer = new BinaryWriter(file, WholeFile.Utf8, leaveOpen: true);
        writer.Write(rows.Length);
        writer.Write(Checksum(Count, rows));
        writer.Write(rows);
        writer.Flush();
        Count++;
    }

    public void WriteTable(string path, string header) => WholeFile.Write(path, table =>
    {
        table.Write(WholeFile.Utf8.GetBytes(header + "\n"));
        foreach (byte[] rows in file is null ? [] : ReadItems(file))
            table.Write(rows);
    });

    public void Dispose() => file?.Dispose();

    private static string NameOf(SweepRecord record) => $"{Prefix}{record.Key}-{record.Shard.Index}-of-{record.Shard.Count}{Ending}";

    private static IEnumerable<byte[]> ReadItems(FileStream file)
    {
        file.Position = 0;
        long end = file.Length;
        using var reader = new BinaryReader(file, WholeFile.Utf8, leaveOpen: true);
        for (int item = 0; end - file.Position >= FrameBytes; item++)
        {
            (int length, uint checksum) = (reader.ReadInt32(), reader.ReadUInt32());
            if (length < 0 || length > end - file.Position || reader.ReadBytes(length) is var rows && Checksum(item, rows) != checksum)
                yield break;
            yield return rows;
        }
    }

    // It starts from the item's place, so a run of zeros or a repeated item does not pass.
    private static uint Checksum(int item, byte[] rows)
    {
        uint sum = ~(uint)item;
        foreach (byte value in rows)
            sum = BitOperations.Crc32C(sum, value);
        return sum;
    }

    private FileStream Open(FileMode mode)
    {
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(Path)!);
        try
        {
            return new FileStream(Path, mode, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (File.Exists(Path))
        {
            throw new InvalidInputException($"{Path} is in use, so the same work is already running. Wait for it to end, or stop it.", error);
        }
    }
}
