// Generates and engineers a county, shakes it, repairs it, and writes the reports.
using InfraSynth.Coupled;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Plots;

CoupledModel county = new SystemBuilder(Region.SampleCounty, seed: 42)
    .AddWater(supply: 9, transmission: 6, demand: 34)
    .AddPower(supply: 9, transmission: 14, demand: 37)
    .AddGas(supply: 3, transmission: 7, demand: 6)
    .Engineer();
Console.WriteLine(county);

// A fault to the north-west, roughly where the New Madrid zone lies from Memphis, under deep soil.
var quake = new ScenarioEarthquake(Rupture.Along([(-90.4, 35.5), (-89.6, 36.2)]), magnitude: 7.7)
{
    Model = GroundMotionModel.AtkinsonBoore2006,
    Vs30MS = 275,
};
var study = new DisasterStudy(new Exposure(county, quake), TimeSpan.FromDays(30), new Crews { Water = 8, Gas = 4 });

History month = study.Simulate(seed: 7);
Console.WriteLine(month);

DisasterSummary many = study.MonteCarlo(runs: 100);
Console.WriteLine(many);

string folder = Path.GetFullPath(args.FirstOrDefault() ?? "out");
HtmlReport.Of(month).Interactive().Save(Path.Combine(folder, "report.html"));
HtmlReport.Of(many).Interactive().Save(Path.Combine(folder, "study.html"));
Chart.Of(many).Save(Path.Combine(folder, "recovery.png"));
Console.WriteLine($"Wrote report.html for one earthquake, and study.html and recovery.png for 100, in {folder}");
