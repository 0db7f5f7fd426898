using InfraSynth.IO;
using InfraSynth.Networks;
using InfraSynth.Networks.WaterModels;
using InfraSynth.PowerFlow;
using InfraSynth.Restoration;
using InfraSynth.Tests;
using static InfraSynth.OrTools.Tests.Blackouts;

namespace InfraSynth.OrTools.Tests;

public class RestorationCaseTests
{
    private static readonly string Saved = Fixture.PathOf("restoration-v1.json");

    [Fact]
    public void A_file_of_version_1_is_read_and_written_back()
    {
        using var folder = new TempFolder();
        RestorationCase study = RestorationFile.Read(Saved);
        RestorationFile.Write(study, folder["again.json"]);
        RestorationCase again = RestorationFile.Read(folder["again.json"]);

        Assert.Equal(new Battery("cell", "town", 3.6e7, 5000) { InitialJ = 1.8e7, FormsGrid = true }, again.Batteries[0]);
        Assert.Equal(new RestorationSettings { FuelShare = 0.5, Storage = StorageRule.Fixed, Fairness = Fairness.Levels, FairnessLevels = 4 }, again.Settings);
        Assert.Equal(study.Elements.Where(element => element is Equipment and not MainsPump), again.Elements.Where(element => element is Equipment and not MainsPump));
        Assert.Equal(study.Solve().Objective, again.Solve().Objective);
    }

    [Fact]
    public void Cold_loads_and_voltages_are_read_and_written_back()
    {
        using var folder = new TempFolder();
        RestorationFile.Write(RestorationFile.Read(Fixture.PathOf("restoration-v1-voltages.json")), folder["again.json"]);
        RestorationCase again = RestorationFile.Read(folder["again.json"]);

        Assert.Equal(new RestorationSettings { ColdLoadFactor = 1.5, ColdLoadDurationS = 1800, VoltageBandPu = 0.05 }, again.Settings);
        Assert.Equal((0.5, 2), (again.Buses[1].VarPerW, again.Lines[0].ResistanceRatio));
    }

    [Fact]
    public void Two_tables_may_spell_an_accent_differently()
    {
        using var folder = new TempFolder();
        string buses = folder.Write("buses.csv", "id,load_kw\nworks,0\nE\u0301glise,5\n");
        string lines = folder.Write("lines.csv", "from,to,x_ohm\nworks,\u00c9glise,0.1\n");

        RestorationCase study = Hours(1).Add(FeederTables.Read(buses, lines, 400)).Build();

        Assert.Equal(study.Buses[1].Id, study.Lines[0].To);
    }

    [Theory]
    [InlineData("[0, 1]", "[0, 1, 1]", "profile 'sun' has 3 factors, and the case has 2 steps")]
    [InlineData("0.75", "0.7", "scenarios 'clear', 'storm' sum to 0.95")]
    [InlineData("\"works\", \"head", "\"mill\", \"head", "pump 'lift' names bus 'mill'")]
    [InlineData("limit_w", "limit_kw", "lines[0].limit_kw: there is no such member")]
    [InlineData("\"format_version\": 1", "\"format_version\": 2", "format version 2")]
    public void A_mistake_is_named(string right, string wrong, string words)
    {
        using var folder = new TempFolder();
        string path = folder.Write("case.json", File.ReadAllText(Saved).Replace(right, wrong, StringComparison.Ordinal));

        Assert.Contains(words, Assert.Throws<InvalidInputException>(() => RestorationFile.Read(path)).Message);
    }

    [Fact]
    public void A_plan_for_a_water_model_holds_in_its_hydraulics_unless_a_loss_is_understated()
    {
        var village = new WaterModel([new Reservoir("well", 0), new Junction("yard", 0), new Junction("tap", 10, 0.02),
            new Pump("lift", "well", "yard") { HeadCurve = new Curve((0.02, 60)) }, new Pipe("main", "yard", "tap", 2000, 0.15, 130)]);
        var feeder = new PowerCase([new PowerFlow.Bus(1) { Kind = BusKind.Reference }, new PowerFlow.Bus(2) { LoadW = 1e6 }], [], [new Branch(1, 2, 0.1)]);
        RestorationCase study = Hours(2).AddFeeder(feeder).AddWater(village, new Dictionary<string, string> { ["lift"] = "1" }).AddPumpGenerators(TimeSpan.FromHours(3)).Build();
        var main = (MainsPipe)study[new(CaseKind.WaterLink, "main")];

        HydraulicReplay sound = study.Solve().Solution.Scenarios[0].ReplayHydraulics();
        HydraulicReplay hopeful = study.With(main with { LossMPerM3S = 1 }, new MainsJunction("tap", 40, 0.02)).Solve().Solution.Scenarios[0].ReplayHydraulics();

        Assert.Equal(10.667 * 2000 * Math.Pow(0.02 / 130, 1.852) / Math.Pow(0.15, 4.871) / 0.02, main.LossMPerM3S, 1.0);
        Assert.Equal(1, sound.DeliveredFraction, 1e-3);
        Assert.Empty(sound.LowPressures);
        Assert.Equal([0, 1], hopeful.LowPressures.Select(found => found.Step));
        Assert.InRange(hopeful.DeliveredFraction, 0.5, 0.95);
    }

    [Fact]
    public void The_ieee_feeder_has_its_published_loads()
    {
        RestorationCase study = Hours(1).Add(FeederTables.Read(ReferenceData.PathOf("ieee123", "buses.csv"), ReferenceData.PathOf("ieee123", "lines.csv"), 4160)).Build();

        Assert.Equal((85, 3490e3, 2), (study.DemandNodes(Sector.Power).Length, study.Buses.Sum(bus => bus.LoadW), study.Lines.Count(line => !line.StartsConducting)));
    }
}
