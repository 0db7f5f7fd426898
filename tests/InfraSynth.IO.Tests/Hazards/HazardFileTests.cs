using System.Globalization;
using InfraSynth.Coupled;
using InfraSynth.Tests;

namespace InfraSynth.IO.Tests.Hazards;

public sealed class HazardFileTests : IDisposable
{
    private const string Grid = """
        <shakemap_grid event_id="made-up">
        <grid_specification lon_min="179.5" lat_min="10" lon_max="180.5" lat_max="11" nlon="2" nlat="2"/>
        <grid_field index="1" name="LON" units="dd"/><grid_field index="2" name="LAT" units="dd"/>
        <grid_field index="3" name="PGV" units="cm/s"/><grid_field index="4" name="PGA" units="%g"/>
        <grid_data>
        179.5 11 10 20
        -179.5 11 20 40
        179.5 10 30 60
        -179.5 10 40 80
        </grid_data>
        </shakemap_grid>
        """;

    private readonly TempFolder folder = new();

    [Fact]
    public void ShakeMaps_are_interpolated_as_in_the_reference()
    {
        foreach (IGrouping<string, Dictionary<string, string>> file in ReferenceData.Rows("ground-motion", "shakemap_reference.csv").GroupBy(row => row["file"]))
        {
            HazardField map = ShakeMapFile.Read(ReferenceData.PathOf("ground-motion", file.Key));
            foreach (Dictionary<string, string> row in file)
            {
                Intensity? pga = map.At(HazardMeasure.Acceleration, Number(row["lon"]), Number(row["lat"])), pgv = map.At(HazardMeasure.Velocity, Number(row["lon"]), Number(row["lat"]));
                Assert.Equal(row["pga_g"] == "", pga is null);
                Assert.Equal(Number(row["pga_g"]), pga?.Median ?? 0, 1e-7);
                Assert.Equal(Number(row["pgv_cms"]), 100 * pgv?.Median ?? 0, 1e-6);
                Assert.Equal(pga is not null && file.Key.Contains("v3"), pga?.WithinEvent > 0);
            }
        }
    }

    [Fact]
    public void A_ShakeMap_may_cross_the_antimeridian_and_has_no_scatter_unless_asked()
    {
        string path = folder.Write("grid.xml", Grid);

        Assert.Equal(new Intensity(0.5), ShakeMapFile.Read(path).At(HazardMeasure.Acceleration, -180, 10.5));
        Assert.Equal(new Intensity(0.4, 0, 0.6), ShakeMapFile.Read(path, spread: 0.6).At(HazardMeasure.Velocity, -179.5, 10));
    }

    [Theory]
    [InlineData("%g", "gal", "unit 'gal'")]
    [InlineData("-179.5 10 40 80\n", "", "cut short")]
    [InlineData("30 60", "30 x", "Row 3")]
    [InlineData("name=\"PGV\"", "name=\"MMI\"", "no field PGV")]
    [InlineData("nlon=\"2\"", "nlon=\"2000000000\"", "limit")]
    [InlineData("shakemap_grid", "kml", "not a ShakeMap")]
    public void A_faulty_ShakeMap_is_refused(string old, string replacement, string words)
    {
        string path = folder.Write("grid.xml", Grid.Replace(old, replacement));
        Refusal.Of(() => ShakeMapFile.Read(path), path, words);
    }

    [Fact]
    public void Any_damage_to_a_ShakeMap_is_refused_or_read() => Refusal.OrSuccessAfterAnyDamage(Grid, folder["grid.xml"], path => ShakeMapFile.Read(path));

    [Fact]
    public void A_raster_is_dry_in_its_voids_and_its_missing_unit_is_told_or_refused()
    {
        string path = folder.Write("depth.asc", "ncols 2\nnrows 1\nxllcorner 10\nyllcorner 45\ncellsize 0.1\nNODATA_value -9999\n4 -9999\n");
        List<string> notes = [];
        var options = new HazardMapOptions { Map = new GisOptions { CoordinateSystem = "EPSG:4326", OnNote = notes.Add } };

        HazardField flood = HazardFile.Read(path, HazardMeasure.FloodDepth, options);

        Assert.Equal([4, 0, null], ((double[])[10.05, 10.15, 10.25]).Select(longitude => flood.At(HazardMeasure.FloodDepth, longitude, 45.05)?.Median));
        Assert.Contains(notes, note => note.Contains("has no unit, and was taken in m"));
        Assert.Equal(4 * 0.44704, HazardFile.Read(path, HazardMeasure.WindSpeed, options with { Unit = "mph" }).At(HazardMeasure.WindSpeed, 10.05, 45.05).Value.Median);
        Refusal.Of(() => HazardFile.Read(path, HazardMeasure.Settlement, options), path, "has no unit");
        Refusal.Of(() => HazardFile.Read(path, HazardMeasure.FloodDepth, options with { Unit = "mph" }), path, "the unit 'mph'");
    }

    [Fact]
    public void Polygons_take_their_unit_from_the_attributes_name_and_the_highest_holds()
    {
        static string Zone(double east, double feet) => FormattableString.Invariant(
            $$$"""{"type":"Feature","properties":{"Depth_ft":{{{feet}}}},"geometry":{"type":"Polygon","coordinates":[[[10,45],[{{{east}}},45],[10,46],[10,45]]]}}""");
        string path = folder.Write("zones.geojson", $$"""{"type":"FeatureCollection","features":[{{Zone(11, 1)}},{{Zone(10.2, 10)}}]}""");

        HazardField flood = HazardFile.Read(path, HazardMeasure.FloodDepth);

        Assert.Equal([3.048, 0.3048, 0, null], ((double[])[10.1, 10.5, 10.95, 12]).Select(longitude => flood.At(HazardMeasure.FloodDepth, longitude, 45.1)?.Median));
    }

