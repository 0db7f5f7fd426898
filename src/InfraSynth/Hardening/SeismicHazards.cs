using InfraSynth.Geography;

namespace InfraSynth.Hardening;

/// <summary>Where the ground may break pipes. A layer on a plane is in the coordinates of the network's own map.</summary>
public sealed record SeismicHazards
{
    /// <summary>Fault traces as lines, or fault zones as polygons. Null for none.</summary>
    public MapLayer? Faults { get; init; }

    /// <summary>Liquefaction zones as polygons. Null for none.</summary>
    public MapLayer? Liquefaction { get; init; }

    /// <summary>A pipe this close to a fault is threatened, in m. The default is 500 ft.</summary>
    public double FaultDistanceM { get; init; } = 152.4;

    /// <summary>A pipe this close to a liquefaction zone is threatened, in m. By default it must touch one.</summary>
    public double LiquefactionDistanceM { get; init; }
}
