namespace InfraSynth.IO;

/// <summary>A map file and those that go with it, such as its .prj, side by side in a folder or in a zip archive. It is read only as far as needed.</summary>
internal sealed class MapSource
{
    /// <summary>The most that is unpacked to a temporary file, for formats that are read in part.</summary>
    public const long MostUnpackedBytes = 16L << 30;

    private const int HeadBytes = 1 << 16;

    private readonly Func<Stream> openFile;
    private readonly string[] entries = [];
    private readonly string? entry;
    private byte[]? bytes;

    private MapSource(string path, string? layer, string[][] kinds)
    {
        (Path, Layer) = (path, layer);
        openFile = InputFile.Opener(path);
        Name = System.IO.Path.GetFileName(path);
        Name = HasExtension(".gz", ".bz2") ? System.IO.Path.GetFileNameWithoutExtension(Name) : Name;
        Head = InputFile.Guarded(path, () =>
        {
            using Stream content = InputFile.Unpacked(openFile());
            return HeadOf(content);
        });
        ForeignFormats.Refuse(Head, path);
        ForeignFormats.RefuseMapNamed(Name, path);
        if (Archive.IsZip(Head) && !HasExtension(".xlsx") && Archive.Names(openFile(), path) is var names && !Archive.IsWorkbook(names))
        {
            (entries, entry) = (names, ChooseEntry(names, kinds));
            Name = System.IO.Path.GetFileName(entry);
            Layer = IsNamed(entry, layer) ? null : layer;
            Head = Archive.Read(openFile(), path, archive => HeadOf(archive.GetEntry(entry)!.Open()));
        }

        Require.That(Head.Length > 0, $"{path} is empty. Check that it is the right file.");
        InputLog.AddFile(path, openFile, layer);
    }

    /// <summary>The path that the user gave, without a layer.</summary>
    public string Path { get; }

    /// <summary>The main file's name, without .gz.</summary>
    public string Name { get; }

    /// <summary>The layer to read from the main file, or null.</summary>
    public string? Layer { get; }

    /// <summary>The start of the main file.</summary>
    public byte[] Head { get; }

    /// <summary>The whole main file.</summary>
    public byte[] Bytes => bytes ??= entry is null ? InputFile.ReadUnpacked(openFile, Path) : Extracted(entry);

    /// <summary>Opens FILE, or a layer of it: FILE:LAYER, or FILE|layername=LAYER as QGIS writes it.</summary>
    /// <param name="path">The file.</param>
    /// <param name="layer">The layer, unless the path names one. In an archive it is a file's name.</param>
    /// <param name="kinds">Lists of extensions, in the order to look for them in an archive.</param>
    public static MapSource Open(string path, string? layer, params string[][] kinds)
    {
        foreach (string separator in new[] { "|layername=", ":" })
        {
            if (path is not null && !File.Exists(path) && path.LastIndexOf(separator, StringComparison.Ordinal) is > 1 and int at && File.Exists(path[..at]))
                (path, layer) = (path[..at], path[(at + separator.Length)..]);
        }

        if (Directory.Exists(path))
            ForeignFormats.RefuseMapNamed(path, path);
        return new MapSource(path!, layer, kinds);
    }

    public bool HasExtension(params string[] extensions) => extensions.Any(extension => Name.EndsWith(extension, StringComparison.OrdinalIgnoreCase));

    /// <summary>The file of the same name with another extension, or null.</summary>
    public byte[]? Companion(string extension) => Sibling(name => System.IO.Path.ChangeExtension(name, extension));

    /// <summary>The file whose name is this one's with an ending added, or null.</summary>
    public byte[]? Sidecar(string ending) => Sibling(name => name + ending);

    public string? CompanionText(string extension) => Companion(extension) is { } content && InputFile.Decode(content, Path).Trim() is { Length: > 0 } text ? text : null;

    /// <summary>The main file where a library can seek in it. One that is packed, or comes down a pipe, is copied to a temporary file.</summary>
    public LocalFile OnDisk()
    {
        using Stream file = openFile();
        if (entry is null && file is FileStream && !InputFile.IsPacked(file))
            return new LocalFile(Path, isTemporary: false);
        var copy = new LocalFile(System.IO.Path.GetTempFileName(), isTemporary: true);
        try
        {
            using FileStream target = File.OpenWrite(copy.Path);
            if (entry is null)
                InputFile.Unpack(file, target, Path, MostUnpackedBytes);
            else
                Archive.Extract(file, Path, entry, target, MostUnpackedBytes);
            return copy;
        }
        catch
        {
            copy.Dispose();
            throw;
        }
    }

    /// <summary>Runs a format's library, which may throw anything on a damaged file.</summary>
    public T Guarded<T>(string format, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (InvalidInputException or OperationCanceledException or DllNotFoundException))
        {
            throw InputFile.Unreadable(Path, format, error);
        }
    }

    private static byte[] HeadOf(Stream content)
    {
        byte[] head = new byte[HeadBytes];
        return head[..content.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
    }

    private static bool IsNamed(string entry, string? name) =>
        new[] { entry, System.IO.Path.GetFileName(entry), System.IO.Path.GetFileNameWithoutExtension(entry) }.Contains(name, StringComparer.OrdinalIgnoreCase);

    private string ChooseEntry(string[] names, string[][] kinds)
    {
        if (Archive.Candidates(Array.FindAll(names, name => IsNamed(name, Layer)), kinds) is [var named])
            return named;
        string[] mains = Archive.Candidates(names, kinds);

        // A KMZ's main document may only link to the one that holds the places.
        if (mains.Length > 1 && mains.Contains("doc.kml") && Extracted("doc.kml").AsSpan().IndexOf("Placemark"u8) < 0)
            mains = Array.FindAll(mains, name => name != "doc.kml");
        if (mains.Length == 0)
            Array.ForEach(names, name => ForeignFormats.RefuseMapNamed(name, Path));
        Require.That(mains.Length > 0, $"{Path} holds no file of the kinds {string.Join(", ", kinds.SelectMany(kind => kind))}. Check that it is the right archive.");
        Require.That(mains.Length == 1,
            $"{Path} holds {mains.Length} files that could be meant: {InputFile.Excerpt(string.Join(", ", mains), 300)}. Name one, as in {Path}:{System.IO.Path.GetFileName(mains[0])}.");
        return mains[0];
    }

    private byte[]? Sibling(Func<string, string> nameFrom)
    {
        if (entry is not null)
            return Array.Find(entries, other => other.Equals(nameFrom(entry), StringComparison.OrdinalIgnoreCase)) is { } packed ? Extracted(packed) : null;
        string folder = System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(Path))!;
        string? found = Directory.EnumerateFiles(folder).Order(StringComparer.Ordinal)
            .FirstOrDefault(other => System.IO.Path.GetFileName(other).Equals(nameFrom(Name), StringComparison.OrdinalIgnoreCase));
        return found is null ? null : InputFile.ReadBytes(found);
    }

    private byte[] Extracted(string name)
    {
        using var content = new MemoryStream();
        Archive.Extract(openFile(), Path, name, content, InputFile.MostBytes);
        return content.ToArray();
    }
}

/// <summary>A file on disk, which is deleted after use if it is a temporary copy.</summary>
internal sealed class LocalFile(string path, bool isTemporary) : IDisposable
{
    public string Path => path;

    public FileStream OpenRead() => File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);

    public void Dispose()
    {
        if (isTemporary)
            File.Delete(path);
    }
}
