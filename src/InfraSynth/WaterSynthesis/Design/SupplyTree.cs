namespace InfraSynth.WaterSynthesis;

/// <summary>One way from a plant to each node, along the widest mains, with no plant serving more than it must beyond its capacity.</summary>
internal static class SupplyTree
{
    private const double AgainstFlow = 1000, ByLoop = 30, AgainstPump = 1e12;
    private const int MostPasses = 200;

    /// <summary>Finds the tree, and turns its pipes to point away from the plants.</summary>
    public static Forest Of(PipePlan plan)
    {
        Incidence graph = plan.Graph();
        int[] plants = plan.Plants;
        Forest tree = graph.Grow(plants, (edge, from) => Resistance(plan.Links[edge], from));
        for (int pass = 0; pass < MostPasses && plants.Length > 1 && HandOver(plan, graph, tree); pass++)
        {
            HashSet<int> inlets = [.. tree.Inlet];
            tree = graph.Grow(plants, (edge, _) => inlets.Contains(edge) ? 1 : double.PositiveInfinity);
        }

        foreach (int node in tree.Order.Where(node => tree.Inlet[node] >= 0 && plan.Links[tree.Inlet[node]] is { Pump: null } pipe && pipe.To != node))
            plan.Links[tree.Inlet[node]] = plan.Links[tree.Inlet[node]].Reversed();
        return tree;
    }

    // The flow at one head loss grows as d^2.63.
    private static double Resistance(PlanLink link, int from) => link.LengthM / Math.Pow(link.DiameterM, 2.63) * link switch
    {
        { Pump: not null } => from == link.From ? 1e-3 : AgainstPump,
        { Origin: PipeOrigin.Loop } => ByLoop,
        { Origin: PipeOrigin.Flow or PipeOrigin.Connection } when from != link.From => AgainstFlow,
        _ => 1,
    };

    /// <summary>Moves branches on the borders to the plant next door, wherever that evens out the loads above capacity. Says whether any moved.</summary>
    private static bool HandOver(PipePlan plan, Incidence graph, Forest tree)
    {
        double[] loads = graph.SumsBelow(tree, plan.Nodes.Select(node => node.DemandM3S));
        Dictionary<int, double> excess = plan.Plants.ToDictionary(plant => plant, plant => loads[plant] - plan.Nodes[plant].Plant!.CapacityM3S);
        if (excess.All(plant => plant.Value <= 0.002 * loads[plant.Key]))
            return false;

        // Nothing above or below a moved node, or above its new parent, moves again until the loads are summed anew.
        bool[] below = new bool[loads.Length], above = new bool[loads.Length];
        foreach (int node in tree.Order.Where(node => tree.Inlet[node] >= 0))
        {
            below[node] = below[graph.Across(tree.Inlet[node], node)];
            foreach ((int edge, int other) in graph.At(node))
            {
                (int giver, int taker) = (tree.Root[node], tree.Root[other]);
                if (below[node] || above[node] || giver == taker || plan.Links[edge].Pump is not null || excess[giver] <= 0 || loads[node] == 0
                    || excess[taker] + loads[node] >= excess[giver] || !Claim(other))
                    continue;
                (tree.Inlet[node], below[node], excess[giver], excess[taker]) = (edge, true, excess[giver] - loads[node], excess[taker] + loads[node]);
            }
        }

        return below.Contains(true);

        bool Claim(int parent)
        {
            List<int> way = [];
            for (int node = parent; tree.Inlet[node] >= 0 && !above[node]; node = graph.Across(tree.Inlet[node], node))
            {
                if (below[node])
                    return false;
                way.Add(node);
            }

            way.ForEach(node => above[node] = true);
            return true;
        }
    }
}
