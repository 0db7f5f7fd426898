using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Hydraulics.Engine;

/// <summary>A control valve, with the status rules of the EPANET manual's chapter "Analysis Algorithms".</summary>
internal sealed class ValveDevice : Device
{
    /// <summary>The loss of an open valve that has no minor loss, in ft per ft³/s.</summary>
    private const double OpenResistance = 1e-6;

    private readonly Valve valve;
    private readonly Curve? curve;
    private readonly double minorResistance;

    public ValveDevice(NetworkState state, int index, Valve valve)
        : base(state, index)
    {
        this.valve = valve;
        bool general = valve.Kind == ValveKind.GeneralPurpose, works = valve.Status == LinkStatus.Active && !general;
        curve = general ? valve.Curve!.Scaled(1 / state.Units.Cfs, 1 / WaterUnits.Foot) : valve.Curve;
        minorResistance = NetworkState.MinorResistance(valve.MinorLoss, valve.DiameterM);
        Mode = works ? Mode.Active : valve.Status == LinkStatus.Closed ? Mode.Closed : Mode.Open;
        Setting = works ? valve.Setting / SettingUnit : null;
    }

    public override double StartingFlow => NetworkState.AreaOf(valve.DiameterM);

    public override double SettingUnit => valve.Kind switch
    {
        ValveKind.PressureReducing or ValveKind.PressureSustaining or ValveKind.PressureBreaker => WaterUnits.Foot,
        ValveKind.FlowControl => State.Units.Cfs,
        _ => 1,
    };

    public bool IsPressureValve => valve.Kind is ValveKind.PressureReducing or ValveKind.PressureSustaining;

    /// <summary>Whether it now fixes the head at <see cref="HeldNode"/>, and passes whatever flow balances that node.</summary>
    public bool IsHolding => IsPressureValve && Status == LinkStatus.Active;

    /// <summary>Whether it is a pressure valve that works to a setting.</summary>
    public bool CanHold => IsPressureValve && Setting is not null;

    /// <summary>Whether it now holds a pressure or a flow.</summary>
    public bool IsRegulating => valve.Regulates && Status == LinkStatus.Active;

    /// <summary>How far the head at <see cref="HeldNode"/> may still move before it must throttle.</summary>
    public double Margin => valve.Kind == ValveKind.PressureReducing ? HeldHead - State.Head[To] : State.Head[From] - HeldHead;

    public override bool IsShut => IsOut || (Mode == Mode.Closed && !CanHold);

    public override (double Least, double Most) FlowRange => CanHold ? (0, double.PositiveInfinity)
        : valve.Kind == ValveKind.FlowControl && Setting is { } limit ? (double.NegativeInfinity, limit)
        : base.FlowRange;

    public int HeldNode => valve.Kind == ValveKind.PressureReducing ? To : From;

    public double HeldHead => State.Datum[HeldNode] + Setting!.Value;

    public override Tangent? Linearise() => IsClosed ? Shut : (valve.Kind, Setting) switch
    {
        (ValveKind.GeneralPurpose, _) => FromCurve(),
        (ValveKind.Throttle, { } loss) => Restriction(NetworkState.MinorResistance(loss, valve.DiameterM)),
        (ValveKind.Positional, { } percent) => Restriction(PartlyOpenResistance(percent)),
        (ValveKind.PressureBreaker, { } drop) when drop != 0 && minorResistance * Flow * Flow <= drop => new Tangent(drop, 1 / NetworkState.ClosedResistance),
        (ValveKind.FlowControl, { } limit) when Mode == Mode.Active => new Tangent(NetworkState.ClosedResistance * (Flow - limit), NetworkState.ClosedResistance),
        _ => Restriction(minorResistance),
    };

    /// <summary>
    /// Where a curve is flat or starts above no loss, Newton's step can leap to the reverse flow and back for ever. So the slope is
    /// at least that at which the present heads would stop the flow.
    /// </summary>
    public override Tangent? LineariseOpen()
    {
        Tangent? law = Linearise();
        if (valve.Kind != ValveKind.GeneralPurpose || Math.Abs(Flow) <= NetworkState.NoFlow || law is not { } tangent)
            return law;
        return tangent with { Slope = Math.Max(tangent.Slope, (tangent.Loss - Drop) / Flow) };
    }

    public override void Release() => Mode = valve.Regulates || Mode < Mode.Open ? Mode.Open : Mode;

