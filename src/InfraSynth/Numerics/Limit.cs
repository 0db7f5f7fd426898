namespace InfraSynth.Numerics;

/// <summary>A limit that may bind: the room left before it, and the force with which it pushes back. At a solution one of the two is 0.</summary>
internal struct Limit
{
    /// <summary>The share of its room or its push that one step may use up.</summary>
    private const double MostUsed = 0.99;

    public double Room, Push, RoomStep, PushStep;

    /// <summary>The size of the room, to which the product of room and push is scaled. 0 where there is no limit.</summary>
    public double Scale;

    public readonly bool Exists => Scale > 0;

    /// <summary>How fast the push grows as the room shrinks.</summary>
    public readonly double Stiffness => Exists ? Push / Room : 0;

    /// <summary>How far it is from a solution, in the unit of the push.</summary>
    public readonly double Gap => Exists ? Room * Push / Scale : 0;

    /// <summary>The share of the step that its room allows.</summary>
    public readonly double RoomShare => ShareOf(Room, RoomStep);

    /// <summary>The share of the step that both its room and its push allow.</summary>
    public readonly double LongestShare => Math.Min(RoomShare, ShareOf(Push, PushStep));

    /// <summary>The push that gives a gap at the present room.</summary>
    public readonly double PushFor(double gap) => Exists ? gap * Scale / Room : 0;

    /// <summary>Sets Newton's step towards a gap, given the step of the room.</summary>
    public void Aim(double gap, double roomStep)
    {
        if (Exists)
            (RoomStep, PushStep) = (roomStep, PushFor(gap) - Stiffness * roomStep - Push);
    }

    public void Move(double roomShare, double pushShare)
    {
        Room += Math.Min(roomShare, RoomShare) * RoomStep;
        Push += Math.Min(pushShare, ShareOf(Push, PushStep)) * PushStep;
    }

    /// <summary>Raises the push to keep a least gap. A limit that closes far ahead of the others would jam every later step.</summary>
    public void KeepGap(double least) => Push = Math.Max(Push, PushFor(least));

    private static double ShareOf(double value, double step) => step < 0 ? Math.Min(1, -MostUsed * value / step) : 1;
}
