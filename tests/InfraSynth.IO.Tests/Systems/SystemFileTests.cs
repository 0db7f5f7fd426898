using System.Reflection;
using System.Text;
using System.Text.Json.Nodes;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Spatial;
using InfraSynth.Tests;
using NetTopologySuite.Geometries;

namespace InfraSynth.IO.Tests;

public sealed class SystemFileTests : IDisposable
{
    private static readonly string Version1 = Fixture.PathOf("system-v1.json");
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Fact]
    public void A_saved_file_of_version_1_is_read()
    {
        InfrastructureSystem system = SystemFile.Read(Version1);

        Assert.Equal([4, 4, 3], system.Networks.Select(network => network.Nodes.Count));
        Assert.Equal(new Node("W-D1", NodeRole.Demand, new PlanePoint(752.6527840978216, 1667.9745435897355)) { ElevationM = 0, Population = 43000 }, system.Water["W-D1"]);
        Assert.Equal(new Link("P-L1", "P-S1", "P-D1") { LengthM = 5840.798803474945, SusceptanceWPerRad = 11094800930.558706, Capacity = 90e6 }, system.Power.Links[0]);
        Assert.Equal(new PowerFeed("GP-1", "P-D2", 1), system.Interdependencies.Feeds[^1]);
        Assert.Equal((55_000, 8.55), (system.Region.Population, system.Projection.CentreLongitude));
        SystemFile.Write(system, temp["again.json"]);
        Assert.Equal(File.ReadAllText(Version1), File.ReadAllText(temp["again.json"]));
    }

    [Fact]
    public void A_saved_file_of_version_2_keeps_its_junctions_and_bends()
    {
        string path = Fixture.PathOf("system-v2.json");

        InfrastructureSystem system = SystemFile.Read(path);

        Assert.Equal("W-T1", Assert.Single(system.Water.Nodes, node => node.IsJunction).Id);
        Assert.Equal([new PlanePoint(1660.5, 1668)], system.Water.Links[0].Bends);
        SystemFile.Write(system, temp["again.json"]);
        Assert.Equal(File.ReadAllText(path), File.ReadAllText(temp["again.json"]));
    }

    [Theory]
    [InlineData("de-DE", true)]
    [InlineData("tr-TR", false)]
    public void A_system_is_saved_without_loss(string culture, bool onGlobe)
    {
        using var scope = new CultureScope(culture);
        Region region = onGlobe ? Region.SampleCounty.Excluding(Shapes.Factory.ToGeometry(new Envelope(-90, -89.9, 35.1, 35.2))) : Region.Plane(9000, 7000).WithPopulation((x, _) => 1 + x / 10);
        InfrastructureSystem system = new SystemBuilder(region, seed: 3).AddWater(2, 2, 7).AddPower(2, 0, 6).AddGas(1, 1, 3).WithWiring(Wiring.Published).Couple().Build();

        SystemFile.Write(system, temp["a/system.json"]);
        InfrastructureSystem read = SystemFile.Read(temp["a"]);

        Assert.Equal(SystemParts.NodesOf(system), SystemParts.NodesOf(read));
        Assert.Equal(SystemParts.LinksOf(system), SystemParts.LinksOf(read));
        Assert.Equal(system.Interdependencies.Feeds, read.Interdependencies.Feeds);
        Assert.Equal((system.Parameters, system.Demand, system.Projection), (read.Parameters, read.Demand, read.Projection));
        Assert.Equal(region.Cells, read.Region.Cells);
        Assert.True(region.Boundary.EqualsExact(read.Region.Boundary) && region.ExcludedZones.EqualsExact(read.Region.ExcludedZones));
    }

    [Fact]
    public void Every_parameter_has_its_own_key()
    {
        InfrastructureSystem plain = SystemFile.Read(Version1);
        PhysicalParameters parameters = Nudged(new PhysicalParameters());
        DemandModel demand = Nudged(new DemandModel()) with { WaterShape = plain.Demand.PowerShape, PowerShape = plain.Demand.GasShape };

        SystemFile.Write(new InfrastructureSystem(plain.Networks, parameters: parameters, demand: demand), temp["system.json"]);

        Assert.Equal(parameters, SystemFile.ReadParameters(temp["system.json"]));
        Assert.Equal(demand, SystemFile.ReadDemand(temp["system.json"]));
    }

    [Fact]
    public void A_file_saved_by_an_editor_reads_the_same()
    {
        string text = "// mine\r\n" + File.ReadAllText(Version1).Replace("\n", "\r\n", StringComparison.Ordinal);
        foreach (Encoding encoding in new[] { Encoding.UTF8, Encoding.Unicode })
            Assert.Equal(SystemFile.Read(Version1).Gas.Nodes, SystemFile.Read(temp.Write("a.json", [.. encoding.GetPreamble(), .. encoding.GetBytes(text)])).Gas.Nodes);
    }

    [Theory]
    [InlineData("\"format_version\": 1", "\"format_version\": 3", "format version 3")]
    [InlineData("infrasynth-system", "other", "not an InfraSynth system")]
    [InlineData("\"population\":43000", "\"population\":NaN", "not valid JSON")]
    [InlineData("\"population\":43000", "\"population\":-1", "'W-D1' has a population of -1")]
    [InlineData("\"population\":43000", "\"population\":1e999", "networks.water.nodes[2].population")]
    [InlineData("\"population\":43000", "\"populaton\":43000", "networks.water.nodes[2].populaton")]
    [InlineData("\"population\":43000", "\"population\":43000,\"population\":5", "given twice")]
    [InlineData("\"to\":\"W-T1\"", "\"to\":\"W-T9\"", "'W-T9'")]
    [InlineData("\"role\":\"supply\"", "\"role\":\"source\"", "one of supply, transmission, demand")]
    [InlineData("gravity_m_s2", "gravity", "no such setting")]
    public void A_faulty_file_is_refused_with_its_place(string old, string replacement, string words)
    {
        string path = temp.Write("a.json", File.ReadAllText(Version1).Replace(old, replacement, StringComparison.Ordinal));
        Refusal.Of(() => SystemFile.Read(path), path, words);
    }

    [Fact]
    public void A_file_cut_anywhere_or_nested_too_deep_is_refused()
    {
        string text = File.ReadAllText(Version1);
        for (int length = 0; length < text.Length - 1; length += 97)
            Refusal.Of(() => SystemFile.Read(temp.Write("a.json", text[..length])), temp["a.json"], "cut short");
        Refusal.Of(() => SystemFile.Read(temp.Write("a.json", new string('[', 100_000))), temp["a.json"], "depth of 64");
    }

    [Fact]
    public void No_damage_crashes_the_reader() => Refusal.OrSuccessAfterAnyDamage(File.ReadAllText(Version1), temp["a.json"], SystemFile.Read);

    [Fact]
    public void GeoJson_has_the_features_of_version_1()
    {
        GeoJsonFile.Write(SystemFile.Read(Version1), temp["a.geojson"]);

        JsonArray expected = Features(Fixture.PathOf("system-v1.geojson")), written = Features(temp["a.geojson"]);
        Assert.Equal(11 + 16, written.Count);
        Assert.Equal(expected.Select(feature => feature["properties"].ToJsonString()), written.Select(feature => feature["properties"].ToJsonString()));

        // W-D1 stands on the town at 8.56, 47.40, and W-L1 ends there.
        foreach (JsonNode place in new[] { written[2]["geometry"]["coordinates"], written[11]["geometry"]["coordinates"][1] })
            Assert.Equal((8.56, 47.4), (Math.Round((double)place[0], 8), Math.Round((double)place[1], 8)));
    }

    [Fact]
    public void The_csv_tables_read_back_as_the_same_networks()
    {
        InfrastructureSystem system = SystemFile.Read(Version1);

        CsvTables.Write(system, temp["out"]);

        IReadOnlyList<Network> read = NetworkTables.ReadFolder(temp["out"]);
        Assert.Equal(system.Networks.SelectMany(network => network.Links), read.SelectMany(network => network.Links));
        Assert.Equal(system.Networks.SelectMany(Unplaced), read.SelectMany(Unplaced));

        static IEnumerable<Node> Unplaced(Network network) => network.Nodes.Select(node => node with { Position = default });
    }

    [Fact]
    public void A_load_shape_is_scaled_to_a_mean_of_one_and_needs_every_hour()
    {
        string[] rows = [.. from season in new[] { "Spring", "SUMMER", "fall", "WİNTER" } from hour in Enumerable.Range(0, 24) select $"{season},{hour},{(season == "fall" ? 50 : 10)}"];

        LoadShape shape = LoadShapeFile.Read(temp.Write("load.csv", string.Join('\n', ["season,hour,load (MW)", .. rows])));

        Assert.Equal([0.5, 0.5, 2.5, 0.5], shape.Factors.Chunk(24).Select(day => day.Distinct().Single()));
        Refusal.Of(() => LoadShapeFile.Read(temp.Write("load.csv", string.Join('\n', ["season,hour,load", .. rows[..^1]]))), temp["load.csv"], "hour 23 of winter is missing");
    }

    private static JsonArray Features(string path) => JsonNode.Parse(File.ReadAllText(path))["features"].AsArray();

    // Changes every number by a different amount.
    private static T Nudged<T>(T settings)
    {
        foreach ((int i, PropertyInfo property) in typeof(T).GetProperties().Where(property => property.CanWrite && property.PropertyType == typeof(double)).Index())
            property.SetValue(settings, (double)property.GetValue(settings) * (0.99 - i / 1000.0) + 1e-12);
        return settings;
    }
}
