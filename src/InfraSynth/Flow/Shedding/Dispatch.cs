using InfraSynth.Flow.Model;
using InfraSynth.Networks;

namespace InfraSynth.Flow.Shedding;

/// <summary>A flow with some plants switched off.</summary>
/// <param name="Stopped">The plants that are off.</param>
/// <param name="Layout">What then survives.</param>
/// <param name="Model">Its equations.</param>
/// <param name="Attempt">Where the solver ended.</param>
/// <param name="State">The flow.</param>
/// <param name="Values">What a unit of each node's demand adds to the service.</param>
internal sealed record Dispatch(int[] Stopped, FlowLayout Layout, SheddingModel Model, Attempt Attempt, FlowState State, double[] Values)
{
    /// <summary>The share of the service that it loses.</summary>
    public double Lost { get; } = State.Unserved.Zip(Values, (unserved, value) => unserved * value).Sum();

    public IEnumerable<int> Running => Enumerable.Range(0, Layout.Nodes.Length).Where(node => Layout.Nodes[node] is { Sector: Sector.Power, CanSupply: true });

    /// <summary>The running plants that lack some of their idle fuel.</summary>
    public IEnumerable<int> Starved => Running.Where(plant => State.MissingFuel[plant] > 0);

    /// <summary>The running plants that make no more than a share of a typical load.</summary>
    public IEnumerable<int> Idle(double share) => Running.Where(plant => State.Supplies[plant] <= share * Layout.Unit(Sector.Power));

    /// <summary>The idle plants that can surely stop. One that seems idle may be the last of its island, and drive pipes that take only a few watts.</summary>
    public IEnumerable<int> Spare(double share)
    {
        PlacedNode[] nodes = Layout.Nodes;
        int[] idle = [.. Idle(share)];
        HashSet<int> busyIslands = [.. Running.Except(idle).Select(plant => nodes[plant].Piece)];
        HashSet<int> pumpingIslands = [.. Layout.Links.Where(pipe => State.PowersW[pipe.Index] > 0).SelectMany(pipe => pipe.Feeds, (_, feed) => nodes[feed.Node].Piece)];
        return idle.Where(plant => busyIslands.Contains(nodes[plant].Piece) || !pumpingIslands.Contains(nodes[plant].Piece));
    }

    /// <summary>While no island goes dark, the same substations drive the same pipes, and only the model's bounds change.</summary>
    public bool HasSameNodesAs(FlowLayout later) => later.Nodes.Zip(Layout.Nodes).All(node => node.First.IsLive == node.Second.IsLive);
}
