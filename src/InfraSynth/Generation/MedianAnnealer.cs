using InfraSynth.Geography;
using InfraSynth.Numerics;
using InfraSynth.Spatial;

namespace InfraSynth.Generation;

/// <summary>One temperature of a schedule.</summary>
/// <param name="Temperature">In units of half a site's share of the cost.</param>
/// <param name="Moves">The moves tried for each site.</param>
/// <param name="Step">The longest step, in site spacings.</param>
/// <param name="JumpShare">The share of moves that jump to a random client instead of stepping.</param>
internal readonly record struct AnnealingLevel(double Temperature, int Moves, double Step, double JumpShare);

/// <summary>
/// Anneals the p-median cost Σ weight × distance to the nearest site. Many sites are cut into tiles that anneal apart, each with
/// the clients nearest to it, so time grows linearly. The tiles are cut afresh several times so that no seam stays.
/// </summary>
internal sealed class MedianAnnealer(PopulationCell[] clients, BuildableLand land, int sitesPerTile)
{
    private const int Tilings = 4;
    private readonly PlanePoint[] centres = Clients.Centres(clients);

    /// <summary>Moves the sites in place.</summary>
    public void Run(PlanePoint[] sites, AnnealingLevel[] levels, RandomStream random, Workload work)
    {
        AnnealingLevel[][] rounds = sites.Length <= sitesPerTile ? [levels] : [.. levels.Chunk((levels.Length + Tilings - 1) / Tilings)];
        for (int round = 0; round < rounds.Length; round++)
        {
            work.Report("Siting facilities", (double)round / rounds.Length);
            RandomStream streams = random.Fork(round);
            int[][] tiles = SpatialOrder.Tiles(sites, sitesPerTile, random.NextDouble(0, Math.Tau));
            List<int>[] served = ClientsOfTiles(sites, tiles, work.Cancellation);
            work.For(tiles.Length, tile =>
            {
                if (served[tile].Count == 0)
                    return;
                using var district = new MedianTile(sites, tiles[tile], clients, served[tile], land);
                district.Anneal(rounds[round], streams.Fork(tile), work.Cancellation);
            });
        }
    }

    public double Cost(PlanePoint[] sites, CancellationToken cancellation) =>
        new KdTree(sites, cancellation).NearestToEach(centres, cancellation).Zip(clients, (site, client) => site.DistanceM * client.People).Sum();

    private List<int>[] ClientsOfTiles(PlanePoint[] sites, int[][] tiles, CancellationToken cancellation)
    {
        int[] tileOf = new int[sites.Length];
        for (int tile = 0; tile < tiles.Length; tile++)
        {
            foreach (int site in tiles[tile])
                tileOf[site] = tile;
        }

        List<int>[] served = Array.ConvertAll(tiles, _ => new List<int>(clients.Length / tiles.Length));
        Neighbour[] nearest = new KdTree(sites, cancellation).NearestToEach(centres, cancellation);
        for (int client = 0; client < nearest.Length; client++)
            served[tileOf[nearest[client].Index]].Add(client);
        return served;
    }
}
