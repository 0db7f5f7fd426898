using InfraSynth.Numerics;

namespace InfraSynth.GasFlow;

/// <summary>
/// Solves a <see cref="GasState"/> by a primal-dual barrier method, which rounds the corners of the laws and then sharpens them step
/// by step. Where only demands have changed, it first goes on from its last answer. One instance serves one thread.
/// </summary>
internal sealed class GasSolver
{
    private const int MostIterations = 300, MostWarmIterations = 10;
    private const double LastGap = 1e-17, Tolerance = 1e-7;

    private readonly GasState state;
    private readonly GasEquations equations;
    private readonly DirectedLaplacian balances;
    private readonly Adjacency graph;
    private readonly double[] rise;
    private readonly CancellationToken cancellation;
    private bool hasAnswer;

    public GasSolver(GasState state, CancellationToken cancellation)
    {
        (this.state, this.cancellation) = (state, cancellation);
        int nodes = state.Pressures.Length;
        (int From, int To)[] ends = Array.ConvertAll(state.Edges, edge => (edge.From, edge.To));
        equations = new GasEquations(state);
        balances = new DirectedLaplacian(nodes, ends, cancellation);
        graph = new Adjacency(nodes, ends);
        rise = new double[nodes];
    }

    /// <summary>Finds the pressures and flows, and says whether they converged.</summary>
    /// <param name="onlyDemandsChanged">Whether everything else is as it was in the last call.</param>
    public bool Solve(bool onlyDemandsChanged = false)
    {
        hasAnswer = (hasAnswer && onlyDemandsChanged && equations.CoversDemands && GoOn()) || StartAfresh();
        equations.Report();
        return hasAnswer;
    }

    private bool GoOn()
    {
        for (int iteration = 0; iteration < MostWarmIterations; iteration++)
        {
            (double share, double size) = Step(LastGap);
            if (share < 1 || size <= Tolerance)
                return share == 1;
        }

        return false;
    }

    private bool StartAfresh()
    {
        for (int node = 0; node < rise.Length; node++)
            state.IsReached[node] = state.Supplies(node);
        graph.Spread(state.IsReached, CanPass);
        equations.Reset();

        double gap = 1;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            (double share, double size) = Step(gap);
            if (gap == LastGap && share == 1 && size <= Tolerance)
                return true;

            // The gap closes only after a step that no bound cut much short.
            if (share > 0.9)
                gap = Math.Max(LastGap, gap * (size < 0.1 ? 0.02 : 0.2));
        }

        return false;
    }

    private bool CanPass(int index, int from)
    {
        GasEdge edge = state.Edges[index];
        return state.IsOpen(edge) && (edge.Resistance > 0 || edge.From == from);
    }

    private (double Share, double Size) Step(double aimedGap)
    {
        cancellation.ThrowIfCancellationRequested();
        equations.Linearise(aimedGap);
        equations.Surplus.CopyTo(rise, 0);
        balances.Solve(equations.Slopes, equations.ToGround, rise);
        (double share, double size) = equations.Aim(rise, aimedGap);
        equations.Move(rise, share);
        return (share, size);
    }
}
