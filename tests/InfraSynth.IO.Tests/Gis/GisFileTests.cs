using System.Globalization;
using System.IO.Compression;
using InfraSynth.Geography;
using InfraSynth.Tests;
using NetTopologySuite.Geometries;

namespace InfraSynth.IO.Tests;

public sealed class GisFileTests : IDisposable
{
    private const string Osm = """
        <?xml version="1.0"?><osm version="0.6">
        <way id="1"><nd ref="1"/><nd ref="2"/><nd ref="99"/><nd ref="3"/><nd ref="4"/><tag k="highway" v="residential"/></way>
        <way id="2"><nd ref="1"/><nd ref="2"/><nd ref="3"/></way><way id="3"><nd ref="3"/><nd ref="4"/><nd ref="1"/></way>
        <way id="4" action="delete"><nd ref="1"/><nd ref="3"/><tag k="highway" v="primary"/></way>
        <relation id="1"><member type="way" ref="2" role="outer"/><member type="way" ref="3" role="outer"/><tag k="type" v="multipolygon"/><tag k="building" v="yes"/></relation>
        <node id="1" lon="10" lat="50"/><node id="2" lon="10.001" lat="50"/><node id="3" lon="10.001" lat="50.001"/><node id="4" lon="10" lat="50.001"/>
        </osm>
        """;

