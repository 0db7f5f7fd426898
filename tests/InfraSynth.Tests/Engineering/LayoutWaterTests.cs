using InfraSynth.Engineering;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Hydraulics;
using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Spatial;
using InfraSynth.WaterSynthesis;

namespace InfraSynth.Tests;

public sealed class LayoutWaterTests
{
    private static readonly Region Mountains = Region.SampleCounty.WithTerrain((x, y) => 300 + 150 * Math.Sin(14 * (x + 90)) * Math.Cos(17 * (y - 35)) + 200 * (x + 90));

    public static TheoryData<bool, int> Counties => new() { { false, 1 }, { false, 3 }, { false, 4 }, { false, 5 }, { true, 1 }, { true, 18 }, { true, 31 }, { true, 36 } };

    [Theory]
    [MemberData(nameof(Counties))]
    public void A_county_is_sound_and_survives_the_loss_of_any_plant(bool isSteep, int seed)
    {
        EngineeredWater water = Design(County(seed, isSteep));

        WaterFigures figures = WaterFigures.Of(water.Model);
        Assert.True(figures.IsSound, figures.ToString());
        Assert.Empty(water.Shortfalls);
        Assert.All(water.Model.Nodes.OfType<Reservoir>(), plant => Assert.InRange(ByPressure(water.Model).WithSourceOutage(plant.Id).Simulate().ServedFraction, 0.98, 1.001));
    }

    [Fact]
    public void Supplies_become_reservoirs_and_transmission_nodes_tanks_that_fill_and_draw_each_day()
    {
        InfrastructureSystem county = County(42);
        EngineeredWater water = Design(county);
        HydraulicResult week = water.Model.Simulate();

        Assert.Equal(county.Water.Supplies.Select(node => node.Id), water.Model.Nodes.OfType<Reservoir>().Select(node => node.Id));
        Assert.Equal(county.Water.Transmissions.Select(node => node.Id), water.Model.Nodes.OfType<Tank>().Select(node => node.Id));
        Assert.All(county.Water.Links, link => Assert.IsType<Pipe>(water.Model.Link(link.Id)));
        Assert.Equal(Region.SampleCounty.Population, water.People.Values.Sum(), tolerance: 1);
        Assert.Equal(Region.SampleCounty.Population * 3.942e-6, week.Snapshots.Take(24).Average(state => state.RequiredM3S), tolerance: 1e-3);
        Assert.All(county.Water.Transmissions, tank => Assert.All(week.Snapshots.Take(168).Chunk(24), day =>
        {
            Assert.Contains(day, state => state.Node(tank.Id).OutflowM3S > 0);
            Assert.Contains(day, state => state.Node(tank.Id).OutflowM3S < 0);
        }));
    }

    [Theory]
    [InlineData(10)]
    [InlineData(48)]
    public void With_every_plant_out_the_tanks_last_for_about_their_hours(double hours)
    {
        WaterModel model = ByPressure(Design(County(7), new() { StorageHours = hours }).Model);

        HydraulicResult run = model.Nodes.OfType<Reservoir>().Aggregate(model, (dark, plant) => dark.WithSourceOutage(plant.Id)).Simulate();

        // They start 85% full, and give all of that and no more.
        Assert.Equal(0.85 * hours / 168, run.ServedFraction, tolerance: 0.002);
        Assert.Equal(1, run.At(TimeSpan.FromHours(hours / 2)).ServedFraction, tolerance: 1e-3);
    }

    [Fact]
    public void No_plant_gives_more_than_its_capacity_even_into_burst_mains()
    {
        InfrastructureSystem county = County(2);
        WaterModel model = ByPressure(LayoutWater.Design(county.Water, county, new()).Model);

        HydraulicResult run = county.Water.Links.Take(30).Aggregate(model, (burst, link) => burst.WithLeak(link.Id, 0.05)).Simulate();

        Assert.All(county.Water.Supplies, plant => Assert.InRange(run.Snapshots.Max(state => -state.Node(plant.Id).OutflowM3S), 0.9 * plant.Capacity.Value, plant.Capacity.Value));
    }

