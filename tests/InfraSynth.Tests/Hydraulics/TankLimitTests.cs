using InfraSynth.Hydraulics;
using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Tests.Hydraulics;

/// <summary>Two tanks that take turns at a limit: while one is shut, the other has the whole flow.</summary>
public sealed class TankLimitTests
{
    private const double FlowM3S = 0.01, AreaM2 = Math.PI * 25, StepS = 300, DurationS = 12 * 3600;

    // Each tank can cut a step short once or twice. A step of a second would take 300 solutions in its place.
    private const double MostSolutions = 5 * DurationS / StepS;

    [Fact]
    public void Two_empty_tanks_pass_on_what_they_get_in_few_steps()
    {
        HydraulicResult result = Run([new Junction("town", 0, 5 * FlowM3S), .. Fed("A", 50), .. Fed("B", 60)]);

        // The town gets both springs and what the tanks have lost, and they keep no more than two steps' inflow.
        double[] levels = [result.Snapshots[^1].Node("A").PressureM, result.Snapshots[^1].Node("B").PressureM];
        double givenM3 = 2 * FlowM3S * DurationS + levels.Sum(level => 0.2 - level) * AreaM2;
        Assert.Equal(givenM3 / (5 * FlowM3S * DurationS), result.ServedFraction, 0.005);
        Assert.All(levels, level => Assert.InRange(level, 0, 2 * StepS * FlowM3S / AreaM2));
        Assert.InRange(result.Solutions, 1, MostSolutions);

        static WaterElement[] Fed(string tank, double elevationM) =>
        [
            new Tank(tank, elevationM, 0.2, 0, 2, 10),
            new Junction($"{tank} spring", 0, -FlowM3S),
            new Pipe($"{tank} in", $"{tank} spring", tank, 10, 0.3, 130),
            new Pipe($"{tank} out", tank, "town", 10, 0.3, 130) { HasCheckValve = true },
        ];
    }

    [Fact]
    public void Two_full_tanks_stay_nearly_full_in_few_steps()
    {
        // The main carries about five times what one tank gives.
        HydraulicResult result = Run([new Reservoir("R", 100), new Junction("fork", 0), new Pipe("main", "R", "fork", 1000, 0.15, 130), .. Drawn("A", 50), .. Drawn("B", 60)]);

        IEnumerable<double> levels = result.Snapshots.Skip(1).SelectMany(hour => (double[])[hour.Node("A").PressureM, hour.Node("B").PressureM]);
        Assert.All(levels, level => Assert.InRange(level, 2 - 2 * StepS * FlowM3S / AreaM2, 2 + 1e-9));
        Assert.Equal(1, result.ServedFraction, 1e-6);
        Assert.InRange(result.Solutions, 1, MostSolutions);

        static WaterElement[] Drawn(string tank, double elevationM) =>
        [
            new Tank(tank, elevationM, 1.8, 0, 2, 10),
            new Junction($"{tank} town", 0, FlowM3S),
            new Pipe($"{tank} in", "fork", tank, 10, 0.3, 130) { HasCheckValve = true },
            new Pipe($"{tank} out", tank, $"{tank} town", 10, 0.3, 130),
        ];
    }

    private static HydraulicResult Run(WaterElement[] elements)
    {
        var options = new HydraulicOptions { PressureDriven = new PressureDrivenDemand(0, 20), StrictTanks = true };
        var times = new SimulationTimes { Duration = TimeSpan.FromSeconds(DurationS), HydraulicStep = TimeSpan.FromSeconds(StepS) };
        return new WaterModel(elements, options, times).Simulate(null, TestContext.Current.CancellationToken);
    }
}
