using System.Text;
using InfraSynth.Hydraulics;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Numerics;
using InfraSynth.Tests;

namespace InfraSynth.IO.Tests.Epanet;

public sealed class EpanetFileTests
{
    private static readonly string[] Junk =
        ["", "0", "-1", "1e308", "-1e308", "1e-308", "1e-12", "1e12", "NaN", "inf", "*", "\"", "[", "[END]", "[RULES]", "OPEN", "CV", "ACTIVE", "99999999999:99", "1,5", "\0", "é", "\n", ";"];

    [Fact]
    public void Values_arrive_in_SI_and_a_file_without_units_is_in_gallons_and_feet()
    {
        WaterModel model = EpanetFile.Parse("[JUNCTIONS]\nJ 100 60\n[RESERVOIRS]\nR 200\n[PIPES]\nP R J 1000 12 100\n[TIMES]\nDuration 1.5\nStart ClockTime 2:30 pm");

        (var junction, var pipe) = ((Junction)model.Node("J"), (Pipe)model.Link("P"));
        Assert.Equal(30.48, junction.ElevationM, 1e-12);
        Assert.Equal(3.785411784e-3, junction.Demands[0].BaseM3S, 1e-15);
        Assert.Equal(304.8, pipe.LengthM, 1e-12);
        Assert.Equal(0.3048, pipe.DiameterM, 1e-12);
        Assert.Equal((TimeSpan.FromMinutes(90), TimeSpan.FromHours(14.5)), (model.Times.Duration, model.Times.StartClockTime));
    }

    [Theory]
    [InlineData("utf-8", true, "\r\n", 0)]
    [InlineData("utf-8", false, "\r", 0)]
    [InlineData("utf-8", false, "\n", 500)]
    [InlineData("utf-16", true, "\r\n", 0)]
    [InlineData("iso-8859-1", false, "\r\n", 64)]
    public void A_file_as_people_save_it_reads_like_a_clean_one(string encoding, bool withMark, string lineEnd, int padding)
    {
        string clean = Hillside.Text.Replace("church", "église", StringComparison.Ordinal);
        string saved = clean.Replace("[PIPES]", "  [Pipes] ;streets", StringComparison.Ordinal).Replace("[END]", "", StringComparison.Ordinal)
            .Replace("works   12", "works   12\u00A0", StringComparison.Ordinal).Replace("   ", "\t", StringComparison.Ordinal).ReplaceLineEndings(lineEnd);
        using var folder = new TempFolder();
        using var culture = new CultureScope("tr-TR");
        Encoding codec = Encoding.GetEncoding(encoding);

        WaterModel model = EpanetFile.Read(folder.Write("town.inp", [.. withMark ? codec.GetPreamble() : [], .. codec.GetBytes(saved), .. new byte[padding]]));

        Assert.Equal(EpanetFile.ToText(EpanetFile.Parse(clean)), EpanetFile.ToText(model).Replace("QUALITY\tAGE", "QUALITY   AGE", StringComparison.Ordinal));
    }

    [Fact]
    public void Chinese_ids_in_a_code_page_are_written_back_byte_for_byte()
    {
        byte[] id = CodePagesEncodingProvider.Instance.GetEncoding(936).GetBytes("水塔");
        using var folder = new TempFolder();
        string path = folder.Write("gbk.inp", Encoding.Latin1.GetBytes(Hillside.Text.Replace("tower", Encoding.Latin1.GetString(id), StringComparison.Ordinal)));

        List<string> warnings = [];
        EpanetFile.Write(EpanetFile.Read(path, warnings.Add), folder["copy.inp"]);

        Assert.Contains("not UTF-8", Assert.Single(warnings));
        Assert.Equal(Hillside.Text.AsSpan().Count("tower"), File.ReadAllBytes(folder["copy.inp"]).AsSpan().Count(id));
    }

    [Fact]
    public void Tags_are_read_and_follow_changes_to_the_model()
    {
        (string text, _) = Hillside.With("[END]", "[TAGS]\n NODE ridge hilltop\n LINK main brittle\n NODE mill old\n LINK gone ductile\n");
        WaterModel model = EpanetFile.Parse(text);

        WaterModel changed = model.With(model.Link("main") with { Tag = "ductile" }, model.Link("back") with { Tag = "brittle" }, model.Node("mill") with { Tag = null });
        WaterModel again = EpanetFile.Parse(EpanetFile.ToText(changed));

        Assert.Equal("brittle", model.Link("main").Tag);
        Assert.Equal(new[] { "hilltop", "ductile", "brittle", null }, new[] { again.Node("ridge").Tag, again.Link("main").Tag, again.Link("back").Tag, again.Node("mill").Tag });
        Assert.Contains("one word", Assert.Throws<InvalidInputException>(() => EpanetFile.ToText(model.With(model.Link("main") with { Tag = "cast iron" }))).Message);
    }

