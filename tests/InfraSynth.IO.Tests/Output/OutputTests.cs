using InfraSynth.Tests;

namespace InfraSynth.IO.Tests;

public sealed class OutputTests : IDisposable
{
    private static readonly Column Id = new("id"), Value = new("value");
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Fact]
    public void Cells_are_invariant_and_no_spreadsheet_runs_them()
    {
        using var german = new CultureScope("de-DE");
        CsvOutput.Write(temp["a.csv"], "a,b,c", csv =>
        {
            csv.Row("=1+1", -1.5, (double?)null);
            csv.Row("-7", -0.0, double.NaN);
            csv.Row("a \"b\", c", 3, true);
        });

        Assert.Equal("a,b,c\n'=1+1,-1.5,\n-7,0,\n\"a \"\"b\"\", c\",3,1\n"u8.ToArray(), File.ReadAllBytes(temp["a.csv"]));
    }

    [Fact]
    public void Any_name_and_number_read_back_exactly()
    {
        const string Letters = "a1='+-@,;\"é";
        var random = new Random(1);
        (string Id, double Value)[] rows = [.. Enumerable.Range(0, 2000).Select(_ =>
            (random.GetString(Letters, random.Next(1, 5)), Math.Round(random.NextDouble() - 0.5, random.Next(1, 16)) * Math.Pow(10, random.Next(-20, 20))))];

        CsvOutput.Write(temp["a.csv"], "id,value", csv => Array.ForEach(rows, row => csv.Row(row.Id, row.Value)));

        Assert.Equal(rows, Table.Read(temp["a.csv"], Id, Value).Rows.Select(row => (row.Text(Id), row.Number(Value))));
    }

    [Fact]
    public void A_failed_write_leaves_the_old_file_and_no_new_folder()
    {
        temp.Write("a.csv", "old");

        foreach (string name in new[] { "a.csv", "new/deep/a.csv" })
            Assert.Throws<IOException>(() => CsvOutput.Write(temp[name], "id", _ => throw new IOException("Disk full")));

        Assert.Equal(["a.csv"], temp.Names());
        Assert.Equal("old", File.ReadAllText(temp["a.csv"]));
    }

    [Fact]
    public void A_folder_that_cannot_take_every_file_takes_none()
    {
        temp.Write("out/a.csv", "old");
        temp.Write("out/c.csv/inside.txt", "mine");

        Assert.Throws<InvalidInputException>(() => OutputFolder.Write(temp["out"], WriteThree));

        Assert.Equal(["a.csv", "c.csv"], temp.Names("out"));
        Assert.Equal("old", File.ReadAllText(temp["out/a.csv"]));
    }

    [Fact]
    public void A_folder_is_made_with_its_parents_and_keeps_other_files()
    {
        OutputFolder.Write(temp["x/y/"], WriteThree);
        temp.Write("x/y/notes.txt", "mine");
        OutputFolder.Write(temp["x/y"], WriteThree);

        Assert.Equal(["x"], temp.Names());
        Assert.Equal(["a.csv", "b.csv", "c.csv", "notes.txt"], temp.Names("x/y"));
        Assert.Contains("is a file", Assert.Throws<InvalidInputException>(() => OutputFolder.Write(temp["x/y/notes.txt"], WriteThree)).Message);
    }

    private static void WriteThree(OutputFolder folder) =>
        Array.ForEach(["a.csv", "b.csv", "c.csv"], name => File.WriteAllText(folder.PathOf(name), "new"));
}
