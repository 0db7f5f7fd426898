using InfraSynth.Optimization;
using InfraSynth.Restoration.Model;

namespace InfraSynth.Restoration.Search;

/// <summary>What the water network can do with unlimited power, and the rules of supply that follow from that.</summary>
internal sealed class WaterSurvey
{
    private const double Slack = 1e-5;
    private static readonly Work Brief = new(Nodes: 50, Gap: 1e-4);
    private readonly SearchState search;
    private readonly RestorationModel model;

    public WaterSurvey(SearchState search)
    {
        this.search = search;
        model = search.Model;
        if (!model.FullWater.Any())
            return;

        LinearProblem alone = model.WaterAlone().Fixing(search.Only(each => each.Element is MainsJunction));
        LinearProblem full = alone.Fixing(model.FullWater);
        TanksCanFloat = Solve("all water with floating tanks", model.WithTanksFloating(full, Weak)) is not null;
        if (TanksCanFloat || model.Case.Settings.ForceWater || Solve("all water", full) is not null)
            return;

        IReadOnlyList<double>? floating = Solve("most water with floating tanks", model.WithTanksFloating(alone, Weak));
        IReadOnlyList<double>? free = Solve("most water", alone);
        TanksCanFloat = floating is not null && (free is null || alone.ObjectiveAt(floating) <= alone.ObjectiveAt(free) + 0.5);
        if ((TanksCanFloat ? floating : free) is { } values)
            Weak = [.. model.Scenarios.SelectMany(scenario => ShortIn(scenario.Mains, values))];
        search.WeakJunctions = Weak;
    }

    /// <summary>The junctions that lack water or pressure even so. They would hold their whole zone back.</summary>
    public HashSet<CaseKey> Weak { get; } = [];

    /// <summary>Whether as much is supplied with no tank ending a step full, or empty while its zone is supplied. That is far easier to solve.</summary>
    public bool TanksCanFloat { get; }

    /// <summary>Every junction is supplied throughout, with no new valve.</summary>
    public LinearProblem AllWater(LinearProblem problem) => problem.Fixing(model.FullWater).Fixing(search.Only(each => !each.IsValve));

    /// <summary>The junctions of a zone are supplied together, with new valves only at tanks and reservoirs.</summary>
    public LinearProblem ZonesTogether(LinearProblem problem) => Together(problem, except: []);

    /// <summary>The same, but the weak junctions are left to themselves, and may get valves.</summary>
    public LinearProblem WeakApart(LinearProblem problem) => Together(problem, except: Weak);

    private LinearProblem Together(LinearProblem problem, HashSet<CaseKey> except)
    {
        return model.WithZonesTogether(problem.Fixing(search.Only(IsAllowed)), except);

        bool IsAllowed(SwitchVariables each) => !each.IsValve || each.Element is MainsTank or MainsReservoir || except.Contains(each.Element.Key);
    }

    private IReadOnlyList<double>? Solve(string name, LinearProblem problem) => search.Explore($"unlimited power, {name}", problem, Brief).Values;

    private IEnumerable<CaseKey> ShortIn(MainsEquations mains, IReadOnlyList<double> values) =>
        model.Case.Nodes.Where((_, node) => mains.Supplied[node]?.Any(state => state.ValueIn(values) < 1 - Slack) == true).Select(node => node.Key);
}
