using InfraSynth.Geography;
using InfraSynth.Tests;

namespace InfraSynth.IO.Tests;

public sealed class RasterTests : IDisposable
{
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Theory]
    [InlineData("terrain-mask/a_mask.tif", "terrain-mask/twin.tif")]
    [InlineData("terrain-feet/a.tif", "terrain-feet/twin.tif")]
    [InlineData("formats/g_float64_pred2.tif", "terrain-feet/twin.tif")]
    [InlineData("formats/g_zstd.tif", "terrain-feet/twin.tif")]
    public void A_terrain_gives_its_twins_heights(string name, string twin) => AssertSame(Reported.Map(twin), Reported.Map(name), 0.002);

    [Theory]
    [InlineData("a.tif", "-ot Float64 -co COMPRESS=LZW -co PREDICTOR=2")]
    [InlineData("a.tif", "-ot Float64 -co COMPRESS=LZW -co PREDICTOR=2 -co ENDIANNESS=BIG")]
    [InlineData("a.tif", "-co COMPRESS=LZW -co PREDICTOR=3")]
    [InlineData("a.tif", "-co COMPRESS=ZSTD -co PREDICTOR=3 -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16 -co BIGTIFF=YES")]
    [InlineData("a.tif", "-ot Int32 -co COMPRESS=ZSTD -co PREDICTOR=2 -co ENDIANNESS=BIG -co BLOCKYSIZE=3")]
    [InlineData("a.tif", "-ot Float64 -co COMPRESS=DEFLATE -co PREDICTOR=3 -b 1 -b 1")]
    [InlineData("a.tif", "-of COG -co COMPRESS=ZSTD")]
    [InlineData("a.tif", "-a_nodata none -mask mask,1 --config GDAL_TIFF_INTERNAL_MASK NO")]
    [InlineData("a.tif", "-a_nodata none -mask mask,1 -of COG")]
    [InlineData("a.tif", "-ot Float32 -a_nodata none -b 1 -b mask,1 -co ALPHA=YES")]
    [InlineData("a.tif", "-ot Float32 -a_nodata none -b 1 -b mask,1 -co ALPHA=YES -co INTERLEAVE=BAND")]
    [InlineData("a.tif", "-co PROFILE=BASELINE -co TFW=YES")]
    [InlineData("a.gpkg", "-of GPKG")]
    [InlineData("a.gpkg", "-of GPKG -co TILE_FORMAT=PNG -co BLOCKSIZE=8")]
    [InlineData("a.asc", "-of AAIGrid")]
    public void Each_form_that_GDAL_writes_keeps_heights_and_voids(string name, string options)
    {
        string twin = Reported.Map("terrain-mask/twin.tif");
        ExternalProgram.Run("gdal_translate", [.. options.Split(' '), twin, temp[name]]);

        AssertSame(twin, temp[name], options.Contains("Int32") ? 0.5 : 0.002);
    }

    [Theory]
    [InlineData("+proj=utm +zone=34 +a=6378249.2 +b=6356515 +towgs84=-168,-60,320")]
    [InlineData("+proj=tmerc +lon_0=17 +pm=paris +ellps=GRS80")]
    [InlineData("+proj=longlat +pm=10 +ellps=GRS80")]
    [InlineData("ESRI:54009")]
    [InlineData("EPSG:3035")]
    public void A_raster_lies_where_GDAL_warped_it(string system)
    {
        string twin = Reported.Map("terrain-feet/twin.tif");
        ExternalProgram.Run("gdalwarp", "-t_srs", system, "-r", "bilinear", "-ts", "200", "200", "-dstnodata", "-9999", twin, temp["a.tif"]);

        Assert.Equal(GisFile.ReadTerrain(twin).ElevationAt(20.005, 45.003).Value, GisFile.ReadTerrain(temp["a.tif"]).ElevationAt(20.005, 45.003).Value, 0.05);
    }

    [Fact]
    public void A_semi_minor_axis_gives_the_flattening()
    {
        ushort[] directory = [1, 1, 0, 3, 1024, 0, 1, 2, 2057, 34736, 1, 0, 2058, 34736, 1, 1];

        Assert.Equal(294.9787, CoordinateSystem.Parse(new GeoKeys(directory, [6378206.4, 6356583.8], "").System).Datum.InverseFlattening, 1e-4);
    }

    [Theory]
    [InlineData("EPSG:2229+6360", 0.3048006)]
    [InlineData("EPSG:7415", 1)]
    [InlineData("urn:ogc:def:crs,crs:EPSG::4326,crs:EPSG::8050", 0.3048)]
    public void A_compound_system_gives_the_unit_of_heights(string system, double unitM) => Assert.Equal(unitM, CoordinateSystem.Parse(system).HeightUnitM.Value, 1e-7);

    [Theory]
    [InlineData(0)]
    [InlineData(-180)]
    public void A_window_of_a_global_grid_holds_its_values_however_longitudes_are_counted(int west)
    {
        // Each cell holds its western longitude, from -180.
        string row = string.Join(' ', Enumerable.Range(west, 360).Select(longitude => (longitude + 180) % 360 - 180));
        string path = temp.Write("a.asc", $"ncols 360\nnrows 3\nxllcorner {west}\nyllcorner 0\ncellsize 1\n{row}\n{row}\n{row}\n");
        foreach (int centre in new[] { -100, 0, 180 })
        {
            var window = MapWindow.Around(new(-1e5, 1e5, -1e4, 1e4), new Projection(centre, 1.5), 0);

            var raster = Raster.Read(path, window, new GisOptions { CoordinateSystem = "EPSG:4326" });

            Assert.InRange(raster.Parts.Sum(part => part.Columns), 2, 8);
            Assert.Equal((centre - 1, centre == 180 ? -180 : centre), (raster.ValueAt(centre - 0.5, 1.5), raster.ValueAt(Math.IEEERemainder(centre + 0.5, 360), 1.5)));
        }
    }

    [Fact]
    public void A_raster_past_the_limit_is_refused_at_once_and_a_window_of_it_is_read()
    {
        ExternalProgram.Run("gdal_create", [.. "-outsize 200000 100000 -ot Float32 -a_srs EPSG:4326 -a_ullr -100 50 100 -50 -co TILED=YES -co SPARSE_OK=YES -co BIGTIFF=YES -co BLOCKXSIZE=1024 -co BLOCKYSIZE=1024".Split(' '), temp["a.tif"]]);
        long before = GC.GetAllocatedBytesForCurrentThread();

        Refusal.Of(() => GisFile.ReadTerrain(temp["a.tif"]), temp["a.tif"], "the limit is 268,435,456");
        Refusal.Of(() => RegionFile.ReadPopulation(temp["a.tif"]), temp["a.tif"], "the limit is 100,000,000");
        Assert.InRange(Assert.Single(Raster.Read(temp["a.tif"], MapWindow.Of(Region.Box(10, 10, 10.5, 10.5)), new GisOptions()).Parts).Columns, 500, 510);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 100 << 20);
    }

    [Theory]
    [InlineData("terrain-mask/a_mask.tif")]
    [InlineData("formats/g_zstd.tif")]
    [InlineData("formats/g_float64_pred2.tif")]
    public void No_damage_crashes_the_reader(string name) =>
        Refusal.OrSuccessAfterAnyDamage(File.ReadAllBytes(Reported.Map(name)), temp["a.tif"], path => GisFile.ReadTerrain(path));

    private static void AssertSame(string twin, string path, double toleranceM)
    {
        (Terrain expected, Terrain actual) = (GisFile.ReadTerrain(twin), GisFile.ReadTerrain(path));
        for (double longitude = 19.9973; longitude < 20.013; longitude += 0.0005)
        {
            for (double latitude = 44.9973; latitude < 45.009; latitude += 0.0005)
                Assert.Equal(expected.ElevationAt(longitude, latitude) ?? -1, actual.ElevationAt(longitude, latitude) ?? -1, toleranceM);
        }
    }
}
