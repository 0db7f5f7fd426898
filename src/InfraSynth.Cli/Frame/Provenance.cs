using System.CommandLine;
using System.CommandLine.Parsing;
using System.Security.Cryptography;
using InfraSynth.IO;

namespace InfraSynth.Cli;

/// <summary>What a report says of the run that made it.</summary>
internal static class Provenance
{
    /// <summary>The command without its output folder, and each file that it read, by its name and the start of its SHA-256.</summary>
    public static (string Name, object? Value)[] Of(ParseResult flags, Option output, InputLog inputs)
    {
        IReadOnlyList<Token> folder = flags.GetResult(output)?.Tokens ?? [];
        IEnumerable<string> words = flags.Tokens.Where(token => token.Value != output.Name && !folder.Any(each => ReferenceEquals(each, token))).Select(token => Quoted(token.Value));
        IEnumerable<(string, object?)> files = inputs.Paths.Order(StringComparer.Ordinal).Select(path => (Path.GetFileName(path), (object?)Fingerprint(path)));
        return [("Command", $"infrasynth {string.Join(' ', words)}"), .. files];
    }

    private static string Quoted(string word) => word.Any(letter => char.IsWhiteSpace(letter) || "<>&|;'()*?$".Contains(letter)) ? $"\"{word}\"" : word;

    /// <summary>A pipe or a part of an archive has no length of its own, and is not read again.</summary>
    private static string Fingerprint(string path)
    {
        if (new FileInfo(path) is not { Exists: true, Length: > 0 } file || (file.LinkTarget is not null && file.ResolveLinkTarget(returnFinalTarget: true) is not FileInfo { Exists: true, Length: > 0 }))
            return "Read as a stream";
        using FileStream content = file.OpenRead();
        return $"{content.Length:N0} bytes, SHA-256 {Convert.ToHexStringLower(SHA256.HashData(content), 0, 8)}…";
    }
}
