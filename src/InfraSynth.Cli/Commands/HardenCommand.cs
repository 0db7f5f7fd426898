using System.CommandLine;
using InfraSynth.Coupled;
using InfraSynth.Hardening;
using InfraSynth.IO;
using InfraSynth.Optimization;
using InfraSynth.OrTools;
using InfraSynth.Plots;

namespace InfraSynth.Cli;

/// <summary>infrasynth harden.</summary>
internal sealed class HardenCommand : ToolCommand
{
    private readonly HardeningFlags input = new();
    private readonly Option<Method?> method = Flags.Choice<Method>("--method", "The built-in branch and cut, which is the default, or one of the paper's methods.");
    private readonly Option<Engine?> engine = Flags.Choice<Engine>("--solver", "The back end of the paper's methods and of --exact-instalments. The default is scip.");
    private readonly Option<TimeSpan?> timeLimit = Flags.Seconds("--time-limit", "Stop after this many seconds, with the best plan so far. The default is 60.");
    private readonly Option<double?> gap = Flags.Number("--gap", "X", "Stop once the bound is within this share of the cost, such as 0.01.");
    private readonly Option<long?> seed = Flags.Seed("The seed of the heuristics. The default is 0.");
    private readonly Option<double?> budget = Flags.Number("--budget", "X", "The budget of every instalment, in the unit of the costs. With bc_milp, the whole budget.");
    private readonly Option<double[]?> budgets = Flags.Parsed("--budgets", "X,Y,...", "The budget of each instalment.", "numbers between commas", text => Flags.ParseNumbers(text, text.Split(',').Length));
    private readonly Option<bool> exact = Flags.Switch("--exact-instalments", "Seek the instalments with the highest mean utility (EFF), in the time that is left.");
    private readonly Option<bool> mps = Flags.Switch("--mps", "Also write the paper's integer programme as model.mps.");
    private readonly Option<bool> geoPackage = Flags.GeoPackage("plan.gpkg");

    public HardenCommand()
        : base("harden", "Plans which pipes to make earthquake-resistant, and in what order.") => Takes([.. input.All, method, engine, timeLimit, gap, seed, budget, budgets, exact, mps, geoPackage]);

    private enum Method
    {
        Builtin,
        FbMilp,
        BcMilp,
        Myoplan,
    }

    private enum Engine
    {
        Scip = OrToolsEngine.Scip,
        Cbc = OrToolsEngine.Cbc,
        CpSat = OrToolsEngine.CpSat,
    }

    public override void Run(CommandRun run)
    {
        Method chosen = run.Get(method) ?? (run.Get(engine) is null || run.Get(exact) ? Method.Builtin : Method.FbMilp);
        CheckFlags(run, chosen);
        CoupledModel? model = input.ReadModel(run);
        HardeningProblem problem = input.Read(run, model);
        Utility? utility = model is null ? null : Utility.OfPeople(model);
        var options = new HardeningOptions { RelativeGap = run.Get(gap) ?? 0, Seed = run.Get(seed) ?? 0, Progress = run.Progress };
        options = options with { TimeLimit = run.Get(timeLimit) ?? options.TimeLimit };
        (run.Summary["method"], run.Summary["objective"], run.Summary["bound"]) = (Words.Of(chosen), null, null);
        (run.Summary["pipes"], run.Summary["threatened_pipes"]) = (problem.Pipes.Count, problem.Pipes.Count(pipe => pipe.IsThreatened));
        (run.Summary["sources"], run.Summary["customers"], run.Summary["groups"]) = (problem.Sources.Count, problem.Customers.Count, problem.Groups.Count);
        run.Print($"{problem}.");
        if (run.Timed(() => Solve(run, problem, chosen, options, utility)) is not { } plan)
            return;

        (run.Summary["cost"], run.Summary["replaced_pipes"], run.Summary["replaced_length_m"]) = (plan.Plan.Cost, plan.Plan.Pipes.Count, plan.Plan.LengthM);
        run.Summary["cost_unit"] = input.CostUnit(run);
        run.Print($"Cost: {HtmlPage.Format(plan.Plan.Cost)}, in {input.CostUnit(run)}.");
        (run.Summary["customers_at_risk"], run.Summary["groups_at_risk"]) = (problem.Customers.Count - plan.Start.ServedCustomers.Count, problem.Groups.Count - plan.Start.CoveredGroups.Count);
        (run.Summary["instalments"], run.Summary["efficiency"]) = (plan.Instalments.Count, plan.Efficiency);
        if (plan.Instalments.Count > 1 && chosen != Method.Myoplan)
            run.Print($"{plan} Utility counts the {(model is null ? "customers" : "people")} at risk who then keep water.");
        run.Write(() => CsvTables.Write(plan, run.Folder));
        if (model is not null)
            run.Write(() => ModelFolder.WriteInto(model.Harden(plan.Plan), run.PathOf("model")));
        if (input.IsSteiner(run))
            run.Write(() => SteinerFile.WriteEdges(plan.Plan, run.PathOf("edges.csv")));
        if (plan.Plan.Problem.Network.HasMap && run.Get(geoPackage))
            run.Write(() => GeoPackageFile.Write(plan, run.PathOf("plan.gpkg")));
        if (run.Get(mps))
            run.Write(() => MpsFile.Write(problem.ToLinearProblem(chosen is Method.BcMilp or Method.Myoplan ? run.Get(budget) : null), run.PathOf("model.mps")));
        if (run.WantsReport)
            WriteReport(run, plan);
    }

