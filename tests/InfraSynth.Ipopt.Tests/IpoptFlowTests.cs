using InfraSynth.Flow;
using InfraSynth.Optimization;
using InfraSynth.Testing;
using InfraSynth.Tests.Contracts;

namespace InfraSynth.Ipopt.Tests;

public class IpoptFlowTests : FlowSolverContract
{
    [Fact]
    public void The_built_in_solver_finds_the_same_cost_as_Ipopt()
    {
        FlowProblem problem = FlowProblem.For(TestSystems.Seeded(5, nodes: 125));

        Assert.Equal(1, problem.Solve().Solution.CostPerSecond / problem.Solve(CreateSolver()).Solution.CostPerSecond, 1e-4);
    }

    protected override INonlinearSolver CreateSolver() => IpoptSolverTests.Installed();
}
