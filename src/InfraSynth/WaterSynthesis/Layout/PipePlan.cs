using System.Globalization;
using InfraSynth.Geography;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Numerics;
using InfraSynth.Spatial;
using NetTopologySuite.Geometries.Prepared;

namespace InfraSynth.WaterSynthesis;

/// <summary>Why a pipe is there.</summary>
internal enum PipeOrigin
{
    Flow,
    Loop,
    Known,
    Connection,
}

/// <summary>A junction, or a plant or tank. Its head is a plant's.</summary>
internal sealed record PlanNode(PlanePoint Position, string? Name = null)
{
    public double ElevationM { get; init; }

    public double DemandM3S { get; init; }

    /// <summary>The part of its demand that is the same at every hour.</summary>
    public double SteadyM3S { get; init; }

    public WaterPlant? Plant { get; init; }

    public double HeadM { get; init; }

    public Tank? Tank { get; init; }

    /// <summary>Whether a tank is to be joined to it after the design pass.</summary>
    public bool HoldsTank { get; init; }

    public bool IsJunction => Plant is null && Tank is null;
}

/// <summary>A pipe, or a recorded pump. Water is meant to go from its start to its end.</summary>
internal sealed record PlanLink(int From, int To, PlanePoint[] Path)
{
    public double LengthM { get; init; } = Math.Max(1, Path.LengthM());

    /// <summary>Its id, or null to number it.</summary>
    public string? Name { get; init; }

    public double DiameterM { get; init; }

    public double? Roughness { get; init; }

    public PipeOrigin Origin { get; init; }

    /// <summary>The road edge that it follows, or −1.</summary>
    public int Road { get; init; } = -1;

    /// <summary>Whether its road is a bridge or a tunnel.</summary>
    public bool IsOffGround { get; init; }

    public (double FlowM3S, double HeadM)? Pump { get; init; }

    /// <summary>A booster at its start.</summary>
    public (double FlowM3S, double HeadM)? Booster { get; init; }

    /// <summary>The head that a pressure-reducing valve at its end holds.</summary>
    public double? ReducedHeadM { get; init; }

    public bool IsClosed { get; init; }

    /// <summary>Whether it is closed between two plants' areas, and opens when one runs dry.</summary>
    public bool IsStandby { get; init; }

    public bool IsRemoved { get; init; }

    public PlanLink Reversed() => this with { From = To, To = From, Path = [.. Enumerable.Reverse(Path)] };
}

/// <summary>A water network while it is being worked out. A node that no link touches is no part of it.</summary>
internal sealed record PipePlan(Projection? Projection, List<PlanNode> Nodes, List<PlanLink> Links, List<string> Notes)
{
    /// <summary>The service area, or null.</summary>
    public IPreparedGeometry? Area { get; init; }

    /// <summary>The roads that it was laid along, for maps.</summary>
    public IReadOnlyList<RoadEdge> Roads { get; init; } = [];

    public int[] Plants => [.. Enumerable.Range(0, Nodes.Count).Where(node => Nodes[node].Plant is not null)];

    public double LengthM => Laid.Sum(link => link.LengthM);

    public double MeanDiameterM => Laid.Sum(link => link.LengthM * link.DiameterM) / LengthM;

    public IEnumerable<PlanLink> Laid => Links.Where(link => !link.IsRemoved && link.Pump is null);

    public PipePlan Copy() => this with { Nodes = [.. Nodes], Links = [.. Links], Notes = [.. Notes] };

    public Incidence Graph() => new(Nodes.Count, Links.Select(link => (link.From, link.To)));

    public string IdOf(int node) => Nodes[node].Name ?? Id("J", node);

    public static string Id(string prefix, int index) => string.Create(CultureInfo.InvariantCulture, $"{prefix}{index + 1}");

    public void Note(FormattableString note) => Notes.Add(FormattableString.Invariant(note));

    public int Add(PlanNode node)
    {
        Nodes.Add(node);
        return Nodes.Count - 1;
    }

    /// <summary>Where a user's position falls. One on the far side of the globe falls far away, and is then found to be out of reach.</summary>
    public PlanePoint Place(double x, double y, string what)
    {
        try
        {
            if (Projection is null)
                return Shapes.ToPlane(x, y, null);
            Projection.RequireOnGlobe(x, y);
            return Projection.ToPlaneAnywhere(x, y);
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException($"{what}: {error.Message}", error);
        }
    }

    /// <summary>The weighted mean of some nodes' positions.</summary>
    public PlanePoint CentreOf(IReadOnlyCollection<int> nodes, Func<int, double> weight)
    {
        double total = nodes.Sum(weight);
        return new(nodes.Sum(node => weight(node) * Nodes[node].Position.X) / total, nodes.Sum(node => weight(node) * Nodes[node].Position.Y) / total);
    }

    public bool InArea(PlanePoint position) => Area?.Covers(Shapes.Factory.CreatePoint(Shapes.AsCoordinate(position))) ?? true;

    public (double X, double Y) AsGiven(PlanePoint position) => Projection?.ToGlobe(position) ?? (position.X, position.Y);

    public DisjointSets Pieces()
    {
        var pieces = new DisjointSets(Nodes.Count);
        Links.ForEach(link => pieces.Join(link.From, link.To));
        return pieces;
    }

    /// <summary>Drops the pieces that have no plant, and the nodes that are left without links.</summary>
    public (int Pieces, double LengthM) KeepFed()
    {
        DisjointSets pieces = Pieces();
        HashSet<int> fed = [.. Plants.Select(pieces.Find)];
        PlanLink[] kept = [.. Links.Where(link => fed.Contains(pieces.Find(link.From)))], dropped = [.. Links.Where(link => !fed.Contains(pieces.Find(link.From)))];
        int[] renumbered = new int[Nodes.Count];
        PlanNode[] old = [.. Nodes];
        Nodes.Clear();
        foreach ((int index, PlanNode node) in old.Index().Where(node => fed.Contains(pieces.Find(node.Index))))
            renumbered[index] = Add(node);
        Links.Clear();
        Links.AddRange(kept.Select(link => link with { From = renumbered[link.From], To = renumbered[link.To] }));
        return (dropped.DistinctBy(link => pieces.Find(link.From)).Count(), dropped.Sum(link => link.LengthM));
    }
}
