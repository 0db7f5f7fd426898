using InfraSynth.IO;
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
