using InfraSynth.Networks;

namespace InfraSynth.Flow;

/// <summary>
/// Who is served first when not everyone can be. Service is the weighted mean over sectors of the share of their
/// residents' demand that is met. Weights are above 0, and no demand may count over 1,000 times as much as another.
/// </summary>
public sealed record ServicePriorities
{
    private const double WidestRatio = 1000;

    /// <summary>The weight of the share of water that is served.</summary>
    public double Water { get; init; } = 1;

    /// <summary>The weight of the share of power that is served.</summary>
    public double Power { get; init; } = 1;

    /// <summary>The weight of the share of gas that is served.</summary>
    public double Gas { get; init; } = 1;

    /// <summary>How many times the demand of these nodes counts within its sector, by id. Every other node's counts once.</summary>
    public IReadOnlyDictionary<string, double> Nodes { get; init; } = new Dictionary<string, double>();

    /// <summary>A checked copy, which later changes to the dictionary do not reach.</summary>
    internal ServicePriorities ValidatedFor(SystemGraph graph)
    {
        foreach (Sector sector in Enum.GetValues<Sector>())
            Require.Positive(Of(sector), $"The priority of {sector.Name()}");
        foreach ((string id, double weight) in Nodes)
        {
            Require.That(graph.Nodes[graph.NodeIndex(id)].Node.Role == NodeRole.Demand, $"Node '{id}' has a priority, but is not a demand node. Remove it.");
            Require.Positive(weight, $"The priority of node '{id}'");
        }

        // Past this, the solver's tolerance on the highest would blur the lowest.
        double[] weights = [.. graph.Nodes.Where(at => at.Node.Role == NodeRole.Demand).Select(at => Of(at.Sector) * Nodes.GetValueOrDefault(at.Node.Id, 1)).DefaultIfEmpty(1)];
        Require.That(weights.Max() <= WidestRatio * weights.Min(), $"The priorities run from {weights.Min()} to {weights.Max()}. Keep them within a factor of {WidestRatio}.");
        return this with { Nodes = new Dictionary<string, double>(Nodes, StringComparer.Ordinal).AsReadOnly() };
    }

    /// <summary>What a unit of each node's demand adds to the service, which is 1 when all demand is met.</summary>
    internal double[] Values(SystemGraph graph, double[] demands)
    {
        double[] values = Array.ConvertAll(graph.Nodes, at => Nodes.GetValueOrDefault(at.Node.Id, 1)), totals = new double[3];
        for (int node = 0; node < values.Length; node++)
            totals[(int)graph.Nodes[node].Sector] += values[node] * demands[node];
        double sectors = Enum.GetValues<Sector>().Where(sector => totals[(int)sector] > 0).Sum(Of);
        return [.. graph.Nodes.Select((at, node) => demands[node] > 0 ? values[node] * Of(at.Sector) / sectors / totals[(int)at.Sector] : 0)];
    }

    private double Of(Sector sector) => sector switch { Sector.Water => Water, Sector.Power => Power, _ => Gas };
}
