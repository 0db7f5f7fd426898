using InfraSynth.Hydraulics;
using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Tests.Hydraulics;

public sealed class HydraulicSimulationTests
{
    private static readonly HydraulicOptions Tight = new() { Accuracy = 1e-8 }, ByPressure = Tight with { PressureDriven = new PressureDrivenDemand(0, 20) };

    [Theory]
    [InlineData(HeadLossFormula.HazenWilliams, 120, 2.066)] // 10.67 L (q/C)^1.852 / d^4.871
    [InlineData(HeadLossFormula.DarcyWeisbach, 1e-4, 1.526)] // f L v² / 2 g d, with f = 0.01795 by Swamee and Jain
    [InlineData(HeadLossFormula.ChezyManning, 0.012, 2.278)] // L (n v)² / (d/4)^(4/3)
    public void One_pipe_loses_what_the_textbook_gives(HeadLossFormula formula, double roughness, double lossM)
    {
        var model = new WaterModel([new Reservoir("R", 50), new Junction("J", 0, 0.05), new Pipe("P", "R", "J", 1000, 0.3, roughness)], Tight with { HeadLoss = formula });

        Assert.Equal(lossM, 50 - Start(model).Node("J").HeadM, 0.01 * lossM);
    }

    [Fact]
    public void A_quarter_of_the_required_pressure_serves_half_the_demand() => Assert.Equal(0.5, Start(Tap(headM: 5).With(ByPressure)).ServedFraction, 1e-4);

    [Fact]
    public void A_leak_loses_what_an_orifice_does() =>
        Assert.Equal(0.6 * 1e-4 * Math.Sqrt(2 * 9.81 * 40), Start(Tap(headM: 40).WithLeak("P", 1e-4)).Link("P").FlowM3S - 0.01, 2e-6);

    [Fact]
    public void Todinis_index_is_the_surplus_over_the_most_that_there_could_be()
    {
        HydraulicSnapshot state = Start(new WaterModel([new Reservoir("R", 50), new Junction("J", 10, 0.05), new Pipe("P", "R", "J", 1000, 0.3, 120)], Tight));

        Assert.Equal((50 - 2.066 - 30) / (50 - 30), state.TodiniIndex(requiredPressureM: 20), 1e-3);
    }

    [Fact]
    public void A_pump_outage_takes_its_share_of_the_day_and_leaves_the_model_alone()
    {
        WaterModel model = new([new Reservoir("R", 0), new Junction("J", 0, 0.01), new Pump("U", "R", "J") { HeadCurve = new Curve((0.01, 30)) }], ByPressure, Hours(24));

        HydraulicResult damaged = Run(model.WithPumpOutage("U", TimeSpan.FromHours(1.5), TimeSpan.FromHours(7.5))), intact = Run(model);

        Assert.Equal((1, 0.75), (Math.Round(intact.ServedFraction, 6), Math.Round(damaged.ServedFraction, 6)));
        Assert.Equal(30, damaged.Snapshots[2].PressureDropM("J", intact.Snapshots[2]), 1e-3);
        HydraulicWarning warning = Assert.Single(damaged.Warnings);
        Assert.Equal((HydraulicProblem.Disconnected, "J", TimeSpan.FromHours(1.5)), (warning.Problem, Assert.Single(warning.Elements), warning.First));
    }

    [Fact]
    public void Fixed_demand_that_cannot_be_met_is_reported_and_not_counted()
    {
        HydraulicResult closed = Run(Tap(headM: 40).WithClosedPipe("P")), low = Run(Tap(headM: -5));

        Assert.Equal((0, HydraulicProblem.Disconnected), (closed.ServedFraction, Assert.Single(closed.Warnings).Problem));
        Assert.Equal((0, HydraulicProblem.NegativePressure), (low.ServedFraction, Assert.Single(low.Warnings).Problem));
    }

    [Theory]
    [InlineData(null, false)]
    [InlineData(0, true)]
    public void Too_few_trials_are_reported(int? extraTrials, bool goesOn)
    {
        HydraulicResult result = Run(Tap(headM: 40).With(Tight with { Trials = 1, ExtraTrials = extraTrials }).With(Hours(2)));

        Assert.Equal((false, goesOn, false), (result.Converged, result.IsComplete, result.Snapshots[0].Converged));
    }

    [Theory]
    [InlineData(true, 5000)]
    [InlineData(false, 7200)]
    public void Only_a_strict_tank_gives_no_more_than_it_holds(bool strict, double secondsServed)
    {
        // The tank holds 5,000.3 s of demand.
        var tank = new Tank("T", 50, 50.003 / (Math.PI * 25), 0, 2, 10);
        HydraulicResult result = Run(new WaterModel([tank, new Junction("J", 0, 0.01), new Pipe("P", "T", "J", 10, 0.3, 130)], ByPressure with { StrictTanks = strict }, Hours(4)));

        Assert.Equal(secondsServed, result.ServedFraction * 4 * 3600, 1.0);
        Assert.Equal(!strict, result.Warnings.Any(warning => warning.Problem == HydraulicProblem.TankOverdrawn));
    }

    [Fact]
    public void Runs_at_once_give_the_same_bits()
    {
        WaterModel model = Tap(headM: 15).With(new Tank("T", 5, 1, 0, 4, 8), new Pipe("Q", "J", "T", 300, 0.15, 120)).With(ByPressure).With(Hours(24));
        NodeState[] alone = States();

        Parallel.For(0, 16, _ => Assert.Equal(alone, States()));

        NodeState[] States() => [.. Run(model).Snapshots.SelectMany(snapshot => snapshot.Nodes)];
    }

    [Fact]
    public void A_run_can_be_cancelled_and_an_endless_one_is_refused()
    {
        Assert.Throws<OperationCanceledException>(() => Tap(headM: 40).Simulate(null, new CancellationToken(canceled: true)));
        Assert.Throws<InvalidInputException>(() => Run(Tap(headM: 40).With(Hours(800_000) with { HydraulicStep = TimeSpan.FromSeconds(1) })));
    }

    [Fact]
    public void A_disruption_of_the_wrong_element_is_refused()
    {
        Assert.Contains("not a pump", Assert.Throws<InvalidInputException>(() => Tap(headM: 40).WithPumpOutage("P")).Message);
        Assert.Contains("is a junction", Assert.Throws<InvalidInputException>(() => Tap(headM: 40).WithSourceOutage("J")).Message);
        Assert.Contains("no link 'X'", Assert.Throws<InvalidInputException>(() => Tap(headM: 40).WithClosedPipe("X")).Message);
    }

    /// <summary>A demand of 10 L/s behind a pipe that loses next to nothing.</summary>
    private static WaterModel Tap(double headM) => new([new Reservoir("R", headM), new Junction("J", 0, 0.01), new Pipe("P", "R", "J", 1, 0.5, 130)], Tight);

    private static SimulationTimes Hours(int hours) => new() { Duration = TimeSpan.FromHours(hours) };

    private static HydraulicResult Run(WaterModel model) => model.Simulate(null, TestContext.Current.CancellationToken);

    private static HydraulicSnapshot Start(WaterModel model) => Run(model).Snapshots[0];
}
