using InfraSynth.Coupled;
using InfraSynth.IO;
using InfraSynth.Networks;

namespace InfraSynth.Benchmarks;

/// <summary>A disaster on Net3 and a feeder, beside WNTR on the water alone. Neither time includes reading the files.</summary>
internal static class TimelineSuite
{
    private const int Hours = 96, Warmups = 60, Rounds = 21;

    public static IEnumerable<Figure> Run()
    {
        string network = Prerequisites.Data("epanet", "Net3.inp");
        CoupledModel model = CoupledModel.Of(EpanetFile.Read(network), MatpowerFile.Read(Prerequisites.Data("ac-flow", "case33bw.m")));
        model = model.With(ModelTables.ReadTies(Prerequisites.Data("timeline", "net3_ties.csv"), model));
        IReadOnlyList<AssetEvent> events = ModelTables.ReadEvents(Prerequisites.Data("timeline", "net3_coupled_events.csv"), model);
        var options = new SimulationOptions { Step = TimeSpan.FromMinutes(5) };

        (double Seconds, History History)[] rounds = [.. Enumerable.Range(0, Warmups + Rounds).Select(_ => Timings.Once(() => model.Simulate(events, TimeSpan.FromHours(Hours), options)))];
        double ours = Timings.Median(rounds[Warmups..].Select(round => round.Seconds));
        double[] wntr = PythonPeer.Numbers("wntr/timeline.py", network, Prerequisites.Data("timeline", "net3_events.csv"), $"{Hours}");
        (double peer, double peerServed) = (wntr[0], wntr[1]);
        yield return new Figure(
            $"{Hours} hours of Net3 on a feeder with 20 events, at 5-minute steps",
            $"{Figure.Time(ours)}, {peer / ours:0} times as fast; {rounds[0].History.ServedFraction(Sector.Water):P2} of the water served",
            $"WNTR {Figure.Time(peer)}; {peerServed:P2}", "100 times as fast", peer >= 100 * ours);
    }
}
