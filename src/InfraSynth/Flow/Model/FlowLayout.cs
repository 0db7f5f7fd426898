using InfraSynth.Networks;
using InfraSynth.Numerics;
using InfraSynth.Physics;

namespace InfraSynth.Flow.Model;

/// <summary>A system's nodes and links in single lists, with their laws and limits under one formulation. Immutable.</summary>
internal sealed class FlowLayout
{
    /// <summary>The least flow in m³/s of a pipe in the published form (equation 24), as its authors set it.</summary>
    private const double LeastPublishedFlow = 1e-5;
    private readonly double[] units;

    public FlowLayout(InfrastructureSystem system, FlowFormulation formulation, PhysicalParameters parameters, DemandModel demand)
    {
        (Graph, Formulation, Parameters, Demand) = (SystemGraph.Of(system), formulation, parameters, demand);
        Nodes = PlaceNodes(system);
        Links = [.. Graph.Links.Select((at, link) => WithLaw(new PlacedLink(link, at.Link, at.Sector, at.From, at.To, at.ToPlant) { Feeds = Graph.Feeds[link] }))];
        Intakes = [.. Links.Where(link => link.ToPlant).DistinctBy(pipe => (pipe.To, pipe.Sector)).Select(IntakeAtEndOf)];
        units = [.. Enum.GetValues<Sector>().Select(TypicalLoad)];

        // Where few or no residents take power, the pumps and compressors are its customers.
        units[(int)Sector.Power] = Math.Max(Unit(Sector.Power), Links.Where(link => link.Feeds.Length > 0).Select(TypicalPowerW).DefaultIfEmpty(0).Average());
    }

    public SystemGraph Graph { get; }

    public InfrastructureSystem System => Graph.System;

    public FlowFormulation Formulation { get; }

    public bool IsPublished => Formulation == FlowFormulation.Published;

    public PhysicalParameters Parameters { get; }

    public DemandModel Demand { get; }

    public PlacedNode[] Nodes { get; private set; }

    public PlacedLink[] Links { get; private set; }

    public PlantIntake[] Intakes { get; private set; }

    /// <summary>What survives damage under this layout's parameters, with some plants switched off.</summary>
    public Survival Survivors(DamagedSystem damage, IEnumerable<int>? stoppedPlants = null) => new(damage, stoppedPlants, parameters: Parameters);

    /// <summary>This layout with only what survives.</summary>
    public FlowLayout Under(Survival survival)
    {
        var under = (FlowLayout)MemberwiseClone();
        (under.Nodes, under.Links) = SurvivingElements.Of(this, survival);
        under.Intakes = Array.FindAll(Intakes, intake => survival.IsWorking(intake.Plant) && PlantLaw.Needs(intake.Sector, Parameters));
        return under;
    }

    /// <summary>The peak load of a sector's mean customer, which is the solver's unit of flow.</summary>
    public double Unit(Sector sector) => units[(int)sector];

    /// <summary>A typical load, or a pipe's capacity if that is less.</summary>
    public double TypicalFlow(PlacedLink link) => Math.Min(Unit(link.Sector), link.Link.Capacity ?? double.PositiveInfinity);

    /// <summary>What a pipe's pump or compressor takes at its typical flow.</summary>
    public double TypicalPowerW(PlacedLink link) =>
        link.Water?.PowerW(TypicalFlow(link)) ?? link.Gas?.CompressorPowerW(TypicalFlow(link), Math.Pow(Parameters.MaxGasPressurePa, 2)).Value ?? 0;

    /// <summary>A capacity as this formulation enforces it.</summary>
    public double Limit(double? capacity) => IsPublished ? double.PositiveInfinity : capacity ?? double.PositiveInfinity;

    public (double Least, double Most) FlowRange(PlacedLink link)
    {
        double most = link.IsOut ? 0 : Limit(link.Link.Capacity);
        if (link is { IsUnpowered: true, Water: { } law })
            return (link.ToPlant ? 0 : -Math.Min(most, law.GravityFlow(-1)), Math.Min(most, law.GravityFlow(1)));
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
