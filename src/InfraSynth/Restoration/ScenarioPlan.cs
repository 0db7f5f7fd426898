using InfraSynth.Coupled;
using InfraSynth.Hydraulics;
using InfraSynth.Networks;
using InfraSynth.Restoration.Model;
using InfraSynth.Restoration.Replay;

namespace InfraSynth.Restoration;

/// <summary>One operation of a switch, or a start, a stop or a new flow of a pump.</summary>
/// <param name="Step">The step at whose start it is done, from 0.</param>
/// <param name="Time">That time, since the start.</param>
/// <param name="Element">Where.</param>
/// <param name="Conducts">Whether the element conducts afterwards.</param>
/// <param name="Instruction">What to do, in a crew's words.</param>
public sealed record SwitchAction(int Step, TimeSpan Time, CaseKey Element, bool Conducts, string Instruction)
{
    /// <summary>For a pump's start or change of flow, the flow to set in m³/s, and 0 for its stop. Null for a switch, whose operation alone counts in the objective.</summary>
    public double? PumpFlowM3S { get; init; }

    /// <inheritdoc/>
    public override string ToString() => $"{HydraulicWarning.Clock(Time)} {Instruction}";
}

/// <summary>How a plan operates one scenario. Steps count from 0. Immutable and safe to share between threads.</summary>
public sealed class ScenarioPlan
{
    // The replay's tolerance in the model's units, which are 0.1% to 1% of the peak power and 1% to 10% of the peak flow.
    private const double Tolerance = 1e-3;

    // A smaller change of a pump's flow is not worth an action.
    private const double LeastFlowChange = 0.01;
    private readonly ScenarioView view;

    internal ScenarioPlan(Schedule schedule, Units units, FaultLog log)
    {
        (Schedule, view) = (schedule, schedule.View);
        (Feeder, Mains) = (new FeederReplay(schedule, log, Tolerance * units.PowerW), new MainsReplay(schedule, log, Tolerance / 10 * units.FlowM3S));

        Switchings = [.. Case.Elements.OfType<Switchable>().Where(element => !view.IsOut(element)).SelectMany(element => ActionsOf(element, log))];
        Actions = [.. Switchings.Concat(Case.Pumps.SelectMany(OrdersFor)).OrderBy(action => action.Step).ThenBy(Turn)];
    }

    /// <summary>The scenario.</summary>
    public BlackoutScenario Scenario => view.Scenario;

    /// <summary>What to switch, and which pumps to start, adjust and stop, in order. Damaged elements are taken to be isolated already.</summary>
    public IReadOnlyList<SwitchAction> Actions { get; }

    /// <summary>The fuel that all generators burn, in litres.</summary>
    public double FuelL => Feeder.FuelL.Sum(generator => generator.Sum());

    /// <summary>How long every water demand is met from the start. It is at most the case's length.</summary>
    public TimeSpan FullWaterFor => Case.Starts[Steps.FirstOrDefault(step => Case.DemandNodes(Sector.Water).Any(node => !IsSupplied(node.Key, step)), Case.Steps.Count)];

    /// <summary>
    /// How long the plan can be repeated until a generator's whole tank is burnt, at its mean rate. Null if it burns none,
    /// or if <see cref="StorageRule.Fixed"/> lets it run its stores down.
    /// </summary>
    public TimeSpan? FuelLasts => Case.Settings.Storage != StorageRule.Fixed && Case.Generators.Zip(Feeder.FuelL, (generator, litres) =>
        litres.Sum() > 1e-6 ? Case.HorizonHours * generator.FuelL / litres.Sum() : (double?)null).Min() is { } hours ? TimeSpan.FromHours(Math.Min(hours, 1e8)) : null;

    internal RestorationCase Case => view.Case;

    /// <summary>The actions that operate a switch.</summary>
    internal SwitchAction[] Switchings { get; }

    internal Schedule Schedule { get; }

    internal FeederReplay Feeder { get; }

    internal MainsReplay Mains { get; }

    internal IEnumerable<int> Steps => Enumerable.Range(0, Case.Steps.Count);

    /// <summary>The scenario's part of equation 21.</summary>
    internal double Cost => Case.Settings.ActionWeight * Switchings.Length + Case.Settings.DeficitWeight * (Deficit(Sector.Power) + Deficit(Sector.Water));

    /// <summary>Whether a bus or a junction is supplied in a step.</summary>
    public bool IsSupplied(CaseKey node, int step) => (Case[node] switch
    {
        FeederBus => Feeder.Supplied,
        MainsJunction => Mains.Supplied,
        _ => throw Require.Bad($"The {node} has no demand to supply. Name a bus or a junction."),
    })[Case.IndexOf(node)][Checked(step)];

