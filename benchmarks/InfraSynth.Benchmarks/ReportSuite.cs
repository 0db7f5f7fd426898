using System.Diagnostics;
using InfraSynth.Coupled;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.IO;
using InfraSynth.WaterSynthesis;
using PuppeteerSharp;
using HtmlReport = InfraSynth.Plots.HtmlReport;

namespace InfraSynth.Benchmarks;

/// <summary>The size of interactive reports, and how quickly headless Chromium opens and pans them with no graphics card.</summary>
internal static class ReportSuite
{
    private const int Moves = 90;
    private const double MostFrameSeconds = 1 / 29.0;

    private const string WatchFrames = """
        window.frames_ms = [];
        requestAnimationFrame(function next(now) { frames_ms.push(now); requestAnimationFrame(next); });
        """;

    private static readonly string[] Quiet = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"];

    public static IEnumerable<Figure> Run()
    {
        string program = Environment.GetEnvironmentVariable("INFRASYNTH_CHROMIUM")
            ?? Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator).Select(folder => Path.Combine(folder, "chromium")).FirstOrDefault(File.Exists)
            ?? throw new MissingPrerequisiteException("Chromium is not installed.");
        string[] flags = Environment.IsPrivilegedProcess ? [.. Quiet, "--no-sandbox"] : Quiet;
        using IBrowser browser = Puppeteer.LaunchAsync(new LaunchOptions { ExecutablePath = program, Headless = true, Args = flags }).GetAwaiter().GetResult();

        Visit county = Open(browser, County());
        yield return new("The county's report of 30 days", $"{county.Megabytes:F1} MB, open in {Figure.Time(county.OpenSeconds)}", "", "10 MB", county.Megabytes <= 10);
        (HtmlReport report, int links) = City();
        Visit city = Open(browser, report);
        yield return new($"Porto Alegre's report, with {links:N0} links", $"{city.Megabytes:F1} MB, open in {Figure.Time(city.OpenSeconds)}", "", "5 s", city.OpenSeconds <= 5);
        yield return new("A frame while it is dragged, 95th percentile", Figure.Time(city.FrameSeconds), "", "30 a second", city.FrameSeconds <= MostFrameSeconds);
    }

    private static HtmlReport County()
    {
        CoupledModel county = new SystemBuilder(Region.SampleCounty, seed: 42).AddWater(9, 6, 34).AddPower(9, 14, 37).AddGas(3, 7, 6).Engineer();
        var quake = new ScenarioEarthquake(Rupture.Along([(-90.4, 35.5), (-89.6, 36.2)]), magnitude: 7.7) { Model = GroundMotionModel.AtkinsonBoore2006, Vs30MS = 275 };
        return HtmlReport.Of(county.Simulate(quake.Strike(county, seed: 7), new Crews { Water = 8, Gas = 4 }, TimeSpan.FromDays(30)));
    }

    private static (HtmlReport Report, int Links) City()
    {
        string city = Prerequisites.Data("gis", "porto-alegre");
        var roads = RoadGraph.Of(GisFile.ReadRoads(Path.Combine(city, "poa.osm.pbf")), new RoadOptions { AllWays = true });
        var site = new WaterSite(new WaterPlant(-51.2, -30.03, 3.5)) { Terrain = GisFile.ReadTerrain(Path.Combine(city, "poa_elevation.tif")) };
        SyntheticWaterNetwork network = WaterSynthesisProblem.For(roads, site).Solve().Solution;
        return (HtmlReport.Of(network), network.Model.Links.Count);
    }

    private static Visit Open(IBrowser browser, HtmlReport report)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("infrasynth");
        try
        {
            string path = Path.Combine(folder.FullName, "report.html");
            report.Interactive().Save(path);
            return OpenAndDrag(browser, path).GetAwaiter().GetResult();
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static async Task<Visit> OpenAndDrag(IBrowser browser, string path)
    {
        await using IPage page = await browser.NewPageAsync();
        await page.SetViewportAsync(new ViewPortOptions { Width = 1100, Height = 900 });
        long start = Stopwatch.GetTimestamp();
        await page.GoToAsync(new Uri(path).AbsoluteUri);
        await page.EvaluateExpressionAsync("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))");
        double openSeconds = Stopwatch.GetElapsedTime(start).TotalSeconds;

        BoundingBox map = await (await page.QuerySelectorAsync(".map")).BoundingBoxAsync();
        await page.Mouse.MoveAsync(map.X + 200, map.Y + 200);
        await page.Mouse.DownAsync();
        await page.EvaluateExpressionAsync(WatchFrames);
        await page.Mouse.MoveAsync(map.X + 470, map.Y + 380, new PuppeteerSharp.Input.MoveOptions { Steps = Moves });
        double[] times = await page.EvaluateExpressionAsync<double[]>("frames_ms");
        double[] frames = [.. times.Zip(times.Skip(1), (before, after) => (after - before) / 1000).Order()];
        return new Visit(new FileInfo(path).Length / 1e6, openSeconds, frames[(int)(0.95 * frames.Length)]);
    }

    private sealed record Visit(double Megabytes, double OpenSeconds, double FrameSeconds);
}
