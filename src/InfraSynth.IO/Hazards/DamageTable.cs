using InfraSynth.Coupled;

namespace InfraSynth.IO;

/// <summary>Reads and writes damage as a table, so that it can be edited or written by hand.</summary>
public static class DamageTable
{
    private static readonly Column Kind = new("kind"), AssetColumn = new("asset"), State = new("state"), Area = new("area_m2"), Capacity = new("capacity");
    private static readonly Column Start = new("start_h"), Wait = new("wait_h"), Work = new("work_h"), Cost = new("cost"), PartOf = new("part_of");

    /// <summary>Reads a table with the columns <c>kind</c>, <c>asset</c>, and <c>work_h</c> or <c>wait_h</c>.</summary>
    /// <param name="path">The file.</param>
    /// <param name="model">The model whose assets it names.</param>
    /// <param name="onNote">Told of the columns that are passed over.</param>
    /// <exception cref="InvalidInputException">The table is malformed, or does not fit the model. The message names the row and the cause.</exception>
    public static Damage Read(string path, CoupledModel model, Action<string>? onNote = null)
    {
        Table table = Table.Read(path, Kind, AssetColumn);
        table.NoteUnread(onNote, Kind, AssetColumn, State, Area, Capacity, Start, Wait, Work, Cost, PartOf);
        List<DamageItem> items = [];
        foreach (TableRow row in table.Rows)
        {
            var item = new DamageItem(EventTable.KindIn(row, Kind), row.Asset(AssetColumn))
            {
                State = row.OptionalWord<DamageState>(State) ?? DamageState.None,
                AreaM2 = row.OptionalNumber(Area),
                Capacity = row.OptionalNumber(Capacity) ?? 0,
                StartHour = row.OptionalNumber(Start) ?? 0,
                WaitHours = row.OptionalNumber(Wait) ?? 0,
                WorkHours = row.OptionalNumber(Work) ?? 0,
                Cost = row.OptionalNumber(Cost) ?? 0,
                PartOf = row.OptionalText(PartOf) is null ? null : row.Asset(PartOf),
            };
            Require.At(row.Place, () => item.Check(model));
            items.Add(item);
        }

        return InputFile.At(path, () => new Damage(model, items));
    }

    /// <summary>Writes damage in the form that <see cref="Read"/> reads, whole or not at all.</summary>
    public static void Write(Damage damage, string path)
    {
        ArgumentNullException.ThrowIfNull(damage);
        Write(damage, TableSink.OneFile(path));
    }

    internal static void Write(Damage damage, TableSink files)
    {
        files.Table("damage.csv", "kind,asset,state,area_m2,capacity,start_h,wait_h,work_h,cost,part_of", damage.Items, (csv, item) => csv.Row(
            Words.Of(item.Kind), $"{item.Asset}", item.State == DamageState.None ? null : Words.Of(item.State), item.AreaM2, item.Capacity,
            item.StartHour, item.WaitHours, item.WorkHours, item.Cost, $"{item.PartOf}"));
    }
}
