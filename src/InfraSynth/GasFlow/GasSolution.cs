namespace InfraSynth.GasFlow;

/// <summary>The steady state of a <see cref="GasModel"/>. Flows are in standard m³/s. Immutable and safe to share between threads.</summary>
public sealed class GasSolution
{
    private readonly GasState state;

    /// <summary>Takes over a solved state, which nothing may change afterwards.</summary>
    internal GasSolution(GasState state) => this.state = state;

    /// <summary>The model that was solved.</summary>
    public GasModel Model => state.Model;

    /// <summary>The share of all demand that is served. It is 1 if nothing is asked for.</summary>
    public double ServedFraction
    {
        get
        {
            IEnumerable<int> nodes = Enumerable.Range(0, Model.Nodes.Count);
            double asked = nodes.Sum(state.Demand);
            return asked > 0 ? nodes.Sum(Served) / asked : 1;
        }
    }

    /// <summary>A node's absolute pressure. One that no source reaches has the air's.</summary>
    /// <exception cref="InvalidInputException">There is no such node.</exception>
    public double PressurePa(string node) => Math.Sqrt(Math.Max(0, state.SquaredPressure[Model.IndexOfNode(node)]));

    /// <summary>What a node's customers get.</summary>
    /// <exception cref="InvalidInputException">There is no such node.</exception>
    public double ServedM3S(string node) => Served(Model.IndexOfNode(node));

    /// <summary>What a source gives, or 0 for another node.</summary>
    /// <exception cref="InvalidInputException">There is no such node.</exception>
    public double SuppliedM3S(string node) => state.Supplied[Model.IndexOfNode(node)];

    /// <summary>A link's flow, positive from its start to its end.</summary>
    /// <exception cref="InvalidInputException">There is no such link.</exception>
    public double FlowM3S(string link) => state.Flow[Model.IndexOfLink(link)];

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{100 * ServedFraction:F1}% of the gas demand is served");

    private double Served(int node) => state.Demand(node) * state.ServedShare[node];
}
