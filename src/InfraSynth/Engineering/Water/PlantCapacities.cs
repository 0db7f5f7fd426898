using InfraSynth.Numerics;
using InfraSynth.WaterSynthesis;

namespace InfraSynth.Engineering;

/// <summary>Sizes the treatment plants of a layout whose capacities nobody stated.</summary>
internal static class PlantCapacities
{
    /// <summary>No plant gets less than this share of an even one.</summary>
    private const double LeastShare = 0.05;

    /// <summary>
    /// Plants grow to meet the peak day, and the mean day without the largest. Where most mains are recorded, they cannot be widened
    /// for such a loss, so each plant gets only the share that its mains carry.
    /// </summary>
    /// <param name="works">The layout, with its plants sized for a flat day.</param>
    /// <param name="stated">The ids of the plants that keep their capacities.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static void Set(Waterworks works, HashSet<string> stated, CancellationToken cancellation)
    {
        PipePlan plan = works.Plan;
        bool areMainsRecorded = plan.Links.Where(link => link.Origin == PipeOrigin.Known).Sum(link => link.LengthM) > plan.LengthM / 2;
        DisjointSets pieces = plan.Pieces();
        DesignFlows? natural = areMainsRecorded ? NaturalFlows(works, pieces, cancellation) : null;
        Dictionary<int, double> loadsM3S = plan.Nodes.Index().AggregateBy(node => pieces.Find(node.Index), 0.0, (sum, node) => sum + node.Item.DemandM3S).ToDictionary();
        foreach (IGrouping<int, int> plants in plan.Plants.GroupBy(pieces.Find))
        {
            int[] free = [.. plants.Where(plant => !stated.Contains(plan.IdOf(plant)))];
            double meanM3S = loadsM3S[plants.Key] / Inlets.DutyShare;
            if (free.Length == 0 || meanM3S == 0)
                continue;
            if (natural is not null)
            {
                double leastM3S = LeastShare * loadsM3S[plants.Key] / plants.Count();
                Resize(free, plant => Inlets.Margin * works.Options.PeakDayFactor * Math.Max(leastM3S, natural.OutflowOf(plant)) / Inlets.DutyShare);
            }

            double allM3S = plants.Sum(CapacityOf);
            double factor = 1 + (works.Options.PeakDayFactor * meanM3S - allM3S) / free.Sum(CapacityOf);
            if (natural is null && free.Length == plants.Count() && free.Length > 1)
                factor = Math.Max(factor, Inlets.Margin * meanM3S / (allM3S - plants.Max(CapacityOf)));
            if (factor > 1)
                Resize(free, plant => factor * CapacityOf(plant));
        }

        double CapacityOf(int plant) => plan.Nodes[plant].Plant!.CapacityM3S;

        void Resize(int[] plants, Func<int, double> capacityM3S)
        {
            foreach (int plant in plants)
                plan.Nodes[plant] = plan.Nodes[plant] with { Plant = plan.Nodes[plant].Plant! with { CapacityM3S = capacityM3S(plant) } };
        }
    }

    /// <summary>The mean day's flows if every plant held the same head.</summary>
    private static DesignFlows NaturalFlows(Waterworks works, DisjointSets pieces, CancellationToken cancellation)
    {
        var flows = new DesignFlows(works, cancellation);
        HashSet<int> fed = [.. works.Plan.Plants.Select(pieces.Find)];
        foreach ((int index, PlanNode node) in works.Plan.Nodes.Index())
        {
            flows.InflowM3S[index] = -node.DemandM3S;
            flows.IsHeld[index] = node.Plant is not null || !fed.Contains(pieces.Find(index));
        }

        flows.Solve();
        return flows;
    }
}
