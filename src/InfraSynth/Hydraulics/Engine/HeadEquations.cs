using System.Runtime.CompilerServices;
using InfraSynth.Numerics;

namespace InfraSynth.Hydraulics.Engine;

/// <summary>
/// Solves a network's Laplacian system. Dead ends and nodes in series go in one loop with no branches, and only the core that
/// remains needs a sparse factorisation. As there, each pivot is a sum of conductances, so nothing cancels.
/// </summary>
internal sealed class HeadEquations
{
    private readonly Elimination[] steps;
    private readonly int[] coreNodes, coreEdges;
    private readonly SparseLdl core;
    private readonly double[] weights, coreWeights, coreGround, coreValues;

    // The part that each neighbour has in an eliminated node's head.
    private readonly (double First, double Second)[] shares;

    public HeadEquations(int size, (int From, int To)[] ends, CancellationToken cancellation)
    {
        var reduction = new SeriesReduction(size, ends);
        (steps, coreNodes, coreEdges) = (reduction.Steps, reduction.CoreNodes, reduction.CoreEdges);
        core = new SparseLdl(new SparseLdlPattern(coreNodes.Length, reduction.CoreEnds(0), reduction.CoreEnds(1), cancellation));
        (weights, shares) = (new double[ends.Length + 1], new (double, double)[steps.Length]);
        (coreWeights, coreGround, coreValues) = (new double[coreEdges.Length], new double[coreNodes.Length], new double[coreNodes.Length]);
    }

    /// <summary>Overwrites the right-hand side with the solution, and spoils the conductances to ground. False if the core is singular.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Solve(ReadOnlySpan<double> conductances, double[] toGround, double[] values)
    {
        conductances.CopyTo(weights);
        for (int i = 0; i < steps.Length; i++)
        {
            (int node, int firstEdge, int secondEdge, int first, int second) = steps[i];
            double ground = toGround[node], value = values[node], inverse = 1 / (ground + weights[firstEdge] + weights[secondEdge]);
            (double firstShare, double secondShare) = shares[i] = (weights[firstEdge] * inverse, weights[secondEdge] * inverse);
            weights[firstEdge] *= secondShare;
            toGround[first] += firstShare * ground;
            toGround[second] += secondShare * ground;
            values[first] += firstShare * value;
            values[second] += secondShare * value;
            values[node] = value * inverse;
        }

        if (!SolveCore(toGround, values))
            return false;
        for (int i = steps.Length - 1; i >= 0; i--)
            values[steps[i].Node] += shares[i].First * values[steps[i].First] + shares[i].Second * values[steps[i].Second];
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool SolveCore(double[] toGround, double[] values)
    {
        for (int edge = 0; edge < coreEdges.Length; edge++)
            coreWeights[edge] = weights[coreEdges[edge]];
        for (int node = 0; node < coreNodes.Length; node++)
            (coreGround[node], coreValues[node]) = (toGround[coreNodes[node]], values[coreNodes[node]]);
        if (!core.FactoriseLaplacian(coreWeights, coreGround))
            return false;
        core.Solve(coreValues);
        for (int node = 0; node < coreNodes.Length; node++)
            values[coreNodes[node]] = coreValues[node];
        return true;
    }
}
