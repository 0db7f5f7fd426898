using System.CommandLine;
using InfraSynth.Hydraulics;
using InfraSynth.IO;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Optimization;
using InfraSynth.Plots;

namespace InfraSynth.Cli;

/// <summary>infrasynth hydraulics.</summary>
internal sealed class HydraulicsCommand : ToolCommand
{
    private const double MostHours = 876_000;

    private readonly Argument<string> file = Flags.Input("NET.inp", "An EPANET model.");
    private readonly Option<double[]?> pda = Flags.Numbers("--pda", "MIN,REQUIRED,EXPONENT", "Make demand depend on pressure, with the pressures in m, such as 0,20,0.5.");
    private readonly Option<double?> accuracy = Flags.Number("--accuracy", "X", "The relative change in flows at which a solution has converged, in place of the file's.");
    private readonly Option<int?> trials = Flags.Integer("--trials", "The most iterations for one solution, in place of the file's.", least: 1);
    private readonly Option<int?> extraTrials = Flags.Integer("--extra-trials", "Go on past a solution that does not converge. Above 0, controls that undo each other are frozen.");
    private readonly Option<double?> hours = Flags.Number("--hours", "H", "How long to simulate, in place of the file's duration. 0 gives one steady solution.");
    private readonly Option<bool> strictTanks = Flags.Switch("--strict-tanks", "Stop a tank in the second that it empties. EPANET can be a step late.");
    private readonly Option<MetricPower?> metricPower = Flags.MetricPower();
    private readonly Option<bool> geoPackage = Flags.GeoPackage("hydraulics.gpkg");
    private readonly Option<string?> system = Flags.Text("--crs", "SYSTEM", "With --gpkg, the coordinate system of the model's drawing: EPSG:CODE, WKT or a .prj file.");

    public HydraulicsCommand()
        : base("hydraulics", "Simulates the heads and flows of an EPANET model.") => Takes(file, pda, accuracy, trials, extraTrials, hours, strictTanks, metricPower, geoPackage, system);

    public override void Run(CommandRun run)
    {
        WaterModel model = WithFlags(new EpanetFormat { MetricPower = run.Get(metricPower), OnNote = run.Note }.Read(run.Get(file)), run);
        HydraulicResult result = run.Timed(() => model.Simulate(run.Progress, run.Cancellation));
        Summarise(result, run);
        foreach (HydraulicWarning warning in result.Warnings)
            run.Note(warning.ToString());
        if (!result.Converged || !result.IsComplete)
            run.NoSolution((result.Warnings.FirstOrDefault(warning => warning.SpoilsSolution) ?? result.Warnings[0]).ToString());
        run.Write(() => CsvTables.Write(result, run.Folder));
        if (run.Get(geoPackage))
            run.Write(() => GeoPackageFile.Write(result, run.PathOf("hydraulics.gpkg"), new GisOptions { CoordinateSystem = run.Get(system), OnNote = run.Note }));
        if (run.WantsReport)
            run.SaveReport(() => HtmlReport.Of(result));
    }

    private static void Summarise(HydraulicResult result, CommandRun run)
    {
        HydraulicSnapshot? when = result.LowestPressureState;
        NodeState? lowest = when?.LowestPressure;
        run.Summary["status"] = Words.Of(result.Converged && result.IsComplete ? SolveStatus.Optimal : SolveStatus.NoSolution);
        (run.Summary["converged"], run.Summary["complete"]) = (result.Converged, result.IsComplete);
        (run.Summary["nodes"], run.Summary["links"]) = (result.Model.Nodes.Count, result.Model.Links.Count);
        (run.Summary["duration_s"], run.Summary["pressure_driven"]) = (result.Model.Times.Duration.TotalSeconds, result.Model.Options.PressureDriven is not null);
        (run.Summary["solutions"], run.Summary["iterations"]) = (result.Solutions, result.Iterations);
        (run.Summary["served_fraction"], run.Summary["lowest_pressure_m"]) = (result.ServedFraction, lowest?.PressureM);
        run.Print($"Simulated {result.Model}.");
        run.Print($"{result}.");
        if (lowest is { } node)
            run.Print($"Lowest pressure at a user: {HtmlPage.Format(node.PressureM)} m, at junction {node.Id} at {HydraulicWarning.Clock(when!.Time)}.");
    }

    private WaterModel WithFlags(WaterModel model, CommandRun run)
    {
        HydraulicOptions options = model.Options;
        model = model.With(options with
        {
            PressureDriven = run.Get(pda) is [double minimum, double required, double exponent] ? new PressureDrivenDemand(minimum, required, exponent) : options.PressureDriven,
            Accuracy = run.Get(accuracy) ?? options.Accuracy,
            Trials = run.Get(trials) ?? options.Trials,
            ExtraTrials = run.Get(extraTrials) ?? options.ExtraTrials,
            StrictTanks = run.Get(strictTanks),
        });
        return run.Get(hours) is { } duration ? model.With(model.Times with { Duration = TimeSpan.FromHours(Require.Between(duration, 0, MostHours, "--hours")) }) : model;
    }
}
