using InfraSynth.Hardening;
using InfraSynth.Numerics;
using InfraSynth.Optimization;

namespace InfraSynth.Tests.Hardening;

/// <summary>Seeded problems, and their answers by methods that share nothing with the solvers.</summary>
internal static class SmallCases
{
    /// <summary>A connected network with parallel pipes, loops, zero costs, sound pipes, and groups that overlap and touch sources.</summary>
    public static HardeningProblem Tiny(int seed, int mostPipes = 11)
    {
        var random = new RandomStream(seed);
        int nodes = 3 + random.Next(Math.Min(6, mostPipes - 2)), count = nodes - 1 + random.Next(mostPipes - nodes + 2);
        double unit = new[] { 1, 0.1, Math.PI, 1e7 }[seed % 4];
        HardeningPipe[] pipes = [.. Enumerable.Range(0, count).Select(i =>
            new HardeningPipe($"p{i}", i < nodes - 1 ? $"n{i + 1}" : Node(), i < nodes - 1 ? $"n{random.Next(i + 1)}" : Node(), unit * random.Next(7)) { IsThreatened = random.Next(7) > 0 })];
        return new HardeningProblem(pipes, [.. Enumerable.Range(0, 1 + random.Next(2)).Select(_ => Node())],
            [.. Enumerable.Range(0, 1 + random.Next(4)).Select(i => new CriticalCustomer($"c{i}", Node()))],
            [.. Enumerable.Range(0, random.Next(5)).Select(i => new CoverageGroup($"g{i}", [.. Enumerable.Range(0, 1 + random.Next(4)).Select(_ => $"p{random.Next(count)}")]))]);

        string Node() => $"n{random.Next(nodes)}";
    }

    /// <summary>A cube of five or six dimensions with nearly equal costs, on which reductions fail and the relaxation has a gap.</summary>
    public static HardeningProblem Knotty(int seed)
    {
        var random = new RandomStream(seed);
        int dimensions = 5 + seed % 2, nodes = 1 << dimensions, groups = random.Next(5), spread = new[] { 1, 3, 30 }[seed % 3];
        HardeningPipe[] pipes = [.. from node in Enumerable.Range(0, nodes)
                                    from bit in Enumerable.Range(0, dimensions)
                                    where (node & (1 << bit)) == 0
                                    select new HardeningPipe($"p{node}-{bit}", $"n{node}", $"n{node | (1 << bit)}", random.Next(40) == 0 ? 0 : 100 + random.Next(spread))];
        int[] even = [.. Enumerable.Range(0, nodes).Where(node => int.PopCount(node) % 2 == 0)];
        random.Shuffle(even.AsSpan());
        return new HardeningProblem(pipes, even[..(1 + random.Next(3))].Select(node => $"n{node}"), even[3..(12 - groups)].Select(node => new CriticalCustomer($"c{node}", $"n{node}")),
            [.. Enumerable.Range(0, groups).Select(i => new CoverageGroup($"g{i}", i % 2 == 0 ? [.. PipesAt(random.Next(nodes)), .. PipesAt(random.Next(nodes))] : [AnyPipe(), AnyPipe(), AnyPipe()]))]);

        string AnyPipe() => pipes[random.Next(pipes.Length)].Id;

        IEnumerable<string> PipesAt(int node) => pipes.Where(pipe => pipe.From == $"n{node}" || pipe.To == $"n{node}").Select(pipe => pipe.Id);
    }

    /// <summary>A thinned grid with ties, zero costs, sound pipes and groups of both kinds, on which every reduction applies.</summary>
    public static HardeningProblem Streets(int seed)
    {
        var random = new RandomStream(seed);
        int side = 5 + random.Next(6), costs = new[] { 2, 4, 12, 1000 }[seed % 4], least = random.Next(2);
        HardeningPipe[] pipes = [.. from node in Enumerable.Range(0, side * side)
                                    from next in new[] { node + 1, node + side }
                                    where next == node + 1 ? next % side > 0 : next < side * side && (node % side == 0 || random.Next(4) > 0)
                                    select new HardeningPipe($"p{node}-{next}", $"n{node}", $"n{next}", least + random.Next(costs))
                                    {
                                        IsThreatened = random.Next(12) > 0,
                                        Path = [new(node % side, node / side), new(next % side, next / side)],
                                    }];
        int rows = random.Next(3), groups = random.Next(3);
        return new HardeningProblem(pipes, [.. Enumerable.Range(0, 1 + random.Next(3)).Select(_ => Node())], [.. Enumerable.Range(0, 8 - 2 * rows - groups).Select(i => new CriticalCustomer($"c{i}", Node()))],
            [.. Enumerable.Range(0, groups).Select(i => new CoverageGroup($"g{i}", [.. Enumerable.Range(0, 1 + random.Next(4)).Select(_ => pipes[random.Next(pipes.Length)].Id)]))])
            .WithCoverage(rows == 0 ? null : new CoverageGrid { Columns = 2, Rows = rows, Hops = 1 + random.Next(3) });

        string Node() => $"n{random.Next(side * side)}";
    }

