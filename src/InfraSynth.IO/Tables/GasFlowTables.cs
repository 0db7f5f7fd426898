using InfraSynth.GasFlow;

namespace InfraSynth.IO;

/// <summary>The tables of a steady gas flow, in Pa and standard m³/s.</summary>
internal static class GasFlowTables
{
    public static void Write(GasSolution solution, TableSink files)
    {
        files.Table("gas_node_flows.csv", "id,pressure_pa,demand_m3s,served_m3s,supplied_m3s", solution.Model.Nodes,
            (csv, node) => csv.Row(node.Id, solution.PressurePa(node.Id), node.DemandM3S, solution.ServedM3S(node.Id), solution.SuppliedM3S(node.Id)));
        files.Table("gas_link_flows.csv", "id,from,to,flow_m3s", solution.Model.Links, (csv, link) => csv.Row(link.Id, link.From, link.To, solution.FlowM3S(link.Id)));
    }
}
