using System.CommandLine;
using System.Text.Json.Nodes;
using InfraSynth.Coupled;
using InfraSynth.IO;
using InfraSynth.Networks;
using InfraSynth.Optimization;
using InfraSynth.OrTools;
using InfraSynth.Plots;
using InfraSynth.Restoration;

namespace InfraSynth.Cli;

/// <summary>infrasynth restore.</summary>
internal sealed class RestoreCommand : ToolCommand
{
    private const string NineNode = "nine-node";
    private const int MostActionsPrinted = 30;
    private readonly Argument<string> source = Flags.Input("CASE", $"A restoration case in JSON, or {NineNode} for the built-in one.");
    private readonly Option<double?> fuelShare = Flags.Number("--fuel-share", "X", "The share of each generator's fuel that may be burnt, in place of the case's.");
    private readonly Option<TimeSpan?> timeLimit = Flags.Seconds("--time-limit", "Stop each solve after this many seconds, with the best plan so far. The default is 60.");
    private readonly Option<double?> gap = Flags.Number("--gap", "X", "Stop once the plan is proved this near the best. The default is 0.1.");
    private readonly Option<Engine?> engine = Flags.Choice<Engine>("--solver", "The integer solver. The default is scip.");
    private readonly Option<StorageRule?> storage = Flags.Choice<StorageRule>("--storage", "What batteries and tanks hold at the start and the end, in place of the case's rule.");
    private readonly Option<Fairness?> fairness = Flags.Choice<Fairness>("--fairness", "The form of the cost of uneven supply, in place of the case's.");
    private readonly Option<double?> fairnessWeight = Flags.Number("--fairness-weight", "X", "The weight of uneven supply, in place of the case's.");
    private readonly Option<bool> forceWater = Flags.Switch("--force-water", "Meet every water demand, or say what is short.");
    private readonly Option<double?> idleFuel = Flags.Number("--idle-fuel", "L_PER_H", "What each generator burns in an hour of forming a grid, on top of its output's fuel.");
    private readonly Option<bool> formingBatteries = Flags.Switch("--grid-forming-batteries", "Let every battery form a grid.");
    private readonly Option<bool> operateOnly = Flags.Switch("--operate-only", "Use the installed switches, and add none.");
    private readonly Option<double?> coldLoad = Flags.Number("--cold-load", "X", "How many times its usual power a load draws when its supply returns.");
    private readonly Option<double?> coldHours = Flags.Number("--cold-load-hours", "H", "How long a load stays cold. The default is 1.");
    private readonly Option<double?> voltageBand = Flags.Number("--voltage-band", "PU", "Keep each voltage this near 1 pu by linear DistFlow, such as 0.05.");
    private readonly Option<int?> rounds = Flags.Integer("--rounds", "Stop after this many rounds of search. Unlike a time limit, it gives the same plan on a busy machine.");
    private readonly Option<int?> zones = Flags.Integer("--merge-zones", "Merge each network into about this many zones that switch together.", least: 1);
    private readonly Option<long?> seed = Flags.Seed("The seed of the neighbourhood search. The default is 0.");
    private readonly Option<bool> mps = Flags.Switch("--mps", "Also write the model as model.mps.");
    private readonly Option<double[]?> sweep = Flags.Parsed("--sweep", "X,Y,Z", "Also solve for each of these fuel shares.", "shares between commas, such as 0.25,0.5,1",
        text => Flags.ParseNumbers(text, text.Split(',').Length) is { } shares && shares.Min() >= 0 ? shares : null);

    public RestoreCommand()
        : base("restore", "Plans the switching of power and water together in a blackout.") =>
        Takes(source, fuelShare, timeLimit, gap, engine, storage, fairness, fairnessWeight, forceWater, idleFuel, formingBatteries, operateOnly,
            coldLoad, coldHours, voltageBand, rounds, zones, seed, sweep, mps);

    private enum Engine
    {
        Scip,
        Cbc,
    }

