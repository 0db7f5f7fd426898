using InfraSynth.Spatial;

namespace InfraSynth.Networks.WaterModels;

/// <summary>A junction, a reservoir or a tank.</summary>
public abstract record WaterNode : WaterElement
{
    private protected WaterNode(string id) => Id = id;

    /// <summary>A name that no other node has.</summary>
    public string Id { get; init; }

    /// <summary>Where it is drawn, in the map's own units, or null. It does not affect the hydraulics.</summary>
    public PlanePoint? Position { get; init; }

    /// <summary>A remark for people, or null.</summary>
    public string? Description { get; init; }

    /// <summary>A word that classes it, or null. It is EPANET's tag, and does not affect the hydraulics.</summary>
    public string? Tag { get; init; }

    /// <summary>The height from which its pressure is measured, in m.</summary>
    internal abstract double DatumM { get; }

    internal override string Label => $"{GetType().Name} '{Id}'";

    internal override void Validate(WaterModel model) => RequireFinite(Position is { } point ? point.X + point.Y : 0, "position");
}

/// <summary>One kind of use at a junction.</summary>
/// <param name="BaseM3S">The flow in m³/s, before the pattern and the model's multiplier. Negative for an inflow.</param>
/// <param name="Pattern">The id of the pattern that scales it, or null for a constant flow.</param>
/// <param name="Category">A name for the kind of use, or null.</param>
public readonly record struct WaterDemand(double BaseM3S, string? Pattern = null, string? Category = null);

/// <summary>A point where links meet and water may be drawn.</summary>
/// <param name="Id">A name that no other node has.</param>
/// <param name="ElevationM">Its elevation in m.</param>
public sealed record Junction(string Id, double ElevationM) : WaterNode(Id)
{
    /// <summary>Creates a junction with one demand, in m³/s, that may follow a pattern.</summary>
    public Junction(string id, double elevationM, double demandM3S, string? pattern = null)
        : this(id, elevationM) => Demands = [new WaterDemand(demandM3S, pattern)];

    /// <summary>Its demands, which add up.</summary>
    public IReadOnlyList<WaterDemand> Demands { get; init => field = [.. value ?? []]; } = [];

    /// <summary>The flow of its emitter at 1 m of pressure, in m³/s. 0 for none.</summary>
    public double EmitterCoefficient { get; init; }

    internal override double DatumM => ElevationM;

    internal override void Validate(WaterModel model)
    {
        base.Validate(model);
        RequireFinite(ElevationM, "elevation");
        RequireNonNegative(EmitterCoefficient, "emitter coefficient");
        foreach (WaterDemand demand in Demands)
        {
            RequireFinite(demand.BaseM3S, "demand");
            RequirePattern(model, demand.Pattern);
        }
    }
}

/// <summary>A source or sink of unlimited size.</summary>
/// <param name="Id">A name that no other node has.</param>
/// <param name="HeadM">The elevation of its surface in m.</param>
public sealed record Reservoir(string Id, double HeadM) : WaterNode(Id)
{
    /// <summary>The id of the pattern that scales its head, or null.</summary>
    public string? HeadPattern { get; init; }

    internal override double DatumM => HeadM;

    internal override void Validate(WaterModel model)
    {
        base.Validate(model);
        RequireFinite(HeadM, "head");
        RequirePattern(model, HeadPattern);
    }
}

/// <summary>A store whose level follows its net inflow.</summary>
/// <param name="Id">A name that no other node has.</param>
/// <param name="ElevationM">The elevation of its floor in m, from which its levels are measured.</param>
/// <param name="InitialLevelM">Its level at the start, in m.</param>
/// <param name="MinLevelM">The level at which it stops draining, in m.</param>
/// <param name="MaxLevelM">The level at which it stops filling, in m.</param>
/// <param name="DiameterM">Its diameter in m, which a volume curve overrides. With 0 the level stays fixed, as in EPANET.</param>
public sealed record Tank(string Id, double ElevationM, double InitialLevelM, double MinLevelM, double MaxLevelM, double DiameterM) : WaterNode(Id)
{
    /// <summary>Its volume at the lowest level, in m³, or 0 for that of a cylinder. It matters only to water quality.</summary>
    public double MinVolumeM3 { get; init; }

    /// <summary>Volume in m³ against level in m, or null for a cylinder.</summary>
    public Curve? VolumeCurve { get; init; }

    /// <summary>Whether it spills when full, instead of closing its inlets.</summary>
    public bool CanOverflow { get; init; }

    internal override double DatumM => ElevationM;

    internal override void Validate(WaterModel model)
    {
        base.Validate(model);
        RequireFinite(ElevationM, "elevation");
        RequireNonNegative(MinLevelM, "lowest level");
        RequireNonNegative(MaxLevelM, "highest level");
        RequireNonNegative(DiameterM, "diameter");
        RequireNonNegative(MinVolumeM3, "lowest volume");
        if (DiameterM == 0)
        {
            RequireNonNegative(InitialLevelM, "initial level");
            return;
        }

        Require.That(MinLevelM <= InitialLevelM && InitialLevelM <= MaxLevelM,
            $"{Label} starts at a level of {InitialLevelM:G6} m. It must lie between the lowest and highest levels, {MinLevelM:G6} and {MaxLevelM:G6} m.");
        if (VolumeCurve?.Points is not { } points)
            return;
        Require.That(points.Count > 1 && points[0].X <= MinLevelM && points[^1].X >= MaxLevelM,
            $"{Label} has a volume curve from {points[0].X:G6} to {points[^1].X:G6} m. Extend it to cover the levels {MinLevelM:G6} to {MaxLevelM:G6} m.");
        Require.That(points[^1].Y > points[0].Y && points.Zip(points.Skip(1)).All(pair => pair.Second.Y >= pair.First.Y),
            $"{Label} has a volume curve that does not rise with the level. Correct the volumes.");
    }
}
