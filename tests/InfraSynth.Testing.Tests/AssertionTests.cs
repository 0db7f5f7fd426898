using InfraSynth.Flow;
using InfraSynth.Flow.Model;
using InfraSynth.Networks;

namespace InfraSynth.Testing.Tests;

public class AssertionTests
{
    [Theory]
    [InlineData("flow", "main", "What reaches node 'tap'")]
    [InlineData("flow", "line", "The flow in line 'line'")]
    [InlineData("flow", "fuel", "The fuel of plant 'plant'")]
    [InlineData("flow", "cooling", "The cooling water of plant 'plant'")]
    [InlineData("power", "main", "The power of pipe 'main'")]
    [InlineData("power", "feeder", "The power of pipe 'feeder'")]
    [InlineData("pressure", "meter", "The drop in squared pressure along pipe 'feeder'")]
    [InlineData("pressure", "gate", "The pressure at node 'gate'")]
    [InlineData("supply", "plant", "What reaches node 'plant'")]
    public void A_flow_that_is_off_by_a_hundredth_fails_and_names_the_element(string what, string id, string fault)
    {
        FlowProblem problem = FlowProblem.For(TestSystems.Coupled());
        FlowState state = problem.Model.Read(problem.SolveHour(new SolveContext(null, null, default), null).Point, problem.Layout.DemandsAt(problem.Season, problem.Hour));
        FlowAssert.ObeysEveryLaw(new FlowSolution(problem, problem.Layout, state));

        (double[] values, bool ofLink) = what switch { "flow" => (state.Flows, true), "power" => (state.PowersW, true), "pressure" => (state.PressuresPa, false), _ => (state.Supplies, false) };
        values[ofLink ? problem.Layout.Graph.LinkIndex(id) : problem.Layout.Graph.NodeIndex(id)] *= 1.01;

        Assert.Contains(fault, Failure(() => FlowAssert.ObeysEveryLaw(new FlowSolution(problem, problem.Layout, state))));
    }

    [Fact]
    public void Your_own_flows_are_checked_for_conservation_and_capacity()
    {
        Network line = TestSystems.OneLine(capacityMw: 6, demandMw: 10).Power;
        static double Injection(Node node) => node.Id == "plant" ? 10e6 : -10e6;

        NetworkAssert.Conserves(line, _ => 10e6, Injection, tolerance: 1);
        NetworkAssert.WithinCapacity(line.Links, _ => -6e6, tolerance: 1);
        Assert.Contains("node 'town'", Failure(() => NetworkAssert.Conserves(line, _ => 9e6, Injection, tolerance: 1)));
        Assert.Contains("Link 'line'", Failure(() => NetworkAssert.WithinCapacity(line.Links, _ => -7e6, tolerance: 1)));
        Assert.Contains("Link 'line'", Failure(() => NetworkAssert.WithinCapacity(line.Links, _ => double.NaN, tolerance: 1)));
    }

    [Fact]
    public void Connectivity_names_the_node_that_is_cut_off()
    {
        InfrastructureSystem triangle = TestSystems.Triangle(1, 1);

        NetworkAssert.IsConnected(triangle.Without("direct").Remaining(Sector.Power));
        NetworkAssert.ServesOnlyConnectedNodes(triangle.Without("direct"), _ => true);
        Assert.Equal("Node 'town' is not connected to node 'plant'.", Failure(() => NetworkAssert.IsConnected(triangle.Without("direct", "back").Remaining(Sector.Power))));
        Assert.Contains("'town' is served", Failure(() => NetworkAssert.ServesOnlyConnectedNodes(triangle.Without("direct", "hub"), _ => true)));
    }

    private static string Failure(Action assertion) => Assert.Throws<SystemAssertionException>(assertion).Message;
}
