using InfraSynth.Networks;
using InfraSynth.Numerics;
using InfraSynth.Physics;

namespace InfraSynth.Flow.Model;

/// <summary>A system's nodes and links in single lists, with their laws and limits under one formulation. Immutable.</summary>
internal sealed class FlowLayout
{
    /// <summary>The least flow in m³/s of a pipe in the published form (equation 24), as its authors set it.</summary>
    private const double LeastPublishedFlow = 1e-5;
    private readonly Dictionary<string, int> nodeIndex, linkIndex;
    private readonly double[] units;

    public FlowLayout(InfrastructureSystem system, FlowFormulation formulation, PhysicalParameters parameters, DemandModel demand)
    {
        (System, Formulation, Parameters, Demand) = (system, formulation, parameters, demand);
        Nodes = PlaceNodes(system);
        nodeIndex = Nodes.Index().ToDictionary(node => node.Item.Node.Id, node => node.Index, StringComparer.Ordinal);

        ILookup<string, (int, double)> feeds = system.Interdependencies.Feeds.ToLookup(feed => feed.Pipe, feed => (nodeIndex[feed.Node], feed.Share), StringComparer.Ordinal);
        IEnumerable<(Link Link, Sector Sector, bool ToPlant)> links = system.Networks.SelectMany(network => network.Links.Select(link => (link, network.Sector, false)))
            .Concat(Enum.GetValues<Sector>().SelectMany(sector => system.Interdependencies.PlantPipes(sector).Select(link => (link, sector, true))));
        Links = [.. links.Select((item, index) => WithLaw(
            new PlacedLink(index, item.Link, item.Sector, nodeIndex[item.Link.From], nodeIndex[item.Link.To], item.ToPlant) { Feeds = [.. feeds[item.Link.Id]] }))];
        linkIndex = Links.ToDictionary(link => link.Id, link => link.Index, StringComparer.Ordinal);
        Intakes = [.. Links.Where(link => link.ToPlant).DistinctBy(pipe => (pipe.To, pipe.Sector)).Select(IntakeAtEndOf)];
        units = [.. Enum.GetValues<Sector>().Select(TypicalLoad)];
    }

    public InfrastructureSystem System { get; }

    public FlowFormulation Formulation { get; }

    public bool IsPublished => Formulation == FlowFormulation.Published;

    public PhysicalParameters Parameters { get; }

    public DemandModel Demand { get; }

    public PlacedNode[] Nodes { get; }

    public PlacedLink[] Links { get; }

    public PlantIntake[] Intakes { get; }

    public int NodeIndex(string id) => nodeIndex.TryGetValue(id, out int index) ? index : throw Require.Bad($"The system has no node '{id}'. Check the id.");

    public int LinkIndex(string id) => linkIndex.TryGetValue(id, out int index) ? index : throw Require.Bad($"The system has no link '{id}'. Check the id.");

    /// <summary>The peak load of a sector's mean customer, which is the solver's unit of flow.</summary>
    public double Unit(Sector sector) => units[(int)sector];

    /// <summary>A capacity as this formulation enforces it.</summary>
    public double Limit(double? capacity) => IsPublished ? double.PositiveInfinity : capacity ?? double.PositiveInfinity;

    public (double Least, double Most) FlowRange(PlacedLink link)
    {
        double most = Limit(link.Link.Capacity);
        return (IsPublished && link.Sector != Sector.Power ? LeastPublishedFlow : link.ToPlant ? 0 : -most, most);
    }

    /// <summary>What each node's residents use in an hour.</summary>
    public double[] DemandsAt(Season season, int hour)
    {
        double[] perPerson = [.. Enum.GetValues<Sector>().Select(sector => Demand.PerPerson(sector, season, hour))];
        return Array.ConvertAll(Nodes, at => perPerson[(int)at.Sector] * (at.Node.Population ?? 0));
    }

    private static PlacedNode[] PlaceNodes(InfrastructureSystem system)
    {
        List<PlacedNode> nodes = [];
        foreach (Network network in system.Networks)
        {
            Node? unpeopled = network.Demands.FirstOrDefault(node => node.Population is null);
            Require.That(unpeopled is null, $"Demand node '{unpeopled!.Id}' has no population. Give it one, or add its network to a SystemBuilder, which assigns them.");
            (int first, DisjointSets pieces) = (nodes.Count, network.Pieces());
            nodes.AddRange(network.Nodes.Select((node, index) => new PlacedNode(node, network.Sector, first + pieces.Find(index))));
        }

        return [.. nodes];
    }

    private static double Sized(double? size, string element, string id, string what) =>
        size ?? throw Require.Bad($"{element} '{id}' has no {what}. Give it one, or add its network to a SystemBuilder, which sizes it.");

    private PlacedLink WithLaw(PlacedLink placed)
    {
        Link link = placed.Link;
        if (placed.Sector == Sector.Power)
            return placed with { SusceptanceWPerRad = Sized(link.SusceptanceWPerRad, "Line", link.Id, "susceptance") };
        double diameterM = Sized(link.DiameterM, "Pipe", link.Id, "diameter"), riseM = WaterPipeLaw.RiseM(Nodes[placed.From].Node, Nodes[placed.To].Node);
        return placed.Sector == Sector.Water
            ? placed with { Water = new WaterPipeLaw(Parameters, link.LengthM, diameterM, riseM), CostPerFlow = Parameters.WaterCostPerM3M * link.LengthM }
            : placed with { Gas = new GasPipeLaw(Parameters, link.LengthM, diameterM), CostPerFlow = Parameters.GasCostPerM3M * link.LengthM };
    }

    private PlantIntake IntakeAtEndOf(PlacedLink pipe)
    {
        // Only the fuel law depends on the plant's size.
        Node plant = Nodes[pipe.To].Node;
        double capacityW = pipe.Sector == Sector.Gas ? Sized(plant.Capacity, "Plant", plant.Id, "capacity") : double.PositiveInfinity;
        return new PlantIntake(pipe.To, pipe.Sector, new PlantLaw(Parameters, capacityW));
    }

    private double TypicalLoad(Sector sector)
    {
        double plantOutputW = PeakLoads(Sector.Power).Sum() / Math.Max(1, System.Find(Sector.Power)?.Supplies.Count ?? 0);
        IEnumerable<double> plants = Intakes.Where(intake => intake.Sector == sector).Select(intake => intake.Law.Intake(sector, plantOutputW).Value);
        return PeakLoads(sector).Concat(plants).Where(load => load > 0).DefaultIfEmpty(Demand.PeakPerPerson(sector)).Average();
    }

    private IEnumerable<double> PeakLoads(Sector sector)
    {
        double perPerson = Demand.PeakPerPerson(sector);
        return System.Find(sector)?.Demands.Select(node => perPerson * (node.Population ?? 0)) ?? [];
    }
}
