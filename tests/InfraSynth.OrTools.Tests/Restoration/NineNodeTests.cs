using InfraSynth.Networks;
using InfraSynth.Optimization;
using InfraSynth.Restoration;
using static InfraSynth.OrTools.Tests.Blackouts;

namespace InfraSynth.OrTools.Tests;

/// <summary>The expected objectives come from a separate program's model of the same reconstruction.</summary>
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

    [Theory]
    [InlineData("full", 84, 16)]
    [InlineData("dark", 242, 0)]
    [InlineData("idle", 144, 10)]
    [InlineData("held", 134, 11)]
    public void Other_settings_give_their_known_optima(string name, double objective, double hours)
    {
        SolveResult<RestorationPlan> result = (name switch
        {
            "full" => Few.With(Few.Settings with { FuelShare = 1 }),
            "dark" => Dark,
            "idle" => Few.With(Few.Generators[0] with { IdleFuelLPerH = 1.5 }),
            _ => Few.With(Few.Settings with { HoldFirstStep = true }),
        }).Solve();

        Assert.Equal((SolveStatus.Optimal, objective, 1), (result.Status, result.Objective, result.Solution.ServedFraction(Sector.Water)));
        Assert.All(Enumerable.Range(2, 8), bus => Assert.Equal(hours, result.Solution.Scenarios[0].SuppliedHours(Bus($"i{bus}"))));
    }

    [Fact]
    public void With_no_sun_the_water_needs_the_whole_tank() => Assert.Contains("211.86 l, and 2.09 l more", Dark.With(Dark.Settings with { FuelShare = 0.99 }).Solve().Message);

    [Fact]
    public void Two_scenarios_share_their_switches_through_a_sweep()
    {
        RestorationCase study = Few.With(new BlackoutScenario("clear", 0.5), new BlackoutScenario("hard", 0.5) { SolarFactor = 0.7, LoadFactor = 1.1, WaterFactor = 1.1 });

        FuelSweep sweep = RestorationProblem.For(study).SweepFuel([2, 0], new OrToolsSolver(), new RestorationOptions { RelativeGap = 0.5, TimeLimit = TimeSpan.FromSeconds(20) });

        (RestorationPlan none, RestorationPlan plenty) = (sweep.Points[0].Result.Solution, sweep.Points[1].Result.Solution);
        Assert.Equal(480, sweep.Points[0].Result.Objective);
        Assert.Equal((0, 1), (none.ServedFraction(Sector.Water), plenty.ServedFraction(Sector.Water)));
        Assert.All(plenty.Scenarios.SelectMany(day => day.Actions), action => Assert.Contains(action.Element, plenty.NewSwitches));
    }
}
