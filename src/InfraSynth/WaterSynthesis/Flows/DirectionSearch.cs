using InfraSynth.Numerics;
using InfraSynth.Optimization;

namespace InfraSynth.WaterSynthesis;

/// <summary>
/// The fast method. Targets first point away from the plants. Then small neighbourhoods are given new directions and solved
/// again with the rest held fixed, and a change stays unless it costs more. The work is counted, so the answer repeats.
/// </summary>
internal sealed class DirectionSearch(TargetFlow problem, IMinCostFlowSolver solver, CancellationToken cancellation)
{
    private const int FewestTrials = 300, MostTrials = 6000, TrialsPerTarget = 4, LargestPatch = 96, Sweeps = 3;
    private readonly RandomStream random = new(0);

    /// <summary>The flows, or null if the limits cannot be met. Without targets they are optimal.</summary>
    public long[]? Run(Deadline deadline, bool thorough)
    {
        Forest nearest = problem.Graph.Grow([problem.Source], (edge, _) => problem.Edges[edge].Weight);
        int[] targeted = [.. Enumerable.Range(0, problem.RoadCount).Where(edge => problem.Edges[edge].Target > 0)];
        if (targeted.Length == 0 && ShortestPathFlows(nearest) is { } direct)
            return direct;
        bool[] forward = Array.ConvertAll(problem.Edges, edge => nearest.Distance[edge.From] <= nearest.Distance[edge.To]);
        if (TargetFlow.SolveDirected(solver, problem.Supplies, problem.Edges, forward, cancellation) is not { } flows)
            return null;
        int trials = Math.Clamp(TrialsPerTarget * targeted.Length, FewestTrials, Math.Max(MostTrials, targeted.Length / 2)) / (thorough ? 1 : 10);
        for (int sweep = 0; targeted.Length > 0 && sweep < Sweeps && !deadline.HasPassed; sweep++)
        {
            for (int trial = 0; trial < trials / Sweeps && !deadline.HasPassed; trial++)
                Redirect(Patch(targeted[random.Next(targeted.Length)]), flows);
            for (int edge = 0; edge < flows.Length; edge++)
                forward[edge] = flows[edge] == 0 ? forward[edge] : flows[edge] > 0;
            flows = deadline.HasPassed ? flows : TargetFlow.SolveDirected(solver, problem.Supplies, problem.Edges, forward, cancellation) ?? flows;
        }

        return flows;
    }

    /// <summary>Every demand by its shortest path from its nearest plant, which is the optimum if no limit is in the way.</summary>
    private long[]? ShortestPathFlows(Forest nearest)
    {
        double[] loads = problem.Graph.SumsBelow(nearest, problem.Supplies.Select(supply => (double)-supply));
        long[] flows = new long[problem.Edges.Length];
        foreach (int node in nearest.Order.Skip(1))
            flows[nearest.Inlet[node]] = (long)(problem.Edges[nearest.Inlet[node]].To == node ? loads[node] : -loads[node]);
        return problem.Edges.Index().All(edge => flows[edge.Index] <= edge.Item.Forward && -flows[edge.Index] <= edge.Item.Backward) ? flows : null;
    }

    /// <summary>The edges among the nodes nearest to an edge, by hops.</summary>
    private (List<int> Edges, Dictionary<int, int> Nodes) Patch(int seed)
    {
        int size = 4 + random.Next(LargestPatch);
        List<int> queue = [problem.Edges[seed].From], edges = [];
        Dictionary<int, int> nodes = new() { [queue[0]] = 0 };
        for (int next = 0; next < queue.Count; next++)
        {
            foreach ((int edge, int other) in problem.Graph.At(queue[next]))
            {
                if (queue.Count < size && nodes.TryAdd(other, queue.Count))
                    queue.Add(other);
                if (nodes.GetValueOrDefault(other, -1) > next)
                    edges.Add(edge);
            }
        }

        return (edges, nodes);
    }

    private void Redirect((List<int> Edges, Dictionary<int, int> Nodes) patch, long[] flows)
    {
        // With no loop there is nothing to choose.
        if (patch.Edges.Count < patch.Nodes.Count)
            return;
        TargetEdge[] edges = [.. patch.Edges.Select(edge => problem.Edges[edge] with { From = patch.Nodes[problem.Edges[edge].From], To = patch.Nodes[problem.Edges[edge].To] })];
        long[] supplies = new long[patch.Nodes.Count], before = [.. patch.Edges.Select(edge => flows[edge])];
        foreach ((int i, TargetEdge edge) in edges.Index())
            (supplies[edge.From], supplies[edge.To]) = (supplies[edge.From] + before[i], supplies[edge.To] - before[i]);

        // Edges that carry less than a random share of their target take new directions: none but the idle ones, some, or all.
        bool[] forward = DepthFirstDirections(new Incidence(supplies.Length, edges.Select(edge => (edge.From, edge.To))));
        double share = random.Next(3) switch { 0 => 0, 1 => random.NextDouble(), _ => 1e9 };
        long[]? after = before;
        for (int round = 0; round < 2 && after is not null; round++, share = 0)
        {
            for (int i = 0; i < edges.Length; i++)
                forward[i] = Math.Abs(after[i]) > share * edges[i].Target ? after[i] > 0 : forward[i];
            after = TargetFlow.SolveDirected(solver, supplies, edges, forward, cancellation);
        }

        if (after is null || edges.Select((edge, i) => edge.CostOf(after[i]) - edge.CostOf(before[i])).Sum() > 0)
            return;
        foreach ((int i, int edge) in patch.Edges.Index())
            flows[edge] = after[i];
    }

    /// <summary>A random depth-first orientation, in which every edge that is on a loop is on a directed one (Robbins's theorem).</summary>
    private bool[] DepthFirstDirections(Incidence graph)
    {
        bool[] forward = new bool[graph.Ends.Length], taken = new bool[graph.Ends.Length], seen = new bool[graph.NodeCount];
        Visit(random.Next(graph.NodeCount));
        return forward;

        void Visit(int node)
        {
            seen[node] = true;
            (int Edge, int Other)[] around = [.. graph.At(node)];
            random.Shuffle(around.AsSpan());
            foreach ((int edge, int other) in around.Where(entry => !taken[entry.Edge]))
            {
                (taken[edge], forward[edge]) = (true, graph.Ends[edge].From == node);
                if (!seen[other])
                    Visit(other);
            }
        }
    }
}
