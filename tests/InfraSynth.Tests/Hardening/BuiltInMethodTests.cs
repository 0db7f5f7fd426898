using InfraSynth.Hardening;
using InfraSynth.Hardening.Model;
using InfraSynth.Hardening.Steiner;
using InfraSynth.Numerics;
using InfraSynth.Optimization;

namespace InfraSynth.Tests.Hardening;

public class BuiltInMethodTests
{
    private static readonly HardeningOptions NoLimit = new() { TimeLimit = null };

    [Fact]
    public void Agrees_with_brute_force()
    {
        for (int seed = 0; seed < 1500; seed++)
            SmallCases.AssertOptimal(SmallCases.CheapestByBruteForce(SmallCases.Tiny(seed)), SmallCases.Tiny(seed).Solve(options: NoLimit), seed);
    }

    [Fact]
    public void Agrees_with_dynamic_programming_on_streets()
    {
        for (int seed = 0; seed < 1000; seed++)
            SmallCases.AssertOptimal(SmallCases.CheapestByRecursion(SmallCases.Streets(seed)), SmallCases.Streets(seed).Solve(options: NoLimit), seed);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(int.MaxValue)]
    public void Agrees_with_dynamic_programming_where_reductions_are_not_enough(int roundsBeforeRecursion)
    {
        for (int seed = 0; seed < 300; seed++)
        {
            double optimum = SmallCases.CheapestByRecursion(SmallCases.Knotty(seed));
            Assert.Equal((seed, (optimum, optimum)), (seed, Search(SmallCases.Knotty(seed), new(() => false, new RandomStream(seed)) { RoundsBeforeRecursion = roundsBeforeRecursion })));
        }
    }

    [Fact]
    public void Networks_that_share_only_sources_cost_the_sum_of_their_optima()
    {
        for (int seed = 0; seed < 20; seed++)
        {
            HardeningProblem[] parts = [.. Enumerable.Range(4 * seed, 4).Select(SmallCases.Knotty)];
            var whole = new HardeningProblem(
                parts.SelectMany((part, i) => part.Pipes.Select(pipe => new HardeningPipe(i + pipe.Id, i + pipe.From, i + pipe.To, pipe.Cost))),
                parts.SelectMany((part, i) => part.Sources.Select(source => i + source)),
                parts.SelectMany((part, i) => part.Customers.Select(customer => new CriticalCustomer(i + customer.Id, i + customer.Node))),
                parts.SelectMany((part, i) => part.Groups.Select(group => new CoverageGroup(i + group.Id, [.. group.Pipes.Select(pipe => i + pipe)]))));
            double optimum = parts.Sum(SmallCases.CheapestByRecursion);
            SmallCases.AssertOptimal(optimum, whole.Solve(options: NoLimit), seed);
            Assert.Equal((optimum, optimum), Search(whole, new(() => false, new RandomStream(seed)) { RoundsBeforeRecursion = int.MaxValue }));
        }
    }

    [Fact]
    public void Stopped_at_any_point_it_has_a_plan_and_a_true_bound()
    {
        int open = 0;
        for (int seed = 0; seed < 60; seed++)
        {
            HardeningProblem problem = SmallCases.Knotty(seed);
            double optimum = SmallCases.CheapestByRecursion(problem);
            for (int checks = 0; checks < 20_000; checks = 2 * checks + 1)
            {
                int asked = 0;
                (double bound, double cost) = Search(problem, new(() => ++asked > checks, new RandomStream(seed)) { RoundsBeforeRecursion = seed % 4 < 2 ? 1 : int.MaxValue });
                Assert.InRange(optimum, bound, cost);
                open += bound < optimum ? 1 : 0;
            }
        }

        Assert.True(open > 100);
    }

    [Fact]
    public void No_time_still_gives_a_plan_and_says_that_it_is_not_proved()
    {
        SolveResult<HardeningPlan> result = SmallCases.Knotty(1).Solve(options: new() { TimeLimit = TimeSpan.Zero });

        Assert.Equal((SolveStatus.Feasible, Termination.TimeLimit, true), (result.Status, result.Termination, result.Solution.IsComplete));
        Assert.True(result.Bound < SmallCases.CheapestByRecursion(SmallCases.Knotty(1)));
    }

    [Fact]
    public void A_requested_gap_is_met_by_a_true_bound()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            SolveResult<HardeningPlan> result = SmallCases.Knotty(seed).Solve(options: NoLimit with { RelativeGap = 0.1 });
            Assert.InRange(SmallCases.CheapestByRecursion(SmallCases.Knotty(seed)), result.Bound.Value, result.Objective.Value);
            Assert.InRange(result.Gap.Value, 0, 0.1 + 1e-12);
            Assert.Equal(Termination.Converged, result.Termination);
        }
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(0.001)]
    [InlineData(Math.E)]
    [InlineData(1e20 / 3)]
    public void The_unit_of_cost_does_not_matter(double unit)
    {
        for (int seed = 0; seed < 12; seed++)
            SmallCases.AssertOptimal(unit * SmallCases.CheapestByRecursion(SmallCases.Knotty(seed)), SmallCases.Knotty(seed).WithCosts(pipe => unit * pipe.Cost).Solve(options: NoLimit), seed);
    }

    [Theory]
    [InlineData(1e9)]
    [InlineData(1e30)]
    public void A_huge_cost_that_forbids_a_pipe_does_not_blur_the_others(double huge)
    {
        for (int seed = 0; seed < 12; seed++)
        {
            HardeningProblem problem = SmallCases.Knotty(seed).WithCosts(pipe => pipe.Id.EndsWith("-0", StringComparison.Ordinal) && pipe.Id.Length == 4 ? huge : pipe.Cost / 7);
            SmallCases.AssertOptimal(SmallCases.CheapestByRecursion(problem), problem.Solve(options: NoLimit), seed);
        }
    }

    [Fact]
    public void Cancellation_ends_the_solve() => Assert.Throws<OperationCanceledException>(() => SmallCases.Knotty(1).Solve(cancellation: new CancellationToken(true)));

    /// <summary>The bound, and the cost of a plan that has been checked.</summary>
    private static (double Bound, double Cost) Search(HardeningProblem problem, SearchContext context)
    {
        var network = new ContractedNetwork(problem);
        (var costs, var search) = (new WholeCosts(network), new SteinerSearch(context));
        double bound = costs.FromWhole(search.Run(new Branch(SteinerForm.Of(network, costs), 0)));
        HardeningPipe[] pipes = [.. Trail.Edges(search.Best.Value.Trail).Select(edge => problem.Pipes[network.Edges[edge].Pipe])];
        Assert.Equal(0, SmallCases.Flood(problem, pipes).Unserved);
        return (bound, SmallCases.CostOf(pipes));
    }
}
