using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Hydraulics;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Oracle;
using InfraSynth.Tests;

namespace InfraSynth.IO.Tests.Epanet;

/// <summary>Made-up networks against real EPANET.</summary>
public sealed class OracleTests(ITestOutputHelper output) : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly Lazy<EpanetOracle> oracle = new(Agreement.StartOracle);

    public void Dispose()
    {
        if (oracle.IsValueCreated)
            oracle.Value.Dispose();
        folder.Dispose();
    }

    [Fact]
    public void Random_networks_agree_in_every_unit_and_law()
    {
        int count = int.TryParse(Environment.GetEnvironmentVariable("INFRASYNTH_RANDOM_NETWORKS"), out int asked) ? asked : 300, compared = 0, cutShort = 0, onEdge = 0;
        List<string> failures = [];
        for (int seed = 0; seed < count; seed++)
        {
            string path = folder.Write("random.inp", RandomInp.Text(seed));
            EpanetRun epanet = oracle.Value.Solve(path);
            HydraulicResult result = Simulate(EpanetFile.Read(path));
            Agreement agreement = Agreement.Of(result, epanet);
            if (!epanet.Converged || agreement.Times == 0)
                continue;
            compared++;
            cutShort += epanet.Steps.Any(step => Agreement.LosesWater(result.Model, epanet, step)) ? 1 : 0;
            if (agreement.IsWithin(0.01) && result.Converged)
                continue;
            if (AgreesAfterNudge(result.Model, epanet))
                onEdge++;
            else
                failures.Add($"Seed {seed}: {agreement}");
        }

        output.WriteLine($"{compared} compared, {cutShort} of them until EPANET lost water, {onEdge} on an edge, {failures.Count} differ\n{string.Join('\n', failures)}");
        Assert.InRange(compared, Math.Max(1, 0.95 * count), count);
        Assert.InRange(onEdge, 0, 0.005 * count);
        Assert.Empty(failures);
    }

    [Fact]
    public void A_model_written_in_any_other_unit_gives_the_same_heads_in_Epanet()
    {
        FlowUnit[] units = Enum.GetValues<FlowUnit>();
        int compared = 0;
        for (int seed = 0; seed < 150; seed++)
        {
            WaterModel model = EpanetFile.Parse(RandomInp.Text(seed));
            model = model.With(model.Options with { FlowUnit = units[seed / 3 % units.Length], PressureUnit = (PressureUnit)(seed % 5) })
                .With(model.Times with { Duration = TimeSpan.FromHours(2) });
            HydraulicResult result = Simulate(model);
            if (!result.Converged || InEpanet(model) is not { Converged: true } epanet || Agreement.Of(result, epanet) is not { Times: > 0 } agreement)
                continue;
            Assert.True(agreement.IsWithin(0.01), $"Seed {seed}: {agreement}");
            compared++;
        }

        Assert.InRange(compared, 140, 150);
    }

    [Theory]
    [InlineData("pump")]
    [InlineData("source")]
    [InlineData("pipe")]
    [InlineData("valve")]
    [InlineData("leak")]
    public void Epanet_runs_a_disruption_to_the_same_heads(string kind)
    {
        WaterModel town = EpanetFile.Parse(Hillside.Text);
        town = town.With(town.Options with { PressureDriven = new PressureDrivenDemand(), Accuracy = 1e-5 });
        (TimeSpan start, TimeSpan end) = (TimeSpan.FromHours(2.05), TimeSpan.FromHours(5.5));
        WaterModel damaged = kind switch
        {
            "pump" => town.WithPumpOutage("lift", start, end),
            "source" => town.WithSourceOutage("tower", start, end),
            "pipe" => town.WithClosedPipe("high", start),
            "valve" => town.With(new Outage("reducer", start, end)),
            _ => town.WithLeak("back", 5e-4),
        };

        EpanetRun epanet = InEpanet(damaged);

        Agreement agreement = Agreement.Of(Simulate(damaged), epanet);
        Assert.True(agreement.IsWithin(0.01) && agreement.Times == 25, agreement.ToString());
        Assert.False(Agreement.Of(Simulate(town), epanet).IsWithin(0.1));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_generated_network_runs_in_Epanet(int seed)
    {
        WaterModel model = new SystemBuilder(Region.SampleCounty, seed).AddWater(3 * seed, 6, 34).Build(cancellation: TestContext.Current.CancellationToken)
            .ToWaterModel(cancellation: TestContext.Current.CancellationToken);

        EpanetRun epanet = InEpanet(model);

        Agreement agreement = Agreement.Of(Simulate(model), epanet);
        Assert.True(epanet.Converged && agreement.IsWithin(0.01) && agreement.Times == 25, agreement.ToString());
    }

    private static HydraulicResult Simulate(WaterModel model) => model.Simulate(null, TestContext.Current.CancellationToken);

    /// <summary>Whether a tank is overdrawn for a step turns on a fraction of a second, which demands a few parts in 100,000 apart decide.</summary>
    private static bool AgreesAfterNudge(WaterModel model, EpanetRun epanet) => Enumerable.Range(-10, 21).Any(nudge =>
        Agreement.Of(Simulate(model.With(model.Options with { DemandMultiplier = model.Options.DemandMultiplier * (1 + 5e-6 * nudge) })), epanet).IsWithin(0.01));

    private EpanetRun InEpanet(WaterModel model)
    {
        EpanetFile.Write(model, folder["model.inp"]);
        EpanetRun run = oracle.Value.Solve(folder["model.inp"]);
        Assert.Null(run.Error);
        return run;
    }
}
