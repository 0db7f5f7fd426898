using InfraSynth.Networks;
using InfraSynth.Numerics;

namespace InfraSynth.Flow.Model;

/// <summary>The physical state of a system, indexed as its <see cref="FlowLayout"/>. It may or may not obey the laws.</summary>
internal sealed class FlowState(double[] demands, int linkCount)
{
    public double[] Demands { get; } = demands;

    public double[] Unserved { get; } = new double[demands.Length];

    /// <summary>What a running plant lacks of its idle fuel. A state in which any does is no solution.</summary>
    public double[] MissingFuel { get; } = new double[demands.Length];

    public double[] Supplies { get; } = new double[demands.Length];

    public double[] PressuresPa { get; } = new double[demands.Length];

    public double[] AnglesRad { get; } = new double[demands.Length];

    public double[] Flows { get; } = new double[linkCount];

    /// <summary>The pressure at the end of each gas pipe, which is a node's unless the pipe leads to a plant.</summary>
    public double[] EndPressuresPa { get; } = new double[linkCount];

    public double[] PowersW { get; } = new double[linkCount];

    public double CostPerSecond { get; private set; }

    /// <summary>Sets the pipes' powers and the cost, by the exact laws at the flows, pressures and supplies.</summary>
    public void ApplyLaws(FlowLayout layout)
    {
        double cost = 0;
        foreach (PlacedLink link in layout.Links)
        {
            double flow = Flows[link.Index], lowPa = flow < 0 ? PressuresPa[link.From] : EndPressuresPa[link.Index];
            PowersW[link.Index] = flow == 0 || link.IsUnpowered ? 0 : link.Water?.PowerW(flow) ?? link.Gas?.CompressorPowerW(Math.Abs(flow), lowPa * lowPa).Value ?? 0;
            cost += link.CostPerFlow * Math.Abs(flow);
        }

        CostPerSecond = cost + layout.Parameters.PowerCostPerJ * Supplies.Where((_, node) => layout.Nodes[node].Sector == Sector.Power).Sum();
    }

    /// <summary>What links bring to each node, by sector, less the power that the node gives to pipes.</summary>
    public double[,] Inflows(FlowLayout layout)
    {
        double[,] inflow = new double[layout.Nodes.Length, 3];
        foreach (PlacedLink link in layout.Links)
        {
            inflow[link.From, (int)link.Sector] -= Flows[link.Index];
            inflow[link.To, (int)link.Sector] += Flows[link.Index];
            foreach ((int node, double share) in link.Feeds)
                inflow[node, (int)Sector.Power] -= share * PowersW[link.Index];
        }

        return inflow;
    }

    /// <summary>Sets the angles and line flows by a DC flow, for a formulation that leaves the lines out.</summary>
    public void SpreadPowerOverLines(FlowLayout layout, bool[] isReference)
    {
        PlacedLink[] lines = Array.FindAll(layout.Links, link => link.Sector == Sector.Power);
        double[,] inflow = Inflows(layout);
        double[] injection = [.. Supplies.Select((supply, node) => supply + inflow[node, (int)Sector.Power] - Demands[node])];
        if (!injection.All(double.IsFinite))
            return;
        bool[] grounded = [.. isReference.Select((reference, node) => reference || layout.Nodes[node].Sector != Sector.Power)];
        new GroundedLaplacian(injection.Length, [.. lines.Select(line => (line.From, line.To))])
            .Potentials([.. lines.Select(line => line.SusceptanceWPerRad)], grounded, injection).CopyTo(AnglesRad, 0);
        foreach (PlacedLink line in lines)
            Flows[line.Index] = line.SusceptanceWPerRad * (AnglesRad[line.From] - AnglesRad[line.To]);
    }
}
