using System.IO.Compression;
using System.Text;
using ICSharpCode.SharpZipLib;

namespace InfraSynth.IO;

/// <summary>Reads a file as people save it. Every reader starts here.</summary>
internal static class InputFile
{
    /// <summary>The largest file, before and after decompression.</summary>
    public const int MostBytes = 512 << 20;

    public static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    // The UTF-32 little-endian mark starts with the UTF-16 one, so it comes first.
    private static readonly Encoding[] Marked = [Encoding.UTF32, new UTF32Encoding(bigEndian: true, byteOrderMark: true), Encoding.Unicode, Encoding.BigEndianUnicode];

    /// <summary>A file's bytes, decompressed if it is gzip or bzip2.</summary>
    public static byte[] ReadBytes(string path, int mostBytes = MostBytes) => InputLog.Add(path, ReadUnpacked(Opener(path, mostBytes), path, mostBytes));

    /// <summary>A way to open a file as often as needed. What comes down a pipe is kept in memory for that.</summary>
    public static Func<Stream> Opener(string path, int mostPipedBytes = MostBytes)
    {
        Require.That(!string.IsNullOrWhiteSpace(path), $"The path of an input file is empty. Give a file.");
        Require.That(!Directory.Exists(path), $"{path} is a folder. Give a file.");
        Require.That(File.Exists(path), $"{path} does not exist. Check the path.");
        using Stream file = Open();
        if (file.CanSeek)
            return Open;
        var piped = new MemoryStream();
        Guarded(path, () => Copy(file, piped, path, mostPipedBytes));
        return () => new MemoryStream(piped.GetBuffer(), 0, (int)piped.Length);

        Stream Open() => Guarded(path, () => File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
    }

    public static byte[] ReadUnpacked(Func<Stream> open, string path, int mostBytes = MostBytes) => Guarded(path, () =>
    {
        using Stream file = open();
        RequireSize(file.Length, path, mostBytes);
        using var all = new MemoryStream((int)file.Length);
        Unpack(file, all, path, mostBytes);
        return all.Length == all.Capacity ? all.GetBuffer() : all.ToArray();
    });

    public static bool IsPacked(Stream file) => Unpacker(file) is not null;

    /// <summary>A file's content, which is the file itself unless it is gzip or bzip2.</summary>
    public static Stream Unpacked(Stream file) => Unpacker(file)?.Invoke() ?? file;

    /// <summary>Copies a file's content, and checks that it is whole.</summary>
    public static void Unpack(Stream file, Stream target, string path, long mostBytes) => Guarded(path, () =>
    {
        using Stream content = Unpacked(file);
        long length = Copy(content, target, path, mostBytes);
        if (content is not GZipStream)
            return length;

        // GZipStream ends quietly on a truncated file. A whole one ends with its length.
        file.Position = Math.Max(0, file.Length - 4);
        Require.That(file.Length >= 18 && new BinaryReader(file).ReadUInt32() == (uint)length, $"{path} is cut short, or is several gzip files joined. Decompress it first, or fetch it again.");
        return length;
    });

    /// <summary>Copies a stream up to a limit, and returns its length.</summary>
    public static long Copy(Stream content, Stream target, string path, long mostBytes, Action<ArraySegment<byte>>? onBlock = null)
    {
        byte[] block = new byte[1 << 16];
        long length = 0;
        for (int count; (count = content.Read(block)) > 0;)
        {
            RequireSize(length += count, path, mostBytes);
            onBlock?.Invoke(new ArraySegment<byte>(block, 0, count));
            target.Write(block, 0, count);
        }

        return length;
    }

    /// <summary>Runs a step that reads from the disk or unpacks.</summary>
    public static T Guarded<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException or SharpZipBaseException or IndexOutOfRangeException)
        {
            throw new InvalidInputException($"{path} cannot be read: {error.Message.TrimEnd('.')}. Check that the file is whole and that you may read it.", error);
        }
        catch (OutOfMemoryException error)
        {
            throw TooLarge(path, error);
        }
    }

    /// <summary>The error for a file on which a format's library failed.</summary>
    public static InvalidInputException Unreadable(string path, string format, Exception error) => error is OutOfMemoryException
        ? TooLarge(path, error)
        : new($"{path} cannot be read as {format}: {Excerpt(error.Message.TrimEnd('.'), 160)}. It may be damaged or cut short; fetch or export it again.", error);

    /// <summary>A file's text, with every line ending turned into a line feed.</summary>
    public static string ReadText(string path) => Decode(ReadBytes(path), path);

    /// <summary>Decodes UTF-8, UTF-16 or UTF-32. Bytes that are none of these are taken in the code page that the user named, or else as Windows-1252.</summary>
    public static string Decode(byte[] bytes, string path)
    {
        ForeignFormats.Refuse(bytes, path);
        Encoding encoding = EncodingOf(bytes);
        if (encoding == Windows1252 && InputLog.CodePage is { } named)
            encoding = named;
        else if (encoding == Windows1252 && !bytes.AsSpan().TrimEnd((byte)0).Contains((byte)0))
            InputLog.Note($"{path} is not UTF-8, so it was read as Windows-1252. If its names come out wrong, name its encoding, as in --encoding windows-1251, or save it as UTF-8.");
        string text = encoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\0', '\u001A');
        Require.That(!text.Contains('\0', StringComparison.Ordinal),
            $"{path} is not a text file{(ForeignFormats.KindOf(bytes) is { } kind ? $", but {kind}" : "")}. Check that it is the right file, and save it as UTF-8 text.");
        return text.Replace("\r\r\n", "\n", StringComparison.Ordinal).Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }

    /// <summary>Runs a step whose errors do not name the file, and puts the place in front of them.</summary>
    public static T At<T>(string place, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (InvalidInputException error) when (!error.Message.StartsWith(place, StringComparison.Ordinal))
        {
            throw new InvalidInputException($"{place}: {error.Message}", error);
        }
        catch (OutOfMemoryException error)
        {
            throw TooLarge(place, error);
        }
    }

    /// <summary>Text from a file, cut to a length that suits a message.</summary>
    public static string Excerpt(ReadOnlySpan<char> text, int most = 60) =>
        (text.Length <= most ? text.ToString() : $"{text[..most]}...").ReplaceLineEndings(" ");

    public static void RequireSize(long bytes, string path, long mostBytes = MostBytes) =>
        Require.That(bytes <= mostBytes, $"{path} holds more than the limit of {mostBytes >> 20} MiB. Cut it down to the area or the columns that you need.");

    public static Encoding EncodingOf(byte[] bytes)
    {
        if (Array.Find(Marked, encoding => bytes.AsSpan().StartsWith(encoding.Preamble)) is { } marked)
            return marked;

        // Without a mark, UTF-16 shows in the zero half of each Latin character.
        int pairs = Math.Min(bytes.Length, 512) / 2;
        if (MostlyZero(offset: 1) != MostlyZero(offset: 0))
            return MostlyZero(offset: 1) ? Encoding.Unicode : Encoding.BigEndianUnicode;
        return System.Text.Unicode.Utf8.IsValid(bytes) || bytes.AsSpan().StartsWith(Encoding.UTF8.Preamble) ? Encoding.UTF8 : Windows1252;

        bool MostlyZero(int offset) => 2 * Enumerable.Range(0, pairs).Count(pair => bytes[2 * pair + offset] == 0) > pairs;
    }

    private static InvalidInputException TooLarge(string path, Exception error) =>
        new($"{path} needs more memory than this process may use. Cut it down to the area that you need, or allow more memory.", error);

    private static Func<Stream>? Unpacker(Stream file)
    {
        Span<byte> mark = stackalloc byte[10];
        mark = mark[..file.ReadAtLeast(mark, mark.Length, throwOnEndOfStream: false)];
        file.Position = 0;
        return mark switch
        {
            [0x1F, 0x8B, ..] => () => new GZipStream(file, CompressionMode.Decompress),
            [(byte)'B', (byte)'Z', (byte)'h', _, 0x31, 0x41, 0x59, ..] => () => new JoinedBZip2(file),
            _ => null,
        };
    }
}
