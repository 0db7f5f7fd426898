using System.Diagnostics;
using System.Reflection;
using System.Security;
using InfraSynth.Packages.Tests;
using InfraSynth.Tests;

[assembly: AssemblyFixture(typeof(PackedFeed))]
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace InfraSynth.Packages.Tests;

/// <summary>The packages, packed once into a folder outside the checkout, and a stranger's shell that can restore them.</summary>
public sealed class PackedFeed : IDisposable
{
    public const string Version = "0.1.0";
    private static readonly string SharedCache = Environment.GetEnvironmentVariable("NUGET_PACKAGES")
        ?? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".nuget", "packages");

    private readonly string root = Directory.CreateTempSubdirectory("infrasynth-packages").FullName;

    public PackedFeed()
    {
        string configuration = typeof(PackedFeed).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>().Configuration;
        Start(Repository.Root, isStranger: false, "dotnet", "pack", "InfraSynth.sln", "--configuration", configuration, "--output", Folder);
        File.WriteAllText(Path.Combine(root, "nuget.config"), $"""<configuration><packageSources><add key="built" value="{SecurityElement.Escape(Folder)}" /></packageSources></configuration>""");
    }

    public string Folder => Path.Combine(root, "feed");

    public string NewFolder(string name) => Directory.CreateDirectory(Path.Combine(root, name)).FullName;

    /// <summary>Runs a program that must succeed, and returns what it printed.</summary>
    public string Run(string folder, string program, params string[] args)
    {
        string cached = Path.Combine(SharedCache, "infrasynth", Version);
        Assert.SkipWhen(Directory.Exists(cached), $"NuGet would use {cached} in place of this build. Delete InfraSynth's folders from that cache.");
        return Start(folder, isStranger: true, program, args);
    }

    public void Dispose()
    {
        // Git marks its objects read-only.
        foreach (string file in Directory.EnumerateFiles(root, "*", SearchOption.AllDirectories).Where(_ => OperatingSystem.IsWindows()))
            File.SetAttributes(file, FileAttributes.Normal);
        Directory.Delete(root, recursive: true);
    }

    private string Start(string folder, bool isStranger, string program, params string[] args)
    {
        var start = new ProcessStartInfo(program, args) { WorkingDirectory = folder, RedirectStandardOutput = true, RedirectStandardError = true, RedirectStandardInput = true };
        (start.Environment["MSBUILDDISABLENODEREUSE"], start.Environment["UseSharedCompilation"]) = ("1", "false");
        start.Environment["DOTNET_ROOT"] = Path.GetFullPath(Path.Combine(Path.GetDirectoryName(typeof(object).Assembly.Location), "../../.."));

        // These packages stay out of the user's cache, from which the others are read.
        if (isStranger)
        {
            (start.Environment["NUGET_PACKAGES"], start.Environment["NUGET_FALLBACK_PACKAGES"]) = (Path.Combine(root, "cache"), SharedCache);
            start.Environment["RunAnalyzers"] = "false";
        }

        using Process process = Process.Start(start);
        (Task<string> output, Task<string> error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        if (!process.WaitForExit(TimeSpan.FromMinutes(10)))
            process.Kill(entireProcessTree: true);
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, $"{program} {string.Join(' ', args)} ended with {process.ExitCode}:\n{output.Result}{error.Result}");
        return output.Result;
    }
}
