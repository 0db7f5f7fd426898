// Generates a county's water, power and gas networks, solves their flow, and writes a report.
using InfraSynth.Flow;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Optimization;
using InfraSynth.Plots;

InfrastructureSystem county = new SystemBuilder(Region.SampleCounty, seed: 42)
    .AddWater(supply: 9, transmission: 6, demand: 34)
    .AddPower(supply: 9, transmission: 14, demand: 37)
    .AddGas(supply: 3, transmission: 7, demand: 6)
    .Couple(redundancy: 2)
    .Build();

Network water = county.Water;
InterdependencyLayer layer = county.Interdependencies;
FlowProblem peak = FlowProblem.For(county).At(Season.Summer, hour: 16);
SolveResult<FlowSolution> result = peak.Solve();

Console.WriteLine(county);
Console.WriteLine($"{layer.WaterToPower.Count} cooling pipes and {layer.GasToPower.Count} fuel pipes lead to the plants.");
Console.WriteLine(result);
Console.WriteLine($"The plants make {result.Solution.TotalSupply(Sector.Power) / 1e6:N0} MW, and {water.Supplies.Count} stations pump {result.Solution.TotalSupply(Sector.Water):F2} m³/s.");

string folder = Path.GetFullPath(args.FirstOrDefault() ?? "out");
HtmlReport.Of(peak.SolveSchedule().Solution).Save(Path.Combine(folder, "report.html"));
SystemMap.Of(county).Save(Path.Combine(folder, "map.png"));
Console.WriteLine($"Wrote report.html and map.png in {folder}");
