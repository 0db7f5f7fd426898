using InfraSynth.Hardening;
using InfraSynth.Numerics;
using InfraSynth.Optimization;
using InfraSynth.Tests.Hardening;

namespace InfraSynth.OrTools.Tests.Hardening;

public class PaperMethodTests
{
    private static readonly HardeningOptions NoLimit = new() { TimeLimit = null };

    public static TheoryData<OrToolsEngine> Engines => [OrToolsEngine.Scip, OrToolsEngine.Cbc, OrToolsEngine.CpSat];

    [Theory]
    [MemberData(nameof(Engines))]
    public void FB_MILP_agrees_with_brute_force(OrToolsEngine engine)
    {
        for (int seed = 0; seed < 300; seed++)
        {
            HardeningProblem problem = SmallCases.Tiny(seed, mostPipes: 9);
            SmallCases.AssertOptimal(SmallCases.CheapestByBruteForce(problem), problem.Solve(new OrToolsSolver(engine), NoLimit with { WarmStart = seed % 3 == 0 }), seed);
        }
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void BC_MILP_agrees_with_brute_force(OrToolsEngine engine)
    {
        for (int seed = 0; seed < 200; seed++)
        {
            HardeningProblem problem = SmallCases.Tiny(seed, mostPipes: 9);
            double budget = SmallCases.CheapestByBruteForce(problem) * new RandomStream(seed).NextDouble(0.2, 1.1);
            int fewest = SmallCases.Subsets(problem.Pipes).Where(subset => SmallCases.CostOf(subset) <= budget).Min(subset => SmallCases.Flood(problem, subset).Unserved);

            SolveResult<HardeningPlan> result = problem.SolveWithin(budget, new OrToolsSolver(engine), NoLimit);

            Assert.Equal((seed, SolveStatus.Optimal, fewest, fewest), (seed, result.Status, result.Objective, SmallCases.Flood(problem, result.Solution.Pipes).Unserved));
            Assert.True(result.Solution.Cost <= budget);
        }
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void Exact_instalments_agree_with_brute_force(OrToolsEngine engine)
    {
        int gains = 0;
        for (int seed = 0; seed < 200; seed++)
        {
            HardeningProblem problem = SmallCases.Tiny(seed, mostPipes: 7);
            HardeningPlan plan = seed % 3 == 0 ? problem.Solve().Solution : new HardeningPlan(problem, problem.Pipes.Select(pipe => pipe.Id));
            Utility utility = seed % 5 < 2 ? new() : new() { OfPipe = pipe => pipe.Id[^1] % 3 * 0.5 };
            double[] budgets = [0.23 * plan.Cost, 0.18 * plan.Cost, 0.26 * plan.Cost, 0.4 * plan.Cost];

            SolveResult<InstalmentPlan> result = plan.SolveInstalments(budgets, new OrToolsSolver(engine), utility, NoLimit);

            Assert.Equal((seed, SolveStatus.Optimal, SmallCases.BestEfficiency(plan, budgets, utility)), (seed, result.Status, result.Solution.Efficiency));
            gains += result.Solution.Efficiency > plan.InInstalments(budgets, utility).Efficiency ? 1 : 0;
        }

        Assert.True(gains > 0);
    }

    [Fact]
    public void SeqPlan_is_not_optimal_for_three_instalments()
    {
        HardeningPlan plan = new HardeningProblem([new("sa", "s", "a", 3), new("sb", "s", "b", 4), new("bc", "b", "c", 1)], ["s"]).WithCustomers("a", "b", "c").Solve().Solution;

        Assert.Equal([1, 1, 3], plan.InInstalments([4, 1, 3]).Instalments.Select(instalment => instalment.Utility));
        Assert.Equal([1, 2, 3], plan.SolveInstalments([4, 1, 3], new OrToolsSolver()).Solution.Instalments.Select(instalment => instalment.Utility));
    }

    [Fact]
    public void MyoPlan_takes_the_near_gain_and_pays_more()
    {
        // One direct pipe and three through the hub cost 8.5. A step of 3.25 serves a customer only by a direct pipe.
        HardeningPipe[] pipes = [.. "abc".SelectMany(node => new HardeningPipe[] { new($"s{node}", "s", $"{node}", 3.25), new($"h{node}", "h", $"{node}", 1.75) })];
        HardeningProblem problem = new HardeningProblem(pipes, ["s"]).WithCustomers("a", "b", "c");

        InstalmentPlan plan = problem.SolveMyopically(3.25, new OrToolsSolver(), NoLimit).Solution;

        Assert.Equal(8.5, problem.Solve().Objective);
        Assert.Equal((9.75, 2), (plan.Plan.Cost, plan.Efficiency));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(0.0)]
    public void MyoPlan_finishes_within_its_budgets_even_when_one_reaches_nothing(double? seconds)
    {
        for (int seed = 0; seed < 100; seed++)
        {
            HardeningProblem problem = SmallCases.Tiny(seed);
            double budget = problem.Pipes.Max(pipe => pipe.Cost) / 2 + 0.01;

            InstalmentPlan plan = problem.SolveMyopically(budget, new OrToolsSolver(), new() { TimeLimit = seconds * TimeSpan.FromSeconds(1) }).Solution;

            Assert.Equal(0, SmallCases.Flood(problem, plan.Plan.Pipes).Unserved);
            Assert.All(plan.Instalments.Index(), stage => Assert.True(stage.Item.SoFar.Cost <= (stage.Index + 1) * budget * (1 + 1e-12)));
        }
    }

    [Fact]
    public void With_no_time_FB_MILP_has_a_plan_only_from_its_warm_start()
    {
        var options = new HardeningOptions { TimeLimit = TimeSpan.Zero };
        for (int seed = 0; seed < 50; seed++)
            Assert.True(SmallCases.Knotty(seed).Solve(new OrToolsSolver(), options).Solution.IsComplete);
        Assert.Equal(SolveStatus.NoSolution, SmallCases.Knotty(1).Solve(new OrToolsSolver(), options with { WarmStart = false }).Status);
    }

    [Fact]
    public void The_exported_model_has_the_same_optimum()
    {
        HardeningProblem problem = SmallCases.Tiny(8);

        Assert.Equal(SmallCases.CheapestByBruteForce(problem), new OrToolsSolver().Solve(problem.ToLinearProblem(), new(), default).Bound, 1e-6);
    }
}
