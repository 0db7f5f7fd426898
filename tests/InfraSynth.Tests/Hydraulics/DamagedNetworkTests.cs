using InfraSynth.Hydraulics;
using InfraSynth.Networks.WaterModels;

namespace InfraSynth.Tests.Hydraulics;

public sealed class DamagedNetworkTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Every_solution_converges_and_obeys_continuity_and_each_law(bool pressureDriven)
    {
        int count = int.TryParse(Environment.GetEnvironmentVariable("INFRASYNTH_RANDOM_NETWORKS"), out int asked) ? asked : 400;
        List<string> failures = [];
        (long states, long checkedStates, long solutions, long iterations) = (0, 0, 0, 0);
        for (int seed = 0; seed < count; seed++)
        {
            HydraulicResult result = Run(DamagedNetwork.Of(seed, pressureDriven));
            (solutions, iterations) = (solutions + result.Solutions, iterations + result.Iterations);
            if (result.Warnings.FirstOrDefault(warning => warning.Problem is HydraulicProblem.NotConverged or HydraulicProblem.Singular) is { } failure)
                failures.Add($"Seed {seed}: {failure}");
            HydraulicSnapshot[] converged = [.. result.Snapshots.Where(state => state.Converged)];
            failures.AddRange(converged.SelectMany(state => new HydraulicLaws(state).Breaches().Select(breach => $"Seed {seed} at {state.Time}: {breach}")).Take(1));
            (states, checkedStates) = (states + result.Snapshots.Count, checkedStates + converged.Length);
        }

        output.WriteLine($"{checkedStates} of {states} states checked; {solutions} solutions, {iterations} iterations; {failures.Count} failures\n{string.Join('\n', failures.Take(25))}");
        Assert.Empty(failures);
        Assert.InRange(checkedStates, 0.8 * states, states);
    }

    [Fact]
    public void The_check_sees_a_state_that_belongs_to_another_network()
    {
        WaterModel model = new([new Reservoir("R", 50), new Junction("J", 0, 0.05), new Pipe("P", "R", "J", 1000, 0.3, 120)]);
        var wrong = new SolvedValues([50, 45], [0, 0.04], [0, 0.05], [0, 0.04], [false, false], [0.05], [(byte)LinkStatus.Open]);

        Assert.Equal(3, new HydraulicLaws(new HydraulicSnapshot(model, TimeSpan.Zero, true, wrong)).Breaches().Count());
    }

    [Fact]
    public void A_fixed_demand_behind_a_closed_pipe_draws_nothing_through_it()
    {
        WaterModel model = new([new Reservoir("R", 50), new Junction("A", 0, 0.01), new Junction("B", 0, 0.03), WidePipe("P", "R", "A"), WidePipe("Q", "A", "B")]);

        HydraulicSnapshot state = Run(model.WithClosedPipe("Q")).Snapshots[0];

        Assert.Equal((true, 0.01, 0), (state.Converged, Math.Round(state.Link("P").FlowM3S, 7), state.Node("B").OutflowM3S));
    }

    [Fact]
    public void A_fixed_demand_that_a_valve_cannot_pass_is_not_called_converged_and_the_run_goes_on()
    {
        var valve = new Valve("V", "A", "B", 0.3, ValveKind.FlowControl, 0.01);
        WaterModel model = new([new Reservoir("R", 50), new Junction("A", 0), new Junction("B", 0, 0.03), WidePipe("P", "R", "A"), valve], times: new() { Duration = TimeSpan.FromHours(2) });

        HydraulicResult result = Run(model);

        Assert.Equal((false, true, 0.01), (result.Converged, result.IsComplete, Math.Round(result.Snapshots[0].Link("V").FlowM3S, 7)));
        Assert.Equal(["B"], result.Warnings.Single(warning => warning.Problem == HydraulicProblem.ImpossibleHead).Elements);
    }

    [Theory]
    [InlineData(0, true, LinkStatus.Closed)]
    [InlineData(1e-4, false, LinkStatus.Open)] // 10 kW would lift it 10 km.
    [InlineData(1e-2, true, LinkStatus.Open)]
    public void A_constant_power_rests_without_demand_and_is_doubted_with_next_to_none(double demandM3S, bool converged, LinkStatus status)
    {
        HydraulicResult result = Run(new WaterModel([new Reservoir("R", 5), new Junction("J", 0, demandM3S), new Pump("U", "R", "J") { PowerW = 1e4 }]));

        Assert.Equal((converged, status), (result.Converged, result.Snapshots[0].Link("U").Status));
    }

    private static Pipe WidePipe(string id, string from, string to) => new(id, from, to, 100, 0.3, 130);

    private static HydraulicResult Run(WaterModel model) => model.Simulate(null, TestContext.Current.CancellationToken);
}
