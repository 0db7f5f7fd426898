using System.Diagnostics;
using System.Text.Json.Nodes;

namespace InfraSynth.Benchmarks;

/// <summary>The tool as a user gets it: packed, installed, and started afresh for each command.</summary>
internal static class ToolSuite
{
    private const int Rounds = 11;

    public static IEnumerable<Figure> Run()
    {
        string folder = Directory.CreateTempSubdirectory("infrasynth-tool").FullName;
        try
        {
            (string feed, string tool) = (Path.Combine(folder, "feed"), Path.Combine(folder, "tool", "infrasynth"));
            Start("dotnet", "pack", Prerequisites.InRepository("src", "InfraSynth.Cli"), "--output", feed, "-p:RunAnalyzers=false");
            Start("dotnet", "tool", "install", "InfraSynth.Cli", "--tool-path", Path.Combine(folder, "tool"), "--source", feed);
            double megabytes = new DirectoryInfo(feed).EnumerateFiles("*.nupkg").Sum(file => file.Length) / 1e6;
            yield return new("One platform's download", $"{megabytes:F0} MB", "", "60 MB", megabytes <= 60);

            (string system, string flow) = (Path.Combine(folder, "system"), Path.Combine(folder, "flow"));
            yield return Cold("generate", 0.3, tool, system);
            yield return Cold("flow", 0.15, tool, flow, system);
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static Figure Cold(string command, double mostSeconds, string tool, string output, params string[] inputs)
    {
        (double Whole, double Computing)[] rounds = [.. Enumerable.Range(0, Rounds).Select(_ => Timings.Once(() =>
        {
            Start(tool, [command, .. inputs, "--out", output]);
            return (double)JsonNode.Parse(File.ReadAllText(Path.Combine(output, "summary.json")))!["seconds"]!;
        }))];
        double computing = Timings.Median(rounds.Select(round => round.Computing));
        string figure = $"{Figure.Time(computing)} of computing, {Figure.Time(Timings.Median(rounds.Select(round => round.Whole)))} in all";
        return new($"`{command}` from cold", figure, "", Figure.Time(mostSeconds), computing <= mostSeconds);
    }

    private static void Start(string program, params string[] args)
    {
        using Process process = Process.Start(new ProcessStartInfo(program, args) { RedirectStandardOutput = true })!;
        string printed = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
            throw new InvalidOperationException($"{program} {string.Join(' ', args)} failed:\n{printed}");
    }
}
