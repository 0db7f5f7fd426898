using InfraSynth.Networks.WaterModels;
using InfraSynth.Spatial;

namespace InfraSynth.WaterSynthesis;

/// <summary>Gives tanks to every zone that no valve holds: at the sites that are given, or else near the middle of its demand, as high as can be.</summary>
internal static class TankSiting
{
    /// <summary>A zone that stores more than this gets several tanks, in m³.</summary>
    private const double LargestM3 = 30_000;

    // What each tank at a given site must have to hold, in m³: little while a zone has few of them, and more beyond that.
    private const double SmallestOfFewM3 = 150, SmallestOfManyM3 = 1000;
    private const int Few = 12;

    /// <summary>
    /// The most that a tank's level may move in an hour, in m, when it stands 1 m above its neighbours. Tanks that are joined more
    /// closely act as one, and in a simulation with hourly steps they throw their water to and fro.
    /// </summary>
    private const double MostExchangeM = 0.5;

    /// <summary>A site that is 1 m higher is worth this much more distance from the demand, in m.</summary>
    private const double ReachPerMetreM = 60;

    // The search for ground as high as a tank's floor.
    private const double HillReachM = 800, HillStepM = 50;
    private const int Bearings = 16;

    private const double RiserM = 30, StartingShare = 0.85;

    public static void Place(Waterworks works)
    {
        foreach ((Tank tank, int junction, bool hasElevation) in works.Basis.RecordedTanks)
        {
            double elevationM = hasElevation ? tank.ElevationM : works.ZoneOf[junction]!.GradeM - tank.MinLevelM;
            Add(works, junction, tank with { Id = works.NewId(tank.Id), ElevationM = elevationM }, works.Plan.Nodes[junction].ElevationM, isRecorded: true);
        }

        HashSet<Zone?> recorded = [.. works.Tanks.Select(tank => works.ZoneOf[tank.Node])];
        Incidence graph = works.Plan.Graph();
        int passedOver = 0;
        foreach (Zone zone in works.Zones.Where(zone => !zone.IsReduced && !recorded.Contains(zone)))
        {
            double volumeM3 = 3600 * works.Options.StorageHours * (zone.LoadM3S - zone.Children.Where(child => !child.IsReduced).Sum(child => child.LoadM3S));
            int[] given = [.. zone.Nodes.Where(node => works.Plan.Nodes[node].HoldsTank)];
            int most = (int)Math.Max(Math.Min(Few, volumeM3 / SmallestOfFewM3), volumeM3 / SmallestOfManyM3);
            int[] sites = given.Length > 0
                ? Apart(works, graph, Spread(works.Plan, given, most, _ => 1), volumeM3)
                : Spread(works.Plan, [.. zone.Nodes], (int)Math.Ceiling(volumeM3 / LargestM3), node => works.Plan.Nodes[node].DemandM3S + 1e-12);
            passedOver += Math.Max(0, given.Length - sites.Length);
            Array.ForEach(sites, site => AddNew(works, site, zone.GradeM));
        }

        if (passedOver > 0)
            works.Plan.Note($"{Prose.Count(passedOver, "transmission node stays a junction", "transmission nodes stay junctions")}, since tanks there would be very small or too close to others.");
    }

    /// <summary>Halves the nodes by weight across their longer side until there are enough parts, and takes the best site of each.</summary>
    private static int[] Spread(PipePlan plan, int[] nodes, int count, Func<int, double> weight)
    {
        if (count >= nodes.Length)
            return nodes;
        if (count <= 1)
        {
            PlanePoint centre = plan.CentreOf(nodes, weight);
            return [nodes.MaxBy(node => ReachPerMetreM * plan.Nodes[node].ElevationM - plan.Nodes[node].Position.DistanceTo(centre))];
        }

        Func<int, double> east = node => plan.Nodes[node].Position.X, north = node => plan.Nodes[node].Position.Y;
        int[] sorted = [.. nodes.OrderBy(nodes.Max(east) - nodes.Min(east) >= nodes.Max(north) - nodes.Min(north) ? east : north)];
        int first = count / 2, cut = 0;
        for (double left = nodes.Sum(weight) * first / count; left > 0 && cut < sorted.Length; cut++)
            left -= weight(sorted[cut]);
        cut = Math.Clamp(cut, first, sorted.Length - (count - first));
        return [.. Spread(plan, sorted[..cut], first, weight), .. Spread(plan, sorted[cut..], count - first, weight)];
    }

