using InfraSynth.Geography;
using NetTopologySuite.Geometries;

namespace InfraSynth.WaterSynthesis;

/// <summary>A treatment plant, which becomes a reservoir.</summary>
/// <param name="X">Longitude in degrees, or metres east on a plane.</param>
/// <param name="Y">Latitude in degrees, or metres north on a plane.</param>
/// <param name="CapacityM3S">The most that it supplies, in m³/s.</param>
public sealed record WaterPlant(double X, double Y, double CapacityM3S)
{
    /// <summary>The head that it delivers at, in m. If null, 70 m above the ground, or what the design pass chooses.</summary>
    public double? HeadM { get; init; }
}

/// <summary>A pipe in a utility's records.</summary>
/// <param name="Route">One or more lines, in the coordinates of the other layers.</param>
/// <param name="DiameterM">Its inner diameter in m, or null if it is not recorded.</param>
public sealed record PipeRecord(Geometry Route, double? DiameterM)
{
    /// <summary>Its Hazen-Williams C, or null if it is not recorded.</summary>
    public double? Roughness { get; init; }
}

/// <summary>A tank in a utility's records. A size that is not recorded is the mean of the other tanks'.</summary>
/// <param name="X">Longitude in degrees, or metres east on a plane.</param>
/// <param name="Y">Latitude in degrees, or metres north on a plane.</param>
public sealed record TankRecord(double X, double Y)
{
    /// <summary>Its diameter in m.</summary>
    public double? DiameterM { get; init; }

    /// <summary>Its highest level above its floor, in m.</summary>
    public double? HeightM { get; init; }

    /// <summary>The level at which it stops draining, in m above its floor.</summary>
    public double LowestLevelM { get; init; }

    /// <summary>The elevation of its floor in m. If null it stands on the ground, or the design pass raises it to its zone's head.</summary>
    public double? ElevationM { get; init; }
}

/// <summary>A pump in a utility's records.</summary>
/// <param name="X">Longitude in degrees, or metres east on a plane.</param>
/// <param name="Y">Latitude in degrees, or metres north on a plane.</param>
public sealed record PumpRecord(double X, double Y)
{
    /// <summary>Its rated flow in m³/s. If null, the mean of the other pumps', or else what its pipe carries at the design velocity.</summary>
    public double? FlowM3S { get; init; }

    /// <summary>Its lift at that flow in m, or null for 75 m.</summary>
    public double? HeadM { get; init; }
}

/// <summary>What is known of a town's water. Every position is in degrees, or every one in metres on a plane.</summary>
/// <param name="Plants">Its treatment plants, at least one.</param>
public sealed record WaterSite(params IReadOnlyList<WaterPlant> Plants)
{
    /// <summary>Where water is used. If null, evenly along the roads.</summary>
    public WaterUse? Use { get; init; }

    /// <summary>The mean demand in all, in m³/s. If null, what <see cref="Use"/> adds up to, or else the plants' capacity, or 40% of it in an engineered network.</summary>
    public double? TotalDemandM3S { get; init; }

    /// <summary>The ground. If null, it is flat, and the result's notes say so.</summary>
    public Terrain? Terrain { get; init; }

    /// <summary>The pipes that are known, which may be few or none.</summary>
    public IReadOnlyList<PipeRecord> Pipes { get; init => field = [.. value ?? []]; } = [];

    /// <summary>A polygon in which <see cref="Pipes"/> is complete, so that a road without a pipe is known to have none. Null for nowhere.</summary>
    public Geometry? SurveyedArea { get; init; }

    /// <summary>The tanks that are known.</summary>
    public IReadOnlyList<TankRecord> Tanks { get; init => field = [.. value ?? []]; } = [];

    /// <summary>The pumps that are known.</summary>
    public IReadOnlyList<PumpRecord> Pumps { get; init => field = [.. value ?? []]; } = [];

    /// <summary>A checked copy that later changes to the caller's lists and shapes do not reach.</summary>
    internal WaterSite Validated()
    {
        Require.That(Plants is { Count: > 0 }, $"There is no treatment plant. Give at least one, with its position and capacity.");
        Require.That(!Plants.Concat<object>(Pipes).Concat(Tanks).Concat(Pumps).Contains(null), $"A plant, pipe, tank or pump is null. Remove it.");
        Require.Positive(TotalDemandM3S ?? 1, "The total demand");
        foreach ((int i, WaterPlant plant) in Plants.Index())
        {
            Require.Between(Require.Positive(plant.CapacityM3S, $"The capacity of plant {i + 1}"), 0, 1000, $"The capacity of plant {i + 1}, in m³/s,");
            Require.Finite(plant.HeadM ?? 0, $"The head of plant {i + 1}");
        }

        foreach ((int i, PipeRecord pipe) in Pipes.Index())
        {
            Require.That(pipe.Route is ILineal, $"The route of pipe {i + 1} is {pipe.Route?.GeometryType ?? "missing"}. Give a line.");
            Require.That(pipe.DiameterM is null or (>= 0.005 and <= 10), $"Pipe {i + 1} has a diameter of {pipe.DiameterM} m. It must be between 0.005 and 10 m; check its unit.");
            Require.That(pipe.Roughness is null or (>= 10 and <= 200), $"Pipe {i + 1} has a roughness of {pipe.Roughness}. Give a Hazen-Williams C, between 10 and 200.");
        }

        foreach ((int i, TankRecord tank) in Tanks.Index())
        {
            Require.Positive(Math.Min(tank.DiameterM ?? 1, tank.HeightM ?? 1), $"The diameter or height of tank {i + 1}");
            Require.Between(tank.LowestLevelM, 0, tank.HeightM ?? 0, $"The lowest level of tank {i + 1}, in m,");
            Require.Finite(tank.ElevationM ?? 0, $"The elevation of tank {i + 1}");
        }

        foreach ((int i, PumpRecord pump) in Pumps.Index())
            Require.Positive(Math.Min(pump.FlowM3S ?? 1, pump.HeadM ?? 1), $"The flow or head of pump {i + 1}");
        return this with { Plants = [.. Plants], Pipes = [.. Pipes.Select(pipe => pipe with { Route = pipe.Route.Copy() })], SurveyedArea = SurveyedArea?.Copy() };
    }
}
