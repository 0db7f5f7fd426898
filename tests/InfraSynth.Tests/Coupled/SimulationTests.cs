using InfraSynth.Coupled;
using InfraSynth.GasFlow;
using InfraSynth.Hydraulics;
using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.PowerFlow;
using InfraSynth.Spatial;
using static InfraSynth.Tests.BadInput;

namespace InfraSynth.Tests.Coupled;

public sealed class SimulationTests
{
    private static readonly Asset Pump = Asset.Pump("pump"), Town = Asset.Junction("town"), Main = Asset.Pipe("main"), Plant = Asset.Generator(1);

    // 1000 kg/m³ × g × 20 L/s × 45 m / 0.75
    private const double PumpW = 9806.65 * 0.02 * 45 / 0.75;

    [Fact]
    public void A_blackout_is_hidden_by_standby_and_then_by_the_tank()
    {
        CoupledModel model = CoupledModel.Of(Towns.WithTank, Towns.Feeder)
            .Tie(Pump, Asset.Bus(3), standby: TimeSpan.FromHours(3))
            .With(new Site(Town) { People = 1000, CriticalUsers = ["Clinic"] });

        History history = Run(model, 30, AssetEvent.Outage(Asset.Branch(2), 2, 20));

        // Standby until hour 5, and the tank for five hours more, less what it gave while the pump ran.
        ServiceOutage dry = history.Outages.Single(outage => outage.Asset == Town);
        double tankHours = history.TankLevelsM("tank")[5] * 90 / 36;
        Assert.Equal(5 + tankHours, dry.StartHour, 0.01);
        Assert.Equal("junction:town has no water, because tank:tank is empty, because pump:pump has no power, because bus:3 is cut off, because branch:2 is damaged", dry.ToString());
        Assert.Equal(1000 * (20 - dry.StartHour), history.PersonHoursWithout(Sector.Water), 1.0);
        Assert.Equal((20.0, 0.0, 20.0), (history.HoursTo(Sector.Water, 0.99), history.HoursTo(Sector.Power, 0.4), history.HoursTo(Sector.Power, 0.5)));
        Assert.Equal(20 - dry.StartHour, history.CriticalUsers.Single().HoursWithout, 1e-9);
        Assert.Equal([1, 1, 1, 2 / 3.0, 1 / 3.0, 0], history.StandbyLeft(Pump).Take(6), (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal(Asset.Branch(2), history.PersonHoursByRoot.Single().Asset);
    }

    [Fact]
    public void Standby_hours_count_over_all_outages_and_fuel_burns_at_the_draw()
    {
        AssetEvent[] cuts = [AssetEvent.Outage(Asset.Bus(3), 1, 3), AssetEvent.Outage(Asset.Bus(3), 5, 12)];
        CoupledModel model = CoupledModel.Of(Towns.Pumped, Towns.Feeder);
        var fuelled = new Tie(Pump, Asset.Bus(3)) { Standby = new Standby(null) { FuelM3 = 0.02 } };

        Assert.Equal(6, PumpStops(model.Tie(Pump, Asset.Bus(3), TimeSpan.FromHours(3)), cuts));
        Assert.Equal(3 + 20 * 3000 / PumpW, PumpStops(model.With(fuelled), cuts), 1e-3);
        Assert.Equal(1, PumpStops(model.With(fuelled), [.. cuts, new AssetEvent(EventKind.NoStart, Pump, 0)]));

        static double PumpStops(CoupledModel model, AssetEvent[] events) => Run(model, 14, events).Outages.First(outage => outage.Asset == Pump).StartHour;
    }

    [Fact]
    public void One_working_supplier_is_enough()
    {
        CoupledModel model = CoupledModel.Of(Towns.Pumped, Towns.Feeder).Tie(Pump, Asset.Bus(3)).Tie(Pump, Asset.Bus(2));

        History history = Run(model, 4, AssetEvent.Outage(Asset.Bus(3), 1), AssetEvent.Outage(Asset.Bus(2), 2, 3));

        Assert.Equal([1, 1, 0, 1, 1], history.Service(Sector.Water));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_pumps_power_is_added_unless_the_case_has_it_and_is_shed_last(bool isInCase)
    {
        CoupledModel model = CoupledModel.Of(Towns.Pumped, Towns.Feeder).With(new Tie(Pump, Asset.Bus(3)) { IsInCase = isInCase });

        History history = Run(model, 1, AssetEvent.Outage(Plant, 1) with { Capacity = 0.1 });

        Assert.Equal(3e6 + (isInCase ? 0 : PumpW), history.BranchFlowsW(2)[0], 1e-3);
        Assert.Equal((1e6 - (isInCase ? 0 : PumpW)) / 5e6, history.Service(Sector.Power)[1], 1e-9);
        Assert.Equal([1, 1], history.Service(Sector.Water));
        Assert.Contains(history.Outages, outage => outage.Cause == OutageCause.Shedding && outage.Because.Asset == Plant);
    }

    [Fact]
    public void A_loop_of_dependencies_that_has_stopped_cannot_restart_by_itself()
    {
        CoupledModel loop = CoupledModel.Of(null, Towns.Feeder, Towns.Gas).Tie(Plant, Asset.GasNode("homes")).Tie(Asset.Compressor("station"), Asset.Bus(2));
        AssetEvent trip = AssetEvent.Outage(Plant, 1, 2);
        var import = new Generator(2, 0) { CapacityW = 1e6 };

        History stuck = Run(loop, 3, trip);

        Assert.Equal([1, 0, 0, 0], stuck.Service(Sector.Power));
        Assert.Equal([1, 0, 0, 0], stuck.Service(Sector.Gas));
        Assert.Equal(OutageCause.NoFuel, stuck.Outages.Last(outage => outage.Asset == Plant).Cause);
        Assert.Null(stuck.HoursTo(Sector.Power, 0.5));
        Assert.Equal([1, 0, 1, 1], Run(loop.Tie(Asset.Compressor("station"), Asset.Bus(2), TimeSpan.FromHours(2)), 3, trip).Service(Sector.Power));
        Assert.Equal(1, Run(loop.With(new PowerCase(Towns.Feeder.Buses, [.. Towns.Feeder.Generators, import], Towns.Feeder.Branches)), 3, trip).Service(Sector.Power)[2]);
    }

    [Fact]
    public void A_plant_makes_only_what_its_gas_allows_and_yields_to_homes()
    {
        var gas = new GasModel(
            [new GasNode("gate") { SourcePressurePa = 40e5, SourceCapacityM3S = 1.1 }, new GasNode("homes") { DemandM3S = 1 }],
            [new GasPipe("trunk", "gate", "homes", 1000, 0.4)]);

        History history = Run(CoupledModel.Of(null, Towns.Feeder, gas).Tie(Plant, Asset.GasNode("homes")), 1);

        // 0.1 m³/s at 38.3 MJ/m³ and half efficiency gives 1.915 MW of the 5.
        Assert.Equal(0.383, history.Service(Sector.Power)[0], 2e-3);
        Assert.Equal(1, history.Service(Sector.Gas)[0], 1e-4);
        Assert.Empty(history.UnconvergedHours);
    }

    [Fact]
    public void A_plant_stops_if_its_gas_is_just_under_pressure_however_little_it_burns()
    {
        var gas = new GasModel(
            [new GasNode("gate") { SourcePressurePa = 29.998e5 }, new GasNode("plant") { RequiredPressurePa = 30e5, CutOffPressurePa = 20e5 }],
            [new GasPipe("trunk", "gate", "plant", 10, 0.8)]);

        History history = Run(CoupledModel.Of(null, Towns.Feeder, gas).Tie(Plant, Asset.GasNode("plant")), 1);

        Assert.Equal(0, history.Service(Sector.Power)[0]);
        Assert.Empty(history.UnconvergedHours);
    }

    [Theory]
    [InlineData(0.0, 0.0)]
    [InlineData(0.1, 0.383)]
    public void A_plant_that_is_short_of_gas_burns_its_standby_first(double gateShare, double servedAfter)
    {
        var gas = new GasModel([new GasNode("gate") { SourcePressurePa = 40e5, SourceCapacityM3S = 1 }, new GasNode("plant")], [new GasPipe("trunk", "gate", "plant", 1000, 0.4)]);
        CoupledModel model = CoupledModel.Of(null, Towns.Feeder, gas).Tie(Plant, Asset.GasNode("plant"), TimeSpan.FromHours(2));

        History history = Run(model, 3, AssetEvent.Outage(Asset.GasNode("gate"), 1) with { Capacity = gateShare });

        Assert.Equal([1, 1, 1, servedAfter], history.Service(Sector.Power), (a, b) => Math.Abs(a - b) < 2e-3);
        Assert.Empty(history.UnconvergedHours);
    }

    [Theory]
    [InlineData(0.1, 1.0, 1.0)]
    [InlineData(0.1, 0.2, 0.766)]
    [InlineData(0.2, 0.1, 0.766)]
    public void A_plant_with_two_gas_supplies_takes_the_one_that_gives_more(double firstM3S, double secondM3S, double served)
    {
        GasNode Gate(string id, double capacity) => new(id) { SourcePressurePa = 40e5, SourceCapacityM3S = capacity };
        var gas = new GasModel(
            [Gate("A", firstM3S), Gate("B", secondM3S), new GasNode("a"), new GasNode("b")],
            [new GasPipe("Aa", "A", "a", 1000, 0.4), new GasPipe("Bb", "B", "b", 1000, 0.4)]);

        History history = Run(CoupledModel.Of(null, Towns.Feeder, gas).Tie(Plant, Asset.GasNode("a")).Tie(Plant, Asset.GasNode("b")), 1);

        Assert.Equal(served, history.Service(Sector.Power)[0], 3e-3);
        Assert.Empty(history.UnconvergedHours);
    }

    [Fact]
    public void A_compressor_draws_power_for_the_gas_that_plants_burn_too()
    {
        CoupledModel homes = CoupledModel.Of(null, Towns.Feeder, Towns.Gas).Tie(Asset.Compressor("station"), Asset.Bus(2));

        double aloneW = Run(homes, 1).Steps(Sector.Power)[0].Equipment;
        double withPlantW = Run(homes.Tie(Plant, Asset.GasNode("homes")), 1).Steps(Sector.Power)[0].Equipment;

        // Homes take 1 m³/s, and 5 MW at half efficiency burn 10 / 38.3 more.
        Assert.Equal(1 + 10 / 38.3, withPlantW / aloneW, 2e-3);
    }

    [Fact]
    public void A_large_failure_far_along_a_main_is_blamed_before_a_small_leak_at_hand()
    {
        const int Count = 60;
        var water = new WaterModel(
        [
            new Reservoir("0", 30), .. Enumerable.Range(1, Count).Select(node => new Junction($"{node}", 0, 0.001)),
            .. Enumerable.Range(1, Count).Select(pipe => new Pipe($"{pipe}", $"{pipe - 1}", $"{pipe}", 300, 0.3, 130)),
        ]);

        History history = Run(CoupledModel.Of(water), 1, AssetEvent.Leak(Asset.Pipe("3"), 0.07, 0), AssetEvent.Leak(Asset.Pipe($"{Count}"), 0.001, 0));

        ServiceOutage atEnd = history.Outages.Single(outage => outage.Asset == Asset.Junction($"{Count}"));
        Assert.Equal([atEnd.Asset, Asset.Pipe("3")], atEnd.AssetsToRoot);
    }

    [Fact]
    public void A_plant_stops_without_cooling_water_which_is_not_counted_as_service()
    {
        CoupledModel model = CoupledModel.Of(Towns.Pumped, Towns.Feeder).With(new Tie(Plant, Town) { Draw = 0.004 });

        History history = Run(model, 2, AssetEvent.Outage(Main, 1, 2));

        ServiceStep before = history.Steps(Sector.Water)[0];
        Assert.Equal([1, 0, 1], history.Service(Sector.Power));
        Assert.Equal([0.01, 0.004, 0.014], [before.Served, before.Equipment, before.Supplied], (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.Equal([OutageCause.NoPower, OutageCause.NoCooling, OutageCause.Isolation, OutageCause.Damage],
            history.Outages.Single(outage => outage.Asset == Asset.Bus(3)).Chain.Select(outage => outage.Cause));
    }

    [Fact]
    public void A_leak_follows_the_orifice_law_and_a_break_is_shut_from_its_isolation()
    {
        var water = new WaterModel([new Reservoir("R", 40), new Junction("town", 10, 0.01), new Pipe("main", "R", "town", 10, 1, 140)]);

        History history = Run(CoupledModel.Of(water), 4, AssetEvent.Break(Main, 0.001, startHour: 1, isolateHour: 2.5, repairHour: 4));

        Assert.Equal(0.75 * 0.001 * Math.Sqrt(2 * 9.81 * 30) * 1.5 * 3600, history.LostM3(Sector.Water), 0.05);
        Assert.Equal([1, 1, 1, 0, 1], history.Service(Sector.Water));
        Assert.Equal(1 - 1.5 / 4, history.ServedFraction(Sector.Water), 1e-9);
    }

    [Fact]
    public void A_gas_leak_loses_what_a_choked_nozzle_does()
    {
        var gas = new GasModel([new GasNode("gate") { SourcePressurePa = 40e5 }, new GasNode("homes") { DemandM3S = 1 }], [new GasPipe("trunk", "gate", "homes", 10, 0.5)]);

        History history = Run(CoupledModel.Of(gas: gas), 1, AssetEvent.Leak(Asset.GasPipe("trunk"), 1e-4, 0));

        // 0.75 A p × 0.6673 / √(R T) in kg/s, with R = 478.4 J/(kg K), over 0.7350 kg/m³.
        Assert.Equal(0.75 * 1e-4 * 40e5 * 0.6673 / Math.Sqrt(478.4 * 288.15) / 0.7350 * 3600, history.LostM3(Sector.Gas), 3.0);
    }

    [Fact]
    public void Isolation_shuts_the_whole_segment_between_valves()
    {
        // A ring R–a–b–c–R, in which b can be fed from either side.
        var ring = new WaterModel(
        [
            new Reservoir("R", 40), new Junction("a", 0, 0.01), new Junction("b", 0, 0.01), new Junction("c", 0, 0.02),
            new Pipe("Ra", "R", "a", 100, 0.3, 130), new Pipe("ab", "a", "b", 100, 0.3, 130), new Pipe("bc", "b", "c", 100, 0.3, 130), new Pipe("cR", "c", "R", 100, 0.3, 130),
        ]);
        AssetEvent burst = AssetEvent.Break(Asset.Pipe("ab"), 0.01, 0, 0);
        CoupledModel valved = CoupledModel.Of(ring).With(new IsolationValve("ab", "a"), new IsolationValve("bc", "c"));

        History history = Run(valved, 1, burst);

        Assert.Equal(1, Run(CoupledModel.Of(ring), 1, burst).Service(Sector.Water)[0]);
        Assert.Equal(0.75, history.Service(Sector.Water)[0], 1e-9);
        Assert.Equal("junction:b is cut off, because pipe:ab is damaged", history.Outages.Single(outage => outage.Cause == OutageCause.Isolation).ToString());
    }

    [Fact]
    public void An_outage_outranks_controls_and_hands_back_in_the_state_last_asked_for()
    {
        WaterModel water = Towns.Pumped.With(
            Control.AtTime(TimeSpan.FromHours(2), LinkAction.Close("pump")),
            Control.AtTime(TimeSpan.FromHours(3), LinkAction.Open("pump")),
            Control.AtTime(TimeSpan.FromHours(4), LinkAction.Close("pump")),
            Control.AtTime(TimeSpan.FromHours(6), LinkAction.Open("pump")));

        Assert.Equal([1, 0, 0, 0, 0, 0, 1], Run(CoupledModel.Of(water), 6, AssetEvent.Outage(Pump, 1, 5)).Service(Sector.Water));
    }

    [Fact]
    public void A_broken_tank_loses_its_water()
    {
        History history = Run(CoupledModel.Of(Towns.WithTank), 2, new AssetEvent(EventKind.Break, Asset.Tank("tank"), 1, 2));

        Assert.Equal([2, 0, 0], history.TankLevelsM("tank"), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void People_who_lack_two_services_are_counted_where_they_live()
    {
        CoupledModel model = CoupledModel.Of(Towns.Pumped, Towns.Feeder).With(
            new Site(Town) { People = 1000, Position = new PlanePoint(0, 0) },
            new Site(Asset.Bus(2)) { People = 900, Position = new PlanePoint(500, 0) },
            new Site(Asset.Bus(3)) { People = 300, Position = new PlanePoint(100, 0) });
        AssetEvent[] events = [AssetEvent.Outage(Pump, 0, 4), AssetEvent.Outage(Asset.Bus(3), 1, 3), AssetEvent.Outage(Plant, 3, 6)];

        History history = Run(model, 8, events);

        // The town's people are 300 of bus 3's and 700 of bus 2's.
        Assert.Equal((4000, 600 + 3600), (history.PersonHoursWithout(Sector.Water), history.PersonHoursWithout(Sector.Power)));
        Assert.Equal(300 * 2 + 1000 * 1, history.PersonHoursWithout(Sector.Water, Sector.Power));
        Assert.Contains("positions", Assert.Throws<InvalidInputException>(
            () => Run(CoupledModel.Of(Towns.Pumped, Towns.Feeder), 1).PersonHoursWithout(Sector.Water, Sector.Power)).Message);
    }

    [Fact]
    public void With_no_events_and_no_ties_each_network_runs_as_it_does_alone()
    {
        CoupledModel town = Towns.Random(new(3));
        WaterModel water = town.Water.With(new SimulationTimes { Duration = TimeSpan.FromHours(24) }).With(town.Water.Options with { StrictTanks = true });

        History history = Run(CoupledModel.Of(water, town.Power), 24);

        Assert.Equal(water.Simulate().Snapshots.Select(hour => hour.Node("T").PressureM), history.TankLevelsM("T"), (a, b) => Math.Abs(a - b) < 1e-3);
        Assert.All(town.Power.SolveDc().Solution.FlowsW.Index(), flow => Assert.Equal(flow.Item, history.BranchFlowsW(flow.Index + 1)[24], 1e-3));
    }

    [Fact]
    public void Bad_ties_and_events_are_refused_with_their_place_and_cause()
    {
        CoupledModel model = CoupledModel.Of(Towns.Pumped, Towns.Feeder);
        CoupledModel apart = model.With(model.Assets.Where(asset => asset.IsNode).Select((asset, row) =>
            new Site(asset) { Position = new PlanePoint(row * 100 + (asset.Sector == Sector.Power ? 50_000 : 0), 0) }));

        Assert.StartsWith("Tie 1: The model has no pump:main, but it has pipe:main.", Refusal(() => model.Tie(Asset.Pump("main"), Asset.Bus(2))));
        Assert.Contains("cannot be supplied by", Refusal(() => model.Tie(Asset.Bus(2), Pump)));
        Assert.StartsWith("Event 2: The outage of pump:pump at hour 5 is repaired at hour 3, before its start.",
            Refusal(() => Run(model, 1, AssetEvent.Outage(Main, 0), AssetEvent.Outage(Pump, 5, 3))));
        Assert.Contains("from 1 to 2", Refusal(() => Run(model, 1, AssetEvent.Outage(Asset.Branch(0), 0))));
        Assert.Contains("cannot leak", Refusal(() => Run(model, 1, AssetEvent.Leak(Pump, 0.1, 0))));
        Assert.Contains("has no position", Refusal(() => model.TieToNearestBuses()));
        Assert.Contains("pump:pump is 50.4 km from its nearest supplier, bus:2, and the water and power maps do not overlap", Refusal(() => apart.TieToNearestBuses()));
    }

    [Fact]
    public void The_nearest_rule_takes_buses_that_serve_a_load_and_says_so()
    {
        CoupledModel model = CoupledModel.Of(Towns.Pumped, Towns.Feeder).With(
            new Site(Asset.Reservoir("well")) { Position = new(0, 0) }, new Site(Asset.Junction("out")) { Position = new(20, 0) }, new Site(Town) { Position = new(900, 900) },
            new Site(Asset.Bus(1)) { Position = new(10, 1) }, new Site(Asset.Bus(2)) { Position = new(10, 800) }, new Site(Asset.Bus(3)) { Position = new(10, 300) });

        CoupledModel tied = model.TieToNearestBuses();

        Assert.Equal([new Tie(Pump, Asset.Bus(3))], tied.Ties);
        Assert.Contains("The longest tie is 0.3 km", tied.Notes.Single());
    }

    private static History Run(CoupledModel model, double hours, params AssetEvent[] events) => model.Simulate(events, TimeSpan.FromHours(hours));
}
