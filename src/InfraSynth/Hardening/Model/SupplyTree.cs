namespace InfraSynth.Hardening.Model;

/// <summary>An edge laid from a node that has water. It opens its head, unless the head has water by another way.</summary>
internal readonly record struct Step(ContractedEdge Edge, int Tail, bool OpensHead)
{
    public int Head => Edge.Other(Tail);
}

/// <summary>Orders edges outward from the sources, along the cheapest paths. An edge that closes a loop is a leaf at its nearer end.</summary>
internal static class SupplyTree
{
    /// <summary>The edges that water can reach, each after the one that feeds it.</summary>
    public static List<Step> Steps(this ContractedNetwork network, IEnumerable<ContractedEdge> edges)
    {
        HashSet<int> left = [.. edges.Select(edge => edge.Index)];
        bool[] isOpen = new bool[network.NodeCount];
        PriorityQueue<(ContractedEdge Edge, int Tail), (double Distance, int Edge)> waiting = new();
        List<Step> steps = [];
        Open(ContractedNetwork.Root, 0);
        while (waiting.TryDequeue(out (ContractedEdge Edge, int Tail) next, out (double Distance, int) priority))
        {
            steps.Add(new Step(next.Edge, next.Tail, !isOpen[next.Edge.Other(next.Tail)]));
            if (steps[^1].OpensHead)
                Open(steps[^1].Head, priority.Distance);
        }

        return steps;

        void Open(int node, double distance)
        {
            isOpen[node] = true;
            foreach (ContractedEdge edge in network.EdgesAt[node].Where(edge => left.Remove(edge.Index)))
                waiting.Enqueue((edge, node), (distance + edge.Cost, edge.Index));
        }
    }

    /// <summary>The groups that a step brings water to. A group may come twice.</summary>
    public static IEnumerable<int> GroupsOf(this ContractedNetwork network, Step step) => step.OpensHead ? step.Edge.Groups.Concat(network.GroupsAt[step.Head]) : step.Edge.Groups;

    /// <summary>The edges without the leaves that serve nothing new.</summary>
    public static ContractedEdge[] Pruned(this ContractedNetwork network, IEnumerable<ContractedEdge> edges)
    {
        List<Step> steps = network.Steps(edges);
        Dictionary<int, int> hits = steps.SelectMany(step => network.GroupsOf(step).Distinct()).CountBy(group => group).ToDictionary();
        bool[] feedsMore = new bool[network.NodeCount];
        List<ContractedEdge> kept = [];
        foreach (Step step in Enumerable.Reverse(steps))
        {
            if ((step.OpensHead && (feedsMore[step.Head] || network.CustomersAt[step.Head].Length > 0)) || network.GroupsOf(step).Any(group => hits[group] == 1))
            {
                feedsMore[step.Tail] = true;
                kept.Add(step.Edge);
                continue;
            }

            foreach (int group in network.GroupsOf(step).Distinct())
                hits[group]--;
        }

        return [.. kept.OrderBy(edge => edge.Index)];
    }
}
