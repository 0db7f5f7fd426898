using System.Globalization;
using System.Runtime.InteropServices;
using InfraSynth.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

(string Name, Func<IEnumerable<Figure>> Run)[] suites =
[
    ("kdtree", KdTreeSuite.Run),
    ("generation", GenerationSuite.Run),
    ("flow", FlowSuite.Run),
    ("factorisation", FactorisationSuite.Run),
    ("stress", StressSuite.Run),
    ("realism", RealismSuite.Run),
    ("table-four", RealismSuite.RunTableFour),
    ("grid-realism", GridRealismSuite.Run),
    ("damage-realism", DamageRealismSuite.Run),
    ("engineering", EngineeringSuite.Run),
    ("hydraulics", HydraulicsSuite.Run),
    ("timeline", TimelineSuite.Run),
    ("tool", ToolSuite.Run),
    ("rasters", RasterSuite.Run),
    ("disasters", DisasterSuite.Run),
    ("disasters-elsewhere", DisasterSuite.RunOnOtherModels),
    ("repair", RepairSuite.Run),
    ("schedules", DisasterSuite.RunSchedules),
    ("restoration", RestorationSuite.Run),
    ("blackouts", BlackoutSuite.Run),
    ("restoration-optima", RestorationSuite.Optima),
    ("roads", RoadsSuite.Run),
    ("roads-engineered", RoadsSuite.Engineered),
    ("water-design", WaterDesignSuite.Run),
    ("road-quality", RoadQualitySuite.Run),
    ("reports", ReportSuite.Run),
    ("hardening", HardeningSuite.Run),
    ("hardening-full", HardeningSuite.RunFull),
];

if (args.Except(suites.Select(suite => suite.Name)).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"There is no suite '{unknown}'. Name none to run all, or some of: {string.Join(", ", suites.Select(suite => suite.Name))}.");
    return 2;
}

Console.WriteLine($"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.OSDescription}, {Environment.ProcessorCount} cores");
foreach ((string name, Func<IEnumerable<Figure>> run) in suites.Where(suite => args.Length == 0 || args.Contains(suite.Name)))
{
    Console.WriteLine($"\n## {name}\n\n{Figure.TableHeader}");
    try
    {
        foreach (Figure figure in run())
            Console.WriteLine(figure.ToTableRow());
    }
    catch (MissingPrerequisiteException missing)
    {
        Console.WriteLine($"\nSkipped the rest: {missing.Message}");
    }
}

return 0;
