using InfraSynth.Hydraulics;
using InfraSynth.IO;
using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Benchmarks;

/// <summary>
/// A day of two large networks beside the faster of two native EPANETs, on one thread. The two take turns, so that both meet the same load. Both times
/// include ordering the matrix and leave out reading the file. Ours also includes keeping every report, and the peer's does not.
/// </summary>
internal static class HydraulicsSuite
{
    private const int Warmups = 5, Rounds = 11;
    private const double LeastSpeedUp = 3;

    public static IEnumerable<Figure> Run()
    {
        NativeEpanet[] epanet = [new("libepanet2.so"), new("libepanet22.so")];
        foreach ((string name, double accuracy) in new[] { ("Net6", 1e-6), ("BWSN2", 1e-5) })
        {
            WaterModel model = EpanetFile.Read(Prerequisites.Data("epanet", $"{name}.inp"));
            model = model.With(model.Times with { Duration = TimeSpan.FromHours(24) }).With(model.Options with { Accuracy = accuracy, Trials = 200 });
            yield return Compare($"24 hours of {name}", model, epanet);
            yield return Compare($"24 hours of {name}, pressure-driven", model.With(model.Options with { PressureDriven = new PressureDrivenDemand() }), epanet);
        }
    }

    private static Figure Compare(string work, WaterModel model, NativeEpanet[] builds)
    {
        string path = Path.GetTempFileName();
        try
        {
            EpanetFile.Write(model, path);
            (double Ours, double Peer)[] rounds = [.. Enumerable.Range(0, Warmups + Rounds).Select(_ => (Ours(model), builds.Min(build => build.Seconds(path))))];
            double ours = Timings.Median(rounds[Warmups..].Select(round => round.Ours));
            double peer = Timings.Median(rounds[Warmups..].Select(round => round.Peer));
            return new Figure(work, $"{Figure.Time(ours)}, {peer / ours:0.0} times as fast", $"EPANET 2.2 {Figure.Time(peer)}", $"{LeastSpeedUp} times as fast", peer >= LeastSpeedUp * ours);
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static double Ours(WaterModel model)
    {
        (double seconds, HydraulicResult result) = Timings.Once(() => model.Simulate());
        return result.Converged && result.IsComplete ? seconds : throw new InvalidOperationException(result.ToString());
    }
}
