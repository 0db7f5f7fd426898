using System.Globalization;
using System.Text.Json.Nodes;

namespace InfraSynth.Cli.Tests;

/// <summary>A run of the tool inside the test's process, and what it printed and wrote.</summary>
internal sealed record ToolRun(int ExitCode, string Output, string Error, string Folder)
{
    public JsonNode Summary => JsonNode.Parse(Text("summary.json"));

    public static ToolRun Of(params string[] args) => Capture(args, (output, error) => Tool.Run(args, output, error, onTerminal: false, CancellationToken.None));

    public static ToolRun Capture(string[] args, Func<TextWriter, TextWriter, int> run)
    {
        using StringWriter output = new(CultureInfo.InvariantCulture), error = new(CultureInfo.InvariantCulture);
        int code = run(output, error);
        return new ToolRun(code, output.ToString(), error.ToString(), args.SkipWhile(arg => arg != "--out").ElementAtOrDefault(1));
    }

    public static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    public string Text(string name) => File.ReadAllText(Path.Combine(Folder, name));

    /// <summary>The rows of an output table with no quoted cells, each keyed by column name.</summary>
    public List<Dictionary<string, string>> Rows(string name)
    {
        string[][] lines = [.. File.ReadLines(Path.Combine(Folder, name)).Select(line => line.Split(','))];
        Assert.All(lines, cells => Assert.Equal(lines[0].Length, cells.Length));
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    public ToolRun Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}: {Error}");
        return this;
    }

    /// <summary>Asserts exit code 2, one line on standard error with all these words, and no output folder.</summary>
    public void WasRefused(params string[] words)
    {
        Assert.True(ExitCode == 2, $"Exit code {ExitCode}: {Error}");
        Assert.Single(Error.TrimEnd().Split('\n'));
        Assert.All(words, word => Assert.Contains(word, Error));
        Assert.Empty(Output);
        Assert.False(Directory.Exists(Folder));
    }
}
