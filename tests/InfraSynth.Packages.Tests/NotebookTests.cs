using System.Net;
using System.Text.Json.Nodes;
using InfraSynth.Tests;

namespace InfraSynth.Packages.Tests;

public class NotebookTests(PackedFeed feed)
{
    public static TheoryData<string> Notebooks { get; } = [.. Repository.Files("examples/notebooks", "*.ipynb")];

    [Theory]
    [MemberData(nameof(Notebooks))]
    public void A_notebook_runs_and_each_cell_that_ends_in_a_value_shows_a_picture(string path)
    {
        string runner = Repository.PathOf("artifacts/tools/dotnet-repl");
        Assert.SkipUnless(File.Exists(runner) || File.Exists($"{runner}.exe"), "dotnet-repl is not installed. scripts/test.sh installs it.");
        string folder = feed.NewFolder($"{Path.GetFileNameWithoutExtension(path)}/notebooks"), data = feed.NewFolder($"{Path.GetFileNameWithoutExtension(path)}/data");
        foreach (string file in Repository.Files("examples/data", "*"))
            File.Copy(Repository.PathOf(file), Path.Combine(data, Path.GetFileName(file)));
        JsonNode notebook = JsonNode.Parse(File.ReadAllText(Repository.PathOf(path)));
        Code(notebook).First()["source"].AsArray().Insert(0, $"#i \"nuget:{feed.Folder}\"\n");
        File.WriteAllText(Path.Combine(folder, "in.ipynb"), notebook.ToJsonString());

        feed.Run(folder, runner, "--run", "in.ipynb", "--exit-after-run", "--output-path", "out.ipynb");

        JsonNode[] cells = [.. Code(JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "out.ipynb"))))];
        Assert.Equal(Code(notebook).Count(), cells.Length);
        Assert.DoesNotContain(cells.SelectMany(cell => cell["outputs"].AsArray()), output => (string)output["output_type"] == "error");
        JsonNode[] shown = [.. cells.Where(cell => !Text(cell["source"]).TrimEnd().EndsWith(';'))];
        Assert.NotEmpty(shown);
        Assert.All(shown, cell => Assert.Contains(cell["outputs"].AsArray(), output => WebUtility.HtmlDecode(Text(output["data"]?["text/html"])).Contains("src=\"data:image/")));
    }

    private static IEnumerable<JsonNode> Code(JsonNode notebook) => notebook["cells"].AsArray().Where(cell => (string)cell["cell_type"] == "code");

    private static string Text(JsonNode lines) => lines is JsonArray array ? string.Concat(array.Select(line => (string)line)) : (string)lines ?? "";
}
