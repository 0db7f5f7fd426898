using InfraSynth.Spatial;

namespace InfraSynth.Coupled;

/// <summary>What is known about an asset besides its physics. Every part is optional until a study needs it.</summary>
/// <param name="Asset">The asset.</param>
public sealed record Site(Asset Asset)
{
    /// <summary>Where it stands, in metres on the model's plane. A link with none lies between its ends, and a generator at its bus.</summary>
    public PlanePoint? Position { get; init; }

    /// <summary>How many people a junction, a bus or a gas node serves.</summary>
    public double? People { get; init; }

    /// <summary>The names of the critical users that it serves, such as a hospital.</summary>
    public IReadOnlyList<string> CriticalUsers { get; init => field = [.. value ?? []]; } = [];

    /// <summary>What a bus's load is worth when power is shed, from 0.001 to 1,000. If null it is 1, or 10 with a critical user.</summary>
    public double? Priority { get; init; }

    /// <summary>Its class of fragility, or null to leave that to a hazard's rule.</summary>
    public string? Class { get; init; }
}

/// <summary>A valve that crews can shut, on a water link beside one of its nodes. Valves divide a network into the segments that isolation shuts.</summary>
/// <param name="Link">The id of the link.</param>
/// <param name="Node">The id of the node at that end.</param>
public readonly record struct IsolationValve(string Link, string Node);
