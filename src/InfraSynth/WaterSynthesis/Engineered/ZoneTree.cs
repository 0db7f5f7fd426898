using InfraSynth.Numerics;
using InfraSynth.Spatial;

namespace InfraSynth.WaterSynthesis;

/// <summary>Chooses the one main by which each zone is fed, and closes the other pipes between zones.</summary>
internal static class ZoneTree
{
    // What crossing into another zone weighs, in metres of main.
    private const double StationM = 3000, PerMetreOfLiftM = 50, ValveM = 300, AgainstPumpM = 1e6;

    // A rising main may pass a zone by within these limits. The last is the mean power that is then lost in the zone's valve.
    private const double MostLiftM = 220, LongestRisingMainM = 4000, MostWasteW = 5000;

    public static void Join(Waterworks works)
    {
        Incidence graph = works.Plan.Graph();
        int[] roots = LargestPlants(works.Plan);
        ChooseFeeds(works, graph, roots);
        SumLoads(works);
        DropIdleZones(works);
        PassSmallZonesBy(works, graph, roots);
        CloseBoundaries(works);
    }

    /// <summary>The largest plant of each piece of the network.</summary>
    private static int[] LargestPlants(PipePlan plan)
    {
        DisjointSets pieces = plan.Pieces();
        return [.. plan.Plants.GroupBy(pieces.Find, (_, plants) => plants.MaxBy(plant => plan.Nodes[plant].Plant!.CapacityM3S))];
    }

    private static void ChooseFeeds(Waterworks works, Incidence graph, int[] roots)
    {
        Forest ways = graph.Grow(roots, (edge, from) =>
        {
            PlanLink link = works.Plan.Links[edge];
            (Zone here, Zone there) = (works.ZoneOf[from]!, works.ZoneOf[graph.Across(edge, from)]!);
            if (link.Pump is not null)
                return from == link.From ? link.LengthM : AgainstPumpM;
            double liftM = there.GradeM - here.GradeM;
            return link.LengthM + (here == there ? 0 : liftM > 0 ? StationM + PerMetreOfLiftM * liftM : ValveM);
        });

        foreach (int entry in ways.Order.DistinctBy(node => works.ZoneOf[node]))
        {
            Zone zone = works.ZoneOf[entry]!;
            works.Zones.Add(zone);
            zone.Feed = ways.Inlet[entry];
            zone.Parent = zone.Feed < 0 ? null : works.ZoneOf[graph.Across(zone.Feed, entry)];
            zone.Parent?.Children.Add(zone);
        }
    }

    private static void SumLoads(Waterworks works)
    {
        foreach (Zone zone in Enumerable.Reverse(works.Zones))
            zone.LoadM3S = zone.Nodes.Sum(node => works.Plan.Nodes[node].DemandM3S) + zone.Children.Sum(child => child.LoadM3S);
    }

    /// <summary>A zone that leads to no user, plant or recorded tank is a main over a crest or through a hollow that nobody needs.</summary>
    private static void DropIdleZones(Waterworks works)
    {
        PipePlan plan = works.Plan;
        HashSet<Zone> needed = [.. plan.Plants.Concat(works.Basis.RecordedTanks.Select(tank => tank.Junction)).Select(node => works.ZoneOf[node]!)];
        foreach (Zone zone in Enumerable.Reverse(works.Zones))
        {
            zone.Children.RemoveAll(child => !needed.Contains(child));
            if (zone.LoadM3S > 0 || zone.Children.Count > 0)
                needed.Add(zone);
        }

        works.Zones.RemoveAll(zone => !needed.Contains(zone));
        for (int node = 0; node < works.ZoneOf.Count; node++)
        {
            if (!needed.Contains(works.ZoneOf[node]!))
                works.ZoneOf[node] = null;
        }

        double droppedM = 0;
        for (int i = 0; i < plan.Links.Count; i++)
        {
            PlanLink link = plan.Links[i];
            if (works.ZoneOf[link.From] is not null && works.ZoneOf[link.To] is not null)
                continue;
            plan.Links[i] = link with { IsRemoved = true };
            droppedM += link.LengthM;
        }

        if (droppedM > 0)
            plan.Note($"{droppedM / 1000:0.###} km of main would cross ground too high or too low for its zone and serve nobody there, and was left out.");
    }

