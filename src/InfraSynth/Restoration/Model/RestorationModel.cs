using InfraSynth.Networks;
using InfraSynth.Optimization;
using InfraSynth.Optimization.Linear;

namespace InfraSynth.Restoration.Model;

/// <summary>One scenario's part of the model, with every variable that belongs to it alone.</summary>
internal sealed record ScenarioEquations(ScenarioFrame Frame, FeederEquations Feeder, MainsEquations Mains, int[] Variables);

/// <summary>The stochastic programme of equation 21. One instance serves one solve, since it gains tangents as it goes.</summary>
internal sealed class RestorationModel
{
    private const int SmallMainsLinks = 40, LargeMainsLinkSteps = 1500;
    private readonly LinearModel model = new();
    private readonly List<DeficitCost> deficits = [];

    public RestorationModel(RestorationCase study, Easing easing, CancellationToken cancellation)
    {
        (Case, Units) = (study, Units.Of(study));
        ScenarioView[] views = [.. study.Scenarios.Select(scenario => new ScenarioView(study, scenario))];
        Switches = new Switchboard(model, study, views, study.Settings.ForceWater && easing < Easing.Water);   // 16 to 18
        foreach ((int index, ScenarioView view) in views.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            AddScenario(new ScenarioFrame(model, view, index, Switches, Units, easing));
        }

        Problem = model.Build();
    }

    public RestorationCase Case { get; }

    public Units Units { get; }

    public Switchboard Switches { get; }

    public List<ScenarioEquations> Scenarios { get; } = [];

    /// <summary>Every variable of the water equations.</summary>
    public List<int> WaterVariables { get; } = [];

    /// <summary>Every row of the water equations.</summary>
    public List<int> WaterRows { get; } = [];

    /// <summary>The integers that move the bound most: the grid formers' switches, and the whole steps that each network misses.</summary>
    public IEnumerable<int> LeadingIntegers => deficits.SelectMany(deficit => deficit.Cuts?.Integers ?? []).Concat(FormerStates);

    public IEnumerable<int> FormerStates =>
        from scenario in Scenarios
        from bus in Case.Buses.Where((_, bus) => scenario.Frame.View.FormsGrid[bus])
        from state in Switches[bus].Conducts[scenario.Frame.Index]
        select state.Index;

    /// <summary>Whether a solver can choose the water's states and the feeder's at once.</summary>
    public bool HasSmallMains => Case.Links.Length <= SmallMainsLinks && !HasLargeMains;

    /// <summary>Whether the water network would cost a search more than the feeder does.</summary>
    public bool HasLargeMains => Case.Links.Length * Case.Steps.Count > LargeMainsLinkSteps;

    public LinearProblem Problem { get; private set; }

    /// <summary>A solution with exactly the costs that its states imply.</summary>
    public double[] Settled(IReadOnlyList<double> solution)
    {
        double[] values = [.. solution];
        Switches.Settle(values);
        Scenarios.ForEach(scenario => scenario.Feeder.Settle(values));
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

    /// <summary>Fuel, and far behind it the use of batteries: what is minimised once the switching is chosen.</summary>
    public Sum TieBreak()
    {
        const double BatteryWeight = 1e-3;
        double leastLitresPerJ = Case.Generators.Min(generator => (double?)generator.LitresPerJ) ?? 1;
        Sum total = 0;
        foreach (FeederEquations feeder in Scenarios.Select(scenario => scenario.Feeder))
        {
            foreach ((Genset generator, Unknown[] output) in Case.Generators.Zip(feeder.Output))
                total += generator.LitresPerJ / leastLitresPerJ * Energy(output);
            foreach (BatteryVariables battery in feeder.Batteries)
                total += BatteryWeight * Energy(battery.Discharge);
        }

        return total;

        Sum Energy(Unknown[] powers) => Sum.Of(powers.Zip(Case.Hours, (power, hours) => hours * power));
    }

    private void AddScenario(ScenarioFrame frame)
    {
        (int firstVariable, int firstRow) = (model.VariableCount, model.ConstraintCount);
        var mains = new MainsEquations(frame);                 // 8 to 14
        WaterVariables.AddRange(Since(firstVariable, model.VariableCount));
        WaterRows.AddRange(Since(firstRow, model.ConstraintCount));
        var feeder = new FeederEquations(frame, mains.Flow);   // 1 to 7, 15, 20
        if (frame.Easing == Easing.None)
        {
            deficits.Add(new DeficitCost(frame, Sector.Power, node => feeder.Supplied[Case.IndexOf(node.Key)]));   // 19
            deficits.Add(new DeficitCost(frame, Sector.Water, node => mains.Supplied[Case.IndexOf(node.Key)]!));
        }

        Scenarios.Add(new ScenarioEquations(frame, feeder, mains, [.. Switches.VariablesOf(frame.Index), .. Since(firstVariable, model.VariableCount)]));

        static IEnumerable<int> Since(int first, int end) => Enumerable.Range(first, end - first);
    }
}
