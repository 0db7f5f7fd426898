using InfraSynth.Coupled;
using InfraSynth.GasFlow;
using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.PowerFlow;
using InfraSynth.Tests;

namespace InfraSynth.IO.Tests.Models;

public sealed class ModelFolderTests : IDisposable
{
    private static readonly CoupledModel Town = CoupledModel.Of(
            new WaterModel(
            [
                new Reservoir("1", 0), new Junction("2", 0), new Junction("3", 5, 0.01),
                new Pump("1", "1", "2") { HeadCurve = new Curve((0.02, 45)) }, new Pipe("2", "2", "3", 100, 0.3, 130),
            ]),
            new PowerCase([new Bus(1) { Kind = BusKind.Reference }, new Bus(7) { LoadW = 2e6 }], [new Generator(1, 2e6) { CapacityW = 5e6, Fuel = "ng" }], [new Branch(1, 7, 0.1)]),
            new GasModel(
                [
                    new GasNode("gate") { SourcePressurePa = 20e5, SourceCapacityM3S = 9 }, new GasNode("a"), new GasNode("b"),
                    new GasNode("homes") { DemandM3S = 1, RequiredPressurePa = 3e5, CutOffPressurePa = 2e5 },
                ],
                [new Compressor("c", "gate", "a", 30e5) { IsElectric = true, MaxRatio = 1.7 }, new GasPipe("p", "a", "b", 900, 0.2), new Regulator("r", "b", "homes", 4e5) { CapacityM3S = 2 }],
                new PhysicalParameters { GasGravity = 0.65 }))
        .With(new Tie(Asset.Pump("1"), Asset.Bus(7)) { Standby = new Standby(TimeSpan.FromHours(8)) { FuelM3 = 0.25, StartChance = 0.9 }, Draw = 12_000, IsInCase = true })
        .With(new Tie(Asset.Generator(1), Asset.GasNode("b")) { Draw = 0.25 })
        .With(new Site(Asset.Junction("3")) { Position = new(100, 50), People = 900, CriticalUsers = ["St Mary's, east", "=School"] })
        .With(new Site(Asset.Bus(7)) { Position = new(-100, -50), Priority = 3, Class = "substation/low_voltage/anchored" })
        .With(new IsolationValve("2", "3"))
        .With(new Profiles { PowerLoad = [.. Enumerable.Range(0, 30).Select(hour => 1 - hour / 64.0)], Sun = [0, 0.5] })
        .PlacedAt(-90, 35)
        .WithNotes("It is invented.");

    private readonly TempFolder folder = new();

    [Fact]
    public void A_model_comes_back_whole()
    {
        ModelFolder.Write(Town, folder["model"]);

        AssertIsTown(ModelFolder.Read(folder["model"], Assert.Fail));
    }

    [Fact]
    public void A_folder_of_version_1_opens_whole() => AssertIsTown(ModelFolder.Read(Fixture.PathOf("model-v1"), Assert.Fail));

    [Fact]
    public void A_newer_version_is_refused()
    {
        ModelFolder.Write(Town, folder["model"]);
        folder.Write("model/model.json", File.ReadAllText(folder["model/model.json"]).Replace("\"format_version\": 1", "\"format_version\": 2"));

        Assert.Contains("newer InfraSynth", Assert.Throws<InvalidInputException>(() => ModelFolder.Read(folder["model"])).Message);
    }

    [Fact]
    public void Events_come_back_as_they_were()
    {
        AssetEvent[] events =
        [
            AssetEvent.Break(Asset.Pipe("2"), 1 / 300.0, 0.1, 1 / 3.0, 7), AssetEvent.Leak(Asset.GasPipe("p"), 1e-5, 2),
            AssetEvent.Outage(Asset.Bus(7), 0, 5) with { Capacity = 0.6 }, new(EventKind.NoStart, Asset.Pump("1"), 0),
        ];

        ModelTables.WriteEvents(events, folder["events.csv"]);

        Assert.Equal(events, ModelTables.ReadEvents(folder["events.csv"], Town, Assert.Fail));
    }

    [Fact]
    public void A_table_as_a_spreadsheet_saves_it_gives_the_same_ties_and_tells_of_a_misspelt_column()
    {
        List<string> notes = [];
        string path = folder.Write("ties.csv", "\uFEFFTies;;;\r\nPump;Bus;Standby_h;stanby_fuel\r\n1;7.0;2,5;9\r\n;;;\r\n");

        Assert.Equal([new Tie(Asset.Pump("1"), Asset.Bus(7)) { Standby = new Standby(TimeSpan.FromHours(2.5)) }], ModelTables.ReadTies(path, Town, notes.Add));
        Assert.Contains("stanby_fuel", notes.Single());
    }

    [Fact]
    public void Gas_tables_name_the_row_of_a_fault_and_refuse_an_unknown_unit()
    {
        folder.Write("gas/gas_edges.csv", "from,to,length_km,diameter_mm\na,b,1,300\na,c,1,300\n");
        Assert.Contains("gas_edges.csv, row 3: The gas model has no node 'c'", Refusal("id,source_pressure_bar,demand_m3h\na,50,\nb,,3600\n"));
        Assert.Contains("demand_mmscfd", Refusal("id,source_pressure_bar,demand_mmscfd\na,50,\nb,,1\nc,,1\n"));
        Assert.Contains("row 2: it is a source with no pressure", Refusal("id,role\na,supply\nb,demand\nc,demand\n"));

        string Refusal(string nodes) => Assert.Throws<InvalidInputException>(() => GasTables.Read(Path.GetDirectoryName(folder.Write("gas/gas_nodes.csv", nodes)))).Message;
    }

    [Fact]
    public void GasLib_134_meets_its_least_pressures()
    {
        GasModel greece = GasTables.Read(ReferenceData.PathOf("real", "gaslib-134-greece"));

        GasSolution flow = greece.Solve().Solution;

        Assert.All(ReferenceData.Rows("real", "gaslib-134-greece", "gas_nodes.csv"), row =>
            Assert.True(flow.PressurePa(row["id"]) >= 1e5 * double.Parse(row["pressure_min_bar"], System.Globalization.CultureInfo.InvariantCulture), $"Node {row["id"]}"));
        Assert.Equal(greece.Nodes.Sum(node => node.DemandM3S), greece.Nodes.Sum(node => flow.SuppliedM3S(node.Id)), 1e-4);
    }

    public void Dispose() => folder.Dispose();

    private static void AssertIsTown(CoupledModel read)
    {
        Assert.Equivalent(Town.Assets, read.Assets, strict: true);
        Assert.Equal(Town.Ties, read.Ties);
        Assert.Equal(Town.IsolationValves, read.IsolationValves);
        Assert.Equal(Town.Gas.Nodes, read.Gas.Nodes);
        Assert.Equal(Town.Gas.Links, read.Gas.Links);
        Assert.Equal((Town.Gas.Parameters, Town.Projection), (read.Gas.Parameters, read.Projection));
        Assert.Equivalent(Town.Profiles, read.Profiles, strict: true);
        Assert.Equal(Town.Notes, read.Notes);
        Assert.Equivalent(Town.Sites.Select(site => site with { Position = null }), read.Sites.Select(site => site with { Position = null }), strict: true);
        Assert.All(Town.Sites, site => Assert.Equal(0, site.Position.Value.DistanceTo(read.PositionOf(site.Asset).Value), 1e-6));
        Assert.Equal(2, read.Simulate([AssetEvent.Outage(Asset.Bus(7), 0)], TimeSpan.FromHours(10)).HoursOut(Asset.Junction("3")));
    }
}
