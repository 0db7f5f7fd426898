using InfraSynth.Geography;
using InfraSynth.Numerics;
using InfraSynth.Optimization;
using InfraSynth.Spatial;
using NetTopologySuite.Geometries.Prepared;

namespace InfraSynth.WaterSynthesis;

/// <summary>
/// A water network to lay along roads, by the method of Bonney et al., "Data-informed synthetic networks of water
/// distribution systems for resilience analysis in Puerto Rico". Immutable and safe to share between threads.
/// </summary>
public sealed class WaterSynthesisProblem
{
    private readonly RoadGraph roads;
    private readonly WaterSite site;
    private readonly PipePlan candidates;

    // For each road edge: its recorded pipe, or diameter 0. And whether the solve is told of that.
    private readonly (double DiameterM, double? Roughness)[] recorded;
    private readonly bool[] revealed;

    private WaterSynthesisProblem(RoadGraph roads, WaterSite site, PipePlan candidates, (double, double?)[] recorded, bool[] revealed) =>
        (this.roads, this.site, this.candidates, this.recorded, this.revealed) = (roads, site, candidates, recorded, revealed);

    /// <summary>What <see cref="Revealing"/> was told, or null.</summary>
    private (double Share, long Seed)? Experiment { get; init; }

    /// <summary>Joins the plants to the roads, puts the demand on nodes, and matches known pipes to roads.</summary>
    /// <exception cref="InvalidInputException">Demand is above capacity, a plant is over 1,500 m from any road, or a layer does not overlap the roads.</exception>
    public static WaterSynthesisProblem For(RoadGraph roads, WaterSite site, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(roads);
        ArgumentNullException.ThrowIfNull(site);
        return For(roads, site.Validated(), null, cancellation);
    }

    private static WaterSynthesisProblem For(RoadGraph roads, WaterSite site, WaterDesignOptions? engineering, CancellationToken cancellation)
    {
        IEnumerable<PlanLink> links = roads.Edges.Select((edge, i) =>
            new PlanLink(edge.From, edge.To, edge.Points) { Road = i, IsOffGround = edge.Feature is { } road && RoadTags.LevelOf(road) != 0 });
        var plan = new PipePlan(roads.Projection, [.. roads.Nodes.Select(node => new PlanNode(node))], [.. links], [.. roads.Notes]) { Area = roads.Area, Roads = roads.Edges };
        Plants.Connect(plan, site, "road", fourWays: true);
        Demands.Assign(plan, site, "road", engineering);
        (double DiameterM, double?)[] recorded = Associate(roads, site.Pipes, plan, cancellation);
        IPreparedGeometry? surveyed = site.SurveyedArea is null ? null : PreparedGeometryFactory.Prepare(Shapes.ToPlane(site.SurveyedArea, roads.Projection, "The surveyed area"));
        return new(roads, site, plan, recorded, [.. roads.Edges.Select((edge, i) =>
            recorded[i].DiameterM > 0 || surveyed?.Covers(Shapes.Factory.CreatePoint(Shapes.AsCoordinate(edge.Points.SplitAt(0.5).After[0]))) == true)]);
    }

    /// <summary>A model straight from a utility's pipes, with no roads, as in the paper's Appendix A.</summary>
    /// <param name="site">The records. Their pipes are the network.</param>
    /// <param name="options">The snapping distance and the design pass, or null for the defaults.</param>
    /// <param name="onGlobe">Whether positions are in degrees. Otherwise they are metres on a plane.</param>
    /// <param name="cancellation">Ends the call with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidInputException">There is no pipe, demand is above capacity, or a plant or a layer is far from the pipes.</exception>
    public static SolveResult<SyntheticWaterNetwork> FromRecords(WaterSite site, WaterSynthesisOptions? options = null, bool onGlobe = true, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(site);
        (site, options) = (site.Validated(), (options ?? new WaterSynthesisOptions()).Validated());
        var clock = new Deadline(null);
        SyntheticWaterNetwork? network = SyntheticWaterNetwork.Finish(RecordLayout.Of(site, onGlobe, options), site, options, null, cancellation);
        return network is null ? Unsolved(clock) : new(SolveStatus.Feasible, Termination.Converged, network, "The network follows the records.", clock.Elapsed);
    }

    /// <summary>
    /// The paper's experiment: this problem with the records of only a random share of the roads, whether they show a pipe or none.
    /// The result's errors are still measured against all the records. With one seed, a larger share reveals all that a smaller one does.
    /// </summary>
    /// <exception cref="InvalidInputException">The share is not between 0 and 1, or there are no records.</exception>
    public WaterSynthesisProblem Revealing(double share, long seed)
    {
        Require.Between(share, 0, 1, "The share of the records");
        Require.That(site.Pipes.Count > 0, $"There are no pipe records to hide. Give the known pipes.");
        int[] ranks = [.. Enumerable.Range(0, recorded.Length)];
        new RandomStream(seed).Fork("records").Shuffle(ranks.AsSpan());
        return new(roads, site, candidates, recorded, Array.ConvertAll(ranks, rank => rank < Math.Round(share * ranks.Length))) { Experiment = (share, seed) };
    }

