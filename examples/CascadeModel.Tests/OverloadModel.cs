using InfraSynth.Flow;
using InfraSynth.Networks;

namespace CascadeModel.Tests;

/// <summary>A researcher's own model: a line that runs full trips, and the flow is found again, until none does.</summary>
internal static class OverloadModel
{
    public static FlowSolution Run(DamagedSystem damage)
    {
        FlowSolution flow = FlowProblem.For(damage).AllowShedding().Solve().Solution;
        Link[] full = damage.Intact.Has(Sector.Power) ? [.. damage.Intact.Power.Links.Where(line => Math.Abs(flow.Link(line.Id).Flow) > 0.999 * line.Capacity)] : [];
        return full.Length == 0 ? flow : Run(damage.Without(full));
    }
}
