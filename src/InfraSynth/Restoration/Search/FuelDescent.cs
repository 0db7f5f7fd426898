using InfraSynth.Optimization;
using InfraSynth.Optimization.Linear;
using InfraSynth.Restoration.Model;

namespace InfraSynth.Restoration.Search;

/// <summary>
/// Fits an outlined supply to the fuel. Few states of the valves and tanks fit, and a solver learns nothing from those that do not.
/// So the generators may borrow fuel, and a few steps at a time are solved again for a smaller loan. If a loan remains, the step of
/// water or power that saves most for its cost is given up.
/// </summary>
internal sealed class FuelDescent
{
    private const string Name = "water on borrowed fuel";

    // Borrowing all the fuel once more costs this many times the outline, so that even a small saving is worth a valve.
    private const double LoanPrice = 30;
    private const double NoLoanL = 1e-9, LeastSavingShare = 0.01, NearOutline = 1.02;
    private const int WindowSteps = 2, FewSteps = 8, CostlySteps = 2, MostValveTrials = 4;
    private static readonly Work First = new(Nodes: 50, Gap: 0.01), Draw = new(Nodes: 200, Gap: 1e-6, SolverFocus.Bound);
    private readonly SearchState search;
    private readonly RestorationModel model;
    private readonly ScenarioEquations scenario;
    private readonly SwitchVariables[] valves;
    private readonly double fuelL;

    // The scenario's part of the model, with a loan for each generator and with the supply held.
    private LinearProblem lending;

    private FuelDescent(SearchState search, ScenarioEquations scenario, LinearProblem lending)
    {
        (this.search, this.scenario, this.lending) = (search, scenario, lending);
        model = search.Model;
        valves = [.. model.Switches.Movable.Where(each => each.IsValve)];
        fuelL = FuelL(model, scenario);
    }

    private int StepCount => model.Case.Steps.Count;

    /// <summary>Offers the search a plan, if one is found.</summary>
    /// <param name="search">The search.</param>
    /// <param name="held">The model with its supply and its breakers held as outlined.</param>
    /// <param name="outline">The outline, whose cost no plan with its supply beats.</param>
    public static void Run(SearchState search, LinearProblem held, IReadOnlyList<double> outline)
    {
        RestorationModel model = search.Model;
        double fuelL = model.Scenarios.Average(scenario => FuelL(model, scenario));
        double pricePerL = fuelL > 0 ? LoanPrice * Math.Max(1, held.ObjectiveAt(outline)) / fuelL : 0;
        LinearProblem lending = held.WithExcess(model.Scenarios.SelectMany(scenario => scenario.Feeder.FuelRows), pricePerL);
        double[] outlineWithLoans = [.. outline, .. new double[lending.Variables.Count - outline.Count]];

        LinearOutcome outcome = search.ByScenario(lending, (scenario, part) =>
        {
            IReadOnlyList<double>? values = new FuelDescent(search, scenario, part).Fit(part.ObjectiveAt(outlineWithLoans));
            return new LinearOutcome(Termination.IterationLimit, values, double.NegativeInfinity);
        });
        if (outcome.Values is not null)
            search.Offer([.. outcome.Values.Take(outline.Count)]);
        search.Record(Name, double.NaN, isRestricted: true);
    }

    private static double FuelL(RestorationModel model, ScenarioEquations scenario) =>
        scenario.Feeder.FuelRows.Sum(row => model.Problem.Constraints[row].Upper);

    /// <summary>A solution with no loan, or null.</summary>
    private IReadOnlyList<double>? Fit(double outlineCost)
    {
        IReadOnlyList<double>? values = BestDescent();
        while (values is not null && HasLoan(values))
            values = GiveUpAStep(values) is { } reduced ? Descend(lending, reduced) : null;
        return values is null ? null : DropValves(values, outlineCost);
    }

    /// <summary>Descents from different starts end in different ways of running the tanks, so each is tried until one needs no loan.</summary>
    private IReadOnlyList<double>? BestDescent()
    {
        IReadOnlyList<double>? best = null;
        foreach (LinearProblem rule in TankRules())
        {
            if (Solve(rule, First) is not { } start)
                continue;
            IReadOnlyList<double> end = Descend(lending, start);
            if (best is null || lending.ObjectiveAt(end) < lending.ObjectiveAt(best))
                best = end;
            if (!HasLoan(best))
                return best;
        }

        return best ?? (Solve(lending, First) is { } any ? Descend(lending, any) : null);
    }

    /// <summary>Rules that leave a solver few choices: all tanks stand empty, or all float. A large network starts with no new valve.</summary>
    private IEnumerable<LinearProblem> TankRules()
    {
        Unknown[] empty = [.. scenario.Mains.Tanks.Values.SelectMany(tank => tank.Empty)];
        if (empty.Length == 0)
            yield break;
        yield return lending.Fixing(empty.Select(state => (state.Index, 1.0)));
        LinearProblem floating = model.WithTanksFloating(lending, search.WeakJunctions, scenario);
        yield return model.HasLargeMains ? floating.Fixing(search.Only(each => !each.IsValve)) : floating;
    }

    private bool CanBeOff(Unknown state) => model.Problem.Variables[state.Index].Lower == 0;

