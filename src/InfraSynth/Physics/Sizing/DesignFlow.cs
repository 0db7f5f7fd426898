using InfraSynth.Networks;
using InfraSynth.Numerics;

namespace InfraSynth.Physics.Sizing;

/// <summary>
/// The flows that a network is sized for: all supplies stand at one potential, so each serves what is near it and
/// loops share the load. A supply that would pass a capacity it was given is held at that capacity.
/// </summary>
internal sealed class DesignFlow
{
    private const int MostNewtonSteps = 60;
    private readonly Network network;
    private readonly GroundedLaplacian laplacian;
    private readonly int[] pieceOf, degree;
    private readonly bool[] supplied;
    private readonly CancellationToken cancellation;
    private double[] loads = [];

    public DesignFlow(Network network, CancellationToken cancellation)
    {
        (this.network, this.cancellation) = (network, cancellation);
        int count = network.Nodes.Count;
        laplacian = new GroundedLaplacian(count, network.Ends, cancellation);
        pieceOf = [.. Enumerable.Range(0, count).Select(network.Pieces().Find)];
        (degree, supplied) = (new int[count], new bool[count]);
        foreach ((int from, int to) in network.Ends)
            (degree[from], degree[to]) = (degree[from] + 1, degree[to] + 1);
        for (int node = 0; node < count; node++)
            supplied[pieceOf[node]] |= IsSupply(node);
        (Flows, Supplies) = (new double[network.Links.Count], new double[count]);
    }

    /// <summary>Each link's signed flow in the last solve.</summary>
    public double[] Flows { get; }

    /// <summary>What each node supplied in the last solve.</summary>
    public double[] Supplies { get; }

    /// <summary>Solves with flow = conductance × drop in potential.</summary>
    public void SolveLinear(double[] nodeLoads, double[] conductance) =>
        Solve(nodeLoads, (grounded, injection) => Step(conductance, new double[Flows.Length], grounded, injection));

    /// <summary>Solves with drop in potential = resistance × f |f|, by Newton's method from the last flows.</summary>
    public void SolveQuadratic(double[] nodeLoads, double[] resistance) => Solve(nodeLoads, (grounded, injection) =>
    {
        double[] conductance = new double[Flows.Length], offset = new double[Flows.Length];
        double least = Math.Max(1e-3 * nodeLoads.Average(), 1e-12);
        for (int step = 0; step < MostNewtonSteps; step++)
        {
            double[] before = [.. Flows];
            for (int link = 0; link < Flows.Length; link++)
            {
                conductance[link] = 1 / (2 * resistance[link] * Math.Max(Math.Abs(Flows[link]), least));
                offset[link] = Flows[link] * (1 - conductance[link] * resistance[link] * Math.Abs(Flows[link]));
            }

            Step(conductance, offset, grounded, injection);
            if (Flows.Zip(before).All(flow => Math.Abs(flow.First - flow.Second) <= 0.005 * Math.Abs(flow.First) + 10 * least))
                return;
        }
    });

    /// <summary>
    /// What a supply is built for: its flow, and at least half that of the mean supply, so that none is a token.
    /// </summary>
    public double[] SupplyDuties()
    {
        double floor = Supplies.Sum() / Math.Max(1, network.Supplies.Count) / 2;
        return [.. Supplies.Select((supply, node) => IsSupply(node) ? Math.Max(supply, floor) : 0)];
    }

    /// <summary>
    /// What a link is built for: its flow, and at least an even share of the load or duty of either end, so that a link
    /// that closes a loop is of use after damage.
    /// </summary>
    public double[] LinkDuties()
    {
        double[] supplyDuties = SupplyDuties();
        return [.. network.Ends.Select((ends, link) => Math.Max(Math.Abs(Flows[link]), Math.Max(Share(ends.From), Share(ends.To))))];

        double Share(int node) => (loads[node] + supplyDuties[node]) / degree[node];
    }

    private bool IsSupply(int node) => network.Nodes[node].Role == NodeRole.Supply;

    private void Solve(double[] nodeLoads, Action<bool[], double[]> findFlows)
    {
        loads = nodeLoads;

        // A piece with no supply carries nothing; the flow problem names its demands.
        bool[] grounded = [.. pieceOf.Select((piece, node) => IsSupply(node) || !supplied[piece])];
        double[] injection = [.. loads.Select(load => -load)];
        do
        {
            findFlows(grounded, injection);
            Array.Clear(Supplies);
            foreach ((int link, (int from, int to)) in network.Ends.Index())
            {
                Supplies[from] += IsSupply(from) ? Flows[link] : 0;
                Supplies[to] -= IsSupply(to) ? Flows[link] : 0;
            }
        }
        while (HoldOverloadedSupplies(grounded, injection));
    }

    private bool HoldOverloadedSupplies(bool[] grounded, double[] injection)
    {
        int[] freeInPiece = new int[pieceOf.Length];
        for (int node = 0; node < pieceOf.Length; node++)
            freeInPiece[pieceOf[node]] += grounded[node] ? 1 : 0;

        bool held = false;
        for (int node = 0; node < pieceOf.Length; node++)
        {
            if (grounded[node] && network.Nodes[node].Capacity is { } capacity && Supplies[node] > capacity && freeInPiece[pieceOf[node]] > 1)
            {
                (grounded[node], injection[node], held) = (false, capacity, true);
                freeInPiece[pieceOf[node]]--;
            }
        }

        return held;
    }

    /// <summary>Sets the flows to offset + conductance × drop, at the potentials that balance every node.</summary>
    private void Step(double[] conductance, double[] offset, bool[] grounded, double[] injection)
    {
        cancellation.ThrowIfCancellationRequested();
        double[] remaining = [.. injection];
        for (int link = 0; link < Flows.Length; link++)
        {
            remaining[network.Ends[link].From] -= offset[link];
            remaining[network.Ends[link].To] += offset[link];
        }

        double[] potential = laplacian.Potentials(conductance, grounded, remaining);
        for (int link = 0; link < Flows.Length; link++)
            Flows[link] = offset[link] + conductance[link] * (potential[network.Ends[link].From] - potential[network.Ends[link].To]);
    }
}
