using InfraSynth.Networks;
using InfraSynth.Optimization;
using InfraSynth.Restoration;
using static InfraSynth.OrTools.Tests.Blackouts;

namespace InfraSynth.OrTools.Tests;

/// <summary>The expected objectives come from a separate program's model of the same reconstruction. The restoration-optima benchmark proves the slower ones.</summary>
public class NineNodeTests
{
    private static readonly RestorationCase Whole = RestorationCase.NineNode, Few = Whole.WithCandidates(Bus("i1"), new(CaseKind.Line, "i1-i2"));
    private static readonly RestorationCase Dark = Few.Without(new CaseKey(CaseKind.Solar, "pv")).With(new RestorationSettings { ForceWater = true });

    [Fact]
    public void Half_the_fuel_serves_all_water_and_half_the_load_hours()
    {
        SolveResult<RestorationPlan> result = Whole.Solve(gap: 0.1);

        Assert.Equal((126, 1, 0.5), (result.Objective, result.Solution.ServedFraction(Sector.Water), result.Solution.ServedFraction(Sector.Power)));
        Assert.InRange(result.Gap.Value, 0, 0.1);
        Assert.InRange(result.Solution.Scenarios[0].FuelLasts.Value.TotalHours, 48, 49);
    }

    [Fact]
    public void With_no_sun_the_whole_tank_serves_the_water_and_no_load()
    {
        SolveResult<RestorationPlan> result = Dark.Solve();

        Assert.Equal((SolveStatus.Optimal, 242, 1), (result.Status, result.Objective, result.Solution.ServedFraction(Sector.Water)));
        Assert.Equal(0, result.Solution.ServedFraction(Sector.Power));
        Assert.Equal(213.95, result.Solution.FuelL, 0.005);
    }

    [Fact]
    public void With_no_sun_the_water_needs_the_whole_tank() => Assert.Contains("211.86 l, and 2.09 l more", Dark.With(Dark.Settings with { FuelShare = 0.99 }).Solve().Message);
}