    /// <summary>
    /// Saves a station where a small zone lies on the way up to a higher one. One station then lifts through a rising main
    /// to the higher zone, and the small zone is fed back from there by a valve.
    /// </summary>
    private static void PassSmallZonesBy(Waterworks works, Incidence graph, int[] roots)
    {
        PipePlan plan = works.Plan;
        HashSet<int> feeds = [.. works.Zones.Select(zone => zone.Feed)];
        Forest ways = graph.Grow(roots, (edge, _) =>
            feeds.Contains(edge) || works.ZoneOf[graph.Ends[edge].From] == works.ZoneOf[graph.Ends[edge].To] ? plan.Links[edge].LengthM : double.PositiveInfinity);
        HashSet<Zone> settled = ZonesWithFixedFeeds(works);
        foreach (Zone small in works.Zones)
        {
            if (small.Parent is not { } below || small.GradeM <= below.GradeM || settled.Contains(small))
                continue;
            if (small.Children.Where(child => child.GradeM > small.GradeM && !settled.Contains(child)).MaxBy(child => child.LoadM3S) is not { } above)
                continue;

            int start = EndIn(works, small.Feed, below), end = EndIn(works, above.Feed, above);
            double wasteW = works.Basis.PumpPowerW(small.LoadM3S - above.LoadM3S, above.GradeM - small.GradeM);
            if (above.GradeM - below.GradeM > MostLiftM || ways.Distance[end] - ways.Distance[start] > LongestRisingMainM || wasteW > MostWasteW)
                continue;

            plan.Links.Add(new PlanLink(start, end, PathBetween(plan, graph, ways, start, end))
            {
                LengthM = ways.Distance[end] - ways.Distance[start],
                Name = works.NewId(PipePlan.Id("P", plan.Links.Count)),
            });
            (small.Feed, above.Feed) = (above.Feed, plan.Links.Count - 1);
            (small.LoadM3S, above.LoadM3S) = (small.LoadM3S - above.LoadM3S, small.LoadM3S);
            Adopt(below, above);
            Adopt(above, small);
        }

        List<Zone> ordered = [.. works.Zones.Where(zone => zone.Parent is null)];
        for (int next = 0; next < ordered.Count; next++)
            ordered.AddRange(ordered[next].Children);
        works.Zones.Clear();
        works.Zones.AddRange(ordered);

        static void Adopt(Zone parent, Zone child)
        {
            child.Parent!.Children.Remove(child);
            child.Parent = parent;
            parent.Children.Add(child);
        }
    }

    /// <summary>The zones that lead to a plant, and those whose tank or pump has a given site.</summary>
    private static HashSet<Zone> ZonesWithFixedFeeds(Waterworks works)
    {
        HashSet<Zone> zones = [];
        foreach (int plant in works.Plan.Plants)
        {
            Zone? zone = works.ZoneOf[plant];
            while (zone is not null && zones.Add(zone))
                zone = zone.Parent;
        }

        zones.UnionWith(works.Zones.Where(zone => zone.Feed >= 0 && works.Plan.Links[zone.Feed].Pump is not null));
        zones.UnionWith(works.Zones.Where(zone => zone.Nodes.Any(node => works.Plan.Nodes[node].HoldsTank)));
        return zones;
    }

    /// <summary>The end of a link that lies in a zone.</summary>
    public static int EndIn(Waterworks works, int link, Zone zone) =>
        works.ZoneOf[works.Plan.Links[link].From] == zone ? works.Plan.Links[link].From : works.Plan.Links[link].To;

    private static PlanePoint[] PathBetween(PipePlan plan, Incidence graph, Forest ways, int start, int end)
    {
        List<PlanePoint> path = [plan.Nodes[end].Position];
        for (int node = end; node != start; node = graph.Across(ways.Inlet[node], node))
        {
            PlanLink link = plan.Links[ways.Inlet[node]];
            path.AddRange((link.From == node ? link : link.Reversed()).Path.Skip(1));
        }

        path.Reverse();
        return [.. path];
    }

    private static void CloseBoundaries(Waterworks works)
    {
        HashSet<int> feeds = [.. works.Zones.Select(zone => zone.Feed)];
        for (int i = 0; i < works.Plan.Links.Count; i++)
        {
            PlanLink link = works.Plan.Links[i];
            if (works.ZoneOf[link.From] != works.ZoneOf[link.To] && !feeds.Contains(i))
                works.Plan.Links[i] = link with { IsClosed = true };
        }
    }
}
