using InfraSynth.Hardening.Model;
using InfraSynth.Optimization;

namespace InfraSynth.Hardening.Milp;

/// <summary>The paper's MyoPlan. Where one budget reaches nothing, it is saved for the next step; the paper's loop would never end.</summary>
internal static class MyopicSolve
{
    public static SolveResult<InstalmentPlan> Run(HardeningProblem problem, double budget, ILinearSolver solver, HardeningOptions options, Deadline deadline, CancellationToken cancellation)
    {
        var plan = new HardeningPlan(problem, Array.Empty<int>());
        List<(double, IEnumerable<int>)> stages = [];
        Termination termination = Termination.Converged;
        while (!plan.IsComplete)
        {
            double[] paths = [.. NearestFirst.Paths(new ContractedNetwork(problem, plan.Chosen)).Select(path => path.Sum(edge => edge.Cost))];
            double saved = Math.Max(1, Math.Ceiling(paths[0] / Budget.WithSlack(budget) * (1 + 1e-13))), stepsLeft = Math.Ceiling(paths.Sum() / budget);
            Require.That(stages.Count + Math.Max(saved, stepsLeft) <= HardeningPlan.MostInstalments,
                $"A budget of {budget} would take over {HardeningPlan.MostInstalments} instalments. Check the budget's unit.");
            stages.AddRange(Enumerable.Repeat((budget, Enumerable.Empty<int>()), (int)saved - 1));

            var share = new Deadline(deadline.Remaining / (Math.Min(paths.Length, stepsLeft) + 1));
            (HardeningPlan next, LinearOutcome outcome) = MilpSolve.Extend(plan, saved * budget, solver, options, share, cancellation);
            if (next.Unserved == plan.Unserved)
                throw new InvalidOperationException("A step of MyoPlan served nothing. This is a fault in InfraSynth.");
            termination = outcome.Termination == Termination.Converged ? termination : outcome.Termination;
            stages.Add((budget, (plan = next).Chosen));
            options.Progress?.Report(new ProgressReport($"Instalment {stages.Count}", 1 - (double)plan.Unserved / (problem.Customers.Count + problem.Groups.Count)));
        }

        var instalments = new InstalmentPlan(problem, stages.DefaultIfEmpty((budget, [])), new Utility());
        return new(SolveStatus.Feasible, termination, instalments, instalments.ToString(), deadline.Elapsed) { Objective = plan.Cost };
    }
}
