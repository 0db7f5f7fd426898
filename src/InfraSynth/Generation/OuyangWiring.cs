using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Numerics;
using InfraSynth.Spatial;

namespace InfraSynth.Generation;

/// <summary>
/// The baseline of Ouyang et al., as Wang, Yu and Baroud ran it. Supply and demand nodes stand at uniformly random sites,
/// and each demand node takes arcs from the nearest nodes before it. It builds no transmission nodes, ignores the
/// chosen siting, and is usually in several pieces.
/// </summary>
public sealed record OuyangWiring : Wiring
{
    /// <summary>The arcs into each demand node, from 1 to 20. The published figures come from 1.</summary>
    public int LinksPerNode { get; init; } = 1;

    /// <summary>
    /// Whether the first demand node gets arcs too. The published figures come from code that skips it, and so does the
    /// default, which leaves that node without supply. Set this to solve a flow.
    /// </summary>
    public bool FeedsFirstDemand { get; init; }

    internal override void Validate() => Require.Between(LinksPerNode, 1, 20, "The number of links per node");

    internal override FacilityCounts Built(FacilityCounts asked) => asked with { Transmission = 0 };

    internal override PlanePoint[] Place(Region region, FacilityCounts counts, Siting siting, RandomStream random, Workload work) =>
        [.. Enumerable.Range(0, counts.Total).Select(_ => region.Land.Anywhere(random))];

    internal override List<(int From, int To)> Connect(Sector sector, PlanePoint[] sites, FacilityCounts counts, RandomStream random, Workload work)
    {
        var arcs = new List<(int From, int To)>();
        var earlier = new EarlierSites(sites, work.Cancellation);
        for (int node = counts.Supply + (FeedsFirstDemand ? 0 : 1); node < sites.Length; node++)
            arcs.AddRange(earlier.NearestTo(node, LinksPerNode).Select(near => (near.Index, node)));
        return arcs;
    }
}
