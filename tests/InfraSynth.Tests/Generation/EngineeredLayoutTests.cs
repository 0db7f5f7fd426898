using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Numerics;
using InfraSynth.Spatial;
using NetTopologySuite.Geometries;

namespace InfraSynth.Tests.Generation;

public sealed class EngineeredLayoutTests
{
    private static readonly Region Even = Region.Plane(10_000, 10_000).WithPopulation((_, _) => 500);

    [Fact]
    public void The_supply_figures_are_those_of_brute_force()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            var random = new RandomStream(seed);
            Node[] nodes = [.. Enumerable.Range(0, 20).Select(i => new Node($"{i}", i % 7 == 3 ? NodeRole.Supply : NodeRole.Demand, new(random.NextDouble(), random.NextDouble())))];
            (int From, int To)[] ends = [.. Enumerable.Range(1, 24).Select(i => i < 20 ? i : 1 + random.Next(19)).Select(node => (random.Next(node), node)).Distinct()];

            var profile = NetworkProfile.Fit(new Network(Sector.Water, nodes, ends.Select((end, i) => new Link($"L{i}", $"{end.From}", $"{end.To}"))));

            int[] demands = [.. Enumerable.Range(0, 20).Where(node => node % 7 != 3)];
            Assert.Equal(Shares(demands.Select(node => Hops(ends)[node])), profile.SupplyHopShares);
            Assert.Equal(Shares(demands.Select(node => ends.Count(lost => Hops([.. ends.Except([lost])])[node] > 20))), profile.SupplyBridgeShares);
            Assert.Equal(Shares(((int[])[3, 10, 17]).Select(node => ends.Count(end => end.From == node || end.To == node))), profile.SupplyDegreeShares);
        }

        static double[] Shares(IEnumerable<int> values) => [.. Enumerable.Range(0, values.Max() + 1).Select(value => (double)values.Count(other => other == value) / values.Count())];

        static int[] Hops((int From, int To)[] ends)
        {
            int[] hops = [.. Enumerable.Range(0, 20).Select(node => node % 7 == 3 ? 0 : 99)];
            foreach ((int from, int to) in Enumerable.Repeat(ends, 20).SelectMany(round => round))
                (hops[from], hops[to]) = (Math.Min(hops[from], hops[to] + 1), Math.Min(hops[to], hops[from] + 1));
            return hops;
        }
    }

    [Fact]
    public void Supplies_move_behind_the_bridges_that_a_profile_asks_for()
    {
        var wiring = new CalibratedWiring { Profile = NetworkProfile.Shelby(Sector.Water) with { SupplyDegreeShares = [0, 1], SupplyBridgeShares = [0, 0, 1], SupplyHopShares = null } };
        SystemBuilder builder = new SystemBuilder(Even, seed: 1).AddWater(1, 8, 40, wiring);

        Network plain = builder.Build().Water, steered = builder.WithEngineeredLayout().Build().Water;

        Guarantees.Hold(steered);
        Assert.Equal(new FacilityCounts(1, 8, 40), FacilityCounts.Of(steered));
        Assert.InRange(NetworkProfile.Fit(steered).SupplyBridgeShares[2], 0.8, 1);
        Assert.InRange(NetworkProfile.Fit(plain).SupplyBridgeShares.ElementAtOrDefault(2), 0, 0.3);
    }

    // At 1,500 people a km², 30,000 people fill a disc of 2,523 m.
    [Fact]
    public void Facilities_stand_in_the_towns_and_all_serve_somebody()
    {
        PopulationPoint[] towns = [new(5e3, 5e3, 30_000), new(45e3, 5e3, 30_000), new(25e3, 35e3, 30_000)];

        InfrastructureSystem system = new SystemBuilder(Region.Plane(50e3, 40e3).WithPopulation(towns), seed: 3).WithEngineeredLayout().AddWater(9, 6, 34).AddGas(3, 7, 6).Build();

        Assert.All(system.Networks, network =>
        {
            Assert.All(network.Nodes, node => Assert.InRange(towns.Min(town => node.Position.DistanceTo(new(town.X, town.Y))), 0, 2530));
            Assert.All(network.Demands, node => Assert.True(node.Population > 0));
            Assert.Equal(90_000, network.Demands.Sum(node => node.Population.Value), tolerance: 1e-6);
        });
    }

    [Fact]
    public void Gate_stations_stand_towards_the_edge_and_given_supplies_at_their_sites()
    {
        InfrastructureSystem system = new SystemBuilder(Even, seed: 2).AddGas(3, 7, 6).AddPower(4, 4, 12).WithSupplySites(Sector.Power, (100, 200), (-3000, 5000)).Build();

        Assert.All(system.Gas.Supplies, gate => Assert.InRange(gate.Position.DistanceTo(new(5000, 5000)), 4500, 7100));
        Assert.Equal([new(100, 200), new PlanePoint(-3000, 5000)], system.Power.Supplies.Take(2).Select(plant => plant.Position));
    }

    [Fact]
    public void Supply_sites_that_do_not_fit_are_refused()
    {
        Refused(new SystemBuilder(Even).AddPower(1, 1, 3).WithSupplySites(Sector.Power, (1, 1), (9, 9)), "2 power supply sites, but a supply count of 1");
        Refused(new SystemBuilder(Even).AddPower(1, 1, 3).WithSupplySites(Sector.Gas, (1, 1)), "no gas network is generated");
        Assert.Contains("far outside", Assert.Throws<InvalidInputException>(() => new SystemBuilder(Even).WithSupplySites(Sector.Gas, (1e6, 1))).Message);

        static void Refused(SystemBuilder builder, string words) => Assert.Contains(words, Assert.Throws<InvalidInputException>(() => builder.Build()).Message);
    }

    [Theory]
    [InlineData(927_644, 9, 14, 37)]
    [InlineData(2 * 927_644, 18, 28, 74)]
    [InlineData(927_644 / 9.0, 3, 5, 12)]
    [InlineData(100, 3, 1, 3)]
    public void Counts_follow_the_population(double people, int supply, int transmission, int demand) => Assert.Equal(
        new FacilityCounts(supply, transmission, demand),
        FacilityCounts.Of(new SystemBuilder(Even.WithPopulation((_, _) => 1, people)).AddForPopulation(Sector.Power, Wiring.Published).Build().Power));

    // Round a square of 2 km from 3 km away on either side: two slants of √10 km and one side.
    [Fact]
    public void A_link_takes_the_short_way_round_a_zone()
    {
        Link link = new LinkRouter(Even.Excluding(Box(4000, 4000, 6000, 6000)), null, default).Lay(new Link("L", "a", "b"), new(1000, 5000), new(9000, 5000));

        Assert.Equal(2, link.Bends.Count);
        Assert.InRange(link.LengthM / (2000 + 2000 * Math.Sqrt(10)), 1, 1.01);
    }

    [Fact]
    public void No_link_crosses_a_zone_that_can_be_gone_round()
    {
        Geometry zones = Box(2000, 2000, 8000, 7000).Difference(Box(3500, 3500, 6500, 8000)).Union(Shapes.Factory.CreatePoint(new Coordinate(1000, 9000)).Buffer(700));

        InfrastructureSystem system = new SystemBuilder(Even.Excluding(zones), seed: 4).WithEngineeredLayout().AddWater(4, 4, 30).Build();

        Assert.Contains(system.Water.Links, link => link.Bends.Count > 0);
        Assert.All(system.Water.Links, link =>
        {
            var course = new LineString([.. link.Course(system.Water[link.From].Position, system.Water[link.To].Position).Select(Shapes.AsCoordinate)]);
            Assert.False(course.Intersects(zones));
            Assert.Equal(course.Length, link.LengthM, tolerance: 1e-6);
        });
    }

    [Fact]
    public void A_zone_across_the_whole_region_is_crossed_with_a_note()
    {
        var router = new LinkRouter(Even.Excluding(Box(4000, -100, 6000, 10_100)), null, default);

        Assert.Equal(8000, router.Lay(new Link("L7", "a", "b"), new(1000, 5000), new(9000, 5000)).LengthM);
        Assert.Contains("L7", Assert.Single(router.Notes()));
    }

    [Fact]
    public void Links_follow_a_street_grid()
    {
        IEnumerable<LineString> streets = Enumerable.Range(0, 21).Select(i => 500.0 * i)
            .SelectMany(at => (LineString[])[new([new(at, 0), new(at, 10_000)]), new([new(0, at), new(10_000, at)])]);
        var roads = RoadGraph.Of(new MapLayer("streets", streets.Select(street => new MapFeature(street)), onGlobe: false));

        Network power = new SystemBuilder(Even, seed: 5).WithRoads(roads).AddPower(3, 3, 12).Build().Power;

        // On a grid, the way is as long as the taxicab distance, and at most one block more.
        Assert.All(power.Links, link =>
        {
            (PlanePoint from, PlanePoint to) = (power[link.From].Position, power[link.To].Position);
            Assert.InRange(link.LengthM - Math.Abs(from.X - to.X) - Math.Abs(from.Y - to.Y), -5, 505);
        });
    }

    private static Geometry Box(double west, double south, double east, double north) => Shapes.Factory.ToGeometry(new Envelope(west, east, south, north));
}
