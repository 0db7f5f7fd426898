using InfraSynth.Optimization;
using InfraSynth.Restoration.Model;

namespace InfraSynth.Restoration.Search;

/// <summary>
/// Constructs first plans from restricted models. With each junction's pressure left to it, a solver is slow to find any plan that
/// supplies water, so each start supplies all junctions, or whole zones together.
/// </summary>
internal sealed class Starts(SearchState search)
{
    private const int DefaultZones = 16;

    // A plan that costs this many times its outline has given up much, and rationing the water may do better.
    private const double FarFromOutline = 1.4;
    private static readonly Work Brief = new(Nodes: 30, Gap: 0.005);
    private static readonly Work Thorough = new(Nodes: 300, Gap: 0.002) { IgnoresBest = true };
    private static readonly Work WaterWork = new(Nodes: 50, Gap: 0.05) { IgnoresBest = true };
    private readonly RestorationModel model = search.Model;
    private readonly WaterSurvey survey = new(search);
    private readonly HashSet<CaseKey> borders = Restrictions.AtZoneBorders(search.Model.Case, search.Options.MergedZones ?? DefaultZones);
    private bool hasTriedSimplePlan;

    private delegate LinearOutcome Stage(string name, LinearProblem problem, Work work);

    private bool CanStop => search.CanStopAt(search.Options.RelativeGap / 5);

    /// <summary>Switches only the grid formers' buses, so that all the loads of an island are served together. Such plans are even, and cheap to build.</summary>
    public void ServeLoadsTogether()
    {
        const string Name = "switches at the grid formers";
        IEnumerable<SwitchVariables> held = model.Switches.Movable.Where(each => !each.IsValve && !search.IsAtFormer(each));
        LinearProblem few = model.Problem.Fixing(held.SelectMany(model.Switches.Untouched));
        LinearProblem outline = survey.WeakApart(model.WithFixedIslands(few, keepsHeads: !model.HasLargeMains));
        int[] supplyStates = [.. model.FormerStates, .. model.JunctionStates.Select(state => state.Index)];
        if (!model.HasSmallMains)
            outline = outline.KeepingIntegers(supplyStates);
        if (search.Explore($"{Name}, in outline", outline, Thorough).Values is not { } values)
            return;

        if (model.HasSmallMains)
        {
            if (search.Try(Name, few.Fixing(model.StatesIn(values)), Brief).Values is null)
                search.Try($"{Name}, with the lines' limits", survey.WeakApart(few), Brief);
            return;
        }

        // The outline's tanks and valves were not whole, so its supply may need more fuel than there is.
        LinearProblem asOutlined = survey.WeakApart(few).Fixing(supplyStates.Select(state => (state, values[state])));
        FuelDescent.Run(search, asOutlined, values);
        if (search.Objective > FarFromOutline * outline.ObjectiveAt(values) + SearchState.Exact)
            ServeWater(Name, few.Fixing(model.FormersAsIn(values)), WaterWork with { Gap = 0.01 }, search.Try);
    }

    /// <summary>Plans the water on a merged feeder, and then the feeder around it. This serves some loads where not all can be.</summary>
    public void ServeWaterFirst()
    {
        if (model.HasSmallMains && survey.Weak.Count == 0 && search.Best is { } best && model.ServesLoadIn(best))
        {
            // Shedding a few loads from the best plan's islands may free the power for all the water.
            LinearProblem watered = survey.AllWater(model.Problem).Fixing(model.FormersAsIn(best));
            TryFeeder("loads shed for all water", watered, each => each.Element is FeederBus);
        }

        if (!CanStop && PlanWaterOnMergedFeeder() is { } water)
            PlanFeederAround(water);
    }

    private IReadOnlyList<double>? PlanWaterOnMergedFeeder()
    {
        const string Name = "water on a merged feeder";
        LinearProblem merged = model.WithoutLines();
        if (!model.HasSmallMains && survey.Weak.Count == 0)
        {
            LinearProblem steady = model.WithoutEmptying(survey.AllWater(merged));
            if (RollingHorizon.Solve(search, $"{Name}, step by step", steady) is { } values)
                return values;
        }

        return ServeWater(Name, merged, WaterWork, search.Explore);
    }

    /// <summary>What a utility does with no study: it parts its generators from the feeder, and pumps while the fuel lasts.</summary>
    public void KeepGeneratorsToPumps()
    {
        const string Name = "generators kept to their pumps";
        if (hasTriedSimplePlan)
            return;
        hasTriedSimplePlan = true;
        LinearProblem simple = SimplePlans.GeneratorsParted(search);
        if (CouldWin(Name, simple))
            ServeWater(Name, simple, Brief, search.Try);
    }

    /// <summary>A glance at that simple plan, so that a short time limit leaves something to return.</summary>
    public void FindAnyPlan()
    {
        if (search.Best is not null || model.Case.Settings.ForceWater)
            return;
        LinearProblem simple = survey.WeakApart(SimplePlans.GeneratorsParted(search));
        if (!model.HasSmallMains)
            simple = simple.Fixing(model.WaterOnlyIn(steps: [], except: survey.Weak));
        search.Try("a first plan", simple, new Work(Nodes: 1, Gap: 0.1));
    }

