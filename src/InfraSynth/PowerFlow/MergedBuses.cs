using InfraSynth.Numerics;

namespace InfraSynth.PowerFlow;

/// <summary>The buses that branches of no reactance join, and which therefore share one angle. Buses and branches are indices.</summary>
internal sealed class MergedBuses
{
    private readonly PowerCase grid;
    private readonly int[] joins, leaders;

    /// <summary>Merges the buses. One that is held leads its group, where there is one.</summary>
    public MergedBuses(PowerCase grid, bool[] held, Func<Branch, bool> isEnergised)
    {
        this.grid = grid;
        joins = [.. Enumerable.Range(0, grid.Branches.Count).Where(row => grid.Branches[row] is { ReactancePu: 0 } branch && branch.From != branch.To && isEnergised(branch))];
        var groups = new DisjointSets(held.Length);
        foreach (int row in joins)
            groups.Join(EndsOf(row).From, EndsOf(row).To);

        int?[] leaderOfGroup = new int?[held.Length];
        for (int bus = 0; bus < held.Length; bus++)
            leaderOfGroup[groups.Find(bus)] ??= held[bus] ? bus : null;
        leaders = [.. Enumerable.Range(0, held.Length).Select(bus => leaderOfGroup[groups.Find(bus)] ?? groups.Find(bus))];
    }

    /// <summary>The bus that stands for a bus's group.</summary>
    public int LeaderOf(int bus) => leaders[bus];

    /// <summary>Sets the flows of the joining branches, so that every bus balances. Joins in a loop share as equal reactances would.</summary>
    public void SetFlows(double[] injections, double[] flows, CancellationToken cancellation)
    {
        if (joins.Length == 0)
            return;
        double[] surplus = [.. injections], shared = new double[joins.Length];
        for (int row = 0; row < flows.Length; row++)
        {
            surplus[EndsOf(row).From] -= flows[row];
            surplus[EndsOf(row).To] += flows[row];
        }

        bool[] leads = [.. leaders.Select((leader, bus) => leader == bus)];
        new DcEquations(Array.ConvertAll(joins, EndsOf), Array.ConvertAll(joins, _ => 1.0), leads, cancellation).Balance(surplus, new double[leads.Length], shared);
        foreach ((int row, double flow) in joins.Zip(shared))
            flows[row] = flow;
    }

    private (int From, int To) EndsOf(int row) => grid.Ends(grid.Branches[row]);
}
