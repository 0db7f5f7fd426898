using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Spatial;

namespace InfraSynth.Generation;

/// <summary>Lays links round a region's excluded zones, and along its roads if it has any. One instance serves one thread.</summary>
internal sealed class LinkRouter
{
    // A point this close to the straight way between its neighbours is no bend.
    private const double StraightM = 0.01;

    private readonly ZoneDetours? zones;
    private readonly CancellationToken cancellation;
    private readonly List<string> blocked = [], offRoad = [];

    /// <summary>A router for a region. Without one, links are straight.</summary>
    public LinkRouter(Region? region, RoadGraph? roads, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        if (region is null)
            return;
        zones = new ZoneDetours(region);
        Roads = roads is null ? null : new RoadWays(roads, region, zones, cancellation);
    }

    public RoadWays? Roads { get; }

    /// <summary>A sentence for each way in which the links so far fall short.</summary>
    public IEnumerable<string> Notes()
    {
        if (blocked.Count > 0)
            yield return $"The excluded zones leave no way inside the region for {Named(blocked)}, so these cross them.";
        if (offRoad.Count > 0)
            yield return $"No road joins the ends of {Named(offRoad)}, so these run across country.";
    }

    /// <summary>The link with its bends and its length, between ends at these positions.</summary>
    public Link Lay(Link link, PlanePoint from, PlanePoint to)
    {
        cancellation.ThrowIfCancellationRequested();
        List<PlanePoint>? bends = ByRoad(from, to);
        if (bends is null && Roads is not null)
            offRoad.Add(link.Id);
        bends ??= zones is null ? [] : zones.Between(from, to, cancellation);
        if (bends is null)
            blocked.Add(link.Id);
        PlanePoint[] course = Straightened([from, .. bends ?? [], to]);
        return link with { Bends = course[1..^1], LengthM = Math.Max(1, course.LengthM()) };
    }

    private static PlanePoint[] Straightened(PlanePoint[] path)
    {
        List<PlanePoint> kept = [path[0]];
        for (int i = 1; i < path.Length - 1; i++)
        {
            if (new Segment(kept[^1], path[i + 1]).DistanceTo(path[i]) > StraightM)
                kept.Add(path[i]);
        }

        return [.. kept, path[^1]];
    }

    private static string Named(List<string> ids) => $"{ids.Count} of the links ({string.Join(", ", ids.Take(5))}{(ids.Count > 5 ? " and more" : "")})";

    private List<PlanePoint>? ByRoad(PlanePoint from, PlanePoint to) =>
        Roads?.Between(from, to) is { } way && zones?.Between(from, way[0], cancellation) is { } onto && zones.Between(way[^1], to, cancellation) is { } off
            ? [.. onto, .. way, .. off]
            : null;
}
