using InfraSynth.Geography;
using InfraSynth.Hydraulics;
using InfraSynth.IO;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Optimization;
using InfraSynth.OrTools;
using InfraSynth.WaterSynthesis;
using NetTopologySuite.Geometries;

namespace InfraSynth.Benchmarks;

/// <summary>The experiment of Bonney et al. on two towns with known pipes, and the fast flow beside the exact one.</summary>
internal static class RoadQualitySuite
{
    private const int Seeds = 10;
    private const double ZoneDegrees = 0.01;

    public static IEnumerable<Figure> Run()
    {
        foreach ((string town, MapLayer streets, WaterSite site) in new[] { SantBoi(), Ky4() })
        {
            var solver = new NetworkSimplexSolver();
            var problem = WaterSynthesisProblem.For(RoadGraph.Of(streets), site);
            SyntheticWaterNetwork recorded = WaterSynthesisProblem.FromRecords(site, WaterSynthesisOptions.Published).Solution;

            // As in the paper, one multiplier serves all three models. It gives the one with no records the recorded mean diameter.
            double multiplier = problem.Revealing(0, 0).Solve(solver, WaterSynthesisOptions.Published with { MeanDiameterM = recorded.MeanDiameterM }).Solution.PeakMultiplier;
            WaterSynthesisOptions options = WaterSynthesisOptions.Published with { PeakMultiplier = multiplier };
            yield return new($"{town}: calibrated multiplier", $"{multiplier:G4}", $"records: {Describe(recorded)}");
            double before = double.PositiveInfinity;
            foreach ((double share, double paper) in new[] { (0, 0.0983), (0.5, 0.0711), (1, 0.0575) })
            {
                SyntheticWaterNetwork[] built = [.. Enumerable.Range(1, Seeds).Select(seed => problem.Revealing(share, seed).Solve(solver, options).Solution)];
                double error = built.Average(network => network.DiameterErrorM!.Value);
                yield return new($"{town}, {share:P0} known: D-MAE in mm", Spread(built.Select(network => 1000 * network.DiameterErrorM)), $"the paper's town: {1000 * paper:F1}", share > 0 ? "falls" : "", share > 0 ? error < before : null);
                yield return new("The same on hidden pipes", Spread(built.Select(network => 1000 * network.HiddenDiameterErrorM)));
                yield return new("P-MAE in m", Spread(built.Select(network => (double?)WaterEvaluation.PressureErrorM(network, recorded, Zones(streets)))));
                yield return new("The first seed's network", Describe(built[0]));
                before = error;
            }

            if (site.Pumps.Count > 0)
                yield return AgainstTheRealKy4(problem, options);
            foreach ((double share, int seed) in town == "ky4" ? [(0.1, 1), (0.5, 1), (1, 1)] : new[] { (0.5, 1), (0.5, 2), (0.5, 3), (0.5, 4), (0.5, 5), (1, 1) })
            {
                SolveResult<SyntheticWaterNetwork> fast = problem.Revealing(share, seed).Solve(solver, options);
                SolveResult<SyntheticWaterNetwork> exact = problem.Revealing(share, seed).Solve(solver, options with { ExactSolver = new OrToolsSolver(), TimeLimit = TimeSpan.FromSeconds(30) });
                yield return new($"{town}, {share:P0} known, seed {seed}: the fast flow's cost over SCIP's best", $"{fast.Objective / exact.Objective - 1:P2} in {Figure.Time(fast.Elapsed.TotalSeconds)}",
                    $"{exact.Status}, {exact.Gap:P1} above its bound, in {Figure.Time(exact.Elapsed.TotalSeconds)}");
            }
        }
    }

