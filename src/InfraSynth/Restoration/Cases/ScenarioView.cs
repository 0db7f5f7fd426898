using InfraSynth.Numerics;

namespace InfraSynth.Restoration;

/// <summary>A case as it stands in one scenario: what is out of service, and what is wanted and available in each step.</summary>
internal sealed class ScenarioView
{
    private readonly HashSet<CaseKey> damaged;
    private readonly Dictionary<string, StepProfile> profiles;

    public ScenarioView(RestorationCase study, BlackoutScenario scenario)
    {
        (Case, Scenario) = (study, scenario);
        profiles = study.Elements.OfType<StepProfile>().ToDictionary(profile => profile.Id);
        foreach (StepProfile profile in scenario.Profiles)
            profiles[profile.Id] = profile;
        damaged = [.. scenario.Damaged, .. study.Elements.OfType<Equipment>().Where(element => element.IsDamaged).Select(element => element.Key)];
        damaged.UnionWith([.. study.Lines.Where((_, line) => IsOut(study.Buses[study.LineEnds[line].From]) || IsOut(study.Buses[study.LineEnds[line].To])).Select(line => line.Key)]);
        damaged.UnionWith([.. study.Links.Where((_, link) => IsOut(study.Nodes[study.LinkEnds[link].From]) || IsOut(study.Nodes[study.LinkEnds[link].To])).Select(link => link.Key)]);
        FormsGrid = new bool[study.Buses.Length];
        foreach (string bus in study.Generators.Where(CanRun).Select(unit => unit.Bus).Concat(study.Batteries.Where(unit => unit.FormsGrid && !IsOut(unit)).Select(unit => unit.Bus)))
            FormsGrid[study.BusIndex(bus)] = true;
    }

    public RestorationCase Case { get; }

    public BlackoutScenario Scenario { get; }

    /// <summary>For each bus, whether connecting it makes its island live.</summary>
    public bool[] FormsGrid { get; }

    public bool IsOut(Equipment element) => damaged.Contains(element.Key);

    /// <summary>The buses that closed lines join before any switch is operated.</summary>
    public IEnumerable<IGrouping<int, int>> StartingIslands()
    {
        var islands = new DisjointSets(Case.Buses.Length);
        foreach ((FeederLine line, (int from, int to)) in Case.Lines.Zip(Case.LineEnds))
        {
            if (line.StartsConducting && !IsOut(line))
                islands.Join(from, to);
        }

        return Enumerable.Range(0, Case.Buses.Length).GroupBy(islands.Find);
    }

    public double FuelLimitL(Genset generator) => generator.FuelL * Case.Settings.FuelShare;

    /// <summary>A generator with no fuel at all forms no grid, even when idling is free.</summary>
    public bool CanRun(Genset generator) => !IsOut(generator) && FuelLimitL(generator) > 0;

    /// <summary>In W or m³/s.</summary>
    public double Demand(IDemandNode node, int step) => node.Demand * Factor(node.Profile, step) * (node is FeederBus ? Scenario.LoadFactor : Scenario.WaterFactor);

    public double PeakDemand(IDemandNode node) => Enumerable.Range(0, Case.Steps.Count).Max(step => Demand(node, step));

    public double AvailableW(SolarPlant plant, int step) => IsOut(plant) ? 0 : plant.PeakW * Factor(plant.Profile, step) * Scenario.SolarFactor;

    /// <summary>" in scenario 'x'" for a case of several, to end a sentence with.</summary>
    public string Where => Case.Scenarios.Count > 1 ? $" in {Scenario.Label}" : "";

    private double Factor(string? profile, int step) => profile is null ? 1 : profiles[profile].Factors[step];
}
