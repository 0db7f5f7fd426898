using InfraSynth.Tests;

namespace InfraSynth.Cli.Tests;

public class RestoreCommandTests
{
    [Fact]
    public void With_no_fuel_no_demand_node_is_supplied()
    {
        using var folder = new TempFolder();

        ToolRun run = ToolRun.Of("restore", "nine-node", "--fuel-share", "0", "--out", folder["plan"]).Succeeded();

        Assert.Equal((480, 0), ((double)run.Summary["objective"], (double)run.Summary["fuel_l"]));
        Assert.Equal(Enumerable.Repeat("0", (8 + 7) * 24), run.Rows("supply.csv").Select(row => row["supplied"]));
    }
}
