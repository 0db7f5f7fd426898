using InfraSynth.Geography;
using InfraSynth.Tests;

namespace InfraSynth.IO.Tests;

public sealed class RegionFileTests : IDisposable
{
    private const string Squares = """
        {"type":"FeatureCollection","features":[
        {"type":"Feature","properties":{"POP2020":1200},"geometry":{"type":"Polygon","coordinates":[[[10,50],[10.1,50],[10.1,50.1],[10,50.1],[10,50]]]}},
        {"type":"Feature","properties":{"POP2020":"800"},"geometry":{"type":"MultiPolygon","coordinates":[[[[10.1,50],[10.2,50],[10.2,50.1],[10.1,50.1]]]]}}]}
        """;

    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Theory]
    [InlineData("a.csv", "lon,lat,population\n10,50,1200\n10,50.1,800\n")]
    [InlineData("a.csv", "Census\nLatitude;Longitude;Total Population\n50;10;1.200\n50,1;10;800\n")]
    [InlineData("a.csv", "WKT,pop\nPOINT (10 50),1200\nPOINT (10 50.1),800\n")]
    [InlineData("a.csv", "x_km,y_km,people\n0,0,1200\n0,11.1195,800\n")]
    [InlineData("a.txt", """{"type":"FeatureCollection","features":[{"properties":{"pop":1200},"geometry":{"type":"Point","coordinates":[10,50,7]}},{"properties":{"pop":800},"geometry":{"type":"Point","coordinates":[10,50.1]}}]}""")]
    public void Points_are_read_in_true_metres(string name, string text)
    {
        PopulationCell[] cells = RegionFile.ReadPopulation(temp.Write(name, text)).Cells;

        Assert.Equal([1200, 800], cells.Select(cell => cell.People));

        // A tenth of a degree on a sphere of radius 6,371 km.
        Assert.Equal(11_119.5, cells[0].Centre.DistanceTo(cells[1].Centre), tolerance: 0.1);
    }

    [Fact]
    public void Polygons_keep_their_people_and_a_boundary_keeps_those_inside()
    {
        string path = temp.Write("a.geojson", Squares);

        Assert.Equal(2000, RegionFile.ReadPopulation(path).Population, tolerance: 1e-6);
        Assert.Equal(1200, RegionFile.ReadPopulation(path, Region.Box(9.9, 49.9, 10.1, 50.2)).Population, tolerance: 10);
        Assert.Equal(0.02, RegionFile.ReadArea(path).Area, tolerance: 1e-12);
    }

    [Theory]
    [InlineData("lon,lat,population\n", "no rows")]
    [InlineData("lon,lat,population\n10,50,0\n", "")]
    [InlineData("lon,lat,population\n10,50,-5\n", "row 2: population is -5")]
    [InlineData("lon,lat,population\n10,50,5\n10,NaN,5\n", "row 3: lat is 'NaN'")]
    [InlineData("lon,lat,population\n35.1,-90.05,5\n", "swapped")]
    [InlineData("lon,lat,population\n-90,35,5\n-90.1,35,5\n0,0,5\n", "row 4")]
    [InlineData("lon,population\n10,5\n", "the column 'lat'")]
    [InlineData("x,y,population\n10,50,5\n", "no unit")]
    [InlineData("wkt,population\n\"LINESTRING (0 0, 1 1)\",5\n", "row 2")]
    public void Faulty_population_is_refused_with_its_place(string text, string words) =>
        Refusal.Of(() => RegionFile.ReadPopulation(temp.Write("a.csv", text)), temp["a.csv"], words);

    [Fact]
    public void No_damage_crashes_the_reader() => Refusal.OrSuccessAfterAnyDamage(Squares, temp["a.geojson"], path => RegionFile.ReadArea(path));

    [Theory]
    [InlineData("tracts.csv")]
    [InlineData("original/Tract.xlsx")]
    public void Shelby_has_its_census_population(string name) => Assert.Equal(927_644, RegionFile.ReadPopulation(ReferenceData.PathOf("shelby", name)).Population, tolerance: 1e-6);
}
