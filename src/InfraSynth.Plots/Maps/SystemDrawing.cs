using InfraSynth.Flow;
using InfraSynth.Networks;
using InfraSynth.Spatial;
using NetTopologySuite.Geometries;
using ScottPlot;
using Color = ScottPlot.Color;

namespace InfraSynth.Plots;

/// <summary>The maps of one system, which all share an extent and a backdrop.</summary>
internal sealed class SystemDrawing
{
    private const float LinkWidth = 1.6f, PlantPipeWidth = 1.3f, FeedWidth = 0.7f, ThinnestFlow = 0.6f, WidestFlow = 7;
    private static readonly Color FeedColour = PlotStyle.Purple.WithAlpha(0.65);
    private readonly InfrastructureSystem system;
    private readonly RegionBackdrop? backdrop;
    private readonly Dictionary<string, PlanePoint> positions;
    private readonly Envelope extent;

    public SystemDrawing(InfrastructureSystem system)
    {
        ArgumentNullException.ThrowIfNull(system);
        (this.system, backdrop) = (system, system.Region is { } region ? new RegionBackdrop(region) : null);
        positions = system.Networks.SelectMany(network => network.Nodes).ToDictionary(node => node.Id, node => node.Position);
        extent = new Envelope(positions.Values.Select(position => new Coordinate(position.X, position.Y))).ExpandedBy(backdrop?.Extent ?? new Envelope());
    }

    public bool IsCoupled => Layer.Feeds.Count + Layer.WaterToPower.Count + Layer.GasToPower.Count > 0;

    private InterdependencyLayer Layer => system.Interdependencies;

    /// <summary>The height that suits a map of this width, with room for its axes and legend.</summary>
    public int HeightFor(int width, int furniture) => (int)((width - 80) * Math.Clamp((extent.Height + 1) / (extent.Width + 1), 0.45, 1.15)) + furniture;

    public Plot Whole()
    {
        var map = new MapPlot("", extent, backdrop, positions.Count);
        foreach (Network network in system.Networks)
            map.KeyLine(network.Sector.ToString(), network.Sector.Colour(), 2);
        KeyRoles(map, PlotStyle.Ink, system.Networks);
        AddCouplings(map);
        foreach (Network network in system.Networks)
            map.Lines(network.Links.SelectMany(Stretches), network.Sector.Colour(), LinkWidth);
        foreach (Network network in system.Networks)
            map.Nodes(network.Nodes, network.Sector.Colour());
        if (backdrop is { HasPeople: true })
            map.KeyArea("Population", RegionBackdrop.PeopleColour);
        if (backdrop is { HasExcludedZones: true })
            map.KeyArea("Excluded", RegionBackdrop.ExcludedColour);
        return map.Plot;
    }

    /// <summary>An empty map with symbols of the size that suits a network.</summary>
    public MapPlot Blank(string title, Network network) => new(title, extent, backdrop, 2 * network.Nodes.Count);

    public Plot Alone(Network network)
    {
        MapPlot map = Blank(network.Sector.ToString(), network);
        map.Lines(network.Links.SelectMany(Stretches), network.Sector.Colour(), LinkWidth);
        map.Nodes(network.Nodes, network.Sector.Colour());
        KeyRoles(map, network.Sector.Colour(), [network]);
        return map.Plot;
    }

    public Plot Couplings()
    {
        var map = new MapPlot("Dependencies", extent, backdrop, positions.Count);
        foreach (Network network in system.Networks.Where(network => network.Sector != Sector.Power))
            map.Lines(network.Links.SelectMany(Stretches), network.Sector.Colour().WithAlpha(0.3), 1);
        AddCouplings(map);
        HashSet<string> involved = [.. Layer.WaterToPower.Concat(Layer.GasToPower).SelectMany(pipe => new[] { pipe.From, pipe.To }), .. Layer.Feeds.Select(feed => feed.Node)];
        foreach (Network network in system.Networks)
            map.Nodes([.. network.Nodes.Where(node => involved.Contains(node.Id))], network.Sector.Colour());
        return map.Plot;
    }

    /// <summary>A network and its pipes to plants, each as wide as the root of its flow.</summary>
    public Plot Flows(Network network, FlowSolution solution)
    {
        Sector sector = network.Sector;
        MapPlot map = Blank(sector.ToString(), network);
        (Link Link, double Flow)[] flows = [.. network.Links.Concat(Layer.PlantPipes(sector)).Select(link => (link, Math.Abs(solution.Link(link.Id).Flow)))];
        double most = flows.Select(entry => entry.Flow).DefaultIfEmpty().Max();
        foreach (IGrouping<float, Link> links in flows.GroupBy(entry => Width(entry.Flow), entry => entry.Link).OrderBy(group => group.Key))
            map.Lines(links.SelectMany(Stretches), sector.Colour(), links.Key);
        map.Nodes(network.Nodes, PlotStyle.Ink);
        if (Layer.PlantPipes(sector).Count > 0)
            map.Nodes(system.Power.Supplies, Sector.Power.Colour());
        foreach (double flow in most > 0 ? [most / 16, most / 4, most] : Array.Empty<double>())
            map.KeyLine(sector.Amount(flow, digits: 2), sector.Colour(), Width(flow) * map.LineScale);
        return map.Plot;

        float Width(double flow) => flow == 0 ? ThinnestFlow : Math.Max(ThinnestFlow, MathF.Round(4 * WidestFlow * (float)Math.Sqrt(flow / most)) / 4);
    }

    private static void KeyRoles(MapPlot map, Color colour, IEnumerable<Network> networks)
    {
        foreach (NodeRole role in networks.SelectMany(network => network.Nodes, (_, node) => node.Role).Distinct().Order())
            map.KeyRole(role, colour);
    }

    private void AddCouplings(MapPlot map)
    {
        Sector[] piped = [Sector.Water, Sector.Gas];
        var middles = piped.SelectMany(sector => (system.Find(sector)?.Links ?? []).Concat(Layer.PlantPipes(sector)))
            .ToDictionary(pipe => pipe.Id, Middle);
        map.Lines(Layer.Feeds.Select(feed => (positions[feed.Node], middles[feed.Pipe])), FeedColour, FeedWidth);
        foreach (Sector sector in piped.Where(sector => Layer.PlantPipes(sector).Count > 0))
        {
            map.Lines(Layer.PlantPipes(sector).SelectMany(Stretches), sector.Colour(), PlantPipeWidth, dashed: true);
            map.KeyLine(sector == Sector.Water ? "Cooling" : "Fuel", sector.Colour(), PlantPipeWidth, dashed: true);
        }

        if (Layer.Feeds.Count > 0)
            map.KeyLine("Power to pipes", FeedColour, 1);
    }

    /// <summary>The straight parts of a link's course.</summary>
    public IEnumerable<(PlanePoint From, PlanePoint To)> Stretches(Link link) => Course(link).Zip(Course(link).Skip(1));

    public PlanePoint Middle(Link link) => link.Bends.Count == 0 ? positions[link.From].MidpointTo(positions[link.To]) : Course(link).SplitAt(0.5).After[0];

    private PlanePoint[] Course(Link link) => link.Course(positions[link.From], positions[link.To]);
}
