using InfraSynth.Flow;

namespace InfraSynth.Testing;

/// <summary>
/// Assertions on a flow solution, worked out again from its published values and sharing no code with the solver.
/// Each throws a <see cref="SystemAssertionException"/>.
/// </summary>
public static class FlowAssert
{
    /// <summary>Water, gas and power are conserved at every node, counting what plants, pumps and compressors take.</summary>
    public static void BalancesAtEveryNode(FlowSolution solution) => SystemAssertionException.ThrowIfAny(new FlowAudit(solution).Balances());

    /// <summary>No link, supply, demand or gas pressure passes its limit, and nothing damaged carries any flow.</summary>
    public static void WithinLimits(FlowSolution solution) => SystemAssertionException.ThrowIfAny(new FlowAudit(solution).Limits());

    /// <summary>The balances and limits hold, and so do the laws of lines, pumps, gas pipes, compressors and plants, and the cost.</summary>
    public static void ObeysEveryLaw(FlowSolution solution)
    {
        var audit = new FlowAudit(solution);
        SystemAssertionException.ThrowIfAny([.. audit.Balances(), .. audit.Limits(), .. audit.Laws()]);
    }
}
