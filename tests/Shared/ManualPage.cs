using System.Text.RegularExpressions;

namespace InfraSynth.Tests;

/// <summary>A page of the manual, taken apart into its samples and its prose.</summary>
internal sealed partial class ManualPage(string path)
{
    private readonly string text = File.ReadAllText(Repository.PathOf(path));

    public string Prose => Block().Replace(text, "");

    /// <summary>What the prose sets in backticks.</summary>
    public IEnumerable<string> Quoted => Backticks().Matches(Prose).Select(match => match.Groups[1].Value);

    /// <summary>What may follow # in a link to this page. As on GitHub, that is a heading in lower case, with hyphens for spaces and no punctuation.</summary>
    public IEnumerable<string> Anchors =>
        Heading().Matches(Prose).Select(heading => Punctuation().Replace(heading.Groups[1].Value, "").Replace(' ', '-').ToLowerInvariant());

    public IEnumerable<string> Blocks(string language) => Block().Matches(text).Where(block => block.Groups["language"].Value == language).Select(block => block.Groups["body"].Value);

    /// <summary>Writes the files of examples/data, and each block whose fence has a file's name after its language.</summary>
    public void WriteFiles(TempFolder folder)
    {
        foreach (string file in Repository.Files("examples/data", "*"))
            folder.Write(Path.GetRelativePath("examples/data", file), File.ReadAllBytes(Repository.PathOf(file)));
        foreach (Match block in Block().Matches(text).Where(block => block.Groups["name"].Success))
            folder.Write(block.Groups["name"].Value, block.Groups["body"].Value);
    }

    [GeneratedRegex(@"^```(?<language>\w+)(?: (?<name>\S+))?\n(?<body>.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex("`([^`]+)`")]
    private static partial Regex Backticks();

    [GeneratedRegex("^#+ (.+)$", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();
}
