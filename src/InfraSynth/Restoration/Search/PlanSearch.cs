using InfraSynth.Networks;
using InfraSynth.Optimization;

namespace InfraSynth.Restoration.Search;

/// <summary>
/// The order of a search: constructed starts, and then rounds of neighbourhood search and bounds, each with more work than the last.
/// No step depends on the clock. The time limit only cuts the sequence off.
/// </summary>
internal sealed class PlanSearch(SearchState search)
{
    public const int FewSteps = 12;
    private const int FewIntegers = 400, FewJunctions = 3, FewBusSteps = 400, FirstNodes = 40, NodesOfSmallCase = 200, Growth = 4, MostNodes = 10_000_000;
    private readonly Bounds bounds = new(search);
    private readonly double gap = search.Options.RelativeGap;
    private Neighbourhoods? neighbourhoods;
    private bool isWaterFirstDue;

    /// <summary>Whether it stopped because it had done all the rounds that the options allow.</summary>
    public bool UsedAllRounds { get; private set; }

    /// <summary>Whether the search got as far as the simple plans, and had the time to solve them.</summary>
    public bool TriedSimplePlans { get; private set; }

    /// <summary>A plan that is just within the gap can often be bettered cheaply, so the first plans aim closer.</summary>
    private double CloseGap => gap / 5;

    public void Run()
    {
        if (!search.Options.UseHeuristics)
        {
            bounds.SolveWhole(nodes: null, gap);
            return;
        }

        // A small case is often solved at once, but not if it has several junctions.
        bool isSmall = search.Model.Problem.Variables.Count(variable => variable.IsInteger && variable.Lower < variable.Upper) <= FewIntegers;
        bool hasJunctions = search.Model.Case.DemandNodes(Sector.Water).Length > FewJunctions;
        if (isSmall && !hasJunctions)
            bounds.SolveWhole(NodesOfSmallCase, gap: 0);
        if (search.CanStopAt(CloseGap))
            return;
        var starts = new Starts(search);
        FindGoodPlan(starts);
        int nodes = FirstNodes;
        for (int round = 1; !search.CanStopAt(gap); round++)
        {
            UsedAllRounds = round > search.Options.Rounds;
            if (UsedAllRounds || !RunRound(round, nodes, starts))
                return;
            nodes = Math.Min(MostNodes, nodes * Growth);
        }
    }

    private void FindGoodPlan(Starts starts)
    {
        bool isEven = search.Model.Case.Settings.FairnessWeight > 0;
        starts.FindAnyPlan();
        if (isEven || !search.Model.HasLargeMains)
            starts.ServeLoadsTogether();
        if (search.Best is null)
            starts.KeepGeneratorsToPumps();
        bounds.MergeNetworks(NodesOfSmallCase / 2);

        // Where unevenness costs much, serving only some loads seldom pays, unless the others cannot be served at all.
        isWaterFirstDue = isEven && search.Best is { } best && search.Model.ServesLoadIn(best);
        if (!isWaterFirstDue)
            starts.ServeWaterFirst();
        if (isEven && search.Model.HasSmallMains && search.Model.Case.Buses.Length * search.Model.Case.Steps.Count <= FewBusSteps)
            bounds.CountSteps();
        Improve(idleDraws: search.IsWithin(1.2 * gap) ? 5 : 8, CloseGap);
        if (search.Model.Case.Steps.Count <= FewSteps)
            TryWaterFirstIfDue(starts);
        starts.KeepGeneratorsToPumps();
        starts.SwitchNothing();
        TriedSimplePlans = !search.RanOutOfTime;
    }

    private void TryWaterFirstIfDue(Starts starts)
    {
        if (!isWaterFirstDue)
            return;
        isWaterFirstDue = false;
        double before = search.Objective;
        starts.ServeWaterFirst();
        if (search.Objective < before)
            Improve(idleDraws: 8, CloseGap);
    }

    /// <summary>Says whether more work could help.</summary>
    private bool RunRound(int round, int nodes, Starts starts)
    {
        if (search.Best is not null)
            bounds.DropHeads(nodes);
        if (search.CanStopAt(gap))
            return false;
        TryWaterFirstIfDue(starts);
        Improve(idleDraws: 10 * round, gap);

        // The whole model of a large water network is slow even at its root.
        bool isDue = search.Best is null || round >= (search.Model.HasSmallMains ? 3 : 4);
        if (!isDue || search.CanStopAt(gap))
            return true;
        return bounds.SolveWhole(2 * nodes, search.Best is null ? 1 : gap) is Termination.IterationLimit or Termination.TimeLimit || round < 8;
    }

    private void Improve(int idleDraws, double aim)
    {
        if (search.Best is null || search.CanStopAt(aim))
            return;

        // Around a large water network most draws hold its flows, and are quick.
        idleDraws *= search.Model.HasLargeMains ? 4 : 1;
        neighbourhoods ??= new Neighbourhoods(search);
        for (int idle = 0, draws = 0; idle < idleDraws && draws < 20 + 3 * idleDraws && !search.CanStopAt(aim); draws++)
            idle = neighbourhoods.TryNext() ? 0 : idle + 1;
        search.Record("neighbourhood search", double.NaN, isRestricted: true);
    }
}
