using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Spatial;

namespace InfraSynth.Generation;

/// <summary>Finds what the plain layout gets wrong when people are given as points.</summary>
internal static class PlainLayoutNotes
{
    // A facility is remote if it is farther from the nearest point than this, and than this many of the gaps between points there.
    private const double RemoteM = 1000, RemoteGaps = 2;

    /// <summary>The demand nodes that serve nobody.</summary>
    public static int IdleCount(Network network) => network.Demands.Count(node => node.Population == 0);

    /// <summary>How far each remote facility is from the nearest people. The land between them is not known to be dry.</summary>
    public static double[] RemoteDistancesM(IEnumerable<Network> networks, Region region)
    {
        PlanePoint[] points = [.. region.Cells.Where(cell => cell is { SideM: 0, People: > 0 }).Select(cell => cell.Centre).Distinct()];
        if (points.Length < 2)
            return [];
        var tree = new KdTree(points);
        return [.. networks.SelectMany(network => network.Nodes, (_, node) => tree.Nearest(node.Position))
            .Where(nearest => nearest.DistanceM > RemoteM && nearest.DistanceM > RemoteGaps * tree.Nearest(points[nearest.Index], count: 2)[1].DistanceM)
            .Select(nearest => nearest.DistanceM)];
    }
}
