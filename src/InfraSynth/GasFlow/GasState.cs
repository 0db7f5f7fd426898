using InfraSynth.Physics;

namespace InfraSynth.GasFlow;

/// <summary>A stretch of pipe or a station between two nodes of a <see cref="GasState"/>.</summary>
/// <param name="Link">Its link in the model.</param>
/// <param name="From">The node where it starts.</param>
/// <param name="To">The node where it ends.</param>
/// <param name="Resistance">R in p_from² − p_to² = R q |q|, or 0 for a station.</param>
internal readonly record struct GasEdge(int Link, int From, int To, double Resistance);

/// <summary>
/// What is asked of a gas model at one moment, and the solver's answer. A pipe that may leak has a node of its own at its
/// middle, after the model's nodes. Edges start with the model's links, and a split pipe's second half comes after them.
/// </summary>
internal sealed class GasState
{
    private readonly Dictionary<int, int> middleOfPipe = [];

    public GasState(GasModel model, IEnumerable<int> splitPipes)
    {
        Model = model;
        List<NodePressures> pressures = [.. model.Pressures];
        List<GasEdge> edges = [.. model.Links.Select((link, index) => new GasEdge(index, model.Ends[index].From, model.Ends[index].To, ResistanceOf(link)))];
        foreach (int pipe in splitPipes.Distinct())
        {
            int middle = middleOfPipe[pipe] = pressures.Count;
            GasEdge half = edges[pipe] with { Resistance = edges[pipe].Resistance / 2 };
            pressures.Add(pressures[half.From]);
            edges[pipe] = half with { To = middle };
            edges.Add(half with { From = middle });
        }

        Pressures = [.. pressures];
        Edges = [.. edges];
        int nodes = Pressures.Length;
        IsNodeOut = new bool[nodes];
        IsLinkOut = new bool[model.Links.Count];
        IsStopped = new bool[model.Links.Count];
        SourceShare = [.. Enumerable.Repeat(1.0, nodes)];
        PlantDemand = new double[nodes];
        LeakAreaM2 = new double[nodes];
        IsReached = new bool[nodes];
        SquaredPressure = new double[nodes];
        Supplied = new double[nodes];
        ServedShare = new double[nodes];
        PlantShare = new double[nodes];
        Leaked = new double[nodes];
        Flow = new double[Edges.Length];
    }

    public GasModel Model { get; }

    public NodePressures[] Pressures { get; }

    public GasEdge[] Edges { get; }

    /// <summary>A factor on every customer's demand.</summary>
    public double DemandFactor { get; set; } = 1;

    /// <summary>Whether each node is shut, with every link that meets there.</summary>
    public bool[] IsNodeOut { get; }

    public bool[] IsLinkOut { get; }

    /// <summary>Whether each compressor lacks power, and so gives no lift.</summary>
    public bool[] IsStopped { get; }

    /// <summary>The share of its capacity that each source has. At 0 it gives nothing, even if it has no limit.</summary>
    public double[] SourceShare { get; }

    /// <summary>What power plants ask for at each node.</summary>
    public double[] PlantDemand { get; }

    public double[] LeakAreaM2 { get; }

    /// <summary>Whether gas from a working source can reach each node.</summary>
    public bool[] IsReached { get; }

    public double[] SquaredPressure { get; }

    public double[] Supplied { get; }

    /// <summary>The share of its customers' demand that each node serves.</summary>
    public double[] ServedShare { get; }

    /// <summary>The share of its plants' demand that each node serves.</summary>
    public double[] PlantShare { get; }

    public double[] Leaked { get; }

    public double[] Flow { get; }

    /// <summary>The node at the middle of a split pipe.</summary>
    public int MiddleOf(int pipe) => middleOfPipe[pipe];

    /// <summary>What a node's customers ask for now.</summary>
    public double Demand(int node) => node < Model.Nodes.Count ? DemandFactor * Model.Nodes[node].DemandM3S : 0;

    /// <summary>Whether a node is a source that works.</summary>
    public bool Supplies(int node) =>
        node < Model.Nodes.Count && Model.Nodes[node] is { SourcePressurePa: not null, SourceCapacityM3S: not 0 } && !IsNodeOut[node] && SourceShare[node] > 0;

    public bool IsOpen(in GasEdge edge) =>
        !IsLinkOut[edge.Link] && !IsNodeOut[edge.From] && !IsNodeOut[edge.To] && Model.Links[edge.Link] is not Regulator { CapacityM3S: 0 };

    private double ResistanceOf(GasLink link) => link is GasPipe pipe ? new GasPipeLaw(Model.Parameters, pipe.LengthM, pipe.DiameterM).Resistance : 0;
}
