using InfraSynth.Coupled;
using InfraSynth.GasFlow;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Networks.WaterModels;
using InfraSynth.PowerFlow;
using InfraSynth.Spatial;

namespace InfraSynth.Testing;

/// <summary>Small coupled models for tests. The tiny ones have answers that can be worked by hand, and stand at longitude 0, latitude 0.</summary>
public static class TestModels
{
    private const double People = 1000, DemandM3S = 0.01, LoadW = 2e6, TankDepthM = 2, Bar = 1e5;

    /// <summary>
    /// Reservoir "well" feeds junction "town" through pump "pump" and pipe "main". The pump needs bus 2, which generator 1 feeds
    /// through branch 1. The town's 1,000 people take 10 L/s and 2 MW.
    /// </summary>
    /// <param name="tankHours">How long the full tank "tank" serves the town, or 0 for no tank.</param>
    /// <param name="standbyHours">How long the pump's standby lasts, or 0 for none.</param>
    public static CoupledModel PumpedTown(double tankHours = 0, double standbyHours = 0)
    {
        if (!(tankHours >= 0 && standbyHours >= 0))
            throw new InvalidInputException("The hours of the tank and of the standby must be 0 or more.");

        var water = new WaterModel(
        [
            new Reservoir("well", 0),
            new Junction("out", 0),
            new Junction("town", 0, DemandM3S),
            new Pump("pump", "well", "out") { HeadCurve = new Curve((2 * DemandM3S, 45)) },
            new Pipe("main", "out", "town", 1000, 0.3, 130),
        ]);
        if (tankHours > 0)
            water = WithTank(water, tankHours);

        TimeSpan? standby = standbyHours > 0 ? TimeSpan.FromHours(standbyHours) : null;
        CoupledModel model = CoupledModel.Of(water, Grid()).Tie(Asset.Pump("pump"), Asset.Bus(2), standby);
        return Placed(model, Asset.Junction("town"), Asset.Bus(2));
    }

    /// <summary>
    /// A loop of dependencies. Generator 1 burns gas from node "town", compressor "station" lifts that gas from node "gate", and
    /// the compressor needs bus 2. Once it has stopped, it never starts again. The town's 1,000 people take 1 m³/s and 2 MW.
    /// </summary>
    public static CoupledModel GasLoop()
    {
        GasNode[] nodes =
        [
            new("gate") { SourcePressurePa = 20 * Bar },
            new("lifted"),
            new("town") { DemandM3S = 1, RequiredPressurePa = 35 * Bar, CutOffPressurePa = 25 * Bar },
        ];
        GasLink[] links =
        [
            new Compressor("station", "gate", "lifted", 39 * Bar) { IsElectric = true },
            new GasPipe("trunk", "lifted", "town", LengthM: 1000, DiameterM: 0.4),
        ];

        CoupledModel model = CoupledModel.Of(power: Grid(), gas: new GasModel(nodes, links))
            .Tie(Asset.Generator(1), Asset.GasNode("town"))
            .Tie(Asset.Compressor("station"), Asset.Bus(2));
        return Placed(model, Asset.GasNode("town"), Asset.Bus(2));
    }

    /// <summary>The sample county, engineered with 40 facilities, for theories and property tests.</summary>
    public static CoupledModel Seeded(long seed) => new SystemBuilder(Region.SampleCounty, seed)
        .AddWater(supply: 2, transmission: 2, demand: 8)
        .AddPower(supply: 4, transmission: 4, demand: 12)
        .AddGas(supply: 2, transmission: 2, demand: 4)
        .Engineer();

    /// <summary>Adds a full tank, 40 m above the town, that holds some hours of its demand.</summary>
    private static WaterModel WithTank(WaterModel water, double hours)
    {
        // The volume, π d² / 4 times the depth, equals the demand times the time.
        double diameterM = Math.Sqrt(4 / Math.PI * DemandM3S * 3600 * hours / TankDepthM);
        var tank = new Tank("tank", 40, TankDepthM, 0, TankDepthM, diameterM);
        var riser = new Pipe("riser", "tank", "town", 10, 0.3, 130);
        return water.With(tank, riser);
    }

    private static PowerCase Grid() => new(
        [new Bus(1) { Kind = BusKind.Reference }, new Bus(2) { LoadW = LoadW }],
        [new Generator(1, LoadW) { CapacityW = 5 * LoadW }],
        [new Branch(1, 2, 0.1)]);

    /// <summary>Puts the nodes 1 km apart in a line, and the people at the town's.</summary>
    private static CoupledModel Placed(CoupledModel model, params Asset[] town)
    {
        IEnumerable<Site> sites = model.Assets.Where(IsNode).Select((node, place) => new Site(node)
        {
            Position = new PlanePoint(1000 * place, 0),
            People = town.Contains(node) ? People : null,
        });
        return model.With(sites).PlacedAt(longitude: 0, latitude: 0);
    }

    private static bool IsNode(Asset asset) =>
        asset.Kind is AssetKind.Junction or AssetKind.Tank or AssetKind.Reservoir or AssetKind.Bus or AssetKind.GasNode;
}
