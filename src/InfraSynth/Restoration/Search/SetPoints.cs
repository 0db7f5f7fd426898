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
    private const int MostPasses = 6;

    // A margin is worth far more than fuel, but gives way where the switching leaves no room for it.
    private const double MarginCostPerM = 1e3, SpareM = 0.3;
    private readonly RestorationModel model = search.Model;

    /// <summary>What was wrong with the first plan that failed its replay.</summary>
    public string? FirstFault { get; private set; }

    public bool IsLeastFuel { get; private set; }

    public bool RanOutOfTime { get; private set; }

    /// <summary>The plan with a solution's switching, or null if it fails its replay.</summary>
    public RestorationPlan? PlanFor(double[] found)
    {
        double objective = model.Problem.ObjectiveAt(found);
        LinearProblem held = model.Problem.Minimising(model.TieBreak()).Fixing(model.StatesIn(found));
        IReadOnlyList<double>? thrifty = Solve(held);
        RestorationPlan? plan = Replayed(thrifty, objective);
        IsLeastFuel = plan is not null;
        if (plan is null)
            return Replayed(found, objective);
        return model.Case.WaterModel is null ? plan : WithMargins(plan, thrifty!, held);
    }

    private RestorationPlan WithMargins(RestorationPlan plan, IReadOnlyList<double> values, LinearProblem held)
    {
        Dictionary<int, double> floors = [];
        (RestorationPlan Plan, double Shortfall) best = (plan, double.PositiveInfinity);
        for (int pass = 0; ; pass++)
        {
            double shortfall = RaiseFloors(plan, values, floors);
            if (shortfall < best.Shortfall)
                best = (plan, shortfall);
            if (shortfall == 0 || pass == MostPasses || Solve(Above(held, floors)) is not { } next)
                return best.Plan;
            values = next;
            if (Replayed(values, plan.Objective) is not { } raised)
                return best.Plan;
            plan = raised;
        }
    }

    /// <summary>Asks for more head at each junction that falls short in the nonlinear hydraulics, and returns the metres that they lack in all.</summary>
    private double RaiseFloors(RestorationPlan plan, IReadOnlyList<double> values, Dictionary<int, double> floors)
    {
        double total = 0;
        foreach ((ScenarioPlan day, ScenarioEquations scenario) in plan.Scenarios.Zip(model.Scenarios))
        {
            foreach (HydraulicShortfall low in LowPressures(day))
            {
                Unknown head = scenario.Mains.Heads[model.Case.IndexOf(low.Element)][low.Step];
                floors[head.Index] = head.ValueIn(values) + low.Planned - low.Replayed + SpareM;
                total += low.Planned - low.Replayed;
            }
        }

        return total;
    }

    /// <summary>A case that has outgrown its water model cannot be replayed there, and so gets no margins.</summary>
    private IReadOnlyList<HydraulicShortfall> LowPressures(ScenarioPlan day)
    {
        try
        {
            return day.ReplayHydraulics(cancellation).LowPressures;
        }
        catch (InvalidInputException)
        {
            return [];
        }
    }

    /// <summary>A problem with floors under some variables, each of which may be broken at a cost.</summary>
    private static LinearProblem Above(LinearProblem problem, Dictionary<int, double> floors)
    {
        List<LinearVariable> variables = [.. problem.Variables];
        List<LinearConstraint> rows = [.. problem.Constraints];
        foreach ((int variable, double floor) in floors)
        {
            rows.Add(new LinearConstraint("margin", floor, double.PositiveInfinity, [(variable, 1), (variables.Count, 1)]));
            variables.Add(new LinearVariable("lack of margin", 0, double.PositiveInfinity, MarginCostPerM, IsInteger: false));
        }

        return new LinearProblem(variables, rows, problem.ConstantCost);
    }

    private IReadOnlyList<double>? Solve(LinearProblem problem)
    {
        LinearOutcome outcome = Subproblem.Solve(solver, problem, null, new LinearRequest { TimeLimit = deadline.Remaining }, cancellation);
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
}
