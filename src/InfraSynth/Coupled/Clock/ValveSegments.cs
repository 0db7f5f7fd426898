using InfraSynth.Networks.WaterModels;
using InfraSynth.Numerics;

namespace InfraSynth.Coupled;

/// <summary>
/// The parts of a water network that its isolation valves enclose. With no valves given, every link is a segment alone, as if it
/// had a valve at each end. Members are assets: the nodes, and then the links. Immutable.
/// </summary>
internal sealed class ValveSegments
{
    private readonly int[] segmentOf;
    private readonly ILookup<int, int>? members;

    public ValveSegments(WaterModel water, IReadOnlyList<IsolationValve> valves)
    {
        int nodes = water.Nodes.Count;
        var segments = new DisjointSets(nodes + water.Links.Count);
        HashSet<IsolationValve> known = [.. valves];
        for (int link = 0; link < water.Links.Count && known.Count > 0; link++)
        {
            foreach (int node in (int[])[water.Ends[link].From, water.Ends[link].To])
            {
                // A tank or a source can always be shut off at its own outlet.
                if (water.Nodes[node] is Junction && !known.Contains(new IsolationValve(water.Links[link].Id, water.Nodes[node].Id)))
                    segments.Join(node, nodes + link);
            }
        }

        segmentOf = [.. Enumerable.Range(0, nodes + water.Links.Count).Select(segments.Find)];
        members = known.Count == 0 ? null : Enumerable.Range(0, segmentOf.Length).ToLookup(asset => segmentOf[asset]);
    }

    /// <summary>The nodes and links that are shut off along with a pipe, itself among them.</summary>
    public IEnumerable<int> Around(int pipe) => members?[segmentOf[pipe]] ?? [pipe];
}
