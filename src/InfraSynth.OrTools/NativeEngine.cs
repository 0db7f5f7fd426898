using System.Runtime.InteropServices;

namespace InfraSynth.OrTools;

/// <summary>Checks that OR-Tools' native library loads. Its wrappers would otherwise fail deep inside a type's initialiser.</summary>
internal static class NativeEngine
{
    private static readonly Lazy<nint> Library = new(Load, LazyThreadSafetyMode.PublicationOnly);

    /// <exception cref="DllNotFoundException">It is missing, or is not for this machine.</exception>
    public static void Require() => _ = Library.Value;

    private static nint Load()
    {
        try
        {
            return NativeLibrary.Load("google-ortools-native", typeof(Google.OrTools.Graph.MinCostFlow).Assembly, null);
        }
        catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
        {
            // The loader gives advice on its first line, and then one line for each place that it tried.
            string[] lines = error.Message.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
            string reason = lines.Skip(1).FirstOrDefault(line => !line.Contains("google-ortools-native", StringComparison.Ordinal) || !line.Contains("such file", StringComparison.Ordinal)) ?? lines[^1];
            throw new DllNotFoundException(
                $"OR-Tools' native library could not be loaded on {RuntimeInformation.RuntimeIdentifier}: {reason.TrimEnd('.')}. "
                + "Install again with the runtimes folder whole. It needs Windows, macOS, or Linux with glibc.", error);
        }
    }
}
