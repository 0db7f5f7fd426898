using InfraSynth.Geography;
using InfraSynth.Hydraulics;
using InfraSynth.Measures;
using InfraSynth.Networks.WaterModels;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Index.Strtree;

namespace InfraSynth.WaterSynthesis;

/// <summary>The paper's four measures of a network of n nodes and m links, in which parallel links count once.</summary>
public sealed record WaterTopology
{
    internal WaterTopology(double edgeDensity, double meanDegree, double? meshedness, double spectralGap) =>
        (EdgeDensity, MeanDegree, Meshedness, SpectralGap) = (edgeDensity, meanDegree, meshedness, spectralGap);

    /// <summary>2m / (n (n − 1)).</summary>
    public double EdgeDensity { get; }

    /// <summary>2m / n.</summary>
    public double MeanDegree { get; }

    /// <summary>The independent loops over 2n − 5, or null for under three nodes.</summary>
    public double? Meshedness { get; }

    /// <summary>The difference between the two largest eigenvalues of the adjacency matrix.</summary>
    public double SpectralGap { get; }
}

/// <summary>A run with a source out of service beside one without. The other reservoirs are not held to any capacity.</summary>
public sealed class SourceOutage
{
    internal SourceOutage(HydraulicResult baseline, HydraulicResult outage) => (Baseline, Outage) = (baseline, outage);

    /// <summary>The run with every source.</summary>
    public HydraulicResult Baseline { get; }

    /// <summary>The run without one. See its warnings for steps that did not converge.</summary>
    public HydraulicResult Outage { get; }

    /// <summary>The mean over junctions of the pressure lost at the end, in m, with negative pressures taken as 0. Null unless both runs ended in a converged state.</summary>
    public double? MeanPressureDropM => EndsSettled(Baseline) && EndsSettled(Outage)
        ? Outage.Model.Nodes.OfType<Junction>().Average(node => Outage.Snapshots[^1].PressureDropM(node.Id, Baseline.Snapshots[^1]))
        : null;

    // With every source shut or empty there is no pressure anywhere, whatever the solver makes of the heads.
    private static bool EndsSettled(HydraulicResult run) => run is { IsComplete: true, Snapshots: [.., var last] } && (last.Converged || !last.Users.Any());
}

/// <summary>The measures by which Bonney et al. compare water networks.</summary>
public static class WaterEvaluation
{
    private const int ExtraTrials = 100;
    internal static readonly double[] BinCentresM = [0.051, 0.102, 0.152, 0.203, 0.254, 0.305, 0.356, 0.406, 0.457];

    /// <summary>The topology of a model's links, open or closed.</summary>
    /// <exception cref="InvalidInputException">The model has no link.</exception>
    public static WaterTopology Topology(WaterModel model, CancellationToken cancellation = default)
    {
        Require.That(model is { Links.Count: > 0 }, $"The water model has no links, so it has no topology.");
        var graph = new SimpleGraph(model.Nodes.Count, model.Ends.SelectMany(ends => new[] { (ends.From, ends.To, 1.0), (ends.To, ends.From, 1.0) }));
        var pieces = new Numerics.DisjointSets(model.Nodes.Count);
        Array.ForEach(model.Ends, ends => pieces.Join(ends.From, ends.To));
        Dictionary<string, double?> local = StandardMeasures.Local(graph, pieces.SetCount).ToDictionary(measure => measure.Name, measure => measure.Value);
        return new(local["edge_density"]!.Value, local["mean_degree"]!.Value, local["meshedness"], Spectrum.Gap(graph, cancellation).Value);
    }

    /// <summary>The share of pipe length that is nearest to each of the paper's nine diameters, from 2 to 18 inches. The last takes all wider pipes.</summary>
    /// <exception cref="InvalidInputException">The model has no pipe.</exception>
    public static IReadOnlyList<(double DiameterM, double Share)> DiameterShares(WaterModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        ILookup<double, double> lengths = model.Links.OfType<Pipe>().ToLookup(pipe => BinCentresM[BinOf(pipe.DiameterM)], pipe => pipe.LengthM);
        double total = lengths.Sum(bin => bin.Sum());
        Require.That(total > 0, $"The water model has no pipes, so it has no diameters.");
        return Array.ConvertAll(BinCentresM, centre => (centre, lengths[centre].Sum() / total));
    }

    /// <summary>The place in <see cref="BinCentresM"/> of the size that is nearest to a diameter.</summary>
    internal static int BinOf(double diameterM) => Array.IndexOf(BinCentresM, BinCentresM.MinBy(centre => Math.Abs(centre - diameterM)));

