namespace InfraSynth.Physics;

/// <summary>Why an element stopped working.</summary>
public enum FailureCause
{
    /// <summary>It was damaged itself.</summary>
    Damaged,

    /// <summary>No working supply can reach the node.</summary>
    CutOff,

    /// <summary>Every substation that drives the pipe is dead. Water still runs down it by gravity.</summary>
    NoPower,

    /// <summary>No gas can reach the plant. Its bus still passes on the power of other plants.</summary>
    NoFuel,

    /// <summary>No cooling water can reach the plant. Its bus still passes on the power of other plants.</summary>
    NoCooling,
}