    /// <summary>The model from the records has pumps of a guessed head and no controls, so it is also set beside the utility's own.</summary>
    private static Figure AgainstTheRealKy4(WaterSynthesisProblem problem, WaterSynthesisOptions published)
    {
        HydraulicSnapshot real = Settled(EpanetFile.Read(Prerequisites.Data("epanet", "ky4.inp")));
        Dictionary<(double, double), double> truth = Layer("ky4", "ky4_junctions").Features.GroupBy(junction => Square((junction.Geometry.Coordinate.X, junction.Geometry.Coordinate.Y)))
            .ToDictionary(square => square.Key, square => square.Average(junction => real.Node(junction.Text("name")!).GaugePressureM));
        return new("ky4, all known: P-MAE in m against its own EPANET model, for the published, default and engineered designs",
            string.Join(", ", new[] { published, new(), new() { Engineering = new() } }.Select(options => $"{Error(problem.Solve(null, options).Solution):F1}")));

        double Error(SyntheticWaterNetwork network)
        {
            HydraulicSnapshot state = Settled(network.Model);
            return network.Model.Nodes.OfType<Junction>().GroupBy(junction => Square(network.Projection!.ToGlobe(junction.Position!.Value))).Where(square => truth.ContainsKey(square.Key))
                .Average(square => Math.Abs(square.Average(junction => state.Node(junction.Id).GaugePressureM) - truth[square.Key]));
        }

        static HydraulicSnapshot Settled(WaterModel model) =>
            model.With(model.Times with { Duration = TimeSpan.FromHours(96) }).With(model.Options with { PressureDriven = new(), ExtraTrials = 100 }).Simulate().Snapshots[^1];

        static (double, double) Square((double X, double Y) place) => (Math.Floor(place.X / ZoneDegrees), Math.Floor(place.Y / ZoneDegrees));
    }

    private static string Describe(SyntheticWaterNetwork network) => WaterEvaluation.Topology(network.Model) is var shape
        ? $"{network.LengthM / 1000:F1} km, {1000 * network.MeanDiameterM:F0} mm, degree {shape.MeanDegree:F2}, meshedness {shape.Meshedness:F3}, spectral gap {shape.SpectralGap:F3}"
        : "";

    private static string Spread(IEnumerable<double?> values) =>
        values.OfType<double>().ToArray() is { Length: > 0 } some ? $"{some.Average():F1} ({some.Min():F1} to {some.Max():F1})" : "none";

    private static IEnumerable<Geometry> Zones(MapLayer layer) => layer.Features.SelectMany(feature => feature.Geometry.Coordinates)
        .Select(corner => (X: Math.Floor(corner.X / ZoneDegrees), Y: Math.Floor(corner.Y / ZoneDegrees))).Distinct()
        .Select(cell => Shapes.Factory.ToGeometry(new Envelope(cell.X * ZoneDegrees, (cell.X + 1) * ZoneDegrees, cell.Y * ZoneDegrees, (cell.Y + 1) * ZoneDegrees)));

    private static MapLayer Layer(string town, string name) => GisFile.Read(Prerequisites.Data("gis", town, $"{name}.geojson"));

    // The data has no plant or demand. One is put at the north-west end, and its flow is spread along the streets.
    private static (string, MapLayer, WaterSite) SantBoi() => ("Sant Boi", Layer("santboi", "streets"), new WaterSite(new WaterPlant(2.0245, 41.3495, 0.02))
    {
        Pipes = WaterFiles.Pipes(Layer("santboi", "pipes")),
        Terrain = GisFile.ReadTerrain(Prerequisites.Data("gis", "santboi", "dem.tif")),
    });

    private static (string, MapLayer, WaterSite) Ky4() => ("ky4", Layer("ky4", "ky4_pipes"), new WaterSite(new WaterPlant(-85.55038, 38.07589, 0.1))
    {
        Pipes = WaterFiles.Pipes(Layer("ky4", "ky4_pipes")),
        Use = WaterFiles.Demands(Layer("ky4", "ky4_junctions")),
        Tanks = WaterFiles.Tanks(Layer("ky4", "ky4_tanks")),
        Pumps = WaterFiles.Pumps(Layer("ky4", "ky4_pumps")),
        Terrain = GisFile.ReadTerrain(Prerequisites.Data("gis", "ky4", "ky4_elevation.tif")),
    });
}
