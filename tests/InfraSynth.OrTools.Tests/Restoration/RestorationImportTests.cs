using InfraSynth.IO;
using InfraSynth.Restoration;
using InfraSynth.Tests;

namespace InfraSynth.OrTools.Tests;

public class RestorationImportTests
{
    [Theory]
    [InlineData("""{ "matpower": "feeder.m", "load_profile": "load" }""")]
    [InlineData("""{ "buses": "buses.csv", "lines": "lines.csv", "voltage_v": 10000, "load_profile": "load" }""")]
    public void One_feeder_comes_alike_from_matpower_and_from_tables(string import)
    {
        using var folder = new TempFolder();
        folder.Write("buses.csv", "id,load_kw\n1,0\n2,20\n3,40\n");
        folder.Write("lines.csv", "from,to,x_ohm,limit_kw\n1,2,10,500\n2,3,20,\n");
        folder.Write("feeder.m", """
            function mpc = feeder
            mpc.version = '2';
            mpc.baseMVA = 1;
            mpc.bus = [1 3 0 0 0 0 1 1 0 10 1 1.1 0.9; 2 1 0.02 0 0 0 1 1 0 10 1 1.1 0.9; 3 1 0.04 0 0 0 1 1 0 10 1 1.1 0.9];
            mpc.gen = [1 0 0 1 -1 1 1 1 1 0];
            mpc.branch = [1 2 0 0.1 0 0.5 0 0 0 0 1 -360 360; 2 3 0 0.2 0 0 0 0 0 0 1 -360 360];
            """);

        RestorationCase study = Read(folder, $$"""
            "import": {{import}}, "hourly_profiles": { "load": [0.25, 0.75, 1, 1] }, "settings": { "fairness_weight": 0 },
            "generators": [{ "id": "diesel", "bus": 1, "rating_w": 35000, "fuel_l": 100 }]
            """);

        Assert.Equal([0, 20e3, 40e3], study.Buses.Select(bus => bus.LoadW));
        Assert.Equal([("1-2", 1e7, 500e3), ("2-3", 5e6, null)], study.Lines.Select(line => (line.Id, Math.Round(line.SusceptanceWPerRad), line.LimitW)));

        // Both loads run at half their peak, 30 kW, and then bus 3 is shed: 2 h over two loads, a switch and an action.
        RestorationPlan plan = study.Solve().Solution;
        Assert.Equal(10 * 2 / 2 + 2, plan.Objective, 1e-9);
        Assert.Equal((30 + 20) * 2 / 4.0, plan.FuelL, 1e-6);
    }

    [Fact]
    public void A_row_of_totals_is_not_taken_for_a_load()
    {
        using var folder = new TempFolder();
        (string buses, string lines) = (folder.Write("buses.csv", "id,load_kw\n1,5\n2,20\nTotal,25\n"), folder.Write("lines.csv", "from,to,x_ohm\n1,2,10\n"));
        string stray = folder.Write("stray.csv", "id,load_kw\n1,5\n2,20\nAll,25\n");

        Assert.Equal(["1", "2", "1-2"], FeederTables.Read(buses, lines, 400).Select(element => element.Id));
        Assert.Contains("row 4: bus 'All' has a load and is on no line", Assert.Throws<InvalidInputException>(() => FeederTables.Read(stray, lines, 400)).Message);
    }

    private static RestorationCase Read(TempFolder folder, string members) =>
        RestorationFile.Read(folder.Write("case.json", $$"""{ "format": "infrasynth-restoration", "format_version": 1, "steps_s": [7200, 7200], {{members}} }"""));
}
