using InfraSynth.Measures;
using InfraSynth.Networks;
using InfraSynth.Resilience;
using InfraSynth.Testing;
using NetTopologySuite.IO;

namespace InfraSynth.Tests.Resilience;

public class HazardTests
{
    private const int Events = 20_000;
    private static readonly InfrastructureSystem Coupled = TestSystems.Coupled();

    [Fact]
    public void Damage_is_a_new_value_and_adds_up()
    {
        DamagedSystem first = Coupled.Without(Coupled.Gas["gate"]), second = first.Without(Coupled.Power.Links[0]).Without("fuel");

        Assert.Equal(["gate"], Ids(first));
        Assert.Equal(["gate", "line", "fuel"], Ids(second));
        Assert.Equal((1, 0), (second.Remaining(Sector.Gas).Nodes.Count, second.Remaining(Sector.Gas).Links.Count));
        Assert.Contains("no node or link 'nowhere'", Assert.Throws<InvalidInputException>(() => Coupled.Without("nowhere")).Message);
    }

    [Fact]
    public void Random_failures_have_their_chances()
    {
        Assert.Equal(0.1, Frequency(Hazard.Random(nodeChance: 0.1, linkChance: 0.3), "tap"), 0.01);
        Assert.Equal(0.3, Frequency(Hazard.Random(nodeChance: 0.1, linkChance: 0.3), "fuel"), 0.01);
    }

    [Fact]
    public void An_area_takes_the_nodes_inside_and_the_links_that_cross()
    {
        Assert.Equal(["line"], Ids(Hazard.Circle(5000, 900, radiusM: 1000).Strike(Coupled)));
        Assert.Empty(Ids(Hazard.Circle(5000, 1100, radiusM: 1000).Strike(Coupled)));
        Assert.Equal(["tap", "main", "cooling"], Ids(Hazard.Area(new WKTReader().Read("POLYGON ((-1 9000, 1 9000, 1 11000, -1 11000, -1 9000))")).Strike(Coupled)));
    }

    [Fact]
    public void On_the_globe_a_place_is_longitude_and_latitude()
    {
        InfrastructureSystem county = TestSystems.Seeded(1);
        (double longitude, double latitude) = county.Projection.ToGlobe(county.Gas.Supplies[0].Position);

        Assert.Equal([county.Gas.Supplies[0]], Hazard.Circle(longitude, latitude, radiusM: 1).Strike(county).FailedNodes);
        Assert.Throws<InvalidInputException>(() => Hazard.Circle(latitude, longitude, radiusM: 1).Strike(county));
    }

    [Fact]
    public void An_earthquake_follows_its_fragility_curves_and_repair_rates()
    {
        var quake = new Earthquake(0, 0, Magnitude: 7) { EventSpread = 0 };

        // At 10 km the ground moves at 0.3299 g and 0.8951 m/s, and Φ(ln(0.3299 / 0.6) / 0.5) = 0.1158.
        Assert.Equal((0.3299, 0.8951), (Math.Round(quake.Attenuation(7, 10_000).AccelerationG, 4), Math.Round(quake.Attenuation(7, 10_000).VelocityMS, 4)));
        Assert.Equal(0.1158, Frequency(Hazard.Of(quake), "substation"), 0.007);
        Assert.Equal(0, Frequency(Hazard.Of(quake), "line"));

        // 1 m/s is 39.37 in/s, and 10 km are 32.81 thousand feet: 2.415 repairs and 0.483 breaks.
        Earthquake uniform = quake with { Attenuation = (_, _) => new GroundMotion(0.3, 1) };
        Assert.Equal(1 - Math.Exp(-0.483), Frequency(Hazard.Of(uniform), "main"), 0.01);

        // The spreads add in squares: Φ(ln(0.3 / 0.6) / √(0.5² + 1.2²)) = 0.2970.
        Assert.Equal(0.2970, Frequency(Hazard.Of(uniform with { EventSpread = 1.2 }), "substation"), 0.01);
    }

    [Fact]
    public void Sparing_an_element_changes_nothing_else_in_the_same_event()
    {
        Hazard quake = Hazard.Of(new Earthquake(0, 0, 7.5));

        for (int seed = 0; seed < 100; seed++)
            Assert.Equal(Ids(quake.Strike(Coupled, seed)).Except(["main", "plant"]), Ids(quake.Sparing("main", "plant").Strike(Coupled, seed)));
    }

    [Fact]
    public void Betweenness_matches_a_count_over_all_pairs()
    {
        var graph = SimpleGraph.Undirected(TestSystems.Seeded(2, 80).Water);
        int[] nodes = [.. Enumerable.Range(0, graph.NodeCount)];

        // The walks of the fewest steps between two nodes are their shortest paths.
        (int Hops, double Paths)[][] between = Array.ConvertAll(nodes, source =>
        {
            var found = new (int Hops, double Paths)[nodes.Length];
            double[] walks = Array.ConvertAll(nodes, node => node == source ? 1.0 : 0);
            for (int hops = 0; hops < nodes.Length; hops++)
            {
                foreach (int node in nodes.Where(node => found[node].Paths == 0))
                    found[node] = (hops, walks[node]);
                walks = Array.ConvertAll(nodes, node => graph.Neighbours(node).ToArray().Sum(other => walks[other]));
            }

            return found;
        });
        IEnumerable<double> expected = nodes.Select(v => nodes.Sum(s => nodes.Where(t => s != v && t != v && between[s][v].Hops + between[v][t].Hops == between[s][t].Hops)
            .Sum(t => between[s][v].Paths * between[v][t].Paths / between[s][t].Paths)));

        Assert.Equal(expected, AttackTargets.Betweenness(graph), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void Attacks_take_the_highest_ranked_of_what_is_left()
    {
        InfrastructureSystem triangle = TestSystems.Triangle(100, 90);

        Assert.Equal(["hub", "direct"], Ids(Hazard.Attack(Sector.Power, AttackRank.Degree, 1).Strike(triangle.Without("direct"))));
        Assert.Equal(["town", "out"], Ids(Hazard.Attack(Sector.Power, AttackRank.Betweenness, 1).Strike(triangle.Without("out"))));
        Assert.Equal(["plant", "town"], Ids(Hazard.Attack(Sector.Power, AttackRank.Flow, 2).Strike(triangle)));
        Assert.Contains("only 3 nodes", Assert.Throws<InvalidInputException>(() => Hazard.Attack(Sector.Power, AttackRank.Degree, 4).Strike(triangle)).Message);
    }

    private static IEnumerable<string> Ids(DamagedSystem damage) => damage.FailedNodes.Select(node => node.Id).Concat(damage.FailedLinks.Select(link => link.Id));

    private static double Frequency(Hazard hazard, string id) => Campaign.Topological(Coupled).Runs(hazard, Events).Count(run => Ids(run.Damage).Contains(id)) / (double)Events;
}
