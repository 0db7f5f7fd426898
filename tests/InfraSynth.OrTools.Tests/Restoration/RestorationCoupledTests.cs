using InfraSynth.Coupled;
using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.PowerFlow;
using InfraSynth.Restoration;
using static InfraSynth.OrTools.Tests.Blackouts;

namespace InfraSynth.OrTools.Tests;

/// <summary>A pump at bus 2 with a duty of 20 l/s at 60 m, which takes 15.7 kW. Bus 3 has 100 kW of load and 200 kW of sun in the last two hours.</summary>
public class RestorationCoupledTests
{
    private const double DutyW = 9806.65 * 0.02 * 60 / 0.75;

    private static readonly CoupledModel Village = CoupledModel.Of(
        new WaterModel([new Reservoir("well", 0), new Junction("yard", 0), new Junction("tap", 10, 0.02),
            new Pump("lift", "well", "yard") { HeadCurve = new Curve((0.02, 60)) }, new Pipe("main", "yard", "tap", 500, 0.2, 130)]),
        new PowerCase(
            [new PowerFlow.Bus(1) { Kind = BusKind.Reference }, new PowerFlow.Bus(2), new PowerFlow.Bus(3) { LoadW = 100e3 }],
            [new Generator(1, 100e3) { CapacityW = 1e6 }, new Generator(3, 0) { CapacityW = 200e3, Fuel = "solar" }],
            [new Branch(1, 2, 0.1), new Branch(2, 3, 0.1)]))
        .With(new Profiles { Sun = [0, 0, 1, 1] })
        .With(new Site(Asset.Bus(3)) { People = 50, CriticalUsers = ["Clinic"] }, new Site(Asset.Junction("tap")) { People = 80 });

    [Theory]
    [InlineData(2.01, 0)]
    [InlineData(1.01, 1)]
    public void A_standby_carries_the_pump_until_the_sun_does(double standbyHours, double dryHours)
    {
        CoupledModel model = Village.Tie(Asset.Pump("lift"), Asset.Bus(2), TimeSpan.FromHours(standbyHours));
        RestorationCase study = Hours(4).AddModel(model).Build();

        ScenarioPlan day = study.Solve().Solution.Scenarios[0];
        History history = day.ReplayCoupled();

        Genset standby = Assert.Single(study.Generators);
        Assert.Equal(DutyW, standby.RatingW, 10.0);
        Assert.Equal(standbyHours * DutyW / 3000, standby.FuelL, 0.01);
        Assert.Equal(10, ((FeederBus)study[Bus("3")]).Priority);
        Assert.Equal((4 - dryHours, 2), (day.SuppliedHours(Tap("tap")), day.SuppliedHours(Bus("3"))));
        Assert.Equal(80 * dryHours, history.PersonHoursWithout(Sector.Water), 0.5);
        Assert.Equal(50 * 2, history.PersonHoursWithout(Sector.Power), 0.01);
    }

    [Fact]
    public void A_draw_that_the_case_includes_is_not_counted_twice()
    {
        RestorationCase study = Hours(4).AddModel(Village.With(new Tie(Asset.Pump("lift"), Asset.Bus(3)) { Draw = 20e3, IsInCase = true })).Build();

        Assert.Equal(80e3, ((FeederBus)study[Bus("3")]).LoadW);
        Assert.Equal(20e3, study.Pumps[0].WattsPerM3S * 0.02, 1e-6);
    }

    [Fact]
    public void A_shut_valve_and_an_open_breaker_are_missed_service_in_the_replay()
    {
        RestorationCase study = Hours(4).AddModel(Village.Tie(Asset.Pump("lift"), Asset.Bus(2), TimeSpan.FromHours(9))).Build();
        study = study.With((MainsJunction)study[Tap("tap")] with { StartsConducting = false }, (FeederBus)study[Bus("3")] with { StartsConducting = false }).WithSwitches();

        History history = study.Solve().Solution.Scenarios[0].ReplayCoupled();

        Assert.Equal(80 * 4, history.PersonHoursWithout(Sector.Water), 0.01);
        Assert.Equal(50 * 4, history.PersonHoursWithout(Sector.Power), 0.01);
    }

    [Fact]
    public void A_pump_with_no_tie_is_refused() =>
        Assert.Contains("pump 'lift' is tied to no bus", Assert.Throws<InvalidInputException>(() => Hours(4).AddModel(Village)).Message);
}
