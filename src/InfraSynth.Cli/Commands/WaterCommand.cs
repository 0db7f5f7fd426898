using System.CommandLine;
using System.Text.Json.Nodes;
using InfraSynth.Geography;
using InfraSynth.IO;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Optimization;
using InfraSynth.OrTools;
using InfraSynth.Plots;
using InfraSynth.WaterSynthesis;

namespace InfraSynth.Cli;

/// <summary>infrasynth water.</summary>
internal sealed class WaterCommand : ToolCommand
{
    private static readonly TimeSpan ExactTimeLimit = TimeSpan.FromMinutes(1);

    private readonly WaterSiteFlags town = new();
    private readonly WaterDesignFlags design = new();
    private readonly Option<bool> published = Flags.Switch("--published", "Use the paper's method alone: no commercial sizes, kept pipes or design pass.");
    private readonly Option<double?> multiplier = Flags.Number("--peak-multiplier", "P", "The peak flow that pipes are sized for, over the mean. The default is 2.5, or 6.76 with --published.");
    private readonly Option<double?> meanDiameter = Flags.Number("--mean-diameter", "M", "Choose the peak multiplier so that the mean diameter is this, in m.");
    private readonly Option<double[]?> pressures = Flags.Numbers("--pressures", "LOW,HIGH", "The pressures to hold at demand nodes, in m. The default is 20,100.");
    private readonly Option<bool> noDesign = Flags.Switch("--no-design", "Leave pressures as they fall: no upsizing, boosters or reducing valves.");
    private readonly Option<double?> snap = Flags.Number("--snap", "M", "Ends this close are one junction. The default is 1 m for roads or, without roads, 10 m for pipes.");
    private readonly Option<long?> seed = Flags.Seed("Vary the network at random. Each seed gives another.");
    private readonly Option<double?> knownShare = Flags.Number("--known-share", "X", "Use the records of only this share of the roads, from 0 to 1, to see how well the rest are guessed.");
    private readonly Option<FlowBackEnd?> solver = Flags.Choice<FlowBackEnd>("--solver", "The minimum cost flow back end. The default is builtin.");
    private readonly Option<bool> exact = Flags.Switch("--exact", "With known pipes, also solve the integer model, for 60 s unless --time-limit says otherwise.");
    private readonly Option<TimeSpan?> timeLimit = Flags.Seconds("--time-limit", "When the search for a better flow ends.");
    private readonly Option<int?> outage = Flags.Integer("--outage", "Also simulate 48 hours without this source, counted from 1.", least: 1);
    private readonly Option<bool> geoPackage = Flags.GeoPackage("network.gpkg");

    public WaterCommand()
        : base("water", "Builds an EPANET model of a town from its roads, its pipe records, or both.") =>
        Takes([.. town.All, .. design.All, published, multiplier, meanDiameter, pressures, noDesign, snap, seed, knownShare, solver, exact, timeLimit, geoPackage, outage]);

    private enum FlowBackEnd
    {
        Builtin,
        Ortools,
    }

