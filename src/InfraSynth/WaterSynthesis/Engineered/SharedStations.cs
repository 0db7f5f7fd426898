using InfraSynth.Spatial;

namespace InfraSynth.WaterSynthesis;

/// <summary>Lays second mains beside the first where that lets one station and tank serve several small zones.</summary>
/// <param name="works">The zones, each with its feed.</param>
/// <param name="graph">The links before any is added.</param>
internal sealed class SharedStations(Waterworks works, Incidence graph)
{
    private const double MostLiftM = 220, LongestRisingMainM = 4000, LongestGravityMainM = 2000;

    /// <summary>The most mean power that may be lost in a valve to save a station, in W.</summary>
    private const double MostWasteW = 5000;

    private readonly PipePlan plan = works.Plan;
    private readonly HashSet<Zone> settled = ZonesWithFixedFeeds(works);

    /// <param name="roots">The plants from which the zones are fed.</param>
    public void Save(int[] roots)
    {
        PassSmallZonesBy(roots);
        foreach (Zone zone in works.Zones.Where(MayLoseItsStation).OrderByDescending(zone => zone.GradeM))
            FeedFromHigherGround(zone);

        List<Zone> ordered = [.. works.Zones.Where(zone => zone.Parent is null)];
        for (int next = 0; next < ordered.Count; next++)
            ordered.AddRange(ordered[next].Children);
        works.Zones.Clear();
        works.Zones.AddRange(ordered);
    }

    /// <summary>The zones that lead to a plant, and those whose tank or pump has a given site.</summary>
    private static HashSet<Zone> ZonesWithFixedFeeds(Waterworks works)
    {
        HashSet<Zone> zones = [.. works.Plan.Plants.SelectMany(plant => works.ZoneOf[plant]!.WayToRoot)];
        zones.UnionWith(works.Zones.Where(zone => zone.Feed >= 0 && works.Plan.Links[zone.Feed].Pump is not null));
        zones.UnionWith(works.Zones.Where(zone => zone.Nodes.Any(node => works.Plan.Nodes[node].HoldsTank)));
        return zones;
    }

    private bool MayLoseItsStation(Zone zone) => zone.GradeM > zone.Parent?.GradeM && !settled.Contains(zone);

    /// <summary>
    /// Where a small zone lies on the way up to a higher one, one station lifts through a rising main to the higher zone,
    /// and the small zone is fed back from there by a valve.
    /// </summary>
    private void PassSmallZonesBy(int[] roots)
    {
        HashSet<int> feeds = [.. works.Zones.Select(zone => zone.Feed)];
        Forest ways = graph.Grow(roots, (edge, _) =>
            feeds.Contains(edge) || works.ZoneOf[graph.Ends[edge].From] == works.ZoneOf[graph.Ends[edge].To] ? plan.Links[edge].LengthM : double.PositiveInfinity);
        foreach (Zone small in works.Zones.Where(MayLoseItsStation))
        {
            if (small.Children.Where(MayLoseItsStation).MaxBy(child => child.LoadM3S) is not { } above)
                continue;
            Zone below = small.Parent!;
            int start = ZoneTree.EndIn(works, small.Feed, below), end = ZoneTree.EndIn(works, above.Feed, above);
            double wasteW = works.Basis.PumpPowerW(small.LoadM3S - above.LoadM3S, above.GradeM - small.GradeM);
            if (above.GradeM - below.GradeM > MostLiftM || ways.Distance[end] - ways.Distance[start] > LongestRisingMainM || wasteW > MostWasteW)
                continue;

            int between = above.Feed;
            Refeed(above, below, LayMain(end, start, node => ways.Inlet[node]));
            Refeed(small, above, between);
        }
    }

    /// <summary>A hilltop near a higher zone is fed from there, by a main across the lower ground and a valve. Dijkstra's search stays local.</summary>
    private void FeedFromHigherGround(Zone zone)
    {
        double leastGradeM = zone.Suits.Low + works.Basis.DropM;
        Dictionary<int, int> inlets = [];
        PriorityQueue<(int Node, int Inlet), double> open = new(zone.Nodes.Select(node => ((node, -1), 0.0)));
        while (open.TryDequeue(out (int Node, int Inlet) at, out double distanceM) && distanceM <= LongestGravityMainM)
        {
            if (!inlets.TryAdd(at.Node, at.Inlet) || works.ZoneOf[at.Node] is not { } donor)
                continue;
            if (donor != zone && donor.GradeM >= leastGradeM && !donor.WayToRoot.Contains(zone)
                && works.Basis.PumpPowerW(zone.LoadM3S, donor.GradeM - zone.GradeM) <= MostWasteW)
            {
                int end = at.Node;
                while (inlets[end] >= 0)
                    end = graph.Across(inlets[end], end);
                zone.GradeM = Math.Min(zone.GradeM, donor.GradeM);
                Refeed(zone, donor, LayMain(at.Node, end, node => inlets[node]));
                return;
            }

            // The main must stay full, and under a pressure that it can bear.
            foreach ((int edge, int other) in graph.At(at.Node))
            {
                if (zone.Suits.Low - plan.Nodes[other].ElevationM is > 0 and < MostLiftM)
                    open.Enqueue((other, edge), distanceM + plan.Links[edge].LengthM);
            }
        }
    }

    /// <summary>Lays a main beside the links that lead from one node to another, and gives its index.</summary>
    private int LayMain(int from, int to, Func<int, int> nextLink)
    {
        List<PlanePoint> path = [plan.Nodes[from].Position];
        double lengthM = 0;
        for (int node = from; node != to; node = graph.Across(nextLink(node), node))
        {
            PlanLink link = plan.Links[nextLink(node)];
            path.AddRange((link.From == node ? link : link.Reversed()).Path.Skip(1));
            lengthM += link.LengthM;
        }

        plan.Links.Add(new PlanLink(from, to, [.. path]) { LengthM = lengthM, Name = works.NewId(PipePlan.Id("P", plan.Links.Count)) });
        return plan.Links.Count - 1;
    }

    private static void Refeed(Zone zone, Zone parent, int feed)
    {
        foreach (Zone before in zone.Parent!.WayToRoot)
            before.LoadM3S -= zone.LoadM3S;
        zone.Parent.Children.Remove(zone);

        (zone.Parent, zone.Feed) = (parent, feed);
        parent.Children.Add(zone);
        foreach (Zone after in parent.WayToRoot)
            after.LoadM3S += zone.LoadM3S;
    }
}
