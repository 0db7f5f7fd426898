using InfraSynth.Coupled;
using InfraSynth.Networks;

namespace InfraSynth.Testing.Tests;

public sealed class CoupledTestingTests
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    [Fact]
    public void The_town_rides_out_a_blackout_on_its_standby_and_then_its_tank()
    {
        History history = TestModels.PumpedTown(tankHours: 5, standbyHours: 2).Simulate([AssetEvent.Outage(Asset.Branch(1), 1, 11)], Day);

        Assert.Equal(1000 * (10 - 2 - 5), history.PersonHoursWithout(Sector.Water), tolerance: 10);
        Assert.Equal(1000 * 10, history.PersonHoursWithout(Sector.Power), tolerance: 1e-6);
        HistoryAssert.Converged(history);
        HistoryAssert.Balances(history);
        HistoryAssert.RecoversBy(history, hour: 11);
        Assert.Contains("At hour 10.5, 0% of the water", Assert.Throws<SystemAssertionException>(() => HistoryAssert.RecoversBy(history, 10.5)).Message);
        Assert.Contains("At hour 1, 0% of the power", Assert.Throws<SystemAssertionException>(() => HistoryAssert.StaysAbove(history, Sector.Power, 0.5)).Message);
        Assert.Throws<SystemAssertionException>(() => HistoryAssert.Balances(history, tolerance: -1));
        Assert.Throws<InvalidInputException>(() => HistoryAssert.RecoversBy(history, 25));
    }

    [Fact]
    public void The_gas_loop_runs_until_it_is_stopped_and_then_stays_stopped()
    {
        HistoryAssert.RecoversBy(TestModels.GasLoop().Simulate([], Day), hour: 0);

        History history = TestModels.GasLoop().Simulate([AssetEvent.Outage(Asset.Branch(1), 4, 5)], Day);

        Assert.Equal(1000 * 20, history.PersonHoursWithout(Sector.Gas), tolerance: 1e-6);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_seeded_model_converges_and_balances_in_an_earthquake(int seed)
    {
        CoupledModel model = TestModels.Seeded(seed);

        History history = model.Simulate(new ScenarioEarthquake(-90, 35.1, 7.5).Strike(model, seed), new Crews(), 3 * Day);

        HistoryAssert.Converged(history);
        HistoryAssert.Balances(history);
    }

    [Fact]
    public void A_failing_table_of_events_shrinks_to_the_two_that_fail_together()
    {
        // Either outage alone is shorter than the tank lasts.
        CoupledModel town = TestModels.PumpedTown(tankHours: 5);
        AssetEvent[] culprits = [AssetEvent.Outage(Asset.Pump("pump"), 1, 5), AssetEvent.Outage(Asset.Branch(1), 5, 9)];
        IEnumerable<AssetEvent> harmless = Enumerable.Range(12, 9).Select(hour => AssetEvent.Leak(Asset.Pipe("main"), 1e-6, hour, hour + 1));
        bool RunsDry(IReadOnlyList<AssetEvent> events) => town.Simulate(events, Day).PersonHoursWithout(Sector.Water) > 0;

        Assert.Equal(culprits, Shrink.ToSmallest([culprits[0], .. harmless, culprits[1]], RunsDry));
        Assert.Throws<InvalidInputException>(() => Shrink.ToSmallest(harmless, RunsDry));
    }
}
