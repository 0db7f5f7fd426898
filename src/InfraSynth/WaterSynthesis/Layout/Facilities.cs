using InfraSynth.Geography;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Spatial;

namespace InfraSynth.WaterSynthesis;

/// <summary>Gives a plan its elevations, and attaches recorded pumps and tanks as in the paper's Appendix A.</summary>
internal static class Facilities
{
    public const double PlantPressureM = 70;
    private const double PumpHeadM = 75, TankHeightM = 6, TankDiameterM = 12, TankFullness = 0.9;

    public static void SetElevations(PipePlan plan, Terrain? terrain)
    {
        terrain?.RequireSameSurface(plan.Projection);
        double?[] heights = [.. plan.Nodes.Select(node => plan.AsGiven(node.Position)).Select(place => terrain is null ? 0 : terrain.ElevationAt(place.X, place.Y))];
        int[] covered = [.. Enumerable.Range(0, heights.Length).Where(node => heights[node] is not null)];
        Require.That(covered.Length > 0, $"{terrain!.Name} does not overlap the network. Check that it is of the same town, and its coordinate system.");
        KdTree? tree = covered.Length == heights.Length ? null : new KdTree(Array.ConvertAll(covered, node => plan.Nodes[node].Position));
        double farthestM = 0;
        for (int i = 0; i < heights.Length; i++)
        {
            PlanNode node = plan.Nodes[i];
            Neighbour? nearest = heights[i] is null ? tree!.Nearest(node.Position) : null;
            farthestM = Math.Max(farthestM, nearest?.DistanceM ?? 0);
            double elevation = Math.Round(heights[i] ?? heights[covered[nearest!.Value.Index]]!.Value, 2);
            plan.Nodes[i] = node with { ElevationM = elevation, HeadM = node.Plant?.HeadM ?? elevation + PlantPressureM };
        }

        if (terrain is null)
            plan.Note($"No terrain was given, so flat ground was assumed. Pressures in a hilly town will differ greatly.");
        else if (tree is not null)
            plan.Note($"{heights.Length - covered.Length} of {heights.Length} nodes lie off the terrain or in its voids, and took the elevation of the nearest node on it, up to {farthestM:0} m away.");
    }

    /// <summary>Puts each pump into the nearest pipe, facing away from the nearest plant by way of the pipes.</summary>
    public static void AddPumps(PipePlan plan, IReadOnlyList<PumpRecord> pumps, WaterSynthesisOptions options)
    {
        double? meanFlow = pumps.Average(pump => pump.FlowM3S);
        int attached = 0;
        foreach ((int i, PumpRecord pump) in pumps.Index())
        {
            PlanePoint position = plan.Place(pump.X, pump.Y, $"Pump {i + 1}");
            if (!plan.InArea(position) || NearestPipe(plan, position, Plants.ReachM) is not var (link, share))
                continue;
            double[] distance = plan.Graph().Grow(plan.Plants, (edge, _) => plan.Links[edge].LengthM).Distance;
            PlanLink pipe = plan.Links[link];
            if (distance[pipe.From] + share * pipe.LengthM > distance[pipe.To] + (1 - share) * pipe.LengthM)
                (plan.Links[link], share) = (pipe.Reversed(), 1 - share);
            int suction = Split(plan, link, share), outlet = plan.Add(plan.Nodes[suction]);
            plan.Links[^1] = plan.Links[^1] with { From = outlet };
            plan.Links.Add(new PlanLink(suction, outlet, [plan.Nodes[suction].Position, plan.Nodes[suction].Position])
            {
                Pump = (pump.FlowM3S ?? meanFlow ?? options.PeakMultiplier * options.FlowFor(pipe.DiameterM), pump.HeadM ?? PumpHeadM),
                DiameterM = pipe.DiameterM,
                Origin = PipeOrigin.Known,
            });
            attached++;
        }

        Account(plan, attached, pumps.Count, "pumps");
    }