    /// <summary>Whether a node, a line or a link conducts in a step: its breaker is closed, or its valve is open.</summary>
    public bool Conducts(CaseKey element, int step) =>
        (Schedule.Conducts.GetValueOrDefault(Case[element].Key) ?? throw Require.Bad($"The {element} has no switch of its own. Name its bus."))[Checked(step)];

    /// <summary>The hours in which a bus or a junction is supplied.</summary>
    public double SuppliedHours(CaseKey node) => Steps.Sum(step => IsSupplied(node, step) ? Case.Hours[step] : 0);

    /// <summary>The share of a network's node-hours that are supplied, whatever their size. It is 1 for a network with no demand.</summary>
    public double ServedFraction(Sector sector) => Case.DemandNodes(sector).Average(node => (double?)SuppliedHours(node.Key)) / Case.Hours.Sum() ?? 1;

    /// <summary>The share of a network's energy or volume that is supplied.</summary>
    public double ServedAmountFraction(Sector sector) =>
        Steps.Sum(step => Case.Hours[step] * Demand(sector, step, servedOnly: false)) is > 0 and double wanted ? Steps.Sum(step => Case.Hours[step] * Demand(sector, step, servedOnly: true)) / wanted : 1;

    /// <summary>
    /// In W: what a generator gives, what a solar plant or a battery gives the feeder (negative when charging), what a pump
    /// or a bus's load draws, or what a line carries.
    /// </summary>
    public double PowerW(CaseKey element, int step) => (Case[element], Case.IndexOf(element), Checked(step)) switch
    {
        (Genset, int index, _) => Schedule.GeneratorW[index][step],
        (SolarPlant, int index, _) => Schedule.SolarW[index][step],
        (Battery, int index, _) => Schedule.Batteries[index].DischargeW[step] - Schedule.Batteries[index].ChargeW[step],
        (MainsPump pump, int index, _) => pump.WattsPerM3S * Mains.FlowM3S[index][step],
        (FeederBus, int index, _) => Feeder.LoadW[index][step],
        (FeederLine, int index, _) => Feeder.LineW[index][step],
        _ => throw Require.Bad($"The {element} has no power. Name a pump or a part of the feeder."),
    };

    /// <summary>What a battery takes from the solar plants at its bus while that bus is off the grid, in W.</summary>
    public double LocalChargeW(string battery, int step) => Schedule.Batteries[Case.IndexOf(new(CaseKind.Battery, battery))].LocalChargeW[Checked(step)];

    /// <summary>A bus's voltage in per unit by linear DistFlow, or null while it is dead.</summary>
    public double? VoltagePu(string bus, int step) => Feeder.VoltagePu[Case.BusIndex(bus)][Checked(step)];

    /// <summary>In m³/s: what a link carries, or what a water node gives the network (negative when it draws).</summary>
    public double FlowM3S(CaseKey element, int step) => (Case[element] switch
    {
        MainsLink => Mains.FlowM3S,
        MainsNode => Schedule.InflowM3S,
        _ => throw Require.Bad($"The {element} has no flow. Name a part of the water network."),
    })[Case.IndexOf(element)][Checked(step)];

    /// <summary>A water node's pressure in m. Where nothing holds the head, as in a drained part, it means only "enough" or "too little".</summary>
    public double PressureM(string node, int step)
    {
        int index = Case.IndexOf(new(CaseKind.WaterNode, node));
        return Mains.HeadM[index][Checked(step)] - Case.Nodes[index].ElevationM;
    }

    /// <summary>A battery's J, a tank's m³ or a generator's litres at the start of a step. The number of steps gives the end.</summary>
    public double Stored(CaseKey store, int step) => (Case[store], Case.IndexOf(store), Require.Between(step, 0, Case.Steps.Count, "The step")) switch
    {
        (Battery battery, int index, _) => Math.Clamp(Feeder.StoredJ[index][step], 0, battery.CapacityJ),
        (MainsTank tank, int index, _) => Math.Clamp(Mains.StoredM3[index][step], 0, tank.CapacityM3),
        (Genset generator, int index, _) => generator.FuelL * Math.Max(1, Case.Settings.FuelShare) - Feeder.FuelL[index].Take(step).Sum(),
        _ => throw Require.Bad($"The {store} stores nothing. Name a battery, a tank or a generator."),
    };

    /// <summary>Runs the pump and valve schedule in the nonlinear hydraulics of the case's water model.</summary>
    /// <exception cref="InvalidInputException">The case has no water model, or has water elements that the model lacks.</exception>
    public HydraulicReplay ReplayHydraulics(CancellationToken cancellation = default) => new(this, cancellation);

    /// <summary>Solves the AC power flow of the islands in each step.</summary>
    public AcReplay ReplayAc(CancellationToken cancellation = default) => new(this, cancellation);

