using InfraSynth.Optimization;
using InfraSynth.WaterSynthesis;

namespace InfraSynth.OrTools.Tests;

public sealed class TargetFlowTests
{
    private static readonly OrToolsFlowSolver Solver = new();

    [Fact]
    public void No_flow_cancels_itself_to_meet_a_target()
    {
        // The only road to a demand of 1 has a target of 5, and so has a dead end. Sending water both ways would cost nothing.
        var problem = new TargetFlow([0, 1, 0], [(0, 10)], [(0, 1, 100, 5), (1, 2, 30, 5)], 100);
        long[] fast = Fast(problem), exact = Exact(problem, fast).Flows;

        Assert.Equal([1, 0], fast.Take(2).Select(flow => Math.Round(flow * problem.UnitM3S, 6)));
        Assert.Equal(100 * 4 + 30 * 5, problem.CostOf(exact) * problem.CostUnit, tolerance: 1e-4);
    }

    [Fact]
    public void Both_methods_match_brute_force_on_small_graphs()
    {
        var random = new Random(6);
        int feasible = 0, missed = 0;
        for (int trial = 0; trial < 60; trial++)
        {
            const int Nodes = 5;
            int limit = random.Next(3, 7);
            double[] demands = [0, 0, 1, random.Next(3), random.Next(4)];
            (int, double)[] plants = [(0, demands.Sum() - trial % 2), (1, 2)];
            (int From, int To)[] ends = [.. Enumerable.Range(1, Nodes - 1).Select(node => (random.Next(node), node)), .. Enumerable.Range(0, 3).Select(_ => random.Next(Nodes)).Select(node => (node, (node + random.Next(1, Nodes)) % Nodes))];
            (int, int, double, double)[] roads = Array.ConvertAll(ends, edge => (edge.From, edge.To, random.Next(1, 9) * 1.0, trial % 6 == 0 ? 0 : random.Next(2) * random.Next(1, 6) * 1.0));
            var problem = new TargetFlow(demands, plants, roads, limit);
            double best = BruteForce(demands, plants, roads, limit);
            if (Fast(problem, trial < 10 ? Solver : new NetworkSimplexSolver()) is not { } fast)
            {
                Assert.Equal(double.PositiveInfinity, best);
                continue;
            }

            (long[] exact, double bound, Termination termination) = Exact(problem, fast);
            Assert.Equal(Termination.Converged, termination);
            Assert.Equal(best, problem.CostOf(exact) * problem.CostUnit, tolerance: 1e-4);
            Assert.Equal(best, bound * problem.CostUnit, tolerance: 1e-2);
            Assert.True(problem.CostOf(fast) * problem.CostUnit > best - 1e-4);
            (feasible, missed) = (feasible + 1, missed + (problem.CostOf(fast) * problem.CostUnit > best + 1e-4 ? 1 : 0));
        }

        Assert.InRange(feasible, 50, 60);
        Assert.Equal(0, missed);
    }

    [Fact]
    public void The_two_back_ends_agree_on_random_problems()
    {
        var random = new Random(8);
        int solved = 0;
        for (int trial = 0; trial < 2000; trial++)
        {
            long[] supplies = [.. Enumerable.Range(0, random.Next(2, 25)).Select(_ => (long)random.Next(-2, 3) * random.Next(2))];
            supplies[0] -= supplies.Sum();
            FlowArc[] arcs = [.. Enumerable.Range(0, random.Next(1, 8 * supplies.Length)).Select(_ => new FlowArc(random.Next(supplies.Length), random.Next(supplies.Length), random.Next(5), random.Next(-3, 9)))];
            IReadOnlyList<long> own = new NetworkSimplexSolver().Solve(supplies, arcs, default), theirs = Solver.Solve(supplies, arcs, default);

            Assert.Equal(theirs?.Select((flow, i) => flow * arcs[i].UnitCost).Sum(), own?.Select((flow, i) => flow * arcs[i].UnitCost).Sum());
            if (own is null)
                continue;
            Assert.All(arcs.Zip(own), arc => Assert.InRange(arc.Second, 0, arc.First.Capacity));
            Assert.Equal(supplies, supplies.Select((_, node) => arcs.Zip(own, (arc, flow) => (arc.From == node ? flow : 0) - (arc.To == node ? flow : 0)).Sum()));
            solved++;
        }

        Assert.InRange(solved, 500, 1500);
    }

    [Fact]
    public void The_integer_model_mends_wrong_directions()
    {
        // A ring with no demand beyond its first node meets all three targets by circulating. The start leaves it idle.
        var problem = new TargetFlow([1, 0, 0], [(0, 1)], [(0, 1, 10, 1), (2, 1, 10, 1), (2, 0, 10, 1)], 5);

        Assert.Equal(0, problem.CostOf(Exact(problem, [0, 0, 0, problem.Supplies[^1]]).Flows));
    }

    [Fact]
    public void Flows_that_a_back_end_gets_wrong_are_not_used() => Assert.Throws<InvalidOperationException>(() =>
        TargetFlow.SolveDirected(new IdleSolver(), [1, -1], [new TargetEdge(0, 1, 1, 0, 5, 5)], [true], default));

    private static long[] Fast(TargetFlow problem, IMinCostFlowSolver solver = null) => new DirectionSearch(problem, solver ?? Solver, default).Run(new Deadline(null), thorough: true);

    private static (long[] Flows, double Bound, Termination Termination) Exact(TargetFlow problem, long[] start) =>
        ExactDirections.Solve(problem, start, new OrToolsSolver(), Solver, new Deadline(null), default);

    /// <summary>Every whole flow on the three extra roads and from the second plant. The first four roads are a tree, whose flows then follow.</summary>
    private static double BruteForce(double[] demands, (int Node, double Capacity)[] plants, (int From, int To, double Weight, double Target)[] roads, int limit)
    {
        int width = 2 * limit + 1;
        return Enumerable.Range(0, 3 * width * width * width).Min(code =>
        {
            double[] flows = new double[roads.Length], needs = [.. demands];
            (flows[4], flows[5], flows[6]) = (code % width - limit, code / width % width - limit, code / width / width % width - limit);
            needs[1] -= code / width / width / width;
            for (int road = 4; road < 7; road++)
                (needs[roads[road].From], needs[roads[road].To]) = (needs[roads[road].From] + flows[road], needs[roads[road].To] - flows[road]);
            for (int road = 3; road >= 0; road--)
                needs[roads[road].From] += flows[road] = needs[roads[road].To];
            return needs[0] < 0 || needs[0] > plants[0].Capacity || flows.Any(flow => Math.Abs(flow) > limit)
                ? double.PositiveInfinity
                : roads.Select((road, i) => road.Weight * Math.Abs(Math.Abs(flows[i]) - road.Target)).Sum();
        });
    }

    private sealed class IdleSolver : IMinCostFlowSolver
    {
        public IReadOnlyList<long> Solve(IReadOnlyList<long> supplies, IReadOnlyList<FlowArc> arcs, CancellationToken cancellation) => new long[arcs.Count];
    }
}
