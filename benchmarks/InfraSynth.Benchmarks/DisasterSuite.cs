using InfraSynth.Coupled;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.IO;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Numerics;
using InfraSynth.Spatial;
using InfraSynth.WaterSynthesis;

namespace InfraSynth.Benchmarks;

/// <summary>Campaigns of earthquakes on coupled models: their speed, their memory, and whether every step of every run converges.</summary>
internal static class DisasterSuite
{
    private const int Runs = 1000;

    public static IEnumerable<Figure> Run()
    {
        CoupledModel county = County();
        foreach (double magnitude in (double[])[6, 7, 8])
            yield return Campaign($"the county at magnitude {magnitude}", county, magnitude, days: 30, mostSeconds: 60);

        IEnumerable<DisasterRun> runs = Study(county, 7, days: 2).Runs(2000).Where(run => run.Index is 127 or 1983);
        double[] megabytes = [.. runs.Select(_ => GC.GetTotalMemory(forceFullCollection: true) / 1e6)];
        yield return new("Live memory after 128 and 1,984 earthquakes", $"{megabytes[0]:F1} and {megabytes[1]:F1} MB", "", "no growth", megabytes[1] <= megabytes[0] + 1);

        var field = new CorrelatedField(40_700, new RandomStream(1));
        double seconds = Timings.Once(() => Enumerable.Range(0, 100_000).Sum(site => field.At(new PlanePoint(site % 316 * 100, site / 316 * 100)))).Seconds;
        yield return new("A correlated field at 100,000 sites", Figure.Time(seconds));
    }

    public static IEnumerable<Figure> RunOnOtherModels()
    {
        yield return Campaign("D-Town on a 33-bus feeder at magnitude 7", DTown(), 7, days: 5, mostSeconds: null);
        yield return Campaign("a road-based Finnish town at magnitude 8", Town(), 8, days: 5, mostSeconds: null);
    }

    /// <summary>The searched order of repairs beside the best simple rule, with few crews and with the default number.</summary>
    public static IEnumerable<Figure> RunSchedules()
    {
        const int Earthquakes = 20, MostSeconds = 10;
        Exposure exposure = Study(County(), 7, days: 30).Exposure;
        (string, Crews)[] cases = [("4 water, 4 power and 2 gas crews", new() { Water = 4, Power = 4, Gas = 2 }), ("the default crews", new())];
        foreach ((string who, Crews crews) in cases)
        {
            (double Seconds, CrewSchedule Best)[] found =
                [.. Enumerable.Range(1, Earthquakes).Select(seed => Timings.Once(() => exposure.Strike(seed).Schedule(crews, TimeSpan.FromDays(30))))];
            double[] gains = [.. found.Select(each => 100 * each.Best.Gain)];
            double longest = found.Max(each => each.Seconds);
            double boundShare = found.Sum(each => each.Best.FlowModelBound) / found.Sum(each => each.Best.FlowModelPersonHours);
            yield return new Figure(
                $"The order of repairs after {Earthquakes} earthquakes, with {who}",
                $"{gains.Average():F1}% under the best rule ({gains.Min():F1} to {gains.Max():F1}), in {Figure.Time(found.Average(each => each.Seconds))} and at most {Figure.Time(longest)}; "
                    + $"the flow model's bound is {100 * boundShare:F0}% of its count",
                "", $"{MostSeconds} s each", longest <= MostSeconds && gains.Min() >= 0);
        }
    }

    private static Figure Campaign(string what, CoupledModel model, double magnitude, int days, double? mostSeconds)
    {
        (double seconds, DisasterSummary summary) = Timings.Once(() => Study(model, magnitude, days).MonteCarlo(Runs));
        return new Figure(
            $"{Runs:N0} earthquakes of {days} days on {what}",
            $"{Figure.Time(seconds)}, {summary.Unsolved} unsolved; {summary.Leaks.Mean + summary.Breaks.Mean:F0} pipe repairs on average",
            "", mostSeconds is null ? "none unsolved" : $"{mostSeconds} s, none unsolved", summary.Unsolved == 0 && !(seconds > mostSeconds));
    }

    /// <summary>An earthquake under deep soil, about 7 km from the middle of the model.</summary>
    private static DisasterStudy Study(CoupledModel model, double magnitude, int days)
    {
        (double longitude, double latitude) = model.Projection!.ToGlobe(new PlanePoint(-5000, 5000));
        return new DisasterStudy(new Exposure(model, new ScenarioEarthquake(longitude, latitude, magnitude) { Vs30MS = 300 }), TimeSpan.FromDays(days));
    }

    private static CoupledModel County() => new SystemBuilder(Region.SampleCounty, seed: 42).AddWater(9, 6, 34).AddPower(9, 14, 37).AddGas(3, 7, 6).Engineer();

    /// <summary>D-Town placed at 118.2 W, 34 N, with each bus at an invented place beside one of its junctions.</summary>
    private static CoupledModel DTown()
    {
        WaterModel water = EpanetFile.Read(Prerequisites.Data("epanet", "D-Town.inp"));
        CoupledModel model = CoupledModel.Of(water, MatpowerFile.Read(Prerequisites.Data("ac-flow", "case33bw.m"))).WithWaterPositions();
        var random = new RandomStream(1);
        Site[] buses = [.. model.Power!.Buses.Select(bus => new Site(Asset.Bus(bus.Number)) { Position = model.Sites[random.Next(water.Nodes.Count)].Position })];
        return model.With(buses).TieToNearestBuses().PlacedAt(-118.2, 34);
    }

    private static CoupledModel Town()
    {
        RoadGraph roads = RoadGraph.Of(GisFile.ReadRoads(Prerequisites.Data("gis", "finland-town", "town.osm.pbf")));
        var site = new WaterSite(new WaterPlant(26.95, 60.53, 0.03));
        return WaterSynthesisProblem.For(roads, site).Solve(null, new WaterSynthesisOptions { Engineering = new() }).Solution.ToCoupledModel();
    }
}
