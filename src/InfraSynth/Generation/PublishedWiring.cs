using InfraSynth.Networks;
using InfraSynth.Numerics;
using InfraSynth.Spatial;

namespace InfraSynth.Generation;

/// <summary>
/// The pseudo-tripartite wiring of Wang, Yu and Baroud as they coded it, mended so that the network is connected, has no
/// directed cycle, and reaches every node from a supply. It has about 1.7 times the links of the real network.
/// </summary>
public sealed record PublishedWiring : Wiring
{
    /// <summary>The mean of the Poisson distribution of arcs out of a node, up to 20. Null takes Shelby County's for the sector.</summary>
    public double? Lambda { get; init; }

    /// <summary>The wiring whose λ is a real network's mean degree, which is the maximum likelihood fit.</summary>
    public static PublishedWiring Like(Network network)
    {
        ArgumentNullException.ThrowIfNull(network);
        int links = network.Ends.Select(ends => (Math.Min(ends.From, ends.To), Math.Max(ends.From, ends.To))).Distinct().Count();
        return new PublishedWiring { Lambda = 2.0 * links / network.Nodes.Count };
    }

    internal override void Validate() => Require.That(Lambda is null or (> 0 and <= 20), $"Lambda is {Lambda}. It must be above 0 and at most 20.");

    internal override List<(int From, int To)> Connect(Sector sector, PlanePoint[] sites, FacilityCounts counts, RandomStream random, Workload work)
    {
        double lambda = Lambda ?? sector switch { Sector.Water => 140.0 / 49, Sector.Power => 2.5, _ => 2.25 };
        int[] degrees = Array.ConvertAll(sites, _ => PositivePoisson(lambda, random));
        work.Report("Wiring", 0);
        return new TripartiteGraph(sites, counts, degrees, work.Cancellation).Build();
    }

    /// <summary>A Poisson draw given that it is not 0, by inverting the distribution.</summary>
    private static int PositivePoisson(double lambda, RandomStream random)
    {
        double chance = lambda / double.ExpM1(lambda), left = random.NextDouble();
        int value = 1;
        while ((left -= chance) > 0 && chance > 0)
            chance *= lambda / ++value;
        return value;
    }
}
