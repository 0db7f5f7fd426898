using InfraSynth.Restoration;

namespace InfraSynth.IO;

/// <summary>Reads a feeder from a table of buses and a table of lines, as CSV or Excel.</summary>
public static class FeederTables
{
    // A switch has no reactance of its own. It gets this share of the smallest line's.
    private const double SwitchReactanceShare = 0.01;
    private static readonly Column Id = new("id", "bus", "name"), LoadKw = new("load_kw", "kw", "p_kw"), LoadW = new("load_w"), Priority = new("priority");
    private static readonly Column From = new("from", "from_bus", "bus1"), To = new("to", "to_bus", "bus2"), LineId = new("id", "name"), Reactance = new("x_ohm", "reactance_ohm");
    private static readonly Column LoadKvar = new("load_kvar", "kvar", "q_kvar"), Resistance = new("r_ohm", "resistance_ohm");
    private static readonly Column LimitKw = new("limit_kw", "rating_kw"), IsSwitch = new("is_switch"), NormallyOpen = new("normally_open");

    /// <summary>The buses and lines, for <see cref="RestorationBuilder.Add"/>.</summary>
    /// <param name="busesPath">Columns id and load_kw (or load_w), and optionally priority and load_kvar.</param>
    /// <param name="linesPath">Columns from, to and x_ohm, and optionally id, r_ohm, limit_kw, is_switch and normally_open. The default id is "from-to".</param>
    /// <param name="voltageV">The line-to-line voltage in V. A line's susceptance is its square over the reactance.</param>
    /// <param name="loadProfile">The id of the profile that scales the loads, or null for constant ones.</param>
    /// <exception cref="InvalidInputException">A table is malformed, or a load is on no line. The message names the row.</exception>
    public static IReadOnlyList<CaseElement> Read(string busesPath, string linesPath, double voltageV, string? loadProfile = null)
    {
        Require.Positive(voltageV, "The feeder's voltage");
        Table busTable = Table.Read(busesPath, Id), lineTable = Table.Read(linesPath, From, To, Reactance);
        if (!busTable.Has(LoadKw) && !busTable.Has(LoadW))
            throw busTable.Missing(LoadKw);
        (Column load, double watts) = busTable.Has(LoadKw) ? (LoadKw, 1e3) : (LoadW, 1);
        HashSet<string> buses = [], lines = [];
        double least = lineTable.Rows.Select(row => row.NonNegative(Reactance)).Where(ohms => ohms > 0).DefaultIfEmpty(1).Min();
        List<CaseElement> elements = [.. busTable.Rows.Select(ReadBus), .. lineTable.Rows.Select(ReadLine)];

        // A row of totals would otherwise count as a load that is never served.
        HashSet<string> joined = [.. elements.OfType<FeederLine>().SelectMany(line => new[] { line.From, line.To })];
        foreach (TableRow row in busTable.Rows.Where(row => buses.Count > 1 && Optional(row, load) > 0 && !joined.Contains(row.Text(Id))))
            throw row.Bad($"bus '{row.Text(Id)}' has a load and is on no line of {linesPath}. Remove the row if it is a total, or add its line. A bus that stands alone goes in the case itself.");
        return elements;

        FeederBus ReadBus(TableRow row)
        {
            if (!buses.Add(row.Text(Id)))
                throw row.Bad($"bus '{row.Text(Id)}' is given twice. Rename or remove one.");
            double loadW = watts * (Optional(row, load) ?? 0);
            return new FeederBus(row.Text(Id), loadW, loadProfile)
            {
                Priority = Optional(row, Priority) ?? 1,
                VarPerW = loadW > 0 ? 1e3 * (row.OptionalNumber(LoadKvar) ?? 0) / loadW : 0,
            };
        }

        FeederLine ReadLine(TableRow row)
        {
            (string from, string to, bool isOpen) = (End(row, From), End(row, To), Flag(row, NormallyOpen));
            double ohms = Math.Max(row.NonNegative(Reactance), SwitchReactanceShare * least);
            return new FeederLine(row.OptionalText(LineId) ?? FeederImport.LineId(from, to, lines), from, to, voltageV * voltageV / ohms)
            {
                ResistanceRatio = (Optional(row, Resistance) ?? 0) / ohms,
                LimitW = 1e3 * Optional(row, LimitKw),
                StartsConducting = !isOpen,
                Switch = Flag(row, IsSwitch) || isOpen ? SwitchSite.Installed : SwitchSite.Candidate,
            };
        }

        string End(TableRow row, Column column)
        {
            string id = row.Text(column);
            if (buses.Contains(id))
                return id;

            // One table may hold an accent as part of its letter, and the other as a mark after it.
            return buses.FirstOrDefault(bus => bus.Normalize() == id.Normalize())
                ?? throw row.Bad($"bus '{id}' is not in {busesPath}. Add it, or correct the id.");
        }
    }

    private static double? Optional(TableRow row, Column column) => row.OptionalNumber(column) is null ? null : row.NonNegative(column);

    private static bool Flag(TableRow row, Column column) => row.OptionalText(column)?.ToUpperInvariant() switch
    {
        null or "FALSE" or "NO" or "N" => false,
        "TRUE" or "YES" or "Y" => true,
        _ => row.Number(column) is var number and (0 or 1) ? number == 1 : throw row.Bad($"{column.Name} is {row.Text(column)}. It must be 0 or 1."),
    };
}
