using Google.OrTools.Graph;
using InfraSynth.Optimization;

namespace InfraSynth.OrTools;

/// <summary>Solves minimum cost flow with the cost-scaling method of Google OR-Tools, which cannot be interrupted. Safe to share between threads.</summary>
public sealed class OrToolsFlowSolver : IMinCostFlowSolver
{
    /// <inheritdoc/>
    /// <exception cref="InvalidInputException">An arc names no node, or the numbers are too large for the engine.</exception>
    public IReadOnlyList<long>? Solve(IReadOnlyList<long> supplies, IReadOnlyList<FlowArc> arcs, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        FlowArc.Validate(supplies, arcs);
        if (supplies.Sum() != 0 || arcs.Count == 0)
            return supplies.All(supply => supply == 0) ? [] : null;

        NativeEngine.Require();
        using var engine = new MinCostFlow(supplies.Count, arcs.Count);
        foreach (FlowArc arc in arcs)
            engine.AddArcWithCapacityAndUnitCost(arc.From, arc.To, arc.Capacity, arc.UnitCost);
        for (int node = 0; node < supplies.Count; node++)
            engine.SetNodeSupply(node, supplies[node]);
        MinCostFlowBase.Status status = engine.Solve();
        cancellation.ThrowIfCancellationRequested();
        if (status == MinCostFlowBase.Status.INFEASIBLE)
            return null;
        Require.That(status == MinCostFlowBase.Status.OPTIMAL, $"The minimum cost flow ended as {status}. Use larger units.");
        return [.. Enumerable.Range(0, arcs.Count).Select(engine.Flow)];
    }
}
