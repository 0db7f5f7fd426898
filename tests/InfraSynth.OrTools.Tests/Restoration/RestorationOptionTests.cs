using InfraSynth.IO;
using InfraSynth.Networks;
using InfraSynth.PowerFlow;
using InfraSynth.Restoration;
using InfraSynth.Tests;
using static InfraSynth.OrTools.Tests.Blackouts;

namespace InfraSynth.OrTools.Tests;

/// <summary>Cold-load pickup and voltage limits.</summary>
public class RestorationOptionTests
{
    [Theory]
    [InlineData(1, 3600, new[] { 0, 20, 20, 20.0 })]
    [InlineData(1.5, 3600, new[] { 0, 30, 20, 20.0 })]
    [InlineData(1.5, 3601, new[] { 0, 30, 30, 20.0 })]
    [InlineData(1.6, 3600, new[] { 0, 0, 0, 0.0 })]
    public void A_load_that_was_off_draws_more_when_it_returns(double factor, double seconds, double[] kilowatts)
    {
        // The first hour's 100 kW are too much for the generator's 31 kW, and so are 1.6 × 20 kW.
        RestorationPlan plan = Hours(4).With(new RestorationSettings { ColdLoadFactor = factor, ColdLoadDurationS = seconds })
            .Add(new StepProfile("use", [5, 1, 1, 1]), new FeederBus("town", 20e3, "use"), new Genset("diesel", "town", 31e3, 100))
            .Build().Solve().Solution;

        Assert.Equal(kilowatts, Enumerable.Range(0, 4).Select(step => plan.Scenarios[0].PowerW(Bus("town"), step) / 1e3));
        Assert.Equal(kilowatts.Sum() / 4, plan.FuelL, 1e-6);
    }

    [Fact]
    public void A_load_that_never_lost_its_supply_is_not_cold() => Assert.Equal(0,
        Hours(2).With(new RestorationSettings { ColdLoadFactor = 3 }).Add(new FeederBus("town", 20e3), new Genset("diesel", "town", 21e3, 100)).Build().Solve().Objective);

    [Theory]
    [InlineData(null, 1)]
    [InlineData(0.08, 1)]
    [InlineData(0.07, 0.5)]
    [InlineData(0.02, 0)]
    public void Loads_are_shed_to_keep_the_voltage(double? band, double served)
    {
        // Each 10 kW with 5 kvar lowers v² by 2 (2 × 10 + 5) / 1,000 = 0.05 along each line. Both loads give √0.9 and √0.85 = 0.922.
        RestorationCase study = Hours(1).With(new RestorationSettings { VoltageBandPu = band, FairnessWeight = 0 })
            .Add(new FeederBus("works"), new FeederBus("near", 10e3) { VarPerW = 0.5 }, new FeederBus("far", 10e3) { VarPerW = 0.5 }, new Genset("diesel", "works", 50e3, 100))
            .Add(new FeederLine("first", "works", "near", 1e6) { ResistanceRatio = 2 }, new FeederLine("second", "near", "far", 1e6) { ResistanceRatio = 2 })
            .Build();

        ScenarioPlan day = study.Solve().Solution.Scenarios[0];

        Assert.Equal(served, day.ServedFraction(Sector.Power));
        if (served == 1)
            Assert.Equal([1, Math.Sqrt(0.9), Math.Sqrt(0.85)], new[] { "works", "near", "far" }.Select(bus => day.VoltagePu(bus, 0).Value), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Theory]
    [InlineData(0.03, 1)]
    [InlineData(0.02, 0)]
    public void Two_lines_in_a_loop_halve_the_drop(double band, double served)
    {
        // Each line carries 10 kW and 5 kvar, so v = √0.95 = 0.975.
        var line = new FeederLine("one", "works", "town", 1e6) { ResistanceRatio = 2 };
        RestorationCase study = Hours(1).With(new RestorationSettings { VoltageBandPu = band })
            .Add(new FeederBus("works"), new FeederBus("town", 20e3) { VarPerW = 0.5 }, new Genset("diesel", "works", 50e3, 100), line, line with { Id = "two" })
            .Build();

        Assert.Equal(served, study.Solve().Solution.ServedFraction(Sector.Power));
    }

    [Fact]
    public void The_voltages_of_the_33_bus_feeder_agree_with_its_ac_flow()
    {
        PowerCase feeder = MatpowerFile.Read(ReferenceData.PathOf("ac-flow", "case33bw.m"));
        RestorationCase study = Hours(1).AddFeeder(feeder).Add(new Genset("diesel", "1", 5e6, 1e4)).With(new RestorationSettings { VoltageBandPu = 0.1 }).Build();
        AcFlowSolution published = feeder.SolveAc().Solution;

        AcReplay whole = study.Solve().Solution.Scenarios[0].ReplayAc();
        AcReplay limited = study.With(study.Settings with { VoltageBandPu = 0.05 }).WithSwitches().Solve(gap: 0.5).Solution.Scenarios[0].ReplayAc();

        // Baran and Wu's feeder loses 202.7 kW, and its lowest voltage is 0.913 pu. Closing its ties brings that within 5%.
        Assert.Equal(published.VoltagesPu, whole.Voltages.Select(voltage => voltage.AcPu), (a, b) => Math.Abs(a.Value - b.Value) < 1e-8);
        Assert.Equal(202.7, whole.LossJ / 3.6e6, 0.05);
        Assert.All(whole.Voltages.Concat(limited.Voltages), voltage => Assert.Equal(voltage.AcPu.Value, voltage.PlannedPu, 0.01));
        Assert.Equal(33, limited.Voltages.Count);
        Assert.InRange(limited.Voltages.Min(voltage => voltage.PlannedPu), 0.9499, 1);
    }

    [Fact]
    public void The_ac_flow_finds_a_generator_that_reactive_power_overloads()
    {
        AcReplay replay = Hours(1).Add(new FeederBus("town", 40e3) { VarPerW = 0.75 }, new Genset("diesel", "town", 40e3, 100)).Build().Solve().Solution.Scenarios[0].ReplayAc();

        Assert.Equal(50.0 / 40, Assert.Single(replay.Overloads).Share, 1e-9);
    }

    [Fact]
    public void The_options_are_written_and_read_back()
    {
        using var folder = new TempFolder();
        RestorationCase study = Hours(1).With(new RestorationSettings { ColdLoadFactor = 2, ColdLoadDurationS = 600, VoltageBandPu = 0.05 })
            .Add(new FeederBus("a"), new FeederBus("b", 1e3) { VarPerW = 0.3 }, new FeederLine("line", "a", "b", 1e6) { ResistanceRatio = 1.5 }).Build();

        RestorationFile.Write(study, folder["case.json"]);
        RestorationCase again = RestorationFile.Read(folder["case.json"]);

        Assert.Equal(study.Settings, again.Settings);
        Assert.Equal(study.Elements, again.Elements);
    }
}
