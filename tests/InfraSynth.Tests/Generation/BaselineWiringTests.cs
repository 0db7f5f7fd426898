using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Measures;
using InfraSynth.Networks;

namespace InfraSynth.Tests.Generation;

public class BaselineWiringTests
{
    [Theory]
    [InlineData(1, false)]
    [InlineData(3, true)]
    public void Ouyang_links_each_demand_node_to_the_nearest_before_it(int links, bool feedsFirst)
    {
        Network water = Water(new OuyangWiring { LinksPerNode = links, FeedsFirstDemand = feedsFirst });

        Assert.Empty(water.Transmissions);
        Assert.Equal(
            water.Demands.Skip(feedsFirst ? 0 : 1).SelectMany(node => water.Nodes.TakeWhile(other => other != node)
                .OrderBy(other => other.Position.DistanceTo(node.Position)).Take(links).Select(other => (other.Id, node.Id))),
            water.Links.Select(link => (link.From, link.To)));
    }

    [Fact]
    public void Fu_joins_the_supplies_by_a_tree_and_grows_hubs_with_the_degree_exponent()
    {
        Network even = Water(new FuWiring { DegreeExponent = 0 }), hubs = Water(new FuWiring { DegreeExponent = 2 });

        Guarantees.Hold(hubs);
        Assert.Equal(8 + 2 * 306, hubs.Links.Count);
        Assert.True(StandardMeasures.Of(hubs).DegreeSpread > 1.5 * StandardMeasures.Of(even).DegreeSpread);
    }

    [Fact]
    public void Lambda_is_fitted_as_the_mean_degree() => Assert.Equal(34 / 12.0, PublishedWiring.Like(SmallNetworks.Grid(4, 3)).Lambda);

    private static Network Water(Wiring wiring) => new SystemBuilder(Region.SampleCounty, 4).AddWater(9, 6, 300, wiring).Build().Water;
}
