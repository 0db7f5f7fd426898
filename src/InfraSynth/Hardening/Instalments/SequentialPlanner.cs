using InfraSynth.Hardening.Model;

namespace InfraSynth.Hardening.Instalments;

/// <summary>The paper's SeqPlan. Pipes are laid outward from the sources.</summary>
internal sealed class SequentialPlanner(HardeningPlan plan, Utility utility)
{
    public InstalmentPlan Plan(double[] budgets, CancellationToken cancellation)
    {
        HashSet<int> done = [];
        List<(double, IEnumerable<int>)> stages = [];
        foreach ((double budget, double total) in budgets.Zip(Budget.Cumulative(budgets)))
        {
            cancellation.ThrowIfCancellationRequested();
            stages.Add((budget, Extend(done, total)));
        }

        return new InstalmentPlan(plan.Problem, stages, utility);
    }

    /// <summary>The paper's PartialPlan: adds to the pipes that are done, up to a total cost, and returns what it added.</summary>
    public int[] Extend(HashSet<int> done, double total)
    {
        int[] left = [.. plan.Chosen.Except(done)];
        if (plan.Cost <= Budget.WithSlack(total))
            done.UnionWith(left);
        else if (Buy(done, total, forGroups: false))
            Buy(done, total, forGroups: true);
        return Array.FindAll(left, done.Contains);
    }

    /// <summary>Buys the most utility, or the most groups once no utility is left. True if it bought all there was.</summary>
    private bool Buy(HashSet<int> done, double total, bool forGroups)
    {
        HardeningProblem problem = plan.Problem;
        var network = new ContractedNetwork(problem, done, plan.Chosen);
        List<Step> steps = network.Steps(network.Edges);
        int[] opener = [.. Enumerable.Repeat(-1, network.NodeCount)];
        HashSet<int> credited = [];
        List<TreeItem> items = [];
        foreach (Step step in steps)
        {
            if (step.OpensHead)
                opener[step.Head] = items.Count;
            items.Add(new TreeItem(opener[step.Tail], step.Edge.Cost, forGroups ? network.GroupsOf(step).Count(credited.Add) : UtilityOf(step)));
        }

        List<int> taken = TreeKnapsack.Solve(items, Math.Max(0, Budget.WithSlack(total) - done.Sum(pipe => problem.Network.Pipes[pipe].Cost)));
        done.UnionWith(taken.Select(item => steps[item].Edge.Pipe));
        return taken.Count(item => items[item].Utility > 0) == items.Count(item => item.Utility > 0);

        double UtilityOf(Step step) =>
            utility.Of(problem.Network.Pipes[step.Edge.Pipe]) + (step.OpensHead ? network.CustomersAt[step.Head].Sum(customer => utility.Of(problem.Customers[customer])) : 0);
    }
}