    /// <summary>
    /// Follows the case's coupled model through the blackout under this plan. Generators and batteries may give up to their rating
    /// in the steps that use them, and their fuel and charge are not counted again.
    /// </summary>
    /// <exception cref="InvalidInputException">The case was not made from a coupled model, or has buses or water elements that the model lacks.</exception>
    public History ReplayCoupled(CancellationToken cancellation = default)
    {
        CoupledModel source = Case.CoupledModel ?? throw Require.Bad($"The case has no coupled model to replay the plan in. Make it from one.");
        var scheduled = new ScheduledCoupledModel(this, source);
        return scheduled.Model.Simulate(scheduled.Events, Case.Starts[^1], cancellation: cancellation);
    }

    internal bool Runs(MainsPump pump, int step) => step >= 0 && FlowM3S(pump.Key, step) > 1e-6 * pump.MaxFlowM3S;

    /// <summary>The runs of steps in which something holds. One that outlasts the plan has no end.</summary>
    internal IEnumerable<(TimeSpan Start, TimeSpan? End)> Spells(Func<int, bool> holds)
    {
        TimeSpan? start = null;
        foreach (int step in Steps)
        {
            if (holds(step))
            {
                start ??= Case.Starts[step];
            }
            else if (start is not null)
            {
                yield return (start.Value, Case.Starts[step]);
                start = null;
            }
        }

        if (start is not null)
            yield return (start.Value, null);
    }

    /// <summary>A network's demand in a step, in W or m³/s.</summary>
    internal double Demand(Sector sector, int step, bool servedOnly) => Case.DemandNodes(sector).Sum(node => !servedOnly || IsSupplied(node.Key, step) ? view.Demand(node, step) : 0);

    private int Checked(int step) => Require.Between(step, 0, Case.Steps.Count - 1, "The step");

    /// <summary>Within a step: pumps stop, breakers open and then close, valves open and then shut, and pumps start.</summary>
    private static int Turn(SwitchAction action) => action switch
    {
        { PumpFlowM3S: 0 } => 0,
        { PumpFlowM3S: > 0 } => 5,
        { Element.Kind: CaseKind.Bus or CaseKind.Line } => action.Conducts ? 2 : 1,
        _ => action.Conducts ? 3 : 4,
    };

    /// <summary>The blackout has stopped every pump.</summary>
    private IEnumerable<SwitchAction> OrdersFor(MainsPump pump)
    {
        double ordered = 0;
        foreach (int step in Steps)
        {
            double flow = Runs(pump, step) ? FlowM3S(pump.Key, step) : 0;
            if (Math.Abs(flow - ordered) <= LeastFlowChange * ordered)
                continue;
            string rate = FormattableString.Invariant($"{1e3 * flow:0.##} l/s");
            string instruction = flow == 0 ? $"Stop {pump.Label}" : ordered == 0 ? $"Start {pump.Label} at {rate}" : $"Set {pump.Label} to {rate}";
            ordered = flow;
            yield return new SwitchAction(step, Case.Starts[step], pump.Key, Conducts(pump.Key, step), instruction) { PumpFlowM3S = flow };
        }
    }

    private IEnumerable<SwitchAction> ActionsOf(Switchable element, FaultLog log)
    {
        bool[] states = Schedule.Conducts[element.Key];
        foreach (int step in Steps.Where(step => states[step] != (step == 0 ? element.StartsConducting : states[step - 1])))
        {
            log.Check(element.Switch != SwitchSite.None && !(step == 0 && Case.Settings.HoldFirstStep), element, step, "is switched when it cannot be");
            string verb = element switch
            {
                FeederBus or FeederLine => states[step] ? "Close the breaker of" : "Open the breaker of",
                MainsPump => states[step] ? "Switch on" : "Switch off",
                _ => states[step] ? "Open the valve of" : "Shut the valve of",
            };
            yield return new SwitchAction(step, Case.Starts[step], element.Key, states[step], $"{verb} {element.Label}");
        }
    }

    /// <summary>Equation 19.</summary>
    private double Deficit(Sector sector)
    {
        (IDemandNode Node, double Hours)[] missed = [.. Case.DemandNodes(sector).Select(node => (node, Case.Hours.Sum() - SuppliedHours(node.Key)))];
        double mean = missed.Sum(at => at.Hours) / missed.Length, largest = missed.Max(at => (double?)view.PeakDemand(at.Node)) ?? 0;
        RestorationSettings settings = Case.Settings;
        return missed.Sum(at => at.Node.Priority * at.Hours / missed.Length + (largest == 0 ? 0 : settings.FairnessWeight * view.PeakDemand(at.Node) / largest
            * Math.Pow(settings.Fairness == Fairness.Levels ? settings.LevelOf(Math.Abs(at.Hours - mean), Case.HorizonHours) : at.Hours - mean, 2)));
    }
}