    private const string GraphMl = """
        <graphml xmlns="http://graphml.graphdrawing.org/xmlns"><key id="a" attr.name="x"/><key id="b" attr.name="y"/><key id="c" attr.name="crs"/><key id="d" attr.name="geometry"/>
        <graph><node id="1"><data key="a">500000</data><data key="b">0</data></node><node id="2"><data key="a">500300</data><data key="b">0</data></node>
        <edge source="1" target="2"/><edge source="2" target="1"/><edge source="1" target="2"><data key="d">LINESTRING (500000 0, 500000 400, 500300 0)</data></edge>
        <data key="c">+proj=utm +zone=32 +ellps=WGS84 +units=m +no_defs</data></graph></graphml>
        """;

    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Fact]
    public void Codes_and_every_dialect_of_WKT_agree_with_PROJ()
    {
        foreach (string[] row in File.ReadLines(Fixture.PathOf("gis/proj-9.1.tsv")).Select(line => line.Split('\t')))
        {
            double[] values = Array.ConvertAll(row[1..5], text => double.Parse(text, CultureInfo.InvariantCulture));
            foreach (CoordinateSystem system in new[] { $"urn:ogc:def:crs:EPSG::{row[0]}", row[5], row[6] }.Select(CoordinateSystem.Parse))
            {
                (double longitude, double latitude) = system.ToMap(values[2], values[3]);
                (double x, double y) = system.FromMap(longitude, latitude);

                // Published shifts between one pair of datums differ by a few metres.
                Assert.True(new Projection(values[0], values[1]).ToPlane(longitude, latitude).DistanceTo(default) < (row[0] is "5514" ? 12 : 1), $"{row[0]}: {longitude}, {latitude}");
                Assert.InRange(double.Hypot(x - values[2], y - values[3]), 0, 0.05);
            }
        }
    }

    // The extents are GDAL 3.6's.
    [Theory]
    [InlineData("ky4/ky4_pipes.geojson", 1156, -85.676400, 38.002686, -85.499981, 38.081422)]
    [InlineData("santboi/pipes.geojson", 256, 2.023289, 41.333173, 2.038756, 41.350072)]
    [InlineData("santboi/plots.geojson", 258, 2.023732, 41.332573, 2.039020, 41.350029)]
    [InlineData("seaside/buildings.shp", 4679, -123.955245, 45.971385, -123.885333, 46.017568)]
    [InlineData("geodanet/streets.shp", 293, -111.839920, 33.407840, -111.822784, 33.422544)]
    [InlineData("geodanet/schools.shp", 8, -111.840398, 33.409689, -111.825402, 33.418675)]
    public void Real_layers_lie_where_GDAL_puts_them(string name, int count, double west, double south, double east, double north)
    {
        MapLayer layer = GisFile.Read(ReferenceData.PathOf("gis", name));
        Envelope box = new GeometryCollection([.. layer.Features.Select(feature => feature.Shape)]).EnvelopeInternal;

        Assert.Equal(count, layer.Features.Count);
        Assert.Equal([west, south, east, north], [box.MinX, box.MinY, box.MaxX, box.MaxY], (a, b) => Math.Abs(a - b) < 2e-6);
    }

    [Fact]
    public void Both_OpenStreetMap_formats_give_the_same_town()
    {
        string[] Shapes(string name) => [.. GisFile.Read(ReferenceData.PathOf("gis", "finland-town", name)).Features.Select(feature => $"{feature.Text("osm_id")} {feature.Shape.NumPoints} {feature.Attributes.Count}")];

        Assert.Equal(Shapes("town.osm.pbf"), Shapes("town.osm.gz"));
        Assert.Equal(15_886, GisFile.ReadRoads(ReferenceData.PathOf("gis", "porto-alegre", "poa.osm.pbf")).Features.Count);
    }

    [Fact]
    public void A_clipped_way_is_not_bridged_and_a_relation_is_a_footprint()
    {
        List<string> notes = [];
        string path = temp.Write("a.osm", Osm);

        Assert.Equal(0.002, Assert.Single(GisFile.ReadRoads(path, new GisOptions { OnNote = notes.Add }).Features).Shape.Length, tolerance: 1e-12);
        Assert.Contains("1 roads name nodes", Assert.Single(notes));
        Assert.Equal(1e-6, Assert.Single(GisFile.ReadBuildings(path).Features).Shape.Area, tolerance: 1e-12);
    }

    [Fact]
    public void A_projected_graph_keeps_its_curves_and_loses_its_reverse_edges()
    {
        var graph = RoadGraph.Of(GisFile.ReadRoads(temp.Write("a.graphml", GraphMl)));

        Assert.Equal(9.0013, graph.Projection.CentreLongitude, tolerance: 1e-3);
        Assert.Equal([300, 900], graph.Edges.Select(edge => edge.LengthM), (a, b) => Math.Abs(a / b - 1) < 0.006);
    }

    [Fact]
    public void A_projected_shapefile_gives_population_and_areas_zipped_or_not()
    {
        using (ZipArchive zip = ZipFile.Open(temp["a.zip"], ZipArchiveMode.Create))
        {
            foreach (string part in Directory.GetFiles(Fixture.PathOf("gis"), "tracts.*"))
                zip.CreateEntryFromFile(part, $"inner/{Path.GetFileName(part).ToUpperInvariant()}");
        }

        foreach (string path in new[] { Fixture.PathOf("gis/tracts.shp"), temp["a.zip"] })
        {
            Assert.Equal("Höhe", GisFile.Read(path).Features[0].Text("name"));
            Assert.Equal(2000, RegionFile.ReadPopulation(path).Population, tolerance: 1e-6);
            Assert.Equal(2e-4, RegionFile.ReadArea(path).Area, tolerance: 1e-9);
        }
    }

    [Theory]
    [InlineData("", "names no coordinate system")]
    [InlineData("\"crs\":{\"type\":\"name\",\"properties\":{\"name\":\"EPSG:99999\"}},", "EPSG:99999 is not a known code")]
    public void A_missing_or_unknown_system_is_asked_for(string crs, string words)
    {
        string path = temp.Write("a.geojson", $$"""{{{crs}}"type":"Point","coordinates":[500000,0]}""");

        Refusal.Of(() => GisFile.Read(path), path, words);
        Refusal.Of(() => GisFile.Read(path), path, "WKT");
        foreach (string system in new[] { "EPSG:32632", Fixture.PathOf("gis/tracts.prj") })
            Assert.Equal(9, GisFile.Read(path, new GisOptions { CoordinateSystem = system }).Features[0].Shape.Coordinate.X, tolerance: 1e-9);
        Assert.False(GisFile.Read(path, new GisOptions { CoordinateSystem = "metres" }).OnGlobe);
    }

    // GDAL wrote each of these from one tilted plane.
    [Theory]
    [InlineData("tiled-utm.tif")]
    [InlineData("point-big-endian.tif")]
    [InlineData("own-cone-feet.tif")]
    [InlineData("scaled-old-datum.tif")]
    public void GeoTiffs_give_their_plane(string name)
    {
        Terrain terrain = GisFile.ReadTerrain(Fixture.PathOf($"gis/{name}"));

        foreach ((double east, double north) in new[] { (0.01, 0.01), (0.0143, 0.0066), (0.0061, 0.0132) })
            Assert.Equal(100 + 2000 * east + 1000 * north, terrain.ElevationAt(10 + east, 50 + north).Value, tolerance: 0.06);
        Assert.Null(terrain.ElevationAt(10.03, 50.01));
    }

    [Fact]
    public void Tiles_fill_each_others_voids()
    {
        byte[] tile = new byte[2 * 1201 * 1201];
        tile[2 * (600 * 1201 + 300) + 1] = 200;
        string grid = temp.Write("a.asc", "NCOLS 3\nNROWS 2\nXLLCENTER -50.95\nYLLCENTER -30.5\nCELLSIZE 0.1\nNODATA_VALUE -1\n10 20 -1\n30 40 -1\n");
        Terrain both = GisFile.ReadTerrain([grid, temp.Write("S31W051.hgt", tile)]);

        Assert.Equal(25, both.ElevationAt(-50.9, -30.45).Value, tolerance: 1e-9);
        Assert.Equal(200, both.ElevationAt(-50.75 + 1e-12, -30.5).Value, tolerance: 1e-5);
        Assert.Equal(40, Region.Box(-51, -30.6, -50.6, -30.4).WithTerrain(GisFile.ReadTerrain(grid)).ElevationAt(new(15_000, -3000)));
        Assert.Contains("does not overlap", Assert.Throws<InvalidInputException>(() => Region.SampleCounty.WithTerrain(both)).Message);
    }

    [Fact]
    public void Real_terrain_agrees_with_surveyed_junctions_and_between_formats()
    {
        Terrain Read(string name) => GisFile.ReadTerrain(ReferenceData.PathOf("gis", name));
        (Terrain ky4, Terrain tiff, Terrain ascii) = (Read("ky4/ky4_elevation.tif"), Read("monaco/srtm.tif"), Read("monaco/srtm.asc"));
        double[] errors = [.. GisFile.Read(ReferenceData.PathOf("gis", "ky4", "ky4_junctions.geojson")).Features
            .Select(junction => Math.Abs(ky4.ElevationAt(junction.Shape.Coordinate.X, junction.Shape.Coordinate.Y).Value - (double)junction.Attributes["elevation"])).Order()];

        Assert.InRange(errors[errors.Length / 2], 0, 0.8);
        Assert.Equal(116, tiff.ElevationAt(7.42, 43.74).Value, tolerance: 1e-3);
        Assert.Equal(tiff.ElevationAt(7.4123, 43.7456).Value, ascii.ElevationAt(7.4123, 43.7456).Value, tolerance: 1e-3);
        Assert.Equal(93.2, Read("santboi/dem.tif").ElevationAt(2.028, 41.34).Value, tolerance: 0.5);
    }

    [Theory]
    [InlineData("a.osm", Osm)]
    [InlineData("a.graphml", GraphMl)]
    [InlineData("a.geojson", """{"type":"Feature","crs":{"properties":{"name":"EPSG:25832"}},"properties":{"a":1},"geometry":{"type":"MultiLineString","coordinates":[[[5e5,5e6],[5e5,5.1e6]]]}}""")]
    public void No_damage_crashes_a_reader_of_text(string name, string text) => Refusal.OrSuccessAfterAnyDamage(text, temp[name], path => GisFile.Read(path));

    [Fact]
    public void No_damage_crashes_the_readers_of_WKT_and_grids()
    {
        string grid = temp.Write("a.asc", "ncols 2\nnrows 1\nxllcorner 500000\nyllcorner 5000000\ncellsize 5\n1 2\n");
        Refusal.OrSuccessAfterAnyDamage(File.ReadAllText(Fixture.PathOf("gis/tracts.prj")), temp["a.prj"], _ => GisFile.ReadTerrain(grid).ElevationAt(9, 45));
        File.Copy(Fixture.PathOf("gis/tracts.prj"), temp["a.prj"], overwrite: true);
        Refusal.OrSuccessAfterAnyDamage(File.ReadAllText(grid), grid, path => GisFile.ReadTerrain(path));
    }

    [Theory]
    [InlineData("finland-town/town.osm.pbf")]
    [InlineData("finland-town/town.osm.gz")]
    [InlineData("geodanet/streets.shp")]
    [InlineData("piedmont/piedmont.graphml")]
    [InlineData("monaco/srtm.tif")]
    [InlineData("monaco/srtm.asc")]
    [InlineData("porto-alegre/poa_elevation.tif")]
    public void A_file_that_is_cut_short_is_refused(string name)
    {
        byte[] whole = File.ReadAllBytes(ReferenceData.PathOf("gis", name));
        foreach (int length in new[] { 0, 9, whole.Length / 3, whole.Length - 300 })
        {
            string path = temp.Write(Path.GetFileName(name), whole[..length]);
            Refusal.Of(() => Path.GetExtension(name) is ".tif" or ".asc" ? GisFile.ReadTerrain(path) : GisFile.ReadRoads(path), path, "");
        }
    }
}
