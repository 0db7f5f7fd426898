using System.Diagnostics;
using System.Globalization;

namespace InfraSynth.Benchmarks;

/// <summary>The Python that has WNTR and SciPy.</summary>
internal static class PythonPeer
{
    /// <summary>Runs a script of the benchmarks' folder, and gives the numbers that it prints.</summary>
    public static double[] Numbers(string script, params string[] args) =>
        Array.ConvertAll(Run([Prerequisites.InRepository("benchmarks", script), .. args]).Split(' '), word => double.Parse(word, CultureInfo.InvariantCulture));

    /// <summary>The folder of an installed package.</summary>
    public static string FolderOf(string package) => Run(["-c", $"import {package}; print({package}.__path__[0])"]);

    private static string Run(string[] args)
    {
        string python = Environment.GetEnvironmentVariable("INFRASYNTH_PYTHON") ?? Prerequisites.InRepository("artifacts", "python", "bin", "python");
        if (!File.Exists(python))
            throw new MissingPrerequisiteException("Install micromamba and run scripts/benchmark.sh, or set INFRASYNTH_PYTHON to a Python that has WNTR.");
        using Process run = Process.Start(new ProcessStartInfo(python, args) { RedirectStandardOutput = true })!;
        string printed = run.StandardOutput.ReadToEnd().Trim();
        run.WaitForExit();
        return run.ExitCode == 0 ? printed : throw new InvalidOperationException($"python {string.Join(' ', args)} failed.");
    }
}
