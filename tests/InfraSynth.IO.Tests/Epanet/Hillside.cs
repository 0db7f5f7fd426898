namespace InfraSynth.IO.Tests.Epanet;

/// <summary>The example model.</summary>
internal static class Hillside
{
    public static string Text { get; } = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "hillside.inp")).ReplaceLineEndings("\n");

    /// <summary>Its text with one change, and the line of that change.</summary>
    public static (string Text, int Line) With(string original, string replacement)
    {
        int at = Text.IndexOf(original, StringComparison.Ordinal);
        Assert.True(at >= 0, original);
        return (Text[..at] + replacement + Text[(at + original.Length)..], 1 + Text.AsSpan(0, at).Count('\n'));
    }
}
