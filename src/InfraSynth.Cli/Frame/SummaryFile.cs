using System.Text.Json;
using System.Text.Json.Nodes;
using InfraSynth.IO;

namespace InfraSynth.Cli;

/// <summary>The summary.json that every command writes.</summary>
internal static class SummaryFile
{
    public const string Name = "summary.json";
    private const string Format = "infrasynth-summary";
    private const int Version = 1;

    public static JsonObject Start(string command) => new()
    {
        ["format"] = Format,
        ["format_version"] = Version,
        ["infrasynth_version"] = typeof(SummaryFile).Assembly.GetName().Version!.ToString(3),
        ["command"] = command,
    };

    /// <summary>Writes the summary with the list of the files beside it. JSON has no NaN or infinity, so these become null.</summary>
    public static void Write(JsonObject summary, OutputFolder folder)
    {
        summary["files"] = new JsonArray([.. folder.Names.Select(name => JsonValue.Create(name))]);
        string json = Finite(summary)!.ToJsonString(new JsonSerializerOptions { WriteIndented = true, NewLine = "\n" });
        WholeFile.WriteText(folder.PathOf(Name), writer => writer.WriteLine(json));
    }

    /// <summary>The files that an earlier run of the same command wrote in a folder.</summary>
    public static string[] EarlierFiles(string folder, string command)
    {
        string path = Path.Combine(folder, Name);
        try
        {
            return File.Exists(path) && JsonNode.Parse(InputFile.ReadText(path)) is JsonObject earlier
                && earlier["format"]?.ToString() == Format && earlier["command"]?.ToString() == command && earlier["files"] is JsonArray files
                ? [.. files.Select(file => file?.ToString() ?? "").Where(name => (name == Path.GetFileName(name) || name == $"model/{Path.GetFileName(name)}") && File.Exists(Path.Combine(folder, name)))]
                : [];
        }
        catch (Exception error) when (error is JsonException or InvalidInputException or ArgumentException)
        {
            return [];
        }
    }

    private static JsonNode? Finite(JsonNode? node) => node switch
    {
        JsonObject members => new JsonObject(members.Select(member => KeyValuePair.Create(member.Key, Finite(member.Value)))),
        JsonArray items => new JsonArray([.. items.Select(Finite)]),
        JsonValue value when value.TryGetValue(out double number) && !double.IsFinite(number) => null,
        _ => node?.DeepClone(),
    };
}
