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
        yield return new("IEEE 123 with D-Town", Describe(large), largeAlone, "804.8 or less in 60 s", large is { Objective: <= 804.8, Elapsed.TotalSeconds: <= 60 });
        if (!large.HasSolution)
            yield break;
        RestorationPlan plan = large.Solution;
        yield return new("Its proven gap", $"{100 * large.Gap:F1}%", "10% in 63 s with CPLEX, in the paper", "10%", large.Gap <= 0.1);
        yield return new("Its electric load-hours served", $"{100 * plan.ServedFraction(Sector.Power):F1}% with {plan.NewSwitches.Count} new switches", "63.9% with 19, in the paper's own case");
        HydraulicReplay replay = plan.Scenarios[0].ReplayHydraulics();
        int low = replay.LowPressures.DistinctBy(found => found.Element).Count();
        yield return new("Its junctions under their least pressure in the replay", $"{low}, with {100 * replay.DeliveredFraction:F1}% of the water", "", "0", low == 0);

        RestorationCase fuelled = plan.Case.With(plan.Case.Settings with { FuelShare = 1 });
        yield return new("The same with all the fuel", Describe(RestorationProblem.For(fuelled).Solve(new OrToolsSolver())));
    }

    /// <summary>The nine-node optima that are too slow to prove in a test, with switches only at the generator, and the paper's two scenarios.</summary>
    public static IEnumerable<Figure> Optima()
    {
        RestorationCase few = RestorationCase.NineNode.WithCandidates(new CaseKey(CaseKind.Bus, "i1"), new CaseKey(CaseKind.Line, "i1-i2"));
        (string Name, RestorationCase Study, double Objective, double Hours)[] rows =
        [
            ("All the fuel", few.With(few.Settings with { FuelShare = 1 }), 84, 16),
            ("Idling at 1.5 l/h", few.With(few.Generators[0] with { IdleFuelLPerH = 1.5 }), 144, 10),

            // Unless water is forced, a plan with an hour more of power and an hour less of water costs the same.
            ("No switching in the first hour", few.With(few.Settings with { HoldFirstStep = true, ForceWater = true }), 134, 11),
        ];
        foreach ((string name, RestorationCase study, double objective, double hours) in rows)
        {
            SolveResult<RestorationPlan> result = RestorationProblem.For(study).Solve(new OrToolsSolver(), new RestorationOptions { RelativeGap = 0, TimeLimit = TimeSpan.FromMinutes(5) });
            yield return new(name, Describe(result), "", $"{objective}, optimal, with all water and {hours} h for each load",
                result.Status == SolveStatus.Optimal && Math.Abs(result.Objective!.Value - objective) < 1e-6 && result.Solution.ServedFraction(Sector.Water) == 1
                && Enumerable.Range(2, 8).All(bus => result.Solution.Scenarios[0].SuppliedHours(new(CaseKind.Bus, $"i{bus}")) == hours));
        }

        RestorationCase uncertain = few.With(new BlackoutScenario("clear", 0.5), new BlackoutScenario("hard", 0.5) { SolarFactor = 0.7, LoadFactor = 1.1, WaterFactor = 1.1 });
        foreach ((double share, SolveResult<RestorationPlan> result) in RestorationProblem.For(uncertain).SweepFuel([0.5, 1, 2], new OrToolsSolver()).Points)
            yield return new($"Two scenarios with {100 * share}% of the fuel", Describe(result), "", "a replayed plan", result.HasSolution);
    }

    private static (SolveResult<RestorationPlan> Result, string Alone) Solve(RestorationCase study, double seconds)
    {
        var options = new RestorationOptions { TimeLimit = TimeSpan.FromSeconds(seconds) };
        var problem = RestorationProblem.For(study);
        return (problem.Solve(new OrToolsSolver(), options), $"SCIP alone: {Describe(problem.Solve(new OrToolsSolver(), options with { UseHeuristics = false }))}");
    }

    public static string Describe(SolveResult<RestorationPlan> result) =>
        $"{(result.HasSolution ? $"{result.Objective:F1}, gap {100 * result.Gap:F1}%," : "no plan")} in {Figure.Time(result.Elapsed.TotalSeconds)}";
}
