using System.IO.Compression;
using InfraSynth.Geography;
using InfraSynth.Tests;

namespace InfraSynth.IO.Tests;

public sealed class PublishedPopulationTests : IDisposable
{
    private const string Tracts = """
        GEOID,wkt
        06001000100,"POLYGON((-122 37,-121.99 37,-121.99 37.01,-122 37))"
        06001000200,"POLYGON((-122 37,-121.99 37.01,-122 37.01,-122 37))"
        """;

    private readonly TempFolder temp = new();
    private readonly List<string> notes = [];

    private TableOptions Noting => new() { OnNote = notes.Add, XyUnit = XyUnit.Guess };

    public void Dispose() => temp.Dispose();

    [Theory]
    [InlineData("population/a_worldpop.tif", 30.0125, -2.0083)]
    [InlineData("population/g_xyz.csv", 30.0083, -1.9958)]
    [InlineData("population/e_geonames.txt", -93.27, 37.12)]
    [InlineData("population/c_two_headers.csv", -93.27, 37.12)]
    [InlineData("population/d_eurostat.csv", 8.4176, 47.4111)]
    [InlineData("population/f_zipped_csv.zip", null, null)]
    [InlineData("formats/a_population.gpkg", null, null)]
    [InlineData("antimeridian/a.geojson", 179.95, -30.85)]
    public void Each_download_holds_its_people(string name, double? longitude, double? latitude)
    {
        Region region = RegionFile.ReadPopulation(Reported.Map(name));

        Assert.Equal(6800, region.Population, 1e-6);
        Assert.Equal(longitude ?? region.Projection.CentreLongitude, region.Projection.CentreLongitude, 0.005);
        Assert.Equal(latitude ?? region.Projection.CentreLatitude, region.Projection.CentreLatitude, 0.005);
    }

    [Fact]
    public void A_tables_x_and_y_follow_the_system_that_is_given()
    {
        Region twin = RegionFile.ReadPopulation(Reported.Map("crs-ignored/a_twin.csv"));

        Region region = RegionFile.ReadPopulation(Reported.Map("crs-ignored/a.csv"), null, new TableOptions { CoordinateSystem = "EPSG:2229" });

        Assert.Equal(twin.Projection.CentreLongitude, region.Projection.CentreLongitude, 1e-4);
        Assert.Equal(twin.Boundary.Area, region.Boundary.Area, 1e-4 * twin.Boundary.Area);
    }

    [Theory]
    [InlineData("people.asc", 1, 600)]
    [InlineData("people.asc", 0.08, 600)]
    [InlineData("gpw_density.asc", 1, 600 * 1.23643)] // A cell of 0.01° on the equator has 1.236 km².
    public void A_boundary_takes_the_share_of_the_cells_that_it_covers(string name, double scale, double peoplePerCell)
    {
        string row = string.Join(' ', Enumerable.Repeat(600, 40));
        string path = temp.Write(name, $"ncols 40\nnrows 40\nxllcorner 10\nyllcorner -0.2\ncellsize 0.01\n{string.Join('\n', Enumerable.Repeat(row, 40))}");

        Region region = RegionFile.ReadPopulation(path, Region.Box(10.1025, 0, 10.1025 + 0.125 * scale, 0.0625 * scale));

        Assert.Equal(12.5 * 6.25 * scale * scale * peoplePerCell, region.Population, 1e-4 * region.Population);
    }

    [Fact]
    public void A_fine_grid_is_merged_without_losing_or_moving_people()
    {
        IEnumerable<string> rows = Enumerable.Range(0, 300).Select(_ => string.Join(' ', Enumerable.Range(0, 300).Select(column => column + 0.5)));
        string path = temp.Write("a.asc", $"ncols 300\nnrows 300\nxllcorner 0\nyllcorner 0\ncellsize 100\n{string.Join('\n', rows)}");

        Region region = RegionFile.ReadPopulation(path, null, new TableOptions { CoordinateSystem = "metres" });

        Assert.InRange(region.Cells.Length, 10_000, 40_000);
        Assert.Equal(300 * 300 * 150, region.Population, 1e-3);
        Assert.Equal(20_000, region.Cells.Sum(cell => cell.People * cell.Centre.X) / region.Population, 0.1);
    }

