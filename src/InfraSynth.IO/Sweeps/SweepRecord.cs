using System.Security.Cryptography;
using System.Text.Json.Nodes;

namespace InfraSynth.IO;

/// <summary>The sweep.json beside a sweep's table: which work the table is a part of, and what it held when it was written.</summary>
/// <param name="Command">The tool's command.</param>
/// <param name="Items">The number of items in all the shards together.</param>
/// <param name="Shard">The part that the table holds.</param>
/// <param name="Job">Everything that the rows depend on, by name. All shards have the same.</param>
/// <param name="Context">What the command needs, besides the table, to sum it up.</param>
internal sealed record SweepRecord(string Command, int Items, Shard Shard, IReadOnlyDictionary<string, string> Job, JsonObject Context)
{
    public const string Name = "sweep.json";
    private const string Format = "infrasynth-sweep";
    private const int Version = 1;

    public string TableSha256 { get; init; } = "";

    /// <summary>A short name for the work, which its shards share.</summary>
    public string Key => Convert.ToHexStringLower(SHA256.HashData(WholeFile.Utf8.GetBytes(string.Join('\n', [Command, .. Entries.Select(entry => $"{entry.Key}={entry.Value}")]))))[..12];

    private IEnumerable<KeyValuePair<string, string>> Entries => Job.OrderBy(entry => entry.Key, StringComparer.Ordinal);

    public static bool IsIn(string folder) => File.Exists(Path.Combine(folder, Name));

    public static SweepRecord Read(string folder) => JsonInput.Read(Path.Combine(folder, Name), root =>
    {
        root.RequireFormat(Format, Version, "the record of a shard");
        var shard = new Shard(root["shard"].Count(), root["shards"].Count());
        Require.That(shard.IsValid, $"There is no shard {shard}. Run the shard again.");
        var job = root["job"].Members().DistinctBy(member => member.Name).ToDictionary(member => member.Name, member => member.Value.Text());
        return new SweepRecord(root["command"].Text(), root["items"].Count(), shard, job, root["context"].ToObject()) { TableSha256 = root["table_sha256"].Text() };
    });

    /// <summary>Writes the record beside a finished table.</summary>
    public void WriteBeside(string tablePath) => JsonOutput.Write(Path.Combine(Path.GetDirectoryName(tablePath)!, Name), json =>
    {
        json.WriteString("format", Format);
        json.WriteNumber("format_version", Version);
        json.WriteString("command", Command);
        json.WriteNumber("items", Items);
        json.WriteNumber("shard", Shard.Index);
        json.WriteNumber("shards", Shard.Count);
        json.WriteString("table_sha256", SweepTable.Sha256(tablePath));
        json.WriteObject("job", () => Entries.ToList().ForEach(entry => json.WriteString(entry.Key, entry.Value)));
        json.WritePropertyName("context");
        Context.WriteTo(json);
    });

    /// <summary>The first thing in which another shard's work differs, such as "--seed (1 and 2)", or null if they are parts of one sweep.</summary>
    public string? DifferenceFrom(SweepRecord other)
    {
        (string What, string Here, string There)[] facts =
        [
            ("the command", Command, other.Command),
            .. Job.Keys.Union(other.Job.Keys).Select(key => (key, Job.GetValueOrDefault(key, "not given"), other.Job.GetValueOrDefault(key, "not given"))),
            ("the number of items", $"{Items}", $"{other.Items}"),
            ("the number of shards", $"{Shard.Count}", $"{other.Shard.Count}"),
        ];
        return facts.Where(fact => fact.Here != fact.There).Select(fact => $"{fact.What} ({InputFile.Excerpt(fact.Here)} and {InputFile.Excerpt(fact.There)})").FirstOrDefault();
    }
}
