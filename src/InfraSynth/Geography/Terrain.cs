namespace InfraSynth.Geography;

/// <summary>The height of the ground, where it is known. Safe to share between threads.</summary>
public sealed class Terrain
{
    private readonly Func<double, double, double> elevationM;

    /// <summary>Creates terrain from a function that several threads may call at once.</summary>
    /// <param name="elevationM">The elevation at a longitude and latitude, or at x and y on a plane. NaN where it is unknown.</param>
    public Terrain(Func<double, double, double> elevationM)
    {
        ArgumentNullException.ThrowIfNull(elevationM);
        NearestM = this.elevationM = elevationM;
    }

    /// <summary>What messages call it.</summary>
    internal string Name { get; init; } = "The terrain";

    /// <summary>Whether it takes degrees, or null if that is its user's business.</summary>
    internal bool? OnGlobe { get; init; }

    /// <summary>The elevation, or else that of the nearest place that has one.</summary>
    internal Func<double, double, double> NearestM { get; init; }

    /// <summary>The elevation in metres at a longitude and latitude, or at x and y on a plane. Null where it is unknown.</summary>
    public double? ElevationAt(double x, double y) => elevationM(x, y) is var elevation && double.IsFinite(elevation) ? elevation : null;

    internal void RequireSameSurface(Projection? projection) => Require.That(OnGlobe is null || OnGlobe == projection is not null,
        $"{Name} is {(OnGlobe == true ? "on the globe" : "on a local plane")}, and the other layers are not. Give every layer its coordinate system.");
}
