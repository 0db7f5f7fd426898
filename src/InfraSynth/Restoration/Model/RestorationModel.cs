using InfraSynth.Networks;
using InfraSynth.Optimization;
using InfraSynth.Optimization.Linear;

namespace InfraSynth.Restoration.Model;

/// <summary>The stochastic programme of equation 21. One instance serves one solve, since it gains tangents as it goes.</summary>
internal sealed class RestorationModel
{
    private readonly LinearModel model = new();
    private readonly List<DeficitCost> deficits = [];

    public RestorationModel(RestorationCase study, Easing easing, CancellationToken cancellation)
    {
        (Case, Units) = (study, Units.Of(study));
        ScenarioView[] views = [.. study.Scenarios.Select(scenario => new ScenarioView(study, scenario))];
        Switches = new Switchboard(model, study, views, study.Settings.ForceWater && easing < Easing.Water);
        foreach ((int index, ScenarioView view) in views.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var frame = new ScenarioFrame(model, view, index, Switches, Units, easing);
            int first = model.VariableCount;
            var mains = new MainsEquations(frame);
            WaterVariables.AddRange(Enumerable.Range(first, model.VariableCount - first));
            var feeder = new FeederEquations(frame, mains.Flow);
            Scenarios.Add((frame, feeder, mains));
            if (easing != Easing.None)
                continue;
            deficits.Add(new DeficitCost(frame, Sector.Power, node => feeder.Supplied[study.IndexOf(node.Key)]));
            deficits.Add(new DeficitCost(frame, Sector.Water, node => mains.Supplied[study.IndexOf(node.Key)]!));
        }

        Problem = model.Build();
    }

    public RestorationCase Case { get; }

    public Units Units { get; }

    public Switchboard Switches { get; }

    public List<(ScenarioFrame Frame, FeederEquations Feeder, MainsEquations Mains)> Scenarios { get; } = [];

    /// <summary>Every variable of the water equations.</summary>
    public List<int> WaterVariables { get; } = [];

    /// <summary>Whether the water network would cost a search more than the feeder does.</summary>
    public bool HasLargeMains => Case.Links.Length > 40;

    public LinearProblem Problem { get; private set; }

    /// <summary>The values that supply every junction throughout.</summary>
    public IEnumerable<(int, double)> FullWater => Scenarios.SelectMany(scenario => scenario.Mains.Supplied).SelectMany(node => node ?? [], (_, state) => (state.Index, 1.0));

    /// <summary>A restriction in which the junctions are supplied all together or not at all.</summary>
    public LinearProblem WithWaterInStep(LinearProblem problem) => new(problem.Variables, problem.Constraints.Concat(
        from scenario in Scenarios
        let nodes = scenario.Mains.Supplied.OfType<Unknown[]>().ToArray()
        from node in nodes.Skip(1)
        from pair in node.Zip(nodes[0])
        select new LinearConstraint("supplied together", 0, 0, [(pair.Second.Index, -1), (pair.First.Index, 1)])), problem.ConstantCost);

    /// <summary>A relaxation in which each zone of pipes is merged into one node, with no heads.</summary>
    public LinearProblem WithoutHeads() => new(Problem.Variables, RowsExcept(Scenarios.SelectMany(scenario => scenario.Mains.DetailRows)), Problem.ConstantCost);

    /// <summary>
    /// The exact water network on a feeder merged into one bus, whose loads may be met in part. Power from the feeder costs
    /// the pumps a little, since it needs an island that may not exist.
    /// </summary>
    public LinearProblem WithoutLines()
    {
        HashSet<int> whole = [.. WaterVariables, .. Switches.Movable.Where(each => each.IsValve).SelectMany(each => each.Conducts.SelectMany(day => day).Append(each.Installed), (_, state) => state.Index)];
        double price = 0.05 * Case.Settings.DeficitWeight * Units.PowerW / Math.Max(100 * Units.PowerW, Case.Buses.Sum(bus => bus.LoadW));
        var costs = Sum.Of(Scenarios, scenario => price * scenario.Frame.View.Scenario.Probability * Sum.Of(scenario.Feeder.Imports)).Collect().Terms.ToDictionary();
        return new(Problem.Variables.Select((variable, index) => variable with { IsInteger = variable.IsInteger && whole.Contains(index), Cost = variable.Cost + costs.GetValueOrDefault(index) }),
            RowsExcept(Scenarios.SelectMany(scenario => scenario.Feeder.LineRows)), Problem.ConstantCost);
    }

    /// <summary>The values that hold the whole water network as it runs in a solution.</summary>
    public IEnumerable<(int Variable, double Value)> WaterAsIn(IReadOnlyList<double> values) => WaterVariables
        .Concat(Switches.Movable.Where(each => each.IsValve).SelectMany(each => each.Conducts.SelectMany(day => day), (_, state) => state.Index)).Select(variable => (variable, values[variable]));

    /// <summary>A solution with exactly the costs that its states imply.</summary>
    public double[] Settled(IReadOnlyList<double> solution)
    {
        double[] values = [.. solution];
        Switches.Settle(values);
        deficits.ForEach(deficit => deficit.Settle(values));
        return values;
    }

    /// <summary>Makes the model's cost exact at a settled solution, and says whether it was not already.</summary>
    public bool Tighten(IReadOnlyList<double> values)
    {
        if (deficits.Sum(deficit => deficit.Tighten(values) ? 1 : 0) == 0)
            return false;
        Problem = model.Build();
        return true;
    }

    /// <summary>The model with another objective.</summary>
    public LinearProblem Minimising(Sum cost)
    {
        ((int Variable, double Coefficient)[] terms, double constant) = cost.Collect();
        var costs = terms.ToDictionary();
        return new LinearProblem(Problem.Variables.Select((variable, index) => variable with { Cost = costs.GetValueOrDefault(index) }), Problem.Constraints, constant);
    }

    /// <summary>Fuel, and far behind it the use of batteries: what is minimised once the switching is chosen.</summary>
    public Sum TieBreak() => Sum.Of(Scenarios.SelectMany(scenario => scenario.Frame.EachStep(step => Case.Hours[step] * (
        Sum.Of(Case.Generators.Select((generator, index) => generator.LitresPerJ * Units.EnergyJ * scenario.Feeder.Output[index][step])) / LitresPerUnit
        + 1e-3 * Sum.Of(scenario.Feeder.Batteries, battery => battery.Discharge[step])))));

    private double LitresPerUnit => Case.Generators.Min(generator => (double?)generator.LitresPerJ) * Units.EnergyJ ?? 1;

    private IEnumerable<LinearConstraint> RowsExcept(IEnumerable<int> rows)
    {
        HashSet<int> dropped = [.. rows];
        return Problem.Constraints.Where((_, row) => !dropped.Contains(row));
    }
}
