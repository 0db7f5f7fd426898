using InfraSynth.Coupled;
using InfraSynth.Generation;
using InfraSynth.Geography;
using InfraSynth.Networks.WaterModels;
using InfraSynth.Oracle;
using InfraSynth.Tests;

namespace InfraSynth.IO.Tests;

public sealed class EngineeredCountyTests
{
    [Fact]
    public void EPANET_runs_a_week_of_engineered_counties_and_the_file_keeps_their_materials()
    {
        using EpanetOracle oracle = EpanetOracle.TryStart(AppContext.BaseDirectory);
        Assert.SkipWhen(oracle is null, EpanetOracle.InstallHint);
        using var temp = new TempFolder();
        foreach (int seed in Enumerable.Range(1, 5))
        {
            WaterModel model = new SystemBuilder(Region.SampleCounty, seed).AddWater(9, 6, 34).Engineer().Water;
            EpanetFile.Write(model, temp["water.inp"]);

            EpanetRun run = oracle.Solve(temp["water.inp"]);

            Assert.True(run.Converged, run.Error);
            Assert.Equal(168 * 3600, run.Steps[^1].Time);
            foreach ((int index, WaterNode node) in run.Nodes.Select(model.Node).Index())
            {
                if (node is Junction { Demands.Count: > 0 } user)
                    Assert.All(run.Steps, step => Assert.InRange(step.Heads[index] - user.ElevationM, 20, 100));
            }

            WaterModel read = EpanetFile.Read(temp["water.inp"]);
            Assert.All(model.Links, link => Assert.Equal(link.Tag, read.Link(link.Id).Tag));
        }
    }
}
