using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Spatial;
using NetTopologySuite.Geometries;

namespace InfraSynth.Tests.Generation;

public class SitingTests
{
    [Theory]
    [InlineData(34, 1879)]
    [InlineData(37, 1767)]
    [InlineData(6, 5265)]
    public void Optimal_siting_is_within_half_a_percent_of_the_best_known(int demand, double bestM)
    {
        Region tracts = RealData.ShelbyTracts();

        Assert.InRange(MeanDistance(tracts, Water(tracts, demand, Siting.Optimal, seed: 1)), 0.998 * bestM, 1.005 * bestM);
    }

    [Theory]
    [InlineData(34, 2890)]
    [InlineData(37, 2790)]
    [InlineData(6, 7240)]
    public void Annealed_siting_beats_the_authors_code_on_every_seed(int demand, double authorsM)
    {
        Region tracts = RealData.ShelbyTracts();

        Assert.All(Enumerable.Range(0, 20), seed => Assert.InRange(MeanDistance(tracts, Water(tracts, demand, Siting.Annealed, seed)), 0, authorsM));
    }

    [Fact]
    public void One_optimal_site_among_four_corners_is_where_the_diagonals_cross()
    {
        Region region = Region.Plane(12_000, 12_000).WithPopulation([new PopulationPoint(0, 0, 5), new(9000, 9000, 5), new(0, 6000, 5), new(6000, 0, 5)]);

        Assert.InRange(Water(region, 1, Siting.Optimal, seed: 3).Demands[0].Position.DistanceTo(new PlanePoint(3000, 3000)), 0, 20);
    }

    [Fact]
    public void Seeds_give_visibly_different_sites_and_a_colder_schedule_gives_better_ones()
    {
        Region county = Region.SampleCounty;
        Network first = Water(county, 34, Siting.Annealed, seed: 1), second = Water(county, 34, Siting.Annealed, seed: 2);
        Network cold = Water(county, 34, new AnnealedSiting { FinalTemperature = 0.001 }, seed: 1);

        Assert.True(first.Demands.Average(node => second.Demands.Min(other => node.Position.DistanceTo(other.Position))) > 1000);
        Assert.True(MeanDistance(county, cold) < 0.98 * MeanDistance(county, first));
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(false, 3)]
    [InlineData(true, 1)]
    [InlineData(true, 3)]
    public void Facilities_outnumber_the_points_without_coinciding(bool optimal, int points)
    {
        Region region = Region.Plane(9000, 9000).WithPopulation(Enumerable.Range(1, points).Select(i => new PopulationPoint(2000 * i, 4000, 100)));

        InfrastructureSystem system = new SystemBuilder(region, 5).WithSiting(optimal ? Siting.Optimal : Siting.Annealed).AddWater(4, 12, 9).AddGas(4, 12, 9).Build();

        PlanePoint[] sites = [.. system.Networks.SelectMany(network => network.Nodes, (_, node) => node.Position)];
        Assert.All(sites, site => Assert.Single(sites, other => other.DistanceTo(site) < 1));
        Assert.Equal(100 * points, system.Gas.Demands.Sum(node => node.Population));
        Assert.InRange(MeanDistance(region, system.Water), 0, optimal ? 5 : 2000);
    }

    [Theory]
    [InlineData(5000, false)]
    [InlineData(9990, false)]
    [InlineData(5000, true)]
    public void No_facility_stands_in_an_excluded_zone_even_if_everyone_lives_there(double zoneEastM, bool optimal)
    {
        Region region = Region.Plane(10_000, 10_000).WithPopulation((x, _) => x < 4000 ? 100 : 0)
            .Excluding(new GeometryFactory().ToGeometry(new Envelope(-1, zoneEastM, -1, 10_001)));

        Network water = Water(region, 20, optimal ? new OptimalSiting { Effort = 0.05 } : Siting.Annealed, seed: 1);

        Assert.All(water.Nodes, node => Assert.True(node.Position.X > zoneEastM && node.Position.X < 10_000 && node.Position.Y is > 0 and < 10_000));
    }

    [Fact]
    public void Many_sites_on_even_ground_come_near_the_hexagonal_bound()
    {
        // Hexagons of area A have a mean distance of 0.3772 √A to their centre, and uniformly random sites 0.5 √A.
        Region region = Region.Plane(40_000, 40_000).WithPopulation((_, _) => 100);
        var tree = new KdTree([.. Water(region, 1600, Siting.Annealed, seed: 1).Demands.Select(node => node.Position)]);

        Assert.InRange(region.CellsAtLeast(100_000).Average(cell => tree.Nearest(cell.Centre).DistanceM), 377, 440);
    }

    private static Network Water(Region region, int demand, Siting siting, int seed) =>
        new SystemBuilder(region, seed).WithSiting(siting).AddWater(2, 3, demand, Wiring.Published).Build().Water;

    private static double MeanDistance(Region region, Network network) =>
        region.Cells.Sum(cell => cell.People * network.Demands.Min(node => node.Position.DistanceTo(cell.Centre))) / region.Population;
}
