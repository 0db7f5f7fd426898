using InfraSynth.Coupled;
using InfraSynth.Geography;
using InfraSynth.Hardening.Milp;
using InfraSynth.Hardening.Model;
using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Optimization;
using InfraSynth.Spatial;

namespace InfraSynth.Hardening;

/// <summary>
/// The cheapest pipes to make earthquake-resistant, so that every critical customer and a pipe of every coverage group stay connected
/// to a source when all other threatened pipes fail. Immutable and safe to share between threads.
/// </summary>
/// <remarks>A problem made from a network starts with every pipe threatened, at a cost of its length in m. Bad input throws <see cref="InvalidInputException"/>.</remarks>
public sealed class HardeningProblem
{
    private const double TrunkDiameterM = 24 * 0.0254;
    private readonly Parts parts;

    /// <summary>Creates a problem from its elements.</summary>
    /// <param name="pipes">The pipes, which name the nodes.</param>
    /// <param name="sources">The ids of the nodes that have water whatever fails.</param>
    /// <param name="customers">The critical customers, or null for none.</param>
    /// <param name="groups">The coverage groups, or null for none.</param>
    /// <param name="projection">How the pipes' paths relate to the globe, or null on a plane.</param>
    public HardeningProblem(IEnumerable<HardeningPipe> pipes, IEnumerable<string> sources, IEnumerable<CriticalCustomer>? customers = null,
        IEnumerable<CoverageGroup>? groups = null, Projection? projection = null)
        : this(new Parts(new PipeNetwork(pipes, projection), [.. sources], [.. customers ?? []]) { Groups = [.. groups ?? []] })
    {
    }

    private HardeningProblem(Parts parts)
    {
        this.parts = parts;
        Network = parts.Network.With((pipe, index) => pipe with { IsThreatened = pipe.IsThreatened && !IsTrunk(pipe) && parts.Exposed?[index] != false });
        IEnumerable<string> trunkEnds = Network.Pipes.Where(IsTrunk).SelectMany(pipe => new[] { pipe.From, pipe.To });
        Sources = Array.AsReadOnly<string>([.. parts.Sources.Concat(trunkEnds).Distinct()]);
        SourceNodes = [.. Sources.Select(source => Network.NodeOf(source, "A source"))];
        Customers = Named(parts.Customers, customer => customer?.Id, "customer");
        CustomerNodes = [.. Customers.Select(customer => Network.NodeOf(customer.Node, $"Customer '{customer.Id}'"))];
        Groups = Named([.. parts.Groups, .. parts.Grid?.GroupsOf(Network, NodesWithWater()) ?? []], group => group?.Id, "coverage group");
        GroupPipes = [.. Groups.Select(group => group.Pipes.Count > 0
            ? group.Pipes.Select(pipe => Network.PipeOf(pipe, $"Coverage group '{group.Id}'")).Distinct().ToArray()
            : throw Require.Bad($"Coverage group '{group.Id}' has no pipes. Give it at least one, or remove it."))];
    }

    /// <summary>Every pipe, threatened or not.</summary>
    public IReadOnlyList<HardeningPipe> Pipes => Array.AsReadOnly(Network.Pipes);

    /// <summary>The ids of the nodes that have water whatever fails, including the ends of trunk mains.</summary>
    public IReadOnlyList<string> Sources { get; }

    /// <summary>The critical customers.</summary>
    public IReadOnlyList<CriticalCustomer> Customers { get; }

    /// <summary>The coverage groups: those that were given, and then the grid's.</summary>
    public IReadOnlyList<CoverageGroup> Groups { get; }

    /// <summary>How the pipes' paths relate to the globe, or null on a plane.</summary>
    public Projection? Projection => Network.Projection;

    internal PipeNetwork Network { get; }

    internal HazardZones? Hazards => parts.Hazards;

    internal IEnumerable<string> GivenSources => parts.Sources;

    internal int[] SourceNodes { get; }

    internal int[] CustomerNodes { get; }

    internal int[][] GroupPipes { get; }

    /// <summary>The problem of a network. Its supplies are the sources, and its demand nodes the customers.</summary>
    public static HardeningProblem For(Network network)
    {
        ArgumentNullException.ThrowIfNull(network);
        return For(PipeSources.Of(network), network.Supplies.Select(node => node.Id)).WithCustomers(network.Demands.Select(node => node.Id));
    }

    /// <summary>The problem of a water model, with no customers yet. Reservoirs, tanks and inflows are the sources. Pumps and valves never fail.</summary>
    /// <param name="model">The model.</param>
    /// <param name="metresPerMapUnit">The scale of its coordinates, or null to find it from the pipes' lengths.</param>
    public static HardeningProblem For(WaterModel model, double? metresPerMapUnit = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        double scale = Require.Positive(metresPerMapUnit ?? WaterMap.MetresPerUnit(model), "The scale of the map");
        return For(PipeSources.Of(model, null, scale, point => new PlanePoint(scale * point.X, scale * point.Y)), SourcesOf(model));
    }