    [Theory]
    [InlineData("max_depth_ft", HazardMeasure.FloodDepth, 0.3048)]
    [InlineData("WaterDepthCm", HazardMeasure.FloodDepth, 0.01)]
    [InlineData("depthft", HazardMeasure.FloodDepth, 0.3048)]
    [InlineData("basin", HazardMeasure.FloodDepth, 1)]
    [InlineData("peak gust (km/h)", HazardMeasure.WindSpeed, 1 / 3.6)]
    [InlineData("v_50yr_mph", HazardMeasure.WindSpeed, 0.44704)]
    [InlineData("liquefies (%)", HazardMeasure.LiquefactionChance, 0.01)]
    public void Any_attribute_may_end_in_its_unit(string attribute, HazardMeasure measure, double inSi)
    {
        HazardField map = HazardFile.Read(Triangle(attribute), measure, new HazardMapOptions { Attribute = attribute });

        Assert.Equal(inSi, map.At(measure, 10.1, 45.1).Value.Median, 1e-12);
    }

    [Fact]
    public void A_given_unit_holds_for_a_chance_too_and_is_told_if_the_map_has_another()
    {
        List<string> notes = [];
        HazardField chance = HazardFile.Read(Triangle("chance"), HazardMeasure.LandslideChance, new HazardMapOptions { Unit = "%" });
        HazardFile.Read(Triangle("depth_m"), HazardMeasure.FloodDepth, new HazardMapOptions { Unit = "in", Map = new GisOptions { OnNote = notes.Add } });

        Assert.Equal(0.01, chance.At(HazardMeasure.LandslideChance, 10.1, 45.1).Value.Median);
        Assert.Contains(notes, note => note.Contains("has the unit m, but was taken in in"));
    }

    [Fact]
    public void A_table_may_change_only_a_components_cost()
    {
        List<string> notes = [];
        FacilityComponent hazus = FragilityTable.Hazus.Get<FacilityComponent>("tank");

        FragilityTable own = FragilityFiles.Read([folder.Write("costs.csv", "component,replacement_cost,flood_ratio\ntank,750000,0.1\n")], onNote: notes.Add);

        Assert.Equivalent(hazus with { ReplacementCost = 750_000, Source = $"{hazus.Source}, with changes from costs.csv" }, own.Get<FacilityComponent>("tank"), strict: true);
        Assert.Contains("not read: flood_ratio", Assert.Single(notes));
    }

    [Theory]
    [InlineData("tnak,5\n", "row 2: the component 'tnak' is new")]
    [InlineData("tank,5\nTank,6\n", "row 3: 'tank' has an earlier row")]
    [InlineData("", "no rows")]
    public void A_faulty_table_of_components_is_refused(string rows, string words)
    {
        string path = folder.Write("costs.csv", "component,replacement_cost\n" + rows);
        Refusal.Of(() => FragilityFiles.Read([path]), path, words);
    }

    [Fact]
    public void The_built_in_classes_equal_the_reference_tables()
    {
        string[] tables = ["fragility", "restoration", "damage_ratios", "pipe_repair_rates"];

        FragilityTable read = FragilityFiles.Read(tables.Select(name => ReferenceData.PathOf("hazus", $"earthquake_{name}.csv")));

        Assert.Equal(42, read.Entries.Zip(FragilityTable.Hazus.Entries).Count(pair => pair.First.Source != pair.Second.Source));
        Assert.Equivalent(WithoutSources(FragilityTable.Hazus), WithoutSources(read), strict: true);
    }

    [Fact]
    public void A_users_own_classes_come_back_from_their_tables()
    {
        FragilityTable own = FragilityFiles.Read(
        [
            folder.Write("pipes.csv", "material,measure,unit,repairs_per_km_factor,exponent,break_share\nala,PGV,m/s,0.24,1,0.1\n"),
            folder.Write("classes.csv", "id;slight_median;slight_beta;moderate_median;moderate_beta;extensive_median;extensive_beta;complete_median;complete_beta\ntank/mine;0,2;0,5;0,4;0,5;0,8;0,5;1,6;0,5\n"),
        ]);

        FragilityFiles.Write(own, folder["all"]);

        Assert.Equal(0.072, own.Get<PipeClass>("ala").Shaking.At(30), 1e-12);
        Assert.Equal(0.5, own.Get<FacilityClass>("tank/mine").ChancesAt(0.8).Extensive, 1e-12);
        Assert.Equivalent(own.Entries, FragilityFiles.Read(Directory.GetFiles(folder["all"]).Order()).Entries, strict: true);
    }

    public void Dispose() => folder.Dispose();

    /// <summary>One polygon whose attribute is 1.</summary>
    private string Triangle(string attribute) => folder.Write("zone.geojson",
        $$$"""{"type":"FeatureCollection","features":[{"type":"Feature","properties":{"{{{attribute}}}":1},"geometry":{"type":"Polygon","coordinates":[[[10,45],[11,45],[10,46],[10,45]]]}}]}""");

    private static FragilityEntry[] WithoutSources(FragilityTable table) => [.. table.Entries.Select(entry => entry with { Source = "" })];

    private static double Number(string text) => text == "" ? 0 : double.Parse(text, CultureInfo.InvariantCulture);
}
