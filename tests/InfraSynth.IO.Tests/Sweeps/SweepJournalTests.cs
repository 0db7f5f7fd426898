using InfraSynth.Tests;

namespace InfraSynth.IO.Tests;

public sealed class SweepJournalTests : IDisposable
{
    private const int Items = 4;
    private const string Expected = "item,name\n0,\"a\n\"\"0\"\"\"\n1,\"a\n\"\"1\"\"\"\n2,\"a\n\"\"2\"\"\"\n3,\"a\n\"\"3\"\"\"\n";
    private static readonly SweepRecord Record = new("try", Items, Shard.Whole, new Dictionary<string, string> { ["--seed"] = "1" }, []);
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Theory]
    [InlineData(0)]
    [InlineData(64)]
    public void A_kill_at_any_byte_loses_only_the_item_being_written(int zerosAfter)
    {
        (string path, _) = Complete();
        byte[] whole = File.ReadAllBytes(path);
        for (int length = 0; length <= whole.Length; length++)
        {
            File.WriteAllBytes(path, [.. whole[..length], .. new byte[zerosAfter]]);

            Assert.Equal(length / (whole.Length / Items), Complete().Resumed);
            Assert.Equal(Expected, File.ReadAllText(temp["table.csv"]));
        }
    }

    [Fact]
    public void Other_work_does_not_use_the_journal_and_the_same_work_cannot_run_twice()
    {
        Complete();
        using var other = new SweepJournal(temp.Root, Record with { Job = new Dictionary<string, string> { ["--seed"] = "2" } });
        using var first = new SweepJournal(temp.Root, Record);

        Assert.Equal((0, Items), (other.Count, first.Count));
        Refusal.Of(() => new SweepJournal(temp.Root, Record), first.Path, "already running");
    }

    [Fact]
    public void Interleaving_keeps_an_item_s_rows_in_order_and_quoted_line_breaks_whole()
    {
        string even = temp.Write("a.csv", "item,x\n0,z\n0,\"1,\r\n1,é\"\n0,a\n10,b\n"), odd = temp.Write("b.csv", "item,x\n1,c\n9,d\n"), none = temp.Write("c.csv", "item,x\n");

        SweepTable.Interleave([none, odd, even], temp["all.csv"], CancellationToken.None);

        Assert.Equal("item,x\n0,z\n0,\"1,\r\n1,é\"\n0,a\n1,c\n9,d\n10,b\n", File.ReadAllText(temp["all.csv"]));
    }

    private (string Path, int Resumed) Complete()
    {
        using var journal = new SweepJournal(temp.Root, Record);
        int resumed = journal.Count;
        while (journal.Count < Items)
            journal.Add(csv => csv.Row(journal.Count, $"a\n\"{journal.Count}\""));
        journal.WriteTable(temp["table.csv"], "item,name");
        return (journal.Path, resumed);
    }
}
