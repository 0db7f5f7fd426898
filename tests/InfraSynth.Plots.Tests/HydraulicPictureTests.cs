using InfraSynth.Hydraulics;
using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Plots.Tests;

public sealed class HydraulicPictureTests
{
    private static readonly WaterModel Street = new([
        new Reservoir("R", 50) { Position = new(0, 0) }, new Junction("low", 0, 0.001) { Position = new(1, 0) }, new Junction("high", 35, 0.001) { Position = new(2, 1) },
        new Pipe("P", "R", "low", 100, 0.3, 130), new Pipe("Q", "low", "high", 140, 0.3, 130)], times: new SimulationTimes { Duration = TimeSpan.FromHours(3) });

    [Fact]
    public void A_map_keys_only_the_classes_that_its_junctions_fall_in()
    {
        HydraulicSnapshot intact = Run(Street).Snapshots[0], cut = Run(Street.WithClosedPipe("Q")).Snapshots[0];

        string pressures = SystemMap.Of(intact).ToSvg(), drops = SystemMap.PressureDrop(cut, intact).ToSvg();

        Assert.All(["10–20 m", "40–60 m"], label => Assert.Contains(label, pressures));
        Assert.All(["20–40 m", "Cut off"], label => Assert.DoesNotContain(label, pressures));
        Assert.All(["Within 1 m", "Cut off"], label => Assert.Contains(label, drops));
    }

    [Fact]
    public void Charts_draw_a_run_in_which_everyone_is_cut_off()
    {
        HydraulicResult dry = Run(Street.WithSourceOutage("R"));

        Assert.Contains("Served in the baseline", Chart.Of(dry, Run(Street)).ToSvg());
        Assert.Contains("high", Chart.Pressures(dry, "high").ToSvg());
    }

    [Fact]
    public void What_cannot_be_drawn_is_refused()
    {
        Assert.Throws<InvalidInputException>(() => Chart.Of(Run(Street.With(new SimulationTimes()))));
        Assert.Throws<InvalidInputException>(() => Chart.Pressures(Run(Street), "absent"));
        Assert.Throws<InvalidInputException>(() => SystemMap.Of(Run(Street.With(Street.Nodes.Select(node => node with { Position = null }))).Snapshots[0]));
    }

    private static HydraulicResult Run(WaterModel model) => model.Simulate(null, TestContext.Current.CancellationToken);
}
