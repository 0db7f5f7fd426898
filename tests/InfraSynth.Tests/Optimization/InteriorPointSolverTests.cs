using InfraSynth.Optimization;
using InfraSynth.Tests.Contracts;

namespace InfraSynth.Tests.Optimization;

public class InteriorPointSolverTests : NonlinearSolverContract
{
    protected override INonlinearSolver CreateSolver() => new InteriorPointSolver();
}
