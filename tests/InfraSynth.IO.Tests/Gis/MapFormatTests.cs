using System.IO.Compression;
using System.Text;
using InfraSynth.Geography;
using InfraSynth.Tests;
using InfraSynth.WaterSynthesis;
using NetTopologySuite.Geometries;

namespace InfraSynth.IO.Tests;

public sealed class MapFormatTests : IDisposable
{
    private const string Line = """ "geometry":{"type":"LineString","coordinates":[[20,45],[20.01,45]]} """;

    private readonly TempFolder temp = new();
    private readonly List<string> notes = [];

    private GisOptions Noting => new() { OnNote = notes.Add };

    public void Dispose() => temp.Dispose();

    [Theory]
    [InlineData("formats/c_streets.geojsonl")]
    [InlineData("formats/d_streets.osm.bz2")]
    [InlineData("formats/e_overpass.json")]
    [InlineData("formats/f_compound.geojson")]
    [InlineData("formats/h_streets.kml")]
    [InlineData("not-roads/a.geojson")]
    public void Each_form_of_the_streets_gives_their_twin(string name) => AssertStreets(Reported.Map(name));

    [Fact]
    public void So_does_an_edited_shapefile() => AssertStreets(Shapefile("formats/i_edited"));

    [Theory]
    [InlineData("a.gpkg", "-t_srs EPSG:3857")]
    [InlineData("a.gpkg", "-t_srs ESRI:54009 -dim XYZM -nlt MULTILINESTRING -lco SPATIAL_INDEX=NO")]
    [InlineData("a.geojsons", "-f GeoJSONSeq -lco RS=YES")]
    [InlineData("a.kmz", "-f LIBKML")]
    [InlineData("a.shp.zip", "-t_srs EPSG:32634")]
    public void So_does_each_form_that_GDAL_writes(string name, string options)
    {
        ExternalProgram.Run("ogr2ogr", [.. options.Split(' '), temp[name], Reported.Map("streets.geojson")]);

        AssertStreets(temp[name]);
    }

    [Fact]
    public void A_GeoPackages_layer_is_named_or_follows_from_its_shapes()
    {
        ExternalProgram.Run("ogr2ogr", "-nln", "my roads", temp["a.gpkg"], Reported.Map("streets.geojson"));
        ExternalProgram.Run("ogr2ogr", "-update", "-nln", "tracts", temp["a.gpkg"], Reported.Map("formats/a_twin.geojson"));

        Refusal.Of(() => GisFile.Read(temp["a.gpkg"]), temp["a.gpkg"], "my roads, tracts. Name one");
        Refusal.Of(() => GisFile.Read(temp["a.gpkg"] + ":rivers"), temp["a.gpkg"], "no layer of features named 'rivers'");
        Assert.Equal(8, GisFile.Read(temp["a.gpkg"] + "|layername=my roads").Features.Count);
        Assert.Equal(6800, RegionFile.ReadPopulation(temp["a.gpkg"], null, new TableOptions { Layer = "Tracts" }).Population, 1e-6);
        Assert.Equal(8, GisFile.ReadRoads(temp["a.gpkg"], Noting).Features.Count);
        Assert.Contains("'my roads' was read", Assert.Single(notes));
    }

    [Fact]
    public void Bzip2_streams_in_a_row_are_all_read()
    {
        byte[] text = File.ReadAllBytes(Reported.Map("streets.geojson"));
        using (FileStream file = File.Create(temp["a.geojson.bz2"]))
        {
            foreach (byte[] piece in text.Chunk(500))
                ICSharpCode.SharpZipLib.BZip2.BZip2.Compress(new MemoryStream(piece), file, isStreamOwner: false, 9);
        }

        AssertStreets(temp["a.geojson.bz2"]);
    }

    [Fact]
    public void Tiger_codes_tell_streets_from_streams_and_alleys()
    {
        string path = temp.Write("a.csv", "wkt,MTFCC\n\"LINESTRING(0 0,0.01 0)\",S1400\n\"LINESTRING(0 0,0 0.02)\",H3010\n\"LINESTRING(0 0,-0.04 0)\",S1730\n");

        Assert.Equal(1112, RoadGraph.Of(GisFile.ReadRoads(path)).Edges.Sum(edge => edge.LengthM), 1.0);
        Assert.Equal(5 * 1112, RoadGraph.Of(GisFile.ReadRoads(path), new RoadOptions { AllWays = true }).Edges.Sum(edge => edge.LengthM), 1.0);
    }

    [Fact]
    public void Overpass_relations_with_their_geometry_in_place_are_areas()
    {
        string json = temp.Write("a.json", """
            {"elements":[{"type":"relation","id":1,"tags":{"type":"boundary"},"members":[{"type":"node","ref":2},
            {"type":"way","ref":3,"geometry":[{"lon":0,"lat":0},{"lon":2,"lat":0},{"lon":2,"lat":1}]},{"type":"way","ref":4,"geometry":[{"lon":2,"lat":1},{"lon":0,"lat":0}]}]}]}
            """);

        Assert.Equal(2, GisFile.ReadBuildings(Reported.Map("formats/k_buildings_out_geom.osm")).Features.Count);
        Assert.Equal(0.011 * 0.008, RegionFile.ReadArea(Reported.Map("formats/j_boundary_out_geom.osm")).Area, 1e-12);
        Assert.Equal(1, RegionFile.ReadArea(json).Area, 1e-12);
    }