    public override void Run(CommandRun run)
    {
        WaterSynthesisOptions options = Settings(run).Validated();
        (MapLayer? roads, RoadOptions roadOptions, WaterSite site, bool onGlobe) = town.Read(run);
        Require.That(!(run.Get(outage) > site.Plants.Count), $"--outage is {run.Get(outage)}, and there are {site.Plants.Count} sources. Count them from 1.");
        Require.That(roads is not null || (run.Get(knownShare) is null && options is { MeanDiameterM: null, Seed: null, ExactSolver: null }),
            $"--known-share, --mean-diameter, --seed and --exact choose pipes among roads. Give --roads too.");
        SolveResult<SyntheticWaterNetwork> result = run.Timed(() =>
        {
            if (roads is null)
                return WaterSynthesisProblem.FromRecords(site, options, onGlobe, run.Cancellation);
            var graph = RoadGraph.Of(roads, roadOptions with { SnapM = run.Get(snap) ?? roadOptions.SnapM }, run.Cancellation);
            run.Summary["road_edges"] = graph.Edges.Count;
            var problem = WaterSynthesisProblem.For(graph, site, run.Cancellation);
            return (run.Get(knownShare) is { } share ? problem.Revealing(share, run.Get(seed) ?? 0) : problem).Solve(run.Get(solver) == FlowBackEnd.Ortools ? new OrToolsFlowSolver() : null, options, run.Cancellation);
        });
        if (!run.Record(result))
            return;

        SyntheticWaterNetwork network = result.Solution;
        (run.Summary["objective"], run.Summary["bound"], run.Summary["flat_ground"]) = (result.Objective, result.Bound, site.Terrain is null);
        Summarise(network, run);
        SourceOutage? stopped = run.Get(outage) is { } plant ? SimulateOutage(network, $"R{plant}", run) : null;
        foreach ((int i, WaterPlant other) in site.Plants.Index().Where(_ => stopped?.MeanPressureDropM is not null))
        {
            if (-stopped!.Outage.Snapshots[^1].Node($"R{i + 1}").OutflowM3S is var given && given > DesignPass.CapacityTolerance * other.CapacityM3S)
                run.Note($"In the outage R{i + 1} gives {given:G4} m³/s, above its capacity of {other.CapacityM3S:G4} m³/s, so the share served is too high.");
        }

        run.Write(() => WaterFiles.Write(network, run.Folder));
        if (network.Engineered is not null)
            run.Write(() => ModelFolder.WriteInto(network.ToCoupledModel(), run.PathOf("model")));
        if (run.Get(geoPackage))
            run.Write(() => GeoPackageFile.Write(network, run.PathOf("network.gpkg")));
        if (run.WantsReport)
            run.SaveReport(() => HtmlReport.Of(network, stopped), "map", SystemMap.Of(network));
    }

    private static void Summarise(SyntheticWaterNetwork network, CommandRun run)
    {
        WaterModel model = network.Model;
        WaterTopology topology = WaterEvaluation.Topology(model, run.Cancellation);
        double[] pressures = [.. network.State.Nodes.Where(node => node.RequiredM3S > 0).Select(node => node.PressureM)];

        // An engineered network's pressures move through the day, so its range is that of the design's trial.
        double lowestM = network.Engineered?.Pressures.Values.Min(user => user.LowestM) ?? pressures.Min();
        double highestM = network.Engineered?.Pressures.Values.Max(user => user.HighestM) ?? pressures.Max();
        (string Name, double? Value)[] figures =
        [
            ("junctions", model.Nodes.OfType<Junction>().Count()), ("pipes", model.Links.OfType<Pipe>().Count()), ("pumps", model.Links.OfType<Pump>().Count()),
            ("valves", model.Links.OfType<Valve>().Count()), ("tanks", model.Nodes.OfType<Tank>().Count()), ("length_m", network.LengthM), ("mean_diameter_m", network.MeanDiameterM),
            ("peak_multiplier", network.PeakMultiplier), ("demand_m3s", network.State.RequiredM3S), ("demand_nodes", pressures.Length), ("out_of_range", network.OutOfRange.Count),
            ("lowest_pressure_m", lowestM), ("highest_pressure_m", highestM), ("diameter_error_m", network.DiameterErrorM), ("hidden_diameter_error_m", network.HiddenDiameterErrorM),
            ("edge_density", topology.EdgeDensity), ("mean_degree", topology.MeanDegree), ("meshedness", topology.Meshedness), ("spectral_gap", topology.SpectralGap),
            ("centre_lon", network.Projection?.CentreLongitude), ("centre_lat", network.Projection?.CentreLatitude),
        ];
        foreach ((string name, double? value) in figures)
            run.Summary[name] = value;
        run.Summary["diameter_shares"] = new JsonArray([.. WaterEvaluation.DiameterShares(model).Select(bin => new JsonObject { ["diameter_m"] = bin.DiameterM, ["share"] = bin.Share })]);
        run.Print($"Built {network}.");
        run.Print($"{Prose.Count(pressures.Length, "demand node draws", "demand nodes draw")} {HtmlPage.Format(network.State.RequiredM3S)} m³/s, at {lowestM:0.#} to {highestM:0.#} m of pressure.");
        if (network.Engineered is { } engineered)
            SummariseEngineering(engineered, run);
        foreach (string note in network.Notes)
            run.Note(note);
    }

