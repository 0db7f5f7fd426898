using InfraSynth.Generation.Calibration;
using InfraSynth.Networks;
using InfraSynth.Numerics;
using InfraSynth.Spatial;

namespace InfraSynth.Generation;

/// <summary>
/// Wiring that is annealed until it has the character of a profile. The network is connected, has no directed cycle, and
/// reaches every node from a supply.
/// </summary>
public sealed record CalibratedWiring : Wiring
{
    /// <summary>The character to match. Null takes Shelby County's for the sector.</summary>
    public NetworkProfile? Profile { get; init; }

    /// <summary>How long to anneal, relative to the default, from 0.01 to 1000. More gives a closer match.</summary>
    public double Effort { get; init; } = 1;

    /// <summary>The wiring with a real network's character.</summary>
    /// <exception cref="InvalidInputException">The network has too few links or too many to learn from.</exception>
    public static CalibratedWiring Like(Network network) => new() { Profile = NetworkProfile.Fit(network) };

    internal NetworkProfile ProfileFor(Sector sector) => Profile ?? NetworkProfile.Shelby(sector);

    internal override void Validate()
    {
        Profile?.Validate();
        Require.Between(Effort, 0.01, 1000, "The wiring effort");
    }

    internal override List<(int From, int To)> Connect(Sector sector, PlanePoint[] sites, FacilityCounts counts, RandomStream random, Workload work)
    {
        NetworkProfile profile = ProfileFor(sector);
        Draft draft = FirstDraft(profile, sites, counts, random, work.Cancellation);
        new Rewiring(draft, profile, random).Anneal(Effort, work);
        return AwayFromSupplies(draft, draft.Layout.Original);
    }

    /// <summary>
    /// Also steers the profile's figures about supplies. All but the first few supplies may trade sites with other nodes, and the
    /// sites are then put back in the order of their roles.
    /// </summary>
    internal List<(int From, int To)> ConnectAndMoveSupplies(Sector sector, PlanePoint[] sites, FacilityCounts counts, int fixedSupplies, RandomStream random, Workload work)
    {
        NetworkProfile profile = ProfileFor(sector);
        Draft draft = FirstDraft(profile, sites, counts, random, work.Cancellation);
        new Rewiring(draft, profile, random, SupplyGoal.For(profile, draft, fixedSupplies)).Anneal(Effort, work);

        Layout layout = draft.Layout;
        int[] siteOf = new int[layout.Count];
        foreach ((int site, int node) in Enumerable.Range(0, layout.Count).OrderBy(node => layout.Roles[node]).ThenBy(node => layout.Original[node]).Index())
            (siteOf[node], sites[site]) = (site, layout.Positions[node]);
        return AwayFromSupplies(draft, siteOf);
    }

    private static Draft FirstDraft(NetworkProfile profile, PlanePoint[] sites, FacilityCounts counts, RandomStream random, CancellationToken cancellation)
    {
        var layout = new Layout(sites, counts.RoleOf, cancellation);
        int links = (int)Math.Clamp(Math.Round(profile.MeanDegree * sites.Length / 2), sites.Length - 1, sites.Length * (sites.Length - 1.0) / 2);
        return new Draft(layout, FirstLinks.Choose(layout, links, random, cancellation));
    }

    /// <summary>Points each link the way that a breadth-first search from all supplies meets its ends, so no cycle can arise.</summary>
    private static List<(int From, int To)> AwayFromSupplies(Draft draft, int[] siteOf)
    {
        Layout layout = draft.Layout;
        List<int> met = [.. Enumerable.Range(0, layout.Count).Where(node => layout.Roles[node] == NodeRole.Supply)];
        bool[] queued = Array.ConvertAll(layout.Roles, role => role == NodeRole.Supply), done = new bool[layout.Count];
        var arcs = new List<(int From, int To)>(draft.LinkCount);
        for (int next = 0; next < met.Count; next++)
        {
            done[met[next]] = true;
            foreach (int neighbour in draft.Neighbours(met[next]))
            {
                if (!done[neighbour])
                    arcs.Add((siteOf[met[next]], siteOf[neighbour]));
                if (!queued[neighbour])
                    met.Add(neighbour);
                queued[neighbour] = true;
            }
        }

        return arcs;
    }
}
