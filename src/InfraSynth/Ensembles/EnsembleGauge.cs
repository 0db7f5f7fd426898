using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Measures;
using InfraSynth.Networks;

namespace InfraSynth.Ensembles;

/// <summary>Measures members and references under one convention.</summary>
internal sealed class EnsembleGauge
{
    private const string Difference = "da";
    private readonly SystemRecipe recipe;
    private readonly MeasureConvention convention;
    private readonly Dictionary<Sector, (Network Network, IReadOnlyList<Measure> Values)> references = [];

    public EnsembleGauge(SystemRecipe recipe, ComparisonOptions options, CancellationToken cancellation)
    {
        (this.recipe, convention) = (recipe, Require.Defined(options.Convention));
        foreach (Network real in options.References)
        {
            Require.That(!references.ContainsKey(real.Sector), $"There are two {real.Sector.Name()} references. Give one for each sector.");
            Region? region = recipe.Region is not null && StandsIn(real, recipe.Region) ? recipe.Region : null;
            references[real.Sector] = (real, [.. Values(real, region, new PublishedRules(), cancellation), new Measure(Difference, 0)]);
        }
    }

    public MemberMeasures[] Measure(EnsembleMember member, CancellationToken cancellation) => [.. member.System.Networks.Select(network =>
    {
        PublishedRules rules = OrderOf(network.Sector) is { } order
            ? new() { SameRoleLinksTwoWay = false, ClusteringFill = recipe.WiringOf(order) is OuyangWiring or FuWiring ? 1 : 0.5 }
            : new();
        double? difference = references.TryGetValue(network.Sector, out var real) ? AdjacencyDifference.Between(real.Network, network, cancellation) : null;
        return new MemberMeasures(member.Index, member.Seed, network.Sector, [.. Values(network, recipe.Region, rules, cancellation), new Measure(Difference, difference)]);
    })];

    /// <summary>The names of a member's measures, which are those of any network.</summary>
    public string[] Names() =>
        [.. Values(new Network(Sector.Water, [new Node("only", NodeRole.Supply, default)], []), null, new PublishedRules(), default).Select(measure => measure.Name), Difference];

    public double? RealValue(Sector sector, string name)
    {
        if (references.TryGetValue(sector, out var real))
            return real.Values.First(measure => measure.Name == name).Value;
        return OrderOf(sector) is { } order && recipe.WiringOf(order) is CalibratedWiring wiring ? wiring.ProfileFor(sector).Figure(name, recipe.CountsOf(order).Total) : null;
    }

    /// <summary>Access distance means nothing for a network from somewhere else.</summary>
    private static bool StandsIn(Network network, Region region)
    {
        if (network.Projection is null != region.Projection is null)
            return false;
        NetTopologySuite.Geometries.Envelope box = region.Boundary.EnvelopeInternal;
        return 2 * network.Nodes.Count(node =>
        {
            (double x, double y) = (node.Position.X, node.Position.Y);
            if (network.Projection?.ToGlobe(node.Position) is var (longitude, latitude))
                (x, y) = region.Projection!.ToPlaneAnywhere(longitude, latitude);
            return box.Contains(x, y);
        }) > network.Nodes.Count;
    }

    private NetworkOrder? OrderOf(Sector sector) => recipe.Orders.Find(order => order.Sector == sector);

    private IReadOnlyList<Measure> Values(Network network, Region? region, PublishedRules rules, CancellationToken cancellation)
    {
        var options = new MeasureOptions { Region = region, MaxThreads = 1 };
        return convention == MeasureConvention.Standard ? StandardMeasures.Of(network, options, cancellation).Values : PublishedMeasures.Of(network, options, rules, cancellation).Values;
    }
}
