using System.Security.Cryptography;
using System.Text;

namespace InfraSynth.IO;

/// <summary>Something that a user says of the input files, which a reader may or may not need.</summary>
internal enum InputHint
{
    CoordinateSystem,
    XyUnit,
    ElevationUnit,
    PopulationColumn,
    PopulationUnit,
    PopulationShapes,
    DiameterUnit,
    Encoding,
}

/// <summary>The files that the current flow of work reads through <see cref="InputFile"/>, until this is disposed.</summary>
internal sealed class InputLog : IDisposable
{
    private static readonly AsyncLocal<InputLog?> Current = new();
    private static readonly AsyncLocal<Action<string>?> Listener = new();
    private static readonly AsyncLocal<Encoding?> NamedCodePage = new();
    private readonly HashSet<InputHint> usedHints = [];
    private readonly HashSet<string> paths = new(OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);
    private readonly IncrementalHash? hash;

    public InputLog(bool withDigest)
    {
        hash = withDigest ? IncrementalHash.CreateHash(HashAlgorithmName.SHA256) : null;
        Current.Value = this;
    }

    /// <summary>Tells one run's inputs from another's by what the files held, wherever they were kept.</summary>
    public string Digest => Convert.ToHexStringLower(hash!.GetCurrentHash(), 0, 16);

    /// <summary>The full path of each file that was read.</summary>
    public IReadOnlyCollection<string> Paths => paths;

    /// <summary>Hears of a guess that was made about a file.</summary>
    public Action<string>? OnNote { get; set; }

    /// <summary>The encoding that the user named for text that is not Unicode, or null. Asking for it counts as using it.</summary>
    public static Encoding? CodePage
    {
        get
        {
            Use(InputHint.Encoding);
            return NamedCodePage.Value;
        }
    }

    public static void Note(string note) => (Listener.Value ?? Current.Value?.OnNote)?.Invoke(note);

    /// <summary>Sends notes to a caller's own listener, if it has one, until the result is disposed.</summary>
    public static IDisposable Listen(Action<string>? onNote) => new Scope<Action<string>>(Listener, onNote);

    /// <summary>Reads text that is not Unicode in a named encoding, until the result is disposed.</summary>
    public static IDisposable UseEncoding(string? name) => new Scope<Encoding>(NamedCodePage, name is null ? null
        : TextEncodings.Named(name) ?? throw Require.Bad($"The encoding '{InputFile.Excerpt(name)}' is not known. Give a name such as windows-1251, iso-8859-2 or shift_jis."));

    /// <summary>Records that a hint decided how some file was read.</summary>
    public static void Use(InputHint hint)
    {
        if (Current.Value is not { } log)
            return;
        lock (log.paths)
            log.usedHints.Add(hint);
    }

    /// <summary>Records a file that may be too large to hold, and the layer that is read from it.</summary>
    public static void AddFile(string path, Func<Stream> open, string? layer)
    {
        if (Current.Value is not { } log)
            return;
        lock (log.paths)
        {
            log.paths.Add(Path.GetFullPath(path));
            if (log.hash is null)
                return;
            using Stream content = InputFile.Guarded(path, () => InputFile.Unpacked(open()));
            log.hash.AppendData(InputFile.Guarded(path, () => SHA256.HashData(content)));
            log.hash.AppendData(Encoding.UTF8.GetBytes(layer ?? ""));
        }
    }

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

    public bool HasUsed(InputHint hint) => usedHints.Contains(hint);

    public bool Contains(string path) => paths.Contains(Path.GetFullPath(path));

    public void Dispose()
    {
        Current.Value = null;
        hash?.Dispose();
    }

    private sealed class Scope<T> : IDisposable
        where T : class
    {
        private readonly AsyncLocal<T?> slot;
        private readonly T? outer;

        public Scope(AsyncLocal<T?> slot, T? value)
        {
            (this.slot, outer) = (slot, slot.Value);
            slot.Value = value ?? outer;
        }

        public void Dispose() => slot.Value = outer;
    }
}
