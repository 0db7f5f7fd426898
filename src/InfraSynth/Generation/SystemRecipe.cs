using System.Collections.Immutable;
using System.Globalization;
using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Numerics;
using InfraSynth.Physics;
using InfraSynth.Spatial;
using InfraSynth.WaterSynthesis;

namespace InfraSynth.Generation;

/// <summary>A network to generate. A null wiring stands for the system's.</summary>
internal sealed record NetworkOrder(Sector Sector, FacilityCounts Counts, Wiring? Wiring)
{
    /// <summary>Whether the counts are left to follow from the population.</summary>
    public bool FollowsPopulation => Counts == default;
}

/// <summary>Everything that a builder was told, frozen, and the steps that turn it into a system.</summary>
internal sealed record SystemRecipe(Region? Region, long Seed)
{
    private const double SitingEnd = 0.45, WiringEnd = 0.8;

    public ImmutableList<NetworkOrder> Orders { get; init; } = [];

    public ImmutableList<Network> Given { get; init; } = [];

    /// <summary>The town that the given water network stands for, or null.</summary>
    public SyntheticWaterNetwork? Town { get; init; }

    public Siting Siting { get; init; } = Siting.Annealed;

    public Wiring Wiring { get; init; } = Wiring.Calibrated;

    /// <summary>The assumptions of an engineered layout, or null for the plain one.</summary>
    public LayoutAssumptions? Layout { get; init; }

    public ImmutableDictionary<Sector, PlanePoint[]> SupplySites { get; init; } = ImmutableDictionary<Sector, PlanePoint[]>.Empty;

    public RoadGraph? Roads { get; init; }

    public int? Redundancy { get; init; }

    public PhysicalParameters? Parameters { get; init; }

    public DemandModel? Demand { get; init; }

    public double Margin { get; init; } = SystemSizing.DefaultMargin;

    public int MaxThreads { get; init; } = Environment.ProcessorCount;

    public Wiring WiringOf(NetworkOrder order) => order.Wiring ?? Wiring;

    public void RequireNetwork() => Require.That(Orders.Count + Given.Count > 0, $"The system has no network. Add water, power or gas.");

    public PlanePoint[] SupplySitesOf(Sector sector) => SupplySites.GetValueOrDefault(sector, []);

    public InfrastructureSystem Build(IProgress<ProgressReport>? progress, CancellationToken cancellation)
    {
        var work = Workload.Of(MaxThreads, progress, cancellation);
        return CoupleAndSize(LayOut(work.Part(0, WiringEnd)), work.Part(WiringEnd, 1));
    }

    /// <summary>Adopts the given networks, and sites and wires the others.</summary>
    public SystemLayout LayOut(Workload work)
    {
        RequireNetwork();
        foreach (Sector sector in SupplySites.Keys.Order())
            Require.That(Orders.Any(order => order.Sector == sector), $"There are {sector.Name()} supply sites, but no {sector.Name()} network is generated. Add one, or leave the sites out.");

        Projection? projection = Region is null ? Given[0].Projection : Region.Projection;
        Towns? towns = Layout is not null && Region is { Population: > 0 } ? new Towns(Region, Layout.TownPeoplePerKm2, work.Cancellation) : null;
        var router = new LinkRouter(Layout is null ? null : Region, Roads, work.Cancellation);
        Network[] given = [.. Given.Select(network => GivenNetworks.Adopt(network, Region, projection, towns, work.Cancellation))];
        Network[] generated = Region is null || Orders.IsEmpty ? [] : Generate(Region, given, towns, router, work);
        IEnumerable<Network> networks = given.Select(network => GivenNetworks.WithOwnIds(network, [.. given, .. generated])).Concat(generated);
        return new SystemLayout(new InfrastructureSystem(networks, null, Region, Parameters, Demand), router);
    }

    /// <summary>Gives a layout SICIN's dependencies and sizes.</summary>
    public InfrastructureSystem CoupleAndSize(SystemLayout layout, Workload work)
    {
        work.Report("Coupling", 0);
        InterdependencyLayer? layer = Redundancy is int redundancy ? Coupling.Between(layout.System.Networks, redundancy, layout.Router, work.Cancellation) : null;
        work.Report("Sizing", 0.5);
        InfrastructureSystem system = SystemSizing.Size(new InfrastructureSystem(layout.System.Networks, layer, Region, Parameters, Demand), Margin, work.Cancellation);
        work.Report("Done", 1);
        return system;
    }

    /// <summary>An order's counts: as asked, or else from the population and any supply sites.</summary>
    public FacilityCounts CountsOf(NetworkOrder order)
    {
        int sites = SupplySitesOf(order.Sector).Length;
        if (!order.FollowsPopulation)
        {
            Require.That(sites <= order.Counts.Supply,
                $"There are {sites} {order.Sector.Name()} supply sites, but a supply count of {order.Counts.Supply}. Raise the count, or give fewer sites.");
            return order.Counts;
        }

        FacilityCounts counts = (Layout ?? new LayoutAssumptions()).CountsFor(order.Sector, Region?.Population ?? 0);
        counts.Validate(order.Sector);
        return sites == 0 ? counts : counts with { Supply = sites };
    }