    /// <summary>Drops sites until none is joined too closely to its neighbours.</summary>
    private static int[] Apart(Waterworks works, Incidence graph, int[] sites, double volumeM3)
    {
        while (sites.Length > 1)
        {
            double areaM2 = volumeM3 / sites.Length / works.Basis.TankDepthM, mostM3S = MostExchangeM * areaM2 / 3600;
            HashSet<int> dropped = [], spared = [];
            Dictionary<(int Site, int Neighbour), double> exchanges = Exchanges(works, graph, sites);
            ILookup<int, int> neighbours = exchanges.Keys.ToLookup(pair => pair.Site, pair => pair.Neighbour);
            foreach (int site in sites.Where(site => OutflowM3S(site) > mostM3S).OrderByDescending(OutflowM3S))
            {
                if (spared.Contains(site))
                    continue;
                dropped.Add(site);
                spared.UnionWith(neighbours[site]);
            }

            if (dropped.Count == 0)
                break;
            sites = [.. sites.Where(site => !dropped.Contains(site))];

            double OutflowM3S(int site) => neighbours[site].Sum(other => exchanges[(site, other)]);
        }

        return sites;
    }

    /// <summary>The flow between neighbouring sites at 1 m of head, by the way of least resistance r in h = r q^1.852.</summary>
    private static Dictionary<(int Site, int Neighbour), double> Exchanges(Waterworks works, Incidence graph, int[] sites)
    {
        Forest near = graph.Grow(sites, (edge, _) => Resistance(works.Plan.Links[edge]));
        Dictionary<(int, int), double> flowsM3S = [];
        foreach (int node in near.Order)
        {
            foreach ((int edge, int other) in graph.At(node))
            {
                (int Site, int Neighbour) pair = (near.Root[node], near.Root[other]);
                double resistance = near.Distance[node] + Resistance(works.Plan.Links[edge]) + near.Distance[other];
                if (pair.Site != pair.Neighbour && double.IsFinite(resistance))
                    flowsM3S[pair] = Math.Max(flowsM3S.GetValueOrDefault(pair), Math.Pow(resistance, -1 / DesignFlows.FlowExponent));
            }
        }

        return flowsM3S;

        double Resistance(PlanLink link) => link.IsClosed || link.IsRemoved
            ? double.PositiveInfinity
            : DesignFlows.Resistance(link.LengthM, Math.Max(link.DiameterM, works.Options.SmallestDiameterM), works.Basis.Parameters.HazenWilliamsC);
    }

    private static void AddNew(Waterworks works, int junction, double floorM)
    {
        PipePlan plan = works.Plan;
        PlanNode site = plan.Nodes[junction];

        // A site that was given for a tank hands its name to it.
        string id = site.HoldsTank ? plan.IdOf(junction) : works.NewId(PipePlan.Id("T", works.Tanks.Count));
        if (site.HoldsTank)
            plan.Nodes[junction] = site with { Name = works.NewId($"{id}-base") };

        PlanePoint? hill = site.HoldsTank ? null : NearestHill(works, site.Position, floorM);
        var tank = new Tank(id, floorM, 0, 0, works.Basis.TankDepthM, DiameterM: 1) { Position = hill ?? site.Position };
        Add(works, junction, tank, hill is null ? site.ElevationM : floorM, isRecorded: false);
    }

    private static void Add(Waterworks works, int junction, Tank tank, double groundM, bool isRecorded)
    {
        PipePlan plan = works.Plan;
        PlanePoint position = tank.Position!.Value, foot = plan.Nodes[junction].Position;
        tank = tank with
        {
            InitialLevelM = Math.Round(double.Lerp(tank.MinLevelM, tank.MaxLevelM, StartingShare), 2),
            Tag = tank.ElevationM + tank.MinLevelM > groundM + works.Basis.TankDepthM ? "elevated" : "ground",
        };
        int node = works.Add(new PlanNode(position, tank.Id) { Tank = tank, ElevationM = groundM }, works.ZoneOf[junction]!);
        works.Tanks.Add(new Store(node, tank, isRecorded));
        plan.Links.Add(new PlanLink(junction, node, [foot, position])
        {
            Name = works.NewId($"{tank.Id}-riser"),
            LengthM = Math.Max(RiserM, foot.DistanceTo(position)),
            Origin = PipeOrigin.Connection,
        });
    }

    /// <summary>The nearest place where the ground reaches a height, or null if a tower is needed.</summary>
    private static PlanePoint? NearestHill(Waterworks works, PlanePoint from, double heightM)
    {
        if (works.Basis.GroundM is not { } groundM)
            return null;
        for (double radiusM = HillStepM; radiusM <= HillReachM; radiusM += HillStepM)
        {
            for (int bearing = 0; bearing < Bearings; bearing++)
            {
                (double north, double east) = Math.SinCos(Math.Tau * bearing / Bearings);
                var way = new Segment(from, new PlanePoint(from.X + radiusM * east, from.Y + radiusM * north));
                if (!(groundM(way.End) >= heightM))
                    continue;
                double below = 0, above = 1;
                for (int step = 0; step < 12; step++)
                {
                    double middle = (below + above) / 2;
                    (below, above) = groundM(way.At(middle)) >= heightM ? (below, middle) : (middle, above);
                }

                return way.At(above);
            }
        }

        return null;
    }
}
