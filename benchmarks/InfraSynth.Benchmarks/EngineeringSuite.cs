using BenchmarkDotNet.Attributes;
using InfraSynth.Coupled;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.IO;
using InfraSynth.Networks;
using InfraSynth.PowerFlow;

namespace InfraSynth.Benchmarks;

/// <summary>The time to lay out and engineer systems, and to solve an AC flow.</summary>
internal static class EngineeringSuite
{
    public static IEnumerable<Figure> Run()
    {
        string town = Prerequisites.Data("real", "l-town");
        var timings = Timings.Of<EngineeringBenchmarks>(warmups: 2, iterations: 5);
        double county = timings.Seconds(nameof(EngineeringBenchmarks.County));
        yield return AcFlow(timings.Seconds(nameof(EngineeringBenchmarks.AcFlow)));
        yield return new("Engineer Shelby's 125 nodes", Figure.Time(county), "", "0.5 s", county <= 0.5);

        Network real = NetworkTables.ReadFolder(town)[0];
        Region region = RegionFile.ReadPopulation(Path.Combine(town, "population.csv"));
        (double like, _) = Timings.Watch(() => new SystemBuilder(region, seed: 1).Add(real.Sector, FacilityCounts.Of(real), CalibratedWiring.Like(real)).Engineer());
        yield return new("Fit L-Town, and engineer a town like it", Figure.Time(like), "", "3 s", like <= 3);

        double small = Timings.Watch(() => GenerationSuite.Builder(10_000).Engineer()).Seconds;
        yield return new("Engineer 10,000 nodes", Figure.Time(small));
        (double seconds, double gigabytes) = Timings.Watch(() => GenerationSuite.Builder(100_000).Engineer());
        yield return new("Engineer 100,000 nodes", $"{Figure.Time(seconds)}, {gigabytes:F2} GB", "", "60 s, 2 GB", seconds <= 60 && gigabytes <= 2);
        yield return new("Time for 100,000 nodes over that for 10,000", $"{seconds / small:F1}", "", "13", seconds <= 13 * small);
    }

    private static Figure AcFlow(double seconds)
    {
        string path = Prerequisites.Data("matpower", "case2869pegase.m");
        double[] scipy = PythonPeer.Numbers("scipy/ac_flow.py", path);
        double lossMw = MatpowerFile.Read(path).SolveAc().Solution.LossW / 1e6;
        return new Figure("AC flow of case2869pegase", $"{Figure.Time(seconds)}, {scipy[0] / seconds:F1} times as fast; {lossMw:F2} MW lost",
            $"SciPy {Figure.Time(scipy[0])}; {scipy[1]:F2} MW", "5 times as fast", scipy[0] >= 5 * seconds);
    }
}

public class EngineeringBenchmarks
{
    private readonly PowerCase pegase = MatpowerFile.Read(Prerequisites.Data("matpower", "case2869pegase.m"));
    private long seed;

    [Benchmark]
    public AcFlowSolution AcFlow() => pegase.SolveAc().Solution;

    [Benchmark]
    public CoupledModel County() => GenerationSuite.Builder(125, seed: seed++).Engineer();
}
