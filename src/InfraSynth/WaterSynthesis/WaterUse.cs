using InfraSynth.Geography;
using InfraSynth.Networks;
using NetTopologySuite.Geometries;

namespace InfraSynth.WaterSynthesis;

/// <summary>Where water is used, and how much or in what proportions. Immutable.</summary>
public sealed class WaterUse
{
    // The paper leaves out buildings over 250 m from a pipe. A point for a whole district may lie farther from a road.
    private const double BuildingReachM = 250, DistrictReachM = 1500;

    private WaterUse(string name, bool? onGlobe, bool isFlow, double reachM, Func<int, (double X, double Y, double Amount)[]> places) =>
        (Name, OnGlobe, IsFlow, ReachM, Places) = (name, onGlobe, isFlow, reachM, places);

    internal string Name { get; }

    internal bool? OnGlobe { get; }

    /// <summary>Whether amounts are in m³/s, and not only proportions.</summary>
    internal bool IsFlow { get; }

    /// <summary>Use farther than this from the network is not served.</summary>
    internal double ReachM { get; }

    /// <summary>The places, at least about this many where the use is spread over areas.</summary>
    internal Func<int, (double X, double Y, double Amount)[]> Places { get; }

    /// <summary>Use in proportion to the area of building footprints. A building that is only a point counts as one of the mean area.</summary>
    /// <exception cref="InvalidInputException">The layer has no point or polygon.</exception>
    public static WaterUse OfBuildings(MapLayer buildings)
    {
        ArgumentNullException.ThrowIfNull(buildings);
        (double X, double Y, double Area)[] found = [.. buildings.Features.Select(building => building.Geometry).Where(shape => !shape.IsEmpty && shape is not ILineal)
            .Select(shape => (shape.Centroid, shape.Area))
            .Select(item => (item.Centroid.X, item.Centroid.Y, item.Area * (buildings.OnGlobe ? Math.Cos(double.DegreesToRadians(item.Centroid.Y)) : 1)))];
        Require.That(found.Length > 0, $"{buildings.Name} has no buildings. Give footprints as polygons, or one point for each building.");
        double mean = found.Select(building => building.Area).Where(area => area > 0).DefaultIfEmpty(1).Average();
        return new(buildings.Name, buildings.OnGlobe, isFlow: false, BuildingReachM, _ => Array.ConvertAll(found, building => (building.X, building.Y, building.Area > 0 ? building.Area : mean)));
    }

    /// <summary>The mean use of a region's people.</summary>
    /// <param name="region">Where they live.</param>
    /// <param name="demand">What one person uses, or null for the default.</param>
    /// <exception cref="InvalidInputException">The region has no people.</exception>
    public static WaterUse OfPeople(Region region, DemandModel? demand = null)
    {
        Require.That(region is { Population: > 0 }, $"The region has no people. Give it a population.");
        double perPerson = (demand ?? new DemandModel()).Validated().WaterPerPersonM3S;
        return new("The population", region.Projection is not null, isFlow: true, DistrictReachM, count => Array.ConvertAll(region.CellsAtLeast(count), cell =>
        {
            (double x, double y) = region.Projection?.ToGlobe(cell.Centre) ?? (cell.Centre.X, cell.Centre.Y);
            return (x, y, perPerson * cell.People);
        }));
    }

    /// <summary>Known mean demands, at longitudes and latitudes or at x and y on a plane.</summary>
    /// <exception cref="InvalidInputException">A demand is negative, or none is above 0.</exception>
    public static WaterUse OfFlows(params IEnumerable<(double X, double Y, double DemandM3S)> demands) => OfFlows("The demand", null, [.. demands]);

    internal static WaterUse OfFlows(string name, bool? onGlobe, (double X, double Y, double DemandM3S)[] demands)
    {
        foreach ((int i, (double x, double y, double demand)) in demands.Index())
            Require.That(demand >= 0 && double.IsFinite(x + y + demand), $"{name}: point {i + 1} has {demand} m³/s at {x}, {y}. Give finite numbers, and a demand of 0 or more.");
        Require.That(demands.Any(point => point.DemandM3S > 0), $"{name} is 0 everywhere. Give at least one demand above 0.");
        return new(name, onGlobe, isFlow: true, DistrictReachM, _ => demands);
    }
}
