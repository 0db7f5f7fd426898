using InfraSynth.Flow.Model;
using InfraSynth.Optimization;

namespace InfraSynth.Flow;

/// <summary>Where one start led. It has a state only if that obeys every law.</summary>
internal sealed record Attempt(Termination Termination, NonlinearPoint Point, FlowState? State = null, bool IsOptimum = false, string? BrokenLaw = null)
{
    private const int MostRounds = 12;

    // In the model's units, where a typical pipe costs 0.1.
    private const double LeastGain = 1e-4;

    /// <summary>Solves a model within bounds, and checks the result against a layout's laws.</summary>
    public static Attempt From(NonlinearPoint start, FlowModel model, Bounds bounds, FlowLayout layout, double[] demands, SolveContext context)
    {
        Attempt? sound = null;
        for (int round = 0; round < MostRounds; round++)
        {
            NonlinearOutcome outcome = context.Solve(model.ProblemFor(demands, bounds), start);
            FlowState state = model.Read(outcome.Point, demands);
            string? broken = FlowCheck.FirstBrokenLaw(layout, state);
            if (outcome.Termination != Termination.Converged)
                return sound ?? (broken is null ? new Attempt(Stalled(outcome), outcome.Point, state) : new Attempt(outcome.Termination, outcome.Point));

            // Where burning power pays, as behind a full line, the model sends flow both ways in one pipe. Lock such a pipe
            // to one stretch, and move the lock along for as long as that helps.
            if (broken is null && sound is not null && !(model.ObjectiveAt(outcome.Point) < model.ObjectiveAt(sound.Point) - LeastGain))
                return sound with { IsOptimum = true };
            if (broken is null)
                sound = new Attempt(Termination.Converged, outcome.Point, state);
            Bounds? next = broken is not null ? model.WithoutWaste(outcome.Point, bounds) : round > 0 ? model.PastKinks(outcome.Point, bounds) : null;
            if (next is null)
                return sound is null ? new Attempt(Termination.NumericalFailure, outcome.Point, BrokenLaw: broken) : sound with { IsOptimum = broken is null };
            (bounds, start) = (next.Value, new NonlinearPoint(outcome.Point.Variables));
        }

        return sound ?? new Attempt(Termination.IterationLimit, start);

        // A point that obeys every law disproves a claim of infeasibility.
        static Termination Stalled(NonlinearOutcome outcome) => outcome.Termination is Termination.IterationLimit or Termination.TimeLimit ? outcome.Termination : Termination.NumericalFailure;
    }
}
