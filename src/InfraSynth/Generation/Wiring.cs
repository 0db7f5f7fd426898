using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Numerics;
using InfraSynth.Spatial;

namespace InfraSynth.Generation;

/// <summary>How a generated network's facilities are linked.</summary>
public abstract record Wiring
{
    private protected Wiring()
    {
    }

    /// <summary>Wiring with the character of Shelby County's real network of the same sector. This is the default.</summary>
    public static CalibratedWiring Calibrated { get; } = new();

    /// <summary>The pseudo-tripartite wiring of Wang, Yu and Baroud, with the λ of Shelby County.</summary>
    public static PublishedWiring Published { get; } = new();

    /// <summary>The baseline of Ouyang et al.: random sites, each linked to the nearest before it.</summary>
    public static OuyangWiring Ouyang { get; } = new();

    /// <summary>The baseline of Fu et al.: sites drawn by population, linked to near and well-connected ones.</summary>
    public static FuWiring Fu { get; } = new();

    /// <summary>A wiring of your own. It may be called for several networks at once.</summary>
    public static Wiring Of(Func<WiringTask, IEnumerable<(int From, int To)>> links) => new CustomWiring(links);

    internal abstract void Validate();

    /// <summary>The facilities that the network gets when the user asks for these.</summary>
    internal virtual FacilityCounts Built(FacilityCounts asked) => asked;

    /// <summary>The sites of the supply, transmission and demand nodes, in that order.</summary>
    internal virtual PlanePoint[] Place(Region region, FacilityCounts counts, Siting siting, RandomStream random, Workload work) =>
        SitePlanner.Place(region, counts, siting, random, work);

    internal abstract List<(int From, int To)> Connect(Sector sector, PlanePoint[] sites, FacilityCounts counts, RandomStream random, Workload work);
}
