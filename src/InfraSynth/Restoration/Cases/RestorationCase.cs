using InfraSynth.Coupled;
using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Restoration;

/// <summary>A feeder and a water network in a blackout, with the rules of its study. Checked when made, immutable and safe to share between threads.</summary>
public sealed class RestorationCase
{
    internal const int MostSteps = 10_000;
    private readonly Dictionary<CaseKey, (CaseElement Element, int Index)> byKey = [];

    internal RestorationCase(IEnumerable<TimeSpan> steps, IEnumerable<CaseElement> elements, RestorationSettings settings, WaterModel? waterModel, IEnumerable<string> notes)
    {
        (Steps, Settings, WaterModel, Notes) = (CheckedSteps(steps), settings.Validated(), waterModel, [.. notes]);
        Hours = [.. Steps.Select(step => step.TotalHours)];
        Starts = [.. Steps.Aggregate(new List<TimeSpan> { default }, (times, step) => { times.Add(times[^1] + step); return times; })];
        Elements = [.. elements];
        IndexElements();
        (Buses, Lines, Generators, SolarPlants, Batteries) = (All<FeederBus>(), All<FeederLine>(), All<Genset>(), All<SolarPlant>(), All<Battery>());
        (Nodes, Links) = (All<MainsNode>(), All<MainsLink>());
        Pumps = All<MainsPump>();
        Scenarios = All<BlackoutScenario>() is [_, ..] given ? [.. given] : [new BlackoutScenario("base", 1)];
        foreach (CaseElement element in Elements)
            element.Validate(this);
        double total = Scenarios.Sum(scenario => scenario.Probability);
        Require.That(Math.Abs(total - 1) <= 1e-5,
            $"The probabilities of the scenarios {string.Join(", ", Scenarios.Select(scenario => $"'{scenario.Id}'"))} sum to {total:G8}. Make them sum to 1.");
        Require.That(DemandNodes(Sector.Power).Length + DemandNodes(Sector.Water).Length > 0, $"The case has no load and no water demand, so there is nothing to restore. Add some.");
        LineEnds = [.. Lines.Select(line => (BusIndex(line.From), BusIndex(line.To)))];
        LinkEnds = [.. Links.Select(link => (IndexOf(new(CaseKind.WaterNode, link.From)), IndexOf(new(CaseKind.WaterNode, link.To))))];
    }

    /// <summary>
    /// The nine-node case of Pietsch and Steinke, with half its fuel. It is a reconstruction: the profiles, the pump and
    /// some lines are assumed, and were tuned to meet the paper's headline.
    /// </summary>
    public static RestorationCase NineNode => NineNodeCase.Value;

    /// <summary>The length of each time step.</summary>
    public IReadOnlyList<TimeSpan> Steps { get; }

    /// <summary>Its elements, in the order that they were added.</summary>
    public IReadOnlyList<CaseElement> Elements { get; }

    /// <summary>Its scenarios. A case that was given none has one, named "base".</summary>
    public IReadOnlyList<BlackoutScenario> Scenarios { get; }

    /// <summary>Its rules and weights.</summary>
    public RestorationSettings Settings { get; }

    /// <summary>The model that its water network was derived from, in which plans are replayed, or null.</summary>
    public WaterModel? WaterModel { get; }

    /// <summary>The coupled model that it was made from, in which plans can be replayed, or null. A case file does not keep it.</summary>
    public CoupledModel? CoupledModel { get; internal init; }

    /// <summary>What was assumed or left out in deriving it.</summary>
    public IReadOnlyList<string> Notes { get; }

    internal double[] Hours { get; }

    /// <summary>When each step starts, and then when the last one ends.</summary>
    internal TimeSpan[] Starts { get; }

    internal double HorizonHours => Starts[^1].TotalHours;

    internal FeederBus[] Buses { get; }

    internal FeederLine[] Lines { get; }

    internal Genset[] Generators { get; }

    internal SolarPlant[] SolarPlants { get; }

    internal Battery[] Batteries { get; }

    internal MainsNode[] Nodes { get; }

    internal MainsLink[] Links { get; }

    internal MainsPump[] Pumps { get; }

    internal (int From, int To)[] LineEnds { get; }

    internal (int From, int To)[] LinkEnds { get; }

    /// <summary>The element with a key.</summary>
    /// <exception cref="InvalidInputException">There is none.</exception>
    public CaseElement this[CaseKey key] => Entry(key).Element;

    /// <summary>This case with elements added, or put in place of those with the same keys.</summary>
    public RestorationCase With(params IEnumerable<CaseElement> elements) => new RestorationBuilder(this).Replace(elements).Build();

