using InfraSynth.Networks.WaterModels;
using InfraSynth.Optimization;
using InfraSynth.Restoration;

namespace InfraSynth.OrTools.Tests;

/// <summary>Small cases, and an exact solve.</summary>
internal static class Blackouts
{
    public static CaseKey Bus(string id) => new(CaseKind.Bus, id);

    public static CaseKey Tap(string id) => new(CaseKind.WaterNode, id);

    public static RestorationBuilder Hours(int count) => new(count, TimeSpan.FromHours(1));

    public static SolveResult<RestorationPlan> Solve(this RestorationCase study, OrToolsEngine engine = OrToolsEngine.Scip, double gap = 0) =>
        RestorationProblem.For(study).Solve(new OrToolsSolver(engine), Until(gap));

    /// <summary>Options under which a solve ends at its gap, long before any stage's share of the time.</summary>
    public static RestorationOptions Until(double gap) => new() { RelativeGap = gap, TimeLimit = TimeSpan.FromHours(1) };

    /// <summary>A pump lifts 5 l/s to each of two taps, 10 m and 55 m up, for two hours.</summary>
    public static RestorationCase Hill(double liftM, double fuelL = 100) => Hours(2)
        .With(new RestorationSettings { FairnessWeight = 0 })
        .Add(new FeederBus("works"), new Genset("diesel", "works", 50e3, fuelL), new MainsReservoir("well", 0), new MainsJunction("low", 10, 0.005), new MainsJunction("high", 55, 0.005))
        .Add(new MainsPump("lift", "well", "low", "works", new Curve((0, liftM), (0.02, liftM))), new MainsPipe("riser", "low", "high", 100))
        .Build();
}
