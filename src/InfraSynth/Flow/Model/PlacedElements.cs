using InfraSynth.Networks;
using InfraSynth.Physics;
using static System.FormattableString;

namespace InfraSynth.Flow.Model;

/// <summary>A node, and the index of the first node of the connected piece of its network.</summary>
internal readonly record struct PlacedNode(Node Node, Sector Sector, int Piece)
{
    /// <summary>False for a node that damage has cut off. It has no equations.</summary>
    public bool IsLive { get; init; } = true;

    /// <summary>Whether it is a supply that works.</summary>
    public bool CanSupply { get; init; } = Node.Role == NodeRole.Supply;
}

/// <summary>A link between indexed nodes, with its law. Its sector is what it carries.</summary>
internal sealed record PlacedLink(int Index, Link Link, Sector Sector, int From, int To, bool ToPlant)
{
    public string Id => Link.Id;

    /// <summary>Whether damage leaves it with no flow and no equations.</summary>
    public bool IsOut { get; init; }

    /// <summary>Whether it is a water pipe that moves only what gravity moves.</summary>
    public bool IsUnpowered { get; init; }

    public WaterPipeLaw? Water { get; init; }

    public GasPipeLaw? Gas { get; init; }

    public double SusceptanceWPerRad { get; init; }

    /// <summary>The cost per second of a flow of 1 m³/s.</summary>
    public double CostPerFlow { get; init; }

    /// <summary>The power nodes that drive a pipe. With none, its power comes from outside the system.</summary>
    public (int Node, double Share)[] Feeds { get; init; } = [];
}

/// <summary>A plant's need of water or gas. A plant with no pipe of a sector gets that from outside the system.</summary>
internal sealed record PlantIntake(int Plant, Sector Sector, PlantLaw Law);

/// <summary>Flows as a message gives them.</summary>
internal static class FlowWords
{
    public static string Amount(this Sector sector, double flow) => sector == Sector.Power ? Invariant($"{flow / 1e6:G4} MW") : Invariant($"{flow:G4} m³/s");
}
