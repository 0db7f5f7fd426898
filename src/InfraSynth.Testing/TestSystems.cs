using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Spatial;

namespace InfraSynth.Testing;

/// <summary>Systems for tests. The tiny ones ask the same in every hour, and their answers can be worked out by hand.</summary>
public static class TestSystems
{
    private const double LinkM = 10_000, Mw = 1e6;

    // A person takes 1 kW, and a litre of water and of gas each second, so that demands are round.
    private static readonly DemandModel Flat = new() { PowerPerPersonW = 1e3, WaterPerPersonM3S = 1e-3, GasPerPersonM3S = 1e-3, PowerShape = LoadShape.Flat };

    /// <summary>A "plant" of no limit, a "line" and a "town".</summary>
    public static InfrastructureSystem OneLine(double capacityMw, double demandMw) => Of(new Network(Sector.Power,
        [Supply("plant", 0, 0), Town("town", LinkM, 0, demandMw * Mw / Flat.PowerPerPersonW)],
        [Line("line", "plant", "town") with { Capacity = capacityMw * Mw }]));

    /// <summary>
    /// A "plant" feeds a "town" by the line "direct", and by the lines "out" and "back" through a "hub". The lines are
    /// alike, so two thirds of the power goes direct. Only the direct line has a limit.
    /// </summary>
    public static InfrastructureSystem Triangle(double directCapacityMw, double demandMw) => Of(new Network(Sector.Power,
        [Supply("plant", 0, 0), new Node("hub", NodeRole.Transmission, new PlanePoint(LinkM / 2, LinkM * Math.Sqrt(0.75))), Town("town", LinkM, 0, demandMw * Mw / Flat.PowerPerPersonW)],
        [Line("direct", "plant", "town") with { Capacity = directCapacityMw * Mw }, Line("out", "plant", "hub"), Line("back", "hub", "town")]));

    /// <summary>A "source" of water or gas, a "pipe" of 10 km with power from outside, and a "town" that lies higher by the rise.</summary>
    public static InfrastructureSystem OnePipe(Sector sector, double demandM3S, double diameterM, double riseM = 0) => Of(new Network(
        sector != Sector.Power ? sector : throw new InvalidInputException("A pipe carries water or gas. For power, use OneLine."),
        [Supply("source", 0, 0), Town("town", LinkM, 0, demandM3S / Flat.WaterPerPersonM3S) with { ElevationM = riseM }],
        [Pipe("pipe", "source", "town", diameterM)]));

    /// <summary>
    /// The least system with all four dependencies. A 200 MW "plant" feeds a "substation" (100 MW) by a "line". A "well"
    /// feeds a "tap" (0.3 m³/s) by a "main", and a "gate" feeds a "meter" (1 m³/s) by a "feeder". The pipes "cooling" and
    /// "fuel" go on from the tap and the meter to the plant. The substation drives all four pipes. Every link is 10 km long.
    /// </summary>
    /// <param name="wellHeightM">How far the well lies above all else. Above 0, water also moves by gravity.</param>
    /// <param name="gateCapacityM3S">The most gas that the gate gives, or null for no limit.</param>
    public static InfrastructureSystem Coupled(double wellHeightM = 0, double? gateCapacityM3S = null)
    {
        Link[] pipes = [Pipe("main", "well", "tap", 0.6), Pipe("feeder", "gate", "meter", 0.5), Pipe("cooling", "tap", "plant", 0.6), Pipe("fuel", "meter", "plant", 0.5)];
        Network[] networks =
        [
            new(Sector.Water, [Supply("well", 0, 2 * LinkM) with { ElevationM = wellHeightM }, Town("tap", 0, LinkM, 300)], [pipes[0]]),
            new(Sector.Power, [Supply("plant", 0, 0) with { Capacity = 200 * Mw }, Town("substation", LinkM, 0, 100_000)], [Line("line", "plant", "substation")]),
            new(Sector.Gas, [Supply("gate", 0, -2 * LinkM) with { Capacity = gateCapacityM3S }, Town("meter", 0, -LinkM, 1000)], [pipes[1]]),
        ];
        return new(networks, new InterdependencyLayer([pipes[2]], [pipes[3]], pipes.Select(pipe => new PowerFeed(pipe.Id, "substation", 1))), demand: Flat);
    }

    /// <summary>A generated, coupled and sized system on the sample county, in the proportions of Shelby County's.</summary>
    /// <param name="seed">The same seed gives the same system.</param>
    /// <param name="nodes">About how many nodes it has. Each network gets at least a supply and a demand node.</param>
    public static InfrastructureSystem Seeded(long seed, int nodes = 40)
    {
        if (nodes < 1)
            throw new InvalidInputException($"The system is to have {nodes} nodes. Ask for 1 or more.");
        return new SystemBuilder(Region.SampleCounty, seed)
            .AddWater(Scaled(9), Scaled(6, least: 0), Scaled(34)).AddPower(Scaled(9), Scaled(14, least: 0), Scaled(37)).AddGas(Scaled(3), Scaled(7, least: 0), Scaled(6))
            .Couple().Build();

        int Scaled(int inShelby, int least = 1) => Math.Max(least, (int)Math.Round(inShelby * (nodes / 125.0)));
    }

    private static InfrastructureSystem Of(Network network) => new([network], demand: Flat);

    private static Node Supply(string id, double x, double y) => new(id, NodeRole.Supply, new PlanePoint(x, y)) { ElevationM = 0 };

    private static Node Town(string id, double x, double y, double people) => new(id, NodeRole.Demand, new PlanePoint(x, y)) { ElevationM = 0, Population = people };

    private static Link Line(string id, string from, string to) => new(id, from, to) { LengthM = LinkM, SusceptanceWPerRad = 1e9 };

    private static Link Pipe(string id, string from, string to, double diameterM) => new(id, from, to) { LengthM = LinkM, DiameterM = diameterM };
}
