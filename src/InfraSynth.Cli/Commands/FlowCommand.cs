using System.CommandLine;
using System.Text.Json.Nodes;
using InfraSynth.Flow;
using InfraSynth.IO;
using InfraSynth.Ipopt;
using InfraSynth.Networks;
using InfraSynth.Optimization;
using InfraSynth.Plots;

namespace InfraSynth.Cli;

/// <summary>infrasynth flow.</summary>
internal sealed class FlowCommand : ToolCommand
{
    private readonly Argument<string> folder = Flags.Input("SYSTEM_DIR", "A folder that generate wrote, or its system.json.");
    private readonly Option<SolverName?> solverName = Flags.Choice<SolverName>("--solver", "The nonlinear solver. The default is builtin.");
    private readonly Option<string?> ipoptLibrary = Flags.Text("--ipopt-library", "FILE", "The Ipopt library to use, if it is not found by itself.");
    private readonly Option<int?> starts = Flags.Integer("--starts", "How many starting points to solve from.", least: 1, most: FlowOptions.MostStarts);
    private readonly Option<long?> seed = Flags.Seed("The seed of the starting points. The default is 0.");
    private readonly Option<Season?> season = Flags.Choice<Season>("--season", "The season. The default is that of the peak.");
    private readonly Option<int?> hour = Flags.Integer("--hour", "The hour, from 0 to 23. The default is the season's peak.", most: LoadShape.HoursPerDay - 1);
    private readonly Option<bool> wholeSchedule = Flags.Switch("--schedule", "Solve and write all 24 hours of the four seasons.");
    private readonly Option<FlowFormulation?> formulation = Flags.Choice<FlowFormulation>("--formulation", "The equations. The default is standard.");
    private readonly Option<TimeSpan?> timeLimit = Flags.Seconds("--time-limit", "Stop after this many seconds, with the best solution so far.");
    private readonly Option<int?> threads = Flags.Threads();
    private readonly LayoutFlags outage = new();
    private readonly SettingFlags settings = new();
    private readonly Option<bool> geoJson = Flags.Switch("--geojson", "Also write flow.geojson.");
    private readonly Option<bool> matpower = Flags.Switch("--matpower", "Also write the power network at this hour as power_case.m.");
    private readonly Option<bool> geoPackage = Flags.GeoPackage("flow.gpkg");

    public FlowCommand()
        : base("flow", "Finds the cheapest way to run a system, whole or with an outage, at the peak hour unless told otherwise.") =>
        Takes([folder, solverName, ipoptLibrary, starts, seed, season, hour, wholeSchedule, formulation, timeLimit, threads, .. outage.All, .. settings.All, geoJson, geoPackage, matpower]);

    private enum SolverName
    {
        Builtin,
        Ipopt,
    }

    public override void Run(CommandRun run)
    {
        FlowProblem problem = ReadProblem(run);
        INonlinearSolver? solver = ChooseSolver(run);
        var options = new FlowOptions { Starts = run.Get(starts), Seed = run.Get(seed) ?? 0, TimeLimit = run.Get(timeLimit), MaxThreads = run.Get(threads), Progress = run.Progress };
        (run.Summary["season"], run.Summary["hour"], run.Summary["formulation"]) = (Words.Of(problem.Season), problem.Hour, Words.Of(problem.Formulation));
        run.Summary["objective"] = null;
        run.Summary["parameters"] = new JsonObject(Settings.Of(problem.Parameters).Select(setting => KeyValuePair.Create(setting.Key, (JsonNode?)setting.Value)));
        if (run.Get(wholeSchedule))
            SolveSchedule(run, problem, solver, options);
        else
            SolveHour(run, problem, solver, options);
    }

