// Engineers a county, shakes it, and asks the planner's two questions: what do we mend first, and what do we strengthen beforehand?
using InfraSynth.Coupled;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Hardening;
using InfraSynth.Plots;

// Forty events keep this example short. Use hundreds for a study that you publish. All the costs are invented.
const int runs = 40;
const double budget = 30e6;
TimeSpan twoWeeks = TimeSpan.FromDays(14);
var crews = new Crews { Water = 8, Power = 8, Gas = 4 };

CoupledModel county = new SystemBuilder(Region.SampleCounty, seed: 42)
    .AddWater(supply: 9, transmission: 6, demand: 34)
    .AddPower(supply: 9, transmission: 14, demand: 37)
    .AddGas(supply: 3, transmission: 7, demand: 6)
    .Engineer();
var exposure = new Exposure(county, new ScenarioEarthquake(longitude: -90.1, latitude: 35.3, magnitude: 7) { Vs30MS = 300 });
var study = new DisasterStudy(exposure, twoWeeks, crews);

// What do we mend first?
CrewSchedule schedule = exposure.Strike(seed: 7).Schedule(crews, twoWeeks);
Console.WriteLine($"After one earthquake, {schedule}.");

// The cheapest ductile network that reaches everybody, and the part of it that 20 million buys.
HardeningPlan whole = HardeningProblem.For(exposure).WithCosts(pipe => 900 * pipe.LengthM).Solve().Solution;
HardeningPlan mains = whole.Within(20e6, Utility.OfPeople(county));

// The other options: anchor the substations that matter most, or give every treatment plant and its pumps standby for three days.
IEnumerable<Asset> substations = study.MonteCarlo(runs).CriticalAssets.Select(root => root.Asset).Where(asset => asset.Kind == AssetKind.Bus);
IEnumerable<Asset> plants = county.Assets.Where(asset => asset.Kind == AssetKind.Reservoir);
Upgrade[] options =
[
    Upgrade.Replace($"{mains.LengthM / 1000:F0} km of ductile mains", mains.PipeIds.Select(Asset.Pipe), mains.Cost),
    Upgrade.Together("standby at every plant", plants.Select(plant => Upgrade.Standby(plant, TimeSpan.FromDays(3), cost: 0.8e6))),
    .. substations.Take(3).Select(bus => Upgrade.Anchor(bus, cost: 4e6)),
];

// What do we strengthen?
UpgradeChoice choice = study.Choose(options, budget, runs);
foreach (UpgradeSet option in choice.Ranking)
    Console.WriteLine($"{option}, for {option.Cost:N0}: {option.Saving}.");
Console.WriteLine($"{choice}.");

string path = Path.GetFullPath(Path.Combine(args.FirstOrDefault() ?? "out", "gain.png"));
Chart.Of(choice).Save(path);
Console.WriteLine($"Wrote {path}");
