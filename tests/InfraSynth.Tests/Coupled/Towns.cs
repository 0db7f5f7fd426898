using InfraSynth.Coupled;
using InfraSynth.GasFlow;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Numerics;
using InfraSynth.PowerFlow;

namespace InfraSynth.Tests.Coupled;

/// <summary>Small coupled models whose answers can be worked out by hand, and random ones.</summary>
internal static class Towns
{
    public const double Mega = 1e6, Bar = 1e5;

    /// <summary>A pump that serves 10 L/s at junction "town" with no storage. Its duty is 20 L/s at 45 m.</summary>
    public static WaterModel Pumped { get; } = new(
    [
        new Reservoir("well", 0), new Junction("out", 0), new Junction("town", 0, 0.01),
        new Pump("pump", "well", "out") { HeadCurve = new Curve((0.02, 45)) }, new Pipe("main", "out", "town", 100, 0.3, 130),
    ]);

    /// <summary>The same with a full tank of 180 m³, which lasts 5 hours.</summary>
    public static WaterModel WithTank { get; } = Pumped.With(
        new Tank("tank", 40, 2, 0, 2, Math.Sqrt(4 * 90 / Math.PI)), new Pipe("riser", "tank", "town", 10, 0.3, 130));

    /// <summary>A generator of 10 MW at bus 1, and then 2 MW at bus 2 and 3 MW at bus 3 in a line.</summary>
    public static PowerCase Feeder { get; } = new(
        [new Bus(1) { Kind = BusKind.Reference }, new Bus(2) { LoadW = 2 * Mega }, new Bus(3) { LoadW = 3 * Mega }],
        [new Generator(1, 5 * Mega) { CapacityW = 10 * Mega }],
        [new Branch(1, 2, 0.1), new Branch(2, 3, 0.1)]);

    /// <summary>A source at 20 bar, a compressor to 40, and homes that need 35 and get nothing at 25.</summary>
    public static GasModel Gas { get; } = new(
        [
            new GasNode("gate") { SourcePressurePa = 20 * Bar }, new GasNode("lifted"),
            new GasNode("homes") { DemandM3S = 1, RequiredPressurePa = 35 * Bar, CutOffPressurePa = 25 * Bar },
        ],
        [new Compressor("station", "gate", "lifted", 39 * Bar) { IsElectric = true }, new GasPipe("trunk", "lifted", "homes", 1000, 0.4)]);

    /// <summary>A looped town of all three sectors, with a tank, two pumps, a gas plant and an import.</summary>
    public static CoupledModel Random(RandomStream random)
    {
        const int Count = 8;
        (int From, int To)[] Mesh() => [.. Enumerable.Range(1, Count - 1).Concat([Count - 1, Count - 2]).Select(to => (random.Next(to), to))];
        var curve = new Curve((0.05, 55));
        var water = new WaterModel(
            [
                new Pattern("day", [0.6, 1, 1.4, 1]), new Reservoir("R1", 0), new Reservoir("R2", 2), new Tank("T", 48, 3, 0, 5, 9),
                .. Enumerable.Range(0, Count).Select(node => new Junction($"{node}", random.NextDouble(0, 15), random.NextDouble(0, 0.008), "day")),
                .. Mesh().Select((ends, pipe) => new Pipe($"{pipe}", $"{ends.From}", $"{ends.To}", random.NextDouble(100, 900), 0.3, 120)),
                new Pump("U1", "R1", "0") { HeadCurve = curve }, new Pump("U2", "R2", "5") { HeadCurve = curve }, new Pipe("riser", "T", "3", 50, 0.3, 120),
            ],
            new HydraulicOptions { Accuracy = 1e-5 });
        var power = new PowerCase(
            Enumerable.Range(1, Count).Select(bus => new Bus(bus) { LoadW = random.NextDouble(1, 5) * Mega, Kind = bus == 1 ? BusKind.Reference : BusKind.Load }),
            [new Generator(1, 10 * Mega) { CapacityW = 28 * Mega }, new Generator(6, 15 * Mega) { CapacityW = 25 * Mega, Fuel = "ng" }],
            Mesh().Select(ends => new Branch(ends.From + 1, ends.To + 1, random.NextDouble(0.05, 0.2)) { RatingW = 45 * Mega }));
        var gas = new GasModel(
            [new GasNode("gate") { SourcePressurePa = 30 * Bar }, .. Enumerable.Range(0, Count).Select(node => new GasNode($"{node}") { DemandM3S = random.NextDouble(0, 0.4) })],
            [new Compressor("C", "gate", "0", 50 * Bar), .. Mesh().Select((ends, pipe) => new GasPipe($"{pipe}", $"{ends.From}", $"{ends.To}", random.NextDouble(500, 5000), 0.15))]);
        return CoupledModel.Of(water, power, gas)
            .With(new Profiles { PowerLoad = [0.7, 1, 0.9], GasDemand = [1, 1.3] })
            .Tie(Asset.Pump("U1"), Asset.Bus(1 + random.Next(Count)), TimeSpan.FromHours(2))
            .Tie(Asset.Pump("U2"), Asset.Bus(1 + random.Next(Count)))
            .Tie(Asset.Reservoir("R2"), Asset.Bus(1 + random.Next(Count)))
            .Tie(Asset.Compressor("C"), Asset.Bus(1 + random.Next(Count)))
            .Tie(Asset.Generator(2), Asset.GasNode($"{random.Next(Count)}"))
            .With(new Tie(Asset.Generator(2), Asset.Junction($"{random.Next(Count)}")) { Draw = 0.002 });
    }

    /// <summary>Events of every kind on a random share of the assets, all repaired by hour 30.</summary>
    public static AssetEvent[] Damage(CoupledModel model, RandomStream random) => [.. model.Assets.Where(_ => random.NextDouble() < 0.15).Select(asset =>
    {
        double start = random.NextDouble(0, 6), repair = start + random.NextDouble(1, 24);
        double areaM2 = Math.Pow(10, random.NextDouble(-4, -1.3));
        return (asset.Kind, random.Next(3)) switch
        {
            (AssetKind.Pipe or AssetKind.GasPipe, 0) => AssetEvent.Leak(asset, areaM2, start, repair),
            (AssetKind.Pipe or AssetKind.GasPipe, 1) => AssetEvent.Break(asset, areaM2, start, (start + repair) / 2, repair),
            (AssetKind.Bus or AssetKind.Generator, 0) => AssetEvent.Outage(asset, start, repair) with { Capacity = 0.5 },
            _ => AssetEvent.Outage(asset, start, repair),
        };
    })];
}
