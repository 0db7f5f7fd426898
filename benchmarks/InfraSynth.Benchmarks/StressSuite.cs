using InfraSynth.Flow;
using InfraSynth.Flow.Shedding;
using InfraSynth.Ipopt;
using InfraSynth.Networks;
using InfraSynth.Optimization;
using InfraSynth.Resilience;

namespace InfraSynth.Benchmarks;

/// <summary>Campaigns on Shelby-sized systems, and how near the flow with shedding comes to a far longer search.</summary>
internal static class StressSuite
{
    private const int FlowRuns = 10_000, CascadeRuns = 2_000_000, Searched = 100;

    public static IEnumerable<Figure> Run()
    {
        InfrastructureSystem county = GenerationSuite.Builder(125).Build();
        Hazard random = Hazard.Random(0.05, 0.05);
        foreach ((string name, Hazard hazard) in new[] { ("5% of elements out", random), ("a magnitude 6.5 earthquake", Hazard.Of(new Earthquake(-90.1, 35.3, 6.5))) })
        {
            (double seconds, StressSummary summary) = Timings.Once(() => Campaign.For(county).MonteCarlo(hazard, FlowRuns));
            yield return new($"{FlowRuns:N0} cases of {name}, full physics", $"{Figure.Time(seconds)}, {summary.Unsolved} unsolved", "", "120 s, none unsolved", seconds <= 120 && summary.Unsolved == 0);
        }

        double rate = CascadeRuns / Timings.Once(() => Campaign.Topological(county).MonteCarlo(random, CascadeRuns)).Seconds;
        yield return new("Cascades a second, with drawing the damage", $"{rate:N0}", "", "50,000", rate >= 50_000);
        foreach ((string name, Campaign campaign, int few) in new[] { ("cascades", Campaign.Topological(county), 100_000), ("flows", Campaign.For(county), 200) })
        {
            double[] megabytes = [.. campaign.Runs(random, 20 * few).Where(run => run.Index == few - 1 || run.Index == 20 * few - 1).Select(_ => GC.GetTotalMemory(forceFullCollection: true) / 1e6)];
            yield return new($"Live memory after {few:N0} and {20 * few:N0} {name}", $"{megabytes[0]:F1} and {megabytes[1]:F1} MB", "", "no growth", megabytes[1] <= megabytes[0] + 1);
        }

        foreach (Figure figure in Quality())
            yield return figure;
    }

    private static IEnumerable<Figure> Quality()
    {
        FlowProblem[] problems = [.. Enumerable.Range(0, 2000).Chunk(20).SelectMany(seeds => GenerationSuite.Builder(125, seed: seeds[0]).Build() is var system
            ? seeds.Select(seed => FlowProblem.For(Hazard.Random(0.01 * (1 + seed % 20), 0.01 * (1 + seed % 20)).Strike(system, seed)).AllowShedding()) : [])];
        SolveResult<FlowSolution>[] results = [.. problems.AsParallel().AsOrdered().Select(problem => problem.Solve())];
        yield return new("Cases on 100 systems with 1% to 20% out that obey every law", $"{results.Count(FlowSuite.IsLawful):N0} of {results.Length:N0}; {results.Count(result => result.Status == SolveStatus.Feasible)} not known to be optima");

        int[] sample = [.. Enumerable.Range(0, Searched).Select(place => 20 * place + place % 10)];
        yield return Missed("16 starts", problem => problem.Solve(null, new FlowOptions { Starts = 16 }).Objective);
        yield return Missed("trying every set of running plants", problem =>
        {
            int[] plants = [.. problem.System.Power.Supplies.Except(problem.Damage.FailedNodes).Select(plant => problem.Layout.Graph.NodeIndex(plant.Id))];
            var solve = new SheddingSolve(problem, problem.Priorities!, new SolveContext(null, null, default));
            return Enumerable.Range(0, 1 << plants.Length).Min(off => solve.LostWithout(plants.Where((_, plant) => (off >> plant & 1) == 1)));
        });
        if (IpoptSolver.IsAvailable)
            yield return Missed("Ipopt", problem => problem.Solve(new IpoptSolver()).Objective);

        Figure Missed(string search, Func<FlowProblem, double?> lost)
        {
            double[] points = [.. sample.AsParallel().Select(index => 100 * (results[index].Objective - lost(problems[index]))).OfType<double>().Select(missed => Math.Max(0, missed))];
            return new($"Service gained by {search}, in {points.Length} cases", $"{points.Average():F4} points on average, {points.Max():F3} at most");
        }
    }
}
