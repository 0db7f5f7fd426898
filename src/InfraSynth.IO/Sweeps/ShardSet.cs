namespace InfraSynth.IO;

/// <summary>The folders of all the shards of one sweep, each exactly once.</summary>
internal sealed class ShardSet
{
    private readonly (string Folder, SweepRecord Record)[] shards;

    /// <summary>Finds and checks the shards.</summary>
    /// <param name="folders">Folders of shards, or folders that hold such folders.</param>
    /// <param name="output">Where the merged files will go. An earlier merge there is passed over.</param>
    public ShardSet(IReadOnlyList<string> folders, string output)
    {
        string target = WholeFile.FullPath(output);
        Require.That(!SweepRecord.IsIn(target) || SweepRecord.Read(output).Shard.Count == 1, $"{output} holds a shard, which the merged files would replace. Choose another output folder.");
        shards = [.. folders.SelectMany(folder => Find(folder, target)).DistinctBy(WholeFile.FullPath)
            .Select(folder => (folder, Record: SweepRecord.Read(folder))).OrderBy(shard => shard.Record.Shard.Index)];
        Require.That(shards.Length > 0, $"There is no finished shard in {InputFile.Excerpt(string.Join(", ", folders), 200)}. Give the output folders of runs with --shard, or the folder that holds them.");
        RequireOneSweep();
        RequireEveryShard();
    }

    /// <summary>The record of the whole sweep.</summary>
    public SweepRecord Whole => shards[0].Record with { Shard = Shard.Whole };

    public int Count => shards.Length;

    /// <summary>Writes the table that one unsharded run writes. Each shard's table has the same file name as this one.</summary>
    public void Merge(string tablePath, CancellationToken cancellation)
    {
        string[] tables = Array.ConvertAll(shards, shard => Path.Combine(shard.Folder, Path.GetFileName(tablePath)));
        foreach ((string table, (_, SweepRecord record)) in tables.Zip(shards))
        {
            cancellation.ThrowIfCancellationRequested();
            Require.That(File.Exists(table) && SweepTable.Sha256(table) == record.TableSha256,
                $"{table} is missing, or has changed since it was written. Copy it again, or run shard {record.Shard} again.");
        }

        SweepTable.Interleave(tables, tablePath, cancellation);
    }

    private static IEnumerable<string> Find(string folder, string target)
    {
        Require.That(Directory.Exists(folder), $"{folder} is not a folder. Check the path, and that its shard has run.");
        return IsShard(folder) ? [folder] : Directory.EnumerateDirectories(folder).Where(IsShard).Order(StringComparer.Ordinal);

        bool IsShard(string path) => SweepRecord.IsIn(path) && WholeFile.FullPath(path) != target;
    }

    // Such as 1,4-7, which sbatch takes as --array.
    private static string Ranges(int[] numbers) =>
        string.Join(',', numbers.Index().GroupBy(entry => entry.Item - entry.Index, entry => entry.Item).Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}"));

    private void RequireOneSweep()
    {
        foreach (((string before, SweepRecord earlier), (string folder, SweepRecord record)) in shards.Zip(shards.Skip(1)))
        {
            string? difference = earlier.DifferenceFrom(record);
            Require.That(difference is null, $"{before} and {folder} are not parts of one sweep. They differ in {difference}. Run one again, or leave it out.");
            Require.That(earlier.Shard != record.Shard, $"{before} and {folder} are both shard {record.Shard}. Leave one out.");
        }
    }

    private void RequireEveryShard()
    {
        int count = shards[0].Record.Shard.Count;
        int[] missing = [.. Enumerable.Range(0, count).Except(shards.Select(shard => shard.Record.Shard.Index))];
        Require.That(missing.Length == 0, $"Of the {count} shards, these are missing or unfinished: {Ranges(missing)}. Run them again; each goes on from where it stopped.");
    }
}
