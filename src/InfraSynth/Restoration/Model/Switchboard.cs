using InfraSynth.Optimization.Linear;

namespace InfraSynth.Restoration.Model;

/// <summary>An element's switch, with whether it conducts by scenario and step. Where it is damaged, it never does.</summary>
internal sealed record SwitchVariables(Switchable Element, Unknown Installed, Unknown[][] Conducts)
{
    public double Start => Element.StartsConducting ? 1 : 0;

    public IEnumerable<Unknown> States => Conducts.SelectMany(day => day);

    public bool IsValve => Element is MainsNode or MainsLink;
}

/// <summary>Switches and switching: equations 16 to 18, counted from the state before the first step.</summary>
internal sealed class Switchboard
{
    private readonly Dictionary<CaseKey, SwitchVariables> byKey = [];
    private readonly List<(ScenarioView View, Unknown Action, Sum Before, Unknown After)> actions = [];
    private readonly List<(ScenarioView View, int Step, Unknown Action)> breakerActions = [];
    private readonly ScenarioView[] views;

    public Switchboard(LinearModel model, RestorationCase study, ScenarioView[] views, bool forceWater)
    {
        this.views = views;
        HashSet<string> equipped = [.. study.Generators.Select(unit => unit.Bus), .. study.SolarPlants.Select(unit => unit.Bus),
            .. study.Batteries.Select(unit => unit.Bus), .. study.Links.OfType<MainsPump>().Select(pump => pump.Bus)];
        foreach (Switchable element in study.Elements.OfType<Switchable>())
        {
            bool idle = element is MainsJunction { DemandM3S: 0 } || (element is FeederBus { LoadW: 0 } && !equipped.Contains(element.Id))
                || (forceWater && element is MainsJunction { StartsConducting: true });
            byKey[element.Key] = Add(model, study, element, idle ? SwitchSite.None : element.Switch);
            if (!idle && element.Switch != SwitchSite.None)
                Movable.Add(byKey[element.Key]);
        }
    }

    /// <summary>The switches that a plan can operate.</summary>
    public List<SwitchVariables> Movable { get; } = [];

    public IEnumerable<SwitchVariables> All => byKey.Values;

    public SwitchVariables this[Switchable element] => byKey[element.Key];

    /// <summary>The states and actions of one scenario.</summary>
    public IEnumerable<int> VariablesOf(int scenario) => byKey.Values.SelectMany(each => each.Conducts[scenario])
        .Concat(actions.Where(each => each.View == views[scenario]).Select(each => each.Action)).Select(variable => variable.Index);

    /// <summary>The operations of breakers in a scenario, by step.</summary>
    public ILookup<int, Unknown> BreakerActions(ScenarioView view) =>
        breakerActions.Where(each => each.View == view).ToLookup(each => each.Step, each => each.Action);

    /// <summary>The values that keep a switch as it starts.</summary>
    public IEnumerable<(int Variable, double Value)> Untouched(SwitchVariables held) => views.SelectMany((view, scenario) =>
        held.Conducts[scenario].Select(state => (state.Index, view.IsOut(held.Element) ? 0 : held.Start))).Append((held.Installed.Index, held.Element.Switch == SwitchSite.Installed ? 1 : 0));

    /// <summary>The values that rule out every candidate but these.</summary>
    public IEnumerable<(int Variable, double Value)> AllBut(Func<SwitchVariables, bool> isCandidate) =>
        Movable.Where(each => each.Element.Switch == SwitchSite.Candidate && !isCandidate(each)).SelectMany(Untouched);

    public bool IsUsedIn(SwitchVariables used, IReadOnlyList<double> values) =>
        views.Where((view, scenario) => !view.IsOut(used.Element) && used.Conducts[scenario].Any(state => state.IsSetIn(values) != used.Element.StartsConducting)).Any();

    /// <summary>Drops the switches and actions that the states do not need.</summary>
    public void Settle(double[] values)
    {
        foreach (SwitchVariables candidate in Movable.Where(movable => movable.Element.Switch == SwitchSite.Candidate))
            values[candidate.Installed.Index] = IsUsedIn(candidate, values) ? 1 : 0;
        foreach ((ScenarioView _, Unknown action, Sum before, Unknown after) in actions)
            values[action.Index] = Math.Abs(after.ValueIn(values) - before.ValueIn(values));
    }

    private SwitchVariables Add(LinearModel model, RestorationCase study, Switchable element, SwitchSite site)
    {
        double start = element.StartsConducting ? 1 : 0;
        Unknown installed = model.AddInteger($"installed {element.Key}", site == SwitchSite.Installed ? 1 : 0, site == SwitchSite.None ? 0 : 1);
        if (site == SwitchSite.Candidate)
            model.AddCost(study.Settings.SwitchWeight * installed);
        return new SwitchVariables(element, installed, [.. views.Select(view => States(view).ToArray())]);

        IEnumerable<Unknown> States(ScenarioView view)
        {
            Sum before = start;
            for (int step = 0; step < study.Steps.Count; step++)
            {
                string at = Names.At(element, view, step);
                if (view.IsOut(element) || site == SwitchSite.None || (step == 0 && study.Settings.HoldFirstStep))
                {
                    yield return model.AddInteger($"conducts {at}", view.IsOut(element) ? 0 : start, view.IsOut(element) ? 0 : start);
                    continue;
                }

                Unknown conducts = model.AddBinary($"conducts {at}"), action = model.AddContinuous($"action {at}", 0, 1);
                model.Require($"closing {at}", action >= conducts - before);
                model.Require($"opening {at}", action >= before - conducts);
                model.Require($"needs switch {at}", (element.StartsConducting ? 1 - conducts : conducts) <= installed);
                model.AddCost(study.Settings.ActionWeight * view.Scenario.Probability * action);
                actions.Add((view, action, before, conducts));
                if (element is FeederBus or FeederLine)
                    breakerActions.Add((view, step, action));
                before = conducts;
                yield return conducts;
            }
        }
    }
}

/// <summary>The names of variables and rows.</summary>
internal static class Names
{
    public static string At(CaseElement element, ScenarioView view, int step) => FormattableString.Invariant($"{element.Label} {view.Scenario.Id} {step}");
}
