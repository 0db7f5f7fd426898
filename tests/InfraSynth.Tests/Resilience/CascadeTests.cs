using InfraSynth.Networks;
using InfraSynth.Physics;
using InfraSynth.Resilience;
using InfraSynth.Testing;

namespace InfraSynth.Tests.Resilience;

public class CascadeTests
{
    [Fact]
    public void Losing_the_gate_spreads_to_the_plant_the_pumps_and_the_tap_in_that_order()
    {
        Cascade cascade = Cascade.Of(TestSystems.Coupled().Without("gate"));

        Assert.Equal(
            ["0 gate Damaged", "1 meter CutOff", "2 plant NoFuel", "3 substation CutOff", "4 main NoPower", "4 feeder NoPower", "4 cooling NoPower", "4 fuel NoPower", "5 tap CutOff"],
            cascade.Failures.Select(failure => $"{failure.Round} {failure.Element.Id} {failure.Cause}"));
        Assert.Equal(new ServiceLevel(0, 0, 0, 0), cascade.Service);
    }

    [Fact]
    public void Water_still_runs_downhill_in_a_blackout()
    {
        Cascade cascade = Cascade.Of(TestSystems.Coupled(wellHeightM: 10).Without("line"));

        Assert.Equal(new ServiceLevel(1.0 / 3, 1, 0, 0), cascade.Service);
        Assert.Contains(cascade.Failures, failure => failure is { Element.Id: "plant", Cause: FailureCause.NoFuel, Round: 4 });
    }

    [Fact]
    public void Seeded_damage_ends_where_a_naive_fixed_point_does()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            DamagedSystem damage = Hazard.Random(0.001 * seed, 0.001 * seed).Strike(TestSystems.Seeded(seed % 5, 50), seed);
            (Cascade cascade, HashSet<string> live) = (Cascade.Of(damage), NaivelyLive(damage));

            Assert.All(damage.Intact.Networks.SelectMany(network => network.Nodes), node => Assert.Equal(live.Contains(node.Id), cascade.IsSupplied(node.Id)));
            Assert.Equal(damage.Intact.Gas.Demands.Where(node => live.Contains(node.Id)).Sum(node => node.Population.Value) / 927_644, cascade.Service.Gas.Value, 1e-9);
            Assert.Distinct(cascade.Failures.Select(failure => failure.Element));
        }
    }

    private static HashSet<string> NaivelyLive(DamagedSystem damage)
    {
        InfrastructureSystem system = damage.Intact;
        Dictionary<string, Node> nodes = system.Networks.SelectMany(network => network.Nodes).ToDictionary(node => node.Id);
        (HashSet<Link> broken, HashSet<Node> failed) = ([.. damage.FailedLinks], [.. damage.FailedNodes]);
        HashSet<Link> water = [.. system.Water.Links, .. system.Interdependencies.WaterToPower];
        ILookup<string, string> feeds = system.Interdependencies.Feeds.ToLookup(feed => feed.Pipe, feed => feed.Node);
        HashSet<string> live = [.. nodes.Keys];
        for (int round = 0; round < 40; round++)
        {
            HashSet<string> next = [.. nodes.Values.Where(node => node.Role == NodeRole.Supply && !failed.Contains(node)
                && Gets(node, system.Interdependencies.WaterToPower) && Gets(node, system.Interdependencies.GasToPower)).Select(node => node.Id)];
            for (int count = -1; count != next.Count;)
            {
                count = next.Count;
                next.UnionWith([.. system.Networks.SelectMany(network => network.Links).SelectMany(link => new[] { (link, link.From, link.To), (link, link.To, link.From) })
                    .Where(way => next.Contains(way.Item2) && !failed.Contains(nodes[way.Item3]) && Passes(way.link, way.Item2, way.Item3)).Select(way => way.Item3)]);
            }

            live = next;
        }

        return live;

        bool Passes(Link link, string from, string to) =>
            !broken.Contains(link) && (!feeds[link.Id].Any() || feeds[link.Id].Any(live.Contains) || (water.Contains(link) && nodes[from].ElevationM > nodes[to].ElevationM));

        bool Gets(Node plant, IEnumerable<Link> pipes) =>
            pipes.All(pipe => pipe.To != plant.Id) || pipes.Any(pipe => pipe.To == plant.Id && live.Contains(pipe.From) && Passes(pipe, pipe.From, pipe.To));
    }
}
