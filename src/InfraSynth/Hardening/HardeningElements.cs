using InfraSynth.Spatial;

namespace InfraSynth.Hardening;

/// <summary>A pipe that an earthquake may break. Water flows through it either way.</summary>
/// <param name="Id">A name that no other pipe has.</param>
/// <param name="From">The id of the node at one end.</param>
/// <param name="To">The id of the node at the other.</param>
/// <param name="Cost">What it costs to replace, in any unit.</param>
public sealed record HardeningPipe(string Id, string From, string To, double Cost)
{
    /// <summary>Whether it fails unless it is replaced. A pipe that is not threatened carries water for nothing.</summary>
    public bool IsThreatened { get; init; } = true;

    /// <summary>Its length in m, or 0 when unknown.</summary>
    public double LengthM { get; init; }

    /// <summary>Its inner diameter in m, or null when unknown.</summary>
    public double? DiameterM { get; init; }

    /// <summary>Its course in metres, with both ends. Empty when it is not on a map.</summary>
    public IReadOnlyList<PlanePoint> Path { get; init => field = [.. value ?? []]; } = [];
}

/// <summary>A hospital, fire station or other customer that must stay connected to a source.</summary>
/// <param name="Id">A name that no other customer has.</param>
/// <param name="Node">The id of the node that it draws from.</param>
public sealed record CriticalCustomer(string Id, string Node);

/// <summary>A housing area, which is covered when one of its pipes still has water.</summary>
/// <param name="Id">A name that no other group has.</param>
/// <param name="Pipes">The ids of the pipes that are near enough to serve it.</param>
public sealed record CoverageGroup(string Id, IReadOnlyList<string> Pipes)
{
    /// <summary>The ids of the pipes that are near enough to serve it.</summary>
    public IReadOnlyList<string> Pipes { get; init => field = [.. value ?? []]; } = [.. Pipes ?? []];
}
