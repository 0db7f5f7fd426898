using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Spatial;

namespace InfraSynth.Tests.Generation;

public sealed class CustomMethodTests
{
    private static readonly SystemBuilder Builder = new SystemBuilder(Region.Plane(1000, 1000).WithPopulation((_, _) => 1, total: 500), seed: 3).AddWater(1, 0, 3);

    [Fact]
    public void A_users_siting_and_wiring_give_exactly_their_sites_and_links()
    {
        Siting rows = Siting.Of(task => Enumerable.Range(1, task.Count).Select(place => new PlanePoint(100 * place, task.Role == NodeRole.Supply ? 100 : 400)));
        Wiring star = Wiring.Of(task => Enumerable.Range(1, task.Sites.Count - 1).Select(site => (0, site)));

        Network water = Builder.WithSiting(rows).WithWiring(star).Build().Water;

        Assert.Equal(new PlanePoint(100, 100), water.Supplies.Single().Position);
        Assert.All(water.Links, link => Assert.Equal(water.Supplies[0].Id, link.From));
        Assert.Equal([300, Math.Sqrt(100_000), Math.Sqrt(130_000)], water.Links.Select(link => link.LengthM).Order(), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void Wrong_sites_and_links_are_refused_with_their_cause()
    {
        static void Refused(string cause, SystemBuilder builder) => Assert.Contains(cause, Assert.Throws<InvalidInputException>(() => builder.Build()).Message);

        Refused("links sites 0 and 4", Builder.WithWiring(Wiring.Of(_ => [(0, 4)])));
        Refused("gave 0 sites for 3 nodes", Builder.WithSiting(Siting.Of(_ => [])));
        Refused("outside the region", Builder.WithSiting(Siting.Of(task => Enumerable.Repeat(new PlanePoint(-5000, 0), task.Count))));
    }
}