    [Fact]
    public void A_zipped_Mollweide_tile_is_cut_where_GDAL_puts_it()
    {
        ExternalProgram.Run("gdal_create", [.. "-outsize 400 400 -ot Float64 -burn 2 -a_nodata -200 -a_srs ESRI:54009 -a_ullr 4000000 5020000 4040000 4980000 -co COMPRESS=LZW".Split(' '), temp["GHS_POP.tif"]]);
        using (ZipArchive zip = ZipFile.Open(temp["a.zip"], ZipArchiveMode.Create))
        {
            zip.CreateEntryFromFile(temp["GHS_POP.tif"], "GHS_POP.tif");
            zip.CreateEntry("GHS_POP_input_metadata.xlsx");
        }

        // PROJ puts the tile's centre at 48.1924° E, 41.8942° N.
        var within = Region.Box(48.15, 41.86, 48.25, 41.93);

        Assert.Equal(200 * within.Boundary.Area / 1e6, RegionFile.ReadPopulation(temp["a.zip"], within).Population, 60.0);
        Assert.Equal(48.1924, RegionFile.ReadPopulation(temp["a.zip"]).Projection.CentreLongitude, 1e-3);
    }

    [Theory]
    [InlineData("YES")]
    [InlineData("NO")]
    public void A_gzipped_GeoPackage_is_cut_to_a_boundary(string indexed)
    {
        string world = temp.Write("a.csv", "wkt,population\n\"POLYGON((10 0,10.1 0,10.1 0.1,10 0.1,10 0))\",800\n\"POLYGON((100 0,101 0,101 1,100 0))\",5\n");
        ExternalProgram.Run("ogr2ogr", "-s_srs", "EPSG:4326", "-t_srs", "EPSG:3857", "-lco", $"SPATIAL_INDEX={indexed}", temp["a.gpkg"], world);
        using (var packed = new GZipStream(File.Create(temp["kontur.gpkg.gz"]), CompressionLevel.Fastest))
            packed.Write(File.ReadAllBytes(temp["a.gpkg"]));

        Assert.Equal(400, RegionFile.ReadPopulation(temp["kontur.gpkg.gz"], Region.Box(9.9, -1, 10.05, 1)).Population, 0.1);
    }

    [Fact]
    public void A_census_table_is_joined_to_its_shapes()
    {
        string shapes = temp.Write("tracts.csv", Tracts);
        string table = temp.Write("a.csv", "GEO_ID,B01003_001E,B01003_001M\nGeography,Estimate,Margin\n0500000US06001,70,1\n1400000US06001000100,30,5\n1400000US06001000200,40,5\n");

        Assert.Equal(70, RegionFile.ReadPopulation(table, null, Noting with { ShapesPath = shapes }).Population, 1e-9);
        Assert.Contains("1400000US fit the shapes, and the other 1 rows", Assert.Single(notes));
        Refusal.Of(() => RegionFile.ReadPopulation(table), table, "mixes the summary levels");
    }

    [Fact]
    public void A_summary_file_gives_only_the_level_of_its_shapes()
    {
        string shapes = temp.Write("counties.csv", Tracts.Replace("06001000100", "01001").Replace("06001000200", "01003"));
        string table = temp.Write("acsdt5y2023-b01003.dat",
            "GEO_ID|B01003_E001|B01003_M001\n0100000US|900|-555555555\n0500000US01001|30|5\n0500000US01003|40|5\n0500000US01005|8|1\n860Z200US01001|500|9\n");

        Assert.Equal(70, RegionFile.ReadPopulation(table, null, Noting with { ShapesPath = shapes }).Population, 1e-9);
        Assert.Contains("1 row with 8 people has no shape", notes[^1]);
    }

    [Theory]
    [InlineData("GRD_ID,T,M,F\nCRS3035RES1000mN2700000E4200000,70,30,40\nCRS3035RES1000mN2701000E4200000,-8888,-8888,-8888\n")]
    [InlineData("STAT,SPATIAL,OBS_VALUE\nT,CH_CRS3035RES1000mN2700000E4200000,50\nM,CH_CRS3035RES1000mN2700000E4200000,30\nT,DE_CRS3035RES1000mN2700000E4200000,20\nT,DE_CRS3035RES1000mN2701000E4200000,-9999\n")]
    [InlineData("GRD_ID,T\nCRS3035RES1000mN2700000E4200000,70\nCRS3035RES1000mN2701000E4200000,n/a\n")]
    [InlineData("GRD_ID;POP_TOT;YEAR\n1kmN2700E4200;70;2006\n1kmN2701E4200;-1;2006\n")]
    [InlineData("""
        {"type":"FeatureCollection","features":[
        {"type":"Feature","properties":{"GRD_ID":"CRS3035RES1000mN2700000E4200000","T":70,"M":30},"geometry":{"type":"Point","coordinates":[8.4,47.4]}},
        {"type":"Feature","properties":{"GRD_ID":"CRS3035RES1000mN2701000E4200000","T":-9999,"M":-9999},"geometry":{"type":"Point","coordinates":[8.4,47.41]}}]}
        """)]
    public void Each_edition_of_Eurostats_grid_gives_its_total_and_tells_of_withheld_counts(string content)
    {
        Assert.Equal(70, RegionFile.ReadPopulation(temp.Write("grid.txt", content), null, Noting).Population, 1e-9);
        Assert.Contains("1 cell has a confidential or missing count", Assert.Single(notes));
    }