    /// <summary>This case with other rules and weights.</summary>
    public RestorationCase With(RestorationSettings settings) => new RestorationBuilder(this).With(settings).Build();

    /// <summary>This case without some elements.</summary>
    public RestorationCase Without(params IEnumerable<CaseKey> keys) =>
        new(Steps, Elements.ExceptBy(keys.Select(key => this[key].Key), element => element.Key), Settings, WaterModel, Notes) { CoupledModel = CoupledModel };

    /// <summary>This case with some equipment out of service in every scenario.</summary>
    public RestorationCase WithDamage(params IEnumerable<CaseKey> keys) =>
        With(keys.Distinct().Select(key => (this[key] as Equipment ?? throw Require.Bad($"The {key} cannot be damaged. Name equipment.")) with { IsDamaged = true }));

    /// <summary>This case with switches installed at these elements and no candidate left, so that a solve plans operation alone.</summary>
    public RestorationCase WithSwitches(params IEnumerable<CaseKey> keys) => WithSites(keys, SwitchSite.Installed);

    /// <summary>This case with these elements as the only candidates. Installed switches stay.</summary>
    public RestorationCase WithCandidates(params IEnumerable<CaseKey> keys) => WithSites(keys, SwitchSite.Candidate);

    /// <inheritdoc/>
    public override string ToString() => string.Join(", ", Prose.Count(Steps.Count, "step"), Prose.Count(Scenarios.Count, "scenario"),
        Prose.Count(DemandNodes(Sector.Power).Length, "electric load"), Prose.Count(DemandNodes(Sector.Water).Length, "water demand"));

    internal static TimeSpan[] CheckedSteps(IEnumerable<TimeSpan> steps)
    {
        TimeSpan[] lengths = [.. steps.Take(MostSteps + 1)];
        Require.That(lengths.Length is >= 1 and <= MostSteps, $"The case has {(lengths.Length == 0 ? "no" : "too many")} time steps. Give 1 to {MostSteps:N0}.");
        foreach ((int step, TimeSpan length) in lengths.Index())
            Require.That(length.TotalSeconds >= 1 && length.TotalDays <= 366, $"Step {step} lasts {length.TotalSeconds} s. It must last from 1 s to a year.");
        return lengths;
    }

    internal bool Has(CaseKey key) => byKey.ContainsKey(key);

    /// <summary>An element's place among those of its kind.</summary>
    internal int IndexOf(CaseKey key) => Entry(key).Index;

    internal int BusIndex(string id) => IndexOf(new(CaseKind.Bus, id));

    /// <summary>The earlier steps that leave a load cold in this one, if it was not supplied in them.</summary>
    internal int[] StepsThatChill(int step) => Settings.ColdLoadFactor == 1 ? []
        : [.. Enumerable.Range(0, step).Where(earlier => (Starts[step] - Starts[earlier + 1]).TotalSeconds < Settings.ColdLoadDurationS)];

    internal IDemandNode[] DemandNodes(Sector sector)
    {
        Require.That(sector is Sector.Power or Sector.Water, $"A restoration case has no {sector.Name()} network. Ask for power or water.");
        return [.. (sector == Sector.Power ? Buses : Nodes.OfType<IDemandNode>()).Where(node => node.Demand > 0)];
    }

    private (CaseElement Element, int Index) Entry(CaseKey key) => byKey.TryGetValue(key, out (CaseElement, int) entry) ? entry : throw Require.Bad($"The case has no {key}. Check the id.");

    private T[] All<T>() => [.. Elements.OfType<T>()];

    private void IndexElements()
    {
        Dictionary<CaseKind, int> counts = [];
        foreach (CaseElement element in Elements)
        {
            Require.That(!string.IsNullOrWhiteSpace(element.Id), $"A {element.Noun} has no id. Give it one.");
            Require.That(byKey.TryAdd(element.Key, (element, counts.GetValueOrDefault(element.Kind))), $"The {element.Key} is given twice. Rename or remove one.");
            counts[element.Kind] = counts.GetValueOrDefault(element.Kind) + 1;
            Require.Defined((element as Switchable)?.Switch ?? default);
        }
    }

    private RestorationCase WithSites(IEnumerable<CaseKey> keys, SwitchSite site)
    {
        HashSet<CaseKey> chosen = [.. keys.Select(key => this[key] is Switchable ? key : throw Require.Bad($"The {key} cannot have a switch of its own. Name its bus."))];
        return With(Elements.OfType<Switchable>().Where(element => element.Switch != SwitchSite.Installed)
            .Select(element => element with { Switch = chosen.Contains(element.Key) ? site : SwitchSite.None }));
    }
}
