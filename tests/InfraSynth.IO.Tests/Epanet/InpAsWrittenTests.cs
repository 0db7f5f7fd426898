using InfraSynth.Hydraulics;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Oracle;
using InfraSynth.Tests;

namespace InfraSynth.IO.Tests.Epanet;

/// <summary>Files that people and old programs write, beyond what EPANET 2.3's manual describes.</summary>
public sealed class InpAsWrittenTests : IDisposable
{
    private readonly TempFolder temp = new();
    private readonly List<string> notes = [];

    public void Dispose() => temp.Dispose();

    [Theory]
    [InlineData("LPS", "H-W")]
    [InlineData("LPS", "D-W")]
    [InlineData("LPS", "C-M")]
    [InlineData("CFS", "H-W")]
    [InlineData("CFS", "D-W")]
    [InlineData("CFS", "C-M")]
    public void A_pipe_with_no_sizes_takes_Epanets(string unit, string formula)
    {
        string path = temp.Write("a.inp", $"[OPTIONS]\nUNITS {unit}\nHEADLOSS {formula}\n[JUNCTIONS]\nJ 0 {(unit == "LPS" ? 200 : 7)}\n[RESERVOIRS]\nR 50\n[PIPES]\nP R J\n");
        using EpanetOracle oracle = Agreement.StartOracle();

        Agreement agreement = Agreement.Of(Simulate(EpanetFile.Read(path)), oracle.Solve(path));

        Assert.True(agreement.IsWithin(0.002), agreement.ToString());
    }

    [Theory]
    [InlineData("rule-and-same-line.inp")]
    [InlineData("rule-one-line.inp")]
    public void Clauses_that_share_a_line_are_all_read(string name)
    {
        HydraulicResult result = Simulate(EpanetFile.Read(Reported.Model(name), notes.Add));

        Assert.Equal([false, false, true, true, true], result.Snapshots.Select(state => state.Link("p3").Status == LinkStatus.Closed));
        Assert.Contains("clauses, which were all read", Assert.Single(notes));
    }

    [Theory]
    [InlineData("control-trailing-words.inp", "'FROM TIME 2 UNTIL TIME 3' mean nothing")]
    [InlineData("pattern-line-over-39.inp", "EPANET drops those after the 39th")]
    [InlineData("metric-power.inp", "--metric-power kilowatts")]
    [InlineData("cp1251-ids.inp", "--encoding")]
    public void What_is_doubtful_gets_a_note(string name, string words)
    {
        EpanetFile.Read(Reported.Model(name), notes.Add);

        Assert.Contains(words, Assert.Single(notes));
    }

    [Theory]
    [InlineData("old-pump-power.inp", 136.867)]
    [InlineData("old-pump-curve.inp", 140.026)]
    public void A_pump_of_bare_numbers_runs_as_in_Epanet_2_2(string name, double headFt) =>
        Assert.Equal(headFt, Simulate(EpanetFile.Read(Reported.Model(name))).Snapshots[0].Node("A").HeadM / 0.3048, 0.002);

    [Fact]
    public void A_metric_power_can_be_kilowatts_and_is_written_as_it_was_read_with_a_warning()
    {
        WaterModel model = new EpanetFormat { MetricPower = MetricPower.Kilowatts }.Read(Reported.Model("metric-power.inp"));
        new EpanetFormat { OnNote = notes.Add }.Write(model, temp["a.inp"]);

        Assert.Equal(56.01, Simulate(model).Snapshots[0].Node("A").HeadM, 0.01); // 5 m + 10 kW / (ρ g × 20 L/s)
        Assert.Matches(@"POWER 10\s", File.ReadAllText(temp["a.inp"]));
        Assert.Contains("34% too strong", Assert.Single(notes));
    }

    [Fact]
    public void A_named_encoding_gives_the_ids_and_is_written_back()
    {
        var format = new EpanetFormat { Encoding = "cp1251" };
        EpanetFile.Write(format.Read(Reported.Model("cp1251-ids.inp")), temp["a.inp"]);

        Assert.Equal("Узел1", format.Read(temp["a.inp"]).Nodes[0].Id);
        Assert.Contains("not known", Assert.Throws<InvalidInputException>(() => (format with { Encoding = "klingon" }).Read(temp["a.inp"])).Message);
    }

    [Fact]
    public void An_hour_past_twelve_with_PM_is_explained() =>
        Refusal.Of(() => EpanetFile.Read(Reported.Model("start-18pm.inp")), Reported.Model("start-18pm.inp"), "AM and PM end at 12:59");

    [Theory]
    [InlineData("rule-one-line.inp")]
    [InlineData("old-pump-curve.inp")]
    public void No_damage_crashes_the_reader(string name) => Refusal.OrSuccessAfterAnyDamage(File.ReadAllText(Reported.Model(name)), temp[name], path => EpanetFile.Read(path));

    private static HydraulicResult Simulate(WaterModel model) => model.Simulate(null, TestContext.Current.CancellationToken);
}
