using InfraSynth.Numerics;
using InfraSynth.Optimization;

namespace InfraSynth.WaterSynthesis;

/// <summary>An edge of the modified minimum cost flow, in whole units. Its flow f lies in [−Backward, Forward] and costs Weight × | |f| − Target |.</summary>
internal readonly record struct TargetEdge(int From, int To, long Weight, long Target, long Forward, long Backward)
{
    public double CostOf(long flow) => (double)Weight * Math.Abs(Math.Abs(flow) - Target);
}

/// <summary>
/// Equations 2 to 5 on undirected roads. Each edge has one signed flow, so nothing can go both ways to meet a target.
/// A last node supplies all the water, through one free edge to each plant that is as wide as its capacity.
/// </summary>
internal sealed class TargetFlow
{
    // Flows are counted in this many parts of the total demand or the largest target, and weights in decimetres.
    private const double Parts = 1 << 30, WeightsPerM = 10;

    public TargetFlow(double[] demandsM3S, (int Node, double CapacityM3S)[] plants, (int From, int To, double WeightM, double TargetM3S)[] roads, double limitM3S)
    {
        UnitM3S = Math.Max(demandsM3S.Sum(), roads.Max(road => road.TargetM3S)) / Parts;
        Supplies = [.. demandsM3S.Select(demand => -(long)Math.Ceiling(demand / UnitM3S)), 0];
        Supplies[Source] = -Supplies.Sum();

        // No edge of an optimum carries more than all the demand and every target going round.
        long limit = (long)Math.Ceiling(Math.Min(limitM3S / UnitM3S, Supplies[Source] + roads.Sum(road => road.TargetM3S / UnitM3S)));
        var pieces = new DisjointSets(Source);
        Array.ForEach(roads, road => pieces.Join(road.From, road.To));
        long[] shortfalls = new long[Source];
        for (int node = 0; node < Source; node++)
            shortfalls[pieces.Find(node)] -= Supplies[node];
        long[] capacities = Array.ConvertAll(plants, plant => (long)Math.Min(Math.Ceiling(plant.CapacityM3S / UnitM3S), Supplies[Source]));
        foreach ((int i, (int node, _)) in plants.Index())
            shortfalls[pieces.Find(node)] -= capacities[i];

        // Rounding demands up must not take them past the capacity, which the caller has checked.
        foreach ((int i, (int node, _)) in plants.Index())
            (capacities[i], shortfalls[pieces.Find(node)]) = (capacities[i] + Math.Max(0, shortfalls[pieces.Find(node)]), 0);
        RoadCount = roads.Length;
        Edges =
        [
            .. roads.Select(road => new TargetEdge(road.From, road.To, (long)Math.Max(1, Math.Round(road.WeightM * WeightsPerM)), (long)Math.Round(road.TargetM3S / UnitM3S), limit, limit)),
            .. plants.Select((plant, i) => new TargetEdge(Source, plant.Node, 0, 0, capacities[i], 0)),
        ];
        Graph = new Incidence(Supplies.Length, Edges.Select(edge => (edge.From, edge.To)));
    }

    public double UnitM3S { get; }

    /// <summary>The m · m³/s in one unit of cost.</summary>
    public double CostUnit => UnitM3S / WeightsPerM;

    public long[] Supplies { get; }

    /// <summary>The roads, and then the edges to the plants.</summary>
    public TargetEdge[] Edges { get; }

    public int RoadCount { get; }

    public Incidence Graph { get; }

    public int Source => Supplies.Length - 1;

    public double CostOf(long[] flows) => Edges.Select((edge, i) => edge.CostOf(flows[i])).Sum();

    /// <summary>
    /// The minimum cost flow on some edges, each with its target in one direction: it gains up to the target, and pays beyond
    /// it and against it. That cost is never below the true one, and equals it where the flow follows the direction.
    /// </summary>
    public static long[]? SolveDirected(IMinCostFlowSolver solver, long[] supplies, TargetEdge[] edges, bool[] forward, CancellationToken cancellation)
    {
        List<FlowArc> arcs = new(3 * edges.Length);
        List<int> owners = new(3 * edges.Length);
        foreach ((int i, TargetEdge edge) in edges.Index())
        {
            (int from, int to, long along, long against) = forward[i] ? (edge.From, edge.To, edge.Forward, edge.Backward) : (edge.To, edge.From, edge.Backward, edge.Forward);
            long wanted = Math.Min(edge.Target, along);
            foreach (FlowArc arc in (ReadOnlySpan<FlowArc>)[new(from, to, wanted, -edge.Weight), new(from, to, along - wanted, edge.Weight), new(to, from, against, edge.Weight)])
            {
                if (arc.Capacity == 0)
                    continue;
                arcs.Add(arc);
                owners.Add(i);
            }
        }

        if (solver.Solve(supplies, arcs, cancellation) is not { } solved)
            return null;
        long[] flows = new long[edges.Length], left = [.. supplies];
        bool withinBounds = solved.Count == arcs.Count;
        for (int i = 0; withinBounds && i < arcs.Count; i++)
        {
            withinBounds = solved[i] >= 0 && solved[i] <= arcs[i].Capacity;
            flows[owners[i]] += arcs[i].From == edges[owners[i]].From ? solved[i] : -solved[i];
            (left[arcs[i].From], left[arcs[i].To]) = (left[arcs[i].From] - solved[i], left[arcs[i].To] + solved[i]);
        }

        return withinBounds && !left.AsSpan().ContainsAnyExcept(0)
            ? flows
            : throw new InvalidOperationException($"{solver.GetType().Name} returned flows that break a capacity or a node's balance.");
    }
}
