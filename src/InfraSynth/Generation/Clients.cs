using InfraSynth.Geography;
using InfraSynth.Numerics;
using InfraSynth.Spatial;

namespace InfraSynth.Generation;

/// <summary>Prepares the weighted places that facilities serve: people, or the facilities of the role before.</summary>
internal static class Clients
{
    private const int CellsPerSite = 4, AlwaysKept = 1000, SpacingRank = 4;

    /// <summary>The same weight in a number of cells that suits the number of sites: neither too coarse to guide them nor slow.</summary>
    public static PopulationCell[] Fit(PopulationCell[] clients, int sites, int mostPerSite, CancellationToken cancellation)
    {
        // With a site for every point the rest would have nothing to serve, so points then stand for their surroundings.
        if (sites >= clients.Length)
            clients = WithExtent(clients, cancellation);
        clients = PopulationGrid.Refine(clients, clients.Sum(client => client.People) / (CellsPerSite * (double)sites));
        long most = Math.Max(AlwaysKept, (long)mostPerSite * sites);
        return clients.Length <= most ? clients : Merge(clients, (int)((clients.Length + most - 1) / most));
    }

    /// <summary>
    /// Draws starting sites evenly along a path through the clients, with density ∝ (population density)^(2/3), which is
    /// optimal for many sites (Gastner and Newman, "Optimal design of spatial distribution networks").
    /// </summary>
    public static PlanePoint[] Sample(PopulationCell[] clients, int count, BuildableLand land, RandomStream random, CancellationToken cancellation)
    {
        clients = WithExtent(clients, cancellation);
        double[] weights = Array.ConvertAll(clients, client => Math.Cbrt(Math.Pow(client.People * client.SideM, 2)));
        ReadOnlySpan<int> path = new KdTree(Centres(clients), cancellation).LeafOrder;
        double stride = weights.Sum() / count, passed = weights[path[0]];
        var sites = new PlanePoint[count];
        for (int site = 0, step = 0; site < count; site++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (double target = (site + random.NextDouble()) * stride; passed < target && step + 1 < path.Length;)
                passed += weights[path[++step]];
            sites[site] = land.Near(clients[path[step]].Centre, clients[path[step]].SideM, random);
        }

        return sites;
    }

    public static PlanePoint[] Centres(PopulationCell[] clients) => Array.ConvertAll(clients, client => client.Centre);

    /// <summary>Gives each true point a square as wide as the spacing of the points around it.</summary>
    public static PopulationCell[] WithExtent(PopulationCell[] clients, CancellationToken cancellation)
    {
        const double LonePointSideM = 1000;
        if (clients.All(client => client.SideM > 0))
            return clients;
        var tree = new KdTree([.. Centres(clients).Distinct()], cancellation);
        var near = new Neighbour[Math.Min(SpacingRank + 1, tree.Count)];
        return Array.ConvertAll(clients, client =>
        {
            cancellation.ThrowIfCancellationRequested();
            if (client.SideM > 0)
                return client;
            tree.Nearest(client.Centre, near);
            return client with { SideM = near.Length == 1 ? LonePointSideM : near[^1].DistanceM * Math.Sqrt(Math.PI / SpacingRank) };
        });
    }

    /// <summary>Replaces each group of neighbouring cells by one at their centre of weight.</summary>
    private static PopulationCell[] Merge(PopulationCell[] clients, int groupSize) => Array.ConvertAll(SpatialOrder.Tiles(Centres(clients), groupSize, 0), group =>
    {
        double people = 0, x = 0, y = 0, area = 0;
        foreach (int member in group)
        {
            (PlanePoint centre, double weight, double side) = clients[member];
            (people, x, y, area) = (people + weight, x + weight * centre.X, y + weight * centre.Y, area + side * side);
        }

        return new PopulationCell(new PlanePoint(x / people, y / people), people, Math.Sqrt(area));
    });
}
