using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Physics;
using InfraSynth.Spatial;
using InfraSynth.WaterSynthesis;

namespace InfraSynth.Generation;

/// <summary>
/// Builds a coupled and sized system from generated networks, real ones, or both. The same seed and calls give the same
/// system, whatever the order of the calls and the number of threads.
/// </summary>
/// <remarks>Each call changes the builder and returns it. Bad input throws <see cref="InvalidInputException"/> at the call that gives it.</remarks>
public sealed class SystemBuilder
{
    /// <summary>The most nodes that are generated for one system.</summary>
    internal const int MaxNodes = 2_000_000;

    private const int MostRedundancy = 16;
    private const double FarthestSupplyM = 100e3;

    /// <summary>Starts a system in a region.</summary>
    /// <param name="region">Where it stands and whom it serves.</param>
    /// <param name="seed">Any number. Each gives a different system.</param>
    public SystemBuilder(Region region, long seed = 0)
    {
        ArgumentNullException.ThrowIfNull(region);
        Recipe = new SystemRecipe(region, seed);
    }

    /// <summary>Starts a system with no region, for existing networks whose demand nodes have their populations.</summary>
    public SystemBuilder() => Recipe = new SystemRecipe(null, 0);

    internal SystemRecipe Recipe { get; private set; }

    /// <summary>Adds a water network to generate: pumping stations, tanks and delivery stations.</summary>
    public SystemBuilder AddWater(int supply, int transmission, int demand, Wiring? wiring = null) => Add(Sector.Water, new(supply, transmission, demand), wiring);

    /// <summary>
    /// Adds a town's water network, built from its roads or records. An engineered system keeps the town's model whole, with its pumps,
    /// tanks and controls, so the town must be engineered too. <see cref="Build"/> takes only its graph.
    /// </summary>
    public SystemBuilder AddWater(SyntheticWaterNetwork town)
    {
        ArgumentNullException.ThrowIfNull(town);
        Add(town.ToNetwork(Recipe.Region is { Population: > 0 } ? null : new DemandModel()));
        return Set(Recipe with { Town = town });
    }

    /// <summary>Adds a power network to generate: plants, switching stations and substations.</summary>
    public SystemBuilder AddPower(int supply, int transmission, int demand, Wiring? wiring = null) => Add(Sector.Power, new(supply, transmission, demand), wiring);

    /// <summary>Adds a gas network to generate: gate stations, regulators and delivery stations.</summary>
    public SystemBuilder AddGas(int supply, int transmission, int demand, Wiring? wiring = null) => Add(Sector.Gas, new(supply, transmission, demand), wiring);

    /// <summary>Adds a network to generate.</summary>
    /// <param name="sector">What it carries.</param>
    /// <param name="counts">Its facilities.</param>
    /// <param name="wiring">Its wiring, or null for that of <see cref="WithWiring"/>.</param>
    public SystemBuilder Add(Sector sector, FacilityCounts counts, Wiring? wiring = null)
    {
        counts.Validate(Require.Defined(sector));
        return Order(new NetworkOrder(sector, counts, wiring));
    }

    /// <summary>Adds a network to generate, with as many facilities as suit the population.</summary>
    /// <param name="sector">What it carries.</param>
    /// <param name="wiring">Its wiring, or null for that of <see cref="WithWiring"/>.</param>
    public SystemBuilder AddForPopulation(Sector sector, Wiring? wiring = null) => Order(new NetworkOrder(Require.Defined(sector), default, wiring));

    /// <summary>
    /// Adds an existing network. It is reprojected to the region, and any missing population, elevation or size is filled in.
    /// If it shares an id with another network, all its ids get "W-", "P-" or "G-" in front.
    /// </summary>
    public SystemBuilder Add(Network network)
    {
        ArgumentNullException.ThrowIfNull(network);
        RequireNew(network.Sector);
        return Set(Recipe with { Given = Recipe.Given.Add(network) });
    }

    /// <summary>Chooses how facilities are placed. The default is <see cref="Siting.Annealed"/>.</summary>
    public SystemBuilder WithSiting(Siting siting)
    {
        ArgumentNullException.ThrowIfNull(siting);
        siting.Validate();
        return Set(Recipe with { Siting = siting });
    }

    /// <summary>Chooses the wiring of every network that has none of its own. The default is calibrated to Shelby County.</summary>
    public SystemBuilder WithWiring(Wiring wiring)
    {
        ArgumentNullException.ThrowIfNull(wiring);
        wiring.Validate();
        return Set(Recipe with { Wiring = wiring });
    }

    /// <summary>
    /// Lays generated networks out as real ones are: supplies stand where the wiring's profile has them, people who are given as points
    /// are spread over their towns, facilities stay near people, and links go round excluded zones.
    /// </summary>
    /// <param name="assumptions">What the layout assumes, or null for the defaults.</param>
    public SystemBuilder WithEngineeredLayout(LayoutAssumptions? assumptions = null)
    {
        assumptions?.Validate();
        return Set(Recipe with { Layout = assumptions ?? Recipe.Layout ?? new LayoutAssumptions() });
    }

