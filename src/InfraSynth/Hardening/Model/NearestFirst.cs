namespace InfraSynth.Hardening.Model;

/// <summary>A quick first plan: joins the nearest customer or group without water, again and again.</summary>
internal static class NearestFirst
{
    /// <summary>The paths, nearest first. Each serves something new.</summary>
    public static IEnumerable<ContractedEdge[]> Paths(ContractedNetwork network)
    {
        double[] distance = [.. Enumerable.Repeat(double.PositiveInfinity, network.NodeCount)];
        var last = new Step[network.NodeCount];
        bool[] hasWater = new bool[network.NodeCount];
        HashSet<int> dry = [.. network.Groups];
        PriorityQueue<Step, double> waiting = new();
        hasWater[ContractedNetwork.Root] = true;
        Scan(ContractedNetwork.Root, 0);
        while (waiting.TryDequeue(out Step step, out double length))
        {
            if (length > distance[step.Tail] + step.Edge.Cost)
                continue;
            if (network.GroupsOf(step).Any(dry.Contains) || (!hasWater[step.Head] && network.CustomersAt[step.Head].Length > 0))
            {
                List<Step> path = [step];
                while (!hasWater[path[^1].Tail])
                    path.Add(last[path[^1].Tail]);
                foreach (Step laid in path)
                {
                    dry.ExceptWith(network.GroupsOf(laid));
                    hasWater[laid.Head] = true;
                    Scan(laid.Head, 0);
                }

                yield return [.. path.Select(laid => laid.Edge).Distinct()];
            }
            else if (length < distance[step.Head])
            {
                last[step.Head] = step;
                Scan(step.Head, length);
            }
        }

        void Scan(int node, double length)
        {
            distance[node] = length;
            foreach (ContractedEdge edge in network.EdgesAt[node].Where(edge => edge.Groups.Length > 0 || length + edge.Cost < distance[edge.Other(node)]))
                waiting.Enqueue(new Step(edge, node, OpensHead: true), length + edge.Cost);
        }
    }

    /// <summary>The first paths, as far as a budget goes.</summary>
    public static ContractedEdge[] Within(ContractedNetwork network, double budget)
    {
        double spent = 0;
        return network.Pruned(Paths(network).TakeWhile(path => (spent += path.Sum(edge => edge.Cost)) <= Budget.WithSlack(budget)).SelectMany(path => path));
    }
}