    /// <summary>
    /// The paper's P-MAE in m: the mean over zones of the difference between two networks' mean junction pressures, with
    /// negative pressures taken as 0. Tanks first settle for 96 hours. A zone counts only if both have junctions in it.
    /// </summary>
    /// <param name="network">One network.</param>
    /// <param name="reference">The other.</param>
    /// <param name="zones">Polygons such as census block groups, in the coordinates of the networks' inputs.</param>
    /// <param name="cancellation">Ends the call with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidInputException">No zone holds junctions of both, or a model's hydraulics do not converge.</exception>
    public static double PressureErrorM(SyntheticWaterNetwork network, SyntheticWaterNetwork reference, IEnumerable<Geometry> zones, CancellationToken cancellation = default)
    {
        var index = new STRtree<(int Number, IPreparedGeometry Shape)>();
        foreach ((int number, Geometry zone) in zones.Index())
        {
            if (zone is not IPolygonal)
                throw Require.Bad($"Zone {number + 1} is {zone?.GeometryType ?? "missing"}. Give polygons.");
            index.Insert(zone.EnvelopeInternal, (number, PreparedGeometryFactory.Prepare(zone)));
        }

        (Dictionary<int, double> own, Dictionary<int, double> other) = (ZoneMeans(network), ZoneMeans(reference));
        double[] errors = [.. own.Keys.Where(other.ContainsKey).Select(zone => Math.Abs(own[zone] - other[zone]))];
        return errors.Length > 0 ? errors.Average() : throw Require.Bad($"The zones do not overlap both networks. Check that all are of the same town, and their coordinate systems.");

        Dictionary<int, double> ZoneMeans(SyntheticWaterNetwork of)
        {
            HydraulicSnapshot state = of.Model.Nodes.Any(node => node is Tank) ? Settled(of.Model, cancellation) : of.State;
            return of.Model.Nodes.OfType<Junction>().SelectMany(junction =>
            {
                (double x, double y) = of.Projection?.ToGlobe(junction.Position!.Value) ?? (junction.Position!.Value.X, junction.Position.Value.Y);
                Point place = Shapes.Factory.CreatePoint(new Coordinate(x, y));
                return index.Query(place.EnvelopeInternal).Where(zone => zone.Shape.Covers(place)).Select(zone => (zone.Number, state.Node(junction.Id).GaugePressureM));
            }).GroupBy(item => item.Number).ToDictionary(zone => zone.Key, zone => zone.Average(item => item.GaugePressureM));
        }
    }

    /// <summary>Simulates a model with and without one source, with demand that depends on pressure. A pump that the outage leaves without suction stops for good.</summary>
    /// <param name="model">The model.</param>
    /// <param name="source">The id of a reservoir or tank. Plants are R1, R2 and so on.</param>
    /// <param name="duration">How long, or null for 48 hours.</param>
    /// <param name="cancellation">Ends the call with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidInputException">There is no such source.</exception>
    public static SourceOutage Outage(WaterModel model, string source, TimeSpan? duration = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        model = Timed(model, duration ?? TimeSpan.FromHours(48));
        WaterModel damaged = model.WithSourceOutage(source);
        HydraulicResult baseline = model.Simulate(null, cancellation);
        IEnumerable<Rule> trips = model.Links.OfType<Pump>().Where(pump => model.Node(pump.From) is Junction && baseline.Snapshots.All(state => state.Node(pump.From).PressureM > 0))
            .Select(pump => new Rule($"dry-{pump.Id}", [new RuleCondition(pump.From, RuleVariable.Pressure, RuleRelation.Below, 0)], [LinkAction.Close(pump.Id)]));
        return new SourceOutage(baseline, damaged.With([.. trips, .. Starved(model, source).Select(link => new Outage(link.Id))]).Simulate(null, cancellation));
    }

    /// <summary>The pumps and valves that no other source can reach. Left working on no water, they keep the solver from settling.</summary>
    private static IEnumerable<WaterLink> Starved(WaterModel model, string source)
    {
        HashSet<string> switched = [.. model.Controls.Select(control => control.Action).Concat(model.Rules.SelectMany(rule => rule.Then.Concat(rule.Else))).Select(action => action.Link)];
        Forest reached = new Incidence(model.Nodes.Count, model.Ends).Grow(
            Enumerable.Range(0, model.Nodes.Count).Where(node => model.Nodes[node] is Junction junction ? junction.Demands.Any(demand => demand.BaseM3S < 0) : model.Nodes[node].Id != source),
            (edge, from) => model.Links[edge] is var link && ((link.Status == LinkStatus.Closed && !switched.Contains(link.Id)) || (IsOneWay(link) && from != model.Ends[edge].From)) ? double.PositiveInfinity : 1);
        return model.Links.Where((link, i) => IsOneWay(link) && reached.Root[model.Ends[i].From] < 0);

        static bool IsOneWay(WaterLink link) => link is Pump or Valve { Kind: ValveKind.PressureReducing, Status: LinkStatus.Active };
    }

    private static WaterModel Timed(WaterModel model, TimeSpan duration) => model.With(model.Times with { Duration = duration })
        .With(model.Options with { PressureDriven = model.Options.PressureDriven ?? new PressureDrivenDemand(), StrictTanks = true, ExtraTrials = model.Options.ExtraTrials ?? ExtraTrials });

    /// <summary>The state once the tanks have had 96 hours to find their levels.</summary>
    private static HydraulicSnapshot Settled(WaterModel model, CancellationToken cancellation) =>
        Timed(model, TimeSpan.FromHours(96)).Simulate(null, cancellation) is { Converged: true, IsComplete: true } run
            ? run.Snapshots[^1]
            : throw Require.Bad($"The hydraulics did not converge while the tanks settled, so pressures cannot be compared. Check the tanks and pumps.");
}
