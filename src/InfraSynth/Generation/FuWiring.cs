using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Numerics;
using InfraSynth.Spatial;

namespace InfraSynth.Generation;

/// <summary>
/// The baseline of Fu et al., as Wang, Yu and Baroud describe it. Sites are drawn by population density, and the chosen siting
/// is ignored. A minimum spanning tree joins the supplies. Every other node then takes arcs from earlier nodes, chosen
/// among the 32 nearest with weight degree^β × exp(−distance/α). The defaults are this library's, since theirs are not published.
/// </summary>
public sealed record FuWiring : Wiring
{
    private const int Candidates = 32;

    /// <summary>γ: sites are drawn with probability ∝ density^γ. From 0 to 4.</summary>
    public double DensityExponent { get; init; } = 0.5;

    /// <summary>β: how strongly well-connected nodes attract links. From 0 to 10.</summary>
    public double DegreeExponent { get; init; } = 1;

    /// <summary>α: the distance over which attraction falls by a factor e, as a share of the network's width.</summary>
    public double DistanceScale { get; init; } = 0.1;

    /// <summary>The arcs into each node that is not a supply, from 1 to 20.</summary>
    public int LinksPerNode { get; init; } = 2;

    internal override void Validate()
    {
        Require.Between(DensityExponent, 0, 4, "The density exponent");
        Require.Between(DegreeExponent, 0, 10, "The degree exponent");
        Require.Positive(DistanceScale, "The distance scale");
        Require.Between(LinksPerNode, 1, 20, "The number of links per node");
    }

    internal override PlanePoint[] Place(Region region, FacilityCounts counts, Siting siting, RandomStream random, Workload work)
    {
        PopulationCell[] cells = Clients.WithExtent(Array.FindAll(region.Cells, cell => cell.People > 0), work.Cancellation);
        double total = 0;
        double[] upTo = Array.ConvertAll(cells, cell => total += cell.SideM * cell.SideM * Math.Pow(cell.People / (cell.SideM * cell.SideM), DensityExponent));
        return [.. Enumerable.Range(0, counts.Total).Select(_ =>
        {
            int found = Array.BinarySearch(upTo, total * random.NextDouble());
            PopulationCell cell = cells[found < 0 ? ~found : found];
            return region.Land.Near(cell.Centre, cell.SideM, random);
        })];
    }

    internal override List<(int From, int To)> Connect(Sector sector, PlanePoint[] sites, FacilityCounts counts, RandomStream random, Workload work)
    {
        List<(int From, int To)> arcs = ShortestJoins.Between(sites[..counts.Supply], new DisjointSets(counts.Supply), work.Cancellation);
        int[] degrees = new int[sites.Length];
        arcs.ForEach(Count);
        double alpha = DistanceScale * Math.Max(sites.Max(site => site.X) - sites.Min(site => site.X), sites.Max(site => site.Y) - sites.Min(site => site.Y));
        var earlier = new EarlierSites(sites, work.Cancellation);
        for (int node = counts.Supply; node < sites.Length; node++)
        {
            // The least values of log(exponential draw / weight) are a weighted sample without replacement.
            Neighbour[] near = earlier.NearestTo(node, Candidates);
            double[] keys = Array.ConvertAll(near, other =>
                Math.Log(-Math.Log(1 - random.NextDouble())) + other.DistanceM / alpha - DegreeExponent * Math.Log(Math.Max(1, degrees[other.Index])));
            Array.Sort(keys, near);
            foreach (Neighbour other in near.Take(LinksPerNode))
            {
                arcs.Add((other.Index, node));
                Count(arcs[^1]);
            }
        }

        return arcs;

        void Count((int From, int To) arc)
        {
            degrees[arc.From]++;
            degrees[arc.To]++;
        }
    }
}
