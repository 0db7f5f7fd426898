using InfraSynth.Geography;
using InfraSynth.Spatial;

namespace InfraSynth.Generation;

/// <summary>Shares a region's people among demand nodes.</summary>
internal static class Catchments
{
    private const int CellsPerNode = 12;

    /// <summary>The people nearest to each site. They add up to the region's population.</summary>
    public static double[] People(Region region, ReadOnlySpan<PlanePoint> sites, CancellationToken cancellation)
    {
        PopulationCell[] cells = region.CellsAtLeast(CellsPerNode * sites.Length);
        var tree = new KdTree(sites, cancellation);
        double[] people = new double[sites.Length];
        foreach (PopulationCell cell in cells)
        {
            cancellation.ThrowIfCancellationRequested();
            people[tree.Nearest(cell.Centre).Index] += cell.People;
        }

        return people;
    }
}