    /// <summary>Fixes where a generated network's first supplies stand. This turns the engineered layout on.</summary>
    /// <param name="sector">The network.</param>
    /// <param name="sites">Each site's longitude and latitude, or its x and y in a region on a plane. It may lie outside the region.</param>
    public SystemBuilder WithSupplySites(Sector sector, params IEnumerable<(double X, double Y)> sites)
    {
        Region region = Recipe.Region ?? throw Require.Bad($"Supply sites need a region. Give the builder one.");
        PlanePoint[] positions = [.. sites.Select(site => Shapes.ToPlane(site.X, site.Y, region.Projection))];
        NetTopologySuite.Geometries.Envelope surroundings = region.Boundary.EnvelopeInternal;
        surroundings.ExpandBy(Math.Max(FarthestSupplyM, surroundings.Diameter));
        int stray = Array.FindIndex(positions, position => !surroundings.Contains(position.X, position.Y));
        Require.That(stray < 0, $"Supply site {stray + 1} of the {Require.Defined(sector).Name()} network lies far outside the region. Check it, and give longitude before latitude.");
        Require.That(positions.Distinct().Count() == positions.Length, $"Two supply sites of the {sector.Name()} network are the same. Remove one.");
        return WithEngineeredLayout().Set(Recipe with { SupplySites = Recipe.SupplySites.SetItem(Require.Defined(sector), positions) });
    }

    /// <summary>Lays generated links along roads. This turns the engineered layout on.</summary>
    public SystemBuilder WithRoads(RoadGraph roads)
    {
        ArgumentNullException.ThrowIfNull(roads);
        Require.That(Recipe.Region is not null, $"Roads need a region. Give the builder one.");
        return WithEngineeredLayout().Set(Recipe with { Roads = roads });
    }

    /// <summary>Makes plants depend on water and gas, and pipes on power, as far as the system has those networks.</summary>
    /// <param name="redundancy">How many of the nearest demand nodes serve each plant and pipe, from 1 to 16. If there are fewer, all do.</param>
    public SystemBuilder Couple(int redundancy = 2) => Set(Recipe with { Redundancy = Require.Between(redundancy, 1, MostRedundancy, "The redundancy") });

    /// <summary>Sets the constants of the physical laws.</summary>
    public SystemBuilder WithParameters(PhysicalParameters parameters)
    {
        ArgumentNullException.ThrowIfNull(parameters);
        return Set(Recipe with { Parameters = parameters.Validated() });
    }

    /// <summary>Sets what people use, by season and hour.</summary>
    public SystemBuilder WithDemand(DemandModel demand)
    {
        ArgumentNullException.ThrowIfNull(demand);
        return Set(Recipe with { Demand = demand.Validated() });
    }

    /// <summary>Sets how many times the peak load each pipe, line and supply is sized for, from 1.05 to 100. The default is 1.3.</summary>
    public SystemBuilder WithMargin(double margin) =>
        Set(Recipe with { Margin = Require.Between(margin, SystemSizing.LeastMargin, SystemSizing.MostMargin, "The sizing margin") });

    /// <summary>Limits the threads that building uses. The default is one for each processor.</summary>
    public SystemBuilder WithMaxThreads(int count)
    {
        Require.Threads(count);
        return Set(Recipe with { MaxThreads = count });
    }

    /// <summary>Sites, wires, couples and sizes the system. The builder can be used again.</summary>
    /// <exception cref="InvalidInputException">No network was added, or the networks do not fit the region or each other.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public InfrastructureSystem Build(IProgress<ProgressReport>? progress = null, CancellationToken cancellation = default) => Recipe.Build(progress, cancellation);

    internal static void RequireRoom(int nodes) =>
        Require.That(nodes <= MaxNodes, $"The system would have {nodes} nodes, and the limit is {MaxNodes}. Lower the counts or split the region.");

    private SystemBuilder Order(NetworkOrder order)
    {
        RequireNew(order.Sector);
        order.Wiring?.Validate();
        Require.That(Recipe.Region is { Population: > 0 },
            $"The {order.Sector.Name()} network has nobody to serve. Give the builder a region with people, for example through Region.WithPopulation.");
        RequireRoom(order.Counts.Total + Recipe.Orders.Sum(other => other.Counts.Total));
        return Set(Recipe with { Orders = Recipe.Orders.Add(order) });
    }

    private void RequireNew(Sector sector) => Require.That(Recipe.Orders.All(order => order.Sector != sector) && Recipe.Given.All(network => network.Sector != sector),
        $"The system has a {sector.Name()} network already. Add each sector once.");

    private SystemBuilder Set(SystemRecipe recipe)
    {
        Recipe = recipe;
        return this;
    }
}
