using InfraSynth.Networks;

namespace InfraSynth.Physics.Sizing;

/// <summary>A water pipe's capacity is the flow at which it reaches 2 m/s or loses 5 m of head per km, whichever is less.</summary>
internal sealed class WaterDesign(InfrastructureSystem system, double margin, CancellationToken cancellation)
    : PipeDesign(system, system.Water, margin, cancellation)
{
    private const double MostSpeedMS = 2, MostHeadLossMPerKm = 5;

    protected override PipeCatalogue Catalogue { get; } = new(diameterM => Math.Min(
        MostSpeedMS * AreaM2(diameterM), new WaterPipeLaw(system.Parameters, lengthM: 1000, diameterM, riseM: 0).FlowAtHeadLoss(MostHeadLossMPerKm)));

    protected override double PowerW(Link pipe, double diameterM, double flow)
    {
        Node end = Network.Contains(pipe.To) ? Network[pipe.To] : System.Power[pipe.To];
        return new WaterPipeLaw(System.Parameters, pipe.LengthM, diameterM, WaterPipeLaw.RiseM(Network[pipe.From], end)).PowerW(flow);
    }
}
