using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Numerics;
using InfraSynth.Spatial;

namespace InfraSynth.Generation;

/// <summary>Sites a network's three roles in turn, and keeps facilities apart.</summary>
internal static class SitePlanner
{
    /// <summary>No generated facility stands closer than this to another, in metres.</summary>
    public const double LeastGapM = 1;

    /// <summary>The sites of the supply, transmission and demand nodes, in that order, and shuffled within each role.</summary>
    public static PlanePoint[] Place(Region region, FacilityCounts counts, Siting siting, RandomStream random, Workload work)
    {
        PopulationCell[] clients = Array.FindAll(region.Cells, cell => cell.People > 0);
        PlanePoint[] placed = [];
        foreach ((NodeRole role, int count) in (ReadOnlySpan<(NodeRole, int)>)
            [(NodeRole.Demand, counts.Demand), (NodeRole.Transmission, counts.Transmission), (NodeRole.Supply, counts.Supply)])
        {
            if (count == 0)
                continue;
            RandomStream stream = random.Fork((int)role);
            Workload part = work.Part((double)placed.Length / counts.Total, (double)(placed.Length + count) / counts.Total);
            PlanePoint[] sites = siting.Place(role, count, clients, region.Land, stream, part);
            if (placed.Length > 1 && siting.Clearance > 0)
                StandClear(sites, placed, siting.Clearance, region.Land, stream, work.Cancellation);
            stream.Shuffle(sites.AsSpan());
            placed = [.. sites, .. placed];
            clients = Array.ConvertAll(sites, site => new PopulationCell(site, People: 1, SideM: 0));
        }

        return placed;
    }

    /// <summary>Nudges any site that is within the least gap of an earlier site or of a fixed one.</summary>
    public static void Separate(IReadOnlyList<PlanePoint[]> movable, IEnumerable<PlanePoint> standing, BuildableLand land, RandomStream random, CancellationToken cancellation)
    {
        const int MostRounds = 60;
        PlanePoint[] all = [.. standing, .. movable.SelectMany(sites => sites)];
        int first = all.Length - movable.Sum(sites => sites.Length);
        List<int> crowded = [.. new KdTree(all, cancellation).LeafOrder.ToArray().Where(site => site >= first)];
        for (int round = 0; (crowded = Crowded(all, crowded, cancellation)).Count > 0; round++)
        {
            Require.That(round < MostRounds, $"The region has no room for {all.Length} facilities that stand {LeastGapM} m apart. Lower the counts, or check that the region's size is in metres.");
            foreach (int site in crowded)
                all[site] = land.Near(all[site], 4 * LeastGapM * Math.Pow(1.2, round), random);
        }

        foreach (PlanePoint[] sites in movable)
        {
            all.AsSpan(first, sites.Length).CopyTo(sites);
            first += sites.Length;
        }
    }

    /// <summary>The suspects that must move: those too near a settled site or an earlier suspect.</summary>
    private static List<int> Crowded(PlanePoint[] all, List<int> suspects, CancellationToken cancellation)
    {
        var tree = new KdTree(all, cancellation);
        bool[] suspected = new bool[all.Length];
        suspects.ForEach(site => suspected[site] = true);
        var near = new List<Neighbour>();
        return suspects.FindAll(site =>
        {
            cancellation.ThrowIfCancellationRequested();
            tree.Within(all[site], LeastGapM, near);
            foreach (Neighbour other in near)
            {
                if (other.Index < site || !suspected[other.Index])
                    return true;
            }

            return false;
        });
    }

    /// <summary>The least distance is often on top of a client, which would give a link of no length. This moves such a site aside.</summary>
    private static void StandClear(PlanePoint[] sites, PlanePoint[] earlier, double clearance, BuildableLand land, RandomStream random, CancellationToken cancellation)
    {
        var tree = new KdTree(earlier, cancellation);
        var near = new Neighbour[Math.Min(3, earlier.Length)];
        foreach (ref PlanePoint site in sites.AsSpan())
        {
            cancellation.ThrowIfCancellationRequested();
            tree.Nearest(site, near);
            double gap = clearance * near[^1].DistanceM * random.NextDouble(0.3, 1);
            if (near[0].DistanceM >= gap)
                continue;
            (double sin, double cos) = Math.SinCos(random.NextDouble(0, Math.Tau));
            PlanePoint client = earlier[near[0].Index], aside = new(client.X + gap * cos, client.Y + gap * sin);
            site = land.Allows(aside) ? aside : land.Near(client, 2 * gap, random);
        }
    }
}
