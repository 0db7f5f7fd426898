using InfraSynth.Geography;
using InfraSynth.Numerics;
using InfraSynth.Spatial;
using NetTopologySuite.Geometries;

namespace InfraSynth.Tests.Geography;

public class RegionTests
{
    private static readonly GeometryFactory Factory = new();

    [Fact]
    public void The_sample_county_has_Shelbys_people() => Assert.Equal(927_644, Region.SampleCounty.Population, 1e-3);

    [Fact]
    public void A_box_has_its_area_on_the_sphere()
    {
        double area = Math.Pow(6_371_008.8, 2) * double.DegreesToRadians(1) * (double.SinPi(61 / 180.0) - double.SinPi(60 / 180.0));

        Assert.Equal(1, Region.Box(10, 60, 11, 61).Boundary.Area / area, 1e-4);
    }

    [Fact]
    public void A_density_is_integrated_or_scaled_to_a_total()
    {
        Region plane = Region.Plane(10_000, 4000);

        Assert.Equal(40 * 50, plane.WithPopulation((x, _) => x / 100).Population, 1e-6);
        Assert.Equal(777, plane.WithPopulation((x, _) => x / 100, total: 777).Population, 1e-9);
    }

    [Fact]
    public void People_outside_the_boundary_are_left_out()
    {
        Region plane = Region.Plane(1000, 1000);

        Assert.Equal(12, plane.WithPopulation([new PopulationPoint(500, 500, 5), new(1000, 0, 7), new(1100, 500, 100)]).Population);
        Assert.Equal(25, plane.WithPopulation([new PopulationArea(Box(500, 500, 1500, 1500), 100)]).Population, 1e-9);
    }

    [Fact]
    public void Refining_cells_keeps_the_people_and_their_centre()
    {
        Region region = Region.Plane(8000, 8000).WithPopulation([new PopulationArea(Box(0, 0, 2000, 2000), 300), new(Box(4000, 0, 8000, 2000), 100)]);

        PopulationCell[] cells = region.CellsAtLeast(20_000);

        Assert.True(cells.Length >= 20_000);
        Assert.Equal(400, cells.Sum(cell => cell.People), 1e-6);
        Assert.Equal((300 * 1000 + 100 * 6000) / 400.0, cells.Sum(cell => cell.People * cell.Centre.X) / 400, 1e-6);
    }

    [Fact]
    public void A_region_around_points_may_straddle_the_180th_meridian()
    {
        Region islands = Region.Around([new PopulationPoint(179.95, -16.8, 10), new(-179.95, -16.8, 10), new(179.99, -16.9, 10)]);

        Assert.Equal(30, islands.Population);
        Assert.InRange(islands.Boundary.EnvelopeInternal.Width, 10_000, 25_000);
    }

    [Fact]
    public void Allowed_land_agrees_with_exact_geometry()
    {
        Geometry disc = Factory.CreatePoint(new Coordinate(0, 0)).Buffer(5000), lake = Factory.CreatePoint(new Coordinate(3000, 1000)).Buffer(2500), road = Box(-6000, -5, 6000, 5);
        Region region = Region.Plane(disc).Excluding(lake, road);
        var random = new RandomStream(1);

        for (int trial = 0; trial < 20_000; trial++)
        {
            Point point = Factory.CreatePoint(new Coordinate(random.NextDouble(-5500, 5500), random.NextDouble(-1, 1) * (trial % 2 == 0 ? 5500 : 60)));
            Assert.Equal(disc.Intersects(point) && !lake.Intersects(point) && !road.Intersects(point), region.Allows(new PlanePoint(point.X, point.Y)));
        }
    }

    [Fact]
    public void Terrain_is_asked_in_the_users_degrees()
    {
        Region region = Region.Box(10, 60, 11, 61).WithTerrain((longitude, latitude) => 100 * longitude + latitude);

        Assert.Equal(1020 + 60.7, region.ElevationAt(region.Projection.ToPlane(10.2, 60.7)), 1e-6);
    }

    [Fact]
    public void Bad_input_names_its_cause()
    {
        static void Refused(string words, Func<Region, object> call) =>
            Assert.Contains(words, Assert.Throws<InvalidInputException>(() => call(Region.Plane(100, 100))).Message);

        Refused("is empty", _ => Region.Box(11, 60, 10, 61));
        Refused("latitude", _ => Region.Box(35, -120, 36, -119));
        Refused("width is NaN", _ => Region.Plane(double.NaN, 1));
        Refused("cover the whole region", region => region.Excluding(Box(-1, -1, 50, 101), Box(50, -1, 101, 101)));
        Refused("point 2 has -3 people", region => region.WithPopulation([new PopulationPoint(1, 1, 1), new(2, 2, -3)]));
        Refused("Nobody lives", region => region.WithPopulation([new PopulationPoint(500, 500, 1)]));
        Refused("density", region => region.WithPopulation((_, _) => double.NaN));
        Refused("boundary", _ => Region.Plane(Factory.CreatePolygon([new(0, 0), new(9, 9), new(9, 0), new(0, 9), new(0, 0)])));
    }

    private static Geometry Box(double west, double south, double east, double north) => Factory.ToGeometry(new Envelope(west, east, south, north));
}
