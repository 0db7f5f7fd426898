using InfraSynth.Geography;
using InfraSynth.Hydraulics;
using InfraSynth.Networks.WaterModels;
using InfraSynth.WaterSynthesis;
using NetTopologySuite.IO;

namespace InfraSynth.Tests;

public sealed class EngineeredTownTests
{
    private static readonly WaterPlant Plant = new(-50, 0, CapacityM3S: 0.1);
    private static readonly Terrain Ridge = new((x, _) => 400 + Math.Max(0, 140 - 0.4 * Math.Abs(x - 800)));
    private static readonly Terrain Slope = new((x, _) => 0.08 * x);

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_town_on_random_hills_is_sound(int seed)
    {
        var random = new Random(seed);
        double heightM = 120 * random.NextDouble(), widthM = 250 + 500 * random.NextDouble(), tilt = 0.08 * random.NextDouble();
        WaterPlant[] plants = [.. Enumerable.Range(0, 1 + seed % 3).Select(_ => new WaterPlant(random.Next(2200), random.Next(2200), 0.1))];
        var site = new WaterSite(plants) { Terrain = new((x, y) => heightM * Math.Sin(x / widthM + seed) * Math.Cos(y / widthM) + tilt * y) };

        SyntheticWaterNetwork town = Engineer(Streets.Grid(12, 200), site);

        WaterFigures figures = WaterFigures.Of(town.Model);
        Assert.True(figures.IsSound, figures.ToString());
        Assert.Empty(town.Shortfalls);
        Assert.Equal(0.4 * 0.1 * plants.Length, town.State.RequiredM3S, tolerance: 1e-6);
        Assert.Equal(town.Model.Nodes.OfType<Junction>().Count(node => node.Demands.Count > 0), town.ToNetwork().Demands.Count);
        Assert.Equal(1, town.ToNetwork().Pieces().SetCount);
    }

    [Fact]
    public void A_ridge_between_junctions_gets_a_booster_or_else_a_note()
    {
        MapLayer roads = Streets.Of("0 0, 200 0", "200 0, 1400 0", "1400 0, 1600 0");
        var site = new WaterSite(Plant with { CapacityM3S = 0.01 }) { Terrain = Ridge };

        SyntheticWaterNetwork plain = WaterSynthesisProblem.For(RoadGraph.Of(roads), site).Solve().Solution, town = Engineer(roads, site);

        // The plain model's water stands at about 470 m, and the crest at 540 m.
        Assert.Matches(@"ridge.* -7\d m", plain.Notes[^1]);
        Junction crest = Assert.Single(town.Model.Nodes.OfType<Junction>(), node => node.ElevationM > 530);
        Assert.All(town.Model.Simulate().Snapshots, state => Assert.InRange(state.Node(crest.Id).PressureM, 2, 60));
        Assert.Equal(2, town.Model.Links.OfType<Pump>().Count(pump => pump.Tag == "B1"));
        Assert.True(WaterFigures.Of(town.Model).IsSound);
    }

    [Fact]
    public void A_hollow_gets_a_junction_and_a_tunnel_does_not_climb_its_ridge()
    {
        var valley = new WaterSite(Plant) { Terrain = new((x, y) => 800 - Ridge.ElevationAt(x, y).Value / 2) };

        SyntheticWaterNetwork dipped = Engineer(Streets.Of("0 0, 1600 0"), valley);
        SyntheticWaterNetwork bored = Engineer(Streets.Of("0 0, 1600 0; tunnel=yes"), new WaterSite(Plant) { Terrain = Ridge });

        Assert.Equal(530, dipped.Model.Nodes.OfType<Junction>().Min(node => node.ElevationM), tolerance: 3);
        Assert.All(bored.Model.Nodes.OfType<Junction>(), node => Assert.Equal(400, node.ElevationM));
    }

    [Theory]
    [InlineData("highway=residential", "highway=motorway")]
    [InlineData("fclass=residential", "fclass=motorway_link")]
    [InlineData("MTFCC=S1400", "MTFCC=S1100")]
    public void A_motorway_gets_no_main(string street, string tag)
    {
        MapLayer roads = Streets.Of($"0 0, 500 0; {street}", $"500 0, 3000 0; {tag}");

        SyntheticWaterNetwork town = Engineer(roads, new WaterSite(Plant));

        // The street, the plant's connector and the tank's riser.
        Assert.Equal(500 + 50 + 30, town.LengthM, tolerance: 1e-6);
        Assert.Contains(town.Notes, note => note.StartsWith("2.5 km of motorway", StringComparison.Ordinal));
        Assert.Contains("only motorways", Assert.Throws<InvalidInputException>(() => Engineer(Streets.Of($"0 0, 500 0; {tag}"), new WaterSite(Plant))).Message);
    }

    [Fact]
    public void The_peak_day_is_met_and_a_standby_pump_takes_over_from_any_other()
    {
        WaterModel model = Engineer(Streets.Grid(10, 200), new WaterSite(Plant) { Terrain = Slope }).Model;

        Assert.Contains(model.Links.OfType<Pump>(), pump => model.Node(pump.From) is Junction);
        Assert.All(model.Links.OfType<Pump>().Select(pump => model.WithPumpOutage(pump.Id)).Append(model.With(model.Options with { DemandMultiplier = 1.5 })), stressed =>
            Assert.InRange(stressed.Simulate().Snapshots.Min(state => state.LowestPressure.Value.PressureM), 20, 100));
    }

