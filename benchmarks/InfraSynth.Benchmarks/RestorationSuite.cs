using InfraSynth.Networks;
using InfraSynth.Optimization;
using InfraSynth.OrTools;
using InfraSynth.Restoration;

namespace InfraSynth.Benchmarks;

/// <summary>The paper's two cases, beside SCIP on the same model with no heuristics and the same time.</summary>
internal static class RestorationSuite
{
    public static IEnumerable<Figure> Run()
    {
        (SolveResult<RestorationPlan> small, string smallAlone) = Solve(RestorationCase.NineNode, seconds: 10);
        yield return new("Nine nodes, half the fuel", Describe(small), smallAlone, "126, proved within 10% in 10 s", small is { Objective: <= 126.000001, Gap: <= 0.1, Elapsed.TotalSeconds: <= 10 });

        (SolveResult<RestorationPlan> large, string largeAlone) = Solve(LargeBlackout.Build(), seconds: 60);
        yield return new("IEEE 123 with D-Town", Describe(large), largeAlone, "a replayed plan in 60 s", large is { HasSolution: true, Elapsed.TotalSeconds: <= 60 });
        if (!large.HasSolution)
            yield break;
        RestorationPlan plan = large.Solution;
        yield return new("Its proven gap", $"{100 * large.Gap:F1}%", "10% in 63 s with CPLEX, in the paper", "10%", large.Gap <= 0.1);
        yield return new("Its electric load-hours served", $"{100 * plan.ServedFraction(Sector.Power):F1}% with {plan.NewSwitches.Count} new switches", "63.9% with 19, in the paper's own case");
        yield return new("Its replay", plan.Scenarios[0].ReplayHydraulics().ToString());
    }

    private static (SolveResult<RestorationPlan> Result, string Alone) Solve(RestorationCase study, double seconds)
    {
        var options = new RestorationOptions { TimeLimit = TimeSpan.FromSeconds(seconds) };
        var problem = RestorationProblem.For(study);
        return (problem.Solve(new OrToolsSolver(), options), $"SCIP alone: {Describe(problem.Solve(new OrToolsSolver(), options with { UseHeuristics = false }))}");
    }

    private static string Describe(SolveResult<RestorationPlan> result) =>
        $"{(result.HasSolution ? $"{result.Objective:F1}, gap {100 * result.Gap:F1}%," : "no plan")} in {Figure.Time(result.Elapsed.TotalSeconds)}";
}
