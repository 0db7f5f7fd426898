using InfraSynth.Coupled;
using InfraSynth.Repair;

namespace InfraSynth.IO;

/// <summary>Reads the tables of an interdependent network design problem.</summary>
public static class RepairTables
{
    private static readonly Column Id = new("id"), Supply = new("supply"), RepairCost = new("repair_cost"), Resource = new("resource", "resources");
    private static readonly Column Unused = new("unused_supply_penalty"), Unmet = new("unmet_demand_penalty");
    private static readonly Column From = new("from"), To = new("to"), Capacity = new("capacity"), FlowCost = new("flow_cost");
    private static readonly Column Supporter = new("supporter"), Dependent = new("dependent"), Arc = new("arc"), Site = new("site"), Preparation = new("preparation_cost");
    private static readonly Column Element = new("element"), Scenario = new("scenario");

    /// <summary>Reads nodes.csv and arcs.csv from a folder, with its interdependencies.csv, sites.csv and arc_sites.csv if it has them.</summary>
    /// <param name="folder">The folder.</param>
    /// <param name="onNote">Told of each table that is absent, and of the columns that are passed over.</param>
    /// <exception cref="InvalidInputException">A table is missing or malformed, or names something unknown.</exception>
    public static RepairNetwork Read(string folder, Action<string>? onNote = null)
    {
        Require.That(Directory.Exists(folder), $"{folder} is not a folder. Give the folder that holds nodes.csv and arcs.csv.");
        IReadOnlyList<TableRow> nodes = Rows("nodes.csv", [Id, Supply, RepairCost, Unused, Unmet], Resource);
        IReadOnlyList<TableRow> arcs = Rows("arcs.csv", [Id, From, To, FlowCost, RepairCost], Capacity, Resource);
        HashSet<string> nodeIds = [.. nodes.Select(row => row.Text(Id))], arcIds = [.. arcs.Select(row => row.Text(Id))];
        var siteCosts = new Dictionary<string, double>();
        foreach (TableRow row in Optional("sites.csv", Site, Preparation).Where(row => !siteCosts.TryAdd(row.Text(Site), row.NonNegative(Preparation))))
            throw row.Bad($"site '{row.Text(Site)}' has an earlier row too. Remove one.");
        ILookup<string, string> supporters = Optional("interdependencies.csv", Supporter, Dependent)
            .ToLookup(row => Known(row, Dependent, nodeIds, "nodes.csv"), row => Known(row, Supporter, nodeIds, "nodes.csv"));
        ILookup<string, string> sites = Optional("arc_sites.csv", Arc, Site)
            .ToLookup(row => Known(row, Arc, arcIds, "arcs.csv"), row => Known(row, Site, siteCosts.Keys, "sites.csv"));

        RepairElement[] elements =
        [
            .. nodes.Select(row => WithRepair(row, new RepairNode(row.Text(Id), row.Number(Supply))
            {
                UnusedPenalty = row.NonNegative(Unused),
                UnmetPenalty = row.NonNegative(Unmet),
                Supporters = supporters.Contains(row.Text(Id)) ? [[.. supporters[row.Text(Id)]]] : [],
            })),
            .. arcs.Select(row => WithRepair(row, new RepairArc(row.Text(Id), Known(row, From, nodeIds, "nodes.csv"), Known(row, To, nodeIds, "nodes.csv"))
            {
                Capacity = row.OptionalNumber(Capacity) is null ? null : row.NonNegative(Capacity),
                FlowCost = row.NonNegative(FlowCost),
                Sites = [.. sites[row.Text(Id)]],
            })),
        ];
        return InputFile.At(folder, () => new RepairNetwork(elements, siteCosts));

        IReadOnlyList<TableRow> Rows(string name, Column[] required, params Column[] optional)
        {
            var table = Table.Read(Path.Combine(folder, name), required);
            table.NoteUnread(onNote, [.. required, .. optional]);
            return table.Rows;
        }

        IReadOnlyList<TableRow> Optional(string name, params Column[] columns)
        {
            if (File.Exists(Path.Combine(folder, name)))
                return Rows(name, columns);
            onNote?.Invoke($"{folder} has no {name}, so the problem has none.");
            return [];
        }
    }

    /// <summary>Reads the ids in a table's column <c>element</c>.</summary>
    /// <param name="path">The file.</param>
    /// <param name="network">The network whose nodes and arcs it names.</param>
    /// <param name="scenario">The value of its column <c>scenario</c> to keep. It may be null if there is only one.</param>
    /// <exception cref="InvalidInputException">An element or the scenario is unknown, or there are several scenarios and none is named.</exception>
    public static IReadOnlyList<string> ReadDamage(string path, RepairNetwork network, string? scenario = null)
    {
        ArgumentNullException.ThrowIfNull(network);
        IReadOnlyList<TableRow> rows = Table.Read(path, Element).Rows;
        string[] scenarios = [.. rows.Select(row => row.OptionalText(Scenario)).OfType<string>().Distinct()];
        string listed = InputFile.Excerpt(string.Join(", ", scenarios), 200);
        Require.That(scenario is not null || scenarios.Length <= 1, $"{path} has several scenarios: {listed}. Name the one to plan.");
        Require.That(scenario is null || scenarios.Contains(scenario), $"{path} has no scenario '{scenario}'. It has: {listed}.");

        // A sheet often names a scenario only on the first row of its block.
        foreach (TableRow row in rows.Where(row => scenario is not null && row.OptionalText(Scenario) is null))
            throw row.Bad($"it names no scenario, and other rows do. Fill it in.");
        HashSet<string> ids = [.. network.Elements.Select(element => element.Id)];
        return [.. rows.Where(row => scenario is null || row.OptionalText(Scenario) == scenario).Select(row => Known(row, Element, ids, "the network"))];
    }

    internal static void Write(RepairSequence plan, TableSink files)
    {
        files.Table("repairs.csv", "step,element", plan.Steps.Index(), (csv, step) =>
        {
            foreach (string element in step.Item.Repairs)
                csv.Row(step.Index + 1, element);
        });
        files.Table("steps.csv", "step,repair_cost,site_cost,flow_cost,penalty,total", plan.Steps.Index(),
            (csv, step) => csv.Row(step.Index + 1, step.Item.RepairCost, step.Item.SiteCost, step.Item.FlowCost, step.Item.Penalty, step.Item.Cost));
    }

    internal static void Write(CrewSchedule schedule, TableSink files)
    {
        DisasterTables.Write(schedule.Plan, files);
        files.Table("orders.csv", "order,person_hours", schedule.Rules.Prepend((Rule: "searched", schedule.PersonHours)), (csv, order) => csv.Row(order.Rule, order.PersonHours));
    }

    private static RepairElement WithRepair(TableRow row, RepairElement element) =>
        element with { RepairCost = row.NonNegative(RepairCost), Resources = row.OptionalNumber(Resource) is null ? 1 : row.NonNegative(Resource) };

    private static string Known(TableRow row, Column column, ICollection<string> ids, string where) =>
        ids.Contains(row.Text(column)) ? row.Text(column) : throw row.Bad($"its {column.Name} '{InputFile.Excerpt(row.Text(column))}' is not in {where}. Correct the id.");
}
