using System.Diagnostics;

namespace InfraSynth.Tests;

/// <summary>Runs a program that a test compares with, such as GDAL's. The test skips if it is not installed.</summary>
internal static class ExternalProgram
{
    /// <summary>What it printed. It must succeed with nothing on standard error.</summary>
    public static string Run(string program, params string[] arguments)
    {
        bool isInstalled = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Any(folder => File.Exists(Path.Combine(folder, program)));
        Assert.SkipUnless(isInstalled, $"{program} is not installed. scripts/test.sh installs it.");
        using Process process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true });
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0 && errors.Result.Length == 0, $"{program}: {errors.Result}");
        return output;
    }
}
