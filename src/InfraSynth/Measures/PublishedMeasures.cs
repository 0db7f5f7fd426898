using InfraSynth.Networks;
using InfraSynth.Spatial;

namespace InfraSynth.Measures;

/// <summary>The rules that differ between the rows of Table III of Wang, Yu and Baroud. The defaults are those of its real networks.</summary>
public sealed record PublishedRules
{
    /// <summary>Whether a link between two nodes of one role runs both ways. The paper's generated networks have false.</summary>
    public bool SameRoleLinksTwoWay { get; init; } = true;

    /// <summary>The clustering of a node with under two out-neighbours. The paper's two baselines have 1.</summary>
    public double ClusteringFill { get; init; } = 0.5;
}

/// <summary>
/// The measures of Tables I and III of Wang, Yu and Baroud, as their code computed them: on directed arcs, in Mercator
/// kilometres, and with the last rows that are not supplies as the demand nodes, whatever their role. Immutable.
/// </summary>
public sealed class PublishedMeasures
{
    private PublishedMeasures(Measure[] values) => Values = Array.AsReadOnly(values);

    /// <summary>Every measure with its name and uncertainty, always in the same order.</summary>
    public IReadOnlyList<Measure> Values { get; }

    /// <summary>CC: the mean over nodes of the share of ordered out-neighbour pairs that have an arc.</summary>
    public double Clustering => Values[0].Value.GetValueOrDefault();

    /// <summary>TE: the mean over supply and demand pairs of 1 / hops. Null without such pairs.</summary>
    public double? TopologicalEfficiency => Values[1].Value;

    /// <summary>SE: the mean over supply and demand pairs of 1 / shortest path length, per Mercator km. Null without such pairs.</summary>
    public double? SpatialEfficiency => Values[2].Value;

    /// <summary>TD: the most hops from any node to one that it reaches.</summary>
    public int TopologicalDiameter => (int)Values[3].Value.GetValueOrDefault();

    /// <summary>SD: the longest shortest path from any node to one that it reaches, in Mercator km.</summary>
    public double SpatialDiameter => Values[4].Value.GetValueOrDefault();

    /// <summary>The overall distance of Table I, which has no unit. It needs a region.</summary>
    public double? OverallDistance => Values[5].Value;

    /// <summary>Measures a network.</summary>
    /// <exception cref="InvalidInputException">An option is out of range, or the region does not fit the network.</exception>
    public static PublishedMeasures Of(Network network, MeasureOptions? options = null, PublishedRules? rules = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(network);
        (options, rules) = (options ?? new MeasureOptions(), rules ?? new PublishedRules());
        Require.Between(rules.ClusteringFill, 0, 1, "The clustering fill");
        var work = Workload.Of(options.MaxThreads, options.Progress, cancellation);
        PlanePoint[] positions = [.. network.Nodes.Select(node => Access.PublishedPosition(node.Position, network.Projection))];
        (int From, int To)[] reversed = [.. network.Ends
            .Where(ends => rules.SameRoleLinksTwoWay && network.Nodes[ends.From].Role == network.Nodes[ends.To].Role).Select(ends => (ends.To, ends.From))];
        SimpleGraph graph = Graph([.. network.Ends, .. reversed]), twoWay = Graph([.. reversed, .. reversed.Select(arc => (arc.To, arc.From))]);
        int[] all = [.. Enumerable.Range(0, graph.NodeCount)];
        int demands = network.Demands.Count, most = options.SourceCount(all.Length);
        bool[] isDemand = new bool[all.Length];
        foreach (int node in Access.PublishedDemands(network))
            isDemand[node] = true;

        int[] supplies = Array.FindAll(all, node => network.Nodes[node].Role == NodeRole.Supply);
        var fromSupplies = new PathSurvey(graph, positions, supplies, isDemand, most, options.Seed, work.Part(0, 0.5));
        PathSurvey? fromAll = most < all.Length ? null : new PathSurvey(graph, positions, all, isDemand, most, options.Seed, work.Part(0.5, 1));
        Measure[] values =
        [
            new("cc", all.Average(node => graph.Degree(node) is var k and >= 2 ? graph.ArcsAmongNeighbours(node) / (k * (k - 1.0)) : rules.ClusteringFill)),
            fromSupplies.Ratio("te", sums => sums.InverseHops, _ => demands),
            fromSupplies.Ratio("se", sums => sums.InverseLength, _ => demands),
            fromAll is null ? Diameter.Of("td", graph, twoWay, byLength: false, cancellation) : new("td", fromAll.Most(sums => sums.MostHops)),
            fromAll is null ? Diameter.Of("sd", graph, twoWay, byLength: true, cancellation) : new("sd", fromAll.Most(sums => sums.Longest)),
            new("overall_distance", Access.PublishedScore(network, options.Region, cancellation)),
        ];
        work.Report("Done", 1);
        return new PublishedMeasures(values);

        SimpleGraph Graph((int From, int To)[] arcs) => new(positions.Length, arcs.Select(arc => (arc.From, arc.To, positions[arc.From].DistanceTo(positions[arc.To]))));
    }
}
