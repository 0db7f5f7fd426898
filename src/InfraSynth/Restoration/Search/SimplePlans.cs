using InfraSynth.Optimization;
using InfraSynth.Restoration.Model;

namespace InfraSynth.Restoration.Search;

/// <summary>What a utility does with no study: it switches nothing, or it parts its generators from the feeder.</summary>
internal static class SimplePlans
{
    private static readonly Work Glance = new(Nodes: 10, Gap: 1e-3) { IgnoresBest = true };

    public static LinearProblem NothingSwitched(RestorationModel model) =>
        model.Problem.Fixing(model.Switches.Movable.SelectMany(model.Switches.Untouched));

    /// <summary>The grid formers' breakers are open, the other breakers are untouched, and the valves are free.</summary>
    public static LinearProblem GeneratorsParted(SearchState search)
    {
        RestorationModel model = search.Model;
        SwitchVariables[] parted = [.. model.Switches.Movable.Where(search.IsAtFormer)];
        IEnumerable<SwitchVariables> otherBreakers = model.Switches.Movable.Where(each => !each.IsValve).Except(parted);
        IEnumerable<int> partedStates = parted.SelectMany(each => each.States).Select(state => state.Index);
        IEnumerable<(int, double)> untouched = otherBreakers.SelectMany(model.Switches.Untouched);
        IEnumerable<(int, double)> open = partedStates.Select(state => (state, model.Problem.Variables[state].Lower));
        return model.Problem.Fixing([.. untouched, .. open]);
    }

    /// <summary>Tries both plans with no valve moved. They are solved first with no water, which is quickest.</summary>
    public static void TryQuickly(SearchState search)
    {
        RestorationModel model = search.Model;
        IEnumerable<(int, double)> valves = model.Switches.Movable.Where(each => each.IsValve).SelectMany(model.Switches.Untouched);
        LinearProblem[] plans = [GeneratorsParted(search).Fixing(valves), NothingSwitched(model)];
        IEnumerable<LinearProblem> dry = plans.Select(plan => plan.Fixing(model.WaterOnlyIn(steps: [], except: [])));
        IEnumerable<LinearProblem> watered = plans.Select(plan => model.WithZonesTogether(plan, except: [.. search.WeakJunctions]));
        foreach (LinearProblem plan in dry.Concat(watered).TakeWhile(_ => !search.RanOutOfTime))
            search.Try("a simple plan", plan, Glance);
    }
}
