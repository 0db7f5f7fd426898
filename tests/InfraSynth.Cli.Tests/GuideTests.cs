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
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The guides' commands are for bash.");
        var page = new ManualPage(path);
        using var folder = new TempFolder();
        page.WriteFiles(folder);
        folder.Write("bin/infrasynth", $"#!/bin/sh\nexec dotnet '{typeof(Tool).Assembly.Location}' \"$@\"\n");
        folder.Write("guide.py", string.Concat(page.Blocks("python")));
        string python = page.Blocks("python").Any() ? "python3 guide.py" : "";
        folder.Write("guide.sh", $"set -e\nchmod +x bin/infrasynth\nPATH=$PWD/bin:$PATH\n{string.Concat(page.Blocks("sh"))}{python}\n");

        using var bash = Process.Start(new ProcessStartInfo("bash", ["-c", "bash guide.sh 2>&1"]) { WorkingDirectory = folder.Root, RedirectStandardOutput = true });
        string printed = bash.StandardOutput.ReadToEnd();
        bash.WaitForExit();

        Assert.True(bash.ExitCode == 0, printed);
        IEnumerable<string> named = page.Quoted.Where(words => words.Contains('/') && Path.HasExtension(words) && !words.Contains(' ') && !words.StartsWith("examples/", StringComparison.Ordinal));
        Assert.All(named, file => Assert.True(File.Exists(folder[file]), $"{file} was not written."));
    }
}
