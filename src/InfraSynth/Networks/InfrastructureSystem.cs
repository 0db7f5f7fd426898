using InfraSynth.Geography;

namespace InfraSynth.Networks;

/// <summary>One to three networks and the dependencies between them. Immutable and safe to share between threads.</summary>
public sealed class InfrastructureSystem
{
    /// <summary>Assembles a system as given. To couple and size networks, use the system builder.</summary>
    /// <param name="networks">At most one network for each sector. Those on the globe are moved to the projection of the region, or else of the first.</param>
    /// <param name="interdependencies">The dependencies between them, or null for none.</param>
    /// <param name="region">Where the system stands, if known.</param>
    /// <param name="parameters">The constants of its physical laws, or null for the defaults.</param>
    /// <param name="demand">What its people use, or null for the defaults.</param>
    /// <exception cref="InvalidInputException">The parts do not fit together.</exception>
    public InfrastructureSystem(IEnumerable<Network> networks, InterdependencyLayer? interdependencies = null, Region? region = null,
        PhysicalParameters? parameters = null, DemandModel? demand = null)
    {
        Network[] given = [.. networks];
        Require.That(given.Length > 0 && given.All(network => network is not null), $"A system needs a network. Add water, power or gas.");
        Projection? shared = region is null ? given.MinBy(network => network.Sector)!.Projection : region.Projection;
        Networks = Array.AsReadOnly<Network>([.. given.OrderBy(network => network.Sector).Select(network => InProjection(network, shared))]);
        Interdependencies = interdependencies ?? InterdependencyLayer.None;
        Region = region?.WithoutTerrain();
        Parameters = (parameters ?? new PhysicalParameters()).Validated();
        Demand = (demand ?? new DemandModel()).Validated();
        SystemRules.Check(this);
    }

    /// <summary>The networks that the system has, in the order water, power, gas.</summary>
    public IReadOnlyList<Network> Networks { get; }

    /// <summary>The water network.</summary>
    /// <exception cref="InvalidOperationException">The system has none.</exception>
    public Network Water => this[Sector.Water];

    /// <summary>The power network.</summary>
    /// <exception cref="InvalidOperationException">The system has none.</exception>
    public Network Power => this[Sector.Power];

    /// <summary>The gas network.</summary>
    /// <exception cref="InvalidOperationException">The system has none.</exception>
    public Network Gas => this[Sector.Gas];

    /// <summary>The dependencies between the networks.</summary>
    public InterdependencyLayer Interdependencies { get; }

    /// <summary>Where the system stands, if known. Its terrain is not kept, since the nodes carry their elevations.</summary>
    public Region? Region { get; }

    /// <summary>The constants of the physical laws that the system was sized for, and is solved with.</summary>
    public PhysicalParameters Parameters { get; }

    /// <summary>What the people use, by season and hour.</summary>
    public DemandModel Demand { get; }

    /// <summary>How positions relate to the globe, or null on a plane.</summary>
    public Projection? Projection => Networks[0].Projection;

    /// <summary>The network of a sector.</summary>
    /// <exception cref="InvalidOperationException">The system has none.</exception>
    public Network this[Sector sector] =>
        Find(sector) ?? throw new InvalidOperationException($"The system has no {sector.Name()} network. Ask Has(Sector.{sector}) first.");

    /// <summary>Whether the system has a sector's network.</summary>
    public bool Has(Sector sector) => Find(sector) is not null;

    /// <summary>This system with these nodes out of service.</summary>
    /// <exception cref="InvalidInputException">The system has no such node.</exception>
    public DamagedSystem Without(params IEnumerable<Node> nodes) => ((DamagedSystem)this).Without(nodes);

    /// <summary>This system with these links out of service.</summary>
    /// <exception cref="InvalidInputException">The system has no such link.</exception>
    public DamagedSystem Without(params IEnumerable<Link> links) => ((DamagedSystem)this).Without(links);

    /// <summary>This system with the nodes and links of these ids out of service.</summary>
    /// <exception cref="InvalidInputException">An id names no element, or both a node and a link.</exception>
    public DamagedSystem Without(params IEnumerable<string> ids) => ((DamagedSystem)this).Without(ids);

    /// <inheritdoc/>
    public override string ToString() => string.Join("; ", Networks);

    internal Network? Find(Sector sector) => Networks.FirstOrDefault(network => network.Sector == sector);

    private static Network InProjection(Network network, Projection? projection)
    {
        if (network.Projection == projection || network.Projection is null || projection is null)
            return network;
        IEnumerable<Node> nodes = network.Nodes.Select(node => node with { Position = Projection.Move(node.Position, network.Projection, projection) });
        IEnumerable<Link> links = network.Links.Select(link => link with { Bends = [.. link.Bends.Select(bend => Projection.Move(bend, network.Projection, projection))] });
        return new Network(network.Sector, nodes, links, projection);
    }
}
