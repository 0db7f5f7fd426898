using InfraSynth.Optimization;
using InfraSynth.Restoration.Model;

namespace InfraSynth.Restoration.Search;

/// <summary>
/// Constructs first plans from restricted models. With each junction's pressure left to it, a solver is slow to find any plan that
/// supplies water, so each start supplies all junctions, or whole zones together.
/// </summary>
internal sealed class Starts(SearchState search, Bounds bounds)
{
    private const int DefaultZones = 16, FewLinks = 40;
    private static readonly Work Brief = new(Nodes: 30, Gap: 0.005), Thorough = new(Nodes: 300, Gap: 0.002);
    private readonly RestorationModel model = search.Model;
    private readonly WaterSurvey survey = new(search);
    private readonly HashSet<CaseKey> formers = Restrictions.AtGridFormers(search.Model.Case);
    private readonly HashSet<CaseKey> borders = Restrictions.AtZoneBorders(search.Model.Case, search.Options.MergedZones ?? DefaultZones);

    private delegate LinearOutcome Stage(string name, LinearProblem problem, Work work);

    private bool CanStop => search.CanStopAt(search.Options.RelativeGap / 5);

    public void Run()
    {
        KeepGeneratorsToPumps();
        if (model.Case.Links.Length <= FewLinks)
            SwitchAtGridFormers();
        bounds.MergeNetworks();
        if (!CanStop && ServeWater("water on a merged feeder", model.WithoutLines(), Thorough with { Gap = 0.02 }, search.Explore) is { } water)
            PlanFeederAround(water);
        SwitchNothing();
    }

    /// <summary>What a utility does with no study: it parts its generators from the feeder, and pumps while the fuel lasts.</summary>
    private void KeepGeneratorsToPumps()
    {
        SwitchVariables[] parted = [.. model.Switches.Movable.Where(each => each.Element is FeederBus && formers.Contains(each.Element.Key) && search.Allows(each))];
        IEnumerable<(int, double)> untouched = model.Switches.Movable.Where(each => !each.IsValve).Except(parted).SelectMany(model.Switches.Untouched);
        IEnumerable<(int, double)> open = parted.SelectMany(each => each.States).Select(state => (state.Index, model.Problem.Variables[state.Index].Lower));
        ServeWater("generators kept to their pumps", model.Problem.Fixing([.. untouched, .. open]), Brief, search.Try);
    }

    private void SwitchAtGridFormers()
    {
        LinearProblem few = model.Problem.Fixing(search.Only(each => each.IsValve || formers.Contains(each.Element.Key)));
        search.Try("switches at the grid formers", survey.WeakApart(few), Thorough);
    }

    private void SwitchNothing()
    {
        LinearProblem untouched = model.Problem.Fixing(model.Switches.Movable.SelectMany(model.Switches.Untouched));
        if (!search.CanStopAt(0))
            search.Try("nothing switched", model.Scenarios.Count == 1 ? untouched.Below(search.Objective) : untouched, Brief);
    }

    /// <summary>Solves with all water if that can be done, and otherwise with as much as can be found.</summary>
    private IReadOnlyList<double>? ServeWater(string name, LinearProblem problem, Work work, Stage solve)
    {
        if (survey.Weak.Count == 0 && FloatThenFree($"{name}, all water", survey.AllWater(problem), work, solve).Values is { } full)
            return full;
        if (model.Case.Settings.ForceWater)
            return solve($"{name}, all water with valves", problem.Fixing(search.Only(each => !each.IsValve || borders.Contains(each.Element.Key))), work).Values;

        LinearProblem some = survey.WeakApart(problem);
        LinearOutcome outcome = solve($"{name}, zones supplied together", some, work with { Nodes = Brief.Nodes });
        List<IReadOnlyList<double>?> found = [outcome.Values];
        if (outcome.Termination == Termination.IterationLimit)
            found.Add(Ration($"{name}, water rationed", some, solve));
        if (survey.Weak.Count > 0)
            found.Add(solve($"{name}, weak junctions with the rest", survey.ZonesTogether(problem), Brief).Values);
        return found.OfType<IReadOnlyList<double>>().MinBy(problem.ObjectiveAt);
    }

    /// <summary>Floating tanks give a solution soon. Tanks that may run empty or full then often save fuel.</summary>
    private LinearOutcome FloatThenFree(string name, LinearProblem problem, Work work, Stage solve)
    {
        bool hasTanks = model.Case.Nodes.Any(node => node is MainsTank);
        if (!survey.TanksCanFloat || !hasTanks)
            return solve(name, problem, work);
        LinearOutcome floating = solve($"{name}, floating tanks", model.WithTanksFloating(problem, survey.Weak), work);
        return solve(name, problem, work with { Start = floating.Values });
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
        if (!model.HasLargeMains)
            TryFeeder("switches at the grid formers, around that water", held, each => formers.Contains(each.Element.Key));
        if (CanStop)
            return;

        LinearProblem relaxation = model.HasLargeMains ? held.Relaxed() : held.WithoutRows(model.LineRows).KeepingIntegers(model.LeadingIntegers);
        if (search.Explore("relaxation around that water", relaxation, new Work(200, 0.005, SolverFocus.Bound)).Values is not { } relaxed)
            return;
        if (model.HasLargeMains)
        {
            held = held.Fixing(model.WaterAsIn(relaxed));
            TryFeeder("switches that the relaxation uses", held, each => each.Installed.ValueIn(relaxed) > 0.2);
        }
        else
        {
            TryFeeder("breakers at the buses", held.Fixing(model.FormerStates.Select(state => (state, relaxed[state]))), each => each.Element is FeederBus);
        }

        if (search.Best is null || search.Options.MergedZones is not null)
            TryFeeder("merged zones", held, each => borders.Contains(each.Element.Key));
    }

    private void TryFeeder(string name, LinearProblem held, Func<SwitchVariables, bool> isChosen)
    {
        if (!CanStop)
            search.Try(name, held.Fixing(search.Only(each => each.IsValve || isChosen(each))), Brief);
    }
}
