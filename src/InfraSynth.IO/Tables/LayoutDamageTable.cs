using InfraSynth.Networks;
using InfraSynth.Resilience;

namespace InfraSynth.IO;

/// <summary>The damage.csv of a layout: a row for each node and link that is out.</summary>
internal static class LayoutDamageTable
{
    private const string Name = "damage.csv";
    private static readonly Column Id = new("id", "element"), Kind = new("kind"), NetworkColumn = new("network"), Run = new("run");

    public static void Write(DamagedSystem damage, TableSink files) =>
        files.Table(Name, StressTables.ElementHeader, ElementsOf(damage), (csv, element) => csv.Row(StressTables.Cells(element)));

    /// <summary>Writes the damage of many runs in one table.</summary>
    public static void WriteRuns(IEnumerable<(int Run, DamagedSystem Damage)> runs, TableSink files) => files.Table(Name, $"run,{StressTables.ElementHeader}", runs, (csv, run) =>
    {
        foreach (Element element in ElementsOf(run.Damage))
            csv.Row([run.Run, .. StressTables.Cells(element)]);
    });

    /// <summary>Takes out what a table lists. A table of several runs needs the number of one.</summary>
    public static DamagedSystem Read(string path, DamagedSystem system, int? run, Action<string>? onNote)
    {
        Table table = Table.Read(path, Id);
        table.NoteUnread(onNote, Id, Kind, NetworkColumn, Run);
        Require.That(run is null || table.Has(Run), $"{path} has no column 'run', so there is no run {run} to choose. Leave --run out.");
        Require.That(run is not null || table.Rows.DistinctBy(row => row.OptionalNumber(Run)).Count() <= 1, $"{path} lists the damage of several runs. Choose one with --run.");
        TableRow[] rows = [.. table.Rows.Where(row => run is null || row.Number(Run) == run)];
        if (rows.Length == 0)
            onNote?.Invoke($"{path} lists no damage{(run is null ? "" : $" for run {run}")}.");
        return system.Setting(Array.ConvertAll(rows, row => InputFile.At(row.Place, () => ElementOf(system.Graph, row.Text(Id), row.OptionalText(Kind)))), failed: true);
    }

    /// <summary>The element with an id. Its kind is needed only where a node and a link share the id.</summary>
    public static int ElementOf(SystemGraph graph, string id, string? kind)
    {
        bool isShared = kind is null && graph.Nodes.Any(at => at.Node.Id == id) && graph.Links.Any(at => at.Link.Id == id);
        Require.That(!isShared, $"The system has both a node and a link '{id}'. Write node:{id} or link:{id}, or give a table the column 'kind'.");
        return kind?.ToLowerInvariant() switch
        {
            null => graph.ElementOf(id),
            "node" => graph.NodeIndex(id),
            "link" or "pipe" or "line" => graph.Nodes.Length + graph.LinkIndex(id),
            _ => throw Require.Bad($"'{kind}' is not a kind of element. Give node, link, pipe or line."),
        };
    }

    private static IEnumerable<Element> ElementsOf(DamagedSystem damage) =>
        Enumerable.Range(0, damage.Failed.Length).Where(element => damage.Failed[element]).Select(element => Element.Of(damage.Graph, element));
}