    public override void Run(CommandRun run)
    {
        RestorationCase study = WithFlags(run.Get(source) == NineNode ? RestorationCase.NineNode : RestorationFile.Read(run.Get(source)), run);
        var problem = RestorationProblem.For(study);
        var solver = new OrToolsSolver(run.Get(engine) == Engine.Cbc ? OrToolsEngine.Cbc : OrToolsEngine.Scip);
        RestorationOptions options = new() { MergedZones = run.Get(zones), Rounds = run.Get(rounds), Seed = run.Get(seed) ?? 0, Progress = run.Progress };
        options = options with { TimeLimit = run.Get(timeLimit) ?? options.TimeLimit, RelativeGap = run.Get(gap) ?? options.RelativeGap };
        SolveResult<RestorationPlan> result = run.Timed(() => problem.Solve(solver, options, run.Cancellation));
        FuelSweep? swept = run.Get(sweep) is [_, ..] shares ? run.Timed(() => problem.SweepFuel(shares, solver, options, run.Cancellation)) : null;
        foreach (string warning in result.HasSolution ? result.Solution.Warnings : [])
            run.Print(warning);
        foreach (string note in study.Notes)
            run.Note(note);
        run.Write(() => RestorationFile.Write(study, run.PathOf("solved_case.json")));
        if (run.Get(mps))
            run.Write(() => MpsFile.Write(problem.ToLinearProblem(), run.PathOf("model.mps")));
        if (swept is not null)
            run.Write(() => CsvTables.Write(swept, run.Folder));
        bool solved = run.Record(result);
        (run.Summary["objective"], run.Summary["bound"], run.Summary["gap"]) = (result.Objective, result.Bound, result.Gap);
        (run.Summary["fuel_l"], run.Summary["fuel_share"]) = (solved ? result.Solution.FuelL : null, study.Settings.FuelShare);
        if (solved)
            Present(result, swept, run);
    }

    private static void Present(SolveResult<RestorationPlan> result, FuelSweep? swept, CommandRun run)
    {
        RestorationPlan plan = result.Solution;
        HydraulicReplay[] replays = ReplayHydraulics(plan, run);
        (run.Summary["water_served"], run.Summary["power_served"], run.Summary["new_switches"]) = (plan.ServedFraction(Sector.Water), plan.ServedFraction(Sector.Power), plan.NewSwitches.Count);
        run.Summary["scenarios"] = new JsonArray([.. plan.Scenarios.Select((day, index) => Summary(day, replays.ElementAtOrDefault(index)))]);
        run.Summary["stages"] = new JsonArray([.. plan.Stages.Select(stage => new JsonObject
        {
            ["name"] = stage.Name,
            ["objective"] = stage.Objective,
            [stage.IsRestricted ? "restricted_bound" : "bound"] = stage.Bound,
        })]);
        run.Summary["warnings"] = new JsonArray([.. plan.Warnings.Select(warning => JsonValue.Create(warning))]);
        run.Print($"{plan}.");

        // The message starts with the warnings, which are printed already.
        run.Print(result.Message[plan.Warnings.Sum(warning => warning.Length + 1)..]);
        if (plan.NewSwitches.Count > 0)
            run.Print($"Install switches at {Listing.Of(plan.NewSwitches)}.");
        foreach ((int index, ScenarioPlan day) in plan.Scenarios.Index())
        {
            string lasts = day.FuelLasts is { } time ? $" Repeated, the plan's fuel lasts {HtmlPage.Format(time.TotalHours, 3)} h." : "";
            run.Print($"All water is supplied for the first {HtmlPage.Format(day.FullWaterFor.TotalHours)} h{day.Schedule.View.Where}.{lasts} {replays.ElementAtOrDefault(index)}".TrimEnd());
            if (plan.Scenarios.Sum(each => each.Actions.Count) <= MostActionsPrinted)
                day.Actions.ToList().ForEach(action => run.Print($"  {action}"));
        }

        run.Write(() => CsvTables.Write(plan, run.Folder));
        if (replays.Length > 0)
            run.Write(() => RestorationTables.Write(plan.Scenarios.Zip(replays), run.PathOf("hydraulic_shortfalls.csv")));
        CheckVoltages(plan, run);
        ReplayCoupled(plan, run);
        if (run.WantsReport)
            run.SaveReport(() => HtmlReport.Of(plan, result.Message, replays, swept), "dispatch", RestorationPlots.Dispatch(plan.Scenarios[0]));
    }

