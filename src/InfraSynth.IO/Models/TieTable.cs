using InfraSynth.Coupled;

namespace InfraSynth.IO;

/// <summary>The table of ties.</summary>
internal static class TieTable
{
    private const double MostHours = 876_000;

    private static readonly Column Consumer = new("consumer"), Supplier = new("supplier");
    private static readonly Column Pump = new("pump", "pump_id"), Bus = new("bus", "bus_id");
    private static readonly Column Hours = new("standby_h", "standby_hours"), Fuel = new("standby_fuel_l"), Chance = new("start_chance");
    private static readonly Column DrawKw = new("draw_kw"), DrawFlow = new("draw_m3s"), InCase = new("in_case"), MotorMw = new("motor_mw");

    public static List<Tie> Read(string path, CoupledModel model, Action<string>? onNote)
    {
        Table table = ModelCells.ReadAnyForm(path, [Consumer, Supplier], [Pump, Bus]);
        table.NoteUnread(onNote, Consumer, Supplier, Pump, Bus, Hours, Fuel, Chance, DrawKw, DrawFlow, InCase, MotorMw);
        if (table.Has(MotorMw) && !table.Has(InCase))
            onNote?.Invoke($"{path}: motor_mw is taken as part of each bus's load in the power case, as in InfraRisk's files. If it is not, name the column draw_kw and give kW.");

        var rowOf = new Dictionary<(Asset, Asset), int>();
        List<Tie> ties = [];
        foreach (TableRow row in table.Rows)
        {
            Tie tie = TieOf(table, row);
            Require.At(row.Place, () => CouplingRules.Check(model, tie));
            if (!rowOf.TryAdd((tie.Consumer, tie.Supplier), row.Source.Number))
                throw row.Bad($"{tie.Consumer} is tied to {tie.Supplier} in row {rowOf[(tie.Consumer, tie.Supplier)]} too. Remove one of the rows.");
            ties.Add(tie);
        }

        return ties;
    }

    public static void Write(IEnumerable<Tie> ties, string path) =>
        CsvOutput.Write(path, "consumer,supplier,standby_h,standby_fuel_l,start_chance,draw_kw,draw_m3s,in_case", ties, (csv, tie) =>
        {
            bool isPower = tie.Supplier.Kind == AssetKind.Bus;
            Standby? standby = tie.Standby;
            csv.Row($"{tie.Consumer}", $"{tie.Supplier}", standby?.Duration?.TotalHours, standby?.FuelM3 * 1000, standby?.StartChance,
                isPower ? tie.Draw / 1000 : null, isPower ? null : tie.Draw, tie.IsInCase);
        });

    private static Tie TieOf(Table table, TableRow row)
    {
        Tie tie = table.Has(Consumer) && table.Has(Supplier)
            ? new Tie(row.Asset(Consumer), row.Asset(Supplier))
            : new Tie(Asset.Pump(row.Text(Pump)), Asset.Of(AssetKind.Bus, row.Text(Bus)));
        double? motorW = row.OptionalNumber(MotorMw) * 1e6;
        double? powerW = row.OptionalNumber(DrawKw) * 1000 ?? motorW;
        double? flow = row.OptionalNumber(DrawFlow);
        bool isPower = tie.Supplier.Kind == AssetKind.Bus;
        if ((isPower ? flow : powerW) is not null)
            throw row.Bad($"its draw is in the wrong unit for {tie.Supplier}. Use draw_kw for a bus, and draw_m3s for water or gas.");
        return tie with { Standby = StandbyOf(row), Draw = powerW ?? flow, IsInCase = row.OptionalFlag(InCase) ?? motorW is not null };
    }

    private static Standby? StandbyOf(TableRow row)
    {
        (double? hours, double? litres, double? chance) = (row.OptionalNumber(Hours), row.OptionalNumber(Fuel), row.OptionalNumber(Chance));
        if (hours is < 0 or > MostHours)
            throw row.Bad($"standby_h is {hours}. It must be between 0 and {MostHours:N0}.");
        if (hours is null or 0 && litres is null)
            return null;
        return new Standby(hours is null ? null : TimeSpan.FromHours(hours.Value)) { FuelM3 = litres / 1000, StartChance = chance ?? 1 };
    }
}
