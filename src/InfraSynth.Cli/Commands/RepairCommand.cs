using System.CommandLine;
using InfraSynth.IO;
using InfraSynth.Optimization;
using InfraSynth.OrTools;
using InfraSynth.Plots;
using InfraSynth.Repair;

namespace InfraSynth.Cli;

/// <summary>infrasynth repair.</summary>
internal sealed class RepairCommand : ToolCommand
{
    private const int DefaultSeconds = 60;

    private readonly Argument<string> folder = Flags.Input("NETWORK_DIR", "A folder with nodes.csv and arcs.csv, or a model folder.");
    private readonly Option<string?> damage = Flags.Text("--damage", "FILE", "A table with the column element, or for a model its table of damage.");
    private readonly Option<string?> scenario = Flags.Text("--scenario", "NAME", "Which of the damage table's scenarios to plan.");
    private readonly Option<double?> resources = Flags.Number("--resources", "V", "The resources of one step. A repair takes 1 unless its table says otherwise.");
    private readonly Option<int?> steps = Flags.Integer("--steps", "How many steps to plan. The default is 1.", least: 1);
    private readonly Option<bool> stepByStep = Flags.Switch("--step-by-step", "Plan each step by itself. That is quicker, but gives no bound.");
    private readonly Option<Rule?> rule = Flags.Choice<Rule>("--rule", "With dec2py, a node needs one of its damaged supporters, and an arc pays for its last site only.");
    private readonly Option<TimeSpan?> timeLimit = Flags.Seconds("--time-limit", $"How long to search. The default is {DefaultSeconds}.");

    public RepairCommand()
        : base("repair", "Finds the order of repairs that costs least on interdependent networks of flows.")
    {
        (damage.Required, resources.Required) = (true, true);
        Takes(folder, damage, scenario, resources, steps, stepByStep, rule, timeLimit);
    }

    private enum Rule
    {
        Standard,
        Dec2py,
    }

    public override void Run(CommandRun run)
    {
        RepairProblem problem = run.Get(rule) == Rule.Dec2py ? ReadProblem(run).AsDec2py() : ReadProblem(run);
        TimeSpan limit = run.Get(timeLimit) ?? TimeSpan.FromSeconds(DefaultSeconds);
        var options = new RepairOptions { TimeLimit = limit, Progress = run.Progress };
        var solver = new OrToolsSolver();
        SolveResult<RepairSequence> result = run.Timed(() =>
            run.Get(stepByStep) ? problem.SolveStepByStep(solver, options, run.Cancellation) : problem.Solve(solver, options, run.Cancellation));
        run.Record(result);
        foreach (string note in result.Solution.Notes)
            run.Note(note);
        (run.Summary["objective"], run.Summary["bound"]) = (result.Objective, result.Bound);
        run.Print($"{result.Solution}. {result.Message}");
        run.PrintTable(RepairSections.Headings, RepairSections.Rows(result.Solution));
        run.Write(() => CsvTables.Write(result.Solution, run.Folder));
        if (run.WantsReport)
            run.SaveReport(() => new HtmlReport(new HtmlPage("Order of repairs").Repairs(result.Solution, result.Message)));
    }

    private RepairProblem ReadProblem(CommandRun run)
    {
        (string path, string table, double perStep, int count) = (run.Get(folder), run.Get(damage)!, run.Get(resources)!.Value, run.Get(steps) ?? 1);
        if (ModelFolder.IsAt(path))
            return DamageTable.Read(table, ModelFolder.Read(path, run.Note), run.Note).ToRepairProblem(perStep, count);

        RepairNetwork network = RepairTables.Read(path, run.Note);
        return new RepairProblem(network, RepairTables.ReadDamage(table, network, run.Get(scenario)), perStep, count);
    }
}
