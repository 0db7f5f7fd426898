using InfraSynth.Flow;
using InfraSynth.Flow.Model;
using InfraSynth.Numerics;
using InfraSynth.Optimization;
using InfraSynth.Testing;

namespace InfraSynth.Tests.Flow;

public class FlowDerivativeTests
{
    private const double Step = 1e-6, ObjectiveWeight = 0.7;

    [Theory]
    [InlineData(FlowFormulation.Standard, 1)]
    [InlineData(FlowFormulation.Standard, 2)]
    [InlineData(FlowFormulation.Published, 3)]
    public void Every_derivative_matches_central_differences(FlowFormulation formulation, int seed)
    {
        FlowProblem flow = FlowProblem.For(TestSystems.Seeded(seed, nodes: 30)).With(formulation);
        FlowModel model = flow.Model;
        NonlinearProblem problem = model.ProblemFor(flow.Layout.DemandsAt(flow.Season, flow.Hour), model.VariableBounds);
        var random = new RandomStream(seed);
        double[] x = model.StartAt([.. Enumerable.Range(0, model.VariableCount).Select(_ => random.NextDouble(0.1, 0.9))]).Variables.ToArray();
        double[] multipliers = [.. Enumerable.Range(0, problem.ConstraintCount).Select(_ => random.NextDouble(-1, 1))];
        NonlinearEvaluator at = problem.CreateEvaluator();
        at.MoveTo(x);
        (double[] gradient, double[] jacobian, double[] hessian) = (new double[x.Length], new double[problem.JacobianEntries.Length], new double[problem.HessianEntries.Length]);
        at.Gradient(gradient);
        at.Jacobian(jacobian);
        at.Hessian(ObjectiveWeight, multipliers, hessian);
        var first = problem.JacobianEntries.ToArray().Zip(jacobian).ToDictionary();
        var second = problem.HessianEntries.ToArray().Zip(hessian).ToDictionary();

        // Entries outside the sparsity patterns are compared too, with 0.
        for (int column = 0; column < x.Length; column++)
        {
            double[] slopes = [.. Values(problem, x, column, Step, multipliers).Zip(Values(problem, x, column, -Step, multipliers), (up, down) => (up - down) / (2 * Step))];
            double[] exact =
            [
                gradient[column],
                .. multipliers.Select((_, row) => first.GetValueOrDefault((row, column))),
                .. x.Select((_, row) => second.GetValueOrDefault((Math.Max(row, column), Math.Min(row, column)))),
            ];
            Assert.Equal(exact, slopes, (a, b) => Math.Abs(a - b) <= 1e-5 * Math.Max(1, Math.Abs(a)));
        }
    }

    /// <summary>The objective, the constraints and the Lagrangian's gradient, with one variable moved.</summary>
    private static double[] Values(NonlinearProblem problem, double[] x, int column, double step, double[] multipliers)
    {
        (double[] moved, double[] constraints, double[] slope, double[] jacobian) = ([.. x], new double[multipliers.Length], new double[x.Length], new double[problem.JacobianEntries.Length]);
        moved[column] += step;
        NonlinearEvaluator at = problem.CreateEvaluator();
        at.MoveTo(moved);
        at.Constraints(constraints);
        at.Gradient(slope);
        at.Jacobian(jacobian);
        slope = Array.ConvertAll(slope, value => ObjectiveWeight * value);
        for (int slot = 0; slot < jacobian.Length; slot++)
            slope[problem.JacobianEntries[slot].Column] += multipliers[problem.JacobianEntries[slot].Row] * jacobian[slot];
        return [at.Objective(), .. constraints, .. slope];
    }
}
