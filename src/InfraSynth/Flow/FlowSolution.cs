using InfraSynth.Flow.Model;
using InfraSynth.Networks;

namespace InfraSynth.Flow;

/// <summary>The state of a node in one hour. Flows are in m³/s or W, and a value that does not apply is null.</summary>
public sealed record NodeFlow
{
    internal NodeFlow(string id) => Id = id;

    /// <summary>The node's id.</summary>
    public string Id { get; }

    /// <summary>What a demand node's residents ask for. Plants and pumps that it serves are not included.</summary>
    public double? Demand { get; internal init; }

    /// <summary>What a demand node's residents get.</summary>
    public double? Served { get; internal init; }

    /// <summary>What a supply node gives.</summary>
    public double? Supply { get; internal init; }

    /// <summary>A gas node's absolute pressure. Null when no gas reaches it.</summary>
    public double? PressurePa { get; internal init; }

    /// <summary>A power node's voltage angle. It is 0 at one plant of each island, and null when no power reaches it.</summary>
    public double? AngleRad { get; internal init; }
}

/// <summary>The state of a link in one hour. A value that does not apply is null.</summary>
public sealed record LinkFlow
{
    internal LinkFlow(string id, double flow) => (Id, Flow) = (id, flow);

    /// <summary>The link's id.</summary>
    public string Id { get; }

    /// <summary>The flow in m³/s or W, positive from the link's start to its end.</summary>
    public double Flow { get; }

    /// <summary>The power that a pipe's pump or compressor takes.</summary>
    public double? PowerW { get; internal init; }

    /// <summary>The absolute pressure at which a gas pipe reaches its plant.</summary>
    public double? OutletPressurePa { get; internal init; }
}

/// <summary>How a system runs in one hour. Immutable and safe to share between threads.</summary>
public sealed class FlowSolution
{
    internal FlowSolution(FlowProblem problem, FlowLayout layout, FlowState state)
    {
        (Problem, Layout, CostPerSecond) = (problem, layout, state.CostPerSecond);
        Service = problem.ServedShare(state);
        Nodes = Array.AsReadOnly<NodeFlow>([.. layout.Nodes.Select((at, node) => new NodeFlow(at.Node.Id)
        {
            Demand = at.Node.Role == NodeRole.Demand ? state.Demands[node] : null,
            Served = at.Node.Role == NodeRole.Demand ? state.Demands[node] - state.Unserved[node] : null,
            Supply = at.Node.Role == NodeRole.Supply ? state.Supplies[node] : null,
            PressurePa = at is { Sector: Sector.Gas, IsLive: true } ? state.PressuresPa[node] : null,
            AngleRad = at is { Sector: Sector.Power, IsLive: true } ? state.AnglesRad[node] : null,
        })]);
        Links = Array.AsReadOnly<LinkFlow>([.. layout.Links.Select(link => new LinkFlow(link.Id, state.Flows[link.Index])
        {
            PowerW = link.Sector == Sector.Power ? null : state.PowersW[link.Index],
            OutletPressurePa = link is { Sector: Sector.Gas, ToPlant: true, IsOut: false } ? state.EndPressuresPa[link.Index] : null,
        })]);
    }

    /// <summary>What was solved, with its system, hour and parameters.</summary>
    public FlowProblem Problem { get; }

    /// <summary>The cost of moving water and gas and of generating power, per second.</summary>
    public double CostPerSecond { get; }

    /// <summary>The served share of the residents' demand, from 0 to 1, as a mean over sectors weighted by the problem's priorities.</summary>
    public double Service { get; }

    /// <summary>Every node, in the order of the system's networks and their nodes.</summary>
    public IReadOnlyList<NodeFlow> Nodes { get; }

    /// <summary>Every link: those of the system's networks in order, then the water pipes to plants, then the gas pipes to plants.</summary>
    public IReadOnlyList<LinkFlow> Links { get; }

    /// <summary>What was in service.</summary>
    internal FlowLayout Layout { get; }

    /// <summary>The state of the node with an id.</summary>
    /// <exception cref="InvalidInputException">The system has no such node.</exception>
    public NodeFlow Node(string id) => Nodes[Layout.Graph.NodeIndex(id)];

    /// <summary>The state of the link with an id.</summary>
    /// <exception cref="InvalidInputException">The system has no such link.</exception>
    public LinkFlow Link(string id) => Links[Layout.Graph.LinkIndex(id)];

    /// <summary>What a sector's supply nodes give together, in m³/s or W. It also covers what the other sectors take.</summary>
    public double TotalSupply(Sector sector) => Total(sector, node => node.Supply);

    /// <summary>What a sector's residents ask for together, in m³/s or W.</summary>
    public double TotalDemand(Sector sector) => Total(sector, node => node.Demand);

    /// <summary>The share of a sector's residents' demand that is met, from 0 to 1. It is 1 when they ask for nothing.</summary>
    public double ServedFraction(Sector sector) => TotalDemand(sector) is > 0 and var asked ? Total(sector, node => node.Served) / asked : 1;

    /// <inheritdoc/>
    public override string ToString() => $"{Problem}, costing {Prose.Number(CostPerSecond)} per second";

    private double Total(Sector sector, Func<NodeFlow, double?> part) => Nodes.Where((_, node) => Layout.Nodes[node].Sector == sector).Sum(part) ?? 0;
}
