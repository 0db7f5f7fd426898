using System.Numerics;
using InfraSynth.PowerFlow;

namespace InfraSynth.IO;

/// <summary>The tables of an AC power flow, in MATPOWER's units. They start with the columns of a DC flow's.</summary>
internal static class AcFlowTables
{
    private const double Mega = 1e6;

    public static void Write(AcFlowSolution solution, TableSink files)
    {
        PowerCase grid = solution.Case;
        files.Table("buses.csv", "bus,angle_deg,vm_pu", grid.Buses.Index(), (csv, entry) =>
        {
            (int index, Bus bus) = entry;

            // As in MATPOWER, a bus that is marked as isolated keeps the voltage that it was given.
            bool isolated = bus.Kind == BusKind.Isolated;
            double angle = isolated ? bus.AngleRad : solution.AnglesRad[index] ?? double.NaN;
            csv.Row(bus.Number, double.RadiansToDegrees(angle), isolated ? bus.VoltagePu : solution.VoltagesPu[index] ?? double.NaN);
        });
        files.Table("branches.csv", "row,from,to,in_service,flow_mw,rating_mw,loading,flow_mvar,loss_mw,loss_mvar", grid.Branches.Index(), (csv, entry) =>
        {
            (int row, Branch branch) = entry;
            Complex flow = solution.FromEndsVa[row] / Mega, loss = flow + solution.ToEndsVa[row] / Mega;
            csv.Row(row + 1, branch.From, branch.To, branch.InService, flow.Real, branch.RatingW / Mega, solution.Loading(row), flow.Imaginary, loss.Real, loss.Imaginary);
        });
        files.Table("generators.csv", "row,bus,in_service,output_mw,output_mvar", grid.Generators.Index(), (csv, entry) =>
        {
            (int row, Generator generator) = entry;
            Complex output = solution.OutputsVa[row] / Mega;
            csv.Row(row + 1, generator.Bus, generator.InService, output.Real, output.Imaginary);
        });
    }
}