    [Fact]
    public void The_stated_power_is_what_the_pumps_take_in_a_simulated_week()
    {
        EngineeredWater water = Design(County(3), new() { TreatmentKwhPerM3 = 0 });

        HydraulicResult week = water.Model.With(water.Model.Times with { ReportStep = TimeSpan.FromMinutes(20) }).Simulate();
        double meanW = week.Snapshots.Average(state => water.Model.Links.OfType<Pump>()
            .Sum(pump => 9806.65 / 0.75 * state.Link(pump.Id).FlowM3S * (state.Node(pump.To).HeadM - state.Node(pump.From).HeadM)));

        Assert.InRange(water.MeanPowerW / meanW, 0.9, 1.15);
    }

    [Fact]
    public void Stated_sizes_are_kept_and_what_they_cannot_do_is_listed()
    {
        Node[] nodes =
        [
            new("works", NodeRole.Supply, new PlanePoint(0, 0)) { Capacity = 0.1, ElevationM = 0 },
            new("tower", NodeRole.Transmission, new PlanePoint(500, 0)) { ElevationM = 0 },
            new("near", NodeRole.Demand, new PlanePoint(1000, 0)) { Population = 2000, ElevationM = 0 },
            new("far", NodeRole.Demand, new PlanePoint(3000, 0)) { Population = 100, ElevationM = 0 },
        ];
        var stated = new Network(Sector.Water, nodes, [new Link("a", "works", "tower"), new Link("b", "tower", "near"), new Link("c", "near", "far") { DiameterM = 0.08 }]);

        EngineeredWater water = LayoutWater.Design(stated, new InfrastructureSystem([stated]), new());

        // 32 L/s loses about 1,000 m in 2 km of 80 mm pipe.
        WaterShortfall missed = Assert.Single(water.Shortfalls);
        Assert.Equal(("far", WaterCriterion.FireFlow), (missed.Node, missed.Criterion));
        Assert.Contains("c of 80 mm", missed.Reason);
        Assert.Equal(0.08, ((Pipe)water.Model.Link("c")).DiameterM);
        Assert.InRange(((Pipe)water.Model.Link("b")).DiameterM, 0.15, 0.4);
    }

    [Fact]
    public void Plants_behind_recorded_mains_share_the_demand_as_those_mains_do()
    {
        Node[] nodes =
        [
            new("lake", NodeRole.Supply, new PlanePoint(-2000, 0)),
            new("river", NodeRole.Supply, new PlanePoint(2000, 0)),
            new("town", NodeRole.Demand, new PlanePoint(0, 0)) { Population = 50_000 },
        ];
        var stated = new Network(Sector.Water, nodes, [new Link("thin", "lake", "town") { DiameterM = 0.2 }, new Link("wide", "river", "town") { DiameterM = 0.6 }]);

        EngineeredWater water = LayoutWater.Design(stated, new InfrastructureSystem([stated]), new());

        // At one head loss, Hazen and Williams' flow grows as d^2.63.
        Assert.Equal(Math.Pow(3, 2.63), RunOutM3S("river") / RunOutM3S("lake"), tolerance: 0.2);
        Assert.All(water.Model.Links.OfType<Pump>(), pump => Assert.InRange(pump.HeadCurve.Points[0].Y, 40, 100));
        Assert.Equal(("river", WaterCriterion.Supply), (Assert.Single(water.Shortfalls).Node, water.Shortfalls[0].Criterion));
        Assert.Single(water.NotesInFull(), note => note.Contains("Supply falls short"));

        double RunOutM3S(string plant) => ((Pump)water.Model.Link($"{plant}-pump1")).HeadCurve.Points[^1].X;
    }

    [Theory]
    [InlineData(0.1, true)]
    [InlineData(0.3, false)]
    public void Pumps_that_force_their_flow_through_a_narrow_recorded_main_are_named(double diameterM, bool isNamed)
    {
        Node[] nodes = [new("works", NodeRole.Supply, new PlanePoint(0, 0)), new("town", NodeRole.Demand, new PlanePoint(1000, 0)) { Population = 10_000 }];
        var stated = new Network(Sector.Water, nodes, [new Link("main", "works", "town") { DiameterM = diameterM }]);

        EngineeredWater water = LayoutWater.Design(stated, new InfrastructureSystem([stated]), new());

        // 65 L/s loses over 600 m in 1 km of 100 mm pipe, and 3 m in one of 300 mm.
        Assert.Equal(isNamed, water.Notes.Any(note => note.StartsWith("The pumps of works", StringComparison.Ordinal) && note.Contains("main of")));
    }

