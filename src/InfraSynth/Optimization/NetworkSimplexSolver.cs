namespace InfraSynth.Optimization;

/// <summary>
/// The built-in minimum cost flow back end: the primal network simplex method, started from the tree of shortest paths,
/// which on roads is close to the answer. Safe to share between threads.
/// </summary>
public sealed class NetworkSimplexSolver : IMinCostFlowSolver
{
    /// <inheritdoc/>
    /// <exception cref="InvalidInputException">An arc names no node, or the numbers are too large.</exception>
    public IReadOnlyList<long>? Solve(IReadOnlyList<long> supplies, IReadOnlyList<FlowArc> arcs, CancellationToken cancellation)
    {
        FlowArc.Validate(supplies, arcs);
        return supplies.Sum() == 0 ? new SimplexTree(supplies, arcs).Optimise(cancellation) : null;
    }
}
