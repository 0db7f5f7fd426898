using InfraSynth.Measures;
using InfraSynth.Networks;

namespace InfraSynth.Tests.Measures;

public class PublishedMeasuresTests
{
    [Theory]
    [InlineData(Sector.Water, 0.2221, 0.1575, 0.0246, 6, 50.7807, 67.18)]
    [InlineData(Sector.Power, 0.3247, 0.1485, 0.0347, 10, 71.6696, 119.07)]
    [InlineData(Sector.Gas, 0.3125, 0.3611, 0.0515, 4, 66.9558, 2059.06)]
    public void Shelby_has_the_printed_figures_of_tables_I_and_III(Sector sector, double cc, double te, double se, int td, double sd, double overall)
    {
        var measures = PublishedMeasures.Of(RealData.Network("shelby", sector), new MeasureOptions { Region = RealData.ShelbyTracts() });

        Assert.Equal((cc, te, se, td, sd, overall), (Math.Round(measures.Clustering, 4), Math.Round(measures.TopologicalEfficiency.Value, 4),
            Math.Round(measures.SpatialEfficiency.Value, 4), measures.TopologicalDiameter, Math.Round(measures.SpatialDiameter, 4), Math.Round(measures.OverallDistance.Value, 2)));
    }

    [Theory]
    [InlineData(Sector.Power, 0.2153, 0.2568, 9)]
    [InlineData(Sector.Gas, 0.1667, 0.4861, 4)]
    public void Xiamen_has_the_printed_figures_of_table_IV(Sector sector, double cc, double te, int td)
    {
        var measures = PublishedMeasures.Of(RealData.Network("xiamen", sector));

        Assert.Equal((cc, te, td), (Math.Round(measures.Clustering, 4), Math.Round(measures.TopologicalEfficiency.Value, 4), measures.TopologicalDiameter));
    }

    [Fact]
    public void Bounded_diameters_are_those_of_a_search_from_every_node() => Assert.All(Enumerable.Range(0, 300), seed =>
    {
        Network random = SmallNetworks.Random(seed);
        var network = new Network(Sector.Water, random.Nodes.Select((node, i) => node with { Role = (NodeRole)Math.Min(2, i % (2 + seed % 7)) }), random.Links);

        PublishedMeasures exact = PublishedMeasures.Of(network), bounded = PublishedMeasures.Of(network, new MeasureOptions { PathSources = 2 });

        Assert.Equal(exact.Values[3], bounded.Values[3]);
        Assert.Equal(exact.SpatialDiameter, bounded.SpatialDiameter, 1e-9);
        Assert.Equal(0, bounded.Values[4].Uncertainty);
    });

    [Fact]
    public void A_large_two_way_lattice_has_its_known_diameter() => Assert.Equal(new Measure("td", 199 + 149), PublishedMeasures.Of(SmallNetworks.Grid(200, 150)).Values[3]);

    [Theory]
    [InlineData(true, 0.5, 0.5, 0.75, 7)]
    [InlineData(false, 1, 1, 0.5, 4)]
    public void The_rules_decide_which_way_a_link_between_demand_nodes_runs(bool twoWay, double fill, double cc, double te, double sd)
    {
        Network network = SmallNetworks.Of([(0, 0), (3, 0), (3, 4)], [(0, 1), (2, 1)]);

        var measures = PublishedMeasures.Of(network, rules: new PublishedRules { SameRoleLinksTwoWay = twoWay, ClusteringFill = fill });

        Assert.Equal((cc, te, sd), (measures.Clustering, measures.TopologicalEfficiency.Value, measures.SpatialDiameter));
    }
}
