using InfraSynth.Optimization;
using InfraSynth.Optimization.Linear;

namespace InfraSynth.WaterSynthesis;

/// <summary>The integer model: a binary direction for each edge with a target.</summary>
internal static class ExactDirections
{
    /// <summary>The best flows found, which are no worse than those given, and a proven bound on the cost.</summary>
    public static (long[] Flows, double Bound, Termination Termination) Solve(
        TargetFlow problem, long[] start, ILinearSolver exact, IMinCostFlowSolver solver, Deadline deadline, CancellationToken cancellation)
    {
        // The largest demand or target becomes about 1,000, which suits the engines' tolerances.
        const double Scale = 1e-6;
        double cost = problem.CostOf(start);
        var model = new LinearModel();
        List<(int, double)> hint = [];
        var directions = new Unknown?[start.Length];
        List<Sum>[] outflows = [.. problem.Supplies.Select(_ => new List<Sum>())];
        foreach ((int i, TargetEdge edge) in problem.Edges.Index())
        {
            if (edge.Target > 0)
                hint.Add(((directions[i] = model.AddBinary($"forward_{i}")).Index, start[i] >= 0 ? 1 : 0));
            Sum flow = OneWay($"ahead_{i}", edge, edge.Forward, start[i], directions[i]) - OneWay($"back_{i}", edge, edge.Backward, -start[i], directions[i] is { } forward ? 1 - forward : null);
            model.AddCost(Scale * edge.Weight * edge.Target);
            outflows[edge.From].Add(flow);
            outflows[edge.To].Add(-flow);
        }

        foreach ((int node, long supply) in problem.Supplies.Index())
            model.Require($"balance_{node}", Sum.Of(outflows[node]).EqualTo(Scale * supply));
        LinearOutcome outcome = exact.SolveChecked(model.Build(), new LinearRequest { TimeLimit = deadline.Remaining, Hint = hint }, cancellation);

        // Only the directions are kept. Solving for them in whole numbers sheds the engine's rounding.
        long[] flows = outcome.Values is { } values
            && TargetFlow.SolveDirected(solver, problem.Supplies, problem.Edges, Array.ConvertAll(directions, forward => forward?.IsSetIn(values) ?? true), cancellation) is { } found
            && problem.CostOf(found) < cost ? found : start;
        double best = problem.CostOf(flows), bound = Math.Clamp(outcome.Bound / Scale, 0, best);
        bool unproved = outcome.Termination == Termination.Converged && best - bound > 1e-4 * (best + problem.Edges.Max(edge => edge.CostOf(0)));
        return (flows, bound, unproved ? Termination.NumericalFailure : outcome.Termination);

        // | f − T | = T − (the part of f up to T) + (the part beyond), for the one direction that is open.
        Sum OneWay(string name, TargetEdge edge, long limit, long given, Sum? isOpen)
        {
            // An edge alone cannot cost more than the whole of the starting solution.
            double within = Math.Min(edge.Target, limit), beyond = Math.Min(limit - within, edge.Weight == 0 ? limit : cost / edge.Weight + 1);
            return Part($"{name}_within", within, given, -edge.Weight) + Part($"{name}_beyond", beyond, given - within, edge.Weight);

            Sum Part(string partName, double width, double value, double weight)
            {
                if (width == 0)
                    return 0;
                Unknown part = model.AddContinuous(partName, 0, Scale * width);
                hint.Add((part.Index, Scale * Math.Clamp(value, 0, width)));
                model.AddCost(weight * part);
                if (isOpen is not null)
                    model.Require($"{partName}_open", part / Math.Max(1, Scale * width) <= Math.Min(1, Scale * width) * isOpen);
                return part;
            }
        }
    }
}