    [Fact]
    public void What_is_not_simulated_survives_and_an_unknown_section_is_named()
    {
        string[] kept = [" mill 0.7", " river CONCEN 1.2", " BULK main -0.5", " tower FIFO", " GLOBAL PRICE 0.2", " NODE ridge hilltop"];
        string[] sections = ["QUALITY", "SOURCES", "REACTIONS", "MIXING", "ENERGY", "TAGS"];
        (string text, _) = Hillside.With("[END]", string.Concat(sections.Zip(kept, (name, line) => $"[{name}]\n{line}\n")) + "[SURGE]\nmain 1200\n");

        List<string> warnings = [];
        WaterModel model = EpanetFile.Parse(text, warnings.Add);
        string written = EpanetFile.ToText(model.WithLeak("back", 1e-4));

        Assert.Contains("[SURGE]", Assert.Single(warnings));
        Assert.All(sections.Zip(kept), pair => Assert.Contains($"[{pair.First}]\n{pair.Second}\n", written));
        Assert.Contains("QUALITY   AGE", written);
        Assert.Contains("main 1200", written);
    }

    [Theory]
    [InlineData("mill    18", "mill    1,8", "mill", "elevation")]
    [InlineData("square  24", "mill    24", "mill", "same id")]
    [InlineData("33         5       homes", "33         5       flats", "school", "'flats' is not defined")]
    [InlineData("high    mill    square", "high    mill    nowhere", "high", "'nowhere', which is not defined")]
    [InlineData("500     250", "500     -250", "main", "diameter")]
    [InlineData("68         3 ", "68         9 ", "tower", "between the lowest and highest")]
    [InlineData("HEAD lift", "HEAD other", "lift", "curve 'other'")]
    [InlineData("PRV   25", "XYZ   25", "reducer", "valve type")]
    [InlineData("reducer gate ", "reducer tower ", "reducer", "cannot touch a tank")]
    [InlineData("NODE tower ABOVE", "NODE steeple ABOVE", "lift", "'steeple' is not defined")]
    [InlineData("24:00", "soon", "DURATION", "'soon'")]
    [InlineData("LPS", "PINTS", "UNITS", "flow unit")]
    public void A_malformed_file_gets_the_line_the_element_and_the_cause(string original, string replacement, string element, string cause)
    {
        (string text, int line) = Hillside.With(original, replacement);

        string message = Assert.Throws<InvalidInputException>(() => EpanetFile.Parse(text)).Message;

        Assert.All(new[] { $"line {line}:", element, cause }, part => Assert.Contains(part, message));
    }

    [Fact]
    public void Writing_what_was_read_back_changes_nothing()
    {
        for (int seed = 0; seed < 100; seed++)
        {
            WaterModel model = EpanetFile.Parse(RandomInp.Text(seed));
            string once = EpanetFile.ToText(EpanetFile.Parse(EpanetFile.ToText(model)));

            Assert.Equal(once, EpanetFile.ToText(EpanetFile.Parse(once)));
            Assert.Equal(model.Elements.Select(element => element.Label).Order(), EpanetFile.Parse(once).Elements.Select(element => element.Label).Order());
        }
    }

    [Fact]
    public void Corruption_gives_a_model_that_runs_or_a_clear_error()
    {
        int count = int.TryParse(Environment.GetEnvironmentVariable("INFRASYNTH_CORRUPT_FILES"), out int asked) ? asked : 1500, refused = 0;
        for (int seed = 0; seed < count; seed++)
        {
            string text = Corrupt(seed % 4 == 0 ? Hillside.Text : RandomInp.Text(seed), new RandomStream(seed));
            long allocated = GC.GetAllocatedBytesForCurrentThread();
            Exception thrown = Record.Exception(() => ReadRunAndWrite(text));

            Assert.True(thrown is null or InvalidInputException, $"Seed {seed}: {thrown}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - allocated, 0, 100_000_000);
            refused += thrown is null ? 0 : 1;
        }

        Assert.InRange(refused, 0.2 * count, 0.9 * count);
    }

    private static void ReadRunAndWrite(string text)
    {
        WaterModel model = EpanetFile.Parse(text);
        HydraulicResult result = model.With(model.Times with { Duration = TimeSpan.FromHours(Math.Min(3, model.Times.Duration.TotalHours)) }).Simulate(null, TestContext.Current.CancellationToken);
        Assert.True(!result.Converged || result.Snapshots.All(snapshot => snapshot.Nodes.All(node => double.IsFinite(node.HeadM))));
        Assert.NotEmpty(EpanetFile.ToText(model));
    }

    private static string Corrupt(string text, RandomStream random)
    {
        List<string> lines = [.. text.Split('\n')];
        for (int changes = 1 + random.Next(3); changes > 0; changes--)
        {
            int at = random.Next(lines.Count);
            string[] words = lines[at].Split(' ', StringSplitOptions.RemoveEmptyEntries), others = lines[random.Next(lines.Count)].Split(' ');
            int word = random.Next(Math.Max(1, words.Length)), cut = random.Next(lines[at].Length + 1);
            lines[at] = random.Next(8) switch
            {
                0 => "",
                1 => $"{lines[at]}\n{string.Join(' ', others)}",
                2 => lines[at][..cut],
                3 => lines[at].Insert(cut, ((char)random.Next(256)).ToString()),
                4 => Replaced(others[random.Next(others.Length)]),
                _ => Replaced(Junk[random.Next(Junk.Length)]),
            };

            string Replaced(string with) => string.Join(' ', words.Select((old, i) => i == word ? with : old));
        }

        return string.Join('\n', lines);
    }
}
