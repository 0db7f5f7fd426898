using InfraSynth.Networks;
using InfraSynth.Resilience;
using InfraSynth.Spatial;
using Color = ScottPlot.Color;

namespace InfraSynth.Plots;

/// <summary>The maps of one layout, which all share an extent and a backdrop. Nodes and links go by their numbers in its graph.</summary>
internal sealed class LayoutMaps
{
    public const string Dependencies = "Dependencies";

    private static readonly Mark Feed = new("Power to pipes", PlotStyle.Purple.WithAlpha(0.65), Symbol.Line, 0.7f);
    private static readonly Mark Excluded = new("Excluded", PlotStyle.Orange.WithAlpha(0.3), Symbol.Area, 0);

    public LayoutMaps(InfrastructureSystem system)
    {
        ArgumentNullException.ThrowIfNull(system);
        (System, Graph) = (system, SystemGraph.Of(system));
    }

    public InfrastructureSystem System { get; }

    public SystemGraph Graph { get; }

    public bool IsCoupled => System.Interdependencies.Feeds.Count > 0 || Graph.Links.Any(link => link.ToPlant);

    public IEnumerable<Sector> Sectors => System.Networks.Select(network => network.Sector);

    public static Mark RoleMark(NodeRole role, Color colour) => role switch
    {
        NodeRole.Supply => new("Supply", colour, Symbol.Square, 5, Rank: 22),
        NodeRole.Transmission => new("Transmission", colour, Symbol.Diamond, 4.5f, Rank: 5),
        _ => new("Demand", colour, Symbol.Dot, 3.8f, Rank: 10),
    };

    public IEnumerable<int> NodesOf(Sector sector) => Enumerable.Range(0, Graph.Nodes.Length).Where(node => Graph.Nodes[node].Sector == sector);

    /// <summary>A network's links, with its pipes to plants.</summary>
    public IEnumerable<int> LinksOf(Sector sector) => Enumerable.Range(0, Graph.Links.Length).Where(link => Graph.Links[link].Sector == sector);

    /// <summary>Each network in its own colour, and the dependencies. Together they are a tangle, so only the first network starts shown.</summary>
    public MapScene Networks() => Scene([.. Sectors.Select(NetworkLayer), DependencyLayer()]);

    public MapScene Scene(IEnumerable<SceneLayer> layers)
    {
        List<SceneLayer> behind = [.. Scenery.Behind(System.Region?.Boundary, [])];
        if (System.Region?.ExcludedZones is { IsEmpty: false } zones)
            behind.Add(new SceneLayer("Excluded zones", [.. Scenery.Areas(zones).Select(zone => new MapItem("", zone, Excluded))]) { IsBackdrop = true });
        return new MapScene([.. layers, .. behind], System.Projection)
        {
            Boundary = System.Region?.Boundary,
            Population = System.Region is { Population: > 0 } region ? new PopulationShading(region) : null,
        };
    }

    public MapItem Node(int number, Mark mark, params (string Name, object? Value)[] results)
    {
        (Node node, Sector sector) = Graph.Nodes[number];
        return new MapItem(node.Id, [node.Position], mark)
        {
            Kind = $"{sector} {HtmlPage.Word(node.Role)} node",
            Facts = () => [.. results, ("People", Looks.Count(node.Population)), ($"Capacity ({sector.Unit()})", sector.InUnit(node.Capacity)), ("Elevation (m)", node.ElevationM)],
        };
    }

    public MapItem Link(int number, Mark mark, params (string Name, object? Value)[] results)
    {
        (Link link, Sector sector, _, _, _) = Graph.Links[number];
        return new MapItem(link.Id, Course(number), mark)
        {
            Kind = $"{sector} {(sector == Sector.Power ? "line" : "pipe")}",
            IsLink = true,
            Facts = () =>
            [
                .. results,
                ("From", link.From),
                ("To", link.To),
                ("Length (km)", link.LengthM / 1000),
                ("Diameter (mm)", 1000 * link.DiameterM),
                ($"Capacity ({sector.Unit()})", sector.InUnit(link.Capacity)),
                ("Driven by", Looks.Listed(Graph.Feeds[number].Select(feed => Graph.IdOf(feed.Node)))),
            ],
        };
    }

    /// <summary>An element's number, where links follow the nodes.</summary>
    public int NumberOf(Element element) => element.Node is null ? Graph.Nodes.Length + Graph.LinkIndex(element.Id) : Graph.NodeIndex(element.Id);

    /// <summary>Where an element is: a node's place, or a link's middle.</summary>
    public PlanePoint PlaceOf(int element) =>
        element < Graph.Nodes.Length ? Graph.Nodes[element].Node.Position : new MapItem("", Course(element - Graph.Nodes.Length), Feed).Middle;

    private PlanePoint[] Course(int number)
    {
        (Link link, _, int from, int to, _) = Graph.Links[number];
        return link.Course(PlaceOf(from), PlaceOf(to));
    }

    private SceneLayer NetworkLayer(Sector sector)
    {
        var line = new Mark(sector.ToString(), sector.Colour(), Symbol.Line, 1.6f, Rank: 1);
        IEnumerable<MapItem> links = LinksOf(sector).Where(link => !Graph.Links[link].ToPlant).Select(link => Link(link, line));
        IEnumerable<MapItem> nodes = NodesOf(sector).Select(node => Node(node, RoleMark(Graph.Nodes[node].Node.Role, sector.Colour())));
        return new SceneLayer(sector.ToString(), [.. links, .. nodes]) { IsShown = sector == Sectors.First() };
    }

    private SceneLayer DependencyLayer()
    {
        List<MapItem> items = [];
        HashSet<int> involved = [];
        for (int link = 0; link < Graph.Links.Length; link++)
        {
            (_, Sector sector, int from, int to, bool toPlant) = Graph.Links[link];
            if (toPlant)
            {
                items.Add(Link(link, new Mark(sector == Sector.Water ? "Cooling" : "Fuel", sector.Colour(), Symbol.Dashes, 1.3f, Rank: 2)));
                involved.UnionWith([from, to]);
            }

            foreach ((int substation, _) in Graph.Feeds[link])
            {
                items.Add(new MapItem("", [PlaceOf(substation), PlaceOf(Graph.Nodes.Length + link)], Feed));
                involved.Add(substation);
            }
        }

        items.AddRange(involved.Select(node => new MapItem("", [PlaceOf(node)], EndMark(Graph.Nodes[node].Node.Role, Graph.Nodes[node].Sector))));
        return new SceneLayer(Dependencies, items) { IsShown = false };

        static Mark EndMark(NodeRole role, Sector sector) => (sector, role) switch
        {
            (Sector.Power, NodeRole.Supply) => RoleMark(role, sector.Colour()) with { Label = "Plant" },
            (Sector.Power, _) => RoleMark(NodeRole.Demand, sector.Colour()) with { Label = "Substation" },
            _ => RoleMark(NodeRole.Demand, sector.Colour()) with { Label = $"{sector} node" },
        };
    }
}