    public override void Settle(bool atFloor, bool atCeiling, bool throttles)
    {
        if (CanHold)
            Mode = atFloor ? Mode.Closed : throttles ? Mode.Active : Mode.Open;
        else if (valve.Kind == ValveKind.FlowControl && Setting is not null)
            Mode = atCeiling ? Mode.Active : Mode.ShortOfFlow;
        else
            base.Settle(atFloor, atCeiling, throttles);
    }

    public override void CheckStatus()
    {
        if (valve.Kind != ValveKind.FlowControl || Setting is not { } limit)
            return;
        if (Drop < -HeadTolerance || Flow < -FlowTolerance)
            Mode = Mode.ShortOfFlow;
        else if (Mode == Mode.ShortOfFlow && Flow >= limit)
            Mode = Mode.Active;
        else if (Mode == Mode.Active && Drop < minorResistance * Flow * Flow)
            Mode = Mode.ShortOfFlow;
    }

    /// <summary>Checks a pressure reducing or sustaining valve, and says whether its mode changed.</summary>
    public bool CheckPressure()
    {
        if (Setting is null || IsOut)
            return false;
        Mode before = Mode;
        (double up, double down) = (State.Head[From], State.Head[To]);
        if (Mode != Mode.Closed && Flow < -FlowTolerance)
            Mode = Mode.Closed;
        else
            Mode = valve.Kind == ValveKind.PressureReducing ? NextReducing(up, down, HeldHead, HeadTolerance) : NextSustaining(up, down, HeldHead, HeadTolerance);
        return Mode != before;
    }

    public override (Mode Mode, double? Setting) TargetOf(LinkAction action) =>
        action.Setting is { } setting ? (Mode.Active, setting / SettingUnit) : base.TargetOf(action);

    public override void Adjust(double setting)
    {
        if (valve.Kind == ValveKind.FlowControl)
            Mode = Mode.Active;
        else if (Setting is null && Mode <= Mode.Closed)
            Mode = Mode.Open;
        Setting = setting;
    }

    private Mode NextReducing(double up, double down, double target, double tolerance) => Mode switch
    {
        Mode.Active when up - minorResistance * Flow * Flow < target - tolerance => Mode.Open,
        Mode.Open when down >= target + tolerance => Mode.Active,
        Mode.Closed when up >= target + tolerance && down < target - tolerance => Mode.Active,
        Mode.Closed when up < target - tolerance && up > down + tolerance => Mode.Open,
        _ => Mode,
    };

    private Mode NextSustaining(double up, double down, double target, double tolerance) => Mode switch
    {
        Mode.Active when down + minorResistance * Flow * Flow > target + tolerance => Mode.Open,
        Mode.Open when up < target - tolerance => Mode.Active,
        Mode.Closed when down > target + tolerance && up > down + tolerance => Mode.Open,
        Mode.Closed when up >= target + tolerance && up > down + tolerance => Mode.Active,
        _ => Mode,
    };

    private Tangent Restriction(double resistance) => resistance > 0 ? Quadratic(resistance) : new Tangent(OpenResistance * Flow, OpenResistance);

    private Tangent FromCurve()
    {
        double flow = Math.Max(Math.Abs(Flow), NetworkState.NoFlow);
        (double intercept, double slope) = curve!.SegmentAt(flow);
        slope = Math.Max(slope, OpenResistance);
        double loss = intercept + slope * flow;

        // The law runs straight through no flow. A jump there would leave shut-in water with no solution.
        return Math.Abs(Flow) < flow ? new Tangent(loss * Flow / flow, Math.Max(slope, loss / flow)) : new Tangent(loss * Math.Sign(Flow), slope);
    }

    /// <summary>The open valve's resistance over the square of its share of full flow. Its curve runs on to (0, 0) and (100, 100).</summary>
    private double PartlyOpenResistance(double percent)
    {
        if (percent is >= 100 or <= 0)
            return percent > 0 ? minorResistance : NetworkState.ClosedResistance;
        double share = percent;
        if (curve?.Points is { } points)
        {
            ((double firstX, double firstY), (double lastX, double lastY)) = (points[0], points[^1]);
            share = percent < firstX ? percent / firstX * firstY
                : percent > lastX ? lastY + (percent - lastX) / (100 - lastX) * (100 - lastY)
                : curve.YAt(percent);
        }

        share = Math.Clamp(share / 100, 1e-6, 1);
        return Math.Min(minorResistance / (share * share), NetworkState.ClosedResistance);
    }
}
