using System.Text.Json.Nodes;
using InfraSynth.Coupled;
using InfraSynth.Engineering;
using InfraSynth.Geography;
using InfraSynth.Networks;
using InfraSynth.Tests;
using Microsoft.Data.Sqlite;

namespace InfraSynth.IO.Tests;

/// <summary>Files that InfraSynth once wrote still open, and what it writes today still has all that they had.</summary>
public sealed class SavedFormatTests : IDisposable
{
    private static readonly CoupledModel Town = ModelFolder.Read(Fixture.PathOf("model-v1"));
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Fact]
    public void Assumptions_of_version_1_open_whole()
    {
        string saved = Fixture.PathOf("assumptions-v1.json");

        EngineeringAssumptions read = AssumptionsFile.Read(saved);

        Assert.Equal((Season.Winter, false, 2), (read.Season, read.KeepStatedSizes, read.Layout.FacilityFactor));
        Assert.Equal((18, 9e5, 36), (read.Water.StorageHours, read.Gas.TownPressurePa, read.Ties.StandbyHours));
        Assert.Equal((55, 115e3), (read.Power.CostPerMwh.Gas, read.Power.LowestVoltageV));
        AssumptionsFile.Write(read, temp["again.json"]);
        AssertHasAllOf(saved, temp["again.json"]);
    }

    [Fact]
    public void Assumptions_of_a_newer_version_are_refused()
    {
        string newer = temp.Write("newer.json", """{ "format": "infrasynth-assumptions", "format_version": 2 }""");

        Assert.Contains("newer InfraSynth", Assert.Throws<InvalidInputException>(() => AssumptionsFile.Read(newer)).Message);
    }

    [Fact]
    public void A_historys_GeoJSON_of_version_1_opens_and_is_still_written()
    {
        string saved = Fixture.PathOf("history-v1.geojson");

        AssertIsDryTown(GisFile.Read(saved).Features[0]);

        GeoJsonFile.Write(Blackout(), temp["again.geojson"]);
        AssertHasAllOf(saved, temp["again.geojson"]);
    }

    [Fact]
    public void A_GeoPackage_of_version_1_opens_and_its_columns_are_still_written()
    {
        const string Columns = "select c.table_name || '.' || p.name || ' ' || p.type from gpkg_contents c, pragma_table_info(c.table_name) p";
        string saved = Fixture.PathOf("history-v1.gpkg"), again = temp["again.gpkg"];

        GeoPackageFile.Write(Blackout(), again);

        Assert.All([saved, again], path =>
        {
            MapLayer junctions = GisFile.Read(path, new GisOptions { Layer = "junctions" });
            AssertIsDryTown(junctions.Features.Single(junction => junction.Text("id") == "3"));
            Assert.Equal(["InfraSynth, format version 1"], Query(path, "select distinct description from gpkg_contents"));
            Assert.Equal(["9", "10"], Query(path, "select cast(hour as integer) from service where water < 0.5"));
        });
        Assert.Subset(Query(again, Columns).ToHashSet(), Query(saved, Columns).ToHashSet());
    }

    [Fact]
    public void A_saved_table_of_events_opens_whole()
    {
        AssetEvent[] expected =
        [
            AssetEvent.Break(Asset.Pipe("2"), areaM2: 0.004, startHour: 0.5, isolateHour: 2, repairHour: 7),
            AssetEvent.Outage(Asset.Bus(7), startHour: 0, repairHour: 5) with { Capacity = 0.6 },
            new(EventKind.NoStart, Asset.Pump("1"), StartHour: 0),
        ];

        Assert.Equal(expected, ModelTables.ReadEvents(Fixture.PathOf("tables-v1/events.csv"), Town, Assert.Fail));
    }

    [Fact]
    public void A_saved_table_of_damage_opens_whole()
    {
        DamageItem[] expected =
        [
            new(EventKind.Leak, Asset.Pipe("2")) { AreaM2 = 0.001, StartHour = 1, WorkHours = 6, Cost = 800 },
            new(EventKind.Outage, Asset.Bus(7)) { State = DamageState.Moderate, Capacity = 0.5, WaitHours = 30 },
            new(EventKind.Outage, Asset.Branch(1)) { PartOf = Asset.Bus(7) },
        ];

        Assert.Equal(expected, DamageTable.Read(Fixture.PathOf("tables-v1/damage.csv"), Town, Assert.Fail).Items);
    }

    [Fact]
    public void Saved_tables_of_fragilities_open_whole()
    {
        FragilityEntry[] expected =
        [
            new FacilityComponent("kiosk", MeanDays: new(1, 2, 4, 8), SpreadDays: new(0.5, 1, 2, 4), DamageRatios: new(0.05, 0.2, 0.6, 1))
            {
                CapacityLeft = new(1, 0.5, 0, 0),
                ReplacementCost = 9000,
                FloodRatios = [0, 0.1, 0.3],
            },
            new FacilityClass("kiosk/bolted", "kiosk", Medians: new(0.2, 0.4, 0.8, 1.6), Betas: new(0.5, 0.5, 0.6, 0.7)),
            new PipeClass("bamboo", Shaking: new(0.002, 2, 0.25), GroundFailure: new(0.5, 0.75, 0.8)),
            new LineClass("rope", MedianMS: 35, Beta: 0.15, SpanM: 60, WorkHours: 3),
        ];

        FragilityTable read = FragilityFiles.Read(Directory.GetFiles(Fixture.PathOf("tables-v1/fragilities")), null, Assert.Fail);

        Assert.All(expected, entry => Assert.Equivalent(entry with { Source = "Invented" }, read.Get<FragilityEntry>(entry.Id), strict: true));
    }

    /// <summary>The history that the saved maps show. The pump's bus is out for 10 hours, and its standby lasts 8.</summary>
    private static History Blackout() =>
        Town.Simulate([AssetEvent.Outage(Asset.Bus(7), 1, 11)], TimeSpan.FromHours(12), null, TestContext.Current.CancellationToken);

    /// <summary>900 people have no water for the 2 hours that the standby does not cover.</summary>
    private static void AssertIsDryTown(MapFeature town)
    {
        Assert.Equal(["2", "1800", "low_pressure", "bus:7"], ((string[])["hours_out", "person_hours", "cause", "root"]).Select(town.Text));
        Assert.Equal(-89.998902, town.Shape.Coordinate.X, 1e-6);
        Assert.Equal(35.000450, town.Shape.Coordinate.Y, 1e-6);
    }

    private static void AssertHasAllOf(string savedPath, string writtenPath) =>
        AssertHasAllOf(JsonNode.Parse(File.ReadAllText(savedPath)), JsonNode.Parse(File.ReadAllText(writtenPath)));

    /// <summary>A later release may add members, but must keep those that there are.</summary>
    private static void AssertHasAllOf(JsonNode saved, JsonNode written)
    {
        if (saved is JsonObject members)
            Assert.All(members, member => AssertHasAllOf(member.Value, written[member.Key]));
        else if (saved is JsonArray items)
            Assert.All(items, (item, place) => AssertHasAllOf(item, written[place]));
        else if (saved is JsonValue value && value.TryGetValue(out double number))
            Assert.Equal(number, (double)written, 1e-6);
        else
            Assert.Equal(saved?.ToJsonString(), written?.ToJsonString());
    }

    private static List<string> Query(string path, string sql)
    {
        using var database = new SqliteConnection($"Data Source={path};Mode=ReadOnly;Pooling=false");
        database.Open();
        using var command = new SqliteCommand(sql, database);
        using SqliteDataReader rows = command.ExecuteReader();
        List<string> firstColumn = [];
        while (rows.Read())
            firstColumn.Add(rows.GetString(0));
        return firstColumn;
    }
}