    /// <summary>Who has water once some pipes are replaced, by flooding.</summary>
    public static (CriticalCustomer[] Customers, int Unserved, bool AllWet) Flood(HardeningProblem problem, IReadOnlyCollection<HardeningPipe> replaced)
    {
        HardeningPipe[] sound = [.. problem.Pipes.Where(pipe => !pipe.IsThreatened), .. replaced];
        HashSet<string> wet = [.. problem.Sources];
        while (Array.Find(sound, pipe => wet.Contains(pipe.From) != wet.Contains(pipe.To)) is { } next)
            wet.UnionWith([next.From, next.To]);
        CriticalCustomer[] served = [.. problem.Customers.Where(customer => wet.Contains(customer.Node))];
        int dry = problem.Groups.Count(group => !sound.Any(pipe => group.Pipes.Contains(pipe.Id) && wet.Contains(pipe.From)));
        return (served, problem.Customers.Count - served.Length + dry, replaced.All(pipe => wet.Contains(pipe.From)));
    }

    /// <summary>Subset i holds the pipes at the set bits of i.</summary>
    public static HardeningPipe[][] Subsets(IEnumerable<HardeningPipe> pipes)
    {
        HardeningPipe[] all = [.. pipes.Where(pipe => pipe.IsThreatened)];
        return [.. Enumerable.Range(0, 1 << all.Length).Select(mask => all.Where((_, bit) => ((mask >> bit) & 1) == 1).ToArray())];
    }

    public static double CostOf(IEnumerable<HardeningPipe> pipes) => pipes.Sum(pipe => pipe.Cost);

    public static double CheapestByBruteForce(HardeningProblem problem) => CostOf(Subsets(problem.Pipes).OrderBy(CostOf).First(subset => Flood(problem, subset).Unserved == 0));

    /// <summary>The utility of each subset of a plan, or −∞ if water does not reach all of it.</summary>
    public static double[] Utilities(HardeningPlan plan, Utility utility) => Array.ConvertAll(Subsets(plan.Pipes), subset => Flood(plan.Problem, subset) is (var served, _, true)
        ? served.Except(Flood(plan.Problem, []).Customers).Sum(utility.OfCustomer) + subset.Sum(utility.OfPipe)
        : double.NegativeInfinity);

    /// <summary>The highest EFF over every chain of subsets.</summary>
    public static double BestEfficiency(HardeningPlan plan, double[] budgets, Utility utility)
    {
        (double[] costs, double[] worth) = (Array.ConvertAll(Subsets(plan.Pipes), CostOf), Utilities(plan, utility));
        double[] best = new double[worth.Length];
        for (int t = 0; t < budgets.Length; t++)
        {
            best = [.. worth.Select((value, mask) => costs[mask] > budgets[..(t + 1)].Sum() * (1 + 1e-12) ? double.NegativeInfinity
                : value + best.Where((_, earlier) => (earlier & ~mask) == 0).Max())];
        }

        return best[^1] / budgets.Length;
    }

    /// <summary>Dreyfus and Wagner's recursion over the sets of customers and groups that a tree at each node serves.</summary>
    public static double CheapestByRecursion(HardeningProblem problem)
    {
        List<string> names = [.. problem.Pipes.SelectMany(pipe => new[] { pipe.From, pipe.To }).Except(problem.Sources).Prepend("")];
        (int From, int To, double Cost, int Serves)[] arcs = [.. problem.Pipes.SelectMany(pipe => new[] { Arc(pipe, pipe.From, pipe.To), Arc(pipe, pipe.To, pipe.From) })];
        double[][] cost = new double[1 << (problem.Customers.Count + problem.Groups.Count)][];
        cost[0] = new double[names.Count];
        for (int set = 1; set < cost.Length; set++)
        {
            double[] row = cost[set] = [.. Enumerable.Repeat(double.PositiveInfinity, names.Count)];
            if (int.IsPow2(set) && int.Log2(set) < problem.Customers.Count)
                row[Node(problem.Customers[int.Log2(set)].Node)] = 0;
            for (int part = (set - 1) & set; part > (set ^ part); part = (part - 1) & set)
            {
                for (int node = 0; node < row.Length; node++)
                    row[node] = Math.Min(row[node], cost[part][node] + cost[set ^ part][node]);
            }

            for (bool changed = true; changed;)
            {
                changed = false;
                foreach ((int from, int to, double price, int serves) in arcs)
                {
                    if (price + cost[set & ~serves][to] < row[from])
                        (row[from], changed) = (price + cost[set & ~serves][to], true);
                }
            }
        }

        return cost[^1][0];

        int Node(string name) => Math.Max(0, names.IndexOf(name));

        (int, int, double, int) Arc(HardeningPipe pipe, string from, string to) => (Node(from), Node(to), pipe.IsThreatened ? pipe.Cost : 0,
            problem.Groups.Select((group, i) => group.Pipes.Contains(pipe.Id) ? 1 << (problem.Customers.Count + i) : 0).Sum());
    }

    public static void AssertOptimal(double expected, SolveResult<HardeningPlan> result, int seed)
    {
        Assert.True(result.Status == SolveStatus.Optimal, $"Seed {seed}: {result}");
        Assert.True(Math.Abs(expected - CostOf(result.Solution.Pipes)) <= 1e-12 * expected, $"Seed {seed}: {result} The optimum is {expected}.");
        Assert.Equal(0, Flood(result.Solution.Problem, result.Solution.Pipes).Unserved);
        Assert.Equal((result.Solution.Cost, result.Solution.Cost), (result.Objective, result.Bound));
    }
}
