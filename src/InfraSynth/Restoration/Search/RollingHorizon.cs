using InfraSynth.Optimization;
using InfraSynth.Optimization.Linear;

namespace InfraSynth.Restoration.Search;

/// <summary>
/// Chooses the states of a large network's valves, pumps and tanks a few steps at a time, while later steps may take fractions.
/// Whether a solver finds any solution for all the steps at once is a matter of luck.
/// </summary>
internal static class RollingHorizon
{
    private const int Windows = 6, MostWindowsUndone = 2;
    private static readonly Work Window = new(Nodes: 300, Gap: 0.002, SolverFocus.Bound) { IgnoresBest = true };

    /// <summary>Solves a problem whose only integers are the water's. Gives null if some window has no solution.</summary>
    public static IReadOnlyList<double>? Solve(SearchState search, string name, LinearProblem problem)
    {
        int[] steps = [.. Enumerable.Range(0, search.Model.Case.Steps.Count)];
        int[][] windows = [.. steps.Chunk((steps.Length + Windows - 1) / Windows)];

        // A tank that is emptied early may leave a later step with no solution, so each keeps its state.
        IReadOnlyList<double>? values = Construct(search, name, search.Model.WithSteadyTanks(problem), windows);
        search.Record(name, double.NaN, isRestricted: true);
        return values;
    }

    private static IReadOnlyList<double>? Construct(SearchState search, string name, LinearProblem problem, int[][] windows)
    {
        IReadOnlyList<double>? values = [];
        for (int last = 0; last < windows.Length && values is not null; last++)
        {
            // If the earlier choices leave no way on, the latest of them are made again.
            IReadOnlyList<double>? found = null;
            for (int first = last; found is null && first >= Math.Max(0, last - MostWindowsUndone); first--)
            {
                IEnumerable<Unknown> decided = search.Model.WaterChoicesIn(windows[..first].SelectMany(window => window));
                IEnumerable<Unknown> open = search.Model.WaterChoicesIn(windows[first..(last + 1)].SelectMany(window => window));
                LinearProblem part = problem.Holding(decided, values).KeepingIntegers(open.Select(state => state.Index));
                found = search.Solve(name, part, Window).Values;
            }

            values = found;
        }

        return values;
    }
}
