using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Restoration;

/// <summary>The reconstruction of the small case in section III-A of Pietsch and Steinke. docs/restoration.md says which values are assumed.</summary>
internal static class NineNodeCase
{
    /// <summary>A clear day's solar output over its peak, for each hour from midnight.</summary>
    public static readonly double[] ClearDay = [0, 0, 0, 0, 0, .023, .145, .359, .573, .758, .897, .915, .993, .948, .829, .672, .476, .258, .070, .003, 0, 0, 0, 0];

    private const double MostFlowM3S = 0.04;

    public static RestorationCase Value { get; } = Build();

    private static RestorationCase Build()
    {
        (int Node, double LoadKw, double WaterLS, double ElevationM)[] nodes =
            [(2, 20, 5, 10), (3, 40, 4, 20), (4, 60, 6, 30), (5, 20, 8, 40), (6, 70, 9, 45), (7, 10, 1, 50), (8, 30, 1, 55), (9, 20, 0, 60)];
        (int From, int To)[] edges = [(1, 2), (2, 3), (3, 4), (2, 5), (5, 6), (6, 7), (7, 8), (4, 8), (8, 9)];
        return new RestorationBuilder(24, TimeSpan.FromHours(1))
            .With(new RestorationSettings { FuelShare = 0.5 })
            .Add(
                new StepProfile("load", [.28, .24, .22, .22, .22, .25, .36, .46, .50, .50, .50, .54, .60, .56, .50, .46, .48, .58, .82, 1, .92, .76, .58, .40]),
                new StepProfile("water", [.55, .50, .50, .50, .55, .70, .90, 1, 1, .95, .90, .90, .90, .90, .85, .85, .90, .95, 1, 1, .90, .80, .65, .60]),
                new StepProfile("sun", ClearDay),
                new FeederBus("i1") { PumpImportLimitW = 50e3 })
            .Add(nodes.Select(at => new FeederBus($"i{at.Node}", 1e3 * at.LoadKw, "load")))
            .Add(edges.Select(edge => new FeederLine($"i{edge.From}-i{edge.To}", $"i{edge.From}", $"i{edge.To}", 1500e3) { LimitW = 320e3 }))
            .Add(
                new Genset("generator", "i1", RatingW: 50e3, FuelL: 214),
                new SolarPlant("pv", "i9", PeakW: 300e3, "sun"),
                new Battery("battery", "i9", CapacityJ: 100 * 3.6e6, PowerW: 100e3),
                new MainsReservoir("k1", 0) { MaxFlowM3S = MostFlowM3S })
            .Add(nodes[..^1].Select(at => new MainsJunction($"k{at.Node}", at.ElevationM, at.WaterLS / 1e3, "water")))
            .Add(
                new MainsTank("k9", nodes[^1].ElevationM, CapacityM3: 3283.2, LevelM: 20) { MaxFlowM3S = MostFlowM3S },
                new MainsPump("k1-k2", "k1", "k2", "i1", new Curve((0, 100), (0.03, 97), (0.038, 92.2))))
            .Add(edges[1..].Select(edge => new MainsPipe($"k{edge.From}-k{edge.To}", $"k{edge.From}", $"k{edge.To}", 104) { MaxFlowM3S = MostFlowM3S }))
            .Note("The nine-node case is a reconstruction. Its profiles, its pump and some of its lines are assumed.")
            .Build();
    }
}