    [Theory]
    [InlineData("a.osm", """<osm><remark> runtime error: Query timed out </remark></osm>""")]
    [InlineData("a.json", """{"elements":[],"remark":"runtime error: Query ran out of memory"}""")]
    [InlineData("a.geojson", """{"type":"FeatureCollection","features":[],"exceededTransferLimit":true}""")]
    [InlineData("a.geojson", """{"type":"FeatureCollection","properties":{"exceededTransferLimit":true},"features":[]}""")]
    [InlineData("a.geojson", """{"type":"FeatureCollection","features":[],"numberMatched":5000}""")]
    public void An_answer_that_a_server_cut_short_is_noted(string name, string text)
    {
        GisFile.ReadRoads(temp.Write(name, text), Noting);

        Assert.Contains("is partial", Assert.Single(notes));
    }

    [Theory]
    [InlineData("a.parquet", "PAR1\0\0", "a Parquet file")]
    [InlineData("a.fgb", "fgb\u0003fgb\0", "a FlatGeobuf file, which is not read. Convert it with GDAL: ogr2ogr")]
    [InlineData("a.gml", "<ogr:FeatureCollection xmlns:ogr='x'/>", "a GML file")]
    [InlineData("a.json", """{"type":"Topology"}""", "TopoJSON")]
    [InlineData("a.json", """{"geometryType":"esriGeometryPolyline","features":[]}""", "Esri JSON")]
    [InlineData("a.geojson", "<!DOCTYPE html><html></html>", "a web page")]
    [InlineData("a.json", """{"elements":[{"type":"road","id":1}]}""", "It must be node, way or relation")]
    [InlineData("a.dxf", "0\nSECTION\n", "a DXF drawing")]
    [InlineData("a.inp", "[JUNCTIONS]\n", "an EPANET model")]
    public void A_format_that_is_not_read_is_named(string name, string text, string words) => Refusal.Of(() => GisFile.Read(temp.Write(name, text)), temp[name], words);

    [Fact]
    public void A_features_id_is_kept_behind_its_owners()
    {
        string path = temp.Write("a.geojsonl", $$"""
            {"type":"Feature","id":"P7",{{Line}}}
            {"type":"Feature","id":2,"properties":{"FACILITYID":"W1"},{{Line}}}
            """);

        Assert.Equal([("P7", null), (null, "2")], GisFile.Read(path).Features.Select(feature => (feature.Text("id"), feature.Text("feature_id"))));
    }

    [Theory]
    [InlineData("88595", 0, 28595)]
    [InlineData("8859-5", 0, 28595)]
    [InlineData("CP1251", 0, 1251)]
    [InlineData(null, 0xC9, 1251)]
    [InlineData(null, 0x65, 866)]
    public void A_shapefiles_text_follows_its_cpg_or_language_byte(string cpg, byte language, int page)
    {
        byte[] table = File.ReadAllBytes(Reported.Map("formats/i_edited.dbf"));
        CodePagesEncodingProvider.Instance.GetEncoding(page).GetBytes("Улица Мира.").CopyTo(table, table.AsSpan().IndexOf("residential"u8));
        table[29] = language;
        temp.Write("a.dbf", table);
        foreach (string part in new[] { "shp", "shx" })
            File.Copy(Reported.Map($"formats/i_edited.{part}"), temp[$"a.{part}"]);
        if (cpg is not null)
            temp.Write("a.cpg", cpg);

        Assert.Equal("Улица Мира.", GisFile.Read(temp["a.shp"]).Features[0].Text("highway"));
    }

    [Fact]
    public void Names_cut_to_ten_letters_keep_their_units_or_ask_for_them()
    {
        TankRecord tank = Assert.Single(WaterFiles.Tanks(GisFile.Read(Shapefile("short-names/a_tank")), notes.Add));
        MapLayer pipes = GisFile.Read(Shapefile("short-names/b_pipes"));
        MapLayer lone = GisFile.Read(temp.Write("a.csv", "lon,lat,elevation_\n20,45,1500\n"));

        Assert.Equal((18.288, 457.2), (Math.Round(tank.DiameterM.Value, 6), Math.Round(tank.ElevationM.Value, 6)));
        Assert.Contains("elevation_ may have been cut to 10 letters, and was taken as feet", Assert.Single(notes));
        Assert.Equal([0.25, 0.15], WaterFiles.Pipes(pipes, diameterUnitM: 1e-3).Select(pipe => pipe.DiameterM.Value));
        Assert.Equal([0.25, 0.15], WaterFiles.Pipes(pipes).Select(pipe => pipe.DiameterM.Value));
        Refusal.Of(() => WaterFiles.Tanks(lone), lone.Name, "hides its unit");
    }

