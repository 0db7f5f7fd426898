using InfraSynth.Networks.WaterModels;
using InfraSynth.Numerics;

namespace InfraSynth.WaterSynthesis;

/// <summary>Cuts the mains into few pressure zones. Each node has a range of grades that suit it, and a zone is a connected set that shares one.</summary>
internal sealed class Zoning
{
    /// <summary>The pressure that keeps a main full where it serves nobody, in m.</summary>
    private const double FullPipeM = 5;

    /// <summary>How far a recorded head may lie from its zone's grade, in m.</summary>
    private const double RecordedSlackM = 2;

    private const double GradeStepM = 5;

    /// <summary>The head that is added above the least, where there is room, in m. It saves pipe and costs energy.</summary>
    private const double ComfortM = 14;

    private readonly Waterworks works;
    private readonly PipePlan plan;
    private readonly Incidence graph;
    private readonly HeadRange[] suits;

    // The number of the flood that took each node, or −1.
    private readonly int[] owner;
    private readonly List<Seed> floods = [];

    private Zoning(Waterworks works)
    {
        (this.works, plan, graph) = (works, works.Plan, works.Plan.Graph());
        suits = [.. plan.Nodes.Select(GradesFor)];
        owner = [.. plan.Nodes.Select(_ => -1)];
    }

    /// <summary>Gives every node a zone, and every zone a grade.</summary>
    public static void Cut(Waterworks works)
    {
        var zoning = new Zoning(works);
        zoning.FloodFromRecordedTanks();
        zoning.FloodFromPlants();
        zoning.FloodFromSummits();
        zoning.MergeNeighbours();
    }

    private HeadRange GradesFor(PlanNode node)
    {
        DesignBasis basis = works.Basis;
        if (node.Plant?.HeadM is { } headM)
            return Around(headM - basis.TankDepthM);

        // A main that serves nobody may bear twice a user's pressure, unless a tower would have to be that tall.
        bool isUser = node.DemandM3S > 0;
        double lowestM = isUser ? basis.Options.LowestPressureM : FullPipeM;
        double highestM = (isUser || node.HoldsTank ? 1 : 2) * basis.Options.HighestPressureM;
        return new(node.ElevationM + lowestM + basis.DropM, node.ElevationM + highestM - basis.TankDepthM - basis.RiseM);
    }

    private static HeadRange Around(double gradeM) => new(gradeM - RecordedSlackM, gradeM + RecordedSlackM);

    /// <summary>A tank with a recorded height takes as much demand as it can store for, and the highest takes the rest.</summary>
    private void FloodFromRecordedTanks()
    {
        List<Seed> seeds = [];
        foreach ((Tank tank, int junction, _) in works.Basis.RecordedTanks.Where(tank => tank.HasElevation).DistinctBy(tank => tank.Junction))
        {
            var store = new Store(junction, tank, isRecorded: true);
            suits[junction] = Around(store.FloorM);
            seeds.Add(new Seed(junction, store.FloorM, store.VolumeM3 / (3600 * works.Options.StorageHours)));
        }

        double highestM = seeds.Select(seed => seed.GradeM).DefaultIfEmpty().Max();
        Flood([.. seeds.Select(seed => seed.GradeM < highestM - 2 * RecordedSlackM ? seed : new Seed(seed.Node, seed.GradeM))]);
    }

    /// <summary>Each plant takes the grade at which it reaches the most demand.</summary>
    private void FloodFromPlants()
    {
        foreach (int plant in plan.Plants.OrderByDescending(plant => plan.Nodes[plant].Plant!.CapacityM3S))
        {
            if (owner[plant] >= 0)
                continue;
            (double bestGradeM, double bestDemandM3S) = (suits[plant].Low, 0);
            for (double gradeM = suits[plant].Low; gradeM <= suits[plant].High; gradeM += GradeStepM)
            {
                List<int> reached = Flood(new Seed(plant, gradeM));
                double demandM3S = reached.Sum(node => plan.Nodes[node].DemandM3S);
                reached.ForEach(node => owner[node] = -1);
                if (demandM3S > bestDemandM3S * (1 + 1e-9))
                    (bestGradeM, bestDemandM3S) = (gradeM, demandM3S);
            }

            Flood(new Seed(plant, bestGradeM));
        }
    }

    /// <summary>The highest user that is left takes the least grade that suits it, so that its zone reaches as far down as any can.</summary>
    private void FloodFromSummits()
    {
        IEnumerable<int> usersFirst = Enumerable.Range(0, owner.Length).OrderByDescending(node => (plan.Nodes[node].DemandM3S > 0, suits[node].Low));
        foreach (int node in usersFirst.Where(node => owner[node] < 0))
            Flood(new Seed(node, suits[node].Low));
    }

    /// <summary>Spreads from several nodes at once, each over the free nodes that its grade suits. A recorded pump stops it.</summary>
    private List<int> Flood(params ReadOnlySpan<Seed> seeds)
    {
        List<int> reached = [];
        foreach (Seed seed in seeds)
        {
            owner[seed.Node] = floods.Count;
            floods.Add(seed);
            reached.Add(seed.Node);
        }

        for (int next = 0; next < reached.Count; next++)
        {
            int flood = owner[reached[next]];
            var grade = new HeadRange(floods[flood].GradeM, floods[flood].GradeM);
            floods[flood] = floods[flood] with { RoomM3S = floods[flood].RoomM3S - plan.Nodes[reached[next]].DemandM3S };
            if (floods[flood].RoomM3S < 0)
                continue;
            foreach ((int edge, int other) in graph.At(reached[next]))
            {
                if (owner[other] >= 0 || plan.Links[edge].Pump is not null || !suits[other].Covers(grade))
                    continue;
                owner[other] = flood;
                reached.Add(other);
            }
        }

        return reached;
    }

    private void MergeNeighbours()
    {
        var shared = new HeadRange[floods.Count];
        Array.Fill(shared, new HeadRange(double.NegativeInfinity, double.PositiveInfinity));
        foreach ((int node, int flood) in owner.Index())
            shared[flood] = shared[flood].Within(suits[node]);

        var merged = new DisjointSets(shared.Length);
        foreach (PlanLink link in plan.Links.Where(link => link.Pump is null))
        {
            (int one, int other) = (merged.Find(owner[link.From]), merged.Find(owner[link.To]));
            HeadRange both = shared[one].Within(shared[other]);
            if (both.Low <= both.High && merged.Join(one, other))
                shared[merged.Find(one)] = both;
        }

        foreach (IGrouping<int, int> nodes in Enumerable.Range(0, owner.Length).GroupBy(node => merged.Find(owner[node])))
        {
            HeadRange range = shared[nodes.Key];
            var zone = new Zone(range, [.. nodes]) { GradeM = Math.Round(range.Low + Math.Min(ComfortM, 0.6 * (range.High - range.Low)), 2) };
            zone.Nodes.ForEach(node => works.ZoneOf[node] = zone);
        }
    }

    /// <summary>Where a flood starts, its grade, and how much more demand it may take.</summary>
    private readonly record struct Seed(int Node, double GradeM, double RoomM3S = double.PositiveInfinity);
}
