using BenchmarkDotNet.Attributes;
using InfraSynth.Flow;
using InfraSynth.Geography;
using InfraSynth.IO;
using InfraSynth.Ipopt;
using InfraSynth.Networks;
using InfraSynth.Optimization;
using InfraSynth.Resilience;
using InfraSynth.Testing;

namespace InfraSynth.Benchmarks;

/// <summary>The coupled flow with the built-in solver, beside Ipopt on the same model and starts.</summary>
internal static class FlowSuite
{
    private const int Seeds = 300;

    public static IEnumerable<Figure> Run()
    {
        if (!IpoptSolver.IsAvailable)
            throw new MissingPrerequisiteException("Install Ipopt.");
        var timings = Timings.Of<FlowBenchmarks>();
        (double own, double peer) = (timings.Seconds("BuiltIn"), timings.Seconds("Ipopt"));
        yield return new("One Shelby-sized flow from 8 starts, one thread", Figure.Time(own), $"Ipopt {Figure.Time(peer)}, {peer / own:F1} times as long", "20 times as fast", peer >= 20 * own);
        yield return new("1,000 starts", Figure.Time(timings.Seconds("ThousandStarts")), "", "10 s", timings.Seconds("ThousandStarts") <= 10);
        yield return new("Four seasons of 24 hours", Figure.Time(timings.Seconds("Schedule")), "", "1 s", timings.Seconds("Schedule") <= 1);

        foreach (int nodes in new[] { 1000, 10_000, FlowProblem.MostNodes })
        {
            InfrastructureSystem system = GenerationSuite.Builder(nodes).Build();
            (double seconds, SolveResult<FlowSolution> result) = Timings.Once(() => FlowProblem.For(system).Solve());
            bool lawful = IsLawful(result);
            yield return new($"Flow of {nodes:N0} nodes", lawful ? Figure.Time(seconds) : result.Message, "", nodes == 10_000 ? "30 s" : "", nodes == 10_000 ? lawful && seconds <= 30 : null);
            foreach (Figure figure in nodes == FlowProblem.MostNodes ? OnTheLargest(system) : [])
                yield return figure;
        }

        Region tracts = RegionFile.ReadPopulation(Prerequisites.Data("shelby", "tracts.csv"));
        FlowProblem[] problems = [.. Enumerable.Range(0, Seeds).Select(seed => FlowProblem.For(GenerationSuite.Builder(125, tracts, seed).Build()))];
        SolveResult<FlowSolution>[] results = Array.ConvertAll(problems, problem => problem.Solve()), peers = Array.ConvertAll(problems, problem => problem.Solve(new IpoptSolver()));
        int solved = results.Count(IsLawful);
        yield return new("Seeds on Shelby's tracts that solve with no broken law", $"{solved} of {Seeds}", $"Ipopt {peers.Count(IsLawful)}", $"{Seeds}", solved == Seeds);
        double[] excess = [.. results.Zip(peers, (result, other) => 100 * (result.Objective / other.Objective - 1)).OfType<double>()];
        yield return new("Cost of the best of 8 starts over Ipopt's", $"{excess.Average():+0.00000;−0.00000}% (worst {excess.Max():+0.0000;−0.0000}%)", "", "+0.01%", excess.Average() <= 0.01);
    }

    private static IEnumerable<Figure> OnTheLargest(InfrastructureSystem system)
    {
        FlowProblem problem = FlowProblem.For(system);
        double delay = Timings.LongestCancellation(stop => problem.Solve(cancellation: stop), Enumerable.Range(0, 6).Select(moment => 0.05 * Math.Pow(3, moment)));
        yield return new("Longest wait to cancel it, of six moments", Figure.Time(delay), "", "1 s", delay <= 1);

        (double Seconds, SolveResult<FlowSolution> Result)[] damaged = Array.ConvertAll([0.01, 0.05, 0.15], chance =>
            Timings.Once(() => FlowProblem.For(Hazard.Random(chance, chance).Strike(system, seed: 2)).AllowShedding().Solve()));
        (double longest, int lawful) = (damaged.Max(run => run.Seconds), damaged.Count(run => IsLawful(run.Result)));
        yield return new("The same with 1%, 5% and 15% of it out", $"at most {Figure.Time(longest)}; {lawful} of 3 obey every law", "", "30 s", longest <= 30 && lawful == 3);
    }

    public static bool IsLawful(SolveResult<FlowSolution> result)
    {
        try
        {
            FlowAssert.ObeysEveryLaw(result.Solution);
            return true;
        }
        catch (Exception fault) when (fault is SystemAssertionException || !result.HasSolution)
        {
            return false;
        }
    }
}

/// <summary>Each call builds its model afresh, and is the mean over five systems.</summary>
public class FlowBenchmarks
{
    private const int Count = 5;
    private readonly InfrastructureSystem[] systems = [.. Enumerable.Range(0, Count).Select(seed => GenerationSuite.Builder(125, seed: seed).Build())];

    [Benchmark(OperationsPerInvoke = Count)]
    public double BuiltIn() => Cost(new InteriorPointSolver());

    [Benchmark(OperationsPerInvoke = Count)]
    public double Ipopt() => Cost(new IpoptSolver());

    [Benchmark]
    public double ThousandStarts() => FlowProblem.For(systems[0]).Solve(null, new FlowOptions { Starts = 1000 }).Solution.CostPerSecond;

    [Benchmark(OperationsPerInvoke = Count)]
    public int Schedule() => systems.Sum(system => FlowProblem.For(system).SolveSchedule().Solution.Hours.Count);

    private double Cost(INonlinearSolver solver) => systems.Sum(system => FlowProblem.For(system).Solve(solver, new FlowOptions { MaxThreads = 1 }).Solution.CostPerSecond);
}
