using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Hydraulics.Engine;

/// <summary>A pump. By the affinity laws, speed ω scales its flow by ω, its head by ω² and its power by ω³.</summary>
internal sealed class PumpDevice : Device
{
    private const double FootCfsPerHorsepower = 8.814;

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
        double work = power * Speed * Speed * Speed, slope = work / (Flow * Flow), least = State.Options.LeastGradient;
        return slope > NetworkState.ClosedResistance ? Shut : slope < least ? new Tangent(least * Flow, least) : new Tangent(-work / Flow, slope);
    }
}