    private static void SummariseEngineering(EngineeredWater water, CommandRun run)
    {
        int stations = water.Stations.Count(station => station.Reservoir is null);
        run.Summary["pump_stations"] = stations;
        run.Summary["storage_m3"] = water.StorageM3;
        run.Summary["storage_hours"] = water.StorageHours;
        run.Summary["mean_power_w"] = water.MeanPowerW;
        run.Summary["shortfalls"] = water.Shortfalls.Count;
        run.Print($"The tanks hold {water.StorageHours:0.#} hours of demand. Treatment and pumping draw {HtmlPage.Format(water.MeanPowerW / 1000)} kW on average, with {Prose.Count(stations, "pump station")} beyond the plants.");
    }

    private static SourceOutage SimulateOutage(SyntheticWaterNetwork network, string plant, CommandRun run)
    {
        SourceOutage stopped = WaterEvaluation.Outage(network.Model, plant, null, run.Cancellation);
        if (stopped.MeanPressureDropM is not { } drop)
        {
            run.NoSolution($"The hydraulics did not converge through the outage of {plant}. The model was written without it.");
            return stopped;
        }

        bool converged = stopped.Outage.Converged && stopped.Baseline.Converged;
        if (!converged)
            run.Note("Some steps before the end of the outage did not converge, so its figures are approximate.");
        run.Summary["outage"] = new JsonObject { ["source"] = plant, ["converged"] = converged, ["mean_pressure_drop_m"] = drop, ["served_fraction"] = stopped.Outage.ServedFraction };
        run.Print($"48 hours without {plant} serve {100 * stopped.Outage.ServedFraction:0.#}% of the demand, and end with {drop:0.#} m less pressure on average.");
        run.Write(() => new WaterMaps(stopped.Outage.Model, network).Drops(stopped.Outage.Snapshots[^1], stopped.Baseline.Snapshots[^1]).Save(run.PathOf("pressure_drop.png")));
        return stopped;
    }

    private WaterSynthesisOptions Settings(CommandRun run)
    {
        Require.That(run.Get(multiplier) is null || run.Get(meanDiameter) is null, $"--peak-multiplier and --mean-diameter both set the size of pipes. Give one.");
        Require.That(run.Get(pressures) is null || !run.Get(noDesign), $"--pressures is the aim of the design pass, which --no-design turns off. Give one.");
        WaterDesignOptions? engineering = design.Read(run, run.Get(pressures));
        Require.That(engineering is null || !(run.Get(published) || run.Get(noDesign)), $"--engineered is a design, which --published and --no-design turn off. Give one.");
        WaterSynthesisOptions options = run.Get(published) ? WaterSynthesisOptions.Published : new();
        return options with
        {
            PeakMultiplier = run.Get(multiplier) ?? options.PeakMultiplier,
            MeanDiameterM = run.Get(meanDiameter),
            Pressures = run.Get(pressures) is [double low, double high] ? new PressureDesign(low, high) : run.Get(noDesign) ? null : options.Pressures,
            Engineering = engineering,
            SnapM = run.Get(snap) ?? options.SnapM,

            // In the experiment the seed picks the roads, and varying the weights too would blur it.
            Seed = run.Get(knownShare) is null ? run.Get(seed) : null,
            ExactSolver = run.Get(exact) ? new OrToolsSolver() : null,
            TimeLimit = run.Get(timeLimit) ?? (run.Get(exact) ? ExactTimeLimit : null),
            Progress = run.Progress,
        };
    }
}
