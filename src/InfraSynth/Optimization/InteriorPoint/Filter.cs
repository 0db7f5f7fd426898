namespace InfraSynth.Optimization.InteriorPoint;

/// <summary>
/// Judges trial points by their violation θ and barrier objective φ. A point must improve one of them, both on the
/// current point and on those remembered. The rules and constants are Wächter and Biegler's.
/// </summary>
internal sealed class Filter(double startViolation)
{
    private const double ViolationMargin = 1e-5, ObjectiveMargin = 1e-8, Armijo = 1e-8, SlopePower = 2.3, ViolationPower = 1.1;
    private const int MostBlockedSearches = 3, MostUnblockings = 20;
    private readonly double mostViolation = 1e4 * Math.Max(1, startViolation), smallViolation = 1e-4 * Math.Max(1, startViolation);
    private readonly List<(double Violation, double Objective)> corners = [];
    private double mu, violation, objective, slope;
    private int blockedSearches, unblockings;
    private bool blocked;

    /// <summary>Forgets every point, as a new μ needs.</summary>
    public void Reset() => corners.Clear();

    /// <summary>Sets the point that a search starts from, and the slope of φ along its direction.</summary>
    public void StartFrom(TrialPoint point, double barrierWeight, double objectiveSlope)
    {
        blockedSearches = blocked ? blockedSearches + 1 : 0;
        if (blockedSearches >= MostBlockedSearches)
            TryUnblock();
        (mu, blocked) = (barrierWeight, false);
        (violation, objective, slope) = (point.Violation, ObjectiveOf(point), objectiveSlope);
    }

    /// <summary>Forgets every point if they refused a step in the last search. Only so many times, which rules out cycling.</summary>
    /// <remarks>An old point that was almost feasible can otherwise bar every step along a curved constraint.</remarks>
    public bool TryUnblock()
    {
        if (!blocked || unblockings == MostUnblockings)
            return false;
        (blocked, blockedSearches, unblockings) = (false, 0, unblockings + 1);
        Reset();
        return true;
    }

    /// <summary>The step below which no rule can be met.</summary>
    public double ShortestStep()
    {
        double step = ViolationMargin;
        if (slope < 0)
            step = Math.Min(step, ObjectiveMargin * violation / -slope);
        if (slope < 0 && violation <= smallViolation)
            step = Math.Min(step, Math.Pow(violation, ViolationPower) / Math.Pow(-slope, SlopePower));
        return Math.Max(1e-12, 0.05 * step);
    }

    /// <summary>Whether a trial point will do. If it does without enough descent, the current point is remembered.</summary>
    public bool Accepts(TrialPoint trial, double step)
    {
        double gain = objective - ObjectiveOf(trial) + 1e-14 * Math.Abs(objective);
        bool aimsAtDescent = slope < 0 && step * Math.Pow(-slope, SlopePower) > Math.Pow(violation, ViolationPower);
        bool descends = aimsAtDescent && gain >= Armijo * step * -slope;
        bool improvesEither = trial.Violation <= (1 - ViolationMargin) * violation || gain >= ObjectiveMargin * violation;
        if (trial.Violation > mostViolation || !(descends || (improvesEither && !(aimsAtDescent && violation <= smallViolation))))
            return false;
        if (!Allows(trial))
        {
            blocked = true;
            return false;
        }

        if (!descends)
            RememberStart();
        return true;
    }

    /// <summary>Whether a point is better, in one way at least, than each that is remembered.</summary>
    public bool Allows(TrialPoint trial)
    {
        double trialObjective = ObjectiveOf(trial);
        foreach ((double cornerViolation, double cornerObjective) in corners)
        {
            if (trial.Violation > cornerViolation && trialObjective > cornerObjective)
                return false;
        }

        return true;
    }

    public void RememberStart() => corners.Add(((1 - ViolationMargin) * violation, objective - ObjectiveMargin * violation));

    private double ObjectiveOf(TrialPoint point) => point.Objective + mu * point.Barrier;
}
