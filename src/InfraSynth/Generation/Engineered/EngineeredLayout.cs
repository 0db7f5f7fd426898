using InfraSynth.Networks;
using InfraSynth.Numerics;
using InfraSynth.Spatial;

namespace InfraSynth.Generation;

/// <summary>What an engineered layout adds to the siting and wiring of generated networks.</summary>
internal sealed class EngineeredLayout(SystemRecipe recipe, LayoutAssumptions assumptions, Towns towns, LinkRouter router)
{
    // A facility moves at most this far to stand by a road.
    private const double RoadsideReachM = 500;

    /// <summary>The sites of a network's supply, transmission and demand nodes, in that order. Given supply sites come first.</summary>
    public PlanePoint[] Place(NetworkOrder order, RandomStream random, Workload work)
    {
        PlanePoint[] sites = recipe.WiringOf(order).Place(towns.Region, order.Counts, recipe.Siting, random, work);
        RandomStream moves = random.Fork("settled land");
        PlanePoint[] given = recipe.SupplySitesOf(order.Sector);
        towns.EdgeSites(FixedSupplies(order) - given.Length, moves).CopyTo(sites, given.Length);
        for (int site = 0; site < sites.Length; site++)
            sites[site] = site < given.Length ? given[site] : ByRoad(towns.KeepNearPeople(sites[site], moves));
        return sites;
    }

    /// <summary>Wires a network. Supplies that are not fixed may trade sites with other nodes, so the sites change places.</summary>
    public List<(int From, int To)> Connect(NetworkOrder order, PlanePoint[] sites, RandomStream random, Workload work) => recipe.WiringOf(order) switch
    {
        CalibratedWiring calibrated => calibrated.ConnectAndMoveSupplies(order.Sector, sites, order.Counts, FixedSupplies(order), random, work),
        var other => other.Connect(order.Sector, sites, order.Counts, random, work),
    };

    public Network Routed(Network network) => new(network.Sector, network.Nodes,
        network.Links.Zip(network.Ends, (link, ends) => router.Lay(link, network.Nodes[ends.From].Position, network.Nodes[ends.To].Position)), network.Projection);

    /// <summary>How many of the first supplies stand where they were put: those given, and then those at the edge.</summary>
    private int FixedSupplies(NetworkOrder order)
    {
        int given = recipe.SupplySitesOf(order.Sector).Length;
        return given + (int)Math.Round(assumptions.EdgeShare(order.Sector, recipe.WiringOf(order)) * (order.Counts.Supply - given));
    }

    private PlanePoint ByRoad(PlanePoint site) =>
        router.Roads?.Nearest(site) is { } roadside && roadside.DistanceTo(site) <= RoadsideReachM && towns.Region.Allows(roadside) ? roadside : site;
}
