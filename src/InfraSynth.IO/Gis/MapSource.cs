using System.IO.Compression;

namespace InfraSynth.IO;

/// <summary>A map file and those that go with it, such as its .prj, side by side in a folder or in a zip archive.</summary>
/// <param name="Path">The path that the user gave.</param>
/// <param name="Name">The main file's name, without .gz.</param>
/// <param name="Bytes">The main file.</param>
/// <param name="Companion">The file of the same name with another extension, or null.</param>
internal sealed record MapSource(string Path, string Name, byte[] Bytes, Func<string, byte[]?> Companion)
{
    /// <summary>Opens a file. In an archive, the main file is the one with one of these extensions.</summary>
    public static MapSource Open(string path, params string[] extensions)
    {
        byte[] bytes = InputFile.ReadBytes(path);
        Require.That(bytes.Length > 0, $"{path} is empty. Check that it is the right file.");
        Require.That(!bytes.AsSpan().StartsWith("SQLite format"u8), $"{path} is a GeoPackage, which is not read. Export the layer from your GIS as GeoJSON, a shapefile or GeoTIFF.");
        if (bytes is [(byte)'P', (byte)'K', 3, 4, ..] && !path.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase))
            return InArchive(path, bytes, extensions);
        string name = System.IO.Path.GetFileName(path);
        name = name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? name[..^3] : name;
        string folder = System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(path))!;
        return new MapSource(path, name, bytes, extension =>
            Directory.EnumerateFiles(folder).Order(StringComparer.Ordinal).FirstOrDefault(other => Accompanies(System.IO.Path.GetFileName(other), name, extension)) is { } found
                ? InputFile.ReadBytes(found)
                : null);
    }

    public bool HasExtension(params string[] extensions) => extensions.Any(extension => Name.EndsWith(extension, StringComparison.OrdinalIgnoreCase));

    public string? CompanionText(string extension) => Companion(extension) is { } bytes && InputFile.Decode(bytes, Path).Trim() is { Length: > 0 } text ? text : null;

    /// <summary>Runs a format's library, which may throw anything on a damaged file.</summary>
    public T Guarded<T>(string format, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (InvalidInputException or OperationCanceledException))
        {
            throw Unreadable(Path, format, error);
        }
    }

    private static InvalidInputException Unreadable(string path, string format, Exception error) =>
        new($"{path} cannot be read as {format}: {InputFile.Excerpt(error.Message.TrimEnd('.'), 160)}. It may be damaged or cut short; fetch or export it again.", error);

    private static bool Accompanies(string other, string main, string extension) =>
        other.Equals(System.IO.Path.ChangeExtension(main, extension), StringComparison.OrdinalIgnoreCase);

    private static MapSource InArchive(string path, byte[] bytes, string[] extensions)
    {
        string[] names = Unzip(archive => archive.Entries.Select(entry => entry.FullName).Where(name => !name.StartsWith("__MACOSX", StringComparison.Ordinal)).ToArray());
        string[] mains = [.. names.Where(name => extensions.Any(extension => name.EndsWith(extension, StringComparison.OrdinalIgnoreCase)))];
        Require.That(mains.Length == 1, $"{path} holds {mains.Length} files of the kinds {string.Join(", ", extensions)}. Unpack it and name the one to read.");
        return new MapSource(path, System.IO.Path.GetFileName(mains[0]), Entry(mains[0]),
            extension => Array.Find(names, other => Accompanies(other, mains[0], extension)) is { } found ? Entry(found) : null);

        byte[] Entry(string name) => Unzip(archive =>
        {
            ZipArchiveEntry entry = archive.GetEntry(name)!;
            InputFile.RequireSize(entry.Length, path);
            byte[] content = new byte[entry.Length];
            using Stream stream = entry.Open();
            stream.ReadExactly(content);
            return content;
        });

        T Unzip<T>(Func<ZipArchive, T> read)
        {
            try
            {
                using var archive = new ZipArchive(new MemoryStream(bytes));
                return read(archive);
            }
            catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException)
            {
                throw Unreadable(path, "a zip archive", error);
            }
        }
    }
}
