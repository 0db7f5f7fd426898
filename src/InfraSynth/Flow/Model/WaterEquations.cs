using InfraSynth.Numerics;
using InfraSynth.Optimization;

namespace InfraSynth.Flow.Model;

/// <summary>Water pipes and their pumps. Downhill, a first stretch of flow moves by gravity and takes no power.</summary>
internal static class WaterEquations
{
    public static void Add(FlowEquations equations)
    {
        foreach (PlacedLink pipe in equations.Layout.Links)
        {
            if (pipe is not { IsOut: false, Water: { } law })
                continue;
            foreach ((Variable flow, int direction, double offset, double length) in equations.AddPipe(pipe, law.GravityFlow))
            {
                // A stretch lies on one side of the gravity flow, so its middle tells which.
                if (!pipe.IsUnpowered && offset + length / 2 > law.GravityFlow(direction))
                    equations.AddPipePower(pipe, equations.Model.AddTerm(flow, flow, (in Jet f, in Jet _) => law.PumpedPowerW(f + offset, direction)));
            }
        }
    }
}
