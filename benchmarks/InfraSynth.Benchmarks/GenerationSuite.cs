using BenchmarkDotNet.Attributes;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Measures;
using InfraSynth.Networks;

namespace InfraSynth.Benchmarks;

/// <summary>Siting, wiring, coupling and sizing together, with the defaults, in the sample county.</summary>
internal static class GenerationSuite
{
    private const int ShelbyNodes = 125;

    public static IEnumerable<Figure> Run()
    {
        var timings = Timings.Of<GenerationBenchmarks>(warmups: 2, iterations: 5);
        double county = timings.Seconds("Calibrated", ShelbyNodes), small = timings.Seconds("Calibrated", 10_000), large = timings.Seconds("Calibrated", 100_000);
        yield return new("Generate Shelby's 125 nodes", Figure.Time(county), Published(ShelbyNodes), "100 ms", county <= 0.1);
        yield return new("Generate 1,000 nodes", Figure.Time(timings.Seconds("Calibrated", 1000)), Published(1000));
        yield return new("Generate 10,000 nodes", Figure.Time(small), Published(10_000));
        yield return new("Generate 100,000 nodes", Figure.Time(large), Published(100_000), "10 s", large <= 10);
        yield return new("Time for 100,000 nodes over that for 10,000", $"{large / small:F1}", "", "13", large <= 13 * small);

        (_, double gigabytes) = Timings.Watch(() => Builder(100_000).Build());
        yield return new("Peak memory of the process for 100,000 nodes", $"{gigabytes:F2} GB", "", "1 GB", gigabytes <= 1);
        Network water = new SystemBuilder(Region.SampleCounty).AddWater(18_000, 12_000, 70_000).Build().Water;
        yield return new("Standard measures of one network of 100,000 nodes", Figure.Time(Timings.Watch(() => StandardMeasures.Of(water)).Seconds));
        yield return new("Published measures of the same", Figure.Time(Timings.Watch(() => PublishedMeasures.Of(water)).Seconds));
        double delay = Timings.LongestCancellation(stop => Builder(100_000).Build(cancellation: stop), Enumerable.Range(1, 9).Select(tenth => large * (tenth + 0.5) / 10));
        yield return new("Longest wait to cancel 100,000 nodes, of nine moments", Figure.Time(delay), "", "1 s", delay <= 1);
        (double seconds, gigabytes) = Timings.Watch(() => Builder(1_000_000).Build());
        yield return new("Generate 1,000,000 nodes", $"{Figure.Time(seconds)}, {gigabytes:F1} GB", "", "completes", true);

        string Published(int nodes) => $"published wiring {Figure.Time(timings.Seconds("Published", nodes))}";
    }

    /// <summary>A coupled system with Shelby County's mix of sectors and roles, and a multiple of its 125 nodes.</summary>
    public static SystemBuilder Builder(int nodes, Region? region = null, long seed = 1) => Enum.GetValues<Sector>().Aggregate(
        new SystemBuilder(region ?? Region.SampleCounty, seed).Couple(),
        (builder, sector) => builder.Add(sector, Times(FacilityCounts.Shelby(sector), nodes / ShelbyNodes)));

    private static FacilityCounts Times(FacilityCounts counts, int times) => new(times * counts.Supply, times * counts.Transmission, times * counts.Demand);
}

public class GenerationBenchmarks
{
    private long seed;

    [Params(125, 1000, 10_000, 100_000)]
    public int Nodes { get; set; }

    [Benchmark]
    public InfrastructureSystem Calibrated() => GenerationSuite.Builder(Nodes, seed: seed++).Build();

    [Benchmark]
    public InfrastructureSystem Published() => GenerationSuite.Builder(Nodes, seed: seed++).WithWiring(Wiring.Published).Build();
}
