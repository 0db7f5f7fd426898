using InfraSynth.Networks;
using InfraSynth.Optimization;
using InfraSynth.Restoration;
using static InfraSynth.OrTools.Tests.Blackouts;

namespace InfraSynth.OrTools.Tests;

/// <summary>Costs by hand: 10 for each mean hour without supply, 1 for a switch and 1 for an expected action.</summary>
public class RestorationSearchTests
{
    [Fact]
    public void Two_scenarios_share_their_switches_through_a_sweep()
    {
        // The sun carries the town on a clear day. On a dull one, each half of the tank does for an hour.
        RestorationCase study = Hours(2)
            .Add(new FeederBus("works"), new FeederBus("town", 40e3), new FeederLine("line", "works", "town", 1e6))
            .Add(new Genset("diesel", "works", 50e3, 20), new SolarPlant("roof", "town", 60e3, null))
            .Add(new BlackoutScenario("clear", 0.75), new BlackoutScenario("dull", 0.25) { SolarFactor = 0 })
            .Build();

        FuelSweep sweep = RestorationProblem.For(study).SweepFuel([1, 0.5, 0.25, 0], new OrToolsSolver(), Until(gap: 0));

        Assert.Equal([(0, 20), (0.25, 5 + 1 + 0.25), (0.5, 2.5 + 1 + 0.25), (1, 0)], sweep.Points.Select(point => (point.FuelShare, point.Result.Objective.Value)));
        RestorationPlan half = sweep.Points[2].Result.Solution;
        Assert.Equal([1, 0.5], half.Scenarios.Select(day => day.ServedFraction(Sector.Power)));
        Assert.Equal(Assert.Single(half.NewSwitches), Assert.Single(half.Scenarios.SelectMany(day => day.Actions)).Element);
    }

    [Fact]
    public void Merged_zones_switch_together_and_their_bound_is_labelled()
    {
        // The generator carries four of six equal loads in a row, but only one of two zones.
        RestorationCase study = Hours(1).With(new RestorationSettings { FairnessWeight = 0 })
            .Add(Enumerable.Range(0, 7).Select(bus => new FeederBus($"{bus}", bus == 0 ? 0 : 10e3)))
            .Add(Enumerable.Range(1, 6).Select(bus => new FeederLine($"to {bus}", $"{bus - 1}", $"{bus}", 1e6)))
            .Add(new Genset("diesel", "0", 45e3, 100))
            .Build();

        SolveResult<RestorationPlan> whole = study.Solve(), merged = RestorationProblem.For(study).Solve(new OrToolsSolver(), Until(gap: 0) with { MergedZones = 2 });

        Assert.Equal(10.0 * 2 / 6 + 2, whole.Objective.Value, 1e-9);
        Assert.Equal(10.0 * 3 / 6 + 2, merged.Objective.Value, 1e-9);
        Assert.Equal(SolveStatus.Feasible, merged.Status);
        Assert.InRange(merged.Bound.Value, 0, whole.Objective.Value);
        Assert.Contains("The bound of 7 holds for the merged model only.", merged.Message);
    }
}
