using InfraSynth.Networks;
using InfraSynth.Numerics;
using InfraSynth.Physics;

namespace InfraSynth.Flow.Model;

/// <summary>Marks the nodes and links of a layout that damage leaves without flow.</summary>
internal static class SurvivingElements
{
    public static (PlacedNode[] Nodes, PlacedLink[] Links) Of(FlowLayout whole, Survival survival)
    {
        PlacedLink[] links = Array.ConvertAll(whole.Links, link => link.ToPlant && !PlantLaw.Needs(link.Sector, whole.Parameters)
            ? link with { IsOut = true, Feeds = [] }
            : Surviving(link, whole.Nodes.Length + link.Index, survival));
        bool[] drains = Drains(whole, links);
        var pieces = new DisjointSets(whole.Nodes.Length);
        foreach (PlacedLink link in links.Where(link => !link.IsOut))
        {
            if (!drains[link.From] || !drains[link.To])
                links[link.Index] = link with { IsOut = true, Feeds = [] };
            else if (!link.ToPlant)
                pieces.Join(link.From, link.To);
        }

        return ([.. whole.Nodes.Select((at, node) => at with
        {
            Piece = pieces.Find(node),
            IsLive = survival.IsLive(node) && drains[node],
            CanSupply = at.CanSupply && survival.IsWorking(node) && drains[node],
        })], links);
    }

    /// <summary>The substations that live take over the shares of those that do not.</summary>
    private static PlacedLink Surviving(PlacedLink link, int element, Survival survival)
    {
        bool powered = survival.IsWorking(element), falls = link.Water is { } law && (law.GravityFlow(1) > 0 || (!link.ToPlant && law.GravityFlow(-1) > 0));
        if (survival.IsDamaged(element) || !survival.IsLive(link.From) || !(link.ToPlant ? survival.IsWorking(link.To) : survival.IsLive(link.To)) || !(powered || falls))
            return link with { IsOut = true, Feeds = [] };
        (int Node, double Share)[] live = Array.FindAll(link.Feeds, feed => survival.IsLive(feed.Node));
        if (live.Length == link.Feeds.Length)
            return link;
        double total = live.Sum(feed => feed.Share);
        return link with { IsUnpowered = !powered, Feeds = Array.ConvertAll(live, feed => (feed.Node, feed.Share / total)) };
    }

    /// <summary>
    /// False for a water node from which no customer can be reached. A one-way pipe into it would be held on its
    /// bound of 0, which leaves an interior-point method no interior.
    /// </summary>
    private static bool[] Drains(FlowLayout whole, PlacedLink[] links)
    {
        bool[] drains = Array.ConvertAll(whole.Nodes, at => at.Sector != Sector.Water || at.Node.Population > 0);
        ILookup<int, int> sources = links.Where(link => link is { Sector: Sector.Water, IsOut: false }).SelectMany(Ways).ToLookup(way => way.To, way => way.From);
        var open = new Stack<int>(Enumerable.Range(0, drains.Length).Where(node => drains[node]));
        while (open.TryPop(out int node))
        {
            foreach (int source in sources[node].Where(source => !drains[source]))
            {
                drains[source] = true;
                open.Push(source);
            }
        }

        return drains;

        IEnumerable<(int From, int To)> Ways(PlacedLink link)
        {
            (double least, double most) = whole.FlowRange(link);
            if (most > 0)
                yield return (link.From, link.To);
            if (least < 0)
                yield return (link.To, link.From);
        }
    }
}
