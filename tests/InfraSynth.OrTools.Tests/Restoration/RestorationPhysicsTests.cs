using InfraSynth.Networks;
using InfraSynth.Optimization;
using InfraSynth.Restoration;
using static InfraSynth.OrTools.Tests.Blackouts;

namespace InfraSynth.OrTools.Tests;

public class RestorationPhysicsTests
{
    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, 1)]
    public void Solar_supplies_nothing_without_a_grid_former(bool batteryForms, double served)
    {
        RestorationPlan plan = Hours(2).Add(new FeederBus("town", 10e3), new SolarPlant("roof", "town", 100e3, null), new Battery("cell", "town", 3.6e6, 1e3) { FormsGrid = batteryForms }).Build().Solve().Solution;

        Assert.Equal(served, plan.ServedFraction(Sector.Power));
        Assert.Equal(served * 10e3, plan.Scenarios[0].PowerW(new(CaseKind.Solar, "roof"), 0), 1001.0);
    }

    [Theory]
    [InlineData(70, 0)]
    [InlineData(71, 2)]
    public void A_pump_serves_a_high_node_only_if_it_can_lift_to_it(double liftM, double hours)
    {
        // The high tap needs 55 m + 15 m + 0.5 m of loss.
        ScenarioPlan day = Hill(liftM).Solve().Solution.Scenarios[0];

        Assert.Equal((2, hours), (day.SuppliedHours(Tap("low")), day.SuppliedHours(Tap("high"))));
        Assert.Equal(9.80665 * liftM * 0.005 * (2 + hours) / 0.75 / 4, day.FuelL, 1e-6);
    }

    [Fact]
    public void A_pumps_start_and_stop_are_actions_that_cost_nothing()
    {
        RestorationCase study = Hill(80).With(new StepProfile("use", [1, 0]), new MainsJunction("low", 10, 0.005, "use"), new MainsJunction("high", 55, 0.005, "use"));

        SolveResult<RestorationPlan> result = study.Solve();

        Assert.Equal(["0:00:00 Start pump 'lift' at 10 l/s", "1:00:00 Stop pump 'lift'"], result.Solution.Scenarios[0].Actions.Select(action => action.ToString()));
        Assert.Equal((0, 0), (result.Objective, result.Solution.NewSwitches.Count));
    }

    [Fact]
    public void A_battery_off_the_grid_charges_from_its_own_roof()
    {
        // The roof's 10 kW cannot carry 40 kW. Stored for an hour, they carry the next hour's 9 kW with a 1 kW generator.
        ScenarioPlan day = Hours(2).With(new RestorationSettings { Storage = StorageRule.Fixed })
            .Add(new StepProfile("use", [40, 9.1]), new StepProfile("sun", [1, 0]), new FeederBus("town", 1e3, "use"), new SolarPlant("roof", "town", 10e3, "sun"))
            .Add(new Genset("diesel", "town", 1e3, 10), new Battery("cell", "town", 1e8, 20e3)).Build().Solve().Solution.Scenarios[0];

        Assert.Equal(10e3, day.LocalChargeW("cell", 0), 0.01);
        Assert.Equal(0.9 * 0.9 * 10e3, day.PowerW(new(CaseKind.Battery, "cell"), 1), 0.01);
    }

    [Fact]
    public void A_plan_that_serves_nothing_says_so_first_and_why()
    {
        Assert.StartsWith("The plan serves no electric load: the smallest load, 200 kW, is 20 times the largest generator.",
            Hours(1).Add(new FeederBus("town", 200e3), new Genset("diesel", "town", 10e3, 100)).Build().Solve().Message);

        // An hour's pumping takes 9.80665 × 80 × 0.01 / 0.75 / 4 = 2.6 l.
        Assert.StartsWith("The plan supplies no water: the fuel does for 38% of one step's pumping.", Hill(80, fuelL: 1).WithSwitches().Solve().Message);
        Assert.Empty(Hill(80).Solve().Solution.Warnings);
    }

    [Fact]
    public void Water_does_not_flow_uphill_through_a_bypass() =>
        Assert.Equal(0, Hill(80, fuelL: 0).With(new MainsPipe("bypass", "well", "low", 100)).Solve().Solution.ServedFraction(Sector.Water));

    [Fact]
    public void A_tank_with_no_valve_supplies_until_it_is_empty()
    {
        // 100 m³ at 36 m³ an hour.
        ScenarioPlan day = Hours(4).With(new RestorationSettings { Storage = StorageRule.Fixed })
            .Add(new MainsTank("tower", 40, 200) { InitialM3 = 100 }, new MainsJunction("tap", 0, 0.01), new MainsPipe("main", "tower", "tap", 100)).Build().WithSwitches().Solve().Solution.Scenarios[0];

        Assert.Equal((TimeSpan.FromHours(2), 2), (day.FullWaterFor, day.SuppliedHours(Tap("tap"))));
    }

    [Theory]
    [InlineData(61e3, 0)]
    [InlineData(59e3, 1)]
    public void A_loop_shares_power_by_susceptance(double limitW, int switches)
    {
        // Two thirds of 90 kW take the direct line, unless it is opened.
        RestorationPlan plan = Hours(1).Add(new FeederBus("a"), new FeederBus("b"), new FeederBus("c", 90e3), new Genset("diesel", "a", 100e3, 100))
            .Add(new FeederLine("direct", "a", "c", 1e6) { LimitW = limitW }, new FeederLine("up", "a", "b", 1e6), new FeederLine("down", "b", "c", 1e6)).Build().Solve().Solution;

        Assert.Equal((1, switches), (plan.ServedFraction(Sector.Power), plan.NewSwitches.Count));
        Assert.Equal(60e3 * (1 - switches), plan.Scenarios[0].PowerW(new(CaseKind.Line, "direct"), 0), 1e-3);
    }

    [Theory]
    [InlineData(80, 1, "generator 'diesel' is short of fuel: it may burn 1 l, and 4.24 l more")]
    [InlineData(60, 100, "junction 'high' is short of water or pressure in steps 0, 1")]
    public void An_infeasible_case_says_what_is_short(double liftM, double fuelL, string words)
    {
        SolveResult<RestorationPlan> result = Hill(liftM, fuelL).With(new RestorationSettings { ForceWater = true }).Solve();

        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.Contains(words, Assert.Single(result.Causes));
    }

    [Fact]
    public void A_load_that_cannot_be_shed_is_short_of_power() => Assert.Contains("bus 'town' is short of up to 30 kW in step 0",
        Hours(1).Add(new FeederBus("town", 80e3), new Genset("diesel", "town", 50e3, 100)).Build().WithSwitches().Solve().Message);

    [Theory]
    [InlineData("power", "bus 'works'")]
    [InlineData("pump", "a flow while shut")]
    [InlineData("head", "a lift")]
    [InlineData("fuel", "a fuel use")]
    public void The_replay_catches_a_broken_plan(string fault, string words)
    {
        RestorationPlan plan = Hill(80, fuelL: 6).Solve().Solution;
        var schedule = plan.Scenarios[0].Schedule;
        schedule.GeneratorW[0][0] += fault switch { "power" => -1e3, "fuel" => 30e3, _ => 0 };
        schedule.Conducts[new(CaseKind.WaterLink, "lift")][0] = fault != "pump";
        schedule.HeadM[1][0] += fault == "head" ? 20 : 0;

        Assert.Contains(new RestorationPlan(plan.Case, [schedule], []).Faults, found => found.Contains(words, StringComparison.Ordinal));
    }
}
