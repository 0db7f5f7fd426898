using System.Diagnostics;
using InfraSynth.Hydraulics;
using InfraSynth.IO;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Oracle;

namespace InfraSynth.Benchmarks;

/// <summary>
/// A day of two large networks beside epanet-js, on one thread. The two take turns, so that both meet the same load. Both times
/// include ordering the matrix and leave out reading the file. Ours also includes keeping every report, and the peer's does not.
/// </summary>
internal static class HydraulicsSuite
{
    private const int Warmups = 5, Rounds = 11;
    private const double LeastSpeedUp = 1.5;

    public static IEnumerable<Figure> Run()
    {
        using EpanetOracle epanet = EpanetOracle.TryStart(Prerequisites.InRepository()) ?? throw new MissingPrerequisiteException(EpanetOracle.InstallHint);
        foreach ((string name, double accuracy) in new[] { ("Net6", 1e-6), ("BWSN2", 1e-5) })
        {
            WaterModel model = EpanetFile.Read(Prerequisites.Data("epanet", $"{name}.inp"));
            model = model.With(model.Times with { Duration = TimeSpan.FromHours(24) }).With(model.Options with { Accuracy = accuracy, Trials = 200 });
            yield return Compare($"24 hours of {name}", model, epanet);
            yield return Compare($"24 hours of {name}, pressure-driven", model.With(model.Options with { PressureDriven = new PressureDrivenDemand() }), epanet);
        }
    }

    private static Figure Compare(string work, WaterModel model, EpanetOracle epanet)
    {
        string path = Path.GetTempFileName();
        try
        {
            EpanetFile.Write(model, path);
            (double Ours, double Peer)[] rounds = [.. Enumerable.Range(0, Warmups + Rounds).Select(_ => (Ours(model), Peer(epanet.Time(path, model.Options.Accuracy))))];
            double ours = Median(rounds[Warmups..].Select(round => round.Ours)), peer = Median(rounds[Warmups..].Select(round => round.Peer));
            return new Figure(work, $"{Figure.Time(ours)}, {peer / ours:0.0} times as fast", $"epanet-js {Figure.Time(peer)}", $"{LeastSpeedUp} times as fast", peer >= LeastSpeedUp * ours);
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static double Ours(WaterModel model)
    {
        long start = Stopwatch.GetTimestamp();
        HydraulicResult result = model.Simulate();
        return result.Converged && result.IsComplete ? Stopwatch.GetElapsedTime(start).TotalSeconds : throw new InvalidOperationException(result.ToString());
    }

    private static double Peer(EpanetRun run) => run.Error is null ? run.Milliseconds / 1000 : throw new InvalidOperationException(run.Error);

    private static double Median(IEnumerable<double> seconds) => seconds.Order().ElementAt(Rounds / 2);
}