    // A valve that gives the user at 130 m its 20 m, and some for friction, holds about 157 m. That is 95 m at the one at 62 m, and 107 m at 50 m.
    [Theory]
    [InlineData(62, 1)]
    [InlineData(50, 2)]
    public void A_user_just_below_a_reduced_zone_gets_no_valve_of_its_own(double lowestM, int valves)
    {
        Node[] nodes =
        [
            new("works", NodeRole.Supply, new PlanePoint(0, 0)) { ElevationM = 250 },
            .. ((double[])[250, 130, 70, lowestM]).Select((groundM, i) => new Node($"user{i}", NodeRole.Demand, new PlanePoint(500 * (i + 1), 0)) { Population = 1000, ElevationM = groundM }),
        ];
        var stated = new Network(Sector.Water, nodes, nodes.Zip(nodes.Skip(1), (from, to) => new Link($"to-{to.Id}", from.Id, to.Id)));

        EngineeredWater water = LayoutWater.Design(stated, new InfrastructureSystem([stated]), new());

        Assert.Equal(valves, water.Model.Links.OfType<Valve>().Count());
        Assert.All(water.Model.Simulate().Snapshots.SelectMany(state => state.Users), user => Assert.InRange(user.PressureM, 20, 100));
    }

    [Fact]
    public void Transmission_nodes_along_one_wide_main_do_not_become_tanks_that_throw_water_to_and_fro()
    {
        Node[] nodes =
        [
            new("works", NodeRole.Supply, new PlanePoint(0, 0)),
            .. Enumerable.Range(1, 10).Select(i => new Node($"joint{i}", NodeRole.Transmission, new PlanePoint(50 * i, 0))),
            new("town", NodeRole.Demand, new PlanePoint(1000, 0)) { Population = 50_000 },
        ];
        var stated = new Network(Sector.Water, nodes, nodes.Zip(nodes.Skip(1), (from, to) => new Link($"to-{to.Id}", from.Id, to.Id) { DiameterM = 0.8 }));

        EngineeredWater water = LayoutWater.Design(stated, new InfrastructureSystem([stated]), new());

        Assert.True(WaterFigures.Of(water.Model).IsSound);
        Assert.InRange(water.Model.Nodes.OfType<Tank>().Count(), 1, 2);
        Assert.Contains(water.Notes, note => note.Contains("since tanks there would be very small"));
    }

    [Fact]
    public void A_systems_own_shape_gives_the_day_and_cooling_water_is_steady()
    {
        IReadOnlyList<double> day = LoadShape.Day(1, 3, (18, 3, 1));
        var demand = new DemandModel { WaterShape = LoadShape.FromHourly(day, day, day, day) };
        InfrastructureSystem county = new SystemBuilder(Region.SampleCounty, seed: 1).AddWater(3, 2, 10).WithDemand(demand).Build();

        HydraulicResult run = LayoutWater.Design(Unsized(county.Water), county, new(), new Dictionary<string, double> { ["W-D1"] = 0.2 }).Model.Simulate();

        Assert.All(Enumerable.Range(0, 24), hour =>
            Assert.Equal(Region.SampleCounty.Population * demand.PerPerson(Sector.Water, Season.Summer, hour) + 0.2, run.Snapshots[hour].RequiredM3S, tolerance: 1e-3));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.4)]
    [InlineData(1)]
    public void Every_pipe_has_a_material_in_the_share_asked(double share)
    {
        Pipe[] pipes = [.. Design(County(1), new() { BrittleShare = share }).Model.Links.OfType<Pipe>()];

        Assert.All(pipes, pipe => Assert.True(pipe.Tag is "brittle" or "ductile"));
        Assert.Equal(share, pipes.Where(pipe => pipe.Tag == "brittle").Sum(pipe => pipe.LengthM) / pipes.Sum(pipe => pipe.LengthM), tolerance: 0.02);
    }

    private static InfrastructureSystem County(int seed, bool isSteep = false) => new SystemBuilder(isSteep ? Mountains : Region.SampleCounty, seed).AddWater(9, 6, 34).Build();

    private static EngineeredWater Design(InfrastructureSystem county, WaterDesignOptions options = null) => LayoutWater.Design(Unsized(county.Water), county, options ?? new());

    private static Network Unsized(Network water) =>
        new(Sector.Water, water.Nodes.Select(node => node with { Capacity = null }), water.Links.Select(link => link with { DiameterM = null, Capacity = null }));

    private static WaterModel ByPressure(WaterModel model) => model.With(model.Options with { PressureDriven = new(), StrictTanks = true, EmitterBackflow = false });
}
