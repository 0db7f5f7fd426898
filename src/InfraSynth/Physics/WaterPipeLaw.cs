using InfraSynth.Networks;
using InfraSynth.Numerics;

namespace InfraSynth.Physics;

/// <summary>The friction and pumping of one water pipe. Flows are in m³/s.</summary>
internal sealed class WaterPipeLaw(PhysicalParameters parameters, double lengthM, double diameterM, double riseM)
{
    private const double FlowExponent = 1.852;

    // Hazen-Williams: head loss = 10.67 L (f/C)^1.852 / d^4.87.
    private readonly double resistance = 10.67 * lengthM / (Math.Pow(parameters.HazenWilliamsC, FlowExponent) * Math.Pow(diameterM, 4.87));
    private readonly double wattsPerFlowAndHead = parameters.WaterDensityKgM3 * parameters.GravityMS2 / parameters.PumpEfficiency;

    /// <summary>The rise from the pipe's start to its end. A pipe with an end of unknown elevation is level.</summary>
    public static double RiseM(Node from, Node to) => to.ElevationM - from.ElevationM ?? 0;

    /// <summary>The flow whose friction takes this much head.</summary>
    public double FlowAtHeadLoss(double headM) => Math.Pow(headM / resistance, 1 / FlowExponent);

    /// <summary>The most that flows with no pumping, forwards (direction 1) or backwards (−1).</summary>
    public double GravityFlow(int direction) => FlowAtHeadLoss(Math.Max(0, -direction * riseM));

    /// <summary>ρ g f (Δh + head loss) / η, for a flow in a direction that is at least its <see cref="GravityFlow"/>.</summary>
    public Jet PumpedPowerW(in Jet flow, int direction) =>
        wattsPerFlowAndHead * (flow * (resistance * flow.SignedPower(FlowExponent) + direction * riseM));

    /// <summary>The pump's power at a signed flow. A pipe never generates.</summary>
    public double PowerW(double flow) => Math.Max(0, PumpedPowerW(Math.Abs(flow), flow < 0 ? -1 : 1).Value);
}
