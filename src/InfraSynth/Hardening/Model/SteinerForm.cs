using InfraSynth.Hardening.Steiner;

namespace InfraSynth.Hardening.Model;

/// <summary>States a contracted network as a node-weighted group Steiner problem with the same optimum.</summary>
internal static class SteinerForm
{
    /// <remarks>
    /// A node is in a group if it holds a sound pipe of the group, or if every edge that reaches it is the group's. A covering edge with
    /// no such end becomes a node of the group that bears its cost, so a tree can pay for it without passing through.
    /// </remarks>
    public static SteinerGraph Of(ContractedNetwork network, WholeCosts costs)
    {
        int[][] groupsAt = [.. network.EdgesAt.Select((edges, node) => node == ContractedNetwork.Root ? [] : network.GroupsAt[node]
            .Union(edges.Where(edge => edge.From != edge.To).Select(edge => edge.Groups.AsEnumerable()).Aggregate((a, b) => a.Intersect(b).ToArray())).ToArray())];
        var graph = new SteinerGraph(network.NodeCount + network.Edges.Count(edge => GroupsLeft(edge).Any()));
        Dictionary<int, List<SteinerNode>> members = network.Groups.ToDictionary(group => group, _ => new List<SteinerNode>());
        foreach ((int node, int[] groups) in groupsAt.Index())
            AddNode(default, groups).IsTerminal = node == ContractedNetwork.Root || network.CustomersAt[node].Length > 0;
        graph.Root = graph.Nodes[ContractedNetwork.Root];
        foreach (ContractedEdge edge in network.Edges)
        {
            (SteinerNode from, SteinerNode to, var price) = (graph.Nodes[edge.From], graph.Nodes[edge.To], new Purchase(costs.ToWhole(edge.Cost), new Trail(edge.Index)));
            if (!GroupsLeft(edge).Any())
            {
                SteinerGraph.Connect(new SteinerEdge(from, to, price));
                continue;
            }

            SteinerNode middle = AddNode(price, GroupsLeft(edge));
            SteinerGraph.Connect(new SteinerEdge(from, middle, default));
            SteinerGraph.Connect(new SteinerEdge(middle, to, default));
        }

        Array.ForEach(network.Groups, group => graph.AddGroup(members[group]));
        return graph;

        IEnumerable<int> GroupsLeft(ContractedEdge edge) => edge.Groups.Where(group => !groupsAt[edge.From].Contains(group) && !groupsAt[edge.To].Contains(group));

        SteinerNode AddNode(Purchase price, IEnumerable<int> groups)
        {
            SteinerNode node = graph.AddNode(graph.Nodes.Count, price);
            foreach (int group in groups)
                members[group].Add(node);
            return node;
        }
    }
}
