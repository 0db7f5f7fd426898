using InfraSynth.Networks.WaterModels;

namespace InfraSynth.WaterSynthesis;

/// <summary>Connected mains that share one head. Zones form a tree, rooted at the largest plant.</summary>
internal sealed class Zone(HeadRange suits, List<int> nodes)
{
    /// <summary>The grades that suit all its nodes.</summary>
    public HeadRange Suits { get; } = suits;

    public List<int> Nodes { get; } = nodes;

    /// <summary>The floor of its tanks, or the head that its reducing valve holds, in m.</summary>
    public double GradeM { get; set; }

    public Zone? Parent { get; set; }

    public List<Zone> Children { get; } = [];

    /// <summary>This zone, its parent, and so on.</summary>
    public IEnumerable<Zone> WayToRoot
    {
        get
        {
            for (Zone? zone = this; zone is not null; zone = zone.Parent)
                yield return zone;
        }
    }

    public Zone Root => WayToRoot.Last();

    /// <summary>The link that joins it to its parent, or −1.</summary>
    public int Feed { get; set; } = -1;

    /// <summary>The mean demand of this zone and all beyond it, in m³/s.</summary>
    public double LoadM3S { get; set; }

    /// <summary>The plants of this zone and all beyond it.</summary>
    public SupplyTotal Supply { get; set; }

    /// <summary>Whether a reducing valve holds its head. Otherwise tanks do.</summary>
    public bool IsReduced { get; set; }
}

/// <summary>What some plants can pump, in m³/s: all together, and the largest alone.</summary>
internal readonly record struct SupplyTotal(double AllM3S, double LargestM3S)
{
    /// <summary>What is left without the largest.</summary>
    public double FirmM3S => AllM3S - LargestM3S;

    public SupplyTotal Plus(SupplyTotal other) => new(AllM3S + other.AllM3S, Math.Max(LargestM3S, other.LargestM3S));
}

internal enum InletKind
{
    /// <summary>A treatment plant's pumps.</summary>
    Plant,

    /// <summary>A pump station.</summary>
    Pumps,

    /// <summary>A valve that lets water down into a zone with a tank.</summary>
    LevelValve,

    /// <summary>A valve that holds the head of a zone with no tank.</summary>
    ReducingValve,
}

/// <summary>How readily an inlet is used.</summary>
internal enum InletDuty
{
    Regular,

    /// <summary>When the zone's own plants do not keep up.</summary>
    TopUp,

    /// <summary>Only when a plant is lost.</summary>
    Backup,
}

/// <summary>A way by which water enters a zone.</summary>
/// <param name="id">Its name in the model.</param>
/// <param name="kind">What it is.</param>
/// <param name="from">The node that it draws from, or −1 for a plant.</param>
/// <param name="to">The node that it delivers to.</param>
internal sealed class Inlet(string id, InletKind kind, int from, int to)
{
    public string Id { get; } = id;

    public InletKind Kind { get; } = kind;

    public int From { get; } = from;

    public int To { get; } = to;

    public InletDuty Duty { get; init; }

    /// <summary>What it gives when it is on, in m³/s. For a plant, that is with all its pumps.</summary>
    public double FlowM3S { get; init; }

    /// <summary>What it gives over a mean day, in m³/s.</summary>
    public double MeanM3S { get; init; }

    /// <summary>The tank whose level switches it.</summary>
    public Store? Tank { get; set; }

    /// <summary>Whether there are plants on the side that it feeds too, so that it takes only what the other side can spare.</summary>
    public bool TakesSpare { get; init; }

    /// <summary>If so, the tank that it draws from, whose low level stops it.</summary>
    public Store? Donor { get; set; }

    /// <summary>The head at its outlet over that at its intake when it is on, in m.</summary>
    public double LiftM { get; set; }
}

/// <summary>A tank while it is being designed.</summary>
internal sealed class Store(int node, Tank tank, bool isRecorded)
{
    public int Node { get; } = node;

    public Tank Tank { get; set; } = tank;

    /// <summary>Whether its size is a utility's, and is kept.</summary>
    public bool IsRecorded { get; } = isRecorded;

    public double FloorM => Tank.ElevationM + Tank.MinLevelM;

    public double DepthM => Tank.MaxLevelM - Tank.MinLevelM;

    public double VolumeM3 => Math.PI / 4 * Tank.DiameterM * Tank.DiameterM * DepthM;

    /// <summary>The level at which it is a share full, in m.</summary>
    public double LevelAt(double share) => Math.Round(Tank.MinLevelM + share * DepthM, 2);
}

/// <summary>An engineered network while it is being worked out. Open pipes join only nodes of one zone, and inlets join the zones.</summary>
internal sealed class Waterworks(PipePlan plan, DesignBasis basis)
{
    private readonly HashSet<string> ids = [.. Enumerable.Range(0, plan.Nodes.Count).Select(plan.IdOf), .. plan.Links.Select(link => link.Name).OfType<string>()];

    public PipePlan Plan { get; } = plan;

    public DesignBasis Basis { get; } = basis;

    public WaterDesignOptions Options => Basis.Options;

    /// <summary>Each zone after its parent.</summary>
    public List<Zone> Zones { get; } = [];

    /// <summary>Each node's zone, or null for a node that is left out.</summary>
    public List<Zone?> ZoneOf { get; } = [.. plan.Nodes.Select(_ => (Zone?)null)];

    public List<Inlet> Inlets { get; } = [];

    public List<Store> Tanks { get; } = [];

    public List<WaterShortfall> Shortfalls { get; } = [];

    public int Add(PlanNode node, Zone zone)
    {
        ZoneOf.Add(zone);
        zone.Nodes.Add(Plan.Nodes.Count);
        return Plan.Add(node);
    }

    /// <summary>An id that nothing else has: the one wanted, or that with a number after it.</summary>
    public string NewId(string wanted)
    {
        string id = wanted;
        for (int copy = 1; !ids.Add(id); copy++)
            id = PipePlan.Id($"{wanted}_", copy);
        return id;
    }

    public void Miss(string node, WaterCriterion criterion, double value, FormattableString reason) =>
        Shortfalls.Add(new WaterShortfall(node, criterion, value, FormattableString.Invariant(reason)));
}
