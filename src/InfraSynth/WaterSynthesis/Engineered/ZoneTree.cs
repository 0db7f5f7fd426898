using InfraSynth.Numerics;

namespace InfraSynth.WaterSynthesis;

/// <summary>Chooses the one main by which each zone is fed, and closes the other pipes between zones.</summary>
internal static class ZoneTree
{
    // What crossing into another zone weighs, in metres of main.
    private const double StationM = 3000, PerMetreOfLiftM = 50, ValveM = 300, AgainstPumpM = 1e6;

    public static void Join(Waterworks works)
    {
        Incidence graph = works.Plan.Graph();
        int[] roots = LargestPlants(works.Plan);
        ChooseFeeds(works, graph, roots);
        SumLoads(works);
        DropIdleZones(works);
        new SharedStations(works, graph).Save(roots);
        SumLoads(works);
        DropIdleZones(works);
        RemoveIdleMains(works);
        CloseBoundaries(works);
    }

    /// <summary>Makes a zone part of the one that feeds it, and opens the pipes between them.</summary>
    public static void MergeIntoParent(Waterworks works, Zone zone)
    {
        Zone parent = zone.Parent!;
        zone.Nodes.ForEach(node => works.ZoneOf[node] = parent);
        zone.Children.ForEach(child => child.Parent = parent);
        parent.Nodes.AddRange(zone.Nodes);
        parent.Children.Remove(zone);
        parent.Children.AddRange(zone.Children);
        works.Zones.Remove(zone);

        List<PlanLink> links = works.Plan.Links;
        for (int i = 0; i < links.Count; i++)
        {
            if (links[i].IsClosed && works.ZoneOf[links[i].From] == parent && works.ZoneOf[links[i].To] == parent)
                links[i] = links[i] with { IsClosed = false };
        }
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
            if (works.ZoneOf[node] is { } zone && !needed.Contains(zone))
                works.ZoneOf[node] = null;
        }
    }

    private static void RemoveIdleMains(Waterworks works)
    {
        PipePlan plan = works.Plan;
        double droppedM = 0;
        for (int i = 0; i < plan.Links.Count; i++)
        {
            PlanLink link = plan.Links[i];
            if (works.ZoneOf[link.From] is not null && works.ZoneOf[link.To] is not null)
                continue;
            plan.Links[i] = link with { IsRemoved = true };
            droppedM += link.LengthM;
        }

        string[] sites = [.. Enumerable.Range(0, plan.Nodes.Count).Where(node => works.ZoneOf[node] is null && plan.Nodes[node].HoldsTank).Select(plan.IdOf)];
        string withSites = sites.Length == 0 ? "" : $", with {string.Join(", ", sites.Take(5))}{(sites.Length > 5 ? " and more" : "")}";
        if (droppedM > 0 || sites.Length > 0)
            plan.Note($"{Prose.Number(droppedM / 1000, 3)} km of main would cross ground too high or too low for its zone and serve nobody there, and was left out{withSites}.");
    }

    /// <summary>The end of a link that lies in a zone.</summary>
    public static int EndIn(Waterworks works, int link, Zone zone) =>
        works.ZoneOf[works.Plan.Links[link].From] == zone ? works.Plan.Links[link].From : works.Plan.Links[link].To;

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
