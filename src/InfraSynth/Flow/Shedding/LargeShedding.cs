using InfraSynth.Flow.Model;
using InfraSynth.Optimization;

namespace InfraSynth.Flow.Shedding;

/// <summary>
/// Sheds load in a system that is too large to stop its plants one by one. It solves roughly, stops plants in batches, and locks
/// each pipe's direction at most once. The flow obeys every law, but may serve slightly less than a local optimum.
/// </summary>
internal sealed class LargeShedding(FlowProblem problem, double[] demands, double[] values, SolveContext context)
{
    public const int LeastNodes = 5000;

    private const int MostRounds = 12;

    // As a share of a typical load, an output this small is the residue of a rough solve.
    private const double Idle = 1e-4;

    // The share of the whole service within which two rough solves count as equal.
    private const double Tie = 1e-5;

    private Dispatch? best;

    /// <summary>The best flow that obeys every law, or null if none was found in time.</summary>
    public Dispatch? Run()
    {
        Dispatch? draft = null;
        int[] stopped = [];
        for (int round = 0; round < MostRounds && !context.Deadline.HasPassed; round++)
        {
            draft = Draft(stopped, draft);
            if (draft.Attempt.State is null && !draft.Starved.Any())
                draft = Locked(draft);
            int[] useless = [.. draft.Starved.Union(draft.Spare(Idle))];
            if (useless.Length == 0)
                break;
            stopped = [.. stopped, .. useless];
        }

        return best;
    }

    /// <summary>A flow in which a pipe may still send a little both ways.</summary>
    private Dispatch Draft(int[] stopped, Dispatch? earlier)
    {
        FlowLayout layout = problem.WholeLayout.Under(problem.WholeLayout.Survivors(problem.Damage, stopped));
        bool sameModel = earlier?.HasSameNodesAs(layout) == true;
        SheddingModel model = sameModel ? earlier!.Model : new SheddingModel(layout, demands, values);
        return Solve(stopped, layout, model, model.BoundsFor(layout), sameModel ? earlier!.Attempt.Point : model.Flow.NeutralStart());
    }

    private Dispatch Locked(Dispatch draft)
    {
        Bounds free = draft.Model.BoundsFor(draft.Layout);
        return Solve(draft.Stopped, draft.Layout, draft.Model, draft.Model.Flow.AllLocked(draft.Attempt.Point, free), draft.Attempt.Point);
    }

    private Dispatch Solve(int[] stopped, FlowLayout layout, SheddingModel model, Bounds bounds, NonlinearPoint start)
    {
        NonlinearOutcome outcome = context.SolveRoughly(model.Flow.ProblemFor(demands, bounds), start);
        FlowState state = model.Flow.Read(outcome.Point, demands);
        bool isLawful = FlowCheck.FirstBrokenLaw(layout, state) is null;
        var found = new Dispatch(stopped, layout, model, new Attempt(outcome.Termination, outcome.Point, isLawful ? state : null), state, values);

        // A later flow burns no fuel in idle plants, so it is preferred unless it serves clearly less.
        if (isLawful && !found.Starved.Any() && !(found.Lost > best?.Lost + Tie))
            best = found;
        return found;
    }
}
