using InfraSynth.Optimization;
using InfraSynth.Optimization.Linear;
using InfraSynth.Restoration.Model;
using InfraSynth.Restoration.Replay;

namespace InfraSynth.Restoration.Search;

/// <summary>
/// With the switching held, the objective is fixed and the rest is a linear problem. This solves it for the least fuel, and then again
/// with margins wherever the nonlinear hydraulics fall short.
/// </summary>
internal sealed class SetPoints(SearchState search, ILinearSolver solver, Deadline deadline, CancellationToken cancellation)
{
    private const int MostPasses = 4;

    // A margin is worth far more than fuel, but gives way where the switching leaves no room for it.
    private const double MarginCostPerM = 1e3, SpareM = 0.3, EmptyingCost = 1e6;
    private readonly RestorationModel model = search.Model;

    /// <summary>What was wrong with the first plan that failed its replay.</summary>
    public string? FirstFault { get; private set; }

    public bool IsLeastFuel { get; private set; }

    public bool RanOutOfTime { get; private set; }

    private IEnumerable<KeyValuePair<int, TankVariables>> Tanks => model.Scenarios.SelectMany(scenario => scenario.Mains.Tanks);

    /// <summary>The plan with a solution's switching, or null if it fails its replay.</summary>
    public RestorationPlan? PlanFor(double[] found)
    {
        double objective = model.Problem.ObjectiveAt(found);
        LinearProblem fuel = model.Problem.Minimising(model.TieBreak());
        LinearProblem held = fuel.Fixing(model.StatesIn(found));
        IReadOnlyList<double>? thrifty = Solve(held);
        RestorationPlan? plan = Replayed(thrifty, objective);
        IsLeastFuel = plan is not null;
        if (plan is null)
            return Replayed(found, objective);

        Dictionary<int, double> floors = [];
        Attempt best = Repair(new Attempt(plan, RaiseFloors(plan, thrifty!, floors)), held, floors);
        HashSet<int> tankStates = [.. Tanks.SelectMany(tank => tank.Value.Empty.Concat(tank.Value.Full)).Select(state => state.Index)];
        if (best.ShortfallM > 0 && tankStates.Count > 0)
        {
            LinearProblem tanksFree = fuel.Fixing(model.StatesIn(found).Where(state => !tankStates.Contains(state.Variable)));
            best = Repair(best, tanksFree.Preferring(model.EmptyingMargins, EmptyingCost), floors);
        }

        return best.Plan;
    }

    /// <summary>Solves with floors under the heads, and raises them, for as long as that helps.</summary>
    private Attempt Repair(Attempt best, LinearProblem problem, Dictionary<int, double> floors)
    {
        for (int pass = 0; pass < MostPasses && best.ShortfallM > 0; pass++)
        {
            IReadOnlyList<double>? values = Solve(problem.Preferring(floors.Select(floor => new Unknown(floor.Key) - floor.Value), MarginCostPerM));
            if (Replayed(values, best.Plan.Objective) is not { } plan)
                break;
            var attempt = new Attempt(plan, RaiseFloors(plan, values!, floors));
            if (attempt.ShortfallM > 0.95 * best.ShortfallM)
                break;
            best = attempt;
        }

        return best;
    }

    /// <summary>Asks for more head at each junction that falls short in the nonlinear hydraulics, and returns the metres that they lack in all.</summary>
    private double RaiseFloors(RestorationPlan plan, IReadOnlyList<double> values, Dictionary<int, double> floors)
    {
        double total = 0;
        foreach ((ScenarioPlan day, ScenarioEquations scenario) in plan.Scenarios.Zip(model.Scenarios))
        {
            foreach (HydraulicShortfall low in LowPressures(day))
            {
                double lackM = low.Planned - low.Replayed;
                total += lackM;

                // The model takes a tank's level at the end of a step. If it rises, the low moment is the end of the step before.
                Unknown[] heads = scenario.Mains.Heads[model.Case.IndexOf(low.Element)];
                Unknown before = heads[(low.Step + heads.Length - 1) % heads.Length];
                Raise(heads[low.Step], lackM);
                if (before.ValueIn(values) < heads[low.Step].ValueIn(values))
                    Raise(before, lackM);
            }
        }

        return total;

        void Raise(Unknown head, double lackM) =>
            floors[head.Index] = Math.Max(floors.GetValueOrDefault(head.Index, double.NegativeInfinity), head.ValueIn(values) + lackM + SpareM);
    }

    /// <summary>A case with no water model, or one that has outgrown it, cannot be replayed there and gets no margins.</summary>
    private IReadOnlyList<HydraulicShortfall> LowPressures(ScenarioPlan day)
    {
        try
        {
            return model.Case.WaterModel is null ? [] : day.ReplayHydraulics(cancellation).LowPressures;
        }
        catch (InvalidInputException)
        {
            return [];
        }
    }

    private IReadOnlyList<double>? Solve(LinearProblem problem)
    {
        var request = new LinearRequest { TimeLimit = deadline.Remaining };
        if (problem.Variables.Any(variable => variable.IsInteger && variable.Lower < variable.Upper))
            request = request with { NodeLimit = 30, RelativeGap = 0.05, Focus = SolverFocus.Solutions };
        LinearOutcome outcome = Subproblem.Solve(solver, problem, search.Removable, null, request, cancellation);
        RanOutOfTime |= outcome.Termination == Termination.TimeLimit;
        return outcome.Values;
    }

    private RestorationPlan? Replayed(IReadOnlyList<double>? values, double objective)
    {
        if (values is null)
            return null;
        var plan = new RestorationPlan(model.Case, Schedule.Read(model, values), search.Stages);
        bool costsAlike = Math.Abs(plan.Objective - objective) <= 1e-5 * Math.Max(1, objective);
        string? fault = plan.Faults.Count > 0 ? plan.Faults[0] : costsAlike ? null : "Its cost differs from the model's.";
        FirstFault ??= fault;
        return fault is null ? plan : null;
    }

    /// <summary>A plan, and the metres of pressure that its junctions lack in the nonlinear hydraulics.</summary>
    private readonly record struct Attempt(RestorationPlan Plan, double ShortfallM);
}
