using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Numerics;
using InfraSynth.Spatial;

namespace InfraSynth.Generation;

/// <summary>
/// How facilities are placed: demand nodes near people, transmission nodes near demand nodes, then supplies near
/// transmission nodes, each by least total distance (equations 1 to 3 of Wang, Yu and Baroud).
/// </summary>
public abstract record Siting
{
    private protected Siting()
    {
    }

    /// <summary>Good but varied sites, by the default schedule.</summary>
    public static AnnealedSiting Annealed { get; } = new();

    /// <summary>The best sites that a long search finds.</summary>
    public static OptimalSiting Optimal { get; } = new();

    /// <summary>A siting of your own. It may be called for several networks at once.</summary>
    public static Siting Of(Func<SitingTask, IEnumerable<PlanePoint>> sites) => new CustomSiting(sites);

    /// <summary>The most that a facility keeps away from one that it serves, as a share of the spacing there.</summary>
    internal abstract double Clearance { get; }

    internal abstract void Validate();

    internal abstract PlanePoint[] Place(NodeRole role, int count, PopulationCell[] clients, BuildableLand land, RandomStream random, Workload work);
}

/// <summary>
/// Modified simulated annealing. It stops while still warm, so each seed gives a visibly different system. At a
/// temperature of 1, a move that adds half of one facility's share of the total distance is taken with probability 1/e.
/// </summary>
public sealed record AnnealedSiting : Siting
{
    private const int MostLevels = 100_000, SitesPerTile = 40;

    /// <summary>The first temperature.</summary>
    public double InitialTemperature { get; init; } = 1;

    /// <summary>The temperature at which annealing stops. Lower gives shorter distances and less variety.</summary>
    public double FinalTemperature { get; init; } = 0.1;

    /// <summary>What the temperature is multiplied by after each level, between 0 and 1.</summary>
    public double CoolingRatio { get; init; } = 0.9;

    /// <summary>The moves tried for each facility at the first level. They grow as the temperature falls, up to eightfold.</summary>
    public int MovesPerFacility { get; init; } = 1;

    /// <summary>The longest step at a temperature of 1, in facility spacings. It shrinks with the root of the temperature.</summary>
    public double StepSize { get; init; } = 0.8;

    internal override double Clearance => 0.5;

    internal override void Validate()
    {
        Require.Positive(InitialTemperature, "The initial temperature");
        Require.Positive(FinalTemperature, "The final temperature");
        Require.Positive(StepSize, "The step size");
        Require.Between(MovesPerFacility, 1, 1_000_000, "The number of moves per facility");
        Require.That(FinalTemperature < InitialTemperature, $"The final temperature is {FinalTemperature}. It must be below the initial temperature, {InitialTemperature}.");
        Require.That(CoolingRatio is > 0 and < 1, $"The cooling ratio is {CoolingRatio}. It must be above 0 and below 1.");
        Require.That(Math.Log(FinalTemperature / InitialTemperature) / Math.Log(CoolingRatio) <= MostLevels,
            $"The schedule has over {MostLevels} temperature levels. Lower the cooling ratio or raise the final temperature.");
    }

    internal override PlanePoint[] Place(NodeRole role, int count, PopulationCell[] clients, BuildableLand land, RandomStream random, Workload work)
    {
        var levels = new List<AnnealingLevel>();
        for (double temperature = InitialTemperature; temperature > FinalTemperature; temperature *= CoolingRatio)
        {
            int moves = (int)Math.Round(MovesPerFacility * Math.Min(8, InitialTemperature / temperature));
            levels.Add(new AnnealingLevel(temperature, moves, StepSize * Math.Sqrt(temperature), JumpShare: 0.1));
        }

        PopulationCell[] spread = Clients.Fit(clients, count, mostPerSite: 24, work.Cancellation);
        PlanePoint[] sites = Clients.Sample(spread, count, land, random, work.Cancellation);
        new MedianAnnealer(spread, land, SitesPerTile).Run(sites, [.. levels], random, work);
        return sites;
    }
}

/// <summary>
/// A search for the least total distance, for design studies: several slow coolings to near zero, of which the best is
/// kept. The problem is NP-hard, so the result is not a proven optimum.
/// </summary>
public sealed record OptimalSiting : Siting
{
    private const int Restarts = 4, CoolingLevels = 400, QuenchLevels = 60, SitesPerTile = 64;

    // Distances computed in one cooling, at an effort of 1.
    private const double Budget = 3e8;

    /// <summary>How long to search, relative to the default.</summary>
    public double Effort { get; init; } = 1;

    internal override double Clearance => 0;

    internal override void Validate() => Require.Between(Effort, 0.01, 1000, "The siting effort");

    internal override PlanePoint[] Place(NodeRole role, int count, PopulationCell[] clients, BuildableLand land, RandomStream random, Workload work)
    {
        PopulationCell[] spread = Clients.Fit(clients, count, mostPerSite: 512, work.Cancellation);
        PopulationCell[] served = count >= clients.Length ? clients : spread;
        double perMove = 100 + served.Length * Math.Min(1, (double)SitesPerTile / count);
        int moves = (int)Math.Ceiling(Effort * Math.Min(Budget / perMove / count, 40.0 * served.Length) / CoolingLevels);
        AnnealingLevel[] levels = [.. Cooling(0.25, 0.01, CoolingLevels, moves, jumpShare: 0.7), .. Cooling(0.01, 1e-9, QuenchLevels, 8, jumpShare: 0.2)];

        var annealer = new MedianAnnealer(served, land, SitesPerTile);
        var results = new (PlanePoint[] Sites, double Cost)[count <= 4 * SitesPerTile ? Restarts : 1];
        work.For(results.Length, restart =>
        {
            RandomStream stream = random.Fork(restart);
            PlanePoint[] sites = Clients.Sample(spread, count, land, stream, work.Cancellation);
            annealer.Run(sites, levels, stream, restart == 0 ? work : work with { Progress = null });
            results[restart] = (sites, annealer.Cost(sites, work.Cancellation));
        });
        return results.MinBy(result => result.Cost).Sites;
    }

    private static IEnumerable<AnnealingLevel> Cooling(double from, double to, int levels, int moves, double jumpShare) => Enumerable.Range(0, levels)
        .Select(level => from * Math.Pow(to / from, level / (levels - 1.0)))
        .Select(temperature => new AnnealingLevel(temperature, moves, Math.Sqrt(temperature), jumpShare));
}