    private FlowProblem ReadProblem(CommandRun run)
    {
        InfrastructureSystem system = SystemFile.Read(run.Get(folder));
        Require.That(!run.Get(matpower) || system.Has(Sector.Power), $"--matpower needs a power network, and {run.Get(folder)} has none. Leave the flag out.");
        Require.That(!run.Get(geoJson) || system.Projection is not null, $"--geojson needs longitude and latitude, and {run.Get(folder)} is on a plane. Leave the flag out.");
        (PhysicalParameters parameters, DemandModel demand) = settings.Read(run, system.Parameters, system.Demand);
        DamagedSystem? damage = outage.ReadDamage(run, system);
        FlowProblem peak = run.Timed(() =>
        {
            FlowProblem problem = FlowProblem.For(system);
            problem = parameters == system.Parameters ? problem : problem.With(parameters);
            problem = demand == system.Demand ? problem : problem.With(demand);
            problem = run.Get(formulation) is { } chosen ? problem.With(chosen) : problem;
            return damage is null ? problem : problem.With(damage).AllowShedding();
        });
        Season day = run.Get(season) ?? peak.Season;
        Sector leading = system.Has(Sector.Power) ? Sector.Power : system.Networks[0].Sector;
        return peak.At(day, run.Get(hour) ?? Enumerable.Range(0, LoadShape.HoursPerDay).MaxBy(each => demand.PerPerson(leading, day, each)));
    }

    private IpoptSolver? ChooseSolver(CommandRun run)
    {
        SolverName name = run.Get(solverName) ?? (run.Get(ipoptLibrary) is null ? SolverName.Builtin : SolverName.Ipopt);
        run.Summary["solver"] = Words.Of(name);
        return name == SolverName.Ipopt ? new IpoptSolver(run.Get(ipoptLibrary)) : null;
    }

    private void SolveSchedule(CommandRun run, FlowProblem problem, INonlinearSolver? solver, FlowOptions options)
    {
        SolveResult<FlowSchedule> result = run.Timed(() => problem.SolveSchedule(solver, options, run.Cancellation));
        if (!run.Record(result))
            return;
        run.Write(() => CsvTables.Write(result.Solution, run.Folder));
        Write(run, result.Solution[problem.Season, problem.Hour], result.Solution);
    }

    private void SolveHour(CommandRun run, FlowProblem problem, INonlinearSolver? solver, FlowOptions options)
    {
        SolveResult<FlowSolution> result = run.Timed(() => problem.Solve(solver, options, run.Cancellation));
        if (!run.Record(result))
            return;

        // The report's daily curves need every hour, in what is left of the time. That of an outage shows its one hour.
        TimeSpan? left = options.TimeLimit < result.Elapsed ? TimeSpan.Zero : options.TimeLimit - result.Elapsed;
        SolveResult<FlowSchedule>? days = run.WantsReport && problem.Priorities is null ? problem.SolveSchedule(solver, options with { TimeLimit = left }, run.Cancellation) : null;
        if (days is { HasSolution: false })
            run.Note($"The report has no daily curves. {days.Message}");
        Write(run, result.Solution, days is { HasSolution: true } ? days.Solution : null);
    }

    private void Write(CommandRun run, FlowSolution solution, FlowSchedule? schedule)
    {
        run.Summary["objective"] = solution.CostPerSecond;
        run.Print($"{solution.Problem}: {run.Summary["status"]!.ToString().Replace('_', ' ')}, at a cost of {Prose.Number(solution.CostPerSecond)} per second");
        foreach (Sector sector in solution.Problem.System.Networks.Select(network => network.Sector))
        {
            double share = solution.ServedFraction(sector);
            string shed = solution.Problem.Priorities is null ? "" : $", which is {Looks.Percent(share)} of their demand";
            run.Print($"{sector}: {sector.Amount(solution.TotalSupply(sector))} supplied, of which {sector.Amount(share * solution.TotalDemand(sector))} to residents{shed}");
        }

        if (solution.Problem.Priorities is not null)
        {
            run.Summary["service"] = LayoutFlags.ToJson(solution.Problem.System, sector => sector is { } own ? solution.ServedFraction(own) : solution.Service);
            run.Note(LayoutFlags.Level);
        }

        run.Write(() => CsvTables.Write(solution, run.Folder));
        if (run.Get(geoPackage))
            run.Write(() => GeoPackageFile.Write(solution, run.PathOf("flow.gpkg")));
        if (run.Get(geoJson))
            run.Write(() => GeoJsonFile.Write(solution, run.PathOf("flow.geojson")));
        if (run.Get(matpower))
            MatpowerFile.Write(solution.ToPowerCase(), run.PathOf("power_case.m"));
        if (run.WantsReport)
            run.SaveReport(() => HtmlReport.Of(solution, schedule), schedule is null ? "flow_map" : "daily", schedule is null ? SystemMap.Of(solution) : Chart.Of(schedule));
    }
}
