using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Numerics;
using InfraSynth.PowerFlow;

namespace InfraSynth.Coupled;

/// <summary>What every simulation of one model with one set of options shares. Immutable and safe to share between threads.</summary>
internal sealed class SimulationPlan
{
    public const string StandbyIsNotDrawn = "A standby starts unless an event of the kind no_start says otherwise. Only a hazard draws such events.";

    /// <summary>A model that serves less than this share with no damage gets a note.</summary>
    private const double FullService = 0.9999;

    private const long MostSteps = 10_000_000;
    private readonly List<string> notes = [];

    public SimulationPlan(CoupledModel model, TimeSpan duration, SimulationOptions options, CancellationToken cancellation)
    {
        (Model, Options) = (model, options);
        Require.Between(duration.TotalHours, 0, AssetEvent.MostHours, "The duration in hours");
        Seconds = duration.WholeSeconds();
        Graph = new Adjacency(model.Index.Count, model.Index.Ends);
        LinksAcross = Array.ConvertAll(model.Customers.Nodes, customers => Blame.LinksAcross(Graph, customers));
        if (model.Water is { } water)
        {
            Water = ForDamage(water);
            Segments = new ValveSegments(water, model.IsolationValves);
            Require.That(Seconds / Water.Times.StepSeconds <= MostSteps, $"The simulation would take over {MostSteps:N0} steps. Shorten the duration or lengthen the step.");
        }

        if (model.Power is { } power)
            Grid = new GridLayout(power, cancellation);
        Needs = Need.AllOf(model, Grid, cancellation);
        notes.AddRange(model.Customers.Notes);
        NoteDoubts();
    }

    public CoupledModel Model { get; }

    public SimulationOptions Options { get; }

    public long Seconds { get; }

    /// <summary>Every asset as an edge between the nodes at its ends.</summary>
    public Adjacency Graph { get; }

    /// <summary>How many links it takes to cross each sector's network.</summary>
    public int[] LinksAcross { get; }

    public Need[] Needs { get; }

    /// <summary>The water model with the step and the laws of this simulation.</summary>
    public WaterModel? Water { get; }

    public ValveSegments? Segments { get; }

    public GridLayout? Grid { get; }

    /// <summary>What is assumed whatever the events are.</summary>
    public IReadOnlyList<string> Notes => notes;

    /// <summary>One of many simulations, which reports no progress of its own.</summary>
    /// <param name="events">The events.</param>
    /// <param name="keepsDetail">Whether to keep each node's, store's and branch's value at every hour.</param>
    /// <param name="cancellation">Ends the run.</param>
    public History Run(IEnumerable<AssetEvent> events, bool keepsDetail, CancellationToken cancellation) =>
        Run(events, keepsDetail, progress: null, cancellation);

    /// <summary>The one simulation that a user asked for. It keeps every detail, and tells the options' listener how far it is.</summary>
    public History RunAlone(IEnumerable<AssetEvent> events, CancellationToken cancellation) =>
        Run(events, keepsDetail: true, Options.Progress, cancellation);

    /// <summary>What the model fails to serve by itself, which every run counts too.</summary>
    public IEnumerable<string> NotesOnUndamaged(CancellationToken cancellation)
    {
        History calm = Run([], keepsDetail: false, cancellation);
        foreach (Sector sector in Model.Sectors.Where(sector => calm.ServedFraction(sector) < FullService))
        {
            double personHours = calm.PersonHoursWithout(sector);
            yield return FormattableString.Invariant(
                $"With no damage at all, the model has {personHours:N0} person-hours without {sector.Name()}. Every run includes those.");
        }
    }

    private History Run(IEnumerable<AssetEvent> events, bool keepsDetail, IProgress<ProgressReport>? progress, CancellationToken cancellation)
    {
        AssetEvent[] all = [.. events];
        foreach ((int row, AssetEvent happening) in all.Index())
        {
            Require.That(happening is not null, $"Event {row + 1} is null. Remove it.");
            Require.At($"Event {row + 1}", () => happening.Check(Model));
        }

        SimulationRecord record = new Clock(this, all, keepsDetail, cancellation).Run(progress);
        return new History(Model, all.AsReadOnly(), record, [.. notes, .. NotesOn(all, record)]);
    }

    private WaterModel ForDamage(WaterModel water)
    {
        PressureDrivenDemand? stated = Options.PressureDriven ?? water.Options.PressureDriven;
        if (stated is null)
            notes.Add("The water model is demand-driven. Here demand falls with pressure instead: it is all served from 20 m, and none at 0 m.");
        HydraulicOptions options = water.Options with { PressureDriven = stated ?? new PressureDrivenDemand(), StrictTanks = true };
        SimulationTimes times = water.Times with { HydraulicStep = Options.Step ?? water.Times.HydraulicStep };
        return new WaterModel(water.Elements, options, times);
    }

    private void NoteDoubts()
    {
        if (Grid is { Overloaded: [int first, ..] })
        {
            notes.Add($"With no damage, the case's own flow overloads {Grid.Overloaded.Length} of its branches, such as {Asset.Branch(first + 1)}, "
                + "so power is redispatched or shed from the start. If the ratings cannot be trusted, switch them off.");
        }

        int untied = Model.Index.OfKind(AssetKind.Pump).Except(Needs.Select(need => need.Consumer)).Count();
        if (untied > 0)
            notes.Add($"{untied} of the pumps have no tie to a bus, so they never lose power.");
        if (Needs.Any(need => need.Sector == Sector.Water && need.Ties.Any(tie => tie.Draw is null)))
            notes.Add("A generator that is tied to a junction with no stated draw needs pressure there, but takes no water.");
        if (Model.Sectors.Count > 1 && Model.Customers.Communities is null)
            notes.Add("Some nodes with people have no position, so who lacks several services at once is not known.");
    }

    private IEnumerable<string> NotesOn(AssetEvent[] events, SimulationRecord record)
    {
        if (record.UnconvergedHours is [double first, ..])
            yield return FormattableString.Invariant($"{Prose.Count(record.UnconvergedHours.Count, "step")} did not converge, the first at hour {first:0.##}. Their figures are kept, and may be wrong.");
        int late = events.Count(happening => happening.StartHour > record.Hours);
        if (late > 0)
            yield return $"{late} of the events start after the end, and have no effect.";
        int wholeBore = events.Count(happening => happening is { Kind: EventKind.Break, AreaM2: null, Asset.Kind: not AssetKind.Tank });
        if (wholeBore > 0)
            yield return $"{wholeBore} of the breaks have no area, so each is the whole bore of its pipe.";
        if (Needs.Any(need => need.Standby?.StartChance < 1))
            yield return StandbyIsNotDrawn;

        bool isCalmAtStart = events.All(happening => happening.StartHour > 0);
        foreach (Sector sector in Model.Sectors.Where(sector => isCalmAtStart && record.Steps[(int)sector][0].Share < 0.999))
            yield return FormattableString.Invariant($"Before any event, only {100 * record.Steps[(int)sector][0].Share:F1}% of the {sector.Name()} demand is served. That shortfall counts among the person-hours.");
    }
}
