using InfraSynth.Geography;
using InfraSynth.IO;
using InfraSynth.Optimization;
using InfraSynth.OrTools;
using InfraSynth.WaterSynthesis;
using OsmSharp;
using OsmSharp.Streams;

namespace InfraSynth.Benchmarks;

/// <summary>Porto Alegre from its files to an EPANET file, with every kind of way, once and tiled ten times.</summary>
internal static class RoadsSuite
{
    // The extent of the city's terrain, in degrees. Its roads reach a little farther, so tiles cross and join.
    private const double West = -51.2549, South = -30.1096, Width = 0.1147, Height = 0.1119;
    private const int Columns = 5, Tiles = 10;

    public static IEnumerable<Figure> Run() => Measure(new WaterSynthesisOptions(), mostSeconds: 10);

    public static IEnumerable<Figure> Engineered() => Measure(new WaterSynthesisOptions { Engineering = new() }, mostSeconds: 30);

    private static IEnumerable<Figure> Measure(WaterSynthesisOptions options, double mostSeconds)
    {
        string city = Prerequisites.Data("gis", "porto-alegre"), roads = Path.Combine(city, "poa.osm.pbf"), folder = Directory.CreateTempSubdirectory("infrasynth").FullName;
        try
        {
            string tiled = Tiled(roads, Path.Combine(folder, "tiled.osm.pbf"));
            WaterPlant[] one = [new(-51.2, -30.03, 3.5)], three = [new(-51.2, -30.03, 2), new(-51.22, -30.08, 1), new(-51.16, -30.02, 0.5)];
            WaterPlant[] threeInEachTile = [.. Enumerable.Range(0, Tiles).SelectMany(tile => three.Select(plant => Shifted(plant, tile)))];
            string threeName = options.Engineering is null ? "three plants at capacity" : "three plants";
            string built = "";

            // The city comes before its tilings, because the process keeps some of the memory that they take.
            List<double> warmSeconds = [];
            foreach ((string name, WaterPlant[] plants) in new[] { ("one plant", one), (threeName, three) })
            {
                (double Seconds, double Gigabytes)[] runs = [.. Enumerable.Range(0, 4).Select(_ => Timings.Watch(() => built = Build(roads, plants)))];
                (double first, double gigabytes) = runs[0];
                double warm = Timings.Median(runs.Skip(1).Select(run => run.Seconds));
                double peer = Timings.Watch(() => Build(roads, plants, new OrToolsFlowSolver())).Seconds;
                warmSeconds.Add(warm);
                yield return new($"Porto Alegre, {name}: {built}", $"{Figure.Time(first)} at first, then {Figure.Time(warm)}", $"with OR-Tools' flow {Figure.Time(peer)}", $"{mostSeconds} s", Math.Max(first, warm) <= mostSeconds);
                yield return new("Its peak memory", $"{gigabytes:F2} GB", "", "1 GB", gigabytes <= 1);
            }

            foreach ((string name, WaterPlant[] plants, double warm) in new[] { ("from the same plant", one, warmSeconds[0]), ("with plants in each tile", threeInEachTile, warmSeconds[1]) })
            {
                (double large, double gigabytes) = Timings.Watch(() => built = Build(tiled, plants));
                yield return new($"Ten times over, {name}: {built}", $"{Figure.Time(large)}, {gigabytes:F1} GB: {large / warm:F1} times the time", "", "15 times", large <= 15 * warm);
            }
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }

        string Build(string path, WaterPlant[] plants, IMinCostFlowSolver? solver = null)
        {
            Terrain ground = GisFile.ReadTerrain(Path.Combine(city, "poa_elevation.tif"));
            var graph = RoadGraph.Of(GisFile.ReadRoads(path), new RoadOptions { AllWays = true });
            var site = new WaterSite(plants) { Terrain = path == roads ? ground : new Terrain((x, y) => ground.ElevationAt(Wrapped(x, West, Width), Wrapped(y, South, Height)) ?? double.NaN) };
            SolveResult<SyntheticWaterNetwork> result = WaterSynthesisProblem.For(graph, site).Solve(solver, options);
            EpanetFile.Write(result.Solution.Model, Path.Combine(folder, "network.inp"));
            return $"{graph.Edges.Count:N0} edges, {result.Solution.OutOfRange.Count} nodes out of range";
        }
    }

    private static double Wrapped(double value, double start, double period) => value - period * Math.Floor((value - start) / period);

    private static WaterPlant Shifted(WaterPlant plant, int tile) => plant with { X = plant.X + tile % Columns * Width, Y = plant.Y + tile / Columns * Height };

    private static string Tiled(string source, string path)
    {
        using FileStream input = File.OpenRead(source), output = File.Create(path);
        using var objects = new PBFOsmStreamSource(input);
        OsmGeo[] all = [.. objects];
        var target = new PBFOsmStreamTarget(output);
        target.Initialize();
        foreach ((int tile, Node node) in Enumerable.Range(0, Tiles).SelectMany(tile => all.OfType<Node>(), (tile, node) => (tile, node)))
            target.AddNode(new Node { Id = node.Id * Tiles + tile, Longitude = node.Longitude + tile % Columns * Width, Latitude = node.Latitude + tile / Columns * Height, Tags = node.Tags, Version = 1, ChangeSetId = 0, UserId = 0, UserName = "", TimeStamp = DateTime.UnixEpoch });
        foreach ((int tile, Way way) in Enumerable.Range(0, Tiles).SelectMany(tile => all.OfType<Way>(), (tile, way) => (tile, way)))
            target.AddWay(new Way { Id = way.Id * Tiles + tile, Nodes = Array.ConvertAll(way.Nodes, node => node * Tiles + tile), Tags = way.Tags, Version = 1, ChangeSetId = 0, UserId = 0, UserName = "", TimeStamp = DateTime.UnixEpoch });
        target.Flush();
        return path;
    }
}
