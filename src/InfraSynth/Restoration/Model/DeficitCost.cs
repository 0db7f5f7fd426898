using InfraSynth.Networks;
using InfraSynth.Optimization.Linear;

namespace InfraSynth.Restoration.Model;

/// <summary>Equation 19 for one network in one scenario: the cost of hours without supply, and of their unevenness.</summary>
/// <remarks>A square is held above its tangents, so a bound of the model is a bound of the true cost. Settling a solution gives it the true cost.</remarks>
internal sealed class DeficitCost
{
    // Between tangents this far apart a square is undervalued by at most 4%.
    private const double TangentRatio = 1.5;
    private readonly LinearModel model;
    private readonly RestorationSettings settings;
    private readonly double horizon;
    private readonly List<(Unknown Gap, Sum Deviation, Unknown? Square, Unknown[] Levels, HashSet<double> Tangents)> nodes = [];

    public DeficitCost(ScenarioFrame frame, Sector sector, Func<IDemandNode, Unknown[]> supplied)
    {
        (model, settings, horizon) = (frame.Model, frame.Case.Settings, frame.Case.HorizonHours);
        IDemandNode[] demands = frame.Case.DemandNodes(sector);
        double weight = settings.DeficitWeight * frame.View.Scenario.Probability, largest = demands.Select(frame.View.PeakDemand).DefaultIfEmpty().Max();
        Sum[] missed = [.. demands.Select(node => horizon - Sum.Of(supplied(node).Zip(frame.Case.Hours, (state, hours) => hours * state)))];
        model.AddCost(Sum.Of(demands.Zip(missed, (node, hours) => weight * node.Priority / demands.Length * hours)));
        if (weight * settings.FairnessWeight * largest == 0 || demands.Length < 2 || (sector == Sector.Water && frame.ForcesWater))
            return;

        Unknown mean = model.AddContinuous($"mean hours missed {sector.Name()} {frame.View.Scenario.Id}", 0, horizon);
        model.Require("mean hours missed", (demands.Length * mean).EqualTo(Sum.Of(missed)));
        double[] sizes = [.. demands.Select(node => frame.View.PeakDemand(node) / largest)];
        double leastGap = frame.Case.Hours.Min() / demands.Length;
        for (int node = 0; node < demands.Length; node++)
        {
            Sum unevenness = AddGap($"{demands[node].Key} {frame.View.Scenario.Id}", missed[node] - mean, leastGap);
            model.AddCost(weight * settings.FairnessWeight * sizes[node] * unevenness);
        }

        if (settings.Fairness == Fairness.Quadratic && WholeStepCuts.QuantumHours(frame.Case) is { } quantum)
        {
            (double, Sum, Unknown)[] squares = [.. nodes.Select((node, index) => (sizes[index], missed[index], node.Square!))];
            AddLikelyTangents(quantum);
            Cuts = new WholeStepCuts(model, $"{sector.Name()} {frame.View.Scenario.Id}", quantum, horizon, squares);
        }
    }

    public WholeStepCuts? Cuts { get; }

    /// <summary>Gives the gaps, squares and levels the values that the supply implies.</summary>
    public void Settle(double[] values)
    {
        Cuts?.Settle(values);
        foreach ((Unknown gap, Sum deviation, Unknown? square, Unknown[] levels, _) in nodes)
        {
            double hours = values[gap.Index] = Math.Round(Math.Abs(deviation.ValueIn(values)), 9);
            if (square is not null)
                values[square.Index] = hours * hours;
            foreach ((int place, Unknown level) in levels.Index())
                values[level.Index] = place + 1 == settings.LevelOf(hours, horizon) ? 1 : 0;
        }
    }

    /// <summary>Adds the tangents that make the model exact at a settled solution, and says whether any was new.</summary>
    public bool Tighten(IReadOnlyList<double> values) =>
        nodes.Where(node => node.Square is not null).Sum(node => AddTangent(node.Gap, node.Square!, node.Tangents, node.Gap.ValueIn(values)) ? 1 : 0) > 0;

    private Sum AddGap(string name, Sum deviation, double leastHours)
    {
        Unknown gap = model.AddContinuous($"gap {name}", 0, horizon);
        model.Require($"gap above {name}", gap >= deviation);
        model.Require($"gap below {name}", gap >= -deviation);
        if (settings.Fairness == Fairness.Levels)
        {
            Unknown[] levels = [.. Enumerable.Range(1, settings.FairnessLevels - 1).Select(_ => model.AddBinary($"level {name}"))];
            model.Require($"level covers {name}", gap <= Sum.Of(levels.Select((level, place) => settings.LevelHours(place + 1, horizon) * level)));
            model.Require($"one level {name}", Sum.Of(levels) <= 1);
            nodes.Add((gap, deviation, null, levels, []));
            return Sum.Of(levels.Select((level, place) => Math.Pow(place + 1, 2) * level));
        }

        Unknown square = model.AddContinuous($"square {name}", 0, horizon * horizon);
        nodes.Add((gap, deviation, square, [], [0]));
        for (double hours = horizon; hours * TangentRatio >= Math.Max(leastHours, horizon / 200); hours /= TangentRatio)
            AddTangent(gap, square, nodes[^1].Tangents, hours);
        return square;
    }

    /// <summary>Good plans often leave one node a step apart from the rest, so the square is made exact there.</summary>
    private void AddLikelyTangents(double quantumHours)
    {
        foreach ((Unknown gap, _, Unknown? square, _, HashSet<double> tangents) in nodes)
            AddTangent(gap, square!, tangents, quantumHours * (1 - 1.0 / nodes.Count));
    }

    private bool AddTangent(Unknown gap, Unknown square, HashSet<double> tangents, double hours)
    {
        if (!tangents.Add(Math.Round(hours, 6)))
            return false;
        model.Require("tangent", square >= 2 * hours * gap - hours * hours);
        return true;
    }
}
