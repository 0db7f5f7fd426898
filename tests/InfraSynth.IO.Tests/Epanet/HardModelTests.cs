using InfraSynth.Hydraulics;

namespace InfraSynth.IO.Tests.Epanet;

/// <summary>Small models on which the gradient method alone goes wrong. The expected values are native EPANET 2.3.5's.</summary>
public sealed class HardModelTests
{
    [Fact]
    public void Constant_power_pumps_in_series_both_run()
    {
        HydraulicSnapshot state = Simulate("power-pumps-in-series.inp").Snapshots[0];

        Assert.Equal(80.2, 1000 * state.Link("u1").FlowM3S, 0.05);
        Assert.Equal(79.9, 1000 * state.Link("u2").FlowM3S, 0.05);
        Assert.Equal(74.58, state.Node("b").HeadM, 0.01);
        Assert.Equal(73.78, state.Node("e").HeadM, 0.01);
    }

    [Fact]
    public void A_reducing_valve_behind_a_closed_pipe_carries_nothing()
    {
        HydraulicSnapshot state = Simulate("prv-dead-inlet.inp").Snapshots[0];

        Assert.Equal(0, state.Link("v").FlowM3S, 1e-7);
        Assert.Equal(159.05, state.Node("n0").HeadM, 0.01);
        Assert.Equal(159.10, state.Node("n1").HeadM, 0.01);
        Assert.Equal(159.56, state.Node("n2").HeadM, 0.01);
    }

    [Fact]
    public void The_lowest_pressure_is_found_between_report_times() =>
        Assert.Equal(-58.4, Simulate("lowest-pressure-between-reports.inp").LowestPressureState.LowestPressure.Value.PressureM, 0.05);

    private static HydraulicResult Simulate(string name)
    {
        HydraulicResult result = EpanetFile.Read(Reported.Model(name)).Simulate(null, TestContext.Current.CancellationToken);
        Assert.True(result.Converged);
        return result;
    }
}
