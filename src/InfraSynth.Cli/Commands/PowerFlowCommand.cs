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

    public PowerFlowCommand()
        : base("powerflow", "Solves the DC power flow of a MATPOWER case.") => Takes(file);

    public override void Run(CommandRun run)
    {
        PowerCase grid = MatpowerFile.Read(run.Get(file));
        SolveResult<DcFlowSolution> result = run.Timed(() => grid.SolveDc(run.Cancellation));
        (run.Summary["buses"], run.Summary["generators"], run.Summary["branches"]) = (grid.Buses.Count, grid.Generators.Count, grid.Branches.Count);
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
            HtmlReport.Of(solution).Save(run.ReportPath);
    }
}
