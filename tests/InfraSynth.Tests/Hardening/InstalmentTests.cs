using InfraSynth.Hardening;
using InfraSynth.Hardening.Instalments;
using InfraSynth.Numerics;

namespace InfraSynth.Tests.Hardening;

public class InstalmentTests
{
    private static readonly Utility Weighted = new() { OfCustomer = customer => 1 + Math.Sqrt(customer.Id[1] - '0'), OfPipe = pipe => pipe.Id[^1] % 3 * 0.3 };

    private static HardeningPlan Fork => new HardeningProblem([new("sa", "s", "a", 4), new("sb", "s", "b", 4), new("bc", "b", "c", 1)], ["s"]).WithCustomers("a", "b", "c").Solve().Solution;

    [Fact]
    public void Unspent_budget_carries_over()
    {
        InstalmentPlan plan = Fork.InInstalments([3, 2, 4, 1]);

        Assert.Equal(["", "sb bc", "sa", ""], plan.Instalments.Select(instalment => string.Join(' ', instalment.Pipes.Select(pipe => pipe.Id))));
        Assert.Equal([0, 2, 3, 3], plan.Instalments.Select(instalment => instalment.Utility));
        Assert.Equal((2, 14.0 / 6), (plan.Efficiency, plan.EfficiencyOver(6)));
    }

    [Fact]
    public void Two_instalments_are_optimal_for_any_additive_utility()
    {
        for (int seed = 0; seed < 500; seed++)
        {
            HardeningPlan plan = SmallCases.Tiny(seed).WithGroups().Solve().Solution;
            double first = plan.Cost * new RandomStream(seed).NextDouble();
            foreach (Utility utility in new[] { new Utility(), Weighted })
            {
                double[] budgets = [first, plan.Cost - first];
                Assert.Equal(SmallCases.BestEfficiency(plan, budgets, utility), plan.InInstalments(budgets, utility).Efficiency, 1e-9);
            }
        }
    }

    [Fact]
    public void Instalments_keep_their_budgets_stay_connected_and_finish_even_with_loops()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            HardeningProblem problem = SmallCases.Tiny(seed);
            var everything = new HardeningPlan(problem, problem.Pipes.Select(pipe => pipe.Id));
            double budget = everything.Cost / 3.5 + 0.01;
            InstalmentPlan plan = everything.InInstalmentsOf(budget, seed % 2 == 0 ? null : Weighted);

            Assert.Equal(everything.PipeIds.Order(), plan.Instalments.SelectMany(instalment => instalment.Pipes).Select(pipe => pipe.Id).Order());
            foreach ((int t, Instalment instalment) in plan.Instalments.Index())
            {
                Assert.True(SmallCases.CostOf(instalment.SoFar.Pipes) <= (t + 1) * budget * (1 + 1e-12));
                Assert.True(SmallCases.Flood(problem, instalment.SoFar.Pipes).AllWet);
                Assert.Equal(SmallCases.Flood(problem, instalment.SoFar.Pipes).Customers, instalment.SoFar.ServedCustomers);
            }
        }
    }

    [Fact]
    public void Groups_are_covered_once_the_customers_are_served()
    {
        HardeningPlan plan = new HardeningProblem([new("a", "s", "a", 2), new("b", "s", "b", 1), new("c", "s", "c", 2)], ["s"], [new("clinic", "a")], [new("near", ["b"]), new("far", ["c"])])
            .Solve().Solution;

        Assert.Empty(plan.Within(1).PipeIds);
        Assert.Equal(["a", "b"], plan.Within(3).PipeIds);
    }

    [Fact]
    public void A_budget_pays_for_costs_that_add_up_to_it_in_decimals()
    {
        HardeningPlan plan = new HardeningProblem([new("a", "s", "a", 0.1), new("b", "a", "b", 0.2)], ["s"]).WithCustomers("b").Solve().Solution;

        Assert.Single(plan.InInstalmentsOf(0.3).Instalments);
        Assert.True(plan.InInstalments([0.3]).Plan.IsComplete);
    }

    [Fact]
    public void A_knapsack_with_too_many_pairs_is_thinned_and_still_nearly_fills_its_budget()
    {
        var random = new RandomStream(1);
        TreeItem[] items = [.. Enumerable.Range(0, 600).Select(_ => random.NextDouble(1, 2)).Select(size => new TreeItem(-1, size, size))];

        Assert.InRange(TreeKnapsack.Solve(items, 300).Sum(item => items[item].Cost), 299.7, 300 + 1e-9);
    }

    [Fact]
    public void Bad_budgets_and_utilities_are_named()
    {
        Assert.Contains("instalment 2 with 8 in all, which is 1 short", Assert.Throws<InvalidInputException>(() => Fork.InInstalments([4, 4])).Message);
        Assert.Contains("instalment 2 is -1", Assert.Throws<InvalidInputException>(() => Fork.InInstalments([10, -1])).Message);
        Assert.Contains("unit", Assert.Throws<InvalidInputException>(() => Fork.InInstalmentsOf(1e-6)).Message);
        Assert.Contains("customer 'a'", Assert.Throws<InvalidInputException>(() => Fork.Within(1, new Utility { OfCustomer = customer => customer.Id == "a" ? -1 : 1 })).Message);
    }
}
