using InfraSynth.Flow.Model;
using InfraSynth.Numerics;
using InfraSynth.Optimization;
using InfraSynth.Physics;

namespace InfraSynth.Flow.Shedding;

/// <summary>
/// Serves as much as can be served in one hour. A running plant burns fuel even when idle, so where gas is short,
/// plants are switched off one by one for as long as that serves more.
/// </summary>
internal sealed class SheddingSolve
{
    private const int SpareStarts = 6;

    // Shares of the whole service: what counts as equal, and the least promise that is worth a solve.
    private const double Tie = 1e-7, LeastPromise = 1e-4;

    // As a share of a typical load, an output this small is the barrier's residue.
    private const double Idle = 1e-6;
    private readonly FlowProblem problem;
    private readonly SolveContext context;
    private readonly double[] demands, values;

    public SheddingSolve(FlowProblem problem, ServicePriorities priorities, SolveContext context)
    {
        (this.problem, this.context) = (problem, context);
        demands = problem.Layout.DemandsAt(problem.Season, problem.Hour);
        values = priorities.Values(problem.Layout.Graph, demands);
    }

    public SolveResult<FlowSolution> Run()
    {
        Survival survival = problem.WholeLayout.Survivors(problem.Damage);
        double bound = demands.Select((demand, node) => survival.IsLive(node) ? 0 : demand * values[node]).Sum();
        if (demands.Length >= LargeShedding.LeastNodes && new LargeShedding(problem, demands, values, context).Run() is { } rough)
            return Solved(rough, bound);

        Dispatch? best = Settle(null, []);
        if (best is null)
            return Unsolved();

        // Every plant is tried once. One that did not help is only more needed after another has stopped.
        HashSet<int> tried = [];
        while (best.Lost > bound + Tie && !context.Deadline.HasPassed && MostWasteful(best, tried) is { } plant)
        {
            tried.Add(plant);
            if (Settle(best, [plant]) is { } other && other.Lost < best.Lost - Tie)
                best = other;
        }

        return Solved(best, bound);
    }

    /// <summary>The share of the service that is lost when these plants are off, or null if that was not solved.</summary>
    public double? LostWithout(IEnumerable<int> plants) => Settle(null, plants)?.Lost;

    private static int? MostWasteful(Dispatch dispatch, HashSet<int> tried) => dispatch.Running.Except(tried)
        .Select(plant => (Plant: plant, Gain: dispatch.Model.GainOfStopping(plant, dispatch.State.Supplies[plant], dispatch.Attempt.Point)))
        .Where(option => option.Gain > LeastPromise).OrderByDescending(option => option.Gain).Select(option => (int?)option.Plant).FirstOrDefault();

    /// <summary>Stops more plants, and then those that cannot get their idle fuel or that make nothing.</summary>
    private Dispatch? Settle(Dispatch? dispatch, IEnumerable<int> plants)
    {
        dispatch = Solve(dispatch, plants);
        while (dispatch is { State: var state })
        {
            int[] starved = [.. dispatch.Starved.OrderByDescending(plant => state.MissingFuel[plant]).Take(1)];
            int[] idle = [.. dispatch.Idle(Idle)];
            if (starved.Length == 0 && idle.Length == 0)
                return dispatch;

            int[] useless = starved.Length > 0 ? starved : [.. dispatch.Spare(Idle)];
            Dispatch? next = Solve(dispatch, useless.Length > 0 ? useless : idle);
            if (useless.Length == 0 && !(next?.Lost <= dispatch.Lost + Tie))
                return dispatch;

            // At the time limit, a flow whose only fault is an idle plant is better than none.
            if (next is null && starved.Length == 0 && context.Deadline.HasPassed)
                return dispatch;
            dispatch = next;
        }

        return null;
    }

    private Dispatch? Solve(Dispatch? earlier, IEnumerable<int> plants)
    {
        int[] stopped = [.. earlier?.Stopped ?? [], .. plants];
        FlowLayout layout = problem.WholeLayout.Under(problem.WholeLayout.Survivors(problem.Damage, stopped));
        SheddingModel model = earlier?.HasSameNodesAs(layout) == true ? earlier.Model : new SheddingModel(layout, demands, values);
        Bounds bounds = model.BoundsFor(layout);
        int wanted = earlier is null ? context.Options.Starts ?? 1 : 1;
        Dispatch? best = null;
        foreach ((int count, NonlinearPoint start) in Starts(model.Flow, wanted).Index())
        {
            if ((count >= wanted && best is { Attempt.Termination: Termination.Converged }) || context.Deadline.HasPassed)
                break;
            if (Attempt.From(start, model.Flow, bounds, layout, demands, context) is not { State: { } state } attempt)
                continue;
            var found = new Dispatch(stopped, layout, model, attempt, state, values);
            if (best is null || found.Lost < best.Lost + (attempt.IsOptimum && !best.Attempt.IsOptimum ? Tie : -Tie))
                best = found;
        }

        return best;
    }

    private IEnumerable<NonlinearPoint> Starts(FlowModel model, int wanted)
    {
        yield return model.NeutralStart();
        int drawn = Math.Max(wanted - 1, SpareStarts);
        var samples = new LatinHypercube(model.VariableCount, drawn, new RandomStream(context.Options.Seed));
        for (int sample = 0; sample < drawn; sample++)
            yield return model.StartAt(samples.Point(sample));
    }

    private SolveResult<FlowSolution> Solved(Dispatch best, double bound)
    {
        bool late = context.Deadline.HasPassed, proved = best.Lost <= bound + Tie || (best.Attempt.IsOptimum && best.Model.Flow.IsLinear && problem.Layout.Intakes.Length == 0 && problem.System.Interdependencies.Feeds.Count == 0);
        (SolveStatus status, string message) = proved ? (SolveStatus.Optimal, "No flow serves more.")
            : best.Attempt.IsOptimum && !late ? (SolveStatus.LocallyOptimal, "Capacities limit the service, which is a local optimum.")
            : (SolveStatus.Feasible, "The flow obeys every law, but more may be possible to serve.");
        Termination termination = proved ? Termination.Converged : late ? Termination.TimeLimit : best.Attempt.Termination;
        return new(status, termination, new FlowSolution(problem, best.Layout, best.State), message, context.Deadline.Elapsed)
        {
            Objective = best.Lost,
            Bound = proved ? best.Lost : bound,
        };
    }

    private SolveResult<FlowSolution> Unsolved() => context.Deadline.HasPassed
        ? new(SolveStatus.NoSolution, Termination.TimeLimit, null, "No flow was found within the time limit. Allow more time.", context.Deadline.Elapsed)
        : new(SolveStatus.NoSolution, Termination.NumericalFailure, null, "The solver failed from every start, although a flow exists. Try another seed or solver.", context.Deadline.Elapsed);
}
