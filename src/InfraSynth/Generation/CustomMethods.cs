using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Numerics;
using InfraSynth.Spatial;

namespace InfraSynth.Generation;

/// <summary>What a wiring of your own is given. It returns the links, as pairs of places in <paramref name="Sites"/>.</summary>
/// <param name="Sector">The network's sector.</param>
/// <param name="Sites">Where its nodes stand, in metres: first the supplies, then the transmission nodes, then the demand nodes.</param>
/// <param name="Counts">How many there are of each.</param>
/// <param name="Seed">A seed for your random choices, which follows from the system's.</param>
public sealed record WiringTask(Sector Sector, IReadOnlyList<PlanePoint> Sites, FacilityCounts Counts, int Seed);

/// <summary>What a siting of your own is given, for one role of one network. It returns the sites, in metres.</summary>
/// <param name="Role">The role. Demand nodes are placed first, then transmission nodes, then supplies.</param>
/// <param name="Count">How many sites to return.</param>
/// <param name="Clients">Whom they serve: the people of each cell, or with a weight of 1, the facilities that were placed last.</param>
/// <param name="Allows">Whether a facility may stand at a place.</param>
/// <param name="Seed">A seed for your random choices, which follows from the system's.</param>
public sealed record SitingTask(NodeRole Role, int Count, IReadOnlyList<(PlanePoint Position, double Weight)> Clients, Func<PlanePoint, bool> Allows, int Seed);

/// <summary>A user's wiring, whose links are checked.</summary>
internal sealed record CustomWiring(Func<WiringTask, IEnumerable<(int From, int To)>> Links) : Wiring
{
    internal override void Validate() => Require.That(Links is not null, $"Your wiring is null. Give a function.");

    internal override List<(int From, int To)> Connect(Sector sector, PlanePoint[] sites, FacilityCounts counts, RandomStream random, Workload work)
    {
        List<(int From, int To)> links = [.. Links(new WiringTask(sector, [.. sites], counts, random.Next(int.MaxValue)))];
        foreach ((int from, int to) in links)
        {
            bool joinsTwoSites = from != to && Math.Min(from, to) >= 0 && Math.Max(from, to) < sites.Length;
            Require.That(joinsTwoSites, $"Your wiring links sites {from} and {to} of the {sector.Name()} network. Each link must join two different sites from 0 to {sites.Length - 1}.");
        }

        return links;
    }
}

/// <summary>A user's siting, whose sites are checked.</summary>
internal sealed record CustomSiting(Func<SitingTask, IEnumerable<PlanePoint>> Sites) : Siting
{
    internal override double Clearance => 0;

    internal override void Validate() => Require.That(Sites is not null, $"Your siting is null. Give a function.");

    internal override PlanePoint[] Place(NodeRole role, int count, PopulationCell[] clients, BuildableLand land, RandomStream random, Workload work)
    {
        var task = new SitingTask(role, count, [.. clients.Select(cell => (cell.Centre, cell.People))], land.Allows, random.Next(int.MaxValue));
        PlanePoint[] sites = [.. Sites(task)];
        Require.That(sites.Length == count, $"Your siting gave {sites.Length} sites for {count} nodes of the role {role}. Give one for each.");
        foreach (PlanePoint site in sites)
            Require.That(double.IsFinite(site.X + site.Y) && land.Allows(site), $"Your siting put a node at {site.X:F0}, {site.Y:F0}, which is outside the region or in an excluded zone. Test each place with Allows.");
        return sites;
    }
}
