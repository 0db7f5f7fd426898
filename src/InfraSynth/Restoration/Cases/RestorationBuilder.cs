using InfraSynth.Coupled;
using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.PowerFlow;

namespace InfraSynth.Restoration;

/// <summary>Assembles a <see cref="RestorationCase"/> from elements, a power case, a water model or a system. One instance serves one thread.</summary>
public sealed class RestorationBuilder
{
    private readonly TimeSpan[] steps;
    private readonly List<CaseElement> elements = [];
    private readonly List<string> notes = [];
    private RestorationSettings settings = new();
    private WaterModel? waterModel;
    private CoupledModel? coupledModel;
    private WaterImport? water;

    /// <summary>Starts a case with steps of one length.</summary>
    public RestorationBuilder(int steps, TimeSpan length)
        : this(Enumerable.Repeat(length, Math.Max(0, steps)))
    {
    }

    /// <summary>Starts a case with steps of these lengths.</summary>
    public RestorationBuilder(IEnumerable<TimeSpan> steps) => this.steps = RestorationCase.CheckedSteps(steps);

    internal RestorationBuilder(RestorationCase study)
        : this(study.Steps)
    {
        Add(study.Elements).With(study.Settings).Note(study.Notes).ReplayIn(study.WaterModel);
        coupledModel = study.CoupledModel;
    }

    /// <summary>Adds elements.</summary>
    public RestorationBuilder Add(params IEnumerable<CaseElement> elements)
    {
        this.elements.AddRange(elements.Select(NotNull));
        return this;
    }

    /// <summary>Puts elements in place of those with the same keys, and adds the rest.</summary>
    public RestorationBuilder Replace(params IEnumerable<CaseElement> elements)
    {
        var places = this.elements.Index().DistinctBy(entry => entry.Item.Key).ToDictionary(entry => entry.Item.Key, entry => entry.Index);
        foreach (CaseElement element in elements.Select(NotNull).ToList())
        {
            if (places.Remove(element.Key, out int place))
                this.elements[place] = element;
            else
                this.elements.Add(element);
        }

        return this;
    }

    /// <summary>Sets the rules and weights.</summary>
    public RestorationBuilder With(RestorationSettings settings)
    {
        ArgumentNullException.ThrowIfNull(settings);
        this.settings = settings;
        return this;
    }

    /// <summary>Adds a profile whose factor in each step is the mean of hourly values, which start with the case and repeat.</summary>
    public RestorationBuilder AddHourlyProfile(string id, IReadOnlyList<double> hourly)
    {
        Require.That(hourly is { Count: > 0 }, $"The profile '{id}' has no hourly values. Give it at least one.");
        return Add(new StepProfile(id, StepMeans.Of(steps, hourly, TimeSpan.FromHours(1))));
    }

    /// <summary>Adds the buses, loads and branches of a power case. Its generators are taken to be down in the blackout.</summary>
    /// <param name="feeder">The power case. A bus's id is its number, and a line's is "from-to".</param>
    /// <param name="loadProfile">The id of the profile that scales its loads, or null for constant ones.</param>
    public RestorationBuilder AddFeeder(PowerCase feeder, string? loadProfile = null)
    {
        ArgumentNullException.ThrowIfNull(feeder);
        return Add(FeederImport.Of(feeder, loadProfile, notes));
    }

    /// <summary>Adds a water model, with its losses made linear at the peak flows of its normal operation. Plans are replayed in it.</summary>
    /// <param name="model">The model. Its controls and rules give way to the plan.</param>
    /// <param name="pumpBuses">The id of the bus of each pump, by the pump's id.</param>
    /// <param name="minPressureM">The pressure that a demand needs, in m. A junction that gets less in normal operation needs only that.</param>
    /// <param name="cancellation">Ends the simulation of normal operation.</param>
    public RestorationBuilder AddWater(WaterModel model, IReadOnlyDictionary<string, string> pumpBuses, double minPressureM = 15, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(pumpBuses);
        Require.That(waterModel is null, $"The case has a water model already, and takes only one. Join the two models first.");
        water = new WaterImport(model, steps, pumpBuses, Require.NonNegative(minPressureM, "The least pressure"), cancellation);
        return Add(water.Elements).Note(water.Notes).ReplayIn(model);
    }

    /// <summary>Adds a system's power and water networks, with its damage, from midnight. Its power plants are taken to be down.</summary>
    /// <param name="system">A sized system with power and water.</param>
    /// <param name="season">The season of its demands.</param>
    /// <param name="solarShare">The peak of a solar plant at each power demand node, over that node's mean load. They follow a clear day.</param>
    /// <param name="cancellation">Ends the design of the pumps.</param>
    public RestorationBuilder AddSystem(DamagedSystem system, Season season = Season.Summer, double solarShare = 0, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(system);
        SystemImport.AddTo(this, system, Require.Defined(season), Require.NonNegative(solarShare, "The solar share"), cancellation);
        return this;
    }

    /// <summary>
    /// Adds a coupled model's feeder and water network. Each pump stands at the bus that it is tied to, and its standby becomes a generator.
    /// Solar and wind plants run, and all other plants are taken to be down. Plans can be replayed in the model.
    /// </summary>
    /// <param name="model">A model with a power case, whose pumps are all tied to buses.</param>
    /// <param name="minPressureM">The pressure that a demand needs, in m. A junction that gets less in normal operation needs only that.</param>
    /// <param name="cancellation">Ends the simulation of normal operation.</param>
    public RestorationBuilder AddModel(CoupledModel model, double minPressureM = 15, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        Require.That(coupledModel is null, $"The case has a coupled model already, and takes only one. Join the two models first.");
        new CoupledImport(this, model).AddAll(minPressureM, cancellation);
        coupledModel = model;
        return this;
    }

    /// <summary>Gives each bus that has pumps from a water model, and no generator, one that can drive them all. Its id is the bus's.</summary>
    /// <param name="autonomy">How long its fuel lasts at the pumps' mean flows in normal operation.</param>
    public RestorationBuilder AddPumpGenerators(TimeSpan autonomy)
    {
        Require.That(water is not null, $"Generators are sized from a water model's normal operation. Add the water model or the system first.");
        Require.NonNegative(autonomy.TotalHours, "The generators' autonomy in hours");
        HashSet<string> equipped = [.. elements.OfType<Genset>().Select(generator => generator.Bus)];
        foreach (IGrouping<string, MainsPump> pumps in elements.OfType<MainsPump>().Where(pump => !equipped.Contains(pump.Bus)).ToLookup(pump => pump.Bus))
        {
            var generator = new Genset(pumps.Key, pumps.Key, pumps.Sum(pump => pump.MaxFlowM3S * pump.WattsPerM3S), 0);
            Add(generator with { FuelL = pumps.Sum(pump => water.MeanFlowM3S(pump.Id) * pump.WattsPerM3S) * autonomy.TotalSeconds * generator.LitresPerJ });
        }

        return this;
    }

    /// <summary>Checks and returns the case.</summary>
    /// <exception cref="InvalidInputException">An element is invalid. The message names it.</exception>
    public RestorationCase Build() => new(steps, elements, settings, waterModel, notes) { CoupledModel = coupledModel };

    internal IReadOnlyList<CaseElement> Elements => elements;

    internal RestorationBuilder Note(params IEnumerable<string> sentences)
    {
        notes.AddRange(sentences);
        return this;
    }

    internal RestorationBuilder ReplayIn(WaterModel? model)
    {
        waterModel = model;
        return this;
    }

    private static CaseElement NotNull(CaseElement element) => element ?? throw Require.Bad($"An element of the case is null. Remove it.");
}