    /// <summary>Finds each tank's junction, and fills in its size.</summary>
    public static List<(Tank Tank, int Junction, bool HasElevation)> PlaceTanks(PipePlan plan, IReadOnlyList<TankRecord> tanks)
    {
        if (tanks.Count == 0)
            return [];
        int[] junctions = [.. Enumerable.Range(0, plan.Nodes.Count).Where(node => plan.Nodes[node].IsJunction)];
        var tree = new KdTree(Array.ConvertAll(junctions, node => plan.Nodes[node].Position));
        double meanHeight = tanks.Average(tank => tank.HeightM) ?? TankHeightM, meanDiameter = tanks.Average(tank => tank.DiameterM) ?? TankDiameterM;
        List<(Tank, int, bool)> placed = [];
        foreach ((int i, TankRecord tank) in tanks.Index())
        {
            PlanePoint position = plan.Place(tank.X, tank.Y, $"Tank {i + 1}");
            if (!plan.InArea(position) || tree.Nearest(position) is not (int nearest, <= Plants.ReachM))
                continue;
            double height = tank.HeightM ?? meanHeight;
            placed.Add((new Tank(PipePlan.Id("T", i), tank.ElevationM ?? plan.Nodes[junctions[nearest]].ElevationM,
                double.Lerp(tank.LowestLevelM, height, TankFullness), tank.LowestLevelM, height, tank.DiameterM ?? meanDiameter)
            { Position = position },
                junctions[nearest], tank.ElevationM is not null));
        }

        Account(plan, placed.Count, tanks.Count, "tanks");
        return placed;
    }

    public static void AddTank(PipePlan plan, Tank tank, int junction)
    {
        double diameterM = WidestAt(plan, plan.Graph(), junction);
        int node = plan.Add(new PlanNode(tank.Position!.Value, tank.Id) { Tank = tank, ElevationM = plan.Nodes[junction].ElevationM });
        plan.Links.Add(new PlanLink(junction, node, [plan.Nodes[junction].Position, tank.Position.Value]) { DiameterM = diameterM, Origin = PipeOrigin.Connection });
    }

    public static double WidestAt(PipePlan plan, Incidence graph, int node) => graph.At(node).ToArray().Max(entry => plan.Links[entry.Edge].DiameterM);

    /// <summary>The pipe nearest to a place, and the share of its length at which it is nearest.</summary>
    public static (int Link, double Share)? NearestPipe(PipePlan plan, PlanePoint position, double reachM)
    {
        (int Link, double Share)? best = null;
        foreach ((int index, PlanLink link) in plan.Links.Index().Where(link => link.Item.Pump is null))
        {
            double alongM = 0;
            for (int i = 1; i < link.Path.Length; alongM += link.Path[i].DistanceTo(link.Path[i - 1]), i++)
            {
                var segment = new Segment(link.Path[i - 1], link.Path[i]);
                if (segment.DistanceTo(position) is var distance && distance < reachM)
                    (best, reachM) = ((index, (alongM + segment.ShareNearest(position) * segment.LengthM) / link.LengthM), distance);
            }
        }

        return best;
    }

    /// <summary>Cuts a link at a new node, which is returned. The part beyond it becomes the plan's last link.</summary>
    public static int Split(PipePlan plan, int link, double share)
    {
        PlanLink whole = plan.Links[link];
        share = Math.Clamp(share, 0.001, 0.999);
        (PlanePoint[] before, PlanePoint[] after) = whole.Path.SplitAt(share);
        int node = plan.Add(new PlanNode(after[0]) { ElevationM = double.Lerp(plan.Nodes[whole.From].ElevationM, plan.Nodes[whole.To].ElevationM, share) });
        plan.Links[link] = whole with { To = node, Path = before, LengthM = share * whole.LengthM };
        plan.Links.Add(whole with { From = node, Path = after, LengthM = (1 - share) * whole.LengthM });
        return node;
    }

    private static void Account(PipePlan plan, int attached, int given, string what)
    {
        Require.That(attached > 0 || given == 0, $"The {what} do not overlap the network: none is within {Plants.ReachM} m of it. Check that they are of the same town, and their coordinate system.");
        if (attached < given)
            plan.Note($"{given - attached} of {given} {what} lie outside the service area or over {Plants.ReachM} m from the network, and were left out.");
    }
}
