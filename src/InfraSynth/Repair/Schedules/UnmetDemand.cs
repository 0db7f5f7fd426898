using InfraSynth.Numerics;
using InfraSynth.Repair;

namespace InfraSynth.Coupled;

/// <summary>One step of the network design problem where only unmet demand costs anything. It is a maximum flow, so it needs no solver.</summary>
internal static class UnmetDemand
{
    /// <summary>The least demand that goes unmet while some elements are damaged.</summary>
    public static double Unmet(this RepairNetwork network, IEnumerable<int> damaged)
    {
        bool[] works = network.Working(damaged);
        int nodes = network.Nodes.Count;

        // Nodes that arcs with no limit join act as one, which leaves little of a water network.
        var pieces = new DisjointSets(nodes);
        List<int> limited = [];
        foreach ((int arc, (int from, int to)) in network.Ends.Index())
        {
            if (!works[nodes + arc] || !works[from] || !works[to])
                continue;
            if (network.Arcs[arc].Capacity is null)
                pieces.Join(from, to);
            else
                limited.Add(arc);
        }

        double[] surplus = new double[nodes];
        for (int node = 0; node < nodes; node++)
            surplus[pieces.Find(node)] += works[node] ? network.Nodes[node].Supply : Math.Min(0, network.Nodes[node].Supply);

        (int source, int sink) = (nodes, nodes + 1);
        var flow = new MaximumFlow(nodes + 2);
        foreach (int arc in limited)
        {
            double capacity = network.Arcs[arc].Capacity!.Value;
            flow.Add(pieces.Find(network.Ends[arc].From), pieces.Find(network.Ends[arc].To), capacity, capacity);
        }

        double lacking = 0;
        for (int node = 0; node < nodes; node++)
        {
            if (surplus[node] > 0)
                flow.Add(source, node, surplus[node], 0);
            if (surplus[node] < 0)
                flow.Add(node, sink, -surplus[node], 0);
            lacking += Math.Max(0, -surplus[node]);
        }

        // Rounding noise would otherwise decide between repairs that are worth the same.
        return Math.Max(0, Math.Round(lacking - flow.Between(source, sink), 6));
    }
}
