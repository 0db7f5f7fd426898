using InfraSynth.Numerics;

namespace InfraSynth.PowerFlow;

/// <summary>The islands of a grid with some branches open, and the DC flows within them. One instance serves one thread.</summary>
internal sealed class GridTopology(GridLayout layout)
{
    private readonly SparseLdl matrix = new(layout.Pattern);
    private readonly double[] susceptance = new double[layout.Ends.Length];
    private readonly double[] entries = new double[layout.Pattern.Size + layout.Ends.Length];
    private readonly double[] angles = new double[layout.Pattern.Size];

    /// <summary>Each bus's island, named by its first bus. That bus holds its angle.</summary>
    public int[] IslandOf { get; } = new int[layout.Pattern.Size];

    /// <summary>Whether the reactances determine the flows, which they do unless negative ones cancel others.</summary>
    public bool IsRegular { get; private set; }

    public bool IsClosed(int branch) => susceptance[branch] != 0;

    /// <summary>Opens the branches and buses that are out, and closes all others.</summary>
    public void Switch(bool[] isBusOut, bool[] isBranchOut)
    {
        var islands = new DisjointSets(IslandOf.Length);
        foreach ((int branch, (int from, int to)) in layout.Ends.Index())
        {
            susceptance[branch] = isBranchOut[branch] || isBusOut[from] || isBusOut[to] ? 0 : layout.Susceptance[branch];
            if (IsClosed(branch))
                islands.Join(from, to);
        }

        for (int bus = 0; bus < IslandOf.Length; bus++)
            IslandOf[bus] = islands.Find(bus);
        Factorise();
    }

    /// <summary>Sets f = B (θ_from − θ_to − shift) on each branch, for injections that balance in every island.</summary>
    public void FindFlows(double[] injections, double[] flows)
    {
        (int From, int To)[] ends = layout.Ends;
        for (int branch = 0; branch < ends.Length; branch++)
            flows[branch] = -susceptance[branch] * layout.Shift[branch];

        // The second pass restores the digits that a tiny reactance costs the first.
        for (int pass = 0; pass < 2; pass++)
        {
            injections.CopyTo(angles, 0);
            for (int branch = 0; branch < ends.Length; branch++)
            {
                angles[ends[branch].From] -= flows[branch];
                angles[ends[branch].To] += flows[branch];
            }

            SolveAngles(angles);
            for (int branch = 0; branch < ends.Length; branch++)
                flows[branch] += susceptance[branch] * (angles[ends[branch].From] - angles[ends[branch].To]);
        }
    }

    /// <summary>The share of an injection at each bus that crosses a branch on its way to the island's first bus.</summary>
    public double[] SharesThrough(int branch)
    {
        double[] shares = new double[IslandOf.Length];
        shares[layout.Ends[branch].From] = susceptance[branch];
        shares[layout.Ends[branch].To] = -susceptance[branch];
        SolveAngles(shares);
        return shares;
    }

    private bool IsHeld(int bus) => IslandOf[bus] == bus;

    private void Factorise()
    {
        Array.Clear(entries);
        foreach ((int branch, (int from, int to)) in layout.Ends.Index())
        {
            entries[from] += susceptance[branch];
            entries[to] += susceptance[branch];
            entries[IslandOf.Length + branch] = IsHeld(from) || IsHeld(to) ? 0 : -susceptance[branch];
        }

        for (int bus = 0; bus < IslandOf.Length; bus++)
            entries[bus] = IsHeld(bus) ? 1 : entries[bus];
        IsRegular = matrix.Factorise(entries);
    }

    private void SolveAngles(double[] values)
    {
        for (int bus = 0; bus < values.Length; bus++)
            values[bus] = IsHeld(bus) || !IsRegular ? 0 : values[bus];
        if (IsRegular)
            matrix.Solve(values);
    }
}
