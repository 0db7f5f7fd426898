using System.IO.Compression;
using System.Text;

namespace InfraSynth.IO;

/// <summary>Reads a file as people save it. Every reader starts here.</summary>
internal static class InputFile
{
    /// <summary>The largest file, before and after decompression.</summary>
    public const int MostBytes = 512 << 20;

    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    // The UTF-32 little-endian mark starts with the UTF-16 one, so it comes first.
    private static readonly Encoding[] Marked = [Encoding.UTF32, new UTF32Encoding(bigEndian: true, byteOrderMark: true), Encoding.Unicode, Encoding.BigEndianUnicode];

    /// <summary>A file's bytes, decompressed if it is gzip.</summary>
    public static byte[] ReadBytes(string path, int mostBytes = MostBytes)
    {
        Require.That(!string.IsNullOrWhiteSpace(path), $"The path of an input file is empty. Give a file.");
        Require.That(!Directory.Exists(path), $"{path} is a folder. Give a file.");
        Require.That(File.Exists(path), $"{path} does not exist. Check the path.");
        try
        {
            using FileStream file = File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            byte[] bytes = ReadAll(file, file.CanSeek ? file.Length : 0, path, mostBytes);
            return InputLog.Add(path, bytes is [0x1F, 0x8B, ..] ? Decompress(bytes, path, mostBytes) : bytes);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            throw new InvalidInputException($"{path} cannot be read: {error.Message} Check that the file is whole and that you may read it.", error);
        }
    }

    /// <summary>A file's text, with every line ending turned into a line feed.</summary>
    public static string ReadText(string path) => Decode(ReadBytes(path), path);

    /// <summary>Decodes UTF-8, UTF-16 or UTF-32. Bytes that are none of these are taken as Windows-1252.</summary>
    public static string Decode(byte[] bytes, string path)
    {
        Encoding encoding = EncodingOf(bytes);
        if (encoding == Windows1252)
            InputLog.Note($"{path} is not UTF-8, so it was read as Windows-1252. If its names come out wrong, save it as UTF-8.");
        string text = encoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\0', '\u001A');
        Require.That(!text.Contains('\0', StringComparison.Ordinal), $"{path} is not a text file. Check that it is the right file, and save it as UTF-8 text.");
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
    }

    /// <summary>Text from a file, cut to a length that suits a message.</summary>
    public static string Excerpt(ReadOnlySpan<char> text, int most = 60) =>
        (text.Length <= most ? text.ToString() : $"{text[..most]}...").ReplaceLineEndings(" ");

    public static void RequireSize(long bytes, string path, int mostBytes = MostBytes) =>
        Require.That(bytes <= mostBytes, $"{path} holds more than the limit of {mostBytes >> 20} MiB. Cut it down to the area or the columns that you need.");

    private static Encoding EncodingOf(byte[] bytes)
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

    private static byte[] Decompress(byte[] packed, string path, int mostBytes)
    {
        using var unpacked = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);
        byte[] bytes = ReadAll(unpacked, 0, path, mostBytes);

        // GZipStream ends quietly on a truncated file. A whole one ends with its length.
        Require.That(packed.Length >= 18 && System.Buffers.Binary.BinaryPrimitives.ReadInt32LittleEndian(packed.AsSpan(^4)) == bytes.Length,
            $"{path} is cut short, or is several gzip files joined. Decompress it first, or fetch it again.");
        return bytes;
    }

    private static byte[] ReadAll(Stream stream, long expected, string path, int mostBytes)
    {
        RequireSize(expected, path, mostBytes);
        using var all = new MemoryStream((int)expected);
        byte[] block = new byte[1 << 16];
        for (int count; (count = stream.Read(block)) > 0;)
        {
            RequireSize(all.Length + count, path, mostBytes);
            all.Write(block, 0, count);
        }

        return all.Length == all.Capacity ? all.GetBuffer() : all.ToArray();
    }
}
