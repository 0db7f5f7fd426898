using InfraSynth.Spatial;

namespace InfraSynth.Networks;

/// <summary>What a facility does in its network.</summary>
public enum NodeRole
{
    /// <summary>A source: a pumping station, a power plant or a gas gate station.</summary>
    Supply,

    /// <summary>A facility that passes flow on: a tank, a switching station or a regulator.</summary>
    Transmission,

    /// <summary>A facility that serves people: a delivery station or a distribution substation.</summary>
    Demand,
}

/// <summary>A facility. Its values are checked when a <see cref="Network"/> is made from it.</summary>
/// <param name="Id">A name that no other node of the system has.</param>
/// <param name="Role">What it does.</param>
/// <param name="Position">Where it stands, in metres.</param>
public sealed record Node(string Id, NodeRole Role, PlanePoint Position)
{
    /// <summary>The ground's elevation in metres, or null when unknown.</summary>
    public double? ElevationM { get; init; }

    /// <summary>How many people a demand node serves. Null when unknown, and for the other roles.</summary>
    public double? Population { get; init; }

    /// <summary>The most that a supply node gives, in m³/s or W. Null when not sized, and for the other roles.</summary>
    public double? Capacity { get; init; }

    /// <summary>Whether it is only a place where buried pipes meet, as a water model's junctions are. An earthquake spares it.</summary>
    public bool IsJunction { get; init; }
}
