using System.Runtime.InteropServices;
using System.Text;

namespace InfraSynth.Ipopt;

/// <summary>The entry points of Ipopt's C interface in one loaded library.</summary>
/// <remarks>Its booleans are int up to 3.13 and one byte from 3.14, so they are read as a byte and returned as an int.</remarks>
internal sealed unsafe class IpoptLibrary(nint handle)
{
    private const string HowToInstall =
        "Install it with 'sudo apt-get install coinor-libipopt1v5' (Debian, Ubuntu), 'brew install ipopt' (macOS) or 'conda install -c conda-forge ipopt', "
        + "or pass the library's path to IpoptSolver. If conda's copy lacks a CXXABI version, start with LD_PRELOAD=$CONDA_PREFIX/lib/libstdc++.so.6. "
        + "The built-in solver needs no installation.";

    private static readonly string[] UsualNames =
    [
        "libipopt.so.3", "libipopt.so.1", "libipopt.so", "libipopt.3.dylib", "/opt/homebrew/lib/libipopt.3.dylib",
        "/usr/local/lib/libipopt.3.dylib", "ipopt-3.dll", "libipopt-3.dll",
    ];

    private readonly nint stringOption = Export(handle, "AddIpoptStrOption"), numberOption = Export(handle, "AddIpoptNumOption"), integerOption = Export(handle, "AddIpoptIntOption");

    public delegate* unmanaged[Cdecl]<int, double*, double*, int, double*, double*, int, int, int, void*, void*, void*, void*, void*, nint> CreateProblem { get; } =
        (delegate* unmanaged[Cdecl]<int, double*, double*, int, double*, double*, int, int, int, void*, void*, void*, void*, void*, nint>)Export(handle, "CreateIpoptProblem");

    public delegate* unmanaged[Cdecl]<nint, void*, byte> SetIntermediateCallback { get; } =
        (delegate* unmanaged[Cdecl]<nint, void*, byte>)Export(handle, "SetIntermediateCallback");

    public delegate* unmanaged[Cdecl]<nint, double*, double*, double*, double*, double*, double*, nint, int> Solve { get; } =
        (delegate* unmanaged[Cdecl]<nint, double*, double*, double*, double*, double*, double*, nint, int>)Export(handle, "IpoptSolve");

    public delegate* unmanaged[Cdecl]<nint, void> FreeProblem { get; } = (delegate* unmanaged[Cdecl]<nint, void>)Export(handle, "FreeIpoptProblem");

    /// <summary>Loads the library at a path, or else from an activated conda environment or under one of its usual names.</summary>
    /// <exception cref="DllNotFoundException">It is not there, cannot be loaded, or is not Ipopt.</exception>
    public static IpoptLibrary Load(string? path)
    {
        string[] names = path is null ? [.. InConda(Environment.GetEnvironmentVariable("CONDA_PREFIX")), .. UsualNames] : [path];
        List<string> reasons = [];
        foreach (string name in names)
        {
            if (NativeLibrary.TryLoad(name, out nint handle))
                return new IpoptLibrary(handle);
            if (WhyNot(name) is { } reason)
                reasons.Add($"{reason}. ");
        }

        throw new DllNotFoundException($"Ipopt could not be loaded as {string.Join(", ", names)}. {string.Concat(reasons.Distinct())}{HowToInstall}");
    }

    /// <summary>The copies of the library in a conda environment, which the system's loader does not search.</summary>
    public static IEnumerable<string> InConda(string? prefix) => string.IsNullOrEmpty(prefix) ? []
        : UsualNames.Where(name => !Path.IsPathRooted(name))
            .SelectMany(name => new[] { Path.Combine(prefix, "lib", name), Path.Combine(prefix, "Library", "bin", name) }).Where(File.Exists);

    public void Set(nint problem, string option, string value)
    {
        fixed (byte* name = CString(option), text = CString(value))
            Accepted(option, ((delegate* unmanaged[Cdecl]<nint, byte*, byte*, byte>)stringOption)(problem, name, text));
    }

    public void Set(nint problem, string option, double value)
    {
        fixed (byte* name = CString(option))
            Accepted(option, ((delegate* unmanaged[Cdecl]<nint, byte*, double, byte>)numberOption)(problem, name, value));
    }

    public void Set(nint problem, string option, int value)
    {
        fixed (byte* name = CString(option))
            Accepted(option, ((delegate* unmanaged[Cdecl]<nint, byte*, int, byte>)integerOption)(problem, name, value));
    }

    /// <summary>The loader's reason, such as a library that Ipopt needs. Null if it only failed to find this name.</summary>
    private static string? WhyNot(string name)
    {
        try
        {
            NativeLibrary.Load(name);
            return null;
        }
        catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
        {
            string reason = error.Message.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)[^1].TrimEnd('.');
            bool isAbsent = OperatingSystem.IsLinux() ? reason.StartsWith($"{name}: cannot open", StringComparison.Ordinal) : !File.Exists(name);
            return isAbsent ? null : reason;
        }
    }

    private static byte[] CString(string text) => Encoding.ASCII.GetBytes(text + '\0');

    private static void Accepted(string option, byte answer)
    {
        if (answer == 0)
            throw new NotSupportedException($"This Ipopt refused its option '{option}'. Use version 3.11 or later, or the built-in solver.");
    }

    private static nint Export(nint handle, string name) => NativeLibrary.TryGetExport(handle, name, out nint address)
        ? address
        : throw new DllNotFoundException($"The library is not Ipopt: it has no function {name}. {HowToInstall}");
}
