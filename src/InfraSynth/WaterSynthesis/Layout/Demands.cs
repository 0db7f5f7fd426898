using InfraSynth.Numerics;
using InfraSynth.Spatial;

namespace InfraSynth.WaterSynthesis;

/// <summary>Puts a town's use on the nearest nodes, and holds it to the plants' capacity.</summary>
internal static class Demands
{
    public static void Assign(PipePlan plan, WaterSite site, string kind, WaterDesignOptions? engineering)
    {
        double share = engineering is null ? 1 : TownWater.MeanShareOfCapacity(engineering);
        double[] amounts = site.Use is { } use ? Snapped(plan, use, kind) : ByLength(plan, kind);
        DisjointSets pieces = plan.Pieces();
        Dictionary<int, double> capacities = plan.Plants.AggregateBy(pieces.Find, 0.0, (sum, plant) => sum + plan.Nodes[plant].Plant!.CapacityM3S).ToDictionary();
        Dictionary<int, double> totals = Enumerable.Range(0, amounts.Length).AggregateBy(pieces.Find, 0.0, (sum, node) => sum + amounts[node]).ToDictionary();
        double? scale = site.TotalDemandM3S / amounts.Sum() ?? (site.Use is { IsFlow: true } ? 1 : null);
        foreach ((int piece, double capacity) in capacities)
        {
            Require.That(!(scale * totals[piece] > capacity * (1 + 1e-9)),
                $"The demand{(capacities.Count > 1 ? $" on the {kind}s that {string.Join(" and ", plan.Plants.Where(plant => pieces.Find(plant) == piece).Select(plan.IdOf))} can reach" : "")} is {scale * totals[piece]:G4} m³/s, which is above the plants' total capacity of {capacity:G4} m³/s. Raise the capacity, add a plant, or lower the demand.");
        }

        for (int node = 0; node < amounts.Length; node++)
        {
            if (amounts[node] > 0)
                plan.Nodes[node] = plan.Nodes[node] with { DemandM3S = amounts[node] * (scale ?? share * capacities[pieces.Find(node)] / totals[pieces.Find(node)]) };
        }

        string part = engineering is null ? "" : FormattableString.Invariant($"{100 * share:0}% of ");
        if (scale is null)
            plan.Note($"No total demand was given, so it is {part}the plants' capacity: {plan.Nodes.Sum(node => node.DemandM3S):G4} m³/s.");
    }

    private static double[] ByLength(PipePlan plan, string kind)
    {
        plan.Note($"No buildings, population or demands were given, so demand is spread evenly along the {kind}s.");
        double[] lengths = new double[plan.Nodes.Count];
        foreach (PlanLink link in plan.Links.Where(link => link.Origin != PipeOrigin.Connection))
            (lengths[link.From], lengths[link.To]) = (lengths[link.From] + link.LengthM, lengths[link.To] + link.LengthM);
        return lengths;
    }

    private static double[] Snapped(PipePlan plan, WaterUse use, string kind)
    {
        Require.That(use.OnGlobe is null || use.OnGlobe == plan.Projection is not null, $"{use.Name} and the {kind}s must both be on the globe, or both on a local plane. Give every layer its coordinate system.");
        int[] junctions = [.. Enumerable.Range(0, plan.Nodes.Count).Where(node => plan.Nodes[node].IsJunction)];
        var tree = new KdTree(Array.ConvertAll(junctions, node => plan.Nodes[node].Position));
        var lines = new Lazy<SegmentIndex>(() => new SegmentIndex(plan.Links.Where(link => link.Origin != PipeOrigin.Connection).Select(link => link.Path)));
        double[] amounts = new double[plan.Nodes.Count];
        (int count, double left, double closestM) = (0, 0, double.PositiveInfinity);
        foreach ((double x, double y, double amount) in use.Places(junctions.Length).Where(place => place.Amount > 0))
        {
            PlanePoint position = plan.Place(x, y, use.Name);
            Neighbour nearest = tree.Nearest(position);
            if (plan.InArea(position) && (nearest.DistanceM <= use.ReachM || lines.Value.Nearest(position, use.ReachM) is not null))
                amounts[junctions[nearest.Index]] += amount;
            else
                (count, left, closestM) = (count + 1, left + amount, Math.Min(closestM, nearest.DistanceM));
        }

        Require.That(amounts.Sum() > 0,
            $"{use.Name} does not overlap the {kind}s that the plants reach{(plan.Area is null ? "" : " in the service area")}: its nearest place is {closestM / 1000:0.#} km from them. Check that both are of the same town, and their coordinate systems.");
        if (count > 0)
            plan.Note($"{use.Name}: {Prose.Count(count, "place")}, with {100 * left / (left + amounts.Sum()):0.##}% of the use, {(count == 1 ? "lies" : "lie")} {(plan.Area is null ? "" : "outside the service area or ")}over {use.ReachM} m from a connected {kind}, and {Prose.Were(count)} left out.");
        return amounts;
    }
}
