// Generates a county, shakes it, hardens its water pipes on a budget, shakes it again with the same seeds, and charts the gain.
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Hardening;
using InfraSynth.Networks;
using InfraSynth.Plots;
using InfraSynth.Resilience;

const int runs = 300;
const double budgetKm = 80;

InfrastructureSystem county = new SystemBuilder(Region.SampleCounty, seed: 42)
    .AddWater(supply: 9, transmission: 6, demand: 34)
    .AddPower(supply: 9, transmission: 14, demand: 37)
    .AddGas(supply: 3, transmission: 7, demand: 6)
    .Couple(redundancy: 2)
    .Build();

Hazard quake = Hazard.Of(new Earthquake(-90.1, 35.3, Magnitude: 7.3));
Campaign campaign = Campaign.For(county);
var sameSeeds = new CampaignOptions { Seed = 7 };
StressSummary before = campaign.MonteCarlo(quake, runs, sameSeeds);

// Find the shortest resistant network that reaches every delivery station, and build the part of it that serves the most people.
HardeningPlan whole = HardeningProblem.For(county.Water)
    .WithThreatened(_ => true)
    .WithTrunkMains(null)
    .WithCosts(pipe => pipe.LengthM / 1000)
    .Solve().Solution;
HardeningPlan affordable = whole.Within(budgetKm, new Utility { OfCustomer = station => county.Water[station.Node].Population ?? 0 });

StressSummary after = campaign.MonteCarlo(quake.Sparing(affordable.PipeIds), runs, sameSeeds);

Console.WriteLine($"Hardened {affordable.Pipes.Count} pipes, {affordable.Cost:F0} km of the {whole.Cost:F0} km that would reach every station.");
Console.WriteLine($"Water served before: {before.Service(Sector.Water)}");
Console.WriteLine($"Water served after:  {after.Service(Sector.Water)}");
string path = Path.GetFullPath(Path.Combine(args.FirstOrDefault() ?? "out", "gain.png"));
Chart.Of(before, after).Save(path);
Console.WriteLine($"Wrote {path}");
