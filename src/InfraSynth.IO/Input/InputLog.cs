using System.Security.Cryptography;

namespace InfraSynth.IO;

/// <summary>The files that the current flow of work reads through <see cref="InputFile"/>, until this is disposed.</summary>
internal sealed class InputLog : IDisposable
{
    private static readonly AsyncLocal<InputLog?> Current = new();
    private readonly HashSet<string> paths = new(OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);
    private readonly IncrementalHash? hash;

    public InputLog(bool withDigest)
    {
        hash = withDigest ? IncrementalHash.CreateHash(HashAlgorithmName.SHA256) : null;
        Current.Value = this;
    }

    /// <summary>Tells one run's inputs from another's by what the files held, wherever they were kept.</summary>
    public string Digest => Convert.ToHexStringLower(hash!.GetCurrentHash(), 0, 16);

    /// <summary>Hears of a guess that was made about a file.</summary>
    public Action<string>? OnNote { get; set; }

    public static void Note(string note) => Current.Value?.OnNote?.Invoke(note);

    public static byte[] Add(string path, byte[] content)
    {
        if (Current.Value is not { } log)
            return content;
        lock (log.paths)
        {
            log.paths.Add(Path.GetFullPath(path));
            log.hash?.AppendData(SHA256.HashData(content));
        }

        return content;
    }

    public bool Contains(string path) => paths.Contains(Path.GetFullPath(path));

    public void Dispose()
    {
        Current.Value = null;
        hash?.Dispose();
    }
}
