using System.CommandLine;
using System.Text.Json.Nodes;
using InfraSynth.IO;
using InfraSynth.Optimization;
using InfraSynth.Plots;
using InfraSynth.PowerFlow;

namespace InfraSynth.Cli;

/// <summary>infrasynth powerflow.</summary>
internal sealed class PowerFlowCommand : ToolCommand
{
    private readonly Argument<string> file = Flags.Input("CASE.m", "A MATPOWER or PGLib case.");
    private readonly Option<bool> ac = Flags.Switch("--ac", "Solve the AC flow, with voltages, reactive power and losses. The default is the DC flow.");
    private readonly Option<bool> reactiveLimits = Flags.Switch("--q-limits", "With --ac, keep generators within their reactive limits.");
    private readonly Option<string?> positions = Flags.Text("--positions", "FILE",
        "With --report, where the buses stand: a model folder, or a table with bus, and lon and lat or x_m and y_m. Without it the map is a diagram.");

    public PowerFlowCommand()
        : base("powerflow", "Solves the DC or AC power flow of a MATPOWER case.") => Takes(file, ac, reactiveLimits, positions);

    public override void Run(CommandRun run)
    {
        Require.That(run.Get(ac) || !run.Get(reactiveLimits), $"--q-limits applies to an AC flow. Give --ac too.");
        PowerCase grid = MatpowerFile.Read(run.Get(file));
        (run.Summary["buses"], run.Summary["generators"], run.Summary["branches"]) = (grid.Buses.Count, grid.Generators.Count, grid.Branches.Count);
        if (run.Get(ac))
            RunAc(run, grid);
        else
            RunDc(run, grid);
    }

    private void SaveReport(CommandRun run, Func<BusPlaces?, HtmlPage> page)
    {
        BusPlaces? places = run.Get(positions) is { } path ? BusPlaces.Read(path) : null;
        run.SaveReport(() => new HtmlReport(page(places)));
    }

    private void RunAc(CommandRun run, PowerCase grid)
    {
        SolveResult<AcFlowSolution> result = run.Timed(() => InputFile.At(run.Get(file), () => grid.SolveAc(run.Get(reactiveLimits), run.Cancellation)));
        if (!run.Record(result))
            return;

        AcFlowSolution solution = result.Solution;
        double generationMw = solution.OutputsVa.Sum(output => output.Real) / 1e6;
        run.Summary["islands"] = solution.IslandCount;
        run.Summary["reference_buses"] = new JsonArray([.. solution.ReferenceBuses.Select(bus => JsonValue.Create(bus))]);
        run.Summary["limited_buses"] = new JsonArray([.. solution.LimitedBuses.Select(bus => JsonValue.Create(bus))]);
        run.Summary["iterations"] = solution.Iterations;
        run.Summary["generation_mw"] = generationMw;
        run.Summary["loss_mw"] = solution.LossW / 1e6;
        run.Summary["unserved_mw"] = solution.UnservedLoadW / 1e6;
        run.Summary["min_vm_pu"] = solution.LowestVoltagePu;
        run.Summary["max_vm_pu"] = solution.HighestVoltagePu;
        run.Summary["overloaded_branches"] = solution.OverloadedCount;
        run.Print($"Solved {grid} in {Prose.Count(solution.Iterations, "iteration")}.");
        run.Print($"Generation: {HtmlPage.Format(generationMw)} MW. Losses: {HtmlPage.Format(solution.LossW / 1e6)} MW. Load not served: {HtmlPage.Format(solution.UnservedLoadW / 1e6)} MW.");
        run.Print(FormattableString.Invariant($"Voltages: {solution.LowestVoltagePu:F3} to {solution.HighestVoltagePu:F3} pu. Branches over their rating: {solution.OverloadedCount}."));
        foreach (string warning in solution.Warnings)
            run.Note(warning);
        CsvTables.Write(solution, run.Folder);
        if (run.WantsReport)
            SaveReport(run, places => PowerFlowSections.Page(solution, places?.Positions, places?.Projection));
    }

    private void RunDc(CommandRun run, PowerCase grid)
    {
        SolveResult<DcFlowSolution> result = run.Timed(() => grid.SolveDc(run.Cancellation));
        if (!run.Record(result))
            return;

        DcFlowSolution solution = result.Solution;
        double generationMw = solution.OutputsW.Sum() / 1e6;
        run.Summary["islands"] = solution.IslandCount;
        run.Summary["reference_buses"] = new JsonArray([.. solution.ReferenceBuses.Select(bus => JsonValue.Create(bus))]);
        run.Summary["generation_mw"] = generationMw;
        run.Summary["unserved_mw"] = solution.UnservedLoadW / 1e6;
        run.Summary["overloaded_branches"] = solution.OverloadedCount;
        run.Print($"Solved {grid}.");
        run.Print($"Generation: {HtmlPage.Format(generationMw)} MW. Load not served: {HtmlPage.Format(solution.UnservedLoadW / 1e6)} MW. Branches over their rating: {solution.OverloadedCount}.");
        foreach (string warning in solution.Warnings)
            run.Note(warning);
        CsvTables.Write(solution, run.Folder);
        if (run.WantsReport)
            SaveReport(run, places => PowerFlowSections.Page(solution, places?.Positions, places?.Projection));
    }
}
