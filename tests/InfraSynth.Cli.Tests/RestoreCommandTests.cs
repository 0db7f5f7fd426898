using InfraSynth.Coupled;
using InfraSynth.IO;
using InfraSynth.Networks.WaterModels;
using InfraSynth.PowerFlow;
using InfraSynth.Restoration;
using InfraSynth.Tests;

namespace InfraSynth.Cli.Tests;

public class RestoreCommandTests
{
    [Fact]
    public void With_no_fuel_no_demand_node_is_supplied()
    {
        using var folder = new TempFolder();

        ToolRun run = ToolRun.Of("restore", "nine-node", "--fuel-share", "0", "--time-limit", "3600", "--out", folder["plan"]).Succeeded();

        Assert.Equal((480, 0), ((double)run.Summary["objective"], (double)run.Summary["fuel_l"]));
        Assert.Equal(Enumerable.Repeat("0", (8 + 7) * 24), run.Rows("supply.csv").Select(row => row["supplied"]));
    }

    [Fact]
    public void A_sweep_and_the_model_are_written_beside_the_plan()
    {
        using var folder = new TempFolder();

        // The tank runs the town for both hours. An hour without supply costs 10, and shedding it a switch and an action.
        string path = folder.Write("case.json", """
            {
              "format": "infrasynth-restoration", "format_version": 1, "steps_s": [3600, 3600],
              "buses": [{ "id": "town", "load_w": 40000 }],
              "generators": [{ "id": "diesel", "bus": "town", "rating_w": 50000, "fuel_l": 20 }]
            }
            """);
        ToolRun run = ToolRun.Of("restore", path, "--sweep", "1,0,0.5", "--gap", "0", "--time-limit", "3600", "--mps", "--out", folder["plan"]).Succeeded();

        Assert.Equal([(0, 20, 0), (0.5, 12, 0.5), (1, 0, 1)],
            run.Rows("sweep.csv").Select(row => (ToolRun.Number(row["fuel_share"]), ToolRun.Number(row["objective"]), ToolRun.Number(row["power_served"]))));
        Assert.Equal(20, (double)run.Summary["fuel_l"], 1e-6);
        Assert.Equal("ENDATA", run.Text("model.mps").TrimEnd().Split('\n')[^1]);
    }

    [Fact]
    public void A_coupled_models_plan_is_replayed_and_its_warning_comes_first()
    {
        using var folder = new TempFolder();
        var water = new WaterModel([new Reservoir("well", 0), new Junction("tap", 10, 0.02), new Pump("lift", "well", "tap") { HeadCurve = new Curve((0.02, 60)) }]);
        var feeder = new PowerCase([new Bus(1) { Kind = BusKind.Reference }, new Bus(2) { LoadW = 1e6 }], [new Generator(1, 1e6)], [new Branch(1, 2, 0.1) { ResistancePu = 0.1 }]);
        ModelFolder.Write(CoupledModel.Of(water, feeder).Tie(Asset.Pump("lift"), Asset.Bus(1), TimeSpan.FromHours(1.5)), folder["town"]);
        string path = folder.Write("case.json", """{ "format": "infrasynth-restoration", "format_version": 1, "steps_s": [3600, 3600], "import": { "model": "town" } }""");

        ToolRun run = ToolRun.Of("restore", path, "--voltage-band", "0.05", "--cold-load", "2", "--rounds", "1", "--time-limit", "3600", "--out", folder["plan"]).Succeeded();

        // The standby's 15.7 kW pump for one of the two hours.
        Assert.StartsWith("The plan serves no electric load: the smallest load, 1000 kW, is 63.7 times the largest generator.", run.Output);
        Assert.Equal(1, run.Rows("coupled_service.csv").Where(row => row["network"] == "water" && row["hour"] != "2").Sum(row => ToolRun.Number(row["served"])), 0.01);
        Assert.Contains(run.Rows("actions.csv"), row => row["instruction"] == "Start pump 'lift' at 20 l/s");
        Assert.Equal(2, RestorationFile.Read(Path.Combine(folder["plan"], "solved_case.json")).Settings.ColdLoadFactor);
    }

    [Fact]
    public void A_day_of_fuel_pumps_a_generated_systems_water_for_a_day()
    {
        using var folder = new TempFolder();
        ToolRun system = ToolRun.Of("generate", "--water", "2,1,4", "--power", "1,2,4", "--gas", "1,1,2", "--out", folder["county"]).Succeeded();
        string path = folder.Write("case.json", """
            {
              "format": "infrasynth-restoration", "format_version": 1, "steps_s": [43200, 43200],
              "import": { "system": "county/system.json", "season": "winter", "solar_share": 2, "pump_generator_hours": 24 }
            }
            """);

        ToolRun run = ToolRun.Of("restore", path, "--time-limit", "3600", "--out", folder["plan"]).Succeeded();

        RestorationCase study = RestorationFile.Read(path);
        Assert.Equal(system.Rows("nodes.csv").Where(row => row["role"] == "demand" && row["network"] != "gas").Select(row => row["id"]).Order(), run.Rows("supply.csv").Select(row => row["node"]).Distinct().Order());
        Assert.Equal(2 * study.Elements.OfType<FeederBus>().Sum(bus => bus.LoadW), study.Elements.OfType<SolarPlant>().Sum(plant => plant.PeakW), 1e-3);
        Assert.Equal(1, (double)run.Summary["water_served"]);
        Assert.Equal(1, (double)run.Summary["scenarios"][0]["water_delivered_in_replay"], 1e-2);
    }
}
