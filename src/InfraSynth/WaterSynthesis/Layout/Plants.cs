using InfraSynth.Numerics;
using InfraSynth.Spatial;

namespace InfraSynth.WaterSynthesis;

/// <summary>Joins treatment plants to a plan, and drops what none of them reaches.</summary>
internal static class Plants
{
    public const double ReachM = 1500;

    /// <summary>A recorded pump this near to a plant lifts that plant's water, in m.</summary>
    private const double OwnPumpM = 250;

    /// <param name="plan">Roads or pipes.</param>
    /// <param name="site">The plants, and the pumps that may stand at them.</param>
    /// <param name="kind">"road" or "pipe".</param>
    /// <param name="fourWays">Whether to offer a connector in each of the four directions, and not only to the nearest node.</param>
    public static void Connect(PipePlan plan, WaterSite site, string kind, bool fourWays)
    {
        IReadOnlyList<WaterPlant> plants = site.Plants;
        foreach ((int i, WaterPlant plant) in plants.Index())
            BringNodeNear(plan, plan.Place(plant.X, plant.Y, $"Plant {i + 1}"));
        DisjointSets pieces = plan.Pieces();
        int largest = plan.Links.GroupBy(link => pieces.Find(link.From)).MaxBy(piece => piece.Sum(link => link.LengthM))!.Key;
        var tree = new KdTree([.. plan.Nodes.Select(node => node.Position)]);
        double before = plan.LengthM;
        foreach ((int i, WaterPlant plant) in plants.Index())
        {
            PlanePoint position = plan.Place(plant.X, plant.Y, $"Plant {i + 1}");
            List<Neighbour> near = [];
            tree.Within(position, ReachM, near);
            Require.That(near.Count > 0,
                $"Plant {i + 1}, at {plant.X}, {plant.Y}, is {tree.Nearest(position).DistanceM / 1000:0.#} km from the nearest {kind}, and the limit is {ReachM / 1000} km. Check its position, with longitude first, or give {kind}s that reach it.");
            int[] sorted = [.. near.OrderBy(node => (node.DistanceM, node.Index)).Select(node => node.Index)];

            // More connectors would pass a plant's own pumps by.
            bool spreads = fourWays && !site.Pumps.Any(pump => IsOwnPump(plan, plant, pump));

            // A plant's own driveway must not keep it from the town.
            IEnumerable<int> ends = sorted.DistinctBy(node => spreads ? Direction(position, plan.Nodes[node].Position) : 0).Union(sorted.Where(node => pieces.Find(node) == largest).Take(1));
            int source = plan.Add(new PlanNode(position, PipePlan.Id("R", i)) { Plant = plant });
            plan.Links.AddRange(ends.Select(end => new PlanLink(source, end, [position, plan.Nodes[end].Position]) { Origin = PipeOrigin.Connection }));
        }

        if (plan.KeepFed() is ( > 0 and int count, double lengthM))
            plan.Note($"{Prose.Count(count, "piece")} with {Prose.Number(lengthM / 1000, 3)} km of {kind} ({100 * lengthM / before:0.#}%) {(count == 1 ? "connects" : "connect")} to no plant, and {Prose.Were(count)} dropped.");
    }

    public static bool IsOwnPump(PipePlan plan, WaterPlant plant, PumpRecord pump) =>
        plan.Place(plant.X, plant.Y, "A plant").DistanceTo(plan.Place(pump.X, pump.Y, "A pump")) <= OwnPumpM;

    /// <summary>Splits a long link that passes within reach while all nodes lie beyond it.</summary>
    private static void BringNodeNear(PipePlan plan, PlanePoint position)
    {
        if (!plan.Nodes.Any(node => node.Position.DistanceTo(position) <= ReachM) && Facilities.NearestPipe(plan, position, ReachM) is var (link, share))
            Facilities.Split(plan, link, share);
    }

    private static int Direction(PlanePoint from, PlanePoint to) => (int)Math.Round(Math.Atan2(to.Y - from.Y, to.X - from.X) / (Math.PI / 2)) & 3;
}