    private static HydraulicReplay[] ReplayHydraulics(RestorationPlan plan, CommandRun run) =>
        plan.Case.WaterModel is null ? [] : Replay(plan, run, "the nonlinear hydraulics", day => day.ReplayHydraulics(run.Cancellation));

    /// <summary>A feeder with no resistance was not meant for an AC study.</summary>
    private static void CheckVoltages(RestorationPlan plan, CommandRun run)
    {
        if (plan.Case.Settings.VoltageBandPu is null && plan.Case.Lines.All(line => line.ResistanceRatio == 0))
            return;
        (ScenarioPlan Day, AcReplay Replay)[] replays = [.. plan.Scenarios.Zip(Replay(plan, run, "AC power flow", day => day.ReplayAc(run.Cancellation)))];
        foreach ((ScenarioPlan day, AcReplay replay) in replays.Where(each => each.Replay.Voltages.Count > 0))
            run.Print($"{Heading(day)}{replay}");
        run.Write(() => RestorationTables.Write(replays, run.Tables));
    }

    private static void ReplayCoupled(RestorationPlan plan, CommandRun run)
    {
        if (plan.Case.CoupledModel is null)
            return;
        (ScenarioPlan Day, History Replay)[] replays = [.. plan.Scenarios.Zip(Replay(plan, run, "the coupled model", day => day.ReplayCoupled(run.Cancellation)))];
        foreach ((ScenarioPlan day, History history) in replays)
            run.Print($"{Heading(day)}Replayed in the coupled model. {history}");
        run.Write(() => RestorationTables.Write(replays, run.Tables));
    }

    private static string Heading(ScenarioPlan day) => day.Case.Scenarios.Count > 1 ? $"Scenario '{day.Scenario.Id}': " : "";

    /// <summary>A plan is still written when its case has outgrown the model that it is replayed in.</summary>
    private static T[] Replay<T>(RestorationPlan plan, CommandRun run, string where, Func<ScenarioPlan, T> replay)
    {
        try
        {
            return run.Timed<T[]>(() => [.. plan.Scenarios.Select(replay)]);
        }
        catch (InvalidInputException refusal)
        {
            run.Note($"The plan was not replayed in {where}. {refusal.Message}");
            return [];
        }
    }

    private static JsonObject Summary(ScenarioPlan day, HydraulicReplay? replay) => new()
    {
        ["id"] = day.Scenario.Id,
        ["probability"] = day.Scenario.Probability,
        ["water_served"] = day.ServedFraction(Sector.Water),
        ["power_served"] = day.ServedFraction(Sector.Power),
        ["energy_served"] = day.ServedAmountFraction(Sector.Power),
        ["actions"] = day.Switchings.Length,
        ["fuel_l"] = day.FuelL,
        ["full_water_s"] = day.FullWaterFor.TotalSeconds,
        ["fuel_lasts_s"] = day.FuelLasts?.TotalSeconds,
        ["water_delivered_in_replay"] = day.ServedFraction(Sector.Water) > 0 ? replay?.DeliveredFraction : null,
    };

    private RestorationCase WithFlags(RestorationCase study, CommandRun run)
    {
        RestorationSettings settings = study.Settings;
        study = study
            .With(settings with
            {
                FuelShare = run.Get(fuelShare) ?? settings.FuelShare,
                Storage = run.Get(storage) ?? settings.Storage,
                Fairness = run.Get(fairness) ?? settings.Fairness,
                FairnessWeight = run.Get(fairnessWeight) ?? settings.FairnessWeight,
                ForceWater = run.Get(forceWater) || settings.ForceWater,
                ColdLoadFactor = run.Get(coldLoad) ?? settings.ColdLoadFactor,
                ColdLoadDurationS = 3600 * run.Get(coldHours) ?? settings.ColdLoadDurationS,
                VoltageBandPu = run.Get(voltageBand) ?? settings.VoltageBandPu,
            })
            .With(study.Generators.Select(generator => generator with { IdleFuelLPerH = run.Get(idleFuel) ?? generator.IdleFuelLPerH }))
            .With(study.Batteries.Select(battery => battery with { FormsGrid = run.Get(formingBatteries) || battery.FormsGrid }));
        return run.Get(operateOnly) ? study.WithSwitches() : study;
    }
}
