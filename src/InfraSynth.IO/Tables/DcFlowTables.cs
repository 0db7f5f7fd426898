using InfraSynth.PowerFlow;

namespace InfraSynth.IO;

/// <summary>The tables of a DC power flow, in MATPOWER's units.</summary>
internal static class DcFlowTables
{
    public static void Write(DcFlowSolution solution, TableSink files)
    {
        PowerCase grid = solution.Case;

        // As in MATPOWER, a bus that is marked as isolated keeps the angle that it was given.
        files.Table("buses.csv", "bus,angle_deg", grid.Buses.Zip(solution.AnglesRad), (csv, bus) =>
            csv.Row(bus.First.Number, (bus.First.Kind == BusKind.Isolated ? bus.First.AngleRad : bus.Second) is { } angle ? double.RadiansToDegrees(angle) : double.NaN));
        files.Table("branches.csv", "row,from,to,in_service,flow_mw,rating_mw,loading", grid.Branches.Index(), (csv, branch) =>
            csv.Row(branch.Index + 1, branch.Item.From, branch.Item.To, branch.Item.InService, solution.FlowsW[branch.Index] / 1e6, branch.Item.RatingW / 1e6, solution.Loading(branch.Index)));
        files.Table("generators.csv", "row,bus,in_service,output_mw", grid.Generators.Index(), (csv, generator) =>
            csv.Row(generator.Index + 1, generator.Item.Bus, generator.Item.InService, solution.OutputsW[generator.Index] / 1e6));
    }
}
