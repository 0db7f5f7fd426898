using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Restoration;

/// <summary>A junction, a reservoir or a tank. Water passes through it even while its valve is shut.</summary>
public abstract record MainsNode : Switchable
{
    private protected MainsNode(string id, double elevationM)
        : base(id) => ElevationM = elevationM;

    /// <summary>The height from which its pressure is measured, in m.</summary>
    public double ElevationM { get; init; }

    internal override CaseKind Kind => CaseKind.WaterNode;

    internal override void Validate(RestorationCase owner) => Require.Finite(ElevationM, Its("elevation"));
}

/// <summary>A junction, which is supplied while its valve is open and it has its least pressure.</summary>
/// <param name="Id">A name that no other water node has.</param>
/// <param name="ElevationM">Its elevation in m.</param>
/// <param name="DemandM3S">Its demand in m³/s, before the profile.</param>
/// <param name="Profile">The id of the profile that scales the demand, or null for a constant one.</param>
public sealed record MainsJunction(string Id, double ElevationM, double DemandM3S = 0, string? Profile = null) : MainsNode(Id, ElevationM), IDemandNode
{
    internal const double UsualPressureM = 15;

    /// <summary>The pressure that its demand needs, in m. The default is 15.</summary>
    public double MinPressureM { get; init; } = UsualPressureM;

    /// <summary>The weight of an hour without supply here.</summary>
    public double Priority { get; init; } = 1;

    double IDemandNode.Demand => DemandM3S;

    internal override string Noun => "junction";

    internal override void Validate(RestorationCase owner)
    {
        base.Validate(owner);
        Require.NonNegative(DemandM3S, Its("demand"));
        Require.NonNegative(MinPressureM, Its("least pressure"));
        Require.NonNegative(Priority, Its("priority"));
        RequireProfile(owner, Profile);
    }
}

/// <summary>A source that never runs dry, and takes no water back.</summary>
/// <param name="Id">A name that no other water node has.</param>
/// <param name="ElevationM">The elevation of its surface in m.</param>
public sealed record MainsReservoir(string Id, double ElevationM) : MainsNode(Id, ElevationM)
{
    /// <summary>The most that it gives in m³/s, or null for no limit.</summary>
    public double? MaxFlowM3S { get; init; }

    internal override string Noun => "reservoir";

    internal override void Validate(RestorationCase owner)
    {
        base.Validate(owner);
        Require.NonNegative(MaxFlowM3S ?? 0, Its("greatest flow"));
    }
}

/// <summary>A tank, which sets the head at its node unless it is shut off, empty or full.</summary>
/// <param name="Id">A name that no other water node has.</param>
/// <param name="ElevationM">Its elevation in m.</param>
/// <param name="CapacityM3">Its usable volume in m³.</param>
/// <param name="LevelM">Its level above that elevation when empty, in m.</param>
public sealed record MainsTank(string Id, double ElevationM, double CapacityM3, double LevelM = 0) : MainsNode(Id, ElevationM)
{
    /// <summary>How far the level rises from empty to full, in m. With 0 its head is fixed.</summary>
    public double RiseM { get; init; }

    /// <summary>What it holds at the start in m³, unless storage is cyclic.</summary>
    public double InitialM3 { get; init; }

    /// <summary>The most that flows in or out in m³/s, or null for no limit.</summary>
    public double? MaxFlowM3S { get; init; }

    internal override string Noun => "tank";

    internal double HeadM(double volumeM3) => ElevationM + LevelM + RiseM * volumeM3 / CapacityM3;

    internal override void Validate(RestorationCase owner)
    {
        base.Validate(owner);
        Require.Positive(CapacityM3, Its("capacity"));
        Require.NonNegative(LevelM, Its("level"));
        Require.NonNegative(RiseM, Its("rise"));
        Require.Between(InitialM3, 0, CapacityM3, Its("starting volume"));
        Require.NonNegative(MaxFlowM3S ?? 0, Its("greatest flow"));
    }
}

/// <summary>A pipe or a pump. Flow is positive from <see cref="From"/> to <see cref="To"/>.</summary>
public abstract record MainsLink : Switchable
{
    private protected MainsLink(string id, string from, string to)
        : base(id) => (From, To) = (from, to);

    /// <summary>The id of the node where it starts.</summary>
    public string From { get; init; }

    /// <summary>The id of the node where it ends.</summary>
    public string To { get; init; }

    internal override CaseKind Kind => CaseKind.WaterLink;

