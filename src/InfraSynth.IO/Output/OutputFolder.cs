namespace InfraSynth.IO;

/// <summary>
/// Files that appear in a folder together or not at all. They are drafted out of sight until <see cref="Commit"/>.
/// The folder's other files are left alone.
/// </summary>
internal sealed class OutputFolder : TableSink, IDisposable
{
    private readonly string target, work, drafts;

    /// <summary>Tries the path at once, so that it fails before any long work. A process killed during that work leaves no draft.</summary>
    public OutputFolder(string path)
    {
        target = WholeFile.FullPath(path);
        work = WholeFile.DraftIn(target);
        drafts = Path.Combine(work, "new");
        try
        {
            Directory.CreateDirectory(work).Delete();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InvalidInputException($"Nothing can be written in {Path.GetDirectoryName(work)}. Choose a folder that you may write in.", error);
        }
    }

    /// <summary>The folder in which to draft files.</summary>
    public string DraftPath => Directory.CreateDirectory(drafts).FullName;

    /// <summary>The names of the files drafted so far, in order. One in a subfolder has a slash, as in model/power.m.</summary>
    public IReadOnlyList<string> Names => [.. Directory.EnumerateFiles(DraftPath, "*", SearchOption.AllDirectories)
        .Select(file => Path.GetRelativePath(drafts, file).Replace(Path.DirectorySeparatorChar, '/')).Order(StringComparer.Ordinal)];

    /// <summary>Writes some files into a folder, all or none.</summary>
    public static void Write(string path, Action<OutputFolder> write)
    {
        using var folder = new OutputFolder(path);
        write(folder);
        folder.Commit();
    }

    /// <summary>Where to write the file of this name.</summary>
    public string PathOf(string name) => Path.Combine(DraftPath, name);

    public override void Table(string name, string header, Action<CsvOutput> writeRows) => CsvOutput.Write(PathOf(name), header, writeRows);

    /// <summary>Puts the drafts in place. If that fails, the old files are put back.</summary>
    /// <param name="outdated">Files of an earlier run that would contradict the new ones, and so go.</param>
    public void Commit(params IEnumerable<string> outdated)
    {
        if (!Directory.Exists(target) && TryBecomeTarget())
            return;
        string replaced = Directory.CreateDirectory(Path.Combine(work, "old")).FullName;
        var moves = new Stack<(string From, string To)>();
        try
        {
            foreach (string name in Names.Union(outdated))
            {
                string place = Path.Combine(target, name);
                Require.That(!Directory.Exists(place), $"{place} is a folder, and a file of that name must be written. Move it, or choose another output folder.");
                WholeFile.KeepMode(place, PathOf(name));
                MoveIfThere(place, Path.Combine(replaced, name));
                MoveIfThere(PathOf(name), place);
            }
        }
        catch
        {
            foreach ((string from, string to) in moves)
                File.Move(to, from);
            throw;
        }

        void MoveIfThere(string from, string to)
        {
            if (!File.Exists(from))
                return;
            Directory.CreateDirectory(Path.GetDirectoryName(to)!);
            File.Move(from, to);
            moves.Push((from, to));
        }
    }

    /// <summary>Removes whatever was not committed.</summary>
    public void Dispose()
    {
        if (Directory.Exists(work))
            Directory.Delete(work, recursive: true);
    }

    // False if another process made the folder in the meantime.
    private bool TryBecomeTarget()
    {
        Directory.CreateDirectory(Path.GetDirectoryName(target)!);
        try
        {
            Directory.Move(DraftPath, target);
            return true;
        }
        catch (IOException) when (Directory.Exists(target))
        {
            return false;
        }
    }
}
