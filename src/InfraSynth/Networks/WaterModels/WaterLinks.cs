using InfraSynth.Spatial;

namespace InfraSynth.Networks.WaterModels;

/// <summary>The state of a link.</summary>
public enum LinkStatus
{
    /// <summary>It carries no flow.</summary>
    Closed,

    /// <summary>It carries flow. A valve is fully open.</summary>
    Open,

    /// <summary>A valve works to its setting.</summary>
    Active,
}

/// <summary>A pipe, a pump or a valve. Flow is positive from <see cref="From"/> to <see cref="To"/>.</summary>
public abstract record WaterLink : WaterElement
{
    private protected WaterLink(string id, string from, string to, LinkStatus status) => (Id, From, To, Status) = (id, from, to, status);

    /// <summary>A name that no other link has.</summary>
    public string Id { get; init; }

    /// <summary>The id of the node where it starts.</summary>
    public string From { get; init; }

    /// <summary>The id of the node where it ends.</summary>
    public string To { get; init; }

    /// <summary>Its state at the start. Pipes and pumps are open by default, and valves active.</summary>
    public LinkStatus Status { get; init; }

    /// <summary>The bends that are drawn between its ends, in the map's own units.</summary>
    public IReadOnlyList<PlanePoint> Vertices { get; init => field = [.. value ?? []]; } = [];

    /// <summary>A remark for people, or null.</summary>
    public string? Description { get; init; }

    /// <summary>A word that classes it, or null. It is EPANET's tag, and does not affect the hydraulics.</summary>
    public string? Tag { get; init; }

    internal override string Label => $"{GetType().Name} '{Id}'";

    internal override void Validate(WaterModel model)
    {
        RequireNode(model, From);
        RequireNode(model, To);
        Require.That(From != To, $"{Label} starts and ends at node '{From}'. Give it two different ends.");
        Require.That(Require.Defined(Status) != LinkStatus.Active || this is Valve, $"{Label} is active, which only a valve can be. Make it open or closed.");
        foreach (PlanePoint vertex in Vertices)
            RequireFinite(vertex.X + vertex.Y, "vertex");
    }
}

/// <summary>A full pipe.</summary>
/// <param name="Id">A name that no other link has.</param>
/// <param name="From">The id of the node where it starts.</param>
/// <param name="To">The id of the node where it ends.</param>
/// <param name="LengthM">Its length in m.</param>
/// <param name="DiameterM">Its inner diameter in m.</param>
/// <param name="Roughness">Hazen-Williams C, Darcy-Weisbach roughness height in m, or Manning's n, as the model's options say.</param>
public sealed record Pipe(string Id, string From, string To, double LengthM, double DiameterM, double Roughness) : WaterLink(Id, From, To, LinkStatus.Open)
{
    /// <summary>The loss at its bends and fittings, in velocity heads.</summary>
    public double MinorLoss { get; init; }

    /// <summary>Whether it lets water pass forwards only.</summary>
    public bool HasCheckValve { get; init; }

    /// <summary>The area of all its cracks at no pressure, in m².</summary>
    public double LeakAreaM2 { get; init; }

    /// <summary>How much that area grows with pressure, in m² per m of head.</summary>
    public double LeakExpansionM2PerM { get; init; }

    internal override void Validate(WaterModel model)
    {
        base.Validate(model);
        RequirePositive(LengthM, "length");
        RequirePositive(DiameterM, "diameter");
        RequirePositive(Roughness, "roughness");
        RequireNonNegative(MinorLoss, "minor loss");
        RequireNonNegative(LeakAreaM2, "leak area");
        RequireNonNegative(LeakExpansionM2PerM, "leak expansion");
        Require.That(!HasCheckValve || Status == LinkStatus.Open, $"{Label} has a check valve, so it cannot start closed. Remove the check valve, or use an outage.");
    }
}

/// <summary>A pump. Give it a <see cref="HeadCurve"/> or a <see cref="PowerW"/>.</summary>
/// <param name="Id">A name that no other link has.</param>
/// <param name="From">The id of the node that it draws from.</param>
/// <param name="To">The id of the node that it delivers to.</param>
public sealed record Pump(string Id, string From, string To) : WaterLink(Id, From, To, LinkStatus.Open)
{
    /// <summary>
    /// Head in m against flow in m³/s at normal speed. One point, or three that start at no flow, give a smooth curve.
    /// Other points are joined by straight lines.
    /// </summary>
    public Curve? HeadCurve { get; init; }

