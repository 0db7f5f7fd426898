using InfraSynth.Flow.Model;
using InfraSynth.Networks;
using InfraSynth.Numerics;
using InfraSynth.Optimization;

namespace InfraSynth.Flow;

/// <summary>
/// Why an hour has no solution. Demands may go short, and the least total shortfall is found. What stays short, and the
/// limits whose multipliers show that they hold it so, are the causes. With no causes, the point is feasible.
/// </summary>
internal sealed record Diagnosis(List<string> Causes, NonlinearPoint Point)
{
    private const int Starts = 4;

    // In the model's units, where a typical node's demand is 1.
    private const double LeastShortfall = 1e-6, LeastMultiplier = 1e-4;

    /// <summary>Null if the relaxed problem could not be solved either.</summary>
    public static Diagnosis? Find(FlowLayout layout, double[] demands, SolveContext context)
    {
        var equations = new FlowEquations(layout, countsCost: false);
        List<Shortfall> shortfalls = Relax(equations, demands);
        var model = new FlowModel(equations);
        var samples = new LatinHypercube(model.VariableCount, Starts, new RandomStream(context.Options.Seed));
        NonlinearProblem relaxed = model.ProblemFor(demands, model.VariableBounds);
        NonlinearPoint? best = Enumerable.Range(0, model.IsLinear ? 1 : Starts)
            .Select(start => context.Solve(relaxed, start == 0 ? model.NeutralStart() : model.StartAt(samples.Point(start))))
            .Where(outcome => outcome.Termination == Termination.Converged && MeetsEquations(relaxed, outcome.Point))
            .MinBy(outcome => shortfalls.Sum(shortfall => shortfall.SizeIn(outcome.Point)))?.Point;
        if (best is null)
            return null;

        List<string> missed = [.. shortfalls.Where(shortfall => shortfall.SizeIn(best) > LeastShortfall)
            .OrderByDescending(shortfall => shortfall.SizeIn(best)).Select(shortfall => shortfall.Describe(shortfall.Variable.ValueIn(best)))];
        List<string> limits = [.. equations.Limits.Where(limit => limit.MultiplierIn(best) > LeastMultiplier)
            .OrderByDescending(limit => limit.MultiplierIn(best)).Select(limit => limit.Describe())];

        // A message shows only the first few causes, so let those be of both kinds.
        const int first = 3;
        return new Diagnosis(missed.Count == 0 ? [] : [.. missed.Take(first), .. limits.Take(first), .. missed.Skip(first), .. limits.Skip(first)], best);
    }

    private static bool MeetsEquations(NonlinearProblem problem, NonlinearPoint point)
    {
        NonlinearEvaluator evaluator = problem.CreateEvaluator();
        double[] values = new double[problem.ConstraintCount];
        evaluator.MoveTo(point.Variables.Span);
        evaluator.Constraints(values);
        return values.Zip(problem.ConstraintLower.ToArray()).All(row => Math.Abs(row.First - row.Second) <= 10 * LeastShortfall);
    }

    private static List<Shortfall> Relax(FlowEquations equations, double[] demands)
    {
        FlowLayout layout = equations.Layout;
        List<Shortfall> shortfalls = [];
        foreach ((int node, PlacedNode at) in layout.Nodes.Index())
        {
            (Sector sector, string id) = (at.Sector, at.Node.Id);
            if (at.IsLive && demands[node] > 0)
                Add(equations.Balances[node], 1, demands[node], gap => $"Node '{id}' is {sector.Amount(gap)} short of its {sector.Name()} demand of {sector.Amount(demands[node])}.");

            // Pipes that must carry some flow can force it on a node, or take it from one that has none.
            if (layout.IsPublished)
                AddBothWays(equations.Balances[node], gap => $"The {sector.Name()} balance of node '{id}' is out by {sector.Amount(gap)}, as its pipes are one-way and may not stand still.");
        }

        foreach (((int plant, Sector sector), Row row) in equations.Intakes)
            Add(row, 1, double.PositiveInfinity, gap => $"Plant '{layout.Nodes[plant].Node.Id}' is {sector.Amount(gap)} short of {sector.Name()}.");
        foreach ((PlacedLink pipe, Row row) in layout.IsPublished ? equations.PressureDrops : [])
            AddBothWays(row, _ => $"No pressures fit Weymouth's equation in one-way pipe '{pipe.Id}' together with the other pipes.");
        return shortfalls;

        void AddBothWays(Row row, Func<double, string> describe)
        {
            Add(row, 1, double.PositiveInfinity, describe, weight: 2);
            Add(row, -1, double.PositiveInfinity, describe, weight: 2);
        }

        void Add(Row row, double sign, double most, Func<double, string> describe, double weight = 1)
        {
            Variable gap = equations.AddVariable(0, most, row.Unit);
            equations.Model.Add(row, sign, gap);
            equations.Model.Add(NonlinearModel.Objective(row.Unit), weight, gap);
            shortfalls.Add(new Shortfall(gap, describe));
        }
    }

    private sealed record Shortfall(Variable Variable, Func<double, string> Describe)
    {
        public double SizeIn(NonlinearPoint point) => point.Variables.Span[Variable.Index];
    }
}
