using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Spatial;

namespace InfraSynth.Measures;

/// <summary>How far people live from the demand nodes, in both conventions.</summary>
internal static class Access
{
    private const double MercatorRadiusKm = 6370.997, PeopleInEmptyTract = 3;
    private const int CellsPerNode = 32;

    // The box by which the authors scale sites in Shelby County.
    private static readonly (PlanePoint Low, PlanePoint High) ShelbyBox = (Mercator(-90.2, 34.98), Mercator(-89.59, 35.4));

    /// <summary>The mean straight distance from a person to the nearest demand node: equation 1 per head.</summary>
    public static double? MeanDistanceKm(Network network, Region? region, CancellationToken cancellation)
    {
        if (region is not { Population: > 0 } || network.Demands.Count == 0)
            return null;
        RequireSameSurface(network, region);
        var tree = new KdTree([.. network.Demands.Select(node => Projection.Move(node.Position, network.Projection, region.Projection))], cancellation);
        double sum = 0;
        foreach (PopulationCell cell in region.CellsAtLeast(CellsPerNode * tree.Count))
        {
            cancellation.ThrowIfCancellationRequested();
            sum += cell.People * tree.Nearest(cell.Centre).DistanceM;
        }

        return sum / region.Population / 1000;
    }

    /// <summary>The unitless score of Table I. It uses each site's running total of weight, so it depends on the order of the tracts.</summary>
    public static double? PublishedScore(Network network, Region? region, CancellationToken cancellation)
    {
        if (region is not { Population: > 0 } || network.Demands.Count == 0)
            return null;
        RequireSameSurface(network, region);
        PlanePoint[] tracts = Array.ConvertAll(region.Cells, cell => PublishedPosition(cell.Centre, region.Projection));
        (PlanePoint Low, PlanePoint High) tractBox = (new(tracts.Min(at => at.X), tracts.Min(at => at.Y)), new(tracts.Max(at => at.X), tracts.Max(at => at.Y)));
        double[] people = Array.ConvertAll(region.Cells, cell => cell.People == 0 ? PeopleInEmptyTract : cell.People);
        double fewest = people.Min(), range = people.Max() - fewest;
        if (range == 0 || tractBox.Low.X == tractBox.High.X || tractBox.Low.Y == tractBox.High.Y)
            return null;

        bool inShelby = region.Projection is not null && tracts.All(tract => Scale(tract, ShelbyBox) is { X: >= 0 and <= 1, Y: >= 0 and <= 1 });
        var sites = new KdTree([.. PublishedDemands(network)
            .Select(node => Scale(PublishedPosition(network.Nodes[node].Position, network.Projection), inShelby ? ShelbyBox : tractBox))], cancellation);
        double[] totals = new double[sites.Count];
        double score = 0;
        for (int tract = 0; tract < tracts.Length; tract++)
        {
            Neighbour[] nearest = sites.Nearest(Scale(tracts[tract], tractBox), 2);
            double shares = nearest.Sum(site => Math.Exp(nearest[0].DistanceM - site.DistanceM));
            foreach ((int site, double distance) in nearest)
                score += distance * (totals[site] += (people[tract] - fewest) / range * Math.Exp(nearest[0].DistanceM - distance) / shares);
        }

        return score;
    }

    /// <summary>The authors' code takes a list to run supply, transmission, demand. Their power and gas lists mix the last two.</summary>
    public static IEnumerable<int> PublishedDemands(Network network) =>
        Enumerable.Range(0, network.Nodes.Count).Where(node => network.Nodes[node].Role != NodeRole.Supply).TakeLast(network.Demands.Count);

    /// <summary>A position in the paper's kilometres: spherical Mercator with no scale correction, or true km on a plane.</summary>
    public static PlanePoint PublishedPosition(PlanePoint position, Projection? projection) =>
        projection?.ToGlobe(position) is var (longitude, latitude) ? Mercator(longitude, latitude, projection.CentreLongitude) : new(position.X / 1000, position.Y / 1000);

    private static PlanePoint Mercator(double longitude, double latitude, double near = 0) => new(
        MercatorRadiusKm * double.DegreesToRadians(near + Math.IEEERemainder(longitude - near, 360)),
        MercatorRadiusKm * Math.Log(Math.Tan(Math.PI / 4 + double.DegreesToRadians(latitude) / 2)));

    private static PlanePoint Scale(PlanePoint at, (PlanePoint Low, PlanePoint High) box) =>
        new((at.X - box.Low.X) / (box.High.X - box.Low.X), (at.Y - box.Low.Y) / (box.High.Y - box.Low.Y));

    private static void RequireSameSurface(Network network, Region region) => Require.That(network.Projection is null == region.Projection is null,
        $"One of the {network.Sector.Name()} network and the region is on the globe, and the other on a plane. Give both in degrees or both in metres.");
}
