using InfraSynth.Spatial;

namespace InfraSynth.Networks;

/// <summary>
/// A pipe or a power line. Flow is positive from <paramref name="From"/> to <paramref name="To"/>. Its values are
/// checked when a <see cref="Network"/> or an <see cref="InterdependencyLayer"/> is made from it.
/// </summary>
/// <param name="Id">A name that no other link of the system has.</param>
/// <param name="From">The id of the node where it starts.</param>
/// <param name="To">The id of the node where it ends.</param>
public sealed record Link(string Id, string From, string To)
{
    private readonly Corners bends;

    /// <summary>The length in metres. A network replaces 0 by the distance between the ends by way of any bends, and at least 1 m.</summary>
    public double LengthM { get; init; }

    /// <summary>The corners of its course from its start to its end, without the ends. A straight link has none.</summary>
    public IReadOnlyList<PlanePoint> Bends
    {
        get => bends.Points ?? [];
        init => bends = new Corners(value is { Count: > 0 } ? Array.AsReadOnly<PlanePoint>([.. value]) : null);
    }

    /// <summary>A pipe's inner diameter in metres. Null when not sized, and for a line.</summary>
    public double? DiameterM { get; init; }

    /// <summary>A line's flow per radian of angle difference, in W. Null when not sized, and for a pipe.</summary>
    public double? SusceptanceWPerRad { get; init; }

    /// <summary>The most that it carries either way, in m³/s or W. Null for no limit.</summary>
    public double? Capacity { get; init; }

    /// <summary>The length of a straight link. Facilities on one site are still a metre apart, so that no law divides by 0.</summary>
    internal static double StraightLengthM(Node from, Node to) => Math.Max(1, from.Position.DistanceTo(to.Position));

    /// <summary>Its whole course, between ends at these positions.</summary>
    internal PlanePoint[] Course(PlanePoint from, PlanePoint to) => [from, .. Bends, to];

    internal void Validate()
    {
        Require.That(!string.IsNullOrWhiteSpace(Id), $"The link from '{From}' to '{To}' has no id. Give every link one.");
        Require.That(From is not null && To is not null, $"Link '{Id}' lacks an end. Give the ids of both its nodes.");
        Require.That(From != To, $"Link '{Id}' starts and ends at node '{From}'. Give it two different ends.");
        Require.That(Bends.All(bend => double.IsFinite(bend.X + bend.Y)), $"Link '{Id}' has a bend that is not at finite coordinates. Correct or remove it.");
        RequirePositive(LengthM, "length");
        RequirePositive(DiameterM, "diameter");
        RequirePositive(SusceptanceWPerRad, "susceptance");
        RequirePositive(Capacity, "capacity");
    }

    private void RequirePositive(double? value, string what) => Require.That(value is null or (> 0 and < double.PositiveInfinity),
        $"Link '{Id}' has a {what} of {value}. It must be a finite number above 0.");

    /// <summary>Points that are compared by value, so that equal links stay equal.</summary>
    private readonly record struct Corners(IReadOnlyList<PlanePoint>? Points)
    {
        public bool Equals(Corners other) => (Points ?? []).SequenceEqual(other.Points ?? []);

        public override int GetHashCode() => Points?.Count ?? 0;
    }
}
