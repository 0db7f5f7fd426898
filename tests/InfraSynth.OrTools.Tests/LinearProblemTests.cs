using Google.OrTools.ModelBuilder;
using InfraSynth.IO;
using InfraSynth.Optimization;
using InfraSynth.Optimization.Linear;
using InfraSynth.Tests;

namespace InfraSynth.OrTools.Tests;

public class LinearProblemTests
{
    [Fact]
    public void Glop_gives_the_textbook_optimum_and_duals()
    {
        // Hillier and Lieberman's Wyndor Glass problem: a profit of 36 at (2, 6), with shadow prices 0, 1.5 and 1.
        var model = new LinearModel();
        (Unknown x, Unknown y) = (model.AddContinuous("x", 0, double.PositiveInfinity), model.AddContinuous("y", 0, double.PositiveInfinity));
        model.Require("plant 1", x <= 4);
        model.Require("plant 2", 2 * y <= 12);
        model.Require("plant 3", 3 * x + 2 * y <= 18);
        model.AddCost(-(3 * x + 5 * y));

        LinearOutcome outcome = new OrToolsSolver(OrToolsEngine.Glop).SolveChecked(model.Build(), new LinearRequest(), default);

        Assert.Equal([2, 6, -36, 0, -1.5, -1], outcome.Values.Append(outcome.Bound).Concat(outcome.Duals), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void Glop_refuses_integers() => Assert.Contains("Use SCIP",
        Assert.Throws<InvalidInputException>(() => new OrToolsSolver(OrToolsEngine.Glop).Solve(SmallIntegerProblems.Hard(), new LinearRequest(), default)).Message);

    [Theory]
    [InlineData(Termination.Converged, 0.5, 0.5, null)]
    [InlineData(Termination.Converged, 0.0, 0, null)]
    [InlineData(Termination.Converged, 2.0, 5, 2.0)]
    [InlineData(Termination.Converged, null, 1, null)]
    public void A_back_ends_false_claims_are_dropped(Termination termination, double? value, double bound, double? kept)
    {
        var model = new LinearModel();
        Unknown x = model.AddInteger("x", 0, 9);
        model.Require("half", 2 * x >= 1);
        model.AddCost(x);

        LinearOutcome outcome = new Claim(new(termination, value is null ? null : [value.Value], bound)).SolveChecked(model.Build(), new LinearRequest(), default);

        Assert.Equal((Termination.NumericalFailure, kept, double.NegativeInfinity), (outcome.Termination, outcome.Values?[0], outcome.Bound));
    }

    [Fact]
    public void An_MPS_file_read_by_another_program_has_the_enumerated_optimum()
    {
        using var folder = new TempFolder();
        using var culture = new CultureScope("de-DE");
        foreach ((LinearProblem problem, double? optimum) in Enumerable.Range(0, 20).Select(SmallIntegerProblems.Random))
        {
            MpsFile.Write(problem, folder["model.mps"]);
            var model = new Model();
            Assert.True(model.ImportFromMpsString(File.ReadAllText(folder["model.mps"])));

            var solver = new Solver("scip");
            solver.Solve(model);

            Assert.Equal(optimum, solver.HasSolution() ? Math.Round(solver.ObjectiveValue, 6) : null);
        }
    }

    [Fact]
    public void GLPK_reads_the_objectives_constant_with_its_sign()
    {
        using var folder = new TempFolder();
        MpsFile.Write(new LinearProblem([new LinearVariable("x", 2, 5, 3, false)], [], 100), folder["model.mps"]);

        ExternalProgram.Run("glpsol", "--freemps", folder["model.mps"], "-o", folder["answer.txt"]);

        Assert.Contains("cost = 106 (MINimum)", File.ReadAllText(folder["answer.txt"]));
    }

    private sealed class Claim(LinearOutcome outcome) : ILinearSolver
    {
        public LinearOutcome Solve(LinearProblem problem, LinearRequest request, CancellationToken cancellation) => outcome;
    }
}
