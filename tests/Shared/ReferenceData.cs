namespace InfraSynth.Tests;

/// <summary>Finds the public reference data, which is not part of the repository.</summary>
internal static class ReferenceData
{
    private const string Variable = "INFRASYNTH_REFERENCE_DATA";

    /// <summary>The path of a reference file or folder. Skips the test when the data is not configured.</summary>
    public static string PathOf(params string[] parts)
    {
        string root = Environment.GetEnvironmentVariable(Variable);
        Assert.SkipWhen(string.IsNullOrEmpty(root) || !Directory.Exists(root), $"Set {Variable} to the reference data folder.");
        return Path.GetFullPath(Path.Combine([root, .. parts]));
    }

    /// <summary>The rows of a plain reference CSV file, each keyed by column name.</summary>
    public static List<Dictionary<string, string>> Rows(params string[] parts)
    {
        string[][] lines = [.. File.ReadLines(PathOf(parts)).Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary(pair => pair.First, pair => pair.Second))];
    }
}
