using System.IO.Compression;
using System.Text;
using InfraSynth.Tests;

namespace InfraSynth.IO.Tests;

public sealed class TableTests : IDisposable
{
    private const string Clean = "id,lon,population\nZürich,8.5417,421878\nBern,-7.25,1234.5\n";
    private static readonly Column Id = new("id", "name"), People = new("population", "pop");
    private static readonly (string, double, double)[] Expected = [("Zürich", 8.5417, 421878), ("Bern", -7.25, 1234.5)];
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Theory]
    [InlineData(Clean)]
    [InlineData("id,lon,population\r\nZürich,8.5417,421878\r\nBern,-7.25,1234.5\r\n\u001A")]
    [InlineData("id,lon,population\rZürich,8.5417,421878\rBern,-7.25,1234.5")]
    [InlineData("sep=;\nID;LON;POPULATION\nZürich;8,5417;421.878\nBern;-7,25;1.234,5\n")]
    [InlineData("İD\tLongitude (°)\tPop.\nZürich\t8.5417\t421 878\nBern\t\u22127.25\t1'234.5\n")]
    [InlineData("Towns, by population\n,,\n\nName , Long , Pop\n Zürich , 8.5417 , \"421,878\"\n,,\n# a note, here\nBern,-7.25,\"1,234.5\",\n")]
    [InlineData("id   lon  population\nZürich  8.5417 421878\n Bern -7.25   1.2345e3\n")]
    [InlineData(",population,name,id,lon\n0,421878,a 5\" pipe,Zürich,8.5417\n1,1234.5,\"two\nlines\",Bern,-7.25\n")]
    public void A_table_reads_the_same_however_it_was_typed(string text)
    {
        foreach (string culture in new[] { "en-US", "de-DE", "tr-TR" })
        {
            using var scope = new CultureScope(culture);
            Assert.Equal(Expected, Read(temp.Write("towns.csv", text)));
        }
    }

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1201, false)]
    [InlineData(12000, true)]
    [InlineData(1252, false)]
    public void A_table_reads_the_same_in_any_encoding(int codePage, bool marked)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        Assert.Equal(Expected, Read(temp.Write("towns.csv", [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)])));
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("Towns\nid,lon\nA,1\n", "row 2: the column 'population'")]
    [InlineData("id,lon,population,Population\nA,1,2,3\n", "columns 3 and 4")]
    [InlineData("id,lon,population\n\nA,1,5,200\n", "row 3: it has 4 cells")]
    [InlineData("id,lon,population\nA,1\n", "row 2: population has no value")]
    [InlineData("id,lon,population\nA,NaN,2\n", "row 2: lon is 'NaN'")]
    [InlineData("id,lon,population\nA,1,1e999\n", "row 2: population is '1e999'")]
    [InlineData("id,lon,population\nA,1,12 34\n", "row 2: population is '12 34'")]
    [InlineData("id;lon;population\nA;1;1.234\n", "could mean 1.234 or 1234")]
    [InlineData("id,lon,population\nA,1,\"1,234\"\n", "could mean 1234 or 1.234")]
    [InlineData("id,lon,population,note\nA,1,2,\"open\nB,3,4,x\n", "row 2: a quotation mark")]
    [InlineData("id,lon\0\u0001,population", "not a text file")]
    [InlineData("PK\u0003\u0004 cut short", "cannot be read as a zip archive")]
    public void A_faulty_or_ambiguous_table_is_refused_with_its_place(string text, string cause)
    {
        string message = Assert.Throws<InvalidInputException>(() => Read(temp.Write("towns.csv", text))).Message;

        Assert.StartsWith(temp["towns.csv"], message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void Gzip_is_read_when_whole_and_within_the_limit()
    {
        byte[] packed = Gzip(Clean);

        Assert.Equal(Expected, Read(temp.Write("towns.csv.gz", packed)));
        Assert.Contains("cut short", Assert.Throws<InvalidInputException>(() => Read(temp.Write("cut.gz", packed[..^12]))).Message);
        string large = temp.Write("large.gz", Gzip(new string('a', 2 << 20)));
        Assert.Contains("limit of 1 MiB", Assert.Throws<InvalidInputException>(() => InputFile.ReadBytes(large, mostBytes: 1 << 20)).Message);
    }

    [Fact]
    public void A_table_past_the_limits_is_refused()
    {
        foreach (string tail in new[] { new string('\n', 10_000_000), new string(',', 20_000) })
            Refusal.Of(() => Read(temp.Write("towns.csv", Clean + tail)), temp["towns.csv"], "past the limit");
        Refusal.Of(() => Read(Workbook("", "<row r='1000000'><c r='XFD1000000'><v>1</v></c></row>")), temp["towns.xlsx"], "past the limit");
    }

    [Fact]
    public void A_workbook_is_read_below_its_title_and_resolves_no_entity()
    {
        string entity = $"<!DOCTYPE worksheet [<!ENTITY other SYSTEM '{new Uri(temp.Write("other.txt", "Basel")).AbsoluteUri}'>]>";

        Assert.Equal(Expected, Read(Workbook("", Rows("Bern"))));
        Refusal.Of(() => Read(Workbook(entity, Rows("&other;"))), temp["towns.xlsx"], "not a readable Excel workbook");

        static string Rows(string name) => Row("Towns") + Row("Name", "Longitude", "Pop") + Row("Zürich", 8.5417, 421878.0) + Row(name, -7.25, "1,234.5");
        static string Row(params object[] cells) =>
            $"<row>{string.Concat(cells.Select(cell => cell is string ? $"<c t='inlineStr'><is><t>{cell}</t></is></c>" : FormattableString.Invariant($"<c><v>{cell}</v></c>")))}</row>";
    }

    private string Workbook(string prologue, string rows)
    {
        const string Schemas = "http://schemas.openxmlformats.org", Main = $"xmlns='{Schemas}/spreadsheetml/2006/main'", Links = $"{Schemas}/officeDocument/2006/relationships";
        (string Name, string Xml)[] parts =
        [
            ("xl/workbook.xml", $"<workbook {Main} xmlns:r='{Links}'><sheets><sheet name='A' sheetId='1' r:id='a'/></sheets></workbook>"),
            ("xl/_rels/workbook.xml.rels", $"<Relationships xmlns='{Schemas}/package/2006/relationships'><Relationship Id='a' Type='{Links}/worksheet' Target='a.xml'/></Relationships>"),
            ("xl/a.xml", $"{prologue}<worksheet {Main}><sheetData>{rows}</sheetData></worksheet>"),
        ];
        using var archive = new ZipArchive(File.Create(temp["towns.xlsx"]), ZipArchiveMode.Create);
        foreach ((string name, string xml) in parts)
        {
            using var writer = new StreamWriter(archive.CreateEntry(name).Open());
            writer.Write(xml);
        }

        return temp["towns.xlsx"];
    }

    private static byte[] Gzip(string text)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(Encoding.UTF8.GetBytes(text));
        return packed.ToArray();
    }

    private static (string, double, double)[] Read(string path) =>
        [.. Table.Read(path, Id, Column.Longitude, People).Rows.Select(row => (row.Text(Id), row.Number(Column.Longitude), row.Number(People)))];
}
