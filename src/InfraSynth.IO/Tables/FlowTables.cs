using InfraSynth.Flow;
using InfraSynth.Networks;

namespace InfraSynth.IO;

/// <summary>The tables of one hour's flow, and of a schedule.</summary>
internal static class FlowTables
{
    private const string NodeHeader = "id,demand,served,supply,pressure_pa,angle_rad", LinkHeader = "id,flow,power_w";
    private const string TotalsHeader = "cost_per_s,water_demand,water_supply,power_demand,power_supply,gas_demand,gas_supply";

    public static void Write(FlowSolution solution, OutputFolder files)
    {
        CsvOutput.Write(files.PathOf("node_flows.csv"), NodeHeader, solution.Nodes, (csv, node) => csv.Row(Cells(node)));
        CsvOutput.Write(files.PathOf("link_flows.csv"), LinkHeader, solution.Links, (csv, link) => csv.Row(Cells(link)));
    }

    public static void Write(FlowSchedule schedule, OutputFolder files)
    {
        WriteHourly("schedule.csv", TotalsHeader, hour => [[hour.CostPerSecond, .. Enum.GetValues<Sector>().SelectMany(sector => Totals(hour, sector))]]);
        WriteHourly("schedule_node_flows.csv", NodeHeader, hour => hour.Nodes.Select(Cells));
        WriteHourly("schedule_link_flows.csv", LinkHeader, hour => hour.Links.Select(Cells));

        void WriteHourly(string name, string header, Func<FlowSolution, IEnumerable<CsvCell[]>> rows) =>
            CsvOutput.Write(files.PathOf(name), $"season,hour,{header}", schedule.Hours, (csv, hour) =>
            {
                string season = Words.Of(hour.Problem.Season);
                foreach (CsvCell[] cells in rows(hour))
                    csv.Row([season, hour.Problem.Hour, .. cells]);
            });
    }

    private static CsvCell[] Cells(NodeFlow node) => [node.Id, node.Demand, node.Served, node.Supply, node.PressurePa, node.AngleRad];

    private static CsvCell[] Cells(LinkFlow link) => [link.Id, link.Flow, link.PowerW];

    private static CsvCell[] Totals(FlowSolution hour, Sector sector) =>
        hour.Problem.System.Has(sector) ? [hour.TotalDemand(sector), hour.TotalSupply(sector)] : new CsvCell[2];
}
