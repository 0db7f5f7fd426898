using InfraSynth.IO;
using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Optimization;
using InfraSynth.Restoration;
using InfraSynth.Restoration.Model;
using InfraSynth.Restoration.Search;
using InfraSynth.Tests;
using static InfraSynth.OrTools.Tests.Blackouts;

namespace InfraSynth.OrTools.Tests;

/// <summary>Water networks that are too large for a solver to choose their states and the feeder's at once.</summary>
public class WaterSearchTests
{
    private static readonly RestorationOptions FirstPlans = Until(gap: 0.1) with { Rounds = 0 };

    [Fact]
    public void Net3_gets_all_its_water_from_half_the_fuel()
    {
        RestorationCase example = RestorationFile.Read(ReferenceData.PathOf("blackouts", "feeder-net1.json"));
        RestorationCase study = new RestorationBuilder(6, TimeSpan.FromHours(4)).With(example.Settings)
            .Add(example.Elements.Where(element => element is FeederBus or FeederLine or SolarPlant or Battery or StepProfile { Id: "sun" or "load" }))
            .AddWater(EpanetFile.Read(ReferenceData.PathOf("epanet", "Net3.inp")), new Dictionary<string, string> { ["10"] = "6", ["335"] = "25" })
            .AddPumpGenerators(TimeSpan.FromHours(24))
            .Build();

        RestorationPlan plan = RestorationProblem.For(study).Solve(new OrToolsSolver(), FirstPlans).Solution;

        // With new switches only at the generators, tanks and reservoirs, a long run of SCIP alone finds 173.
        Assert.InRange(plan.Objective, 0, 1.02 * 173);
        Assert.Equal(1, plan.ServedFraction(Sector.Water));
        Assert.Empty(plan.Scenarios[0].ReplayHydraulics().LowPressures);
    }

    [Fact]
    public void A_long_blackout_is_planned_a_few_steps_at_a_time()
    {
        // The taps draw 50 l/s for 36 hours. Lifting that 60 m at 75% takes 39.2 kW, at 4 kWh a litre.
        RestorationCase study = Town(hours: 36, fuelL: 400);

        RestorationPlan plan = RestorationProblem.For(study).Solve(new OrToolsSolver(), FirstPlans).Solution;

        Assert.Contains(plan.Stages, stage => stage.Name.EndsWith("step by step", StringComparison.Ordinal));
        Assert.Equal(1, plan.ServedFraction(Sector.Water));
        Assert.Equal(36 * 9.80665 * 50 * 60 / 0.75 / 4e3, plan.FuelL, 1.0);
    }

    [Fact]
    public void A_plan_with_no_water_blames_the_time_limit_that_cut_it_short()
    {
        SolveResult<RestorationPlan> result = RestorationProblem.For(Town(hours: 6, fuelL: 400)).Solve(new OutOfTime(afterCalls: 2), FirstPlans);

        Assert.StartsWith("The plan supplies no water: the time limit passed", result.Message);
    }

    [Fact]
    public void Scip_repeats_its_answer_to_the_last_bit()
    {
        // The rounding of this problem's flows depends on the order in which SCIP is given each row's terms.
        var model = new RestorationModel(RestorationFile.Read(ReferenceData.PathOf("blackouts", "feeder-net1.json")), Easing.None, default);
        LinearProblem full = model.WaterAlone().Fixing(model.Switches.AllBut(each => each.Element is MainsJunction)).Fixing(model.FullWater);
        LinearProblem problem = model.WithTanksFloating(full, new HashSet<CaseKey>());
        var request = new LinearRequest { Focus = SolverFocus.Solutions };

        IEnumerable<LinearOutcome> outcomes = Enumerable.Range(0, 40).Select(_ => Subproblem.Solve(new OrToolsSolver(), problem, new HashSet<int>(), null, request, default));

        Assert.Single(outcomes.Select(outcome => string.Join(' ', outcome.Values)).Distinct());
    }

    private static RestorationCase Town(int hours, double fuelL) => Hours(hours)
        .With(new RestorationSettings { FairnessWeight = 0 })
        .Add(new FeederBus("works"), new Genset("diesel", "works", 80e3, fuelL), new MainsReservoir("well", 0))
        .Add(Enumerable.Range(0, 50).Select(tap => new MainsJunction($"{tap}", 10 + tap % 7, 0.001)))
        .Add(Enumerable.Range(1, 49).Select(tap => new MainsPipe($"to {tap}", $"{tap / 2}", $"{tap}", 50)))
        .Add(new MainsTank("tower", 45, 200), new MainsPipe("riser", "3", "tower", 50))
        .Add(new MainsPump("lift", "well", "0", "works", new Curve((0, 60), (0.08, 50))))
        .Build();

    /// <summary>SCIP for the first problems, after which the time is up.</summary>
    private sealed class OutOfTime(int afterCalls) : ILinearSolver
    {
        private int calls;

        public bool KeepsNodeLimit => true;

        public LinearOutcome Solve(LinearProblem problem, LinearRequest request, CancellationToken cancellation) => calls++ < afterCalls
            ? new OrToolsSolver().Solve(problem, request, cancellation)
            : new LinearOutcome(Termination.TimeLimit, null, double.NegativeInfinity);
    }
}