    /// <summary>Slides a window round the steps, until the loan is repaid or a whole turn has saved little.</summary>
    private IReadOnlyList<double> Descend(LinearProblem problem, IReadOnlyList<double> values)
    {
        int length = Math.Min(StepCount, WindowSteps);
        int stride = StepCount > FewSteps ? WindowSteps : 1;
        int idleSteps = 0;
        for (int first = 0; idleSteps < StepCount && HasLoan(values); first += stride)
        {
            idleSteps += stride;
            LinearProblem part = HeldOutside(problem, values, first, length);
            if (Solve(part, Draw, hint: values) is not { } next || problem.ObjectiveAt(next) >= problem.ObjectiveAt(values))
                continue;
            if (LoanL(values) - LoanL(next) > LeastSavingShare * fuelL)
                idleSteps = stride;
            values = next;
        }

        return values;
    }

    /// <summary>Tries a few steps without their water or their power. Gives null if none of them saves fuel.</summary>
    private IReadOnlyList<double>? GiveUpAStep(IReadOnlyList<double> values)
    {
        (LinearProblem Problem, IReadOnlyList<double> Values)? best = null;
        double bestRate = 0;
        foreach ((int step, Unknown[] supply) in CostlySupplies(values))
        {
            LinearProblem reduced = lending.Fixing(supply.Select(state => (state.Index, 0.0)));

            // The steps on either side may have counted on what this one put into the tanks.
            IReadOnlyList<double>? trial = Solve(HeldOutside(reduced, values, step, length: 1), Draw)
                ?? Solve(HeldOutside(reduced, values, first: step + StepCount - 1, length: 3), Draw);
            if (trial is null)
                continue;
            double addedCost = Math.Max(SearchState.Exact, PlanCost(trial) - PlanCost(values));
            double rate = (LoanL(values) - LoanL(trial)) / addedCost;
            if (rate > bestRate)
                (best, bestRate) = ((reduced, trial), rate);
        }

        lending = best?.Problem ?? lending;
        return best?.Values;
    }

    /// <summary>The supplies that are worth giving up: for each network, in the steps that burn most fuel, and at the ends of a run of steps.</summary>
    private IEnumerable<(int Step, Unknown[] States)> CostlySupplies(IReadOnlyList<double> values)
    {
        FeederBus[] formers = [.. model.Case.Buses.Where((_, bus) => scenario.Frame.View.FormsGrid[bus])];
        Unknown[][] junctions = model.Case.Settings.ForceWater ? [] : [.. scenario.Mains.Supplied.OfType<Unknown[]>()];
        Unknown[][] power = scenario.Frame.EachStep(step => formers.Select(bus => scenario.Frame.Conducts(bus, step)).Where(CanBeOff).ToArray());
        Unknown[][] water = scenario.Frame.EachStep(step => junctions.Select(junction => junction[step]).ToArray());
        double[] generated = scenario.Frame.EachStep(step => scenario.Feeder.Output.Sum(output => output[step].ValueIn(values)));
        foreach (Unknown[][] supply in new[] { power, water })
        {
            bool[] isOn = [.. supply.Select(states => states.Any(state => state.IsSetIn(values)))];
            int[] steps = [.. Enumerable.Range(0, StepCount).Where(step => isOn[step]).OrderByDescending(step => generated[step])];
            IEnumerable<int> ends = steps.Where(step => !isOn[Math.Max(0, step - 1)] || !isOn[Math.Min(StepCount - 1, step + 1)]);
            foreach (int step in steps.Take(CostlySteps).Union(ends.Take(CostlySteps)))
                yield return (step, supply[step]);
        }
    }

    /// <summary>Valves are cheap beside a loan, so the first plan has some that another way of running could do without.</summary>
    private IReadOnlyList<double> DropValves(IReadOnlyList<double> plan, double outlineCost)
    {
        foreach (SwitchVariables valve in NewValvesIn(plan).Take(MostValveTrials))
        {
            HashSet<SwitchVariables> others = [.. NewValvesIn(plan)];
            if (lending.ObjectiveAt(plan) <= NearOutline * outlineCost || !others.Remove(valve))
                continue;
            LinearProblem without = lending.Fixing(model.Switches.AllBut(each => !each.IsValve || others.Contains(each)));
            IEnumerable<Unknown> kept = valves.Where(each => each != valve).SelectMany(each => each.States);
            if (Solve(without.Holding(kept, plan), First) is not { } start)
                continue;
            IReadOnlyList<double> simpler = Descend(without, start);
            if (!HasLoan(simpler) && lending.ObjectiveAt(simpler) < lending.ObjectiveAt(plan))
                plan = simpler;
        }

        return plan;
    }

    private SwitchVariables[] NewValvesIn(IReadOnlyList<double> values) =>
        [.. valves.Where(each => lending.Variables[each.Installed.Index].Lower == 0 && each.Installed.IsSetIn(values))];

    /// <summary>Holds the valves and the water's states, but for a window of steps that wraps round.</summary>
    private LinearProblem HeldOutside(LinearProblem problem, IReadOnlyList<double> values, int first, int length)
    {
        IEnumerable<int> window = Enumerable.Range(first, length).Select(step => step % StepCount);
        return problem.Holding(model.WaterChoicesIn(Enumerable.Range(0, StepCount).Except(window)), values);
    }

    private IReadOnlyList<double>? Solve(LinearProblem problem, Work work, IReadOnlyList<double>? hint = null) =>
        search.Solve(Name, problem, work, hint).Values;

    private double PlanCost(IReadOnlyList<double> values) => model.Problem.ObjectiveAt(values);

    private double LoanL(IReadOnlyList<double> values) => values.Skip(model.Problem.Variables.Count).Sum();

    private bool HasLoan(IReadOnlyList<double> values) => LoanL(values) > NoLoanL;
}
