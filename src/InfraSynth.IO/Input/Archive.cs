using System.IO.Compression;

namespace InfraSynth.IO;

/// <summary>Finds the file to read in a zip archive.</summary>
internal static class Archive
{
    public static string[] TableExtensions { get; } = [".csv", ".tsv", ".txt", ".xyz", ".xlsx", ".xls"];

    private static readonly string[] PaperworkWords = ["readme", "license", "licence", "metadata", "tablenotes"];

    public static bool IsZip(ReadOnlySpan<byte> head) => head is [(byte)'P', (byte)'K', 3, 4, ..];

    public static bool IsWorkbook(string[] names) => names.Any(name => name.StartsWith("xl/", StringComparison.OrdinalIgnoreCase) || name == "[Content_Types].xml");

    /// <summary>The names of an archive's files, without those that macOS adds.</summary>
    public static string[] Names(Stream zip, string path) => Read(zip, path, archive => archive.Entries
        .Where(entry => entry.Name.Length > 0 && !entry.FullName.StartsWith("__MACOSX", StringComparison.Ordinal) && !entry.Name.StartsWith("._", StringComparison.Ordinal))
        .Select(entry => entry.FullName).ToArray());

    /// <summary>The files of the first kind that the archive has any of. A kind is a list of extensions.</summary>
    public static string[] Candidates(string[] names, params string[][] kinds) => kinds
        .Select(extensions => Array.FindAll(names, name => extensions.Any(extension => name.EndsWith(extension, StringComparison.OrdinalIgnoreCase)) && !IsPaperwork(name)))
        .FirstOrDefault(found => found.Length > 0, []);

    /// <summary>Copies one file out, and checks that it is whole.</summary>
    public static void Extract(Stream zip, string path, string name, Stream target, long mostBytes) => Read(zip, path, archive =>
    {
        ZipArchiveEntry entry = archive.GetEntry(name)!;
        InputFile.RequireSize(entry.Length, path, mostBytes);
        using Stream content = entry.Open();
        var check = new ICSharpCode.SharpZipLib.Checksum.Crc32();
        long length = InputFile.Copy(content, target, path, mostBytes, check.Update);
        return length == entry.Length && check.Value == entry.Crc32 ? length : throw new InvalidDataException($"{name} fails its checksum");
    });

    /// <summary>The only table in an archive, or the archive itself if it is a workbook.</summary>
    public static byte[] TableIn(byte[] zip, string path)
    {
        string[] names = Names(new MemoryStream(zip), path);
        if (IsWorkbook(names))
            return zip;
        string[] tables = Candidates(names, TableExtensions);
        Require.That(tables.Length == 1, $"{path} is a zip archive with {tables.Length} tables. Unpack it and name the one to read.");
        using var table = new MemoryStream();
        Extract(new MemoryStream(zip), path, tables[0], table, InputFile.MostBytes);
        return table.ToArray();
    }

    public static T Read<T>(Stream zip, string path, Func<ZipArchive, T> read)
    {
        try
        {
            using var archive = new ZipArchive(zip);
            return read(archive);
        }
        catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            throw InputFile.Unreadable(path, "a zip archive", error);
        }
    }

    private static bool IsPaperwork(string name) => PaperworkWords.Any(Column.Key(Path.GetFileName(name)).Contains);
}