    /// <summary>
    /// Lays out, sizes and simulates the network. The status, objective and bound are those of the modified minimum cost flow,
    /// in m · m³/s: it is optimal without known pipes, and with them only where an exact solver proves it.
    /// </summary>
    /// <param name="solver">A minimum cost flow back end, such as OrToolsFlowSolver, or null for the built-in one.</param>
    /// <param name="options">How to lay out and size, or null for the defaults.</param>
    /// <param name="cancellation">Ends the call with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidInputException">An option is out of range, or the terrain, tanks or pumps do not overlap the network.</exception>
    public SolveResult<SyntheticWaterNetwork> Solve(IMinCostFlowSolver? solver = null, WaterSynthesisOptions? options = null, CancellationToken cancellation = default)
    {
        solver ??= new NetworkSimplexSolver();
        options = (options ?? new WaterSynthesisOptions()).Validated();
        var deadline = new Deadline(options.TimeLimit);
        WaterSynthesisProblem problem = options.Engineering is { } engineering ? ForEngineering(engineering, cancellation) : this;
        return problem.Solve(solver, options, deadline, cancellation);
    }

    /// <summary>This problem without motorways, and with a demand that leaves the plants room for the peak day.</summary>
    private WaterSynthesisProblem ForEngineering(WaterDesignOptions engineering, CancellationToken cancellation)
    {
        WaterSynthesisProblem problem = For(roads.WithoutMotorways(), site, engineering, cancellation);
        return Experiment is var (share, seed) ? problem.Revealing(share, seed) : problem;
    }

    private SolveResult<SyntheticWaterNetwork> Solve(IMinCostFlowSolver solver, WaterSynthesisOptions options, Deadline deadline, CancellationToken cancellation)
    {
        var work = Workload.Of(1, options.Progress, cancellation);
        work.Report("Laying pipes", 0);
        ChosenPipes chosen = new RoadLayout(candidates, [.. recorded.Select((pipe, i) => revealed[i] ? pipe : ((double, double?)?)null)], solver, cancellation).Choose(options, deadline);
        work.Report("Checking pressures", 0.6);
        SyntheticWaterNetwork? network = SyntheticWaterNetwork.Finish(chosen.Plan, site, options with { PeakMultiplier = chosen.PeakMultiplier }, site.Pipes.Count == 0 ? null : Errors, cancellation);
        work.Report("Done", 1);
        bool optimal = chosen.Termination == Termination.Converged;
        return network is null ? Unsolved(deadline) : new(optimal ? SolveStatus.Optimal : SolveStatus.Feasible, chosen.Termination, network,
            optimal ? "The pipes follow the flow of least cost." : "The pipes follow the best flow found. A better one may exist.", deadline.Elapsed)
        { Objective = chosen.Objective, Bound = chosen.Bound };
    }

    private static SolveResult<SyntheticWaterNetwork> Unsolved(Deadline clock) => new(SolveStatus.NoSolution, Termination.NumericalFailure, null,
        "The hydraulics of the network did not converge. Check the units of the recorded diameters, pumps and tanks.", clock.Elapsed);

    private static (double, double?)[] Associate(RoadGraph roads, IReadOnlyList<PipeRecord> pipes, PipePlan plan, CancellationToken cancellation)
    {
        if (pipes.Count == 0)
            return new (double, double?)[roads.Edges.Count];
        (PlanePoint[] Path, PipeRecord Record)[] sized = [.. pipes.Index().Where(pipe => pipe.Item.DiameterM is not null).SelectMany(
            pipe => Enumerable.Range(0, pipe.Item.Route.NumGeometries).Select(pipe.Item.Route.GetGeometryN),
            (pipe, line) => (Array.ConvertAll(line.Coordinates, corner => plan.Place(corner.X, corner.Y, "The known pipes")), pipe.Item))];
        Require.That(sized.Length > 0, $"No known pipe has a diameter, so none can guide the network. Give diameters, or leave the pipes out.");
        (int[] matches, double strayM) = SpatialAssociation.Match([.. roads.Edges.Select(edge => edge.Points)], [.. sized.Select(pipe => (pipe.Path, pipe.Record.DiameterM!.Value))], cancellation);
        Require.That(matches.Any(pipe => pipe >= 0),
            $"The known pipes do not overlap the roads: none runs along one, within {SpatialAssociation.BuffersM[^1]} m. Check that both are of the same town, and their coordinate systems.");
        if (pipes.Count(pipe => pipe.DiameterM is null) is > 0 and int unsized)
            plan.Note($"{Prose.Count(unsized, "known pipe has", "known pipes have")} no diameter, and {Prose.Were(unsized)} not used.");
        if (strayM >= 1)
            plan.Note($"{Prose.Number(strayM / 1000, 3)} km of the {Prose.Number(sized.Sum(pipe => pipe.Path.LengthM()) / 1000, 3)} km of known pipe follows no road, and was not used.");
        return Array.ConvertAll(matches, pipe => pipe < 0 ? default : (sized[pipe].Record.DiameterM!.Value, sized[pipe].Record.Roughness));
    }

    private (double?, double?) Errors(PipePlan plan)
    {
        double[] laid = new double[recorded.Length];
        foreach (PlanLink pipe in plan.Laid.Where(pipe => pipe.Road >= 0))
            laid[pipe.Road] = Math.Max(laid[pipe.Road], pipe.DiameterM);
        return (MeanError(_ => true), MeanError(road => !revealed[road] && recorded[road].DiameterM > 0));

        double? MeanError(Func<int, bool> counts) => Enumerable.Range(0, laid.Length).Where(counts).ToArray() is { Length: > 0 } some
            ? some.Sum(road => roads.Edges[road].LengthM * Math.Abs(laid[road] - recorded[road].DiameterM)) / some.Sum(road => roads.Edges[road].LengthM)
            : null;
    }
}
