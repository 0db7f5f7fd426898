namespace InfraSynth.Hydraulics;

/// <summary>What can go wrong in a solution.</summary>
public enum HydraulicProblem
{
    /// <summary>The equations had no finite solution, so the run stopped.</summary>
    Singular,

    /// <summary>The flows had not settled after the last trial.</summary>
    NotConverged,

    /// <summary>The flows settled only after the links' statuses were frozen.</summary>
    Unstable,

    /// <summary>No open link joined some junctions to a tank or a reservoir. Their heads mean nothing.</summary>
    Disconnected,

    /// <summary>Fixed demands were drawn at negative pressure.</summary>
    NegativePressure,

    /// <summary>A pump could not lift the water, or ran past the end of its curve.</summary>
    PumpOffCurve,

    /// <summary>A flow control valve could not pass its setting.</summary>
    ValveShortOfFlow,

    /// <summary>An empty tank gave water until the end of a step, as in EPANET. Strict tanks prevent it.</summary>
    TankOverdrawn,

    /// <summary>
    /// No source or pump could give the heads: valves cannot pass the fixed demands, or a pump of constant power has so little
    /// flow that it lifts over 3,000 m. The solution does not count as converged, but the run goes on.
    /// </summary>
    ImpossibleHead,
}

/// <summary>All the occurrences of one problem in a simulation.</summary>
public sealed class HydraulicWarning
{
    private const int MostNamed = 5;

    internal HydraulicWarning(HydraulicProblem problem, TimeSpan first, TimeSpan last, int solutions, IReadOnlyList<string> elements) =>
        (Problem, First, Last, Solutions, Elements) = (problem, first, last, solutions, elements);

    /// <summary>What went wrong.</summary>
    public HydraulicProblem Problem { get; }

    /// <summary>The time of the first solution that had it.</summary>
    public TimeSpan First { get; }

    /// <summary>The time of the last solution that had it.</summary>
    public TimeSpan Last { get; }

    /// <summary>How many solutions had it.</summary>
    public int Solutions { get; }

    /// <summary>The ids of the nodes or links that had it at any time.</summary>
    public IReadOnlyList<string> Elements { get; }

    /// <summary>Whether a solution that has it does not count as converged.</summary>
    internal bool SpoilsSolution => Problem is HydraulicProblem.NotConverged or HydraulicProblem.Singular or HydraulicProblem.ImpossibleHead;

    /// <summary>The problem, its times and its remedy, in words.</summary>
    public override string ToString()
    {
        string when = Solutions == 1 ? $"at {Clock(First)}" : $"in {Solutions} solutions from {Clock(First)} to {Clock(Last)}";
        string which = string.Join(", ", Elements.Take(MostNamed)) + (Elements.Count > MostNamed ? $" and {Elements.Count - MostNamed} more" : "");
        return Problem switch
        {
            HydraulicProblem.Singular => $"The equations had no finite solution {when}. Look for extreme diameters, lengths, demands or curves.",
            HydraulicProblem.NotConverged => $"The flows did not converge {when}. Allow more trials, loosen the accuracy, or look for controls that undo each other.",
            HydraulicProblem.Unstable => $"The flows converged only with statuses frozen {when}. Look for pumps or valves that keep switching.",
            HydraulicProblem.Disconnected => $"Junctions were cut off from every source {when}, so their heads mean nothing: {which}.",
            HydraulicProblem.NegativePressure => $"Demand was drawn at negative pressure {when}: {which}. Use pressure-driven demand to see what is delivered.",
            HydraulicProblem.PumpOffCurve => $"Pumps could not lift the water, or ran past the end of their curves, {when}: {which}.",
            HydraulicProblem.TankOverdrawn => $"Empty tanks gave water for one more step, as in EPANET, {when}: {which}. Use strict tanks, or a shorter hydraulic step.",
            HydraulicProblem.ImpossibleHead => $"No source or pump could give the heads {when}, at {which}. "
                + "Use pressure-driven demand where valves cannot pass a fixed demand, and a head curve for a pump of constant power that has little to pump.",
            _ => $"Flow control valves could not pass their settings {when}: {which}.",
        };
    }

    /// <summary>A time since the start as hours, minutes and seconds.</summary>
    internal static string Clock(TimeSpan time) => FormattableString.Invariant($"{(long)time.TotalHours}:{time.Minutes:00}:{time.Seconds:00}");
}
