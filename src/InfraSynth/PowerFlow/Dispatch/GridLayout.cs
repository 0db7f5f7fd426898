using InfraSynth.Numerics;

namespace InfraSynth.PowerFlow;

/// <summary>What every dispatch of one case shares. Buses, branches and generators are indices. Immutable.</summary>
internal sealed class GridLayout
{
    /// <summary>A branch with no reactance is taken as this many times as stiff as the stiffest other.</summary>
    private const double TieStiffness = 1e5;

    public GridLayout(PowerCase grid, CancellationToken cancellation)
    {
        Case = grid;
        Ends = [.. grid.Branches.Select(grid.Ends)];
        double[] stated = [.. grid.Branches.Select(branch => grid.Conducts(branch) && branch.From != branch.To ? grid.Susceptance(branch) : 0)];
        double stiffest = stated.Where(double.IsFinite).Select(Math.Abs).Append(grid.BasePowerW).Max();
        Susceptance = Array.ConvertAll(stated, value => double.IsFinite(value) ? value : TieStiffness * stiffest);
        Rating = [.. grid.Branches.Select(branch => branch.RatingW ?? double.PositiveInfinity)];
        Shift = [.. grid.Branches.Select(branch => branch.PhaseShiftRad)];

        IEnumerable<int> buses = Enumerable.Range(0, grid.Buses.Count);
        Pattern = new SparseLdlPattern(grid.Buses.Count, [.. buses, .. Ends.Select(end => end.From)], [.. buses, .. Ends.Select(end => end.To)], cancellation);

        // The power flow's outputs include what the reference makes up, so an intact case is dispatched exactly as it flows.
        DcFlowSolution? intact = grid.SolveDc(cancellation) is { HasSolution: true } flow ? flow.Solution : null;
        Planned = [.. grid.Generators.Select((generator, row) => !grid.Runs(generator) ? 0 : intact?.OutputsW[row] ?? generator.OutputW)];
        PlannedFlows = intact?.FlowsW ?? new double[Ends.Length];
        Overloaded = [.. Enumerable.Range(0, Ends.Length).Where(branch => Math.Abs(PlannedFlows[branch]) > 1.000001 * Rating[branch])];
    }

    public PowerCase Case { get; }

    public (int From, int To)[] Ends { get; }

    /// <summary>Each branch's flow per radian, in W. It is 0 for one that the case leaves open.</summary>
    public double[] Susceptance { get; }

    public double[] Rating { get; }

    public double[] Shift { get; }

    /// <summary>The matrix of the DC flow: each bus's diagonal entry, and then one entry for each branch.</summary>
    public SparseLdlPattern Pattern { get; }

    /// <summary>Each generator's output in the case's own power flow.</summary>
    public double[] Planned { get; }

    /// <summary>Each branch's flow in the case's own power flow.</summary>
    public IReadOnlyList<double> PlannedFlows { get; }

    /// <summary>The branches that the case's own power flow loads beyond their ratings.</summary>
    public int[] Overloaded { get; }
}