    /// <summary>The constant power that it gives the water, in W.</summary>
    public double? PowerW { get; init; }

    /// <summary>Its speed relative to normal.</summary>
    public double Speed { get; init; } = 1;

    /// <summary>The id of the pattern whose factors replace its speed, or null.</summary>
    public string? SpeedPattern { get; init; }

    /// <summary>Its flow at its design point and normal speed. One of constant power is taken to lift by 30 m.</summary>
    internal double DutyFlowM3S => HeadCurve is { } curve
        ? PumpFit.Of(curve)?.DesignFlow ?? (curve.Points[0].X + curve.Points[^1].X) / 2
        : PowerW!.Value / (9806.65 * 30);

    internal override void Validate(WaterModel model)
    {
        base.Validate(model);
        RequireNonNegative(Speed, "speed");
        RequirePattern(model, SpeedPattern);
        Require.That(HeadCurve is null != PowerW is null, $"{Label} needs either a head curve or a power. Give exactly one.");
        RequirePositive(PowerW ?? 1, "power");
        if (HeadCurve?.Points is not { } points)
            return;
        bool falls = PumpFit.Of(HeadCurve) is { } fit ? fit.IsValid : points.Zip(points.Skip(1)).All(pair => pair.Second.Y < pair.First.Y);
        Require.That(falls, $"{Label} has a head curve that no pump can follow. Give heads that fall as the flow rises.");
    }
}

/// <summary>What a valve controls, and so what its setting means.</summary>
public enum ValveKind
{
    /// <summary>A PRV. The setting is the highest downstream pressure, in m.</summary>
    PressureReducing,

    /// <summary>A PSV. The setting is the lowest upstream pressure, in m.</summary>
    PressureSustaining,

    /// <summary>A PBV. The setting is the head lost across it, in m.</summary>
    PressureBreaker,

    /// <summary>An FCV. The setting is the highest flow, in m³/s.</summary>
    FlowControl,

    /// <summary>A TCV. The setting is its loss in velocity heads.</summary>
    Throttle,

    /// <summary>A GPV. It has no setting: its curve gives head loss in m against flow in m³/s.</summary>
    GeneralPurpose,

    /// <summary>A PCV. The setting is the percentage open. Its curve, if any, gives the percentage of full flow against that.</summary>
    Positional,
}

/// <summary>A control valve.</summary>
/// <param name="Id">A name that no other link has.</param>
/// <param name="From">The id of the node upstream.</param>
/// <param name="To">The id of the node downstream.</param>
/// <param name="DiameterM">Its diameter in m.</param>
/// <param name="Kind">What it controls.</param>
/// <param name="Setting">Its target, in the unit that <see cref="ValveKind"/> gives.</param>
public sealed record Valve(string Id, string From, string To, double DiameterM, ValveKind Kind, double Setting) : WaterLink(Id, From, To, LinkStatus.Active)
{
    /// <summary>Its loss when fully open, in velocity heads.</summary>
    public double MinorLoss { get; init; }

    /// <summary>The curve of a general purpose or positional valve.</summary>
    public Curve? Curve { get; init; }

    /// <summary>Whether it holds a pressure at one end or a flow, and so cuts the network while active.</summary>
    internal bool Regulates => Kind is ValveKind.PressureReducing or ValveKind.PressureSustaining or ValveKind.FlowControl;

    internal override void Validate(WaterModel model)
    {
        base.Validate(model);
        RequirePositive(DiameterM, "diameter");
        RequireFinite(Setting, "setting");
        RequireNonNegative(MinorLoss, "minor loss");
        Require.That(Require.Defined(Kind) != ValveKind.GeneralPurpose || Curve is not null, $"{Label} is a general purpose valve. Give it a head loss curve.");
        Require.That(Curve is null || Kind is ValveKind.GeneralPurpose or ValveKind.Positional, $"{Label} has a curve, which its kind does not use. Remove the curve.");
        Require.That(!Regulates || (model.Node(From) is Junction && model.Node(To) is Junction),
            $"{Label} controls a pressure or a flow, so it cannot touch a tank or a reservoir. Put a short pipe between them.");
    }
}
