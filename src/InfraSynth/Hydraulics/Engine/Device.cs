using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Hydraulics.Engine;

/// <summary>The working state of a device. The first three carry no flow.</summary>
internal enum Mode
{
    /// <summary>A pump that cannot lift the water, until it can.</summary>
    ShortOfHead,

    /// <summary>Held shut by a full or empty tank, until the flow would turn.</summary>
    Blocked,
    Closed,
    Open,
    Active,

    /// <summary>A flow control valve that is fully open and still below its setting.</summary>
    ShortOfFlow,
}

/// <summary>A link's head loss at its present flow, and the loss's slope there.</summary>
internal readonly record struct Tangent(double Loss, double Slope);

/// <summary>A link whose state can change: a pump, a valve, or a pipe that something can close.</summary>
internal abstract class Device(NetworkState state, int index)
{
    public int Index { get; } = index;

    public int From { get; } = state.Ends[index].From;

    public int To { get; } = state.Ends[index].To;

    public Mode Mode { get; set; }

    /// <summary>A pump's speed or a valve's setting. Null for a pipe, and for a valve that is held open or closed.</summary>
    public double? Setting { get; protected set; }

    /// <summary>Whether one of the model's own outages covers it.</summary>
    public bool HasOutage { get; set; }

    /// <summary>Whether whoever drives the simulation holds it shut.</summary>
    public bool IsHeldShut { get; set; }

    /// <summary>Whether it is out of service. Its controls go on setting the state to which it will return.</summary>
    public bool IsOut => HasOutage || IsHeldShut;

    public bool IsClosed => IsOut || Mode <= Mode.Closed;

    /// <summary>Whether it is closed whatever the heads are: by its controls or by an outage.</summary>
    public virtual bool IsShut => IsOut || Mode == Mode.Closed;

    /// <summary>The flows that it can carry when it is not shut.</summary>
    public virtual (double Least, double Most) FlowRange => (double.NegativeInfinity, double.PositiveInfinity);

    public LinkStatus Status => IsClosed ? LinkStatus.Closed : Mode == Mode.Active ? LinkStatus.Active : LinkStatus.Open;

    /// <summary>The first guess at its flow.</summary>
    public abstract double StartingFlow { get; }

    /// <summary>The size in SI of one unit of <see cref="Setting"/>.</summary>
    public virtual double SettingUnit => 1;

    public double Flow => State.Flow[Index];

    public double Drop => State.Head[From] - State.Head[To];

    protected NetworkState State { get; } = state;

    protected double HeadTolerance => State.Options.HeadToleranceFt;

    protected double FlowTolerance => State.Options.FlowToleranceCfs;

    protected Tangent Shut => new(NetworkState.ClosedResistance * Flow, NetworkState.ClosedResistance);

    /// <summary>Its loss law near its present flow, or null where the law of an open pipe holds.</summary>
    public abstract Tangent? Linearise();

    /// <summary>Changes its mode to suit the heads and its flow.</summary>
    public abstract void CheckStatus();

    /// <summary>Opens it fully, for a solver that keeps it within <see cref="FlowRange"/> by other means.</summary>
    public virtual void Release() => Mode = Mode.Open;

    /// <summary>Its loss law once released, for every flow in its range.</summary>
    public virtual Tangent? LineariseOpen() => Linearise();

    /// <summary>Takes the mode that goes with the limits that bind, after such a solution.</summary>
    public virtual void Settle(bool atFloor, bool atCeiling, bool throttles)
    {
        if (atFloor || atCeiling)
            Mode = Mode.Blocked;
    }

    /// <summary>The mode and setting that an action asks for.</summary>
    public virtual (Mode Mode, double? Setting) TargetOf(LinkAction action) => (action.Status == LinkStatus.Closed ? Mode.Closed : Mode.Open, null);

    public virtual void MoveTo((Mode Mode, double? Setting) target) => (Mode, Setting) = target;

    /// <summary>Takes a setting from a rule or a pattern. Pipes have none.</summary>
    public virtual void Adjust(double setting) => Setting = setting;

    /// <summary>The law h = m q |q|, made linear where it would be too flat to invert.</summary>
    protected Tangent Quadratic(double resistance)
    {
        double slope = 2 * resistance * Math.Abs(Flow), least = State.Options.LeastGradient;
        return slope < least ? new Tangent(least * Flow, least) : new Tangent(slope * Flow / 2, slope);
    }
}

/// <summary>A pipe with a check valve, a control or a tank at one end.</summary>
internal sealed class PipeDevice : Device
{
    private readonly Pipe pipe;

    public PipeDevice(NetworkState state, int index, Pipe pipe)
        : base(state, index) => (this.pipe, Mode) = (pipe, pipe.Status == LinkStatus.Closed ? Mode.Closed : Mode.Open);

    public override double StartingFlow => NetworkState.AreaOf(pipe.DiameterM);

    public override bool IsShut => IsOut || (Mode == Mode.Closed && !pipe.HasCheckValve);

    public override (double Least, double Most) FlowRange => pipe.HasCheckValve ? (0, double.PositiveInfinity) : base.FlowRange;

    public override Tangent? Linearise() => IsClosed ? Shut : null;

    public override void Settle(bool atFloor, bool atCeiling, bool throttles)
    {
        base.Settle(atFloor, atCeiling, throttles);
        if (atFloor && pipe.HasCheckValve)
            Mode = Mode.Closed;
    }

    public override void CheckStatus()
    {
        if (!pipe.HasCheckValve)
            return;
        if (Drop < -HeadTolerance || Flow < -FlowTolerance)
            Mode = Mode.Closed;
        else if (Drop > HeadTolerance)
            Mode = Mode.Open;
    }
}
