using InfraSynth.Networks;
using InfraSynth.Resilience;

namespace InfraSynth.Plots;

/// <summary>The maps of a layout's studies of many states.</summary>
internal static class CampaignMaps
{
    /// <summary>The classes of an outage's chance, which are the same on every map so that any two compare.</summary>
    public static MarkScale OutageChances { get; } = MarkScale.Along(MarkScale.Heat, "Chance of an outage (%)", [5, 10, 25, 50, 75, 95], Symbol.Dot, 5.5f);

    private static MarkScale LinkDamage { get; } = new("Chance of damage (%)", [10, 25, 50], rank => PlotStyle.Ink.Lighten(0.7 - 0.23 * rank), Symbol.Line, rank => 1.2f + 0.7f * rank);

    public static Figure Of(OutageTally tally, int runs)
    {
        var maps = new LayoutMaps(tally.System);
        string which = tally.Runs < runs ? $"the first {tally.Runs} of the {runs:N0} runs" : runs == 1 ? "the one run" : $"all {runs:N0} runs";
        string outage = !tally.KnowsOutages ? "How often each link is damaged"
            : tally.IsTopological ? "How often each demand node is cut off from every supply" : "How often each demand node gets under half its demand";
        Sector worst = maps.Sectors.MaxBy(sector => tally.KnowsOutages ? maps.NodesOf(sector).Select(tally.OutageChance).DefaultIfEmpty().Average() : 0);
        return BySector(maps, worst, $"{outage}, in {which}.", Node, link => maps.Link(link, LinkDamage[Damage(maps.Graph.Nodes.Length + link)], DamageFact(maps.Graph.Nodes.Length + link)));

        double Damage(int element) => 100 * tally.DamageChance(element);

        (string, object?) DamageFact(int element) => ("Chance of damage (%)", Damage(element));

        MapItem Node(int node)
        {
            NodeRole role = maps.Graph.Nodes[node].Node.Role;
            double? chance = role == NodeRole.Demand && tally.KnowsOutages ? 100 * tally.OutageChance(node) : null;
            Mark mark = chance is { } percent ? OutageChances[percent] : role == NodeRole.Supply ? Marks.Supply : Marks.PlainNode;
            return maps.Node(node, mark, ("Chance of an outage (%)", chance), DamageFact(node));
        }
    }

    public static Figure Of(InfrastructureSystem system, IReadOnlyList<Criticality> ranking)
    {
        bool countsPeople = ServiceWords.Of(ranking) == ServiceWords.Connection;
        string name = countsPeople ? "People cut off (%)" : "Service lost alone (%)";
        string harm = countsPeople ? "The share of people who are cut off" : "The overall service that is lost";
        var maps = new LayoutMaps(system);
        Dictionary<int, double> losses = ranking.ToDictionary(entry => maps.NumberOf(entry.Element), entry => 100 * entry.Loss);
        double[] edges = [0.5, 1, 2, 5, 10, 25];
        var nodes = new MarkScale(name, edges, Colour, Symbol.Dot, rank => 3.5f + 0.7f * rank);
        var links = new MarkScale(name, edges, Colour, Symbol.Line, rank => 1.6f + 0.7f * rank);
        Sector worst = ranking.MaxBy(entry => entry.Loss)?.Element.Sector ?? maps.Sectors.First();
        return BySector(maps, worst, $"{harm} when each node or link fails alone. Grey does no harm.",
            node => maps.Node(node, losses.GetValueOrDefault(node) is > 0 and double loss ? nodes[loss] : Marks.PlainNode, Fact(node)),
            link => maps.Link(link, losses.GetValueOrDefault(maps.Graph.Nodes.Length + link) is > 0 and double loss ? links[loss] : Marks.PlainLink, Fact(maps.Graph.Nodes.Length + link)));

        ScottPlot.Color Colour(int rank) => MarkScale.Between(MarkScale.Heat, (rank + 0.5) / (edges.Length + 1));

        (string, object?) Fact(int element) => (name, losses.TryGetValue(element, out double loss) ? loss : null);
    }

    /// <summary>What is still damaged at each step of a recovery.</summary>
    public static Figure Of(Recovery recovery)
    {
        var maps = new LayoutMaps(recovery.Damage.Intact);
        double[] hours = [.. recovery.Curve.Select(step => step.Hour)];
        var jobs = recovery.Jobs.ToDictionary(job => maps.NumberOf(job.Element));
        Mark waiting = Marks.Damaged with { Label = "Waiting for a crew" };
        Mark begun = Marks.Damaged with { Label = "Under repair", Colour = Marks.Wine, Symbol = Symbol.Ring, Size = 6, Rank = 30 };
        Sector worst = maps.Sectors.MinBy(sector => recovery.Curve[0].Service[sector] ?? 1);
        MapScene scene = maps.Scene(maps.Sectors.Select(sector => Layer(sector) with { IsShown = sector == worst })) with
        {
            Time = new Timeline(hours, 0, [.. maps.Sectors.Select(sector => Looks.Curve(sector, recovery.Curve.Select(step => step.Service[sector] ?? 1)))])
            {
                Axis = ServiceWords.Of(recovery.IsTopological).KeptAxis,
            },
        };
        return new Figure("The damage at the start, and where the crews begin.", [.. maps.Sectors.Select(sector => new MapPanel(scene, $"{sector}", [$"{sector}"]))]);

        SceneLayer Layer(Sector sector) => new($"{sector}",
        [
            .. maps.LinksOf(sector).Select(link => maps.Link(link, Marks.Working(sector) with { Label = $"{sector}" }, Facts(maps.Graph.Nodes.Length + link))),
            .. maps.NodesOf(sector).Select(node => maps.Node(node, LayoutMaps.RoleMark(maps.Graph.Nodes[node].Node.Role, sector.Colour()) with { Label = "", Size = 3 }, Facts(node))),
            .. jobs.Where(job => job.Value.Element.Sector == sector).Select(job => new MapItem("", [maps.PlaceOf(job.Key)], step =>
                hours[step] >= job.Value.EndHour ? null : hours[step] >= job.Value.StartHour ? begun : waiting)),
        ]);

        (string, object?)[] Facts(int element) =>
            jobs.TryGetValue(element, out RepairJob? job) ? [("Crew", job.Crew), ("Repair starts at hour", job.StartHour), ("Repair ends at hour", job.EndHour)] : [];
    }

    private static Figure BySector(LayoutMaps maps, Sector opensWith, string description, Func<int, MapItem> node, Func<int, MapItem> link)
    {
        MapScene scene = maps.Scene(maps.Sectors.Select(sector =>
            new SceneLayer($"{sector}", [.. maps.LinksOf(sector).Select(link), .. maps.NodesOf(sector).Select(node)]) { IsShown = sector == opensWith }));
        return new Figure(description, [.. maps.Sectors.Select(sector => new MapPanel(scene, $"{sector}", [$"{sector}"]))]);
    }
}