    private static void WriteReport(CommandRun run, InstalmentPlan plan)
    {
        run.SaveReport(() => new HtmlReport(HardeningPlots.Page(plan, (string?)run.Summary["message"])));
        if (plan.Plan.Problem.Network.HasMap)
            run.Write(() => SystemMap.Of(plan).Save(run.PathOf("map.png")));
        if (plan.Instalments.Count > 1)
            run.Write(() => Chart.Of(plan).Save(run.PathOf("utility.png")));
    }

    private static T? Recorded<T>(CommandRun run, SolveResult<T> result)
        where T : class
    {
        (run.Summary["objective"], run.Summary["bound"], run.Summary["gap"]) = (result.Objective, result.Bound, result.Gap);
        if (!run.Record(result))
            return null;
        run.Print(result.Message);
        return result.Solution;
    }

    private void CheckFlags(CommandRun run, Method chosen)
    {
        bool ownBudget = chosen is Method.BcMilp or Method.Myoplan;
        Require.That(!ownBudget || run.Get(budget) is not null, $"--method {Words.Of(chosen)} needs --budget.");
        Require.That(run.Get(budget) is null || run.Get(budgets) is null or [], $"--budget and --budgets both set the instalments. Give one.");
        HardeningFlags.RequireOnlyIf(!ownBudget && (run.Get(budget) is not null || run.Get(budgets) is [_, ..]), "a whole plan to divide by --budget or --budgets", run, exact);
        HardeningFlags.RequireOnlyIf(chosen != Method.Builtin || run.Get(exact), "one of the paper's methods or --exact-instalments", run, engine);

        // The solve may be long, so a bad budget is refused first.
        if (run.Get(budget) is { } each && chosen != Method.BcMilp)
            Require.Positive(each, "--budget");
        foreach ((int index, double amount) in (run.Get(budgets) ?? []).Index())
            Require.NonNegative(amount, $"The budget of instalment {index + 1}");
    }

    private InstalmentPlan? Solve(CommandRun run, HardeningProblem problem, Method chosen, HardeningOptions options, Utility? utility)
    {
        var deadline = new Deadline(options.TimeLimit);
        var solver = new OrToolsSolver((OrToolsEngine)(run.Get(engine) ?? Engine.Scip));
        if (chosen == Method.Myoplan)
            return Recorded(run, problem.SolveMyopically(run.Get(budget)!.Value, solver, options, run.Cancellation));
        if (chosen == Method.BcMilp)
            return Recorded(run, problem.SolveWithin(run.Get(budget)!.Value, solver, options, run.Cancellation))?.AtOnce(run.Get(budget));
        if (Recorded(run, problem.Solve(chosen == Method.FbMilp ? solver : null, options, run.Cancellation)) is not { } plan)
            return null;
        InstalmentPlan sequential = run.Get(budgets) is [_, ..] list ? plan.InInstalments(list, utility, run.Cancellation)
            : run.Get(budget) is { } each ? plan.InInstalmentsOf(each, utility, run.Cancellation)
            : plan.AtOnce();
        if (!run.Get(exact))
            return sequential;

        SolveResult<InstalmentPlan> best = plan.SolveInstalments(sequential.Instalments.Select(stage => stage.Budget), solver, utility, options with { TimeLimit = deadline.Remaining }, run.Cancellation);
        double ceiling = best.Solution.Efficiency + best.Objective!.Value - best.Bound!.Value;
        (run.Summary["seqplan_efficiency"], run.Summary["efficiency_bound"]) = (sequential.Efficiency, ceiling);
        run.Print($"SeqPlan has a mean utility (EFF) of {Prose.Number(sequential.Efficiency)}, and no order has more than {Prose.Number(ceiling)}.");
        return best.Solution;
    }
}
