using InfraSynth.Numerics;

namespace InfraSynth.Hydraulics.Engine;

/// <summary>Finds the junctions that no open link joins to a tank or a reservoir.</summary>
/// <remarks>Nodes that are joined by pipes that never close form one zone, so that each search covers only the devices.</remarks>
internal sealed class Connectivity
{
    private const int SourceZone = 0;

    private readonly NetworkState state;
    private readonly int[] zoneOf;
    private readonly List<int> firstNodeOfZone = [-1];
    private bool[] isZoneCut = [], isNodeCut = [];

    public Connectivity(NetworkState state)
    {
        this.state = state;
        var pieces = new DisjointSets(state.Head.Length);
        for (int link = 0; link < state.Ends.Length; link++)
        {
            if (state.DeviceOf[link] is null)
                pieces.Join(state.Ends[link].From, state.Ends[link].To);
        }

        zoneOf = new int[state.Head.Length];
        for (int node = 0; node < zoneOf.Length; node++)
        {
            int first = pieces.Find(node);
            zoneOf[node] = !state.IsJunction[node] ? SourceZone : first < node ? zoneOf[first] : firstNodeOfZone.Count;
            if (zoneOf[node] == firstNodeOfZone.Count)
                firstNodeOfZone.Add(node);
        }
    }

    /// <summary>One node of each part that would have no source even with every link open.</summary>
    public int[] Islands()
    {
        DisjointSets joined = Join(evenIfClosed: true);
        return [.. Enumerable.Range(1, firstNodeOfZone.Count - 1).Where(zone => joined.Find(zone) == zone).Select(zone => firstNodeOfZone[zone])];
    }

    /// <summary>Whether each node is cut off now. An array is never modified, and is returned again while it holds.</summary>
    public bool[] CutOffNodes()
    {
        DisjointSets joined = Join(evenIfClosed: false);
        bool[] cut = new bool[firstNodeOfZone.Count];
        for (int zone = 0; zone < cut.Length; zone++)
            cut[zone] = joined.Find(zone) != SourceZone;
        if (!cut.AsSpan().SequenceEqual(isZoneCut))
            (isZoneCut, isNodeCut) = (cut, Array.ConvertAll(zoneOf, zone => cut[zone]));
        return isNodeCut;
    }

    private DisjointSets Join(bool evenIfClosed)
    {
        var joined = new DisjointSets(firstNodeOfZone.Count);
        foreach (Device device in state.Devices)
        {
            if (evenIfClosed || !device.IsClosed)
                joined.Join(zoneOf[device.From], zoneOf[device.To]);
        }

        return joined;
    }
}
