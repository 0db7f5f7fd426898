using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Hydraulics.Engine;

/// <summary>A pump. By the affinity laws, speed ω scales its flow by ω, its head by ω² and its power by ω³.</summary>
internal sealed class PumpDevice : Device
{
    private const double FootCfsPerHorsepower = 8.814;

    /// <summary>A lift in ft that no pump gives. A constant power asks for it when hardly any water is drawn.</summary>
    private const double ImpossibleLift = 3000 / WaterUnits.Foot;

    private readonly Curve? curve;
    private readonly PumpFit? fit;
    private readonly double power;

    public PumpDevice(NetworkState state, int index, Pump pump)
        : base(state, index)
    {
        curve = pump.HeadCurve?.Scaled(1 / state.Units.Cfs, 1 / WaterUnits.Foot);
        fit = curve is null ? null : PumpFit.Of(curve);
        power = FootCfsPerHorsepower * (pump.PowerW ?? 0) / WaterUnits.Horsepower;
        (Mode, Setting) = pump.Status == LinkStatus.Closed ? (Mode.Closed, 0) : (Mode.Open, pump.Speed);
    }

    public bool HasConstantPower => curve is null;

    /// <summary>A constant power's flow times its lift, in ft⁴/s.</summary>
    public double Work => power * Speed * Speed * Speed;

    /// <summary>Whether it has a constant power and next to no flow.</summary>
    public bool IsStalled => HasConstantPower && (IsClosed || Work > NetworkState.ClosedResistance * Flow * Flow);

    public bool LiftsImpossibly => HasConstantPower && !IsClosed && -Drop > ImpossibleLift;

    public override bool IsShut => base.IsShut || Speed == 0;

    public override (double Least, double Most) FlowRange => (0, double.PositiveInfinity);

    public override double StartingFlow => Speed * DesignFlow;

    /// <summary>Whether it runs past the end of its curve.</summary>
    public bool IsBeyondCurve => curve is not null && !IsClosed
        && Flow > FlowTolerance + Speed * (fit is { } smooth ? Math.Pow(smooth.Shutoff / smooth.Resistance, 1 / smooth.Exponent) : curve.Points[^1].X);

    private double Speed => Setting!.Value;

    private double DesignFlow => curve is null ? 1 : fit?.DesignFlow ?? (curve.Points[0].X + curve.Points[^1].X) / 2;

    public override Tangent? Linearise()
    {
        if (IsClosed || Speed == 0)
            return Shut;
        if (curve is null)
            return ConstantPower();
        double flow = Math.Abs(Flow) / Speed, square = Speed * Speed;
        if (fit is not { } smooth)
        {
            (double intercept, double slope) = curve.SegmentAt(flow);
            return new Tangent(-square * intercept - slope * Speed * Flow, -slope * Speed);
        }

        double steepness = smooth.Exponent * smooth.Resistance * Speed * Math.Pow(Math.Max(flow, 1e-30), smooth.Exponent - 1);
        double least = State.Options.LeastGradient;
        return steepness < least
            ? new Tangent(least * Flow - square * smooth.Shutoff, least)
            : new Tangent(steepness * Flow / smooth.Exponent - square * smooth.Shutoff, steepness);
    }

    /// <summary>A curve of straight lines gives no more head than at its first point, so it is level up to there.</summary>
    public override Tangent? LineariseOpen() => curve is not null && fit is null && Flow < Speed * curve.Points[0].X
        ? new Tangent(-Speed * Speed * curve.Points[0].Y, State.Options.LeastGradient)
        : Linearise();

    public override void Settle(bool atFloor, bool atCeiling, bool throttles) => Mode = atFloor ? Mode.ShortOfHead : Mode.Open;

    public override void CheckStatus()
    {
        if (Mode < Mode.Open || Speed == 0)
            return;
        if (curve is null)
            Mode = Flow < NetworkState.NoFlow ? Mode.Blocked : Mode.Open;
        else
            Mode = -Drop > Speed * Speed * (fit?.Shutoff ?? curve.Points[0].Y) + HeadTolerance ? Mode.ShortOfHead : Mode.Open;
    }

    public override (Mode Mode, double? Setting) TargetOf(LinkAction action)
    {
        double speed = action.Setting ?? (action.Status == LinkStatus.Closed ? 0 : 1);
        return (speed == 0 ? Mode.Closed : Mode.Open, speed);
    }

    public override void MoveTo((Mode Mode, double? Setting) target)
    {
        if (Mode <= Mode.Closed && target.Mode == Mode.Open)
            Restart();
        base.MoveTo(target);
    }

    public override void Adjust(double setting)
    {
        if (setting > 0 == Mode <= Mode.Closed)
            MoveTo((setting > 0 ? Mode.Open : Mode.Closed, setting));
        Setting = Math.Max(0, setting);
    }

    /// <summary>At no flow a constant power gives no slope to follow, so such a pump starts from a fresh guess.</summary>
    public void Restart()
    {
        if (HasConstantPower)
            State.Flow[Index] = DesignFlow;
    }

    private Tangent ConstantPower()
    {
        double slope = Work / (Flow * Flow), least = State.Options.LeastGradient;
        return slope > NetworkState.ClosedResistance ? Shut : slope < least ? new Tangent(least * Flow, least) : new Tangent(-Work / Flow, slope);
    }
}
