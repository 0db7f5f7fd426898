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
        var layout = new Layout(sites, counts.RoleOf, work.Cancellation);
        int links = (int)Math.Clamp(Math.Round(profile.MeanDegree * sites.Length / 2), sites.Length - 1, sites.Length * (sites.Length - 1.0) / 2);
        var draft = new Draft(layout, FirstLinks.Choose(layout, links, random, work.Cancellation));
        new Rewiring(draft, profile, random).Anneal(Effort, work);
        return AwayFromSupplies(draft);
    }

    /// <summary>Points each link the way that a breadth-first search from all supplies meets its ends, so no cycle can arise.</summary>
    private static List<(int From, int To)> AwayFromSupplies(Draft draft)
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
                    arcs.Add((layout.Original[met[next]], layout.Original[neighbour]));
                if (!queued[neighbour])
                    met.Add(neighbour);
                queued[neighbour] = true;
            }
        }

        return arcs;
    }
}