    /// <summary>Each sector draws from its own streams, so adding or changing one network does not reshape the others.</summary>
    private Network[] Generate(Region region, Network[] given, Towns? towns, LinkRouter router, Workload work)
    {
        NetworkOrder[] orders = [.. Orders.OrderBy(order => order.Sector).Select(order => order with { Counts = WiringOf(order).Built(CountsOf(order)) })];
        SystemBuilder.RequireRoom(orders.Sum(order => order.Counts.Total));
        EngineeredLayout? engineered = Layout is null || towns is null ? null : new EngineeredLayout(this, Layout, towns, router);
        var random = new RandomStream(Seed);
        var sites = new PlanePoint[orders.Length][];
        ForEach(orders, work.Part(0, SitingEnd), (i, part) =>
        {
            RandomStream stream = random.Fork("siting").Fork((int)orders[i].Sector);
            sites[i] = engineered?.Place(orders[i], stream, part) ?? WiringOf(orders[i]).Place(region, orders[i].Counts, Siting, stream, part);
        });
        SeparateSites(orders, sites, given, region.Land, random.Fork("gaps"), work.Cancellation);

        var networks = new Network[orders.Length];
        ForEach(orders, work.Part(SitingEnd, 1), (i, part) =>
        {
            NetworkOrder order = orders[i];
            RandomStream stream = random.Fork("wiring").Fork((int)order.Sector);
            List<(int From, int To)> arcs = engineered?.Connect(order, sites[i], stream, part) ?? WiringOf(order).Connect(order.Sector, sites[i], order.Counts, stream, part);
            PlanePoint[] demandSites = sites[i][^order.Counts.Demand..];
            double[] people = towns?.People(demandSites, work.Cancellation) ?? Catchments.People(region, demandSites, work.Cancellation);
            networks[i] = Assemble(region, order, sites[i], people, arcs, work.Cancellation);
        });
        return engineered is null ? networks : Array.ConvertAll(networks, engineered.Routed);
    }

    /// <summary>Keeps facilities apart. Those of given networks and at given sites do not move.</summary>
    private void SeparateSites(NetworkOrder[] orders, PlanePoint[][] sites, Network[] given, BuildableLand land, RandomStream random, CancellationToken cancellation)
    {
        PlanePoint[][] pinned = Array.ConvertAll(orders, order => SupplySitesOf(order.Sector));
        PlanePoint[][] movable = [.. sites.Select((all, i) => all[pinned[i].Length..])];
        IEnumerable<PlanePoint> standing = given.SelectMany(network => network.Nodes, (_, node) => node.Position).Concat(pinned.SelectMany(some => some));
        SitePlanner.Separate(movable, standing, land, random, cancellation);
        for (int i = 0; i < sites.Length; i++)
            movable[i].CopyTo(sites[i], pinned[i].Length);
    }

    /// <summary>Runs a step for every network side by side, and reports their progress as one figure that never falls.</summary>
    private static void ForEach(NetworkOrder[] orders, Workload work, Action<int, Workload> step)
    {
        double[] done = new double[orders.Length];
        double total = orders.Sum(order => order.Counts.Total);
        work.For(orders.Length, i => step(i, work.Progress is null ? work : work with { Progress = (stage, fraction) => Report(i, stage, fraction) }));

        void Report(int i, string stage, double fraction)
        {
            lock (done)
            {
                done[i] = Math.Max(done[i], fraction * orders[i].Counts.Total);
                work.Progress(stage, done.Sum() / total);
            }
        }
    }

    private static Network Assemble(Region region, NetworkOrder order, PlanePoint[] sites, double[] people, List<(int From, int To)> arcs, CancellationToken cancellation)
    {
        int firstDemand = sites.Length - order.Counts.Demand;
        int[] numbered = new int[3];
        var nodes = new Node[sites.Length];
        for (int i = 0; i < nodes.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            NodeRole role = order.Counts.RoleOf(i);
            nodes[i] = new Node(Id("STD"[(int)role], ++numbered[(int)role]), role, sites[i])
            {
                ElevationM = region.ElevationAt(sites[i]),
                Population = role == NodeRole.Demand ? people[i - firstDemand] : null,
            };
        }

        IEnumerable<Link> links = arcs.Select((arc, i) =>
        {
            cancellation.ThrowIfCancellationRequested();
            return new Link(Id('L', i + 1), nodes[arc.From].Id, nodes[arc.To].Id) { LengthM = Link.StraightLengthM(nodes[arc.From], nodes[arc.To]) };
        });
        return new Network(order.Sector, nodes, links, region.Projection);

        string Id(char kind, int number) => string.Create(CultureInfo.InvariantCulture, $"{order.Sector.Letter()}-{kind}{number}");
    }
}