    internal override void Validate(RestorationCase owner) => RequireEnds(owner, CaseKind.WaterNode, From, To);
}

/// <summary>A valve in a pipe that works with no switching. Each lets water pass forwards only.</summary>
public enum PipeFitting
{
    /// <summary>There is none.</summary>
    None,

    /// <summary>A check valve.</summary>
    CheckValve,

    /// <summary>It holds the pressure at the pipe's end down to <see cref="MainsPipe.OutletPressureM"/>.</summary>
    PressureReducing,

    /// <summary>It passes as little as the plan asks.</summary>
    Throttle,
}

/// <summary>A pipe whose head loss is in proportion to its flow.</summary>
/// <param name="Id">A name that no other water link has.</param>
/// <param name="From">The id of the node where it starts.</param>
/// <param name="To">The id of the node where it ends.</param>
/// <param name="LossMPerM3S">The head that it loses for each m³/s, in m.</param>
public sealed record MainsPipe(string Id, string From, string To, double LossMPerM3S) : MainsLink(Id, From, To)
{
    /// <summary>The most that it carries in m³/s, or null for no limit.</summary>
    public double? MaxFlowM3S { get; init; }

    /// <summary>The valve in it that works with no switching.</summary>
    public PipeFitting Fitting { get; init; }

    /// <summary>The setting of a pressure reducing valve, in m.</summary>
    public double OutletPressureM { get; init; }

    internal override string Noun => "pipe";

    internal override void Validate(RestorationCase owner)
    {
        base.Validate(owner);
        Require.NonNegative(LossMPerM3S, Its("loss"));
        Require.NonNegative(MaxFlowM3S ?? 0, Its("greatest flow"));
        Require.Finite(OutletPressureM, Its("outlet pressure"));
        Require.That(Require.Defined(Fitting) == PipeFitting.PressureReducing || OutletPressureM == 0,
            $"The {Label} has an outlet pressure but no pressure reducing valve. Give it that fitting, or remove the pressure.");
    }
}

/// <summary>A pump that can be throttled. It draws on the generators at its bus, and on the feeder while that bus is supplied.</summary>
/// <param name="Id">A name that no other water link has.</param>
/// <param name="From">The id of the node that it draws from.</param>
/// <param name="To">The id of the node that it delivers to.</param>
/// <param name="Bus">The id of its bus.</param>
/// <param name="HeadCurve">Head in m against flow in m³/s. The line of every segment limits its lift, and the last point its flow.</param>
public sealed record MainsPump(string Id, string From, string To, string Bus, Curve HeadCurve) : MainsLink(Id, From, To)
{
    internal const double WaterWeightNPerM3 = 9806.65;

    /// <summary>The least that it passes while switched on, in m³/s.</summary>
    public double MinFlowM3S { get; init; }

    /// <summary>Hydraulic power over electric power.</summary>
    public double Efficiency { get; init; } = 0.75;

    /// <summary>The lift that it draws power for at any flow, in m. Null for the curve's highest, which errs on the safe side.</summary>
    public double? PowerLiftM { get; init; }

    internal override string Noun => "pump";

    internal double MaxFlowM3S => HeadCurve.Points[^1].X;

    internal double WattsPerM3S => WaterWeightNPerM3 * (PowerLiftM ?? HeadCurve.Points[0].Y) / Efficiency;

    /// <summary>The lines that limit the lift: intercept + slope × flow.</summary>
    internal IEnumerable<(double Intercept, double Slope)> Pieces => HeadCurve.Points.Skip(1).Select(point => HeadCurve.SegmentAt(point.X));

    internal double LiftM(double flowM3S) => Pieces.Min(piece => piece.Intercept + piece.Slope * flowM3S);

    internal override void Validate(RestorationCase owner)
    {
        base.Validate(owner);
        RequireKnown(owner, CaseKind.Bus, Bus);
        Require.That(HeadCurve?.Points is [{ X: >= 0, Y: > 0 }, _, ..] points && points.Zip(points.Skip(1)).All(pair => pair.Second.Y <= pair.First.Y),
            $"The {Label} has a head curve that no pump can follow. Give two or more points, with flows from 0 up and heads that start above 0 and never rise.");
        Require.Between(MinFlowM3S, 0, MaxFlowM3S, Its("least flow"));
        RequireEfficiency(Efficiency);
        Require.Positive(PowerLiftM ?? 1, Its("power lift"));
    }
}
