using System.Security.Cryptography;

namespace InfraSynth.IO;

/// <summary>Tells one run's inputs from another's by what the files held, wherever they were kept.</summary>
internal static class InputLog
{
    private static readonly AsyncLocal<IncrementalHash?> Current = new();

    /// <summary>Runs a step, and gives a digest of all that it read through <see cref="InputFile"/>.</summary>
    public static (T Result, string Digest) Watch<T>(Func<T> step)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Current.Value = hash;
        try
        {
            return (step(), Convert.ToHexStringLower(hash.GetCurrentHash(), 0, 16));
        }
        finally
        {
            Current.Value = null;
        }
    }

    public static byte[] Add(byte[] content)
    {
        Current.Value?.AppendData(SHA256.HashData(content));
        return content;
    }
}
