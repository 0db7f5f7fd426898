using InfraSynth.Optimization;

namespace InfraSynth.Restoration.Search;

/// <summary>
/// The order of a search: constructed starts, and then rounds of neighbourhood search and bounds, each with more work than the last.
/// No step depends on the clock. The time limit only cuts the sequence off.
/// </summary>
internal sealed class PlanSearch(SearchState search)
{
    private const int FewIntegers = 400, FirstNodes = 100, Growth = 4, MostNodes = 100_000_000;
    private readonly Bounds bounds = new(search);
    private readonly double gap = search.Options.RelativeGap;
    private Neighbourhoods? neighbourhoods;

    /// <summary>Whether it stopped because it had done all the rounds that the options allow.</summary>
    public bool UsedAllRounds { get; private set; }

    public void Run()
    {
        if (!search.Options.UseHeuristics)
        {
            bounds.SolveWhole(nodes: null, gap);
            return;
        }

        if (search.Model.Problem.Variables.Count(variable => variable.IsInteger && variable.Lower < variable.Upper) <= FewIntegers)
            bounds.SolveWhole(2 * FirstNodes, gap: 0);
        if (!search.CanStopAt(gap / 5))
            new Starts(search, bounds).Run();

        // A plan that is just within the gap can often be bettered cheaply, so the first pass aims closer.
        Improve(idleDraws: 5, aim: gap / 5);
        bounds.CountSteps();
        int nodes = FirstNodes;
        for (int round = 1; !search.CanStopAt(gap); round++)
        {
            UsedAllRounds = round > search.Options.Rounds;
            if (UsedAllRounds || !RunRound(round, nodes))
                return;
            nodes = Math.Min(MostNodes, nodes * Growth);
        }
    }

    /// <summary>Says whether more work could help.</summary>
    private bool RunRound(int round, int nodes)
    {
        if (search.Best is not null)
            bounds.DropHeads(nodes);
        if (search.CanStopAt(gap))
            return false;
        Improve(idleDraws: 10 * round, gap);

        // The whole model of a large water network is slow even at its root.
        bool isDue = search.Best is null || round >= (search.Model.HasLargeMains ? 4 : 2);
        if (!isDue || search.CanStopAt(gap))
            return true;
        return bounds.SolveWhole(nodes, search.Best is null ? 1 : gap) is Termination.IterationLimit or Termination.TimeLimit || round < 8;
    }

    private void Improve(int idleDraws, double aim)
    {
        if (search.Best is null || search.CanStopAt(aim))
            return;
        neighbourhoods ??= new Neighbourhoods(search);
        for (int idle = 0, draws = 0; idle < idleDraws && draws < 20 + 3 * idleDraws && !search.CanStopAt(aim); draws++)
            idle = neighbourhoods.TryNext() ? 0 : idle + 1;
        search.Record("neighbourhood search", double.NaN, isRestricted: true);
    }
}
