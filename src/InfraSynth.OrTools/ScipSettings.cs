using InfraSynth.Optimization;
using static System.FormattableString;

namespace InfraSynth.OrTools;

/// <summary>SCIP's parameters for a request. None of them depends on the clock.</summary>
internal static class ScipSettings
{
    /// <summary>Loads the problem and does no work. OR-Tools sets the time limit afresh for the next solve.</summary>
    public const string StopAtOnce = $"{NoSignals}\nlimits/time = 0";

    private const string NoSignals = "misc/catchctrlc = FALSE";

    private static readonly string[] NoRestartsOrProbing = ["presolving/maxrestarts = 0", "propagating/probing/maxprerounds = 0"];

    private static readonly string[] BriefStrongBranching =
        ["branching/relpscost/maxreliable = 1", "branching/relpscost/inititer = 50", "branching/relpscost/initcand = 20"];

    private static readonly string[] NoStrongBranching =
        ["branching/relpscost/maxreliable = 0", "branching/relpscost/minreliable = 0", "branching/relpscost/initcand = 0"];

    private static readonly string[] NoCostlyHeuristics =
    [
        .. new[]
        {
            "alns", "feaspump", "rens", "rins", "crossover", "gins", "mutation", "coefdiving", "pscostdiving", "fracdiving", "veclendiving",
            "distributiondiving", "guideddiving", "linesearchdiving", "conflictdiving", "farkasdiving", "adaptivediving", "objpscostdiving",
            "rootsoldiving", "intshifting", "locks", "clique", "vbounds", "shiftandpropagate",
        }.Select(heuristic => $"heuristics/{heuristic}/freq = -1"),
    ];

    public static string For(LinearRequest request)
    {
        List<string> lines = [NoSignals, .. For(request.Focus)];
        if (request.NodeLimit is { } nodes)
            lines.Add(Invariant($"limits/totalnodes = {nodes}"));
        if (request.EnoughBound is { } bound)
            lines.Add(Invariant($"limits/dual = {bound:R}"));
        return string.Join('\n', lines);
    }

    private static string[] For(SolverFocus focus) => focus switch
    {
        SolverFocus.Solutions =>
        [
            .. NoRestartsOrProbing, "separating/maxroundsroot = 3", "separating/maxrounds = 0", "separating/aggregation/freq = -1", "heuristics/alns/freq = -1",
            "branching/relpscost/maxreliable = 1", "branching/relpscost/initcand = 10", "branching/relpscost/sbiterofs = 1000",
        ],
        SolverFocus.Bound => [.. NoRestartsOrProbing, .. NoCostlyHeuristics, .. BriefStrongBranching, "separating/maxroundsroot = 0", "separating/maxrounds = 0"],
        SolverFocus.Balanced =>
            [.. NoCostlyHeuristics, .. NoStrongBranching, "presolving/maxrestarts = 0", "separating/maxroundsroot = 10", "separating/maxrounds = 0"],
        _ => [],
    };
}
