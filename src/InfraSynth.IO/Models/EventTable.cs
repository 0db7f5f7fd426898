using InfraSynth.Coupled;

namespace InfraSynth.IO;

/// <summary>The table of events.</summary>
internal static class EventTable
{
    public const string Name = "events.csv";

    private static readonly Column Kind = new("kind", "event", "type"), Asset = new("asset"), Area = new("area_m2"), Capacity = new("capacity");
    private static readonly Column Start = new("start_h"), Isolate = new("isolate_h"), Repair = new("repair_h", "end_h");

    public static List<AssetEvent> Read(string path, CoupledModel model, Action<string>? onNote)
    {
        Table table = Table.Read(path, Kind, Asset, Start);
        table.NoteUnread(onNote, Kind, Asset, Area, Capacity, Start, Isolate, Repair);
        List<AssetEvent> events = [];
        foreach (TableRow row in table.Rows)
        {
            var happening = new AssetEvent(KindIn(row, Kind), row.Asset(Asset), row.Number(Start), row.OptionalNumber(Repair))
            {
                AreaM2 = row.OptionalNumber(Area),
                IsolateHour = row.OptionalNumber(Isolate),
                Capacity = row.OptionalNumber(Capacity) ?? 0,
            };
            Require.At(row.Place, () => happening.Check(model));
            events.Add(happening);
        }

        return events;
    }

    public static EventKind KindIn(TableRow row, Column column) =>
        row.OptionalWord<EventKind>(column) ?? throw row.Bad($"it has no kind. Give one of {string.Join(", ", Words.All<EventKind>())}.");

    /// <summary>Writes the events. The column of capacities is there only if an outage leaves some.</summary>
    public static void Write(IReadOnlyList<AssetEvent> events, string path) => Write(events, TableSink.OneFile(path));

    public static void Write(IReadOnlyList<AssetEvent> events, TableSink files)
    {
        bool hasCapacity = events.Any(each => each.Capacity > 0);
        files.Table(Name, "kind,asset,area_m2,start_h,isolate_h,repair_h" + (hasCapacity ? ",capacity" : ""), events, (csv, each) =>
        {
            double? capacity = each.Capacity > 0 ? each.Capacity : null;
            CsvCell[] cells = [Words.Of(each.Kind), $"{each.Asset}", each.AreaM2, each.StartHour, each.IsolateHour, each.RepairHour, capacity];
            csv.Row(hasCapacity ? cells : cells.AsSpan(..^1));
        });
    }
}
