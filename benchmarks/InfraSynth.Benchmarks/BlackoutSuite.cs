using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.IO;
using InfraSynth.Networks;
using InfraSynth.Optimization;
using InfraSynth.OrTools;
using InfraSynth.Restoration;

namespace InfraSynth.Benchmarks;

/// <summary>Restoration beyond the paper's cases: how good the plans are, whether sweeps fall, and whether runs repeat.</summary>
internal static class BlackoutSuite
{
    private static readonly TimeSpan Soon = TimeSpan.FromSeconds(15);

    // The best objectives that long runs of other searches and solvers have found.
    private static readonly (string Name, double Known)[] Cases =
        [("county", 316), ("feeder-net1", 200.775), ("feeder-net1-hourly", 192.241), ("nine-node-two-scenarios", 167)];

    public static IEnumerable<Figure> Run()
    {
        int proved = 0;
        foreach ((string name, double known) in Cases)
        {
            SolveResult<RestorationPlan> result = Solve(Read(name), new RestorationOptions());
            yield return Reached(name, known, result);
            proved += result.Gap <= 0.1 + 1e-6 ? 1 : 0;
        }

        yield return new("Proved within 10% in 60 s, of those four", $"{proved}", "", "3", proved >= 3);

        // With new switches only at the generators, tanks and reservoirs, a long run of SCIP alone finds 173.
        yield return Reached("The same feeder with Net3", 173, Solve(WithNet3("feeder-net1"), new RestorationOptions()));
        SolveResult<RestorationPlan> hourly = Solve(WithNet3("feeder-net1-hourly"), new RestorationOptions());
        SearchStage? watered = hourly.HasSolution ? hourly.Solution.Stages.First(stage => stage.Objective <= 1.02 * hourly.Objective) : null;
        yield return new("The same in 24 steps", $"{Describe(watered)}; {RestorationSuite.Describe(hourly)}");

        SolveResult<RestorationPlan> town = Solve(Read("ky4"), new RestorationOptions());
        yield return new("ky4 with unlimited power", RestorationSuite.Describe(town), "", "all water", town.HasSolution && town.Solution.ServedFraction(Sector.Water) == 1);
        yield return Sweep();
        yield return Repeats();
    }

    /// <summary>The search does not depend on its time limit, so one run shows what a shorter one gives.</summary>
    private static Figure Reached(string name, double known, SolveResult<RestorationPlan> result)
    {
        SearchStage? near = result.HasSolution ? result.Solution.Stages.FirstOrDefault(stage => stage.Objective <= 1.02 * known) : null;
        return new(name, $"{Describe(near)}; {RestorationSuite.Describe(result)}", $"best known {known}", "within 2% in 15 s", near?.Elapsed <= Soon);
    }

    private static string Describe(SearchStage? stage) =>
        stage is null ? "never within 2%" : $"{stage.Objective:F1} after {Figure.Time(stage.Elapsed.TotalSeconds)}";

    /// <summary>A case's feeder, with Net3 and generators for its two pumps in place of the case's own water.</summary>
    private static RestorationCase WithNet3(string name)
    {
        RestorationCase source = Read(name);
        return new RestorationBuilder(source.Steps).With(source.Settings)
            .Add(source.Elements.Where(element => element is FeederBus or FeederLine or SolarPlant or Battery or StepProfile { Id: "sun" or "load" }))
            .AddWater(EpanetFile.Read(Prerequisites.Data("epanet", "Net3.inp")), new Dictionary<string, string> { ["10"] = "6", ["335"] = "25" })
            .AddPumpGenerators(TimeSpan.FromHours(24))
            .Build();
    }

    private static Figure Sweep()
    {
        var options = new RestorationOptions { TimeLimit = TimeSpan.FromSeconds(5) };
        FuelSweep sweep = RestorationProblem.For(Read("nine-node-two-scenarios")).SweepFuel([0, 0.1, 0.25, 0.5, 1], new OrToolsSolver(), options);
        double?[] objectives = [.. sweep.Points.Select(point => point.Result.Objective)];
        bool falls = objectives.Zip(objectives.Skip(1)).All(pair => pair.Second <= pair.First + 1e-6);
        return new("Two scenarios with 0, 10, 25, 50 and 100% of the fuel, 5 s each", string.Join(", ", objectives.Select(value => $"{value:0.#}")), "", "never rises", falls);
    }

    /// <summary>Five runs at once are one another's load.</summary>
    private static Figure Repeats()
    {
        RestorationCase study = Read("feeder-net1");
        Task<SolveResult<RestorationPlan>>[] runs =
            [.. Enumerable.Range(0, 5).Select(_ => Task.Factory.StartNew(() => Solve(study, new RestorationOptions()), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default))];
        int plans = runs.Select(run => $"{run.Result.Solution.FuelL:R} {string.Join(' ', run.Result.Solution.Scenarios[0].Actions)}").Distinct().Count();
        return new("Different plans in five runs of feeder-net1 at once", $"{plans}", "", "1", plans == 1);
    }

    private static SolveResult<RestorationPlan> Solve(RestorationCase study, RestorationOptions options) => RestorationProblem.For(study).Solve(new OrToolsSolver(), options);

    /// <summary>The county's case imports the system that "infrasynth generate" writes by default.</summary>
    private static RestorationCase Read(string name)
    {
        string path = Prerequisites.Data("blackouts", $"{name}.json");
        if (name != "county")
            return RestorationFile.Read(path);
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        try
        {
            InfrastructureSystem county = new SystemBuilder(Region.SampleCounty).AddWater(9, 6, 34).AddPower(9, 14, 37).AddGas(3, 7, 6).Couple().Build();
            SystemFile.Write(county, Path.Combine(folder.CreateSubdirectory("county").FullName, "system.json"));
            File.Copy(path, Path.Combine(folder.FullName, "county.json"));
            return RestorationFile.Read(Path.Combine(folder.FullName, "county.json"));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
