using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Hydraulics;

/// <summary>A node at one time.</summary>
public readonly record struct NodeState
{
    /// <summary>The node's id.</summary>
    public string Id { get; internal init; }

    /// <summary>Its hydraulic head in m.</summary>
    public double HeadM { get; internal init; }

    /// <summary>Its head above its elevation, in m. For a tank, its level.</summary>
    public double PressureM { get; internal init; }

    /// <summary>What leaves the network here in m³/s, EPANET's "demand": delivered demand, emitter and leak flow, or a tank's or reservoir's net inflow.</summary>
    public double OutflowM3S { get; internal init; }

    /// <summary>What its users ask for, in m³/s.</summary>
    public double RequiredM3S { get; internal init; }

    /// <summary>What its users get, in m³/s. It is 0 where the node is cut off, or a fixed demand is drawn at negative pressure.</summary>
    public double ServedM3S { get; internal init; }

    /// <summary>Whether open links join it to a tank or a reservoir. If not, its head and pressure mean nothing.</summary>
    public bool IsConnected { get; internal init; }

    /// <summary>The pressure that a gauge would show: none where the node is cut off or drained.</summary>
    internal double GaugePressureM => IsConnected ? Math.Max(0, PressureM) : 0;
}

/// <summary>A link at one time.</summary>
public readonly record struct LinkState
{
    /// <summary>The link's id.</summary>
    public string Id { get; internal init; }

    /// <summary>Its flow in m³/s, positive from its first node to its second.</summary>
    public double FlowM3S { get; internal init; }

    /// <summary>Its status. It is closed for any reason, including a full tank or a pump short of head.</summary>
    public LinkStatus Status { get; internal init; }
}

/// <summary>A solution's values in SI, in the order of the model's nodes and links. Never modified.</summary>
internal sealed record SolvedValues(double[] Head, double[] Outflow, double[] Required, double[] Served, bool[] IsCutOff, double[] Flow, byte[] Status);

/// <summary>The state of a water model at one time. Immutable and safe to share between threads.</summary>
public sealed class HydraulicSnapshot
{
    private readonly SolvedValues values;

    internal HydraulicSnapshot(WaterModel model, TimeSpan time, bool converged, SolvedValues values) =>
        (Model, Time, Converged, this.values) = (model, time, converged, values);

    /// <summary>The model that was simulated.</summary>
    public WaterModel Model { get; }

    /// <summary>The time since the start.</summary>
    public TimeSpan Time { get; }

    /// <summary>Whether this solution converged. If not, its values are the last iteration's.</summary>
    public bool Converged { get; }

    /// <summary>Every node, in the model's order.</summary>
    public IEnumerable<NodeState> Nodes => Enumerable.Range(0, Model.Nodes.Count).Select(NodeAt);

    /// <summary>Every link, in the model's order.</summary>
    public IEnumerable<LinkState> Links => Enumerable.Range(0, Model.Links.Count).Select(LinkAt);

    /// <summary>What all users ask for, in m³/s. Inflows, given as negative demands, are left out.</summary>
    public double RequiredM3S => values.Required.Sum(demand => Math.Max(0, demand));

    /// <summary>What all users get, in m³/s.</summary>
    public double ServedM3S => values.Served.Sum();

    /// <summary>The share of demand that is served. 1 if there is none.</summary>
    public double ServedFraction => RequiredM3S is > 0 and var required ? ServedM3S / required : 1;

    /// <summary>The junction with the lowest pressure, among those that ask for water and are joined to a source. Null if there is none.</summary>
    public NodeState? LowestPressure => Users.Select(node => (NodeState?)node).MinBy(node => node!.Value.PressureM);

    /// <summary>The junctions that ask for water and are joined to a source.</summary>
    internal IEnumerable<NodeState> Users => Nodes.Where(node => node is { RequiredM3S: > 0, IsConnected: true });

    /// <summary>The iterations of the run up to and including this solution.</summary>
    internal long IterationsSoFar { get; init; }

    /// <summary>The node with an id.</summary>
    /// <exception cref="InvalidInputException">There is none.</exception>
    public NodeState Node(string id) => NodeAt(Model.IndexOfNode(id));

    /// <summary>The link with an id.</summary>
    /// <exception cref="InvalidInputException">There is none.</exception>
    public LinkState Link(string id) => LinkAt(Model.IndexOfLink(id));

    /// <summary>How far a node's pressure lies below a baseline's, in m. A node that is cut off or below 0 counts as having no pressure.</summary>
    /// <exception cref="InvalidInputException">Either model lacks the node.</exception>
    public double PressureDropM(string node, HydraulicSnapshot baseline) => baseline.Node(node).GaugePressureM - Node(node).GaugePressureM;

    /// <summary>
    /// The resilience index of Todini, "Looped water distribution networks design using a resilience index based
    /// heuristic approach": the power that reaches users beyond their need, over the most that could.
    /// </summary>
    /// <remarks>
    /// Σ q (h − h*) / (Σ Q H + Σ pump flow × lift − Σ q h*), with q the served demand, h* the elevation plus the required pressure,
    /// and Q H what reservoirs, tanks and inflows give. A filling tank counts against the input. It is 0 when nothing is
    /// served, negative when pressures fall short, and NaN when the input does not cover the need.
    /// </remarks>
    /// <param name="requiredPressureM">The pressure that users need, in m.</param>
    public double TodiniIndex(double requiredPressureM)
    {
        Require.NonNegative(requiredPressureM, "The required pressure");
        double surplus = 0, available = 0;
        foreach ((int i, WaterNode node) in Model.Nodes.Index())
        {
            double needed = node.DatumM + requiredPressureM;
            double given = node is not Junction ? -values.Outflow[i] : values.IsCutOff[i] ? 0 : Math.Max(0, -values.Required[i]);
            surplus += values.Served[i] * (values.Head[i] - needed);
            available += given * values.Head[i] - values.Served[i] * needed;
        }

        foreach ((int i, (int from, int to)) in Model.Ends.Index())
            available += Model.Links[i] is Pump && !values.IsCutOff[from] ? values.Flow[i] * Math.Max(0, values.Head[to] - values.Head[from]) : 0;
        return ServedFraction < 1e-6 || RequiredM3S == 0 ? 0 : available > 0 ? surplus / available : double.NaN;
    }

    internal NodeState NodeAt(int index) => new()
    {
        Id = Model.Nodes[index].Id,
        HeadM = values.Head[index],
        PressureM = values.Head[index] - Model.Nodes[index].DatumM / WaterUnits.Foot * WaterUnits.Foot,
        OutflowM3S = values.Outflow[index],
        RequiredM3S = values.Required[index],
        ServedM3S = values.Served[index],
        IsConnected = !values.IsCutOff[index],
    };

    internal LinkState LinkAt(int index) => new() { Id = Model.Links[index].Id, FlowM3S = values.Flow[index], Status = (LinkStatus)values.Status[index] };

    internal HydraulicSnapshot HeldUntil(TimeSpan time) => new(Model, time, Converged, values);
}