    [Fact]
    public void A_larger_fire_and_other_pressures_are_met_when_asked_for()
    {
        var site = new WaterSite(Plant) { Terrain = Slope };

        WaterModel usual = Engineer(Streets.Grid(8, 300), site).Model;
        WaterModel strong = Engineer(Streets.Grid(8, 300), site, new() { FireFlowM3S = 0.1, LowestPressureM = 30, HighestPressureM = 70 }).Model;

        Assert.InRange(WaterFigures.Of(usual, fireM3S: 0.1).FireShare, 0, 0.9);
        Assert.Equal(1, WaterFigures.Of(strong, fireM3S: 0.1).FireShare);
        Assert.All(strong.Simulate().Snapshots.SelectMany(state => state.Users), user => Assert.InRange(user.PressureM, 30, 70));
    }

    [Fact]
    public void A_tank_stands_on_a_hill_that_is_near_and_on_a_tower_otherwise()
    {
        var hill = new Terrain((_, y) => Math.Max(0, 0.2 * (y - 500)));

        Tank onHill = Engineer(Streets.Grid(3, 200), new WaterSite(Plant) { Terrain = hill }).Model.Nodes.OfType<Tank>().Single();
        Tank onTower = Engineer(Streets.Grid(3, 200), new WaterSite(Plant)).Model.Nodes.OfType<Tank>().Single();

        Assert.Equal(("ground", "elevated"), (onHill.Tag, onTower.Tag));
        Assert.Equal(hill.ElevationAt(0, onHill.Position.Value.Y).Value, onHill.ElevationM, tolerance: 0.1);
    }

    [Fact]
    public void Records_are_kept_and_a_recorded_pump_gives_a_station_its_site()
    {
        var site = new WaterSite(Plant with { CapacityM3S = 0.02 })
        {
            Pipes = [new PipeRecord(new WKTReader().Read("LINESTRING (0 0, 1000 0)"), 0.3)],
            Tanks = [new TankRecord(10, 20) { ElevationM = 50, HeightM = 6, DiameterM = 15 }],
            Pumps = [new PumpRecord(1500, 0), new PumpRecord(-40, 0)],
        };

        SyntheticWaterNetwork town = Engineer(Streets.Of("0 0, 1000 0", "1000 0, 2000 0"), site);

        var tank = (Tank)town.Model.Node("T1");
        Assert.Equal((50, 6, 15), (tank.ElevationM, tank.MaxLevelM, tank.DiameterM));
        Assert.Equal(0.3, town.Model.Links.OfType<Pipe>().Single(pipe => pipe.Description == "known").DiameterM);
        Assert.Equal(1500, town.Model.Node(town.Model.Link("B1-pump1").From).Position.Value.X, tolerance: 1);
        Assert.Contains(town.Notes, note => note.Contains("at a plant, and became"));
        Assert.True(WaterFigures.Of(town.Model).IsSound);
    }

    [Fact]
    public void A_plant_with_no_room_for_the_peak_day_still_gives_a_model_and_is_listed()
    {
        SyntheticWaterNetwork town = Engineer(Streets.Grid(4, 200), new WaterSite(Plant) { TotalDemandM3S = 0.08 });

        WaterShortfall missed = town.Shortfalls.First(shortfall => shortfall.Criterion == WaterCriterion.Supply);
        Assert.Equal("R1", missed.Node);
        Assert.Equal(0.9 * 0.1 / (1.5 * 0.08), missed.Value, tolerance: 1e-9);
        Assert.Contains(town.Notes, note => note.Contains("R1") && note.Contains("peak day"));
        Assert.Equal(1, town.Model.Simulate().ServedFraction, tolerance: 1e-6);
    }

    [Fact]
    public void All_a_plants_water_goes_through_the_pump_that_stands_at_it()
    {
        var site = new WaterSite(new WaterPlant(190, 150, 0.02)) { Pumps = [new PumpRecord(192, 160)] };

        SyntheticWaterNetwork town = WaterSynthesisProblem.For(RoadGraph.Of(Streets.Grid(4, 200)), site).Solve(null, WaterSynthesisOptions.Published).Solution;

        Assert.Equal(0.02, town.State.Link(town.Model.Links.OfType<Pump>().Single().Id).FlowM3S, tolerance: 1e-5);
    }

    [Fact]
    public void A_setting_out_of_range_is_named() =>
        Assert.Contains("storage", Assert.Throws<InvalidInputException>(() => Engineer(Streets.Grid(3, 200), new WaterSite(Plant), new() { StorageHours = 0 })).Message);

    private static SyntheticWaterNetwork Engineer(MapLayer roads, WaterSite site, WaterDesignOptions design = null) =>
        WaterSynthesisProblem.For(RoadGraph.Of(roads), site).Solve(null, new() { Engineering = design ?? new() }).Solution;
}
