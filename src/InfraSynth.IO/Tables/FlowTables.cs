using InfraSynth.Flow;
using InfraSynth.Networks;

namespace InfraSynth.IO;

/// <summary>The tables of one hour's flow, and of a schedule.</summary>
internal static class FlowTables
{
    private const string NodeHeader = "id,demand,served,supply,pressure_pa,angle_rad,network,unit", LinkHeader = "id,flow,power_w,network,unit";
    private const string TotalsHeader = "cost_per_s,water_demand,water_supply,power_demand,power_supply,gas_demand,gas_supply";

    public static void Write(FlowSolution solution, TableSink files)
    {
        files.Table("node_flows.csv", NodeHeader, NodeRows(solution), (csv, cells) => csv.Row(cells));
        files.Table("link_flows.csv", LinkHeader, LinkRows(solution), (csv, cells) => csv.Row(cells));
        if (solution.Problem.Damage.Failed.Contains(true))
            LayoutDamageTable.Write(solution.Problem.Damage, files);
    }

    public static void Write(FlowSchedule schedule, TableSink files)
    {
        WriteHourly("schedule.csv", TotalsHeader, hour => [[hour.CostPerSecond, .. Enum.GetValues<Sector>().SelectMany(sector => Totals(hour, sector))]]);
        WriteHourly("schedule_node_flows.csv", NodeHeader, NodeRows);
        WriteHourly("schedule_link_flows.csv", LinkHeader, LinkRows);
        if (schedule.Hours[0].Problem.Damage.Failed.Contains(true))
            LayoutDamageTable.Write(schedule.Hours[0].Problem.Damage, files);

        void WriteHourly(string name, string header, Func<FlowSolution, IEnumerable<CsvCell[]>> rows) =>
            files.Table(name, $"season,hour,{header}", schedule.Hours, (csv, hour) =>
            {
                string season = Words.Of(hour.Problem.Season);
                foreach (CsvCell[] cells in rows(hour))
                    csv.Row([season, hour.Problem.Hour, .. cells]);
            });
    }

    private static IEnumerable<CsvCell[]> NodeRows(FlowSolution hour) => hour.Nodes.Zip(SystemParts.NodesOf(hour.Problem.System), (node, part) =>
        (CsvCell[])[node.Id, node.Demand, node.Served, node.Supply, node.PressurePa, node.AngleRad, part.Network, SystemParts.UnitOf(part.Network)]);

    private static IEnumerable<CsvCell[]> LinkRows(FlowSolution hour) => hour.Links.Zip(SystemParts.LinksOf(hour.Problem.System), (link, part) =>
        (CsvCell[])[link.Id, link.Flow, link.PowerW, part.Network, SystemParts.UnitOf(part.Network)]);

    private static CsvCell[] Totals(FlowSolution hour, Sector sector) =>
        hour.Problem.System.Has(sector) ? [hour.TotalDemand(sector), hour.TotalSupply(sector)] : new CsvCell[2];
}
