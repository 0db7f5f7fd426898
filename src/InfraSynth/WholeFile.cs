using System.Text;

namespace InfraSynth;

/// <summary>Writes a file whole or not at all, for every package that writes files.</summary>
internal static class WholeFile
{
    /// <summary>UTF-8 with no byte-order mark.</summary>
    public static Encoding Utf8 { get; } = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    /// <summary>Writes beside the file and then renames, so that a failure leaves the old file as it was.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        string target = FullPath(path);
        Require.That(!Directory.Exists(target), $"{path} is a folder. Give the name of a file.");
        if (new FileInfo(target).LinkTarget is not null)
            target = File.ResolveLinkTarget(target, returnFinalTarget: true)!.FullName;
        string draft = DraftIn(Path.GetDirectoryName(target)!);
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 1 << 16))
                write(stream);
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            KeepMode(target, draft);
            File.Move(draft, target, overwrite: true);
        }
        finally
        {
            if (File.Exists(draft))
                File.Delete(draft);
        }
    }

    /// <summary>Writes UTF-8 text whose lines end in a line feed on every system.</summary>
    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
    {
        using var writer = new StreamWriter(stream, Utf8, bufferSize: 1 << 14, leaveOpen: true) { NewLine = "\n" };
        write(writer);
    });

    /// <summary>Gives a draft the permissions of the file that it will replace, so that a private file stays private.</summary>
    public static void KeepMode(string replaced, string draft)
    {
        if (!OperatingSystem.IsWindows() && File.Exists(replaced) && File.Exists(draft))
            File.SetUnixFileMode(draft, File.GetUnixFileMode(replaced));
    }

    /// <summary>An unused hidden path in a folder, or in its nearest parent that exists, so that a failure creates no folder.</summary>
    public static string DraftIn(string folder)
    {
        while (!Directory.Exists(folder))
        {
            Require.That(!File.Exists(folder), $"{folder} is a file, so nothing can be written inside it. Give a folder.");
            folder = Path.GetDirectoryName(folder) ?? throw Require.Bad($"The drive {folder} does not exist. Check the path.");
        }

        return Path.Combine(folder, $".infrasynth-{Guid.NewGuid():N}.tmp");
    }

    public static string FullPath(string path)
    {
        Require.That(!string.IsNullOrWhiteSpace(path), $"The output path is empty. Give a name.");
        return Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
    }
}
