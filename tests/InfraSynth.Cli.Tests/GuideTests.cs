using System.Diagnostics;
using InfraSynth.Tests;

namespace InfraSynth.Cli.Tests;

/// <summary>Follows each guide's commands and Python as a reader would, in a folder with the guide's files.</summary>
public sealed class GuideTests
{
    public static TheoryData<string> Guides { get; } = [.. Repository.Files("docs/guides", "*.md").Where(page => new ManualPage(page).Blocks("sh").Any())];

    [Theory]
    [MemberData(nameof(Guides))]
    public void A_guides_commands_succeed_and_write_the_files_that_it_names(string path)
    {
        var page = new ManualPage(path);
        using var folder = new TempFolder();

        Follow(page, folder);

        IEnumerable<string> named = page.Quoted.Where(words => words.Contains('/') && Path.HasExtension(words) && !words.Contains(' ') && !words.StartsWith("examples/", StringComparison.Ordinal));
        Assert.All(named, file => Assert.True(File.Exists(folder[file]), $"{file} was not written."));
    }

    /// <summary>The other reference pages' commands take minutes, or need the reader's own files.</summary>
    [Theory]
    [InlineData("docs/coupled-models.md")]
    [InlineData("docs/population.md")]
    [InlineData("docs/tool.md")]
    [InlineData("docs/water-design.md")]
    [InlineData("docs/water-from-roads.md")]
    public void A_reference_pages_commands_succeed(string path)
    {
        using var folder = new TempFolder();

        Follow(new ManualPage(path), folder);

        Assert.NotEmpty(Directory.GetFiles(folder.Root, "summary.json", SearchOption.AllDirectories));
    }

    private static void Follow(ManualPage page, TempFolder folder)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The guides' commands are for bash.");
        page.WriteFiles(folder);
        foreach (string file in Repository.Files("examples/data", "*"))
            folder.Write(file, File.ReadAllBytes(Repository.PathOf(file)));
        folder.Write("bin/infrasynth", $"#!/bin/sh\nexec dotnet '{typeof(Tool).Assembly.Location}' \"$@\"\n");
        folder.Write("guide.py", string.Concat(page.Blocks("python")));
        string python = page.Blocks("python").Any() ? "python3 guide.py" : "";
        folder.Write("guide.sh", $"set -e\nchmod +x bin/infrasynth\nPATH=$PWD/bin:$PATH\n{string.Concat(page.Blocks("sh"))}{python}\n");

        using var bash = Process.Start(new ProcessStartInfo("bash", ["-c", "bash guide.sh 2>&1"]) { WorkingDirectory = folder.Root, RedirectStandardOutput = true });
        string printed = bash.StandardOutput.ReadToEnd();
        bash.WaitForExit();

        Assert.True(bash.ExitCode == 0, printed);
    }
}
