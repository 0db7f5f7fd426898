using InfraSynth.Numerics;

namespace InfraSynth.Hydraulics.Engine;

/// <summary>
/// A link or an outlet as the <see cref="BarrierSolver"/> sees it. Its law is drop = loss(flow) − floor + ceiling + throttle,
/// where the last three are the pushes of its limits.
/// </summary>
internal sealed class BoundedFlow
{
    /// <summary>What a binding limit lets through, as a share of the usual flow for each ft of push. It fixes the heads of shut-in water.</summary>
    public const double Seepage = 1e-11;

    /// <summary>The fall of a held head with the flow, in ft per ft³/s, which keeps the valve's weight finite.</summary>
    private const double Droop = 1e-7;

    /// <summary>The usual room of a pressure valve's setting, and the usual push of any limit, in ft.</summary>
    public const double UsualMargin = 10, UsualPush = 100;

    /// <summary>The share of the aimed gap below which no limit may close.</summary>
    private const double LeastGapShare = 0.1;

    private readonly double usualFlow, reach;
    private Limit floor, ceiling, throttle;

    // Of the last linearisation. The flow's step is (excess + rise in drop + throttle stiffness × rise in margin) / slope.
    private double gap, excess, slope, lawSlope, lawError, marginError, flowStep;

    /// <summary>Starts inside its limits, which may be infinite. The reach is the push to expect of a limit, in ft.</summary>
    public BoundedFlow(double least, double most, double usualFlow, double gap, double reach = UsualPush)
    {
        (this.usualFlow, this.reach) = (usualFlow, reach);
        bool hasFloor = double.IsFinite(least), hasCeiling = double.IsFinite(most);
        Flow = hasFloor && hasCeiling ? (least + most) / 2 : hasCeiling ? most - usualFlow : usualFlow;
        if (hasFloor)
            floor = Start(Flow - least, usualFlow, gap);
        if (hasCeiling)
            ceiling = Start(most - Flow, usualFlow, gap);
    }

    /// <summary>The flow in its law, in ft³/s.</summary>
    public double Flow { get; private set; }

    /// <summary>For a pump of constant power, its flow times its lift. The floor's push is then the lift.</summary>
    public double Work { get; private set; }

    /// <summary>The flow in the nodes' balances after a step in which no head changes.</summary>
    public double NextFlow { get; private set; }

    /// <summary>How that flow grows with the drop, and with a pressure valve's margin.</summary>
    public (double Drop, double Margin) Weights { get; private set; }

    public Limit Floor => floor;

    public Limit Ceiling => ceiling;

    public Limit Throttle => throttle;

    /// <summary>How far its law was from holding at the last linearisation, in ft.</summary>
    public double Error => Math.Max(Math.Abs(lawError + floor.Push - ceiling.Push - throttle.Push), Work > 0 ? Math.Abs(Flow * floor.Push / Work - 1) : 0);

    /// <summary>The share of its step that its limits allow.</summary>
    public double LongestShare => Math.Min(floor.LongestShare, Math.Min(ceiling.LongestShare, throttle.LongestShare));

    /// <summary>The largest gap of its limits, in ft.</summary>
    public double Gap => Work > 0 ? 0 : Math.Max(floor.Gap, Math.Max(ceiling.Gap, throttle.Gap));

    private double FloorGap => Work > 0 ? Work / floor.Scale : gap;

    /// <summary>Makes it a pressure valve, which throttles when its margin is used up.</summary>
    public void AddThrottle(double margin, double startingGap)
    {
        // A valve that is past its setting starts nearly closed.
        floor.Push = Math.Max(floor.Push, UsualMargin - margin);
        Flow = floor.Room = startingGap * usualFlow / floor.Push;
        throttle = Start(margin + floor.Push, UsualMargin, startingGap);
    }

    /// <summary>Makes it a pump of constant power.</summary>
    public void AddWork(double work) => (Work, floor.Push) = (work, work / floor.Room);

    /// <summary>Starts it close to its floor or its ceiling, which pushes with its whole reach.</summary>
    public void Press(bool onCeiling, double startingGap)
    {
        double width = floor.Room + ceiling.Room, near = startingGap * usualFlow / reach, roomBelow = onCeiling ? width - near : near;
        Flow += roomBelow - floor.Room;
        (floor, ceiling) = (Start(roomBelow, usualFlow, startingGap), Start(width - roomBelow, usualFlow, startingGap));
    }

    /// <summary>Linearises its law and its limits, aiming at a gap. The margin is how far a pressure valve is from having to throttle.</summary>
    public void Linearise(Tangent law, double drop, double margin, double aimedGap)
    {
        gap = aimedGap;
        (lawSlope, lawError) = (law.Slope, drop - law.Loss);
        double floorPush = floor.PushFor(FloorGap), ceilingPush = ceiling.PushFor(gap), stiffness = floor.Stiffness + ceiling.Stiffness;

        // A closed valve has nothing to throttle, so the floor's push adds to the throttle's room.
        marginError = margin - Droop * Flow + floorPush - throttle.Room;
        excess = lawError + floorPush - ceilingPush - throttle.PushFor(gap) + throttle.Stiffness * marginError;
        slope = lawSlope + stiffness + throttle.Stiffness * (floor.Stiffness + Droop);

        // Wider seepage early on leaves room inside the limits even where no water can move.
        double seepage = usualFlow * (Seepage + gap / (reach * reach));
        double weight = (1 + seepage * stiffness) / slope;
        NextFlow = Flow - seepage * (floorPush - ceilingPush) + weight * excess;
        Weights = (weight, weight * throttle.Stiffness);
    }

    /// <summary>Finds its steps, given those of the heads.</summary>
    public void Aim(double dropStep, double marginStep)
    {
        flowStep = (excess + dropStep + throttle.Stiffness * marginStep) / slope;
        floor.Aim(FloorGap, flowStep);
        ceiling.Aim(gap, -flowStep);
        if (throttle.Stiffness <= 1)
        {
            throttle.Aim(gap, marginError + marginStep - (floor.Stiffness + Droop) * flowStep);
            return;
        }

        // The room of a throttling valve is lost in the rounding of the heads, so the push comes from the law instead.
        double push = lawError + dropStep - lawSlope * flowStep + floor.Push + floor.PushStep;
        throttle.PushStep = push - throttle.Push;
        throttle.RoomStep = (throttle.PushFor(gap) - push) / throttle.Stiffness;
    }

    /// <summary>Takes a share of its step, or as much of that as its limits allow.</summary>
    public void Move(double share)
    {
        double flowShare = Math.Min(share, Math.Min(floor.RoomShare, ceiling.RoomShare));
        Flow += flowShare * flowStep;
        floor.Move(flowShare, share);
        ceiling.Move(flowShare, share);
        throttle.Move(share, share);
        floor.KeepGap(LeastGapShare * FloorGap);
        ceiling.KeepGap(LeastGapShare * gap);
        if (throttle.Stiffness > 1)
            throttle.Room = Math.Max(throttle.Room, LeastGapShare * gap * throttle.Scale / throttle.Push);
        else
            throttle.KeepGap(LeastGapShare * gap);
    }

    private static Limit Start(double room, double scale, double gap) => new() { Room = room, Scale = scale, Push = gap * scale / room };
}
