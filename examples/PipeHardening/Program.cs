// Plans which pipes of a made-up town to make earthquake-resistant, divides the work into yearly budgets, and draws it.
using InfraSynth.Geography;
using InfraSynth.Hardening;
using InfraSynth.Optimization;
using InfraSynth.Plots;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

// A pipe lies under each street of a bent grid, 6 km by 4 km. Coordinates are metres.
IEnumerable<Geometry> avenues = Enumerable.Range(0, 31).Select(x => new LineString([.. Enumerable.Range(0, 21).Select(y => Corner(x, y))]));
IEnumerable<Geometry> streets = Enumerable.Range(0, 21).Select(y => new LineString([.. Enumerable.Range(0, 31).Select(x => Corner(x, y))]));
var wkt = new WKTReader();
var hazards = new SeismicHazards
{
    Faults = Layer("Faults", [wkt.Read("LINESTRING (900 -500, 1700 1500, 2100 4500)")]),
    Liquefaction = Layer("Liquefaction", [wkt.Read("POLYGON ((2800 -400, 6500 -400, 6500 4400, 4700 4400, 4200 2900, 3000 2000, 2800 -400))")]),
};

HardeningProblem problem = HardeningProblem.For(RoadGraph.Of(Layer("Streets", avenues.Concat(streets))))
    .WithHazards(hazards)
    .WithSources(Layer("Reservoir", [new Point(Corner(1, 17))]))
    .WithCustomers(Layer("Clinics and fire stations", Enumerable.Range(1, 24).Select(i => new Point(Corner(i * 11 % 30, i * i % 19 + 1)))))
    .WithCoverage(new CoverageGrid())
    .WithCosts(pipe => 900 * pipe.LengthM);
SolveResult<HardeningPlan> result = problem.Solve();
InstalmentPlan years = result.Solution.InInstalmentsOf(budget: 2e6);

Console.WriteLine(problem);
Console.WriteLine(result);
foreach ((int year, Instalment work) in years.Instalments.Index())
    Console.WriteLine($"Year {year + 1}: {work.Pipes.Count} pipes for {work.Cost:N0}, after which {work.SoFar.ServedCustomers.Count} customers keep water.");

string folder = Path.GetFullPath(args.FirstOrDefault() ?? "out");
SystemMap.Of(years).Save(Path.Combine(folder, "map.png"));
Chart.Of(years).Save(Path.Combine(folder, "utility.png"));
Console.WriteLine($"Wrote map.png and utility.png in {folder}");

static Coordinate Corner(int x, int y) => new(200 * x + 60 * Math.Sin(0.5 * y + x), 200 * y + 60 * Math.Cos(0.4 * x + 2 * y));

static MapLayer Layer(string name, IEnumerable<Geometry> shapes) => new(name, shapes.Select(shape => new MapFeature(shape)), onGlobe: false);