    [Fact]
    public void An_XYZ_grid_needs_a_header_in_any_order()
    {
        Assert.Equal(70, RegionFile.ReadPopulation(temp.Write("a.xyz", "Z Y X\n30 47 8\n40 47 8.01\n")).Population, 1e-9);
        Refusal.Of(() => RegionFile.ReadPopulation(temp.Write("b.xyz", "8 47 30\n8.01 47 40\n")), temp["b.xyz"], "X Y Z");
    }

    [Fact]
    public void A_big_endian_BigTIFF_is_named_and_not_called_damaged()
    {
        File.WriteAllBytes(temp["a.tif"], [(byte)'M', (byte)'M', 0, 43, 0, 8, 0, 0, .. new byte[64]]);

        Refusal.Of(() => RegionFile.ReadPopulation(temp["a.tif"]), temp["a.tif"], "big-endian BigTIFF");
    }

    [Fact]
    public void A_column_named_T_is_people_only_beside_grid_ids() =>
        Refusal.Of(() => RegionFile.ReadPopulation(temp.Write("a.csv", "lon,lat,T\n8,47,21\n")), temp["a.csv"], "'population'");

    [Fact]
    public void GeoNames_counts_nobody_twice()
    {
        string town = File.ReadLines(Reported.Map("population/e_geonames.txt")).First();
        string path = temp.Write("ZZ.txt", string.Join('\n', town.Replace("Town0", "\"Town"), town.Replace("P\tPPL", "A\tADM1"), town.Replace("PPL", "PPLX")));

        Assert.Equal(1200, RegionFile.ReadPopulation(path).Population);
    }

    [Fact]
    public void The_latest_year_is_taken_and_told()
    {
        string path = temp.Write("a.csv", "GRD_ID,TOT_P_2011,TOT_P_2021,TOT_P_2018\n1kmN2700E4200,1,3,2\n");

        Assert.Equal(3, RegionFile.ReadPopulation(path, null, Noting).Population);
        Assert.Contains("that of TOT_P_2021", Assert.Single(notes));
    }

    [Theory]
    [InlineData("stray/a.csv", "row 8: this lies")]
    [InlineData("stray/a_twin.csv", null)]
    public void A_doubtful_table_gets_a_note(string name, string words)
    {
        RegionFile.ReadPopulation(Reported.Map(name), null, Noting);

        Assert.True(words is null ? notes.Count == 0 : notes.Any(note => note.Contains(words, StringComparison.Ordinal)), string.Join('\n', notes));
    }

    [Theory]
    [InlineData("Total,,,30", 30)]
    [InlineData("TOTAL:,20.1,90.1,30", 30)]
    [InlineData("Total,10.2,45.2,7", 37)]
    public void A_row_of_totals_is_left_out_and_a_place_of_that_name_is_not(string last, double people)
    {
        string path = temp.Write("a.csv", $"name,lon,lat,population\nA,10,45,10\nB,10.1,45.1,20\n{last}\n");

        Assert.Equal(people, RegionFile.ReadPopulation(path, null, Noting).Population);
        Assert.Contains("row 4", Assert.Single(notes));
    }

    [Theory]
    [InlineData("e_geonames.txt")]
    [InlineData("d_eurostat.csv")]
    [InlineData("g_xyz.csv")]
    [InlineData("c_two_headers.csv")]
    public void No_damage_crashes_a_reader(string name) =>
        Refusal.OrSuccessAfterAnyDamage(File.ReadAllText(Reported.Map($"population/{name}")), temp[name], path => RegionFile.ReadPopulation(path));

    [Theory]
    [InlineData("a_worldpop.tif")]
    [InlineData("f_zipped_csv.zip")]
    public void No_damage_to_bytes_crashes_a_reader(string name) =>
        Refusal.OrSuccessAfterAnyDamage(File.ReadAllBytes(Reported.Map($"population/{name}")), temp[name], path => RegionFile.ReadPopulation(path, Region.Box(29, -3, 31, -1)));
}