    /// <summary>Whether a quick relaxation leaves room for a restriction to beat the best plan.</summary>
    private bool CouldWin(string name, LinearProblem restriction) =>
        !search.CanStopAt(0) && search.Solve(name, restriction.WithoutRows(model.HeadRows).Relaxed(), Brief).Bound < search.Objective - SearchState.Exact;

    public void SwitchNothing()
    {
        LinearProblem untouched = SimplePlans.NothingSwitched(model);
        if (CouldWin("nothing switched", untouched))
            search.Try("nothing switched", untouched, Brief);
    }

    /// <summary>Solves with all water if that can be done, and otherwise with as much as can be found.</summary>
    private IReadOnlyList<double>? ServeWater(string name, LinearProblem problem, Work work, Stage solve)
    {
        if (survey.Weak.Count == 0 && WithAnyTanks($"{name}, all water", survey.AllWater(problem), work, solve) is { } full)
            return full;
        if (model.Case.Settings.ForceWater)
        {
            LinearProblem withValves = problem.Fixing(search.Only(each => !each.IsValve || borders.Contains(each.Element.Key)));
            return solve($"{name}, all water with valves", withValves, work).Values;
        }

        LinearProblem some = survey.WeakApart(problem);
        LinearOutcome outcome = solve($"{name}, zones supplied together", some, work with { Nodes = Brief.Nodes });
        List<IReadOnlyList<double>?> found = [outcome.Values];
        if (outcome.Termination == Termination.IterationLimit)
            found.Add(Ration($"{name}, water rationed", some, solve));
        if (survey.Weak.Count > 0)
            found.Add(solve($"{name}, weak junctions with the rest", survey.ZonesTogether(problem), Brief).Values);
        return found.OfType<IReadOnlyList<double>>().MinBy(problem.ObjectiveAt);
    }

    /// <summary>Tanks that may run empty or full often save fuel. If that gives no solution, floating tanks may, since they are easier.</summary>
    private IReadOnlyList<double>? WithAnyTanks(string name, LinearProblem problem, Work work, Stage solve)
    {
        LinearOutcome outcome = solve(name, problem, work with { KeepsPipes = true });
        if (outcome is not { Values: null, Termination: Termination.IterationLimit })
            return outcome.Values;
        if (survey.TanksCanFloat && solve($"{name}, floating tanks", model.WithTanksFloating(problem, survey.Weak), work).Values is { } floating)
            return floating;
        return model.Case.Settings.ForceWater ? solve(name, problem, work with { Nodes = 4 * work.Nodes }).Values : null;
    }

    /// <summary>Supplies water in one run of steps, and finds by bisection how long that can be.</summary>
    private IReadOnlyList<double>? Ration(string name, LinearProblem problem, Stage solve)
    {
        int[] order = Restrictions.StepsByPromise(model.Case);
        IReadOnlyList<double>? longest = null;
        for (int works = 0, fails = order.Length; fails - works > 1;)
        {
            int count = (works + fails) / 2;
            LinearProblem rationed = problem.Fixing(model.WaterOnlyIn([.. order.Take(count)], except: survey.Weak));
            if (solve(name, rationed, Brief with { Gap = 0.05 }).Values is { } values)
                (works, longest) = (count, values);
            else
                fails = count;
        }

        return longest;
    }

    /// <summary>Plans the feeder while the water network keeps its states. A large one keeps its flows too.</summary>
    private void PlanFeederAround(IReadOnlyList<double> water)
    {
        LinearProblem held = model.Problem.Fixing(model.WaterStatesIn(water));
        LinearProblem relaxation = model.HasLargeMains ? held.Relaxed() : held.WithoutRows(model.LineRows).KeepingIntegers(model.LeadingIntegers);
        if (search.Explore("relaxation around that water", relaxation, new Work(200, 0.005, SolverFocus.Bound)).Values is not { } relaxed)
            return;
        if (relaxation.ObjectiveAt(relaxed) >= search.Objective)
            return;
        if (model.HasLargeMains)
            held = held.Fixing(model.WaterAsIn(relaxed));
        bool hasPlan = model.HasLargeMains
            ? TryFeeder("switches that the relaxation uses", held, each => each.Installed.ValueIn(relaxed) > 0.2)
            : TryFeeder("breakers at the buses", held.Fixing(model.FormersAsIn(relaxed)), each => each.Element is FeederBus);
        if (!hasPlan || search.Options.MergedZones is not null)
            TryFeeder("merged zones", held, each => borders.Contains(each.Element.Key));
    }

    private bool TryFeeder(string name, LinearProblem held, Func<SwitchVariables, bool> isChosen)
    {
        Work work = Brief with { Nodes = model.HasLargeMains ? 60 : model.Case.Steps.Count <= PlanSearch.FewSteps ? 30 : 10 };
        return !CanStop && search.Try(name, held.Fixing(search.Only(each => each.IsValve || isChosen(each))), work).Values is not null;
    }
}
