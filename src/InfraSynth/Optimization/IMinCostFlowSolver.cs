namespace InfraSynth.Optimization;

/// <summary>A one-way link of a minimum cost flow problem.</summary>
/// <param name="From">The index of the node where it starts.</param>
/// <param name="To">The index of the node where it ends.</param>
/// <param name="Capacity">The most that it carries.</param>
/// <param name="UnitCost">The cost of each unit of flow, which may be negative.</param>
public readonly record struct FlowArc(int From, int To, long Capacity, long UnitCost)
{
    /// <summary>Refuses a problem whose flows or potentials could pass 64 bits.</summary>
    internal static void Validate(IReadOnlyList<long> supplies, IReadOnlyList<FlowArc> arcs)
    {
        const double Largest = 1e18;
        Require.That(arcs.All(arc => (uint)arc.From < supplies.Count && (uint)arc.To < supplies.Count && arc.Capacity >= 0),
            $"An arc names no node of the problem, or has a negative capacity. Correct or remove it.");
        Require.That(arcs.Sum(arc => (double)arc.Capacity) + supplies.Sum(supply => Math.Abs((double)supply)) < Largest && arcs.Sum(arc => Math.Abs((double)arc.UnitCost)) * supplies.Count < Largest,
            $"The capacities or costs are too large to solve. Use larger units.");
    }
}

/// <summary>A back end for minimum cost flow in whole numbers. It must accept calls from many threads at once.</summary>
public interface IMinCostFlowSolver
{
    /// <summary>Each arc's flow in a cheapest solution, or null if there is none. The caller checks the flows.</summary>
    /// <param name="supplies">What each node puts in, negative for a demand. They add up to 0.</param>
    /// <param name="arcs">The arcs, which may be parallel.</param>
    /// <param name="cancellation">Ends the call with an <see cref="OperationCanceledException"/>, as soon as the engine allows.</param>
    IReadOnlyList<long>? Solve(IReadOnlyList<long> supplies, IReadOnlyList<FlowArc> arcs, CancellationToken cancellation);
}
