using System.Collections.Immutable;
using System.Globalization;
using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Numerics;
using InfraSynth.Physics;
using InfraSynth.Spatial;

namespace InfraSynth.Generation;

/// <summary>A network to generate. A null wiring stands for the system's.</summary>
internal sealed record NetworkOrder(Sector Sector, FacilityCounts Counts, Wiring? Wiring);

/// <summary>Everything that a builder was told, frozen, and the steps that turn it into a system.</summary>
internal sealed record SystemRecipe(Region? Region, long Seed)
{
    private const double SitingEnd = 0.35, WiringEnd = 0.8, CouplingEnd = 0.9;

    public ImmutableList<NetworkOrder> Orders { get; init; } = [];

    public ImmutableList<Network> Given { get; init; } = [];

    public Siting Siting { get; init; } = Siting.Annealed;

    public Wiring Wiring { get; init; } = Wiring.Calibrated;

    public int? Redundancy { get; init; }

    public PhysicalParameters? Parameters { get; init; }

    public DemandModel? Demand { get; init; }

    public double Margin { get; init; } = SystemSizing.DefaultMargin;

    public int MaxThreads { get; init; } = Environment.ProcessorCount;

    public Wiring WiringOf(NetworkOrder order) => order.Wiring ?? Wiring;

    public void RequireNetwork() => Require.That(Orders.Count + Given.Count > 0, $"The system has no network. Add water, power or gas.");

    public InfrastructureSystem Build(IProgress<ProgressReport>? progress, CancellationToken cancellation)
    {
        RequireNetwork();
        var work = Workload.Of(MaxThreads, progress, cancellation);
        Projection? projection = Region is null ? Given[0].Projection : Region.Projection;
        Network[] given = [.. Given.Select(network => GivenNetworks.Adopt(network, Region, projection, cancellation))];
        Network[] generated = Region is null || Orders.IsEmpty ? [] : Generate(Region, given, work);
        Network[] networks = [.. given.Select(network => GivenNetworks.WithOwnIds(network, [.. given, .. generated])).Concat(generated).OrderBy(network => network.Sector)];

        work.Report("Coupling", WiringEnd);
        InterdependencyLayer? layer = Redundancy is int redundancy ? Coupling.Between(networks, redundancy, cancellation) : null;
        work.Report("Sizing", CouplingEnd);
        InfrastructureSystem system = SystemSizing.Size(new InfrastructureSystem(networks, layer, Region, Parameters, Demand), Margin, cancellation);
        work.Report("Done", 1);
        return system;
    }

    /// <summary>Each sector draws from its own streams, so adding or changing one network does not reshape the others.</summary>
    private Network[] Generate(Region region, Network[] given, Workload work)
    {
        NetworkOrder[] orders = [.. Orders.OrderBy(order => order.Sector).Select(order => order with { Counts = WiringOf(order).Built(order.Counts) })];
        var random = new RandomStream(Seed);
        var sites = new PlanePoint[orders.Length][];
        ForEach(orders, work.Part(0, SitingEnd), (i, part) =>
            sites[i] = WiringOf(orders[i]).Place(region, orders[i].Counts, Siting, random.Fork("siting").Fork((int)orders[i].Sector), part));
        SitePlanner.Separate(sites, given.SelectMany(network => network.Nodes, (_, node) => node.Position), region.Land, random.Fork("gaps"), work.Cancellation);

        var networks = new Network[orders.Length];
        ForEach(orders, work.Part(SitingEnd, WiringEnd), (i, part) =>
        {
            (Sector sector, FacilityCounts counts, _) = orders[i];
            List<(int From, int To)> arcs = WiringOf(orders[i]).Connect(sector, sites[i], counts, random.Fork("wiring").Fork((int)sector), part);
            networks[i] = Assemble(region, orders[i], sites[i], arcs, work.Cancellation);
        });
        return networks;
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

    private static Network Assemble(Region region, NetworkOrder order, PlanePoint[] sites, List<(int From, int To)> arcs, CancellationToken cancellation)
    {
        int firstDemand = sites.Length - order.Counts.Demand;
        double[] people = Catchments.People(region, sites.AsSpan(firstDemand), cancellation);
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
