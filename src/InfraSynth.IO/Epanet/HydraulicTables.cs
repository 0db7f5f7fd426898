using InfraSynth.Hydraulics;
using InfraSynth.Networks.WaterModels;

namespace InfraSynth.IO;

/// <summary>The tables of a hydraulic simulation, with a row for each kept time and element.</summary>
internal static class HydraulicTables
{
    public static void Write(HydraulicResult result, TableSink files)
    {
        string[] statuses = [.. Enum.GetValues<LinkStatus>().Select(status => Words.Of(status))];
        files.Table("nodes.csv", "time_s,id,head_m,pressure_m,demand_m3s", result.Snapshots, (csv, snapshot) =>
        {
            foreach (NodeState node in snapshot.Nodes)
                csv.Row(snapshot.Time.TotalSeconds, node.Id, node.HeadM, node.PressureM, node.OutflowM3S);
        });
        files.Table("links.csv", "time_s,id,flow_m3s,status", result.Snapshots, (csv, snapshot) =>
        {
            foreach (LinkState link in snapshot.Links)
                csv.Row(snapshot.Time.TotalSeconds, link.Id, link.FlowM3S, statuses[(int)link.Status]);
        });
        files.Table("shortfalls.csv", "time_s,id,required_m3s,served_m3s,connected", result.Snapshots, (csv, snapshot) =>
        {
            foreach (NodeState node in snapshot.Nodes.Where(node => !node.IsConnected || node.ServedM3S < node.RequiredM3S))
                csv.Row(snapshot.Time.TotalSeconds, node.Id, node.RequiredM3S, node.ServedM3S, node.IsConnected);
        });
        files.Table("totals.csv", "time_s,converged,required_m3s,served_m3s,lowest_pressure_m", result.Snapshots, (csv, snapshot) =>
            csv.Row(snapshot.Time.TotalSeconds, snapshot.Converged, snapshot.RequiredM3S, snapshot.ServedM3S, snapshot.LowestPressure?.PressureM));
    }
}