    /// <summary>The problem of a water model whose coordinates are longitudes and latitudes.</summary>
    public static HardeningProblem For(WaterModel model, Projection projection)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(projection);
        return For(model, projection, point => (point.X, point.Y));
    }

    /// <summary>
    /// The problem of a coupled model's water pipes under a hazard. Reservoirs and inflows are the sources, and no main is a trunk that
    /// never fails. The customers are the junctions with critical users, or if there are none, all that serve people.
    /// </summary>
    /// <param name="exposure">The model under shaking or ground failure.</param>
    /// <param name="leastRepairsPerKm">
    /// A pipe is threatened if it is not ductile and expects this many repairs at the hazard's median. Brittle pipe expects the default at 0.11 m/s.
    /// </param>
    public static HardeningProblem For(Exposure exposure, double leastRepairsPerKm = 0.02) =>
        ExposedPipes.ProblemOf(exposure ?? throw new ArgumentNullException(nameof(exposure)), leastRepairsPerKm);

    /// <summary>The problem of a pipe under every road, with no sources or customers yet. Edge i is pipe P(i + 1), and node i is N(i + 1).</summary>
    public static HardeningProblem For(RoadGraph roads)
    {
        ArgumentNullException.ThrowIfNull(roads);
        return For(PipeSources.Of(roads), []);
    }

    /// <summary>This problem with only the pipes near some hazards threatened.</summary>
    public HardeningProblem WithHazards(SeismicHazards hazards)
    {
        ArgumentNullException.ThrowIfNull(hazards);
        var zones = new HazardZones(Network, hazards);
        return new(parts with { Hazards = zones, Exposed = zones.Threatens });
    }

    /// <summary>This problem with only the pipes that pass a test threatened, instead of those near hazards. Trunk mains, pumps and valves still hold.</summary>
    public HardeningProblem WithThreatened(Func<HardeningPipe, bool> isThreatened) => new(parts with { Exposed = [.. Pipes.Select(isThreatened)] });

    /// <summary>This problem with another replacement cost for each pipe.</summary>
    public HardeningProblem WithCosts(Func<HardeningPipe, double> cost) => new(parts with { Network = parts.Network.With((pipe, index) => pipe with { Cost = cost(Network.Pipes[index]) }) });

    /// <summary>This problem with pipes of at least a diameter as trunk mains, which never fail and are sources. The default is 24 inches, and null is none.</summary>
    public HardeningProblem WithTrunkMains(double? leastDiameterM) =>
        new(parts with { TrunkM = leastDiameterM is { } least ? Require.Positive(least, "The diameter of a trunk main") : null });

    /// <summary>This problem with other sources, beside the trunk mains.</summary>
    public HardeningProblem WithSources(params IEnumerable<string> nodes) => new(parts with { Sources = [.. nodes] });

    /// <summary>This problem with the node nearest to each feature as its sources, beside the trunk mains. A feature must be within a distance of one.</summary>
    public HardeningProblem WithSources(MapLayer places, double withinM = 1000) => WithSources(Network.Snap(places, withinM, "source").Select(place => place.Node));

    /// <summary>This problem with other customers, one at each of these nodes and named after it.</summary>
    public HardeningProblem WithCustomers(params IEnumerable<string> nodes) => WithCustomers(nodes.Distinct().Select(node => new CriticalCustomer(node, node)));

    /// <summary>This problem with other customers.</summary>
    public HardeningProblem WithCustomers(IEnumerable<CriticalCustomer> customers) => new(parts with { Customers = [.. customers] });

    /// <summary>This problem with a customer for each feature, named by its id or name, at the nearest node. A feature must be within a distance of one.</summary>
    public HardeningProblem WithCustomers(MapLayer places, double withinM = 1000) =>
        WithCustomers(Network.Snap(places, withinM, "customer").Select(place => new CriticalCustomer(place.Name, place.Node)));

    /// <summary>This problem with other coverage groups, beside those of a grid.</summary>
    public HardeningProblem WithGroups(params IEnumerable<CoverageGroup> groups) => new(parts with { Groups = [.. groups] });

    /// <summary>This problem with a coverage group in each cell of a grid, or with null, with no grid.</summary>
    public HardeningProblem WithCoverage(CoverageGrid? grid) => new(parts with { Grid = grid });

    /// <summary>Finds the cheapest plan, with a proven bound on its cost. It is infeasible if no pipes lead to a customer or a group.</summary>
    /// <param name="solver">Null for the built-in branch and cut, which is much the faster. A back end solves the paper's FB-MILP instead.</param>
    /// <param name="options">When to stop, or null for the defaults.</param>
    /// <param name="cancellation">Ends the solve with an <see cref="OperationCanceledException"/>.</param>
    public SolveResult<HardeningPlan> Solve(ILinearSolver? solver = null, HardeningOptions? options = null, CancellationToken cancellation = default) =>
        Run(options, (valid, deadline) => solver is null ? CutSolve.Run(this, valid, deadline, cancellation) : MilpSolve.Cheapest(this, solver, valid, deadline, cancellation));

    /// <summary>The paper's BC-MILP: the pipes that serve the most customers and groups within a budget. The objective is the number left without water.</summary>
    public SolveResult<HardeningPlan> SolveWithin(double budget, ILinearSolver solver, HardeningOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(solver);
        Require.NonNegative(budget, "The budget");
        return Run(options, (valid, deadline) => MilpSolve.Within(this, budget, solver, valid, deadline, cancellation));
    }

    /// <summary>The paper's MyoPlan: BC-MILP again and again with one budget, until all are served. The objective is the whole cost, and has no bound.</summary>
    public SolveResult<InstalmentPlan> SolveMyopically(double budget, ILinearSolver solver, HardeningOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(solver);
        Require.Positive(budget, "The budget");
        return Run(options, (valid, deadline) => MyopicSolve.Run(this, budget, solver, valid, deadline, cancellation));
    }

    /// <summary>FB-MILP, or with a budget BC-MILP, for export to another solver. Variables x[pipe,+] and x[pipe,-] choose a pipe.</summary>
    public LinearProblem ToLinearProblem(double? budget = null)
    {
        if (Unreachable() is [string cause, ..])
            throw new InvalidInputException(cause);
        return new FlowMilp(this, new ContractedNetwork(this), budget is { } most ? Require.NonNegative(most, "The budget") : null).Problem;
    }

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Prose.Count(Pipes.Count, "pipe")} ({Prose.Number(Pipes.Count(pipe => pipe.IsThreatened))} threatened), "
        + $"{Prose.Count(Sources.Count, "source")}, {Prose.Count(Customers.Count, "customer")}, {Prose.Count(Groups.Count, "coverage group")}";

    internal static HardeningProblem For(PipeNetwork network, IEnumerable<string> sources) => new(new Parts(network, [.. sources], []));

    internal static HardeningProblem For(WaterModel model, Projection projection, Func<PlanePoint, (double Lon, double Lat)> toGlobe) =>
        For(PipeSources.Of(model, projection, 1, point => toGlobe(point) is var (lon, lat) ? projection.ToPlane(lon, lat) : default), SourcesOf(model));

    internal bool IsTrunk(HardeningPipe pipe) => pipe.DiameterM >= parts.TrunkM * (1 - 1e-6);

    /// <summary>A sentence for each customer and group that no pipes lead to.</summary>
    internal string[] Unreachable()
    {
        Require.That(Sources.Count > 0, $"The network has no source and no trunk main. Name the nodes where water enters.");
        Require.That(Customers.Count + Groups.Count > 0, $"There are no critical customers and no coverage groups, so there is nothing to plan. Give some of either.");
        bool[] reached = Network.Supplied(SourceNodes, _ => true);
        return
        [
            .. Customers.Where((_, index) => !reached[CustomerNodes[index]])
                .Select(customer => $"No pipes lead from a source to customer '{customer.Id}' at node '{customer.Node}'. Connect it, move it or remove it."),
            .. Groups.Where((_, index) => !GroupPipes[index].Any(pipe => reached[Network.Ends[pipe].From]))
                .Select(group => $"No pipes lead from a source to coverage group '{group.Id}'. Connect one of its pipes, or remove it."),
        ];
    }

    internal static IEnumerable<string> SourcesOf(WaterModel model) =>
        model.Nodes.Where(node => node is not Junction junction || junction.Demands.Sum(demand => demand.BaseM3S) < 0).Select(node => node.Id);

    private static System.Collections.ObjectModel.ReadOnlyCollection<T> Named<T>(T[] items, Func<T?, string?> idOf, string kind)
    {
        HashSet<string> ids = new(StringComparer.Ordinal);
        foreach ((int index, string? id) in items.Select(idOf).Index())
        {
            Require.That(!string.IsNullOrWhiteSpace(id), $"The {kind} at place {index + 1} has no id. Give every one an id.");
            Require.That(ids.Add(id), $"Two {kind}s have the id '{id}'. Rename one.");
        }

        return Array.AsReadOnly(items);
    }

    private int[] NodesWithWater()
    {
        bool[] reached = Network.Supplied(SourceNodes, _ => true);
        return [.. Network.Ends.SelectMany(ends => new[] { ends.From, ends.To }).Distinct().Where(node => reached[node])];
    }

    private SolveResult<T> Run<T>(HardeningOptions? options, Func<HardeningOptions, Deadline, SolveResult<T>> solve)
        where T : class
    {
        options = (options ?? new HardeningOptions()).Validated();
        var deadline = new Deadline(options.TimeLimit);
        return Results.IfUnreachable<T>(this, deadline) ?? solve(options, deadline);
    }

    /// <summary>What was given, before the trunk mains and the hazards are applied.</summary>
    private sealed record Parts(PipeNetwork Network, string[] Sources, CriticalCustomer[] Customers)
    {
        public CoverageGroup[] Groups { get; init; } = [];

        public CoverageGrid? Grid { get; init; }

        public double? TrunkM { get; init; } = TrunkDiameterM;

        public HazardZones? Hazards { get; init; }

        public bool[]? Exposed { get; init; }
    }
}