    [Fact]
    public void Every_listed_projection_keeps_its_origin_in_place()
    {
        Assert.Equal((10, 52), CoordinateSystem.Parse("EPSG:3035").ToMap(4_321_000, 3_210_000));
        Assert.Equal(
            RegionFile.ReadArea(Reported.Map("laea-origin/a_twin.geojson")).Area, RegionFile.ReadArea(Reported.Map("laea-origin/a.geojson")).Area, 1e-9);
        foreach (string row in new StreamReader(new GZipStream(typeof(GisFile).Assembly.GetManifestResourceStream("epsg.tsv.gz"), CompressionMode.Decompress)).ReadToEnd().Split('\n'))
        {
            if (row.Split('\t') is not ["P", var code, _, _, _, var parameters] || EpsgTable.Find(int.Parse(code, null))?.Projection is not { } projection)
                continue;
            double Parameter(string name) => parameters.Split(' ').Where(pair => pair.StartsWith(name, StringComparison.Ordinal)).Sum(pair => NumberText.Unambiguous(pair.Split('=')[1]) ?? 0);

            // Withdrawn codes of San Francisco state a scale of a millionth.
            if (Parameter("scale_factor") is > 0 and < 1e-3)
                continue;
            (double east, double north) = (Parameter("false_easting"), Parameter("false_northing"));
            ((double x, double y), (double nearX, double nearY)) = (projection.Unproject(east, north), projection.Unproject(east + 0.5, north + 0.5));
            Assert.True(!double.IsFinite(nearX) || Math.Abs(nearY) > 89.9 || double.Hypot(Math.IEEERemainder(x - nearX, 360), y - nearY) < 1e-3, $"EPSG:{code}: {x}, {y} beside {nearX}, {nearY}");
        }
    }

    [Fact]
    public void Shapes_across_the_180th_meridian_are_cut_there()
    {
        string past = temp.Write("a.geojson", """{"type":"LineString","coordinates":[[179.9,10],[180.1,11]]}""");
        string projected = temp.Write("b.csv", "wkt\n\"POLYGON((828000 0,840000 0,840000 9000,828000 9000,828000 0))\"\n");

        Geometry area = RegionFile.ReadArea(projected, new GisOptions { CoordinateSystem = "EPSG:32660" });

        Assert.Equal(0.2, GisFile.Read(past).Features[0].Shape.Coordinates.Chunk(2).Sum(ends => Math.Abs(ends[1].X - ends[0].X)), 1e-9);
        Assert.Equal(108e6, Region.FromPolygon(area).Boundary.Area, 1e6);
        Assert.Equal([[(179, 0), (180, 1)], [(-180, 1), (-179, 2)]], Antimeridian.Cut([(179, 0), (-179, 2)]));
    }

    [Theory]
    [InlineData("formats/c_streets.geojsonl")]
    [InlineData("formats/e_overpass.json")]
    [InlineData("formats/h_streets.kml")]
    [InlineData("formats/j_boundary_out_geom.osm")]
    public void No_damage_crashes_a_reader_of_text(string name) =>
        Refusal.OrSuccessAfterAnyDamage(File.ReadAllText(Reported.Map(name)), temp[Path.GetFileName(name)], path => GisFile.Read(path));

    [Theory]
    [InlineData("formats/a_population.gpkg")]
    [InlineData("formats/d_streets.osm.bz2")]
    [InlineData("formats/i_edited.shp")]
    [InlineData("formats/i_edited.shx")]
    [InlineData("formats/i_edited.dbf")]
    public void No_damage_crashes_a_reader_of_bytes(string name)
    {
        string shapefile = Shapefile("formats/i_edited");
        string path = temp[Path.GetFileName(name)];

        Refusal.OrSuccessAfterAnyDamage(File.ReadAllBytes(Reported.Map(name)), path, _ => GisFile.Read(name.Contains("edited") ? shapefile : path));
    }

    /// <summary>Copies a reported shapefile, and declares it to be in WGS 84 with text in UTF-8.</summary>
    private string Shapefile(string stem)
    {
        const string Datum = """DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]]""";
        string name = Path.GetFileName(stem);
        foreach (string part in new[] { "shp", "shx", "dbf" })
            temp.Write($"{name}.{part}", File.ReadAllBytes(Reported.Map($"{stem}.{part}")));
        temp.Write($"{name}.prj", $"""GEOGCS["GCS_WGS_1984",{Datum},PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]""");
        temp.Write($"{name}.cpg", "UTF-8");
        return temp[$"{name}.shp"];
    }

    private static void AssertStreets(string path)
    {
        (RoadGraph twin, RoadGraph graph) = (RoadGraph.Of(GisFile.ReadRoads(Reported.Map("streets.geojson"))), RoadGraph.Of(GisFile.ReadRoads(path)));

        Assert.Equal((twin.Nodes.Count, twin.Edges.Count), (graph.Nodes.Count, graph.Edges.Count));
        Assert.Equal(twin.Edges.Sum(edge => edge.LengthM), graph.Edges.Sum(edge => edge.LengthM), 0.01);
        Assert.Equal(twin.Projection.CentreLatitude, graph.Projection.CentreLatitude, 1e-7);
    }
}
